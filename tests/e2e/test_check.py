"""harq check: clean logs pass, and each planted fault is found at its line."""

import json

import pytest
from programs import ROOT, harq

FILES = ROOT / "tests/e2e/files"
CONTEXT = ("--rrc", FILES / "context.json")
AMARISOFT, SRSRAN, SRSUE, CSV = (
    (FILES / it).read_text() for it in ("amarisoft.log", "srsran.log", "srsue.log", "dcis.csv")
)


def check(text, rrc=CONTEXT):
    run = harq("check", "--json", "-", *rrc, stdin=text)
    return run.returncode, json.loads(run.stdout)


def problems(result):
    return [(it["line"], it["rule"]) for ue in result["ues"] for it in ue["problems"]]


def busy_log(slots, rntis=(0x4601,)):
    """A PDSCH in every slot at 30 kHz, each answered four slots later."""
    for slot in slots:
        start = f"2025-06-01T10:00:{slot / 2000:09.6f} [PHY] [I] [{slot // 20 % 1024}.{slot % 20}]"
        for rnti in rntis:
            yield f"{start} PDCCH: rnti={rnti:#x} format=1_1\n"
            yield f"{start} PDSCH: rnti={rnti:#x} h_id={slot % 8} k1=4 symb=[1, 14)\n"
            yield f"{start} PUCCH: rnti={rnti:#x} format=1 ack=1\n"


@pytest.mark.parametrize(
    "text",
    [
        AMARISOFT,
        SRSRAN,
        SRSUE,
        CSV,
        "DCIs\n\n" + CSV.replace(",", ";"),
        CSV.replace("\n", "\r"),
        CSV.replace("11,", "11.0,"),
    ],
)
def test_a_clean_log_passes(text):
    status, result = check(text)
    assert (status, problems(result), result["not_understood"]["count"]) == (0, [], 0)
    assert [ue["matched"] for ue in result["ues"]] == [1]


@pytest.mark.parametrize(
    ("text", "line", "rule"),
    [
        (AMARISOFT.replace("dai=1", "dai=3"), 8, "RULE_COUNTER_DAI"),
        (AMARISOFT.replace("ack=10", "ack=101"), 14, "CAUSE_KIND_"),
        (AMARISOFT.replace(" 0.3 ", " 0.4 "), 14, "CAUSE_KIND_OTHER_SLOT"),
        (AMARISOFT.replace(" ack=10", ""), 8, "CAUSE_KIND_NO_REPORT"),
        (
            AMARISOFT.replace("process=1", "process=0").replace("harq=1", "harq=0"),
            8,
            "RULE_HARQ_PROCESS_BUSY",
        ),
        (AMARISOFT.replace("k1=5", "k1=6"), 2, "LOG_K1_DIFFERS"),
        (AMARISOFT.replace("timing=1", "timing=2"), 2, "RULE_K1_NOT_CONFIGURED"),
        (SRSRAN.replace("dai=0", "dai=1"), 3, "RULE_COUNTER_DAI"),
        (SRSRAN.replace("ack=1", "ack=22").replace("ack=2 ", "ack=22 "), 7, "CAUSE_KIND_"),
        (SRSRAN.replace("symb=[1, 14)", "symb=[2, 14)"), 3, "LOG_ROW_NOT_CONFIGURED"),
        (SRSUE.replace("ack=0", "ack=1"), 4, "CAUSE_KIND_DIFFERENT_CRC"),
        (CSV.replace(",,10", ",,01"), 4, "CAUSE_KIND_REVERSED_BITS"),
    ],
    ids=lambda it: str(it)[:30],
)
def test_a_planted_fault_is_found(text, line, rule):
    status, result = check(text)
    assert status == 1
    assert any(at == line and name.startswith(rule) for at, name in problems(result)), result


def test_nothing_detected_is_counted_and_is_no_fault():
    status, result = check(SRSRAN.replace("ack=1", "ack=2"))
    assert (status, result["ues"][0]["not_detected"]) == (0, 1)


