"""Any number of traces as EvaluateBatch calls, with one result for each trace, in order."""

from collections.abc import Callable, Iterable, Iterator

from harq_oracle import v1
from harq_oracle._channel import MAX_REQUEST_BYTES
from harq_oracle._dicts import to_message
from harq_oracle._errors import LimitError, RefusalError, refusal

Result = v1.EvaluateResponse | RefusalError
Send = Callable[[v1.EvaluateBatchRequest], v1.EvaluateBatchResponse]

# Well below the server's limits: each batch has to fit one deadline, and a retry repeats it all.
_BATCH_ITEMS = 1000
_BATCH_BYTES = 1 << 20
# The tag and the length that precede a trace on the wire.
_FRAMING_BYTES = 6


def evaluate_in_batches(
    send: Send, context: v1.EvaluateBatchRequest, traces: Iterable[object]
) -> Iterator[Result]:
    room = MAX_REQUEST_BYTES - context.ByteSize()
    for batch in _split(traces, room):
        answers = iter(_answer(send, context, [it for it in batch if isinstance(it, v1.Trace)]))
        for item in batch:
            yield next(answers) if isinstance(item, v1.Trace) else item


def _split(traces: Iterable[object], room: int) -> Iterator[list[v1.Trace | RefusalError]]:
    batch: list[v1.Trace | RefusalError] = []
    batch_bytes = 0
    for trace in traces:
        item, size = _prepare(trace, room)
        if batch and (len(batch) == _BATCH_ITEMS or batch_bytes + size > min(_BATCH_BYTES, room)):
            yield batch
            batch, batch_bytes = [], 0
        batch.append(item)
        batch_bytes += size
    if batch:
        yield batch


def _prepare(trace: object, room: int) -> tuple[v1.Trace | RefusalError, int]:
    """The trace and its size, or the refusal of one that would take its whole batch down."""
    try:
        message = to_message(v1.Trace, trace, "trace")
    except RefusalError as error:
        return error, 0
    size = message.ByteSize() + _FRAMING_BYTES
    if size > room:
        reason = f"has {size} bytes, and a request may have {MAX_REQUEST_BYTES >> 20} MiB"
        return LimitError("RESOURCE_EXHAUSTED", "trace", reason), 0
    return message, size


def _answer(send: Send, context: v1.EvaluateBatchRequest, traces: list[v1.Trace]) -> list[Result]:
    results: dict[int, Result] = {}
    pending = list(range(len(traces)))
    while pending:
        request = v1.EvaluateBatchRequest()
        request.CopyFrom(context)
        request.traces.extend(traces[it] for it in pending)
        for index, item in zip(pending, send(request).results, strict=True):
            answered = item.HasField("response")
            results[index] = (
                item.response if answered else refusal(item.error.code, item.error.message)
            )
        # The server refuses the rest of a batch whose answers have grown too large. A limit is the
        # trace's own only once it is met in a batch where nothing else took the room.
        past_limit = [it for it in pending if isinstance(results[it], LimitError)]
        pending = past_limit if len(past_limit) < len(pending) else []
    return [results[it] for it in range(len(traces))]
