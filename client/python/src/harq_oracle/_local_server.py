"""harq-server as a child process on free loopback ports."""

import contextlib
import os
import re
import shutil
import subprocess
import tempfile
import threading
from collections.abc import Iterator

_START_SECONDS = 30
_STOP_SECONDS = 10


class StartError(Exception):
    """There is no harq-server, or it did not come up."""


@contextlib.contextmanager
def local_server(*flags: str) -> Iterator[str]:
    """Yields the server's address."""
    command = [_find_program(), "--listen", "127.0.0.1:0", "--metrics-listen", "127.0.0.1:0"]
    # Settings that are meant for a deployed server, such as TLS, would lock the tests out.
    environment = {name: it for name, it in os.environ.items() if not name.startswith("HARQ_")}
    with (
        tempfile.TemporaryFile("w+", errors="replace") as log,
        subprocess.Popen(
            [*command, *flags], env=environment, stdout=subprocess.PIPE, stderr=log, text=True
        ) as process,
    ):
        try:
            banner = _first_line(process)
            address = re.search(r"gRPC on ([^,\s]+)", banner)
            if address is None:
                log.seek(0)
                raise StartError(f"{command[0]} did not start: {banner}{log.read()}".strip())
            yield address[1]
        finally:
            _stop(process)


def _find_program() -> str:
    folder = os.environ.get("HARQ_BIN") or None
    program = shutil.which("harq-server", path=folder)
    if program is None:
        raise StartError(
            f"harq-server is not in {folder or 'PATH'}. Set HARQ_BIN to its folder, or "
            "HARQ_SERVER to the HOST:PORT of a running server."
        )
    return program


def _first_line(process: subprocess.Popen[str]) -> str:
    assert process.stdout is not None
    watchdog = threading.Timer(_START_SECONDS, process.kill)
    watchdog.start()
    try:
        return process.stdout.readline()
    finally:
        watchdog.cancel()


def _stop(process: subprocess.Popen[str]) -> None:
    process.terminate()
    try:
        process.wait(_STOP_SECONDS)
    except subprocess.TimeoutExpired:
        process.kill()
