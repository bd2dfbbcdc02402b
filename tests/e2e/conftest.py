"""Runs the built programs as a user would. HARQ_BIN names their folder."""

import contextlib

import pytest
from programs import ONE_CORE, Server
from rpc import Client


@pytest.fixture(scope="session", autouse=True)
def _every_server_stops_cleanly():
    """So that a crash, or a sanitizer's report of a leak, does not go unseen."""
    yield
    with contextlib.ExitStack() as stack:
        for _, server in Server.stopping:
            stack.callback(server.kill)
        assert [test for test, server in Server.stopping if server.process.wait(60) != 0] == []


@pytest.fixture
def server():
    with Server() as running:
        yield running


@pytest.fixture
def one_core_server():
    with Server(under=ONE_CORE) as running:
        yield running


@pytest.fixture
def client(server):
    with Client(server) as connected:
        yield connected
