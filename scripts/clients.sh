#!/usr/bin/env bash
# Runs every client against build/bin/harq-server, installed as a user would install it.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/packages.sh
source scripts/tools.sh
source scripts/server.sh

ROOT=$PWD
export HARQ_BIN=$ROOT/build/bin PIP_DISABLE_PIP_VERSION_CHECK=1
unset HARQ_SERVER PYTHONPATH

# usage: expect_output TEXT COMMAND...
expect_output() {
  local output
  output=$("${@:2}")
  echo "$output"
  grep -qF -- "$1" <<<"$output" || { echo "That lacks: $1" && return 1; }
}

# Leaves the caller in a new virtual environment outside the checkout.
enter_venv() {
  scratch=$(mktemp -d)
  trap 'rm -rf "$scratch"' EXIT
  cd "$scratch"
  python3 -m venv venv
  PATH=$scratch/venv/bin:$PATH
}

# `build` makes the wheel from the sdist, so this tries both.
check_python_wheel() {
  enter_venv
  pip install --quiet --no-compile -r "$ROOT/client/python/tests/requirements.txt"
  python -m build --outdir dist "$ROOT/client/python" &>build.log || { cat build.log && exit 1; }
  pip install --quiet --no-compile dist/*.whl
  pytest -q -p no:cacheprovider "$ROOT/client/python/tests"
}

# With the oldest libraries that the package claims to work with, where this Python has them.
check_python_git() {
  enter_venv
  # A repository of its own, so that what is tried is the files as they are now, committed or not.
  local git=(git --git-dir "$scratch/harq.git" --work-tree "$ROOT" -C "$ROOT")
  git init --quiet --bare harq.git
  "${git[@]}" add .gitignore proto client/python
  "${git[@]}" -c user.name=test -c user.email= -c commit.gpgsign=false commit --quiet -m Snapshot
  pip install --quiet --no-compile "git+file://$scratch/harq.git#subdirectory=client/python" \
    {grpcio==1.66.2,protobuf==5.27.2}"; python_version < '3.14'"
  expect_output "slot 6: 111" \
    python "$ROOT/client/python/examples/scheduler.py" --server "$SERVER_ADDRESS" --fixed
}

# In both examples the UE misses the second of three DCIs, and sees the gap in the counter DAI.
check_go() {
  cd client/examples/go
  # Most of a first run is compiling gRPC, which is quicker without cgo and the optimiser.
  export CGO_ENABLED=0 GOFLAGS="$(go env GOFLAGS) '-gcflags=all=-N -l -dwarf=false'"
  buf generate
  expect_output "slot 4: 101" go run . -server "$SERVER_ADDRESS"
}

check_node() {
  cd client/examples/node
  npm ci --silent --ignore-scripts --no-audit
  expect_output "slot 4: 101" node main.js "$SERVER_ADDRESS"
}

# buf is given no schema, so all that it knows comes through reflection.
check_reflection() {
  local curl=(buf curl --protocol grpc --http2-prior-knowledge) url=http://$SERVER_ADDRESS
  expect_output harq.v1.HarqOracleService/Evaluate "${curl[@]}" --list-methods "$url"
  expect_output '"SERVING"' "${curl[@]}" "$url/grpc.health.v1.Health/Check"
  expect_output '"bits": "1"' "${curl[@]}" "$url/harq.v1.HarqOracleService/Evaluate" --data '
    {"rrc": {"codebook": "CODEBOOK_DYNAMIC", "cells": [{"bwps": [{"scs_khz": 30}]}]},
     "trace": {"dl_dcis": [{"slot": 0, "k1": 4}]}, "options": {"detail": "DETAIL_BITS"}}'
}

known=(python_wheel python_git go node reflection)
checks=("${@:-${known[@]}}")
for check in "${checks[@]}"; do
  declare -F "check_$check" >/dev/null ||
    { echo "usage: $0 [CHECK...], of: ${known[*]}" >&2 && exit 2; }
done
[[ -x $HARQ_BIN/harq-server ]] || { echo "There is no server yet: ./run build" >&2 && exit 2; }

need git python3-venv
need_buf
need_node
need_go
start_server

# The checks run side by side, each into its own log.
logs=build/clients
mkdir -p "$logs"
declare -A jobs
for check in "${checks[@]}"; do
  ("check_$check") >"$logs/$check.log" 2>&1 &
  jobs[$check]=$!
done
failed=0
for check in "${checks[@]}"; do
  result=passed
  wait "${jobs[$check]}" || { result=FAILED && ((++failed)); }
  echo "== $check: $result"
  cat "$logs/$check.log"
done
echo "clients: $((${#checks[@]} - failed)) passed, $failed failed"
((failed == 0))
