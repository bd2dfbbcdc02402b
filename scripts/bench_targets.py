"""Runs the benchmarks, and prints each speed target beside what this run measured."""

import argparse
import json
import subprocess
import sys
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from bench_servers import BIN, measure_cpu, measure_memory

NANOSECONDS = {"ns": 1, "us": 1e3, "ms": 1e6}
Results = dict[str, dict[str, float]]


class Row(NamedTuple):
    what: str
    figures: str
    measured: str
    target: str
    result: str


def rounded(value: float) -> str:
    return f"{value:.3g}" if value < 999 else f"{value:.0f}"


def at_most(what: str, figures: str, value: float, limit: float, unit: str = "x") -> Row:
    result = "met" if value <= limit else "MISSED"
    return Row(what, figures, f"{rounded(value)}{unit}", f"<= {limit:g}{unit}", result)


def at_least(what: str, figures: str, value: float, limit: float, unit: str = "x") -> Row:
    result = "met" if value >= limit else "MISSED"
    return Row(what, figures, f"{rounded(value)}{unit}", f">= {limit:g}{unit}", result)


def duration(nanoseconds: float) -> str:
    unit = "ns" if nanoseconds < 999 else "us" if nanoseconds < 999e3 else "ms"
    return f"{nanoseconds / NANOSECONDS[unit]:.3g} {unit}"


def over(first: float, second: float) -> tuple[str, float]:
    return f"{duration(first)} / {duration(second)}", first / second


def run_benchmarks() -> Results:
    """The fastest repetition of each, by CPU time: other work on the machine only ever adds."""
    flags = ["format=json", "repetitions=60", "min_time=0.01", "enable_random_interleaving=true"]
    output = subprocess.check_output([BIN / "harq_bench", *(f"--benchmark_{it}" for it in flags)])
    fastest: Results = {}
    for run in json.loads(output)["benchmarks"]:
        if run.get("error_occurred"):
            raise SystemExit(f"{run['name']}: {run['error_message']}")
        if run["run_type"] == "iteration":
            run["ns"] = run["cpu_time"] * NANOSECONDS[run["time_unit"]]
            fastest[run["name"]] = min(run, fastest.get(run["name"], run), key=lambda it: it["ns"])
    return fastest


def codebook_rows(results: Results, peer_ns: list[float] | None) -> Iterator[Row]:
    for index, shape in enumerate(["1x8", "4x8"]):
        what, ours = f"Type-2 bits {shape}: peer / core", results[f"CoreBits/type2_{shape}"]["ns"]
        if peer_ns:
            yield at_least(what, *over(peer_ns[index], ours), 3)
        else:
            yield Row(what, f"? / {duration(ours)}", "-", ">= 3x", "needs --peer-ns")
    times = results["ReferenceType1Bits"]["ns"], results["CoreBits/type1"]["ns"]
    yield at_least("Type-1 bits: reference / core", *over(*times), 20)


def evaluation_rows(results: Results) -> Iterator[Row]:
    shapes = {
        "type2_1x8": "Type-2 1x8",
        "type2_4x8": "Type-2 4x8",
        "type1": "Type-1",
        "ten_slots": "batch item",
        "puschs": "PUSCHs",
        "sps": "SPS",
        "multi_pdsch": "multi-PDSCH",
        "cbgs": "CBGs",
        "type1_multi_pdsch": "Type-1 multi-PDSCH",
        "pdsch_groups": "PDSCH groups",
    }
    for name, title in shapes.items():
        times = results[f"EvaluateBits/{name}"]["ns"], results[f"ParseTrace/{name}"]["ns"]
        yield at_most(f"DETAIL_BITS {title}: evaluate / parse", *over(*times), 1)
    short, long = results["EvaluateBits/1000"], results["EvaluateBits/10000"]
    figures = ", ".join(f"{it['allocations']:.0f} for {it['dcis']:.0f}" for it in (short, long))
    each = (long["allocations"] - short["allocations"]) / (long["dcis"] - short["dcis"])
    # Lists that double as they grow add a few in all.
    yield at_most("DETAIL_BITS: allocations for each further DCI", figures, each, 0.002, "")


def scaling_rows(results: Results) -> Iterator[Row]:
    short, long = results["EvaluateFull/10000"], results["EvaluateFull/100000"]
    # Generated traces are not exactly as long as asked.
    to_tenfold = 10 * short["dcis"] / long["dcis"]
    figures, ratio = over(long["ns"], short["ns"])
    yield at_most("Full detail, 100,000 / 10,000 DCIs: time", figures, ratio * to_tenfold, 12)
    figures = f"{long['peak_bytes'] / 1e6:.1f} MB / {short['peak_bytes'] / 1e6:.1f} MB"
    ratio = long["peak_bytes"] / short["peak_bytes"]
    yield at_most("Full detail, 100,000 / 10,000 DCIs: memory", figures, ratio * to_tenfold, 12)


def log_row(results: Results) -> Row:
    speed = results["CheckLog"]["bytes_per_second"] / 1e6
    return at_least("Log checking", "", speed, 50, " MB/s")


def median_over(pairs: Iterable[tuple[float, float]]) -> tuple[str, float]:
    """The pair whose ratio is the median. How calls bunch up moves a server's time either way."""
    ordered = sorted(pairs, key=lambda it: it[0] / it[1])
    return over(*ordered[len(ordered) // 2])


def server_rows() -> Iterator[Row]:
    rounds = measure_cpu()
    unary = median_over((it.unary, it.baseline_unary) for it in rounds)
    yield at_most("Server CPU, unary: oracle / baseline", *unary, 1.2)
    batch = median_over((it.batch, it.baseline_batch) for it in rounds)
    yield at_most("Server CPU, batch item: oracle / baseline", *batch, 2)
    saving = median_over((it.unary, it.batch) for it in rounds)
    yield at_least("Server CPU: unary / batch item", *saving, 15)
    first, second = measure_memory()
    yield at_most("Server memory after a million", "", first, 64, " MB")
    figures = f"{second:.1f} MB / {first:.1f} MB"
    yield at_most("Server memory: second million / first", figures, second / first, 1.1)


def print_table(rows: list[Row]) -> None:
    """In Markdown, as docs/performance.md has it."""
    table = [Row("What", "Figures", "Measured", "Target", "Result"), *rows]
    widths = [max(map(len, column)) for column in zip(*table, strict=True)]
    table.insert(1, Row(*("-" * width for width in widths)))
    for row in table:
        cells = (cell.ljust(width) for cell, width in zip(row, widths, strict=True))
        print(f"| {' | '.join(cells)} |")


def main() -> None:
    parser = argparse.ArgumentParser(prog="./run bench", description=__doc__)
    parser.add_argument(
        "--peer-ns",
        nargs=2,
        type=float,
        metavar=("1x8", "4x8"),
        help="the times of srsRAN_4G's harq_ack.c, measured on this machine",
    )
    parser.add_argument("--core-only", action="store_true", help="leave out the servers")
    arguments = parser.parse_args()
    print("Measuring the core...", file=sys.stderr)
    results = run_benchmarks()
    rows = [*codebook_rows(results, arguments.peer_ns), *evaluation_rows(results)]
    rows += [*scaling_rows(results), log_row(results)]
    if not arguments.core_only:
        print("Measuring the servers...", file=sys.stderr)
        rows += server_rows()
    print_table(rows)


if __name__ == "__main__":
    main()
