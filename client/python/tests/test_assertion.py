import pytest
from scenarios import RRC, SECOND_MISSED, lone_dci, reports

from harq_oracle import v1
from harq_oracle.testing import assert_conforms


def observing(bits):
    return SECOND_MISSED | {"observed": [{"slot": 4, "bits": bits}]}


def failure(*arguments):
    with pytest.raises(AssertionError) as raised:
        assert_conforms(*arguments)
    return str(raised.value).splitlines()


def test_the_right_bits_pass(harq_client):
    assert reports(assert_conforms(harq_client, RRC, observing("101"))) == [(4, "101")]


def test_a_warning_passes(harq_client):
    answer = assert_conforms(harq_client, RRC, lone_dci(0, missed=True))
    assert [it.rule for it in answer.findings] == [v1.RULE_SIZE_MISMATCH]


def test_a_wrong_bit_is_marked_and_explained(harq_client):
    lines = failure(harq_client, RRC, observing("111"))
    assert lines[0] == "error findings: 0, mismatched reports: 1"
    assert lines[1].startswith("slot 4: ")
    assert lines[2:5] == [
        "  expected 101",
        "  observed 111",
        "            ^",
    ]
    (explanation,) = lines[5:]
    assert explanation.startswith("  bit 1: ")
    assert "9.1.3.1" in explanation


def test_silence_is_a_mismatch(harq_client):
    assert "  observed (nothing)" in failure(harq_client, RRC, observing(""))


def test_detail_bits_hides_no_finding(harq_client):
    options = v1.Options(detail=v1.DETAIL_BITS)
    lines = failure(harq_client, RRC, lone_dci(0, counter_dai=2), options)
    assert lines[1].startswith("trace.dl_dcis[0]: ")
    assert options.detail == v1.DETAIL_BITS


def test_a_repeated_fault_is_cut_short(harq_client):
    trace = {"dl_dcis": [{"slot": 10 * it, "k1": 4, "counter_dai": 1} for it in range(25)]}
    lines = failure(harq_client, RRC, trace)
    assert lines[0] == "error findings: 25, mismatched reports: 0"
    assert lines[11:] == ["and 15 more findings"]
