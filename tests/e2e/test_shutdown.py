"""Health, and what happens to calls on SIGTERM."""

import grpc
from programs import Server, fetch, harq, request, wait_until
from rpc import NEVER_READS, PATIENCE, SERVICE, Client, decode, encode, slow_batch, wide_request


def health(server):
    run = harq("health", "--timeout", 60, "--server", server.address)
    return run.returncode, run.stdout


def test_during_the_shutdown_delay_health_is_not_serving_and_calls_are_answered():
    with Server("--shutdown-delay", 600) as server, Client(server) as client:
        page = f"http://{server.metrics_address}/health"
        assert (health(server), "\nharq_serving 1" in fetch(page)) == ((0, "SERVING\n"), True)
        server.process.terminate()
        wait_until(lambda: "\nharq_serving 0" in fetch(page))
        assert health(server) == (1, "NOT_SERVING\n")
        assert client.call("Evaluate", request({"k1": 4}))["reports"][0]["bits"] == "1"
        server.kill()
    assert health(server) == (2, "")


def test_calls_in_flight_finish_and_new_ones_are_turned_away(server):
    with Client(server, NEVER_READS) as client:
        stream = client.stream()
        assert stream.ask(request({"k1": 4})) == "4:1"
        # Made as a stream, a unary call stays in flight until its large answer is read.
        large = encode("Evaluate", {**wide_request(8), "options": {"detail": "DETAIL_BITS"}})
        unary = client.channel.unary_stream(SERVICE + "Evaluate")(large, timeout=PATIENCE)
        server.wait_for('harq_requests_total{code="OK",method="Evaluate"}', 1)
        assert server.metrics()["harq_calls_in_flight"] == 2
        server.process.terminate()

        wait_until(lambda: client.start("Evaluate", b"").code() == grpc.StatusCode.UNAVAILABLE)
        assert stream.ask(request({"k1": 5})) == "5:1"
        stream.end()
        assert (list(stream.call), stream.call.code()) == ([], grpc.StatusCode.OK)
        assert [len(decode("Evaluate", it)["reports"]) for it in unary] == [8]
    assert server.process.wait(timeout=60) == 0


def test_a_call_that_would_never_end_does_not_keep_the_server(one_core_server):
    with Client(one_core_server) as client:
        call = client.start("EvaluateBatch", slow_batch())
        one_core_server.wait_for("harq_calls_in_flight", 1)
        one_core_server.process.terminate()
        assert call.code() == grpc.StatusCode.UNAVAILABLE
    assert one_core_server.process.wait(timeout=60) == 0


def test_an_old_connection_is_given_up_and_its_stream_goes_on():
    with Server("--max-connection-age", 1) as server, Client(server) as client:
        stream = client.stream()
        assert stream.ask(request({"k1": 4})) == "4:1"
        states = []
        client.channel.subscribe(states.append)
        wait_until(lambda: grpc.ChannelConnectivity.IDLE in states)
        client.channel.unsubscribe(states.append)
        assert stream.ask(request({"k1": 5})) == "5:1"
