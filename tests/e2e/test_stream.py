"""EvaluateStream: order, the context that a stream remembers, and bad messages."""

import grpc
from programs import RRC, request
from rpc import outcome

# The same DCI is answered four slots later under RRC, and seven under this.
OTHER_RRC = {**RRC, "dl_data_to_ul_ack": [7, 8]}
FIRST_K1 = {"trace": {"dl_dcis": [{"slot": 10, "timing_indicator": 0}]}}
NO_CONTEXT = "INVALID_ARGUMENT: rrc: is required"


def test_answers_keep_the_order_of_messages_sent_without_waiting(client):
    stream = client.stream()
    # Every tenth is large enough to go to a worker, and must not be overtaken.
    lengths = [3000 if i % 10 == 0 else 1 for i in range(40)]
    for i, length in enumerate(lengths):
        dcis = [{"slot": i + n, "k1": 4} for n in range(length)]
        stream.send({**request(*dcis), "options": {"detail": "DETAIL_BITS"}})
    stream.end()
    for i, length in enumerate(lengths):
        assert outcome(stream.receive()) == " ".join(f"{i + n + 4}:1" for n in range(length))
    assert (list(stream.call), stream.call.code()) == ([], grpc.StatusCode.OK)


def test_a_message_without_a_context_has_the_last_one_of_its_own_stream(client):
    stream, other = client.stream(), client.stream()
    assert stream.ask({"rrc": RRC, **FIRST_K1}) == "14:1"
    assert other.ask(FIRST_K1).startswith(NO_CONTEXT)
    assert other.ask({"rrc": OTHER_RRC, **FIRST_K1}) == "17:1"
    assert stream.ask(FIRST_K1) == "14:1"
    assert stream.ask({"rrc": OTHER_RRC, **FIRST_K1}) == "17:1"
    assert stream.ask(FIRST_K1) == "17:1"


def test_options_are_for_one_message(client):
    stream = client.stream()
    stream.send({"rrc": RRC, "options": {"detail": "DETAIL_BITS"}, **FIRST_K1})
    stream.send(FIRST_K1)
    assert ["dl_dcis" in stream.receive()["response"] for _ in range(2)] == [False, True]


def test_a_bad_message_gets_its_error_and_the_stream_goes_on(client):
    stream = client.stream()
    assert stream.ask({"rrc": RRC, **FIRST_K1}) == "14:1"
    for bad, start in [
        ({"trace": {"dl_dcis": [{"cell": 9}]}}, "INVALID_ARGUMENT: trace.dl_dcis[0].cell: "),
        (b"\x78\x01", "INVALID_ARGUMENT: request: has field number 15"),
        (b"\xff", "INVALID_ARGUMENT: request: is not a well-formed"),
    ]:
        assert stream.ask(bad).startswith(start)
        assert stream.ask(FIRST_K1) == "14:1"


def test_after_a_refused_context_the_one_before_it_is_not_used(client):
    stream = client.stream()
    assert stream.ask({"rrc": RRC, **FIRST_K1}) == "14:1"
    assert stream.ask({"rrc": {"cells": RRC["cells"]}}).startswith("INVALID_ARGUMENT: rrc.codebook")
    assert stream.ask(FIRST_K1).startswith(NO_CONTEXT)
    assert stream.ask({"rrc": OTHER_RRC, **FIRST_K1}) == "17:1"
