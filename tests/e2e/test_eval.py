"""harq eval and harq layout."""

import json
import subprocess

import pytest
from programs import BIN, RRC, SCENARIOS, answers, harq, lines, request

GOOD = request({"k1": 4})


def test_demo_shows_groups_a_skip_and_a_miss():
    run = harq("eval", SCENARIOS / "demo.json")
    assert run.returncode == 0
    for part in ["[1:14 2:15] [3:skipped 5:0]", "the UE sends 110001", "DCI missed", "No findings"]:
        assert part in run.stdout


def test_a_disagreement_is_exit_1_with_cause_and_findings():
    run = harq("eval", SCENARIOS / "disagreement.json")
    assert run.returncode == 1
    assert "Simplest cause: the UE missed DCI 2" in run.stdout
    assert "error RULE_COUNTER_DAI at trace.dl_dcis[5]" in run.stdout


def test_a_warning_is_exit_0():
    run = harq("eval", "-", stdin=lines(request({"k1": 4, "missed": True})))
    assert (run.returncode, "warning RULE_SIZE_MISMATCH" in run.stdout) == (0, True)


def test_the_table_lists_every_kind_of_event():
    bwp = {
        "scs_khz": 30,
        "sps": [{"period_ms": 10, "harq_processes": 1}],
        "configured_grants": [{"period_symbols": 14, "harq_processes": 1}],
    }
    scenario = request(
        {"slot": 1, "k1": 4, "purpose": "DCI_PURPOSE_SPS_RELEASE"},
        rrc={**RRC, "cells": [{"bwps": [bwp]}]},
        sps_pdschs=[{"k1": 4}],
        cg_puschs=[{"slot": 9, "length": 14}],
        broadcast_pdschs=[{"slot": 7, "length": 4, "rnti": "RNTI_P"}],
    )
    output = harq("eval", "-", stdin=lines(scenario)).stdout
    for part in ["SPS release", "SPS PDSCH 0", "CG PUSCH 0", "required"]:
        assert part in output


@pytest.mark.parametrize("cut", [1, 8, 40, -3])
def test_a_broken_line_costs_no_other_its_answer(cut):
    broken = json.dumps(GOOD)[:cut]
    run = harq("eval", "--json", "-", stdin=lines(broken, GOOD, "", "junk", request({}), GOOD))
    assert ["error" in it for it in answers(run)] == [True, False, True, True, False]
    assert answers(run)[2]["error"]["message"].startswith("line 4: not JSON")
    assert run.returncode == 2


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            request({"k1": 4, "mised": True}),
            "trace.dl_dcis[0].mised: is not a field; DlDci has cell,",
        ),
        (request({"k1": 4, "slot": -1}), "trace.dl_dcis[0].slot: is -1 and must be a whole number"),
        (request({"k1": 4.5}), "trace.dl_dcis[0].k1: is 4.5"),
        (request({"k1": 4, "missed": 1}), "must be true or false"),
        (request({"k1": 4, "tb1_ok": True}), "tb1_ok: is true and must be a list"),
        (request({"k1": 4, "format": "1_1"}), "must be one of DCI_FORMAT_1_0, "),
        (request({"k1": 4, "timing_indicator": 0}), "give k1 or timing_indicator, not both"),
        (request({"k1": 4, "tdra_row": 0, "tdraRow": 1}), "is given twice"),
        (request(observed=[{"bits": 101}]), "must be a string"),
        ('{"rrc": {}, "rrc": {}}', '"rrc" twice'),
        ("[]", "the request: is an array"),
        ("[" * 100 + "]" * 100, "nests deeper than 32"),
        ('{\n"rrc": {\n"cells": [1,]\n}}', "line 3: not JSON"),
    ],
)
def test_bad_json_names_the_place(text, message):
    (answer,) = answers(harq("eval", "--json", "-", stdin=lines(text)))
    assert answer["error"]["code"] == "INVALID_ARGUMENT"
    assert message in answer["error"]["message"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_files_as_editors_save_them(tmp_path, encoding):
    text = "/* { */\n" + json.dumps(GOOD, indent=0) + " // caf\u00e9 }\n"
    (tmp_path / "a.json").write_bytes(text.replace("\n", "\r\n").encode(encoding))
    (answer,) = answers(harq("eval", "--json", tmp_path / "a.json"))
    assert answer["reports"][0]["bits"] == "1"


def test_a_users_text_cannot_steer_the_terminal():
    run = harq("eval", "-", stdin=lines({"\x1b[2J\u009b": 1}))
    assert "\\x1b[2J\\u009b: is not a field" in run.stderr


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["eval", "no-such-file"], "No such file"),
        (["eval", "/dev/null"], "holds no request"),
        (["eval"], "file is required"),
        (["eval", "--html", "--json", SCENARIOS / "demo.json"], "needs a PAGE"),
        (["layout", SCENARIOS / "demo.json"], "only CODEBOOK_SEMI_STATIC"),
    ],
)
def test_what_cannot_be_done_is_exit_2(arguments, message):
    run = harq(*arguments)
    assert (run.returncode, message in run.stderr) == (2, True), run.stderr


def test_each_line_is_answered_before_the_next_arrives():
    command = [BIN / "harq", "eval", "--json", "-"]
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    ) as pipe:
        for slot in (0, 7):
            pipe.stdin.write(lines(request({"slot": slot, "k1": 4})))
            pipe.stdin.flush()
            assert json.loads(pipe.stdout.readline())["reports"][0]["slot"] == slot + 4


def test_layout_in_process_and_over_grpc(server):
    file = SCENARIOS / "type1.json"
    run = harq("layout", "--slot", 14, file)
    assert "Type-1 codebook of slot 14: 5 bits" in run.stdout
    assert "on uplink symbols" in run.stdout
    assert harq("layout", "--slot", 14, "--server", server.address, file).stdout == run.stdout
    (layout,) = answers(harq("layout", "--json", file))
    assert layout["period_sizes"] == [{"slot": 3, "size": 5}, {"slot": 4, "size": 5}]


def test_layout_takes_a_bare_context():
    run = harq("layout", "--json", "-", stdin=lines({**RRC, "codebook": "CODEBOOK_SEMI_STATIC"}))
    assert answers(run)[0]["size"] == 2
