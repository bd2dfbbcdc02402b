import pickle
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from scenarios import RRC, SECOND_MISSED, lone_dci, reports

from harq_oracle import InvalidRequestError, LimitError, NotModelledError, v1

SIB1 = Path(__file__).parents[3] / "tests/e2e/files/sib1.asn"


def test_dicts_in(harq_client):
    answer = harq_client.evaluate(RRC, SECOND_MISSED)
    assert reports(answer) == [(4, "101")]
    assert answer.reports[0].explanation[1].reason == v1.BIT_REASON_DCI_MISSED


def test_messages_in(harq_client):
    rrc = v1.RrcContext(codebook=v1.CODEBOOK_DYNAMIC, cells=[v1.Cell(bwps=[v1.Bwp(scs_khz=30)])])
    trace = v1.Trace(dl_dcis=[v1.DlDci(slot=3, k1=4, tb1_ok=[False])])
    answer = harq_client.evaluate(rrc, trace, v1.Options(detail=v1.DETAIL_BITS))
    assert reports(answer) == [(7, "0")]
    assert not answer.reports[0].explanation


def test_threads_share_a_client(harq_client):
    with ThreadPoolExecutor(4) as pool:
        answers = pool.map(lambda slot: harq_client.evaluate(RRC, lone_dci(slot)), range(100))
    assert [reports(it) for it in answers] == [[(slot + 4, "1")] for slot in range(100)]


def test_resolve_grant(harq_client):
    answer = harq_client.resolve_grant(RRC, dl_dci={"slot": 10, "k1": 3, "harq_process": 5})
    assert answer.dl_dci.feedback_slot == 13
    assert [(it.slot, it.harq_process) for it in answer.dl_dci.pdschs] == [(10, 5)]


def test_type1_layout_has_a_bit_for_each_k1(harq_client):
    rrc = RRC | {"codebook": "CODEBOOK_SEMI_STATIC", "dl_data_to_ul_ack": [2, 3, 4]}
    assert harq_client.get_type1_layout(rrc, 20, channel="CHANNEL_PUSCH").size == 3


def test_generated_violation_is_found(harq_client):
    made = harq_client.generate_trace(RRC, {"seed": 1, "violation": "RULE_COUNTER_DAI"})
    assert v1.RULE_COUNTER_DAI in [it.rule for it in harq_client.evaluate(RRC, made.trace).findings]


def test_import_takes_paths_and_contents(harq_client):
    assert "subcarrierSpacing kHz30" in SIB1.read_text()
    for file in (SIB1, str(SIB1), v1.RrcFile(content=SIB1.read_bytes())):
        assert harq_client.import_rrc(file).rrc.cells[0].bwps[0].scs_khz == 30


def test_a_file_name_is_not_taken_for_a_path(harq_client):
    with pytest.raises(InvalidRequestError, match=r"notes\.txt") as raised:
        harq_client.import_rrc(v1.RrcFile(name="notes.txt", content=b"no dump"))
    assert raised.value.path != "notes.txt"


@pytest.mark.parametrize(
    ("rrc", "trace", "kind", "code", "path"),
    [
        (
            RRC,
            lone_dci(0, tdra_row=16),
            InvalidRequestError,
            "INVALID_ARGUMENT",
            "trace.dl_dcis[0].tdra_row",
        ),
        (
            RRC,
            {**lone_dci(0), "rrc_state": "RRC_STATE_IDLE"},
            NotModelledError,
            "UNIMPLEMENTED",
            "trace.rrc_state",
        ),
        (
            RRC,
            v1.Trace(dl_dcis=[v1.DlDci(k1=4)] * 250_001),
            LimitError,
            "RESOURCE_EXHAUSTED",
            "trace",
        ),
    ],
    ids=["invalid", "not modelled", "past a limit"],
)
def test_refusals_carry_the_path(harq_client, rrc, trace, kind, code, path):
    with pytest.raises(kind) as raised:
        harq_client.evaluate(rrc, trace)
    for error in (raised.value, pickle.loads(pickle.dumps(raised.value))):
        assert (type(error), error.code, error.path) == (kind, code, path)
        assert str(error) == f"{path}: {error.reason}"


def test_messages_can_be_pickled():
    assert pickle.loads(pickle.dumps(v1.DlDci(slot=7))).slot == 7
