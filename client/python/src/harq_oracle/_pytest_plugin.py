"""The fixtures, which pytest loads by itself wherever the package is installed."""

import contextlib
import os
from collections.abc import Iterator

import pytest

from harq_oracle._client import Client
from harq_oracle._local_server import StartError, local_server


@pytest.fixture(scope="session")
def harq_server() -> Iterator[str]:
    """HOST:PORT of an oracle: HARQ_SERVER, or else a harq-server started from HARQ_BIN or PATH."""
    with contextlib.ExitStack() as stack:
        try:
            address = os.environ.get("HARQ_SERVER") or stack.enter_context(local_server())
        except StartError as error:
            raise pytest.fail.Exception(str(error), pytrace=False) from None
        yield address


@pytest.fixture(scope="session")
def harq_client(harq_server: str) -> Iterator[Client]:
    """A harq_oracle.Client of harq_server."""
    with Client(harq_server) as client:
        yield client