def test_a_long_log_is_judged_once_across_windows_wraps_and_ues():
    lines = list(busy_log(range(15_000, 42_000), (0x4601, 0x4602)))
    lines[100_001] = lines[100_001].replace("ack=1", "ack=11")
    status, result = check("".join(lines))
    assert (status, [line for line, _ in problems(result)]) == (1, [100_002])
    assert [(ue["rnti"], ue["matched"], ue["at_edge"]) for ue in result["ues"]] == [
        (0x4601, 27_000 - 4, 8),
        (0x4602, 27_000 - 5, 8),
    ]


def test_timestamps_count_the_wraps_of_a_silence():
    later = SRSRAN.replace(":00.01", ":10.25").replace(":00.00", ":10.24")
    status, result = check(SRSRAN + later)
    assert (status, result["ues"][0]["matched"]) == (0, 2)


def test_a_cut_at_any_line_is_not_blamed():
    lines = AMARISOFT.splitlines(keepends=True)
    for cut in range(len(lines)):
        for part in (lines[:cut], lines[cut:]):
            assert problems(check("".join(part))[1]) == []


def test_a_log_with_nothing_to_check_is_bad_input():
    assert check("hello\n")[0] == 2
    run = harq("check", FILES / "amarisoft.log")
    assert run.returncode == 2
    assert "give --rrc" in run.stderr


def test_lines_that_are_not_understood_are_shown():
    _, result = check(
        SRSRAN + "2025-06-01T10:00:01.000000 [PHY] [I] [99.1] PDSCH: rnti=0x4601 h_id=x\n"
    )
    assert [(it["line"], "h_id" in it["reason"]) for it in result["not_understood"]["lines"]] == [
        (9, True)
    ]


def test_rrc_in_the_log_holds_from_its_time_on():
    def message(header, name, old="", new=""):
        body = (FILES / name).read_text().split("::=")[1].replace(old, new)
        return f"10:00:00.000 [RRC] DL {header}\n{body}".replace("sl4: 3", "sl1: NULL")

    def exchange(frame, k1):
        return (
            f"10:00:00.100 [PHY] DL 0007 01 4601 {frame}.0 PDCCH: dci=1_1\n"
            "\ttime_domain_rsc=0\n\tharq_process=0\n\tdai=0\n\tharq_feedback_timing=0\n"
            f"10:00:00.100 [PHY] UL 0007 01 4601 {frame}.{k1} PUCCH: ack=1\n"
        )

    start = message("- 01 BCCH-NR: SIB1", "sib1.asn") + message(
        "0007 01 CCCH-NR: RRC setup", "group.asn"
    )
    change = message("0007 01 DCCH-NR: RRC reconfiguration", "group.asn", " 5,", " 7,")
    log = start + exchange(10, 5) + exchange(20, 5) + change + exchange(21, 5)
    status, result = check(log + exchange(40, 7), rrc=())
    assert (status, result["ues"][0]["matched"]) == (0, 4)
    assert check(log + exchange(40, 5), rrc=())[0] == 1


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("k1", "k9", 'line 1: column "k9"'),
        ("11,", "#REF!,", 'line 3: "#REF!"'),
        ("1,4,1", "1,4,9", "line 3, counter_dai"),
    ],
)
def test_a_bad_csv_names_its_line(old, new, message):
    status, result = check(CSV.replace(old, new))
    assert status == 2
    assert message in result["error"]["message"]


def test_the_picture_names_the_lines():
    run = harq("check", "--html", FILES / "amarisoft.log", *CONTEXT)
    assert run.returncode == 0
    assert '"trace.dl_dcis[1]":"line 8"' in run.stdout


