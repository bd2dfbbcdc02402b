#!/usr/bin/env bash
# Checks the files in deploy/ against their schemas and their own programs. Nothing is started.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/packages.sh
need haproxy prometheus python3-venv
command -v npm >/dev/null || need npm

# Debian 12 packages neither of these.
tools=build/tools/deploy
if [[ ! -x $tools/bin/kubernetes-validate || ! -x $tools/node_modules/.bin/dclint ]]; then
  echo "Installing kubernetes-validate and dclint into $tools/" >&2
  python3 -m venv "$tools"
  "$tools/bin/pip" install --quiet --disable-pip-version-check kubernetes-validate==1.37.0
  npm install --silent --no-package-lock --prefix "$tools" dclint@3.1.0
fi

"$tools/bin/kubernetes-validate" --strict deploy/kubernetes/*.yaml
"$tools/node_modules/.bin/dclint" --max-warnings 0 deploy/compose.yaml
/usr/sbin/haproxy -c -dW -f deploy/haproxy/haproxy.cfg
promtool check config deploy/prometheus/prometheus.yml
