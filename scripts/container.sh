#!/usr/bin/env bash
# usage: scripts/container.sh [BUILDAH_BUILD_OPTION...]
# Builds the Dockerfile as localhost/harq-oracle, runs it, and sends it the demo scenario. It needs
# root, and neither a container engine nor a registry. BASE=IMAGE takes that base image instead.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/packages.sh
need "${CONTAINER_PACKAGES[@]}"

image=localhost/harq-oracle
isolation=(--isolation chroot --network host)
scratch=$(mktemp -d)

fail() { echo "container: $*" >&2 && exit 1; }

clean_up() {
  [[ -z ${server:-} ]] || kill "$server" 2>/dev/null || true
  wait
  [[ -z ${container:-} ]] || buildah rm "$container" >/dev/null
  rm -rf "$scratch"
}
trap clean_up EXIT

# A minimal Debian 12 from this machine's own apt sources.
make_base() {
  local sources=/etc/apt/sources.list.d/debian.sources empty
  [[ -f $sources ]] || sources=/etc/apt/sources.list
  mmdebstrap --quiet --variant=minbase bookworm "$scratch/base.tar" "$sources"
  empty=$(buildah from scratch)
  buildah add --quiet "$empty" "$scratch/base.tar" /
  buildah commit --quiet --rm "$empty" "$1" >/dev/null
}

inside() { buildah run "${isolation[@]}" "$@"; }

if [[ -z ${BASE:-} ]]; then
  BASE=localhost/harq-base
  buildah inspect --type image "$BASE" >/dev/null 2>&1 || make_base "$BASE"
fi
# The OCI format has no HEALTHCHECK.
buildah build "${isolation[@]}" --layers --format docker --build-arg "BASE=$BASE" \
  --tag "$image" "$@" .

container=$(buildah from --pull-never "$image")
(($(inside "$container" id -u) != 0)) || fail "the image runs as root"
compilers=$(inside "$container" sh -c 'for it in cc c++ gcc g++ clang; do command -v $it; done; :')
[[ -z $compilers ]] || fail "the image has a compiler: $compilers"

# The network is the host's, so the server is kept to free loopback ports. buildah run passes no
# signal on, so the server says which process it is.
config() { buildah inspect --type image --format "{{index .Docker.Config.$1}}" "$image"; }
mkfifo "$scratch/output"
inside --env HARQ_LISTEN=127.0.0.1:0 --env HARQ_METRICS_LISTEN=127.0.0.1:0 "$container" \
  sh -c 'echo $$; exec "$0"' "$(config 'Cmd 0')" >"$scratch/output" </dev/null &
runner=$!
exec 3<"$scratch/output"
read -r -t 60 server <&3
read -r -t 60 banner <&3
echo "$banner"
[[ $banner =~ gRPC\ on\ ([^,]+) ]]
address=${BASH_REMATCH[1]}

inside --env "HARQ_LISTEN=$address" "$container" sh -c "$(config 'Healthcheck.Test 1')"
inside "$container" harq eval --server "$address" - <client/examples/scenarios/demo.json

kill "$server" && server=
wait "$runner" || fail "the server did not exit with 0 on SIGTERM"
echo "container: $image is not root, has no compiler, is healthy, answers and stops cleanly"
