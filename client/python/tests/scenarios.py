"""Small scenarios whose answers follow from TS 38.213 9.1 by hand."""

RRC = {"codebook": "CODEBOOK_DYNAMIC", "cells": [{"bwps": [{"scs_khz": 30}]}]}

# One bit for each DCI in slot 4. The counter DAI shows the UE the gap, so it sends 101.
SECOND_MISSED = {
    "dl_dcis": [
        {"slot": 0, "k1": 4, "harq_process": 0},
        {"slot": 1, "k1": 3, "harq_process": 1, "missed": True},
        {"slot": 2, "k1": 2, "harq_process": 2},
    ]
}


def lone_dci(slot, **fields):
    """Answered in slot + 4."""
    return {"dl_dcis": [{"slot": slot, "k1": 4, **fields}]}


def reports(answer):
    return [(it.slot, it.bits) for it in answer.reports]
