"""The CPU time and memory of harq-server and of the baseline server, under `harq load`."""

import ctypes
import json
import re
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

BIN = Path(__file__).resolve().parents[1] / "build/bin"
ORACLE = [str(BIN / "harq-server"), "--listen", "127.0.0.1:0", "--metrics-listen", "127.0.0.1:0"]
BASELINE = [str(BIN / "harq_baseline_server")]
BATCH_SIZE = 256
ROUNDS = 41
SECONDS_A_ROUND = 0.4


@dataclass
class Server:
    pid: int
    address: str
    answers_rightly: bool

    def cpu_seconds(self) -> float:
        """Of all threads. /proc would give it only to 10 ms."""
        clock = ctypes.c_int()
        if ctypes.CDLL(None).clock_getcpuclockid(self.pid, ctypes.byref(clock)) != 0:
            raise SystemExit("a server has ended")
        return time.clock_gettime(clock.value)

    def megabytes(self, field: str) -> float:
        status = Path(f"/proc/{self.pid}/status").read_text()
        return int(status.split(f"{field}:")[1].split()[0]) * 1024 / 1e6

    def load(self, mode: str) -> int:
        """Sends one round, and returns the number of evaluations."""
        command = [str(BIN / "harq"), "load", "--server", self.address, "--mode", mode, "--json"]
        command += ["--seconds", str(SECONDS_A_ROUND), "--batch-size", str(BATCH_SIZE)]
        run = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=False)
        # Status 1 is for wrong answers.
        if run.returncode not in ((0,) if self.answers_rightly else (0, 1)):
            raise SystemExit(f"harq load ended with status {run.returncode}: {run.stdout}")
        return int(json.loads(run.stdout)["requests"]) * (BATCH_SIZE if mode == "batch" else 1)

    def cpu_ns_each(self, mode: str) -> float:
        before = self.cpu_seconds()
        evaluations = self.load(mode)
        return (self.cpu_seconds() - before) * 1e9 / evaluations


@contextmanager
def started(command: list[str]) -> Iterator[Server]:
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as process:
        try:
            assert process.stdout is not None
            address = re.search(r"gRPC on ([\d.:]+)", process.stdout.readline())
            if address is None:
                raise SystemExit(f"{command[0]} did not start")
            yield Server(process.pid, address[1], answers_rightly=command == ORACLE)
        finally:
            process.kill()


class CpuRound(NamedTuple):
    """Nanoseconds an evaluation, measured back to back."""

    unary: float
    baseline_unary: float
    batch: float
    baseline_batch: float


def measure_cpu() -> list[CpuRound]:
    with started(ORACLE) as oracle, started(BASELINE) as baseline:
        turns = [(server, mode) for mode in ("unary", "batch") for server in (oracle, baseline)]
        return [CpuRound(*(it.cpu_ns_each(mode) for it, mode in turns)) for _ in range(ROUNDS)]


def measure_memory() -> tuple[float, float]:
    """Peak resident MB over a million evaluations, and over as many again.

    Peaks, because the size at any one moment swings by a tenth with gRPC's buffers.
    """
    with started(ORACLE) as oracle:
        peaks = []
        for _ in range(2):
            evaluations = 0
            while evaluations < 1_000_000:
                evaluations += sum(map(oracle.load, ["unary", "stream"] * 3 + ["batch"]))
            peaks.append(oracle.megabytes("VmHWM"))
        return peaks[0], peaks[1]
