#!/usr/bin/env bash
# usage: scripts/lint.sh lint|format
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/packages.sh
source scripts/tools.sh
need "${BUILD_PACKAGES[@]}" "${TEST_PACKAGES[@]}" "${LINT_PACKAGES[@]}"
need_buf
need_python_tools
need_go

mapfile -t sources < <(find core server client tests -name node_modules -prune -o \
  \( -name '*.cc' -o -name '*.h' \) -print)

if [[ $1 == format ]]; then
  clang-format-19 -i "${sources[@]}"
  buf format --write
  ruff check --quiet --select I --fix
  ruff format --quiet
  gofmt -w client/examples/go/main.go
  exit
fi

clang-format-19 --dry-run --Werror "${sources[@]}"
buf format --diff --exit-code
buf lint
buf breaking --against proto/released.binpb
ruff format --check --quiet
ruff check --quiet
python3 client/python/hatch_build.py
mypy --config-file client/python/pyproject.toml --no-error-summary \
  client/python/{src,examples,hatch_build.py} scripts/*.py
gofmt -d client/examples/go/main.go | diff /dev/null -

# Nearly all of clang-tidy's time goes into library headers, so it reads each target as one unit.
cmake --preset lint >/dev/null
cmake --build build/lint --target harq_generated_headers >/dev/null
run-clang-tidy-19 -p build/lint -quiet -j "$(nproc)" -config-file .clang-tidy \
  -header-filter "^$PWD/(core|server|client|tests)/" \
  "^$PWD/(build/lint/)?(core|server|client|tests)/" 2>&1 |
  { grep -vE '^(\[|[0-9]+ warnings? generated|Running clang-tidy|$)' || true; }
echo "lint: clean"
