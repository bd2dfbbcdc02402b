import itertools

import pytest
from scenarios import RRC, lone_dci, reports

from harq_oracle import Client, InvalidRequestError, LimitError, v1

BITS = {"detail": "DETAIL_BITS"}


def test_more_traces_than_a_batch_may_have(harq_client):
    slots = range(10_500)
    answers = harq_client.evaluate_many(RRC, map(lone_dci, slots), BITS)
    assert [reports(it) for it in answers] == [[(slot + 4, "1")] for slot in slots]


def test_more_bytes_than_a_request_may_have(harq_client):
    # Bits of this length are refused, which keeps the test cheap; the point is who refuses them.
    heavy = {"observed": [{"slot": 4, "bits": "x" * (12 << 20)}]}
    *refused, last = harq_client.evaluate_many(RRC, [heavy, heavy, heavy, lone_dci(5)])
    assert [it.path for it in refused] == ["trace.observed[0].bits"] * 3
    assert reports(last) == [(9, "1")]


def test_more_answers_than_a_batch_may_have(harq_server, relay):
    # 8 cells x 8 K1 values: a DCI of 8 bytes draws 64 explained bits.
    rrc = {
        "codebook": "CODEBOOK_SEMI_STATIC",
        "dl_data_to_ul_ack": list(range(1, 9)),
        "cells": [{"index": it, "bwps": [{"scs_khz": 30}]} for it in range(8)],
    }
    trace = v1.Trace(dl_dcis=[v1.DlDci(slot=10 * it, k1=4) for it in range(1, 21)])
    counter = relay()
    with Client(counter.address) as client:
        answers = client.evaluate_many(rrc, [trace] * 900)
        sizes = [[len(report.explanation) for report in it.reports] for it in answers]
    assert sizes == [[64] * 20] * 900
    first, second, *_ = (v1.EvaluateBatchRequest.FromString(it) for it in counter.requests)
    assert len(first.traces) == 900
    assert 0 < len(second.traces) < 900


def test_a_refused_trace_keeps_its_place_and_spares_the_rest(harq_client):
    bad = [
        (lone_dci(0, tdra_row=16), InvalidRequestError, "trace.dl_dcis[0].tdra_row"),
        (lone_dci(0, k2=1), InvalidRequestError, "trace.dl_dcis[0].k2"),
        (None, InvalidRequestError, "trace"),
        (v1.Trace(dl_dcis=[v1.DlDci(k1=4)] * 250_001), LimitError, "trace"),
        ({"observed": [{"bits": "0" * (32 << 20)}]}, LimitError, "trace"),
    ]
    traces = [it for slot, (trace, _, _) in enumerate(bad) for it in (trace, lone_dci(slot))]
    results = list(harq_client.evaluate_many(RRC, traces))
    assert [(type(it), it.path) for it in results[0::2]] == [it[1:] for it in bad]
    assert [reports(it) for it in results[1::2]] == [[(slot + 4, "1")] for slot in range(5)]


def test_a_bad_context_is_raised(harq_client):
    with pytest.raises(InvalidRequestError) as raised:
        list(harq_client.evaluate_many({"cells": RRC["cells"]}, [lone_dci(0)]))
    assert raised.value.path == "rrc.codebook"


def test_an_endless_source_that_reuses_its_message(harq_client):
    def source():
        trace = v1.Trace(dl_dcis=[v1.DlDci(k1=4)])
        for slot in itertools.count():
            trace.dl_dcis[0].slot = slot
            yield trace

    answers = itertools.islice(harq_client.evaluate_many(RRC, source()), 3)
    assert [reports(it) for it in answers] == [[(4, "1")], [(5, "1")], [(6, "1")]]


def test_no_traces(harq_client):
    assert list(harq_client.evaluate_many(RRC, [])) == []


def test_one_trace_is_not_a_list_of_traces(harq_client):
    with pytest.raises(TypeError, match="single"):
        harq_client.evaluate_many(RRC, lone_dci(0))
