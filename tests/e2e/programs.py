"""The built programs, and the scenarios that the tests share."""

import json
import os
import re
import subprocess
import time
import urllib.request
from pathlib import Path
from typing import ClassVar

ROOT = Path(__file__).resolve().parents[2]
BIN = Path(os.environ.get("HARQ_BIN", ROOT / "build/bin"))
SCENARIOS = ROOT / "client/examples/scenarios"
# A server under it has the same workers, and is as slow, on any machine.
ONE_CORE = ["taskset", "-c", str(max(os.sched_getaffinity(0)))]
RRC = {
    "codebook": "CODEBOOK_DYNAMIC",
    "dl_data_to_ul_ack": [4, 5],
    "cells": [{"bwps": [{"scs_khz": 30}]}],
}


def request(*dl_dcis, rrc=RRC, **trace):
    return {"rrc": rrc, "trace": {"dl_dcis": list(dl_dcis), **trace}}


def lines(*records):
    return "".join((it if isinstance(it, str) else json.dumps(it)) + "\n" for it in records)


def harq(*arguments, stdin=None, **options):
    command = [BIN / "harq", *map(str, arguments)]
    return subprocess.run(
        command,
        input=stdin,
        capture_output=True,
        text=True,
        errors="replace",
        timeout=120,
        **options,
    )


def answers(run):
    return [json.loads(line) for line in run.stdout.splitlines()]


def wait_until(condition, seconds=120):
    """The limit only ends a test that would hang; no test depends on how long something takes."""
    end = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < end, "it never came true"
        time.sleep(0.05)
    return result


def fetch(url):
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    with opener.open(url, timeout=60) as page:
        return page.read().decode()


class Server:
    """harq-server on free loopback ports. `under` is a command that runs it, such as taskset."""

    stopping: ClassVar = []  # (test, server)

    def __init__(self, *flags, listen="127.0.0.1:0", metrics="127.0.0.1:0", under=(), env=None):
        command = [*under, BIN / "harq-server", "--listen", listen, "--metrics-listen", metrics]
        self.process = subprocess.Popen(
            [*command, *map(str, flags)],
            stdout=subprocess.PIPE,
            text=True,
            env={**os.environ, **(env or {})},
        )
        banner = self.process.stdout.readline()
        self.address, self.metrics_url = re.search(r"on (\S+), metrics on (\S+)", banner).groups()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        # The metrics library takes up to two seconds to stop, so the waiting is left to the end.
        if self.process.returncode is None:
            self.process.terminate()
            Server.stopping.append((os.environ.get("PYTEST_CURRENT_TEST"), self))

    def kill(self):
        self.process.kill()
        self.process.wait()
        self.process.stdout.close()

    @property
    def metrics_address(self):
        return self.metrics_url.split("/")[2]

    def wait_for(self, series, value):
        wait_until(lambda: self.metrics()[series] == value)

    def metrics(self):
        samples = [it.rsplit(" ", 1) for it in fetch(self.metrics_url).splitlines() if it[0] != "#"]
        return {series: float(value) for series, value in samples}
