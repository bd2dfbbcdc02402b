"""EvaluateBatch: order, errors of items and of the whole, and sharing the server."""

import pytest
from programs import RRC, request
from rpc import Client, encode, outcome, refusal, slow_batch


def trace(slot, **dci):
    return {"dl_dcis": [{"slot": slot, "k1": 4, **dci}]}


@pytest.mark.parametrize("items", [0, 7, 10_000], ids=["empty", "inline", "shared_by_workers"])
def test_each_item_gets_its_own_answer_or_error_in_order(server, client, items):
    traces = [
        trace(i, cell=9) if i % 5 == 3 else trace(i, tb1_ok=[i % 2 == 1]) for i in range(items)
    ]
    results = client.call("EvaluateBatch", {"rrc": RRC, "traces": traces}).get("results", [])
    bad_cell = "INVALID_ARGUMENT: trace.dl_dcis[0].cell"
    expected = [bad_cell if i % 5 == 3 else f"{i + 4}:{i % 2}" for i in range(items)]
    assert [outcome(it)[: len(bad_cell)] for it in results] == expected
    metrics = server.metrics()
    assert metrics['harq_refusals_total{reason="invalid"}'] == expected.count(bad_cell)
    assert metrics["harq_evaluations_total"] == items - expected.count(bad_cell)


def test_an_item_that_cannot_be_parsed_is_refused_alone(client):
    def items(*traces):
        return encode("EvaluateBatch", {"traces": list(traces)})

    broken, unknown_field = b"\x12\x01\xff", b"\x12\x02\x78\x01"
    # Fields may come in any order, so the context may be last.
    batch = items(trace(0)) + broken + unknown_field + items(trace(1))
    results = client.call("EvaluateBatch", batch + encode("EvaluateBatch", {"rrc": RRC}))["results"]
    assert [outcome(it) for it in results] == [
        "4:1",
        "INVALID_ARGUMENT: trace: is not a well-formed harq.v1.Trace",
        "INVALID_ARGUMENT: trace: has field number 15, which this release does not know",
        "5:1",
    ]


def test_an_item_keeps_nothing_of_the_one_before(client):
    rich = {
        "dl_dcis": [
            {"slot": i, "k1": 9 - i, "missed": i == 1, "tb1_ok": [False]} for i in range(3)
        ],
        "observed": [{"slot": 9, "bits": "111"}],
    }
    traces = [rich, trace(0), {}, rich]
    results = client.call("EvaluateBatch", {"rrc": RRC, "traces": traces})["results"]
    alone = [client.call("Evaluate", {"rrc": RRC, "trace": it}) for it in traces]
    assert [it["response"] for it in results] == alone


def test_each_report_is_counted_in_the_bucket_of_its_size(server, client):
    sizes = [1, 2, 2, 3, 11, 12, 16]
    traces = [{"dl_dcis": [{"slot": i, "k1": 20 - i} for i in range(size)]} for size in sizes]
    client.call("EvaluateBatch", {"rrc": RRC, "traces": traces})
    metrics = server.metrics()
    labels = 'channel="pucch",codebook="type_2"'
    for bound in [0, 1, 2, 4, 8, 11, 16, 1706]:
        counted = metrics[f'harq_codebook_size_bits_bucket{{{labels},le="{bound}"}}']
        assert counted == sum(size <= bound for size in sizes), bound
    assert metrics[f"harq_codebook_size_bits_sum{{{labels}}}"] == sum(sizes)


def test_the_options_apply_to_every_item(client):
    for detail, explained in [("DETAIL_FULL", True), ("DETAIL_BITS", False)]:
        batch = {"rrc": RRC, "traces": [trace(0), trace(1)], "options": {"detail": detail}}
        results = client.call("EvaluateBatch", batch)["results"]
        assert ["explanation" in it["response"]["reports"][0] for it in results] == [explained] * 2


@pytest.mark.parametrize(
    ("batch", "start"),
    [
        ({"traces": [{}]}, "INVALID_ARGUMENT: rrc: "),
        ({"rrc": {"cells": RRC["cells"]}, "traces": [{}]}, "INVALID_ARGUMENT: rrc.codebook: "),
        ({"rrc": RRC, "options": {"detail": 99}}, "INVALID_ARGUMENT: options.detail: "),
        (encode("EvaluateBatch", {"rrc": RRC}) + b"\x78\x01", "INVALID_ARGUMENT: request: has"),
        (b"\xff", "INVALID_ARGUMENT: request: is not a well-formed"),
        (b"\x12\x05\x0a", "INVALID_ARGUMENT: request: is not a well-formed"),
    ],
    ids=["no_context", "bad_context", "bad_options", "unknown_field", "garbage", "cut_short"],
)
def test_what_all_items_share_refuses_the_whole_call(client, batch, start):
    assert refusal(client.call, "EvaluateBatch", batch).startswith(start)


def test_small_calls_are_answered_while_long_ones_hold_every_worker(one_core_server):
    with Client(one_core_server) as client:
        long_calls = [client.start("EvaluateBatch", slow_batch()) for _ in range(6)]
        one_core_server.wait_for("harq_calls_in_flight", 6)
        stream = client.stream()
        for slot in range(20):
            small = request({"slot": slot, "k1": 4})
            assert outcome({"response": client.call("Evaluate", small)}) == f"{slot + 4}:1"
            assert stream.ask(small) == f"{slot + 4}:1"
        assert not any(call.done() for call in long_calls)
