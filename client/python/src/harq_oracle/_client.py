"""One method for each question that the oracle answers."""

import os
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any, Self

import grpc
from google.protobuf.message import Message

from harq_oracle import v1
from harq_oracle._batches import evaluate_in_batches
from harq_oracle._channel import Tls, open_channel
from harq_oracle._dicts import M, to_message
from harq_oracle._errors import RefusalError, call_error

Fields = Mapping[str, Any]


class Client:
    """A connection to harq-server, which threads may share. It connects on the first call.

    Wherever a method takes a message it also takes a dict in the form of a scenario file, and the
    two may be mixed. A call that gives no answer raises an OracleError. A method's `timeout`
    replaces the client's.

    Args:
        address: HOST:PORT, or any gRPC target. Calls are spread over the addresses of a name.
        timeout: Seconds for each call, its retries included.
        tls: Default: plain text.
    """

    def __init__(
        self, address: str = "127.0.0.1:50051", *, timeout: float = 60, tls: Tls | None = None
    ) -> None:
        self._address = address
        self._timeout = timeout
        self._channel = open_channel(address, tls)

    def close(self) -> None:
        """Ends the connection and the calls in flight."""
        self._channel.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def evaluate(
        self,
        rrc: v1.RrcContext | Fields,
        trace: v1.Trace | Fields | None = None,
        options: v1.Options | Fields | None = None,
        *,
        timeout: float | None = None,
    ) -> v1.EvaluateResponse:
        """Answers one trace. `evaluate(**scenario)` answers a parsed scenario file."""
        request = to_message(v1.EvaluateRequest, {"rrc": rrc, "trace": trace, "options": options})
        return self._call("Evaluate", request, v1.EvaluateResponse, timeout)

    def evaluate_many(
        self,
        rrc: v1.RrcContext | Fields,
        traces: Iterable[v1.Trace | Fields],
        options: v1.Options | Fields | None = None,
        *,
        timeout: float | None = None,
    ) -> Iterator[v1.EvaluateResponse | RefusalError]:
        """Yields one result for each trace, in order: its answer, or why it was refused.

        `traces` may be endless: it is read a batch at a time, as the results are taken. `timeout`
        is for each batch. What concerns every trace, such as a bad context, is raised.
        """
        if isinstance(traces, Mapping | Message):
            raise TypeError("traces must be an iterable of traces; evaluate() takes a single one")
        context = to_message(v1.EvaluateBatchRequest, {"rrc": rrc, "options": options})

        def send(request: v1.EvaluateBatchRequest) -> v1.EvaluateBatchResponse:
            return self._call("EvaluateBatch", request, v1.EvaluateBatchResponse, timeout)

        return evaluate_in_batches(send, context, traces)

    def generate_trace(
        self,
        rrc: v1.RrcContext | Fields,
        traffic: v1.Traffic | Fields | None = None,
        *,
        timeout: float | None = None,
    ) -> v1.GenerateTraceResponse:
        """Makes seeded legal traffic, with one violation if `traffic` asks for it."""
        request = to_message(v1.GenerateTraceRequest, {"rrc": rrc, "traffic": traffic})
        return self._call("GenerateTrace", request, v1.GenerateTraceResponse, timeout)

    def resolve_grant(
        self,
        rrc: v1.RrcContext | Fields,
        *,
        dl_dci: v1.DlDci | Fields | None = None,
        ul_dci: v1.UlDci | Fields | None = None,
        options: v1.Options | Fields | None = None,
        timeout: float | None = None,
    ) -> v1.ResolveGrantResponse:
        """Resolves one DCI, downlink or uplink, to slots, HARQ process IDs and bundling groups."""
        fields = {"rrc": rrc, "dl_dci": dl_dci, "ul_dci": ul_dci, "options": options}
        request = to_message(v1.ResolveGrantRequest, fields)
        return self._call("ResolveGrant", request, v1.ResolveGrantResponse, timeout)

    def get_type1_layout(
        self,
        rrc: v1.RrcContext | Fields,
        slot: int,
        *,
        channel: str | int | None = None,
        bwp_switches: Iterable[v1.BwpSwitch | Fields] = (),
        options: v1.Options | Fields | None = None,
        timeout: float | None = None,
    ) -> v1.GetType1LayoutResponse:
        """Lays out the Type-1 codebook of a slot."""
        fields = {
            "rrc": rrc,
            "slot": slot,
            "channel": channel,
            "bwp_switches": list(bwp_switches),
            "options": options,
        }
        request = to_message(v1.GetType1LayoutRequest, fields)
        return self._call("GetType1Layout", request, v1.GetType1LayoutResponse, timeout)

    def import_rrc(
        self, *files: str | os.PathLike[str] | v1.RrcFile, timeout: float | None = None
    ) -> v1.ImportRrcResponse:
        """Turns RRC dumps, paths or contents in the order that the UE got them, into a context."""
        request = v1.ImportRrcRequest()
        for file in files:
            if isinstance(file, v1.RrcFile):
                request.files.append(file)
            else:
                name = os.fsencode(file).decode(errors="replace")
                request.files.add(name=name, content=Path(file).read_bytes())
        return self._call("ImportRrc", request, v1.ImportRrcResponse, timeout)

    def _call(self, method: str, request: Message, answer: type[M], timeout: float | None) -> M:
        call: grpc.UnaryUnaryMultiCallable[bytes, M] = self._channel.unary_unary(
            f"/harq.v1.HarqOracleService/{method}", response_deserializer=answer.FromString
        )
        try:
            return call(
                request.SerializeToString(), timeout=self._timeout if timeout is None else timeout
            )
        except grpc.RpcError as error:
            raise call_error(error.code().name, error.details() or "", self._address) from None
