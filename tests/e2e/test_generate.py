"""harq generate, judged by harq eval."""

import json

import pytest
from programs import RRC, SCENARIOS, answers, harq

DEMO = SCENARIOS / "demo.json"


@pytest.mark.parametrize("name", ["demo.json", "disagreement.json", "type1.json"])
def test_traffic_is_legal(name):
    generated = harq("generate", SCENARIOS / name, "--count", 10, "--bler", 0.1)
    assert (generated.returncode, generated.stderr) == (0, "")
    judged = harq("eval", "--json", "-", stdin=generated.stdout)
    assert judged.returncode == 0
    assert [bool(it["reports"]) and not it.get("findings") for it in answers(judged)] == [True] * 10


def test_each_line_has_the_next_seed():
    several = harq("generate", DEMO, "--seed", 5, "--count", 3).stdout.splitlines()
    assert len(set(several)) == 3
    assert harq("generate", DEMO, "--seed", 7).stdout.splitlines() == several[2:]


def test_a_server_makes_the_same_traffic(server):
    flags = ["generate", DEMO, "--seed", 3, "--bler", 0.2, "--dci-miss", 0.1]
    remote = harq(*flags, "--server", server.address)
    assert answers(remote)[0]["trace"]["dl_dcis"]
    assert remote.stdout == harq(*flags).stdout
    assert harq(*flags, "--server", server.address, "--load", 2).returncode == 2


def test_the_flags_shape_the_traffic():
    flags = ["--slots", 6, "--load", 1, "--uplink-load", 0, "--bler", 1, "--dci-miss", 1]
    run = harq("generate", "-", *flags, "--fallback", 1, stdin=json.dumps({"rrc": RRC}))
    trace = answers(run)[0]["trace"]
    assert [it.get("slot", 0) for it in trace["dl_dcis"]] == [0, 1, 2, 3, 4, 5]
    assert not trace.get("ul_dcis")
    for dci in trace["dl_dcis"]:
        assert (dci["format"], dci["missed"], dci["tb1_ok"]) == ("DCI_FORMAT_1_0", True, [False])


def test_a_planted_violation_is_announced_and_found():
    generated = harq("generate", DEMO, "--violation", "counter-dai", "--seed", 4)
    assert generated.returncode == 0
    judged = harq("eval", "--json", "-", stdin=generated.stdout)
    assert judged.returncode == 1
    (finding,) = answers(judged)[0]["findings"]
    assert finding["rule"] == "RULE_COUNTER_DAI"
    assert generated.stderr == f"seed 4: planted RULE_COUNTER_DAI at {finding['path']}\n"


@pytest.mark.parametrize(
    ("flags", "named"),
    [
        (["--bler", 1.5], "bler"),
        (["--dci-miss", "often"], "--dci-miss"),
        (["--slots", 10**6], "slots"),
        (["--count", 0], "--count"),
        (["--violation", "RULE_UNHEARD_OF"], "RULE_UL_DAI"),
        (["--violation", "RULE_PDSCH_ON_UPLINK"], "RULE_PDSCH_ON_UPLINK"),
    ],
)
def test_bad_flags_are_refused(flags, named):
    run = harq("generate", "-", *flags, stdin=json.dumps({"rrc": RRC}))
    assert (run.returncode, run.stdout) == (2, "")
    assert named in run.stderr


@pytest.mark.parametrize("command", ["generate", "layout", "compare", "load"])
def test_an_error_of_the_rrc_file_is_not_put_on_the_scenario(command, tmp_path):
    needed = {
        "compare": ["--variant", "VARIANT_JOINT_DAI_ON_PUSCH"],
        "load": ["--server", "127.0.0.1:1"],
    }
    done = harq(command, DEMO, "--rrc", tmp_path / "absent.txt", *needed.get(command, []))
    assert done.returncode == 2
    assert "absent.txt" in done.stderr
    assert DEMO.name not in done.stderr
