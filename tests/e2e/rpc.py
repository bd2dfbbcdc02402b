"""A bare gRPC client: dicts or raw bytes in, dicts out, and no retries to hide anything."""

import queue
import subprocess

import grpc
import pytest
from google.protobuf import descriptor_pb2, json_format, message_factory
from programs import ROOT, RRC

SERVICE = "/harq.v1.HarqOracleService/"
PATIENCE = 120  # seconds; it only ends a test that would hang
# A channel option. Without probing, a client that does not read takes only 64 KiB of each answer.
NEVER_READS = ("grpc.http2.bdp_probe", 0)

_PROTOC = ["protoc", "-I.", "--include_imports", "-o/dev/stdout", "harq/v1/service.proto"]
_FILES = subprocess.check_output(_PROTOC, cwd=ROOT / "proto")
_TYPES = message_factory.GetMessages(descriptor_pb2.FileDescriptorSet.FromString(_FILES).file)


def encode(method, request):
    """Joined encodings are one message with all their items, which is quick for large ones."""
    if isinstance(request, bytes):
        return request
    return json_format.ParseDict(request, _TYPES[f"harq.v1.{method}Request"]()).SerializeToString()


def decode(method, answer):
    message = _TYPES[f"harq.v1.{method}Response"].FromString(answer)
    return json_format.MessageToDict(message, preserving_proto_field_name=True)


def refusal(call, *arguments, **options):
    with pytest.raises(grpc.RpcError) as raised:
        call(*arguments, **options)
    return f"{raised.value.code().name}: {raised.value.details()}"


def outcome(result):
    """Of a batch's item or a stream's message: "4:10" for each report, or the refusal."""
    if "error" in result:
        return "{code}: {message}".format(**result["error"])
    return " ".join(f"{it['slot']}:{it['bits']}" for it in result["response"]["reports"])


def slow_batch(items=10_000):
    """No missed DCIs explain these bits, so each item tries all 32,768 sets of them."""
    dcis = [{"slot": slot, "k1": 15 - slot} for slot in range(15)]
    trace = {"dl_dcis": dcis, "observed": [{"slot": 15, "bits": "1" * 40}]}
    head = encode("EvaluateBatch", {"rrc": RRC, "options": {"detail": "DETAIL_BITS"}})
    return head + encode("EvaluateBatch", {"traces": [trace]}) * items


def wide_request(reports):
    """A small request with a large answer: 16,384 bits for each DCI."""
    bwp = {"scs_khz": 960, "pdsch_rows": [{"start": 1, "length": 13}]}
    cells = [{"index": index, "bwps": [bwp]} for index in range(32)]
    rrc = {
        "codebook": "CODEBOOK_SEMI_STATIC",
        "dl_data_to_ul_ack": list(range(1, 9)),
        "pucch_scs_khz": 15,
        "cells": cells,
    }
    return {"rrc": rrc, "trace": {"dl_dcis": [{"slot": 64 * i, "k1": 4} for i in range(reports)]}}


class Stream:
    def __init__(self, channel):
        self._requests = queue.SimpleQueue()
        start = channel.stream_stream(SERVICE + "EvaluateStream")
        self.call = start(iter(self._requests.get, None), timeout=PATIENCE)

    def send(self, request):
        self._requests.put(encode("EvaluateStream", request))

    def receive(self):
        return decode("EvaluateStream", next(self.call))

    def ask(self, request):
        self.send(request)
        return outcome(self.receive())

    def end(self):
        self._requests.put(None)


class Client:
    def __init__(self, server, *options):
        fixed = [
            ("grpc.enable_http_proxy", 0),
            ("grpc.max_receive_message_length", -1),
            ("grpc.use_local_subchannel_pool", 1),
        ]
        self.channel = grpc.insecure_channel(server.address, [*fixed, *options])
        self._streams = []

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.channel.close()
        for stream in self._streams:
            stream.end()

    def start(self, method, request, timeout=PATIENCE, **options):
        call = self.channel.unary_unary(SERVICE + method)
        return call.future(encode(method, request), timeout=timeout, **options)

    def call(self, method, request, **options):
        return decode(method, self.start(method, request, **options).result())

    def stream(self):
        self._streams.append(Stream(self.channel))
        return self._streams[-1]
