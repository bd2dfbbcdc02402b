"""A two-cell downlink scheduler with a planted DAI bug, and the oracle catching it.

The counter DAI counts the DCIs of a report across all cells (TS 38.213 9.1.3.1). This scheduler
keeps a counter for each cell, which goes unnoticed until a second cell has traffic.
"""

import argparse
import sys
from collections import Counter

from harq_oracle import Client, OracleError, v1
from harq_oracle.testing import assert_conforms

CELLS = (0, 1)
PERIOD = 5  # Four slots of downlink data, all answered in the next period's second slot.
RRC = {
    "codebook": "CODEBOOK_DYNAMIC",
    "dl_data_to_ul_ack": [3, 4, 5, 6],
    "cells": [{"index": it, "bwps": [{"scs_khz": 30}]} for it in CELLS],
}


def schedule(backlog: dict[int, int], *, fixed: bool) -> v1.Trace:
    """Sends each cell's backlog of transport blocks, one a slot."""
    trace = v1.Trace()
    counted: Counter[tuple[int, int | None]] = Counter()
    for turn in range(max(backlog.values())):
        period, offset = divmod(turn, PERIOD - 1)
        slot = period * PERIOD + offset
        feedback_slot = (period + 1) * PERIOD + 1
        for cell in CELLS:
            if turn >= backlog[cell]:
                continue
            counter = (feedback_slot, None if fixed else cell)  # The bug: one counter a cell.
            trace.dl_dcis.add(
                cell=cell,
                slot=slot,
                k1=feedback_slot - slot,
                harq_process=turn % 8,
                counter_dai=counted[counter] % 4,
            )
            counted[counter] += 1
    return trace


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--server", default="127.0.0.1:50051", metavar="HOST:PORT")
    parser.add_argument("--fixed", action="store_true", help="run without the bug")
    arguments = parser.parse_args()
    with Client(arguments.server) as client:
        for backlog in ({0: 6, 1: 0}, {0: 2, 1: 1}):
            print(f"Blocks for each cell: {backlog}")
            try:
                answer = assert_conforms(client, RRC, schedule(backlog, fixed=arguments.fixed))
            except AssertionError as difference:
                print(difference)
                return 1
            except OracleError as error:
                print(error, file=sys.stderr)
                return 2
            for report in answer.reports:
                print(f"  slot {report.slot}: {report.bits}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
