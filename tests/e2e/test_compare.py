"""harq compare, on the examples of docs/variants.md. Expected values are worked by hand."""

import json
import xml.etree.ElementTree as ElementTree

import pytest
from programs import ROOT, RRC, harq, request

EXAMPLES = ROOT / "client/examples/variants"
BUNDLE = [EXAMPLES / "bundle_valid_pdschs.json", "--variant", "VARIANT_BUNDLE_VALID_PDSCHS"]
MERGE = [EXAMPLES / "merge_aggregated_k1.json", "--variant", "VARIANT_TYPE1_MERGE_AGGREGATED_K1"]
JOINT = [EXAMPLES / "joint_dai.json", "--variant", "VARIANT_JOINT_DAI_ON_PUSCH"]
PRUNE = [EXAMPLES / "prune_unmonitored.json", "--variant", "VARIANT_TYPE1_PRUNE_UNMONITORED"]
SIDES = ["standard", "variant"]


def compare(*arguments, stdin=None):
    run = harq("compare", *arguments, stdin=stdin)
    assert run.returncode == 0, run.stderr
    return run.stdout


def rows(text):
    return [" ".join(line.split()) for line in text.splitlines()]


def measure(*arguments, stdin=None):
    return json.loads(compare(*arguments, "--json", stdin=stdin))


@pytest.mark.parametrize(
    ("example", "bits"),
    [
        (BUNDLE, ["00", "10"]),
        (MERGE, ["01000010", "11"]),
        (JOINT, ["11", "100001"]),
        (PRUNE, ["01000000", "10"]),
    ],
)
def test_json_has_both_answers(example, bits):
    both = measure(*example)
    assert [both[side]["reports"][0]["bits"] for side in SIDES] == bits
    assert both["variant"]["effective_variants"] == [example[2]]
    assert not any(
        it["severity"] == "SEVERITY_ERROR"
        for side in SIDES
        for it in both[side].get("findings", [])
    )


def test_side_by_side_marks_what_differs():
    table = rows(compare(*JOINT))
    assert "* Slot 4 11 (gNB expects 6) 100001" in table
    assert any(it.startswith("* RULE_SIZE_MISMATCH") and it.endswith("warning -") for it in table)


def test_a_variant_without_effect_says_so():
    table = rows(compare(MERGE[0], "--variant", "joint-dai-on-pusch"))
    assert table[1:] == ["Slot 20 01000010 01000010", "The variant changes nothing here."]


def test_a_variant_that_takes_an_amount():
    flags = ["--variant", "dmrs-change-time", "--dmrs-change-symbols", 3]
    assert "changes nothing" in compare(MERGE[0], *flags)


@pytest.mark.parametrize("example", [MERGE, PRUNE])
def test_trials_measure_a_smaller_codebook_that_loses_nothing(example):
    result = measure(*example, "--trials", 20, "--bler", 0.1)
    size = result["codebook_size_bits"]
    assert [size[it]["value"] for it in [*SIDES, "difference"]] == [8, 2, -6]
    for name in ["needless_retransmissions", "disagreements"]:
        assert [result[name][side]["value"] for side in SIDES] == [0, 0]


def test_needless_retransmissions_follow_the_bler():
    # On FDD each group has two PDSCHs, so a decoded one is sent again whenever the other fails.
    row = {"pdschs": [{"k0": k0, "start": 1, "length": 13} for k0 in range(4)]}
    cell = {"bundling_groups": 2, "bwps": [{"scs_khz": 30, "multi_pdsch_rows": [row]}]}
    context = json.dumps({"rrc": {**RRC, "cells": [cell]}})
    result = measure("-", *BUNDLE[1:], "--trials", 500, "--bler", 0.2, stdin=context)
    needless = result["needless_retransmissions"]
    assert needless["standard"]["value"] == pytest.approx(0.2, abs=0.015)
    assert (
        needless["standard"]["low"] < needless["standard"]["value"] < needless["standard"]["high"]
    )
    assert needless["difference"] == {"value": 0, "low": 0, "high": 0}


