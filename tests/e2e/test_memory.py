"""The largest requests and the worst clients, with the server's memory capped by the system."""

import re
from pathlib import Path

import pytest
from programs import RRC, Server, request, wait_until
from rpc import NEVER_READS, Client, encode, outcome, refusal, wide_request

LIMIT_MIB = 128
MAX_PEAK_MIB = 3 * LIMIT_MIB + 512  # what docs/deployment.md says to allow
CONTEXT = encode("Evaluate", {"rrc": RRC})
BITS_ONLY = {"options": {"detail": "DETAIL_BITS"}}


def field(number, content):
    """A length-delimited field; the length is padded to five bytes."""
    length = [len(content) >> shift & 0x7F | 0x80 for shift in (0, 7, 14, 21)]
    return bytes([number << 3 | 2, *length, 0]) + content


def peak_mib(server):
    status = Path(f"/proc/{server.process.pid}/status").read_text()
    return int(re.search(r"VmHWM:\s*(\d+)", status)[1]) / 1024


@pytest.fixture
def server():
    caps = ["prlimit", f"--data={2 << 30}", "--cpu=120"]
    with Server("--max-memory-mib", LIMIT_MIB, under=caps) as running:
        yield running
        with Client(running) as client:
            assert client.call("Evaluate", request({"k1": 4}))["reports"][0]["bits"] == "1"
        running.wait_for("harq_memory_in_flight_bytes", 0)
        assert peak_mib(running) < MAX_PEAK_MIB


TOO_MUCH_MEMORY = r"RESOURCE_EXHAUSTED: request: .* 128 MiB \(--max-memory-mib\)"
PAST_A_LIMIT = {
    "cells": (
        "Evaluate",
        lambda: request(rrc={**RRC, "cells": RRC["cells"] * 33}),
        r"INVALID_ARGUMENT: rrc.cells: has 33 entries; 1 to 32",
    ),
    "events": (
        "Evaluate",
        lambda: CONTEXT + field(2, b"\x0a\x00" * 250_001),
        r"RESOURCE_EXHAUSTED: trace: has 250001 events; the limit is 250000",
    ),
    "batch_items": (
        "EvaluateBatch",
        lambda: CONTEXT + b"\x12\x00" * 10_001,
        r"RESOURCE_EXHAUSTED: traces: has 10001 items; the limit is 10000",
    ),
    "answer_bits": (
        "Evaluate",
        lambda: wide_request(100),
        r"RESOURCE_EXHAUSTED: trace: its reports have more than \d+ bits",
    ),
    "generated_slots": (
        "GenerateTrace",
        lambda: {"rrc": RRC, "traffic": {"slots": 4_000_000_000}},
        r"RESOURCE_EXHAUSTED: traffic.slots: .* the limit is 200000",
    ),
    "empty_dcis": (
        "Evaluate",
        lambda: CONTEXT + field(2, b"\x0a\x00" * 16_000_000),
        TOO_MUCH_MEMORY,
    ),
    "empty_dcis_in_an_item": (
        "EvaluateBatch",
        lambda: CONTEXT + b"\x12\x00" + field(2, b"\x0a\x00" * 16_000_000),
        TOO_MUCH_MEMORY,
    ),
    "empty_items": (
        "EvaluateBatch",
        lambda: CONTEXT + b"\x12\x00" * 16_000_000,
        r"RESOURCE_EXHAUSTED: traces: has 16000000 items",
    ),
    "unknown_fields": ("Evaluate", lambda: CONTEXT + b"\x7a\x00" * 16_000_000, TOO_MUCH_MEMORY),
    "k1_values": ("Evaluate", lambda: field(1, field(2, bytes(32_000_000))), TOO_MUCH_MEMORY),
}


@pytest.mark.parametrize("case", PAST_A_LIMIT)
def test_past_a_limit_the_refusal_names_it(client, case):
    method, make_request, expected = PAST_A_LIMIT[case]
    assert re.match(expected, refusal(client.call, method, make_request()))


def test_a_batch_stops_answering_at_64_mib():
    wide = wide_request(1)
    batch = {"rrc": wide["rrc"], "traces": [wide["trace"]] * 5000, **BITS_ONLY}
    with Server() as server, Client(server) as client:
        results = [outcome(it) for it in client.call("EvaluateBatch", batch)["results"]]
    refused = [it for it in results if it.startswith("RESOURCE_EXHAUSTED")]
    assert "the batch's answers have reached 64 MiB" in refused[0]
    # 4096 answers of 16 KiB, give or take their framing and those being worked on.
    assert 4000 < len(results) - len(refused) < 4400


def test_of_many_large_requests_at_once_some_are_answered_and_the_rest_refused(client):
    large = encode("Evaluate", wide_request(6))
    calls = [client.start("Evaluate", large) for _ in range(40)]
    answered = [call.result() for call in calls if call.exception() is None]
    assert len(answered) > 0
    assert len(set(answered)) == 1
    for call in calls:
        assert call.exception() is None or re.match(TOO_MUCH_MEMORY, refusal(call.result))


def test_a_flood_of_the_largest_messages_is_refused(client):
    method, make_request, _ = PAST_A_LIMIT["unknown_fields"]
    message = make_request()
    calls = [client.start(method, message) for _ in range(40)]
    assert {call.code().name for call in calls} == {"RESOURCE_EXHAUSTED"}


def test_a_stream_that_is_never_read_is_not_read_either(server):
    message = encode("EvaluateStream", {**wide_request(100), **BITS_ONLY})
    with Client(server, NEVER_READS) as client:
        stream = client.stream()
        for _ in range(1000):
            stream.send(message)
        wait_until(lambda: server.metrics()["harq_memory_in_flight_bytes"] > 1_000_000)
        # The server has had these turns in which to run ahead.
        with Client(server) as other:
            for _ in range(20):
                other.start("Evaluate", message).result()
        assert server.metrics()['harq_requests_total{code="OK",method="EvaluateStream"}'] < 10
        assert [len(stream.receive()["response"]["reports"]) for _ in range(12)] == [100] * 12


def test_answers_that_are_never_read_count_against_the_limit(server):
    message = encode("EvaluateStream", {**wide_request(100), **BITS_ONLY})
    with Client(server, NEVER_READS) as client:
        # 1.6 MB each, so 160 MB if the server kept them all.
        for _ in range(100):
            client.stream().send(message)
        server.wait_for('harq_request_duration_seconds_count{method="EvaluateStream"}', 100)
        metrics = server.metrics()
        assert metrics['harq_overloads_total{limit="memory"}'] > 0
        assert metrics["harq_memory_in_flight_bytes"] <= LIMIT_MIB << 20
        assert client.stream().ask(request({"k1": 4})) == "4:1"
