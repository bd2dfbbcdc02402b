"""harq-server: answers, metrics, start and stop."""

import re
import signal
import subprocess

import grpc
import pytest
from programs import BIN, RRC, SCENARIOS, answers, harq, lines, request


def test_grpc_answers_as_the_core_does(server):
    stdin = (SCENARIOS / "disagreement.json").read_text() + lines(request({"k1": 4, "cell": 9}))
    remote = harq("eval", "--json", "--server", server.address, "-", stdin=stdin)
    assert remote.stdout == harq("eval", "--json", "-", stdin=stdin).stdout
    assert answers(remote)[0]["reports"][0]["bits"] == "101"
    assert answers(remote)[1]["error"]["code"] == "INVALID_ARGUMENT"


def test_metrics_count_sizes_and_error_cases(server):
    before = server.metrics()
    two_bwps = {**RRC, "cells": [{"bwps": [{"scs_khz": 30}, {"id": 1, "scs_khz": 60}]}]}
    stdin = lines(
        request({"k1": 5}, {"slot": 1, "k1": 4, "harq_process": 1, "missed": True}),
        request({"k1": 6}, observed=[{"slot": 6, "bits": "1"}]),
        request({}),
        request(rrc=two_bwps, bwp_switches=[{"bwp_id": 1}]),
    )
    harq("eval", "--server", server.address, "-", stdin=stdin)
    after = server.metrics()
    assert after.keys() == before.keys(), "a request must not add a series"
    expected = {
        'harq_requests_total{code="OK",method="Evaluate"}': 2,
        'harq_requests_total{code="INVALID_ARGUMENT",method="Evaluate"}': 1,
        'harq_request_duration_seconds_count{method="Evaluate"}': 4,
        'harq_codebook_size_bits_sum{channel="pucch",codebook="type_2"}': 2,
        'harq_refusals_total{reason="invalid"}': 1,
        'harq_refusals_total{reason="not_modelled"}': 1,
        "harq_size_mismatches_total": 1,
        'harq_findings_total{rule="RULE_K1_NOT_CONFIGURED",severity="error"}': 1,
        'harq_verdicts_total{result="match"}': 1,
    }
    assert {series: after[series] for series in expected} == expected


@pytest.mark.parametrize("stop", [signal.SIGTERM, signal.SIGINT])
def test_a_signal_is_a_clean_exit_and_then_there_is_no_server(server, stop):
    server.process.send_signal(stop)
    assert server.process.wait(timeout=20) == 0
    run = harq("eval", "--server", server.address, SCENARIOS / "demo.json")
    assert (run.returncode, "no server answers" in run.stderr) == (2, True)


def test_a_port_in_use_or_a_bad_address_stops_start_up(server):
    metrics = server.metrics_address
    for listen, metrics_listen, message in [
        (server.address, "127.0.0.1:0", f"cannot listen on {server.address} (--listen)"),
        ("127.0.0.1:0", metrics, f"cannot listen on {metrics} (--metrics-listen)"),
        ("50051", "127.0.0.1:0", "--listen must be HOST:PORT"),
    ]:
        command = [BIN / "harq-server", "--listen", listen, "--metrics-listen", metrics_listen]
        run = subprocess.run(command, capture_output=True, text=True, timeout=20)
        assert (run.returncode, message in run.stderr) == (2, True), run.stderr


def test_the_default_addresses_are_loopback():
    usage = subprocess.check_output([BIN / "harq-server", "--help"], text=True)
    assert re.findall(r"([\d.]+):(\d+)", usage) == [("127.0.0.1", "50051"), ("127.0.0.1", "9464")]


def test_an_unknown_method_is_refused_and_the_server_goes_on(client):
    for _ in range(3):
        with pytest.raises(grpc.RpcError) as raised:
            client.channel.unary_unary("/harq.v1.HarqOracleService/NoSuchMethod")(b"", timeout=60)
        assert raised.value.code() == grpc.StatusCode.UNIMPLEMENTED
    assert client.call("Evaluate", request({"k1": 4}))["reports"][0]["bits"] == "1"
