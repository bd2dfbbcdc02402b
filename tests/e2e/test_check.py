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
