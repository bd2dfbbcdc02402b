"""harq import and --rrc, on one cell group written in every form."""

import json
import struct

import pytest
from programs import ROOT, harq

FILES = ROOT / "tests/e2e/files"
FORMS = sorted(FILES.glob("group.*"))
BWP = {
    "dci_formats": ["DCI_FORMAT_1_1", "DCI_FORMAT_0_1"],
    "pdsch_rows": [
        {"mapping": "MAPPING_TYPE_A", "sliv": 40},
        {"k0": 1, "mapping": "MAPPING_TYPE_B", "sliv": 46},
    ],
    "search_spaces": [{"period_slots": 4, "offset": 3}],
}
GROUP = {
    "codebook": "CODEBOOK_DYNAMIC",
    "dl_data_to_ul_ack": [5, 4, 6],
    "cells": [{"dl_harq_processes": 10, "bwps": [BWP]}],
}

# Encoded by hand. CellGroupConfig: no extension, physicalCellGroupConfig alone, cellGroupId 0. In
# that: no extension, harq-ACK-SpatialBundlingPUCCH alone, semiStatic.
GROUP_BITS = "0 0001000 00" + "0 10000000 0"
GROUP_BYTES = int(GROUP_BITS.replace(" ", "").ljust(24, "0"), 2).to_bytes(3, "big")
ENCODED = {
    "codebook": "CODEBOOK_SEMI_STATIC",
    "spatial_bundling_pucch": True,
    "cells": [{"bwps": [{}]}],
}


def imported(*arguments):
    run = harq("import", "--json", *arguments)
    assert run.returncode == 0, run.stderr
    return json.loads(run.stdout)


def stamped(text):
    return "".join(f"Mar  3 10:00:01 {line}\n" for line in text.splitlines()).encode()


SAVINGS = {
    "plain": str.encode,
    "utf16 and crlf": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "colours": lambda text: ("\ufeff\x1b[32m" + text.replace("\n", "\x1b[0m\n")).encode(),
    "timestamps": stamped,
    "in a mail": lambda text: f"Hi, here is the dump:\n\n{text}\nThanks\n".encode(),
}


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize("form", FORMS, ids=lambda it: it.name)
def test_every_form_gives_the_same_context_however_it_was_saved(form, saving, tmp_path):
    (tmp_path / "dump").write_bytes(SAVINGS[saving](form.read_text()))
    assert imported(tmp_path / "dump") == GROUP


def test_remarks_go_to_standard_error():
    run = harq("import", "--json", FILES / "sib1.asn")
    assert json.loads(run.stdout)["cells"][0]["bwps"][0]["common_pdsch_rows"][0]["sliv"] == 40
    assert "rrc.codebook" in run.stderr.split("Still missing")[1]


def test_eval_takes_dumps_and_names_what_they_lack():
    trace = '{"trace": {"dl_dcis": [{"slot": 3, "tdra_row": 1, "timing_indicator": 2}]}}'
    run = harq("eval", "--json", "-", "--rrc", FILES / "sib1.asn", FILES / "group.xer", stdin=trace)
    assert json.loads(run.stdout)["reports"][0]["slot"] == 3 + 1 + 6
    run = harq("eval", "-", "--rrc", FILES / "group.xer", stdin=trace)
    assert run.returncode == 2
    assert "scs_khz" in run.stderr


def test_layout_takes_dumps_with_a_partial_context_on_top(tmp_path):
    (tmp_path / "top.json").write_text(
        '{"codebook": "CODEBOOK_SEMI_STATIC", "dl_data_to_ul_ack": [2, 3]}'
    )
    run = harq(
        "layout",
        "--json",
        "--slot",
        9,
        "--rrc",
        FILES / "sib1.asn",
        FILES / "group.jer",
        tmp_path / "top.json",
    )
    assert json.loads(run.stdout)["size"] == 2


def test_hex_is_decoded_with_or_without_its_type(tmp_path):
    (tmp_path / "hex").write_text(GROUP_BYTES.ljust(8, b"\0").hex(" ") + "\n")
    assert imported(tmp_path / "hex") == ENCODED
    assert imported("--message-type", "cell-group", tmp_path / "hex") == ENCODED


def test_a_hex_container_is_decoded(tmp_path):
    (tmp_path / "log").write_text(json.dumps({"rrcSetup": {"masterCellGroup": GROUP_BYTES.hex()}}))
    assert imported(tmp_path / "log") == ENCODED


def test_a_capture_is_decoded(tmp_path):
    packet = struct.pack(">HH28sI", 12, 28, b"nr-rrc.cellgroupconfig_msg", 0) + GROUP_BYTES
    header = struct.pack("<IHH4I", 0xA1B2C3D4, 2, 4, 0, 0, 65535, 252)
    (tmp_path / "pcap").write_bytes(
        header + struct.pack("<4I", 0, 0, len(packet), len(packet)) + packet
    )
    assert imported(tmp_path / "pcap") == ENCODED


def test_without_tshark_it_says_how_to_install_it(tmp_path):
    run = harq("import", "-", stdin="00" * 8, env={"PATH": str(tmp_path)})
    assert run.returncode == 2
    assert "apt-get install tshark" in run.stderr


@pytest.mark.parametrize("text", ["", "hello\n", "ff" * 40])
def test_a_file_with_no_message_is_refused(text):
    run = harq("import", "-", stdin=text)
    assert (run.returncode, run.stdout) == (2, "")
    assert "SIB1" in run.stderr


def test_the_server_has_a_series_for_imports(server):
    assert server.metrics()['harq_requests_total{code="OK",method="ImportRrc"}'] == 0


def test_a_list_on_top_replaces_the_one_below_at_any_depth(tmp_path):
    for name, k1 in (("below", [1, 2]), ("top", [3])):
        (tmp_path / name).write_text(json.dumps({"high_priority": {"dl_data_to_ul_ack": k1}}))
    rrc = imported(FILES / "group.xer", tmp_path / "below", tmp_path / "top")
    assert rrc == {**GROUP, "high_priority": {"dl_data_to_ul_ack": [3]}}
