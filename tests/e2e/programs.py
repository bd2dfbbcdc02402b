"""The built programs, and the scenarios that the tests share."""

import json
import os
import re
import subprocess
import urllib.request
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BIN = Path(os.environ.get("HARQ_BIN", ROOT / "build/bin"))
SCENARIOS = ROOT / "client/examples/scenarios"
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


class Server:
    """harq-server on free loopback ports."""

    def __init__(self, *flags, listen="127.0.0.1:0", metrics="127.0.0.1:0"):
        command = [BIN / "harq-server", "--listen", listen, "--metrics-listen", metrics, *flags]
        self.process = subprocess.Popen(command, stdout=subprocess.PIPE, text=True)
        banner = self.process.stdout.readline()
        self.address, self.metrics_url = re.search(r"on (\S+), metrics on (\S+)", banner).groups()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.communicate()

    def metrics(self):
        opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with opener.open(self.metrics_url, timeout=10) as page:
            samples = [
                it.rsplit(" ", 1) for it in page.read().decode().splitlines() if it[0] != "#"
            ]
        return {series: float(value) for series, value in samples}
