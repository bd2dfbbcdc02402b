"""Runs pytest as a user does, on a project that has no conftest."""

import os
import shutil
import socket
from pathlib import Path

import pytest

USER_TEST = """
from pathlib import Path
from harq_oracle.testing import assert_conforms

def test_it(harq_server, harq_client):
    Path("address").write_text(harq_server)
    rrc = {"codebook": "CODEBOOK_DYNAMIC", "cells": [{"bwps": [{"scs_khz": 30}]}]}
    assert_conforms(harq_client, rrc, {"dl_dcis": [{"slot": 0, "k1": 4}]})
"""


@pytest.fixture
def run(pytester, monkeypatch):
    def with_environment(**variables):
        with monkeypatch.context() as patch:
            patch.delenv("HARQ_SERVER", raising=False)
            patch.delenv("HARQ_BIN", raising=False)
            for name, value in ({"PATH": pytester.path} | variables).items():
                patch.setenv(name, str(value))
            return pytester.runpytest_subprocess(pytester.makepyfile(USER_TEST))

    return with_environment


def test_a_named_server_is_used(run, pytester, harq_server):
    run(HARQ_SERVER=harq_server).assert_outcomes(passed=1)
    assert (pytester.path / "address").read_text() == harq_server


@pytest.mark.parametrize("variable", ["HARQ_BIN", "PATH"])
def test_a_server_is_started_and_stopped(run, pytester, variable):
    folder = Path(shutil.which("harq-server", path=os.environ.get("HARQ_BIN"))).parent
    run(**{variable: folder}, HARQ_TLS_CERT="deployed.pem").assert_outcomes(passed=1)
    host, port = (pytester.path / "address").read_text().split(":")
    assert host == "127.0.0.1"
    with pytest.raises(ConnectionRefusedError):
        socket.create_connection((host, port))


def test_no_server_is_an_error_that_says_what_to_set(run):
    result = run()
    result.assert_outcomes(errors=1)
    result.stdout.fnmatch_lines(["harq-server is not in PATH. Set HARQ_BIN*HARQ_SERVER*"])


def test_a_server_that_dies_is_quoted(run, pytester):
    program = pytester.path / "harq-server"
    program.write_text("#!/bin/sh\necho 'libgrpc is missing' >&2\nexit 127\n")
    program.chmod(0o755)
    result = run(HARQ_BIN=pytester.path)
    result.assert_outcomes(errors=1)
    result.stdout.fnmatch_lines(["*did not start: libgrpc is missing"])
