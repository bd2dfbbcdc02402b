"""Limits on calls and on work, each with a refusal that names it."""

import grpc
import pytest
from programs import RRC, Server, harq, request, wait_until
from rpc import Client, encode, outcome, refusal, slow_batch, wide_request

SMALL = request({"k1": 4})
BATCHES_ENDED = 'harq_request_duration_seconds_count{method="EvaluateBatch"}'
OVERSIZE = bytes((32 << 20) + 1)


def test_past_the_limit_on_calls_only_health_is_answered_until_one_ends():
    with Server("--max-calls", 3) as server, Client(server) as client:
        streams = [client.stream() for _ in range(2)]
        long_call = client.start("EvaluateBatch", slow_batch())
        server.wait_for("harq_calls_in_flight", 3)
        expected = (
            "RESOURCE_EXHAUSTED: request: 3 calls and streams are open, "
            "which is the server's limit (--max-calls)"
        )
        assert refusal(client.call, "Evaluate", SMALL) == expected
        assert refusal(client.stream().ask, SMALL) == expected
        assert server.metrics()['harq_overloads_total{limit="calls"}'] == 2
        assert streams[0].ask(SMALL) == "4:1"
        assert harq("health", "--timeout", 60, "--server", server.address).stdout == "SERVING\n"

        long_call.cancel()
        server.wait_for("harq_calls_in_flight", 2)
        assert client.call("Evaluate", SMALL)["reports"][0]["bits"] == "1"


def test_an_oversize_message_ends_its_call_or_stream(client):
    expected = "RESOURCE_EXHAUSTED: Received message larger than max (33554433 vs. 33554432)"
    assert refusal(client.call, "Evaluate", OVERSIZE) == expected
    assert refusal(client.stream().ask, OVERSIZE) == expected


def test_a_compressed_message_is_refused_as_its_size_is_unknown(client):
    said = refusal(client.call, "Evaluate", bytes(1 << 20), compression=grpc.Compression.Gzip)
    assert said == "UNIMPLEMENTED: Compression algorithm 'gzip' is disabled."


def test_work_that_outgrows_the_memory_is_refused_and_gives_it_back():
    with Server("--max-memory-mib", 1) as server, Client(server) as client:
        wide = wide_request(2)
        batch = {"rrc": wide["rrc"], "traces": [wide["trace"]] * 3}
        stream = client.stream()
        for said in [
            refusal(client.call, "Evaluate", wide),
            refusal(client.call, "EvaluateBatch", batch),
            stream.ask(wide),
        ]:
            assert said.startswith("RESOURCE_EXHAUSTED: request: it needs at least")
            assert said.endswith("the server's limit is 1 MiB (--max-memory-mib)")
        assert server.metrics()['harq_overloads_total{limit="memory"}'] >= 3
        assert stream.ask(SMALL) == "4:1"
        server.wait_for("harq_memory_in_flight_bytes", 0)


def test_a_stream_forgets_its_context_after_a_message_that_it_had_no_room_to_read():
    with Server("--max-memory-mib", 1) as server, Client(server) as client:
        stream = client.stream()
        assert stream.ask(SMALL) == "4:1"
        large = encode("Evaluate", SMALL) + encode("Evaluate", {"trace": SMALL["trace"]}) * 100_000
        assert stream.ask(large).endswith("(--max-memory-mib)")
        assert stream.ask({"trace": SMALL["trace"]}).startswith("INVALID_ARGUMENT: rrc: ")


def cancel(server, client):
    call = client.start("EvaluateBatch", slow_batch())
    server.wait_for("harq_calls_in_flight", 1)
    call.cancel()


def let_the_deadline_pass(server, client):
    def reached_the_handler():
        said = refusal(client.call, "EvaluateBatch", slow_batch(), timeout=2)
        assert said.startswith("DEADLINE_EXCEEDED")
        metrics = server.metrics()
        return metrics["harq_calls_in_flight"] + metrics[BATCHES_ENDED] > 0

    wait_until(reached_the_handler)


@pytest.mark.parametrize("give_up", [cancel, let_the_deadline_pass])
def test_work_stops_when_its_caller_gives_up(one_core_server, give_up):
    with Client(one_core_server) as client:
        give_up(one_core_server, client)
        one_core_server.wait_for("harq_calls_in_flight", 0)
    # Had the work run to its end, its answers would have been counted.
    metrics = one_core_server.metrics()
    assert (metrics[BATCHES_ENDED] > 0, metrics["harq_evaluations_total"]) == (True, 0)


def test_the_span_between_events_costs_nothing(client):
    stream = client.stream()
    far = 4_000_000_000
    assert stream.ask(request({"k1": 4}, {"slot": far, "k1": 4})) == f"4:1 {far + 4}:1"


def test_a_search_for_missed_dcis_is_cut_short(client):
    rrc = {**RRC, "cells": [{**RRC["cells"][0], "index": index} for index in range(4)]}
    dcis = [{"cell": i % 4, "slot": i // 4, "k1": 15 - i // 4} for i in range(60)]
    asked = request(*dcis, rrc=rrc, observed=[{"slot": 15, "bits": "1" * 200}])
    answer = client.call("Evaluate", asked)
    assert outcome({"response": answer}) == "15:" + "1" * 60
    assert answer["reports"][0]["verdict"]["best_cause"]["search_cut_short"]


def test_groups_nested_without_end_are_refused(client):
    def varint(value):
        return bytes([value & 127 | 128]) + varint(value >> 7) if value > 127 else bytes([value])

    secondary_group, rrc = b"\x92\x01", b"\x0a"
    headers, size = [], 0
    for tag in [secondary_group] * 300_000 + [rrc]:
        headers.append(tag + varint(size))
        size += len(headers[-1])
    with pytest.raises(grpc.RpcError) as raised:
        client.call("Evaluate", b"".join(reversed(headers)))
    assert raised.value.code() == grpc.StatusCode.INVALID_ARGUMENT
    assert client.call("Evaluate", SMALL)["reports"][0]["bits"] == "1"
