import time

import pytest
from grpc import StatusCode
from scenarios import RRC, lone_dci, reports

from harq_oracle import Client, DeadlineError, OracleError, UnavailableError, v1
from harq_oracle._local_server import local_server


def test_the_fifth_attempt_still_counts(relay):
    flaky = relay(failures=[StatusCode.UNAVAILABLE] * 4)
    with Client(flaky.address) as client:
        assert reports(client.evaluate(RRC, lone_dci(0))) == [(4, "1")]
    assert len(flaky.requests) == 5


def test_there_is_no_sixth_attempt(relay):
    down = relay(failures=[StatusCode.UNAVAILABLE] * 5)
    with Client(down.address) as client, pytest.raises(UnavailableError):
        client.evaluate(RRC, lone_dci(0))
    assert len(down.requests) == 5


def test_a_large_request_is_retried_too(relay):
    flaky = relay(failures=[StatusCode.UNAVAILABLE])
    trace = v1.Trace(dl_dcis=[v1.DlDci(slot=it, k1=4) for it in range(50_000)])
    with Client(flaky.address) as client:
        answer = client.evaluate(RRC, trace, {"detail": "DETAIL_BITS"})
    assert len(answer.reports) == 50_000
    assert [len(it) > 256 << 10 for it in flaky.requests] == [True, True]


@pytest.mark.parametrize("code", [StatusCode.INTERNAL, StatusCode.UNIMPLEMENTED])
def test_other_failures_are_neither_retried_nor_refusals(relay, code):
    broken = relay(failures=[code])
    with Client(broken.address) as client, pytest.raises(OracleError) as raised:
        client.evaluate(RRC)
    assert (type(raised.value), raised.value.code) == (OracleError, code.name)
    assert len(broken.requests) == 1


def test_no_server(closed_address):
    with Client(closed_address) as client, pytest.raises(UnavailableError, match=closed_address):
        client.evaluate(RRC)


@pytest.mark.parametrize(("of_client", "of_call"), [(0.2, None), (60, 0.2)])
def test_deadline(relay, of_client, of_call):
    start = time.monotonic()
    with Client(relay(stall=True).address, timeout=of_client) as client:
        with pytest.raises(DeadlineError):
            client.evaluate(RRC, timeout=of_call)
        with pytest.raises(DeadlineError):
            next(client.evaluate_many(RRC, [{}], timeout=of_call))
    assert time.monotonic() - start < 10


def test_calls_are_spread_over_replicas(relay):
    replicas = [relay(), relay()]
    with Client("ipv4:" + ",".join(it.address for it in replicas)) as client:
        for _ in range(200):
            client.evaluate(RRC)
    assert all(it.requests for it in replicas)


def test_nothing_is_lost_when_a_replica_stops(harq_server):
    with local_server() as doomed:
        client = Client(f"ipv4:{doomed},{harq_server}")
        answers = client.evaluate_many(RRC, map(lone_dci, range(6000)))
        taken = [next(answers) for _ in range(2500)]
    with client:
        taken += answers
    assert [reports(it) for it in taken] == [[(slot + 4, "1")] for slot in range(6000)]


def test_loopback_does_not_go_through_a_proxy(harq_server, closed_address, monkeypatch):
    monkeypatch.setenv("grpc_proxy", f"http://{closed_address}")
    monkeypatch.setenv("no_grpc_proxy", "")
    with Client(harq_server) as client:
        assert reports(client.evaluate(RRC, lone_dci(0))) == [(4, "1")]
