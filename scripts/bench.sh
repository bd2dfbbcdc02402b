#!/usr/bin/env bash
# Builds the benchmarks and sets each speed target beside what this run measures.
set -euo pipefail
cd "$(dirname "$0")/.."
source scripts/packages.sh

need "${BUILD_PACKAGES[@]}" libbenchmark-dev libgtest-dev libgmock-dev python3-pytest
cmake --preset release --log-level=WARNING -DHARQ_BUILD_TESTS=ON >/dev/null
cmake --build --preset release --target harq harq-server harq_bench harq_baseline_server >&2
exec python3 -B scripts/bench_targets.py "$@"
