# Tools that Debian 12 does not package, installed at fixed versions into build/tools/.
TOOLS=$PWD/build/tools
PATH=$TOOLS/python/bin:$TOOLS/node_modules/.bin:$PATH

need_buf() {
  [[ -x $TOOLS/node_modules/.bin/buf ]] && return
  command -v npm >/dev/null || need npm
  echo "Installing buf into build/tools/" >&2
  npm install --silent --no-package-lock --prefix "$TOOLS" @bufbuild/buf@1.76.0
}

need_python_tools() {
  cmp -s scripts/requirements.txt "$TOOLS/python/requirements.txt" && return
  need python3-venv
  echo "Installing scripts/requirements.txt into build/tools/" >&2
  python3 -m venv "$TOOLS/python"
  "$TOOLS/python/bin/pip" install --quiet --disable-pip-version-check -r scripts/requirements.txt
  cp scripts/requirements.txt "$TOOLS/python/"
}
