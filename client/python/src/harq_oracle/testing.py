"""An assertion that explains what differs. It works with pytest, unittest or neither."""

from collections.abc import Iterator

from harq_oracle import v1
from harq_oracle._client import Client, Fields
from harq_oracle._dicts import to_message

__all__ = ["assert_conforms"]

# One fault tends to repeat through a long trace, and the first few tell the story.
_MAX_SHOWN = 10


def assert_conforms(
    client: Client,
    rrc: v1.RrcContext | Fields,
    trace: v1.Trace | Fields,
    options: v1.Options | Fields | None = None,
) -> v1.EvaluateResponse:
    """Fails if the trace draws an error finding, or a report of `trace.observed` does not match.

    Warnings pass. Returns the answer, in full detail whatever `options.detail` says.
    """
    __tracebackhide__ = True
    # Under DETAIL_BITS there are no findings, so any schedule would pass.
    in_full = to_message(v1.Options, options or {}, "options")
    in_full.detail = v1.DETAIL_FULL
    answer = client.evaluate(rrc, trace, in_full)

    errors = [it for it in answer.findings if it.severity == v1.SEVERITY_ERROR]
    mismatches = [it for it in answer.reports if it.HasField("verdict") and not it.verdict.matches]
    if not errors and not mismatches:
        return answer
    lines = [f"error findings: {len(errors)}, mismatched reports: {len(mismatches)}"]
    lines += [f"{it.path}: {it.message} ({it.clause})" for it in errors[:_MAX_SHOWN]]
    lines += _left_out(len(errors), "findings")
    for report in mismatches[:_MAX_SHOWN]:
        lines += _describe_mismatch(report)
    lines += _left_out(len(mismatches), "reports")
    raise AssertionError("\n".join(lines))


def _describe_mismatch(report: v1.Report) -> Iterator[str]:
    verdict = report.verdict
    differing = set(verdict.differing_positions)
    width = max(len(report.bits), len(verdict.observed_bits))
    yield f"slot {report.slot}: {verdict.best_cause.text}"
    yield f"  expected {report.bits or '(nothing)'}"
    yield f"  observed {verdict.observed_bits or '(nothing)'}"
    yield "           " + "".join("^" if it in differing else " " for it in range(width)).rstrip()
    explained = [it for it in report.explanation if it.position in differing]
    yield from (f"  bit {it.position}: {it.text} ({it.clause})" for it in explained[:_MAX_SHOWN])
    yield from (f"  {it}" for it in _left_out(len(explained), "bits"))


def _left_out(count: int, what: str) -> list[str]:
    return [f"and {count - _MAX_SHOWN} more {what}"] if count > _MAX_SHOWN else []