def context_with(tmp_path, bwp=(), cell=(), **fields):
    rrc = json.loads((FILES / "context.json").read_text()) | fields
    rrc["cells"][0].update(cell)
    rrc["cells"][0]["bwps"][0].update(bwp)
    (tmp_path / "rrc.json").write_text(json.dumps(rrc))
    return "--rrc", tmp_path / "rrc.json"


OTHER_GROUP = {"codebook": "CODEBOOK_DYNAMIC", "cells": [{"index": 1, "bwps": [{"scs_khz": 30}]}]}


@pytest.mark.parametrize(
    ("fields", "name"),
    [
        ({"codebook": "CODEBOOK_ENHANCED_DYNAMIC"}, "rrc.codebook"),
        ({"one_shot_feedback": {}}, "rrc.one_shot_feedback"),
        ({"codebook_retransmission": True}, "rrc.codebook_retransmission"),
        ({"high_priority": {"codebook": "CODEBOOK_DYNAMIC"}}, "rrc.high_priority"),
        ({"subslot_symbols": 7}, "rrc.subslot_symbols"),
        ({"k_offset_ms": 20}, "rrc.k_offset_ms"),
        ({"dl_data_to_ul_ack": [4, 5, -1]}, "rrc.dl_data_to_ul_ack"),
        ({"secondary_group": OTHER_GROUP}, "rrc.secondary_group"),
        ({"cell": {"feedback_disabled_processes": [7]}}, "feedback_disabled_processes"),
        ({"bwp": {"coreset_pools": [0, 1]}}, "CORESET pool 1"),
        (
            {
                "bwp": {
                    "configured_grants": [
                        {"period_symbols": 14, "harq_processes": 1, "priority": 1}
                    ]
                }
            },
            "priority 1",
        ),
    ],
)
def test_a_feature_that_a_log_does_not_show_is_refused_by_name(fields, name, tmp_path):
    status, result = check(AMARISOFT, context_with(tmp_path, **fields))
    reason = result["ues"][0]["unchecked_reason"]
    assert (status, name in reason, "a log with" in reason) == (2, True, True), reason


ONE_RESOURCE = {"resources": [{"length": 1}], "resource_sets": [{"resources": [0]}]}


def test_pucch_resources_count_only_in_a_csv_that_has_the_indicator(tmp_path):
    rrc = context_with(tmp_path, bwp={"pucch": ONE_RESOURCE})
    assert check(AMARISOFT, rrc) == check(AMARISOFT)
    assert check("slot,k1,note\n0,4,1\n", rrc)[0] == 0
    _, result = check("slot,k1,pucch_resource_indicator\n0,4,1\n", rrc)
    assert problems(result) == [(2, "RULE_PUCCH_RESOURCE")]


def test_a_csv_tells_the_reports_of_one_slot_apart(tmp_path):
    rrc = context_with(
        tmp_path, bwp={"coreset_pools": [0, 1]}, feedback_mode="FEEDBACK_MODE_SEPARATE"
    )
    sheet = "slot,k1,harq_process,coreset_pool,tb1_ok,observed\n0,4,0,0,1,\n0,4,1,1,0,\n"
    status, result = check(sheet + "4,,,0,,1\n4,,,1,,0\n", rrc)
    assert (status, result["ues"][0]["matched"]) == (0, 2)
    status, result = check(sheet + "4,,,0,,0\n4,,,1,,0\n", rrc)
    assert (status, [line for line, _ in problems(result)]) == (1, [4])


def test_a_csv_has_pdsch_groups_and_the_inapplicable_k1(tmp_path):
    rrc = context_with(tmp_path, codebook="CODEBOOK_ENHANCED_DYNAMIC", dl_data_to_ul_ack=[-1, 4])
    sheet = (
        "slot,k1,harq_process,group.index,group.request_both,tb1_ok,observed\n"
        "0,-1,0,1,,0,\n1,4,1,0,1,1,\n5,,,,,,10\n"
    )
    status, result = check(sheet, rrc)
    assert (status, result["ues"][0]["matched"]) == (0, 1)
