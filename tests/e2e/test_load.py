"""harq load: what it counts, and that it notices wrong and failed answers."""

import contextlib
import json
from concurrent.futures import ThreadPoolExecutor

import grpc
import pytest
from programs import SCENARIOS, harq
from rpc import SERVICE

METHODS = {"unary": "Evaluate", "stream": "EvaluateStream", "batch": "EvaluateBatch"}


def load(address, *flags):
    run = harq("load", "--server", address, "--seconds", 0.5, "--json", *flags)
    return run, json.loads(run.stdout or "null")


@contextlib.contextmanager
def impostor(answer):
    """A server that gives `answer(call)` to every request."""
    unary = grpc.unary_unary_rpc_method_handler(lambda _, call: answer(call))
    stream = grpc.stream_stream_rpc_method_handler(lambda its, call: (answer(call) for _ in its))
    methods = {"Evaluate": unary, "EvaluateBatch": unary, "EvaluateStream": stream}
    handler = grpc.method_handlers_generic_handler(SERVICE.strip("/"), methods)
    server = grpc.server(ThreadPoolExecutor(2), [handler])
    port = server.add_insecure_port("127.0.0.1:0")
    server.start()
    try:
        yield f"127.0.0.1:{port}"
    finally:
        server.stop(None).wait()


@pytest.mark.parametrize("mode", METHODS)
def test_its_counts_are_the_servers(server, mode):
    run, score = load(server.address, "--mode", mode, "--batch-size", 5, "--concurrency", 4)
    assert (run.returncode, score["wrong"], score["failed"]) == (0, 0, 0), run.stderr
    assert score["evaluations"] == score["requests"] * (5 if mode == "batch" else 1) > 0
    assert score["evaluations_per_second"] == pytest.approx(
        score["evaluations"] / score["seconds"], rel=0.01, abs=1
    )
    latency = score["latency_us"]
    assert 0 < latency["p50"] <= latency["p99"] <= latency["p99_9"]
    # One Evaluate goes first, to see that there is a server.
    metrics = server.metrics()
    calls = metrics[f'harq_requests_total{{code="OK",method="{METHODS[mode]}"}}']
    assert calls == score["requests"] + (mode == "unary")
    assert metrics["harq_evaluations_total"] == score["evaluations"] + 1


def test_a_fixed_rate_is_never_exceeded(server):
    run, score = load(server.address, "--rate", 20, "--full-detail", SCENARIOS / "demo.json")
    assert run.returncode == 0
    assert 1 <= score["requests"] <= 10


@pytest.mark.parametrize("mode", METHODS)
def test_wrong_answers_are_counted_and_are_a_fault(mode):
    with impostor(lambda _: b"") as address:
        run, score = load(address, "--mode", mode, "--concurrency", 2)
    assert (run.returncode, score["evaluations"]) == (1, 0)
    assert score["wrong"] == score["requests"] > 0


@pytest.mark.parametrize("mode", METHODS)
def test_failed_calls_are_counted_and_the_first_is_shown(mode):
    good_answers = [b""]

    def answer(call):
        return good_answers.pop() if good_answers else call.abort(grpc.StatusCode.INTERNAL, "ouch")

    with impostor(answer) as address:
        run, score = load(address, "--mode", mode, "--concurrency", 2)
    assert (run.returncode, "INTERNAL: ouch" in run.stderr) == (2, True)
    assert score["failed"] == score["requests"] > 0


def test_an_unavailable_server_is_tried_five_times():
    attempts = []

    def answer(call):
        attempts.append(call)
        call.abort(grpc.StatusCode.UNAVAILABLE, "not now")

    with impostor(answer) as address:
        run, score = load(address)
    assert (run.returncode, score, len(attempts)) == (2, None, 5)
