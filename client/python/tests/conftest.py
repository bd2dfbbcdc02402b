"""The tests use the installed package, and its own fixtures for the server."""

import socket

import pytest
from relay import Relay

pytest_plugins = ["pytester"]


@pytest.fixture
def relay(harq_server):
    """Makes relays to the real server."""
    relays = []

    def start(**settings):
        relays.append(Relay(harq_server, **settings))
        return relays[-1]

    yield start
    for it in relays:
        it.stop()


@pytest.fixture
def closed_address():
    """A port that refuses connections, held so that nothing else takes it."""
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        yield f"127.0.0.1:{held.getsockname()[1]}"
