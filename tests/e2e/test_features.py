"""The example scenarios over gRPC. Each expected value is worked out from TS 38.213 beside it."""

import json

import pytest
from programs import SCENARIOS, answers, harq


def scenario(name):
    text = (SCENARIOS / f"{name}.json").read_text()
    return json.loads("".join(it for it in text.splitlines() if not it.startswith("//")))


@pytest.fixture
def evaluate(server):
    def over_grpc(request):
        run = harq("eval", "--json", "--server", server.address, "-", stdin=json.dumps(request))
        assert run.returncode in (0, 1), run.stdout + run.stderr
        return answers(run)[0]

    return over_grpc


def reports(response, *fields):
    return [tuple(it.get(field) for field in fields) for it in response["reports"]]


def test_type3_has_each_process_with_its_ndi(evaluate):
    # 9.1.4: ACK and NDI 1; NACK and NDI 1; nothing received; ACK and NDI 0.
    assert reports(evaluate(scenario("type3")), "slot", "bits", "codebook_type") == [
        (4, "10", "CODEBOOK_TYPE_2"),
        (10, "11" + "01" + "00" + "10", "CODEBOOK_TYPE_3"),
    ]


def test_type3_without_ndi_has_nack_for_what_was_reported(evaluate):
    request = scenario("type3")
    request["rrc"]["one_shot_feedback"] = {}
    # 9.1.4: processes 0 and 1 were in slot 4, process 2 has nothing, and process 3 is still owed.
    assert reports(evaluate(request), "slot", "bits")[1] == (10, "0001")


def test_enhanced_type2_repeats_a_group_until_its_nfi_toggles(evaluate):
    response = evaluate(scenario("enhanced_type2"))
    # 9.1.3.3 with g = 1 and q = 1: group 1 is appended to group 0.
    assert reports(response, "slot", "bits") == [(4, "10"), (10, "10" + "11"), (15, "1")]
    assert [it["counter_dai"] for it in response["dl_dcis"]] == [0, 1, 0, 1, 0]
    assert response["dl_dcis"][2]["feedback_slot"] == 6 + 4
    assert response["findings"] == []


def test_a_retransmitted_codebook_follows_the_slots_own(evaluate):
    response = evaluate(scenario("retransmission"))
    # 9.1.5: m = 7 - 2, and n + k = 7 + 3.
    assert reports(response, "slot", "bits", "retransmitted_bits") == [
        (5, "110", 0),
        (10, "1" + "110", 3),
    ]
    assert response["findings"] == []


def test_joint_feedback_counts_pool_0_before_pool_1(evaluate):
    response = evaluate(scenario("multi_trp"))
    # 9.1.3.1: decoded, failed, the gap of the missed DCI, decoded.
    assert reports(response, "slot", "bits", "gnb_size") == [(4, "1001", 4)]
    assert [it["counter_dai"] for it in response["dl_dcis"]] == [1, 0, 3, 2]


def test_separate_feedback_has_a_codebook_for_each_pool(evaluate):
    request = scenario("multi_trp")
    request["rrc"]["feedback_mode"] = "FEEDBACK_MODE_SEPARATE"
    # The missed DCI is the last of pool 0, so nothing shows the UE that it was sent.
    assert reports(evaluate(request), "coreset_pool", "bits", "gnb_size") == [
        (0, "1", 2),
        (1, "01", 2),
    ]


def test_priority_1_counts_sub_slots_and_cancels_priority_0(evaluate):
    response = evaluate(scenario("priorities"))
    # 9.2.3: the PDSCHs end in sub-slots 4 and 5 of the trace, and K1 leads to 8 and 9.
    assert reports(response, "slot", "subslot", "priority", "bits", "cancelled") == [
        (4, 0, 1, "1", False),
        (4, 1, 1, "0", False),
        (4, None, 0, "", True),
        (7, None, 0, "1", False),
    ]
    assert [it["pucch"]["start"] for it in response["reports"][:2]] == [5, 7 + 5]


def test_ntn_delays_the_report_and_leaves_out_a_disabled_process(evaluate):
    response = evaluate(scenario("ntn"))
    # 9: n + k + 2^mu K_offset.
    assert reports(response, "slot", "bits") == [(6 + 2 * 10, "10")]
    assert response["dl_dcis"][2]["counter_dai"] == 1
    assert response["findings"] == []


def test_dci_1_3_has_the_second_sub_codebook(evaluate):
    response = evaluate(scenario("dci_1_3"))
    # 9.1.3.1: the set has 1 + 2 + 1 TBs. A DCI's own come first, and NACK fills its field.
    assert reports(response, "slot", "bits") == [(5, "10" + "1101" + "1100")]
    assert response["findings"] == []


def test_the_selected_resource_decides_between_pucch_and_pusch(evaluate):
    response = evaluate(scenario("pucch_resources"))
    # 9.2.1: three bits take set 1, and one bit set 0. 9.2.3: indicator 1 is a set's second entry.
    assert reports(response, "slot", "channel", "bits", "pucch") == [
        (
            5,
            "CHANNEL_PUCCH",
            "110",
            {"resource_set": 1, "resource": 3, "format": 2, "start": 12, "length": 2},
        ),
        (
            10,
            "CHANNEL_PUSCH",
            "1",
            {"resource_set": 0, "resource": 1, "format": 1, "start": 0, "length": 14},
        ),
    ]
    assert response["findings"] == []


def test_carriers_are_ordered_by_time_and_groups_report_apart(evaluate):
    response = evaluate(scenario("carriers"))
    # Slot 0 of cell 1 is slot 2 of the PUCCH (TS 38.211 4.5), so its occasion comes last.
    assert reports(response, "secondary_group", "slot", "bits") == [
        (False, 6, "110"),
        (True, 4, "1"),
    ]
    assert response["findings"] == []


@pytest.mark.parametrize(
    ("name", "phrases"),
    [
        ("type3", ["one-shot request", "Type-3, 8 bits", "1 NDI"]),
        ("enhanced_type2", ["group 1 NFI 0 requests both", "Type-2 enhanced"]),
        ("retransmission", ["the last 3 retransmitted"]),
        ("priorities", ["Slot 4 (sub-slot 1, priority 1)", " 4.1 ", "cancelled by priority 1"]),
        ("dci_1_3", ["c0/2:2 c2/2:1"]),
        ("pucch_resources", ["PUCCH set 1, resource 3: format 2, symbols 12-13"]),
        ("carriers", ["Slot 4 (secondary group)"]),
    ],
)
def test_the_text_shows_the_feature(name, phrases):
    text = harq("eval", SCENARIOS / f"{name}.json").stdout
    assert [it for it in phrases if it not in text] == [], text
