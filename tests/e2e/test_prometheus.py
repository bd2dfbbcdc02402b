"""Every query of the dashboard and the alerts, on a real Prometheus that scrapes real replicas."""

import contextlib
import json
import re
import shutil
import subprocess
import urllib.parse

import yaml
from programs import ONE_CORE, ROOT, Server, fetch, request, wait_until
from rpc import Client, refusal, slow_batch, wide_request

DEPLOY = ROOT / "deploy"


@contextlib.contextmanager
def prometheus(replicas, folder):
    """The files of deploy/prometheus, with a list in place of Docker's DNS and quicker scrapes."""
    shutil.copytree(DEPLOY / "prometheus", folder, dirs_exist_ok=True)
    config = yaml.safe_load((folder / "prometheus.yml").read_text())
    config["global"]["scrape_interval"] = "1s"
    (job,) = config["scrape_configs"]
    del job["dns_sd_configs"]
    job["static_configs"] = [{"targets": [it.metrics_address for it in replicas]}]
    (folder / "prometheus.yml").write_text(yaml.safe_dump(config))
    flags = ["--config.file=prometheus.yml", "--storage.tsdb.path=data"]
    command = ["prometheus", *flags, "--web.listen-address=127.0.0.1:0"]
    log = folder / "log"
    with log.open("w") as out, subprocess.Popen(command, cwd=folder, stderr=out) as process:
        try:
            wait_until(lambda: "ready to receive web requests" in log.read_text())
            found = wait_until(lambda: re.search(r'"Listening on" address=(\S+)', log.read_text()))
            yield lambda path: json.loads(fetch(f"http://{found[1]}/api/v1/{path}"))["data"]
        finally:
            process.kill()


def dashboard_queries():
    panels = json.loads((DEPLOY / "grafana/dashboards/harq.json").read_text())["panels"]
    return [it["expr"].replace("$__rate_interval", "1m") for p in panels for it in p["targets"]]


def cause_every_kind_of_trouble(client):
    missed = {"slot": 1, "k1": 4, "harq_process": 1, "missed": True}
    client.call("Evaluate", request({"k1": 5}, missed))
    client.call("Evaluate", request({"k1": 6}, observed=[{"slot": 6, "bits": "0"}]))
    refusal(client.call, "Evaluate", request({"cell": 9}))
    refusal(client.call, "Evaluate", wide_request(6))
    refusal(client.call, "EvaluateBatch", slow_batch(2000), timeout=1.5)


def test_every_query_returns_data_once_its_cause_is_there(tmp_path):
    with (
        Server("--max-memory-mib", 24, under=ONE_CORE) as busy,
        Server() as idle,
        Client(busy) as client,
        prometheus([busy, idle], tmp_path) as api,
    ):

        def has_data(query):
            results = api("query?" + urllib.parse.urlencode({"query": query}))["result"]
            return any(it["value"][1] != "NaN" for it in results)

        alerts = {it["name"]: it["query"] for g in api("rules")["groups"] for it in g["rules"]}
        wait_until(lambda: has_data("count(count_over_time(harq_serving[1m]) > 1) == 2"))
        wait_until(lambda: not any(map(has_data, alerts.values())))

        one_down, all_down = alerts.pop("HarqReplicaDown"), alerts.pop("HarqNoReplica")
        empty = [*dashboard_queries(), *alerts.values()]
        assert len(empty) > len(alerts) > 0
        for _ in range(20):
            cause_every_kind_of_trouble(client)
            if not (empty := [it for it in empty if not has_data(it)]):
                break
        assert empty == []

        idle.kill()
        wait_until(lambda: has_data(one_down))
        busy.kill()
        wait_until(lambda: has_data(all_down))