def test_disagreements_follow_the_miss_rate():
    # One DCI a report: a miss leaves the UE silent where the gNB expects a bit.
    context = json.dumps({"rrc": {**RRC, "dl_data_to_ul_ack": [4]}})
    flags = ["--trials", 500, "--dci-miss", 0.1, "--uplink-load", 0]
    result = measure("-", *JOINT[1:], *flags, stdin=context)
    assert result["disagreements"]["standard"]["value"] == pytest.approx(0.1, abs=0.01)


@pytest.mark.parametrize(
    ("example", "flags", "name"),
    [
        (BUNDLE, ["--bler", 0.1], "needless_retransmissions"),
        (JOINT, ["--dci-miss", 0.3, "--uplink-load", 1], "disagreements"),
    ],
)
def test_trials_show_the_gain_that_a_variant_is_for(example, flags, name):
    assert measure(*example, "--trials", 500, *flags)[name]["difference"]["high"] < 0


def test_the_seed_selects_the_trials():
    flags = [*BUNDLE, "--trials", 20, "--bler", 0.1, "--seed"]
    assert compare(*flags, 1) == compare(*flags, 1) != compare(*flags, 2)


def test_text_and_plot_give_the_same_figures(tmp_path):
    text = compare(*MERGE, "--trials", 20, "--plot", tmp_path / "plot.svg")
    plot = ElementTree.parse(tmp_path / "plot.svg").getroot()
    for figure in ["8.000 [8.000, 8.000]", "2.000 [2.000, 2.000]", "-6.000 [-6.000, -6.000]"]:
        assert figure in text
        assert figure in plot.itertext()
    _, standard, variant, *_ = (int(it.get("width")) for it in plot.findall("{*}rect"))
    assert standard == 4 * variant > 0


@pytest.mark.parametrize(
    ("flags", "named"),
    [
        ([], "--variant"),
        (["--variant", "VARIANT_UNHEARD_OF"], "VARIANT_BUNDLE_VALID_PDSCHS"),
        (["--variant", "dmrs-change-time"], "dmrs_change_symbols"),
        ([*MERGE[1:], "--variant", "type1-all-bwps"], "conflicts with VARIANT_TYPE1_ALL_BWPS"),
        ([*MERGE[1:], "--variant", "type1-all-bwps", "--trials", 2], "conflicts with"),
        ([*MERGE[1:], "--trials", 1], "--trials"),
        ([*MERGE[1:], "--bler", 0.1], "--trials"),
        ([*MERGE[1:], "--trials", 2, "--bler", 2], "bler"),
        ([*MERGE[1:], "--trials", 2, "--load", 0, "--uplink-load", 0], "no report"),
        ([*MERGE[1:], "--trials", 2, "--plot", "-"], "--plot"),
    ],
)
def test_bad_flags_are_refused(flags, named):
    run = harq("compare", MERGE[0], *flags)
    assert (run.returncode, run.stdout) == (2, "")
    assert named in run.stderr


def test_a_context_without_a_trace_needs_trials():
    run = harq("compare", "-", *MERGE[1:], stdin=json.dumps({"rrc": RRC}))
    assert (run.returncode, run.stdout) == (2, "")
    assert "--trials" in run.stderr


def test_a_plot_never_replaces_the_scenario(tmp_path):
    scenario = tmp_path / "scenario.json"
    text = json.dumps(request({"k1": 4}))
    scenario.write_text(text)
    run = harq("compare", scenario, *MERGE[1:], "--trials", 2, "--plot", scenario)
    assert (run.returncode, scenario.read_text()) == (2, text)


def test_a_plot_that_cannot_be_written_is_an_error(tmp_path):
    run = harq("compare", *MERGE, "--trials", 2, "--plot", tmp_path / "absent/plot.svg")
    assert run.returncode == 2
    assert "--plot" in run.stderr
