"""Two replicas behind a real HAProxy, with deploy/haproxy/haproxy.cfg."""

import contextlib
import json
import re
import socket
import subprocess

import pytest
from programs import BIN, ROOT, Server, harq, wait_until

SHUTDOWN_DELAY = ["--shutdown-delay", 2]  # as in deploy/compose.yaml


@contextlib.contextmanager
def haproxy(replicas, folder):
    """Only the addresses differ from the file: loopback, and a list in place of Docker's DNS."""
    config = (ROOT / "deploy/haproxy/haproxy.cfg").read_text().partition("\nresolvers ")[0]
    servers = [
        f"server harq{i} {it.address} port {it.metrics_address.split(':')[1]}"
        for i, it in enumerate(replicas)
    ]
    with socket.create_server(("127.0.0.1", 0)) as listener:
        config, lists = re.subn(r"server-template .*", "\n".join(servers), config)
        config, binds = re.subn(r"bind \S+", f"bind fd@{listener.fileno()}", config)
        assert (lists, binds) == (1, 1)
        (folder / "haproxy.cfg").write_text(config)
        command = ["/usr/sbin/haproxy", "-db", "-f", folder / "haproxy.cfg"]
        with subprocess.Popen(command, pass_fds=[listener.fileno()]) as process:
            try:
                yield "{}:{}".format(*listener.getsockname())
            finally:
                process.kill()


def wait_for_traffic(replica):
    before = replica.metrics()["harq_evaluations_total"]
    wait_until(lambda: replica.metrics()["harq_evaluations_total"] > before + 200)


@pytest.mark.parametrize("mode", ["unary", "batch"])
def test_a_restart_and_then_a_kill_under_load_lose_nothing(mode, tmp_path):
    with contextlib.ExitStack() as stack:
        first, second = (stack.enter_context(Server(*SHUTDOWN_DELAY)) for _ in range(2))
        address = stack.enter_context(haproxy([first, second], tmp_path))
        flags = ["--mode", mode, "--concurrency", "16", "--seconds", "300", "--json"]
        command = [BIN / "harq", "load", "--server", address, *flags]
        load = stack.enter_context(subprocess.Popen(command, stdout=subprocess.PIPE))
        stack.callback(load.kill)
        wait_for_traffic(first)
        wait_for_traffic(second)

        first.process.terminate()
        assert first.process.wait(timeout=60) == 0
        again = stack.enter_context(Server(listen=first.address, metrics=first.metrics_address))
        wait_for_traffic(again)

        second.kill()
        wait_for_traffic(again)
        assert load.poll() is None
        load.terminate()
        score = json.loads(load.communicate(timeout=120)[0])
        assert (load.returncode, score["wrong"], score["failed"]) == (0, 0, 0)
        assert score["evaluations"] > 800


def test_streams_and_health_pass_through(server, tmp_path):
    with haproxy([server], tmp_path) as address:
        assert harq("health", "--timeout", 60, "--server", address).stdout == "SERVING\n"
        run = harq("load", "--server", address, "--mode", "stream", "--seconds", 0.5, "--json")
    assert (run.returncode, json.loads(run.stdout)["evaluations"] > 0) == (0, True)
