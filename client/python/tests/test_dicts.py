from array import array

import pytest
from google.protobuf import json_format
from scenarios import RRC, lone_dci, reports

from harq_oracle import Client, InvalidRequestError, v1
from harq_oracle._dicts import to_message


@pytest.mark.parametrize("snake_case", [True, False])
def test_agrees_with_protobufs_json_mapping(harq_client, snake_case):
    traffic = v1.Traffic(seed=2**64 - 1, slots=200, load=0.9, bler=0.3, dci_miss_rate=0.1)
    trace = harq_client.generate_trace(RRC, traffic).trace
    assert trace.dl_dcis
    for message in (traffic, trace, harq_client.evaluate(RRC, trace)):
        fields = json_format.MessageToDict(message, preserving_proto_field_name=snake_case)
        assert to_message(type(message), fields) == message


def test_takes_what_python_programs_hold(harq_client):
    # An array has `tolist`, like NumPy's arrays and scalars.
    rrc = RRC | {"dl_data_to_ul_ack": array("i", [3, 4]), "codebook": v1.CODEBOOK_DYNAMIC}
    second = {"slot": 1.0, "k1": "3", "harq_process": 1, "tb1_ok": (False,), "counter_dai": None}
    answer = harq_client.evaluate(rrc, {"dl_dcis": (v1.DlDci(slot=0, k1=4), second)})
    assert reports(answer) == [(4, "10")]


def test_an_empty_dict_and_a_zero_are_present():
    dci = to_message(v1.DlDci, {"fields": {}, "counter_dai": 0})
    assert dci.HasField("fields")
    assert dci.HasField("counter_dai")


@pytest.mark.parametrize(
    ("fields", "path", "reason"),
    [
        ({"harq_proces": 1}, "harq_proces", "did you mean harq_process?"),
        ({"fields": {"mcz": None}}, "fields.mcz", "not a field of DciFields"),
        ({"cell": -1}, "cell", "from 0 to 4294967295"),
        ({"cell": 2**32}, "cell", "from 0 to 4294967295"),
        ({"cell": 1.5}, "cell", "whole number"),
        ({"cell": True}, "cell", "whole number"),
        ({"missed": "false"}, "missed", "True or False"),
        ({"tb1_ok": True}, "tb1_ok", "a list"),
        ({"tb1_ok": {True}}, "tb1_ok", "a list"),
        ({"tb1_ok": [True, None]}, "tb1_ok[1]", "True or False"),
        ({"format": "DCI_FORMAT_11"}, "format", "did you mean DCI_FORMAT_1_1?"),
        ({"fields": v1.Trace()}, "fields", "is a Trace and must be a dict or a DciFields"),
        ({"timing_indicator": 0}, "timing_indicator", "together with k1"),
        ({"tdra_row": 0, "tdraRow": 1}, "tdraRow", "as tdra_row too"),
    ],
)
def test_a_bad_dict_is_refused_before_any_call(closed_address, fields, path, reason):
    with Client(closed_address) as client, pytest.raises(InvalidRequestError) as raised:
        client.evaluate(RRC, lone_dci(0, **fields))
    assert raised.value.path == f"trace.dl_dcis[0].{path}"
    assert reason in raised.value.reason


def test_bits_must_be_a_string(harq_client):
    with pytest.raises(InvalidRequestError) as raised:
        harq_client.evaluate(RRC, {"observed": [{"slot": 4, "bits": 101}]})
    assert raised.value.path == "trace.observed[0].bits"
