"""Health, and what happens to calls on SIGTERM."""

import grpc
from programs import Server, fetch, harq, request, wait_until
from rpc import Client, decode, outcome, slow_batch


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


def test_calls_in_flight_finish_and_new_ones_are_turned_away(server, client):
    stream = client.stream()
    assert stream.ask(request({"k1": 4})) == "4:1"
    batch = client.start("EvaluateBatch", slow_batch(3))
    wait_until(lambda: batch.done() or server.metrics()["harq_calls_in_flight"] == 2)
    server.process.terminate()

    wait_until(lambda: client.start("Evaluate", request()).code() == grpc.StatusCode.UNAVAILABLE)
    assert stream.ask(request({"k1": 5})) == "5:1"
    stream.end()
    assert (list(stream.call), stream.call.code()) == ([], grpc.StatusCode.OK)
    results = decode("EvaluateBatch", batch.result())["results"]
    assert [outcome(it) for it in results] == ["15:" + "1" * 15] * 3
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
