#!/usr/bin/env python3
"""Imports a folder of real RRC dumps against its INDEX.tsv, and checks its logs.

usage: scripts/check_field_files.py HARQ FOLDER
"""

import csv
import json
import re
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any

SRSUE_CONTEXT = {
    "codebook": "CODEBOOK_DYNAMIC",
    "cells": [{"bwps": [{"scs_khz": 15, "common_pdsch_rows": [{"sliv": 40}]}]}],
}
LOGS = {
    "amarisoft-gnb-tdd.log": ["asn1-value/amarisoft-sib1.log", "uper-hex/amarisoft-rrcsetup.hex"],
    "srsran-gnb-info-fdd.log": [
        "srsran-json/fdd-2023-sib1.log",
        "uper-hex/srsran-fdd-2023-rrcsetup.hex",
    ],
    "srsran-gnb-debug-fdd.log": [
        "srsran-json/zmq-fdd-sib1.log",
        "srsran-json/zmq-fdd-mastercellgroup.log",
        "srsran-json/zmq-fdd-rrcsetup-hex-container.log",
    ],
    "srsue-nr-fdd.log": [],
}
CODEBOOKS = {"CODEBOOK_DYNAMIC": "dynamic", "CODEBOOK_SEMI_STATIC": "semiStatic"}


def pattern(name: str, it: dict[str, Any]) -> str:
    period = f"{it['period_ms']:g}".replace(".", "p")
    down = f"D{it.get('downlink_slots', 0)}+{it.get('downlink_symbols', 0)}sym"
    return f"{name}:ms{period} {down} U{it.get('uplink_slots', 0)}+{it.get('uplink_symbols', 0)}sym"


def facts(rrc: dict[str, Any]) -> dict[str, str]:
    """The context in the notation of the index, by the start of each column's name."""
    cell = rrc["cells"][0]
    tdd = cell.get("tdd", {})
    found = {
        "codebook": [CODEBOOKS[rrc["codebook"]]] if "codebook" in rrc else [],
        "tdd": [pattern(it, tdd[it]) for it in ("pattern1", "pattern2") if it in tdd],
        "dl_harq_processes": [f"n{it}" for it in [cell.get("dl_harq_processes")] if it],
        **{it: [] for it in ("dl_scs", "k1_list", "pdsch_rows", "max_codewords")},
    }
    for bwp in cell["bwps"]:
        prefix = f"bwp{bwp['id']}." if "id" in bwp else ""
        active = bwp.get("id", 0) == cell.get("active_bwp_id", 0)
        if k1 := (rrc if active else bwp).get("dl_data_to_ul_ack"):
            found["k1_list"].append(prefix + str(k1).replace(" ", ""))
        if "scs_khz" in bwp:
            found["dl_scs"].append(f"{prefix}kHz{bwp['scs_khz']}")
        if "max_codewords" in bwp:
            found["max_codewords"].append(f"{prefix}n{bwp['max_codewords']}")
        for name, field in (("common", "common_pdsch_rows"), ("dedicated", "pdsch_rows")):
            rows = [
                f"{it.get('k0', 0)}/{it['sliv']}{it['mapping'][-1]}" for it in bwp.get(field, [])
            ]
            if rows:
                found["pdsch_rows"].append(f"{prefix}{name}:{','.join(rows)}")
    return {column: "; ".join(values) or "absent" for column, values in found.items()}


def import_faults(harq: str, folder: Path, row: dict[str, str]) -> list[str]:
    run = subprocess.run(
        [harq, "import", "--json", folder / row["file"]], capture_output=True, text=True
    )
    if run.returncode != 0:
        return [run.stderr.strip()]
    rrc = json.loads(run.stdout)
    expected = {column.split()[0]: text.replace("-/", "0/") for column, text in row.items()}
    faults = [
        f"{it}: {got}, not {expected[it]}" for it, got in facts(rrc).items() if got != expected[it]
    ]
    faults += [it.strip() for it in run.stderr.splitlines() if "will refuse it" in it]
    active = re.search(r"firstActiveDownlinkBWP-Id=(\d)", row["notes"])
    if active and rrc["cells"][0].get("active_bwp_id") != int(active[1]):
        faults.append(f"active_bwp_id is not {active[1]}")
    return faults


def log_faults(harq: str, log: Path, rrc_files: Sequence[Path]) -> list[str]:
    run = subprocess.run(
        [harq, "check", "--json", log, "--rrc", *rrc_files], capture_output=True, text=True
    )
    if run.returncode != 0:
        return [(run.stdout + run.stderr)[:1000]]
    result = json.loads(run.stdout)
    problems = [it for ue in result["ues"] for it in ue["problems"]]
    return [*problems, *result["not_understood"]["lines"]]


def main(harq: str, folder: str) -> bool:
    dumps = Path(folder) / "rrc"
    with open(dumps / "INDEX.tsv") as index:
        rows = list(csv.DictReader(index, delimiter="\t", restval=""))
    faults = {row["file"]: import_faults(harq, dumps, row) for row in rows}
    with tempfile.NamedTemporaryFile("w") as context:
        json.dump(SRSUE_CONTEXT, context)
        context.flush()
        for log, files in LOGS.items():
            rrc_files = [dumps / it for it in files] or [Path(context.name)]
            faults[log] = log_faults(harq, Path(folder) / "logs" / log, rrc_files)
    for name, found in faults.items():
        for fault in found:
            print(f"{name}: {fault}")
    print(f"field files: {sum(not it for it in faults.values())} of {len(faults)} pass")
    return any(faults.values())


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
