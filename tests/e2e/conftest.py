"""Runs the built programs as a user would. HARQ_BIN names their folder."""

import pytest
from programs import Server


@pytest.fixture
def server():
    with Server() as running:
        yield running
