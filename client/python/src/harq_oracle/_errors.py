"""The exceptions, and which one a gRPC status becomes."""

import re

from harq_oracle.v1 import service_pb2


class OracleError(Exception):
    """A call gave no answer.

    Attributes:
        code: The name of the gRPC status code, such as "INVALID_ARGUMENT".
        path: The field at fault, such as "trace.dl_dcis[1].tdra_row"; empty if there is none.
        reason: What is wrong. The wording may change between releases.
    """

    def __init__(self, code: str, path: str, reason: str) -> None:
        # All three go into `args`, so that the exception can be pickled to another process.
        super().__init__(code, path, reason)
        self.code = code
        self.path = path
        self.reason = reason

    def __str__(self) -> str:
        return f"{self.path}: {self.reason}" if self.path else self.reason


class RefusalError(OracleError):
    """The oracle will not answer this request."""


class InvalidRequestError(RefusalError):
    """The request cannot be interpreted."""


class NotModelledError(RefusalError):
    """The request needs something that the oracle does not model."""


class LimitError(RefusalError):
    """The request is past a limit."""


class UnavailableError(OracleError):
    """No attempt reached a server, or the TLS handshake failed."""


class DeadlineError(OracleError):
    """The timeout passed before the answer came."""


_REFUSALS: dict[str, type[RefusalError]] = {
    "INVALID_ARGUMENT": InvalidRequestError,
    "UNIMPLEMENTED": NotModelledError,
    "RESOURCE_EXHAUSTED": LimitError,
}
_FAILURES: dict[str, type[OracleError]] = {
    "UNAVAILABLE": UnavailableError,
    "DEADLINE_EXCEEDED": DeadlineError,
}

# Other messages have colons too, such as one that starts with the name of an RRC dump.
_PATH_ROOTS = {"request"} | {
    field.name
    for method in service_pb2.DESCRIPTOR.services_by_name["HarqOracleService"].methods
    for field in method.input_type.fields
}
_PATH_AND_REASON = re.compile(
    rf"((?:{'|'.join(sorted(_PATH_ROOTS))})(?:\.\w+|\[\d+\])*): (.*)", re.DOTALL
)


def refusal(code: str, message: str) -> RefusalError:
    match = _PATH_AND_REASON.fullmatch(message)
    path, reason = match.groups() if match else ("", message)
    return _REFUSALS.get(code, RefusalError)(code, path, reason)


def call_error(code: str, message: str, address: str) -> OracleError:
    # Without a path, UNIMPLEMENTED is gRPC's own: another service, or a release without the RPC.
    unknown_method = code == "UNIMPLEMENTED" and not _PATH_AND_REASON.fullmatch(message)
    if code in _REFUSALS and not unknown_method:
        return refusal(code, message)
    reason = f"{code} from {address}" + (f": {message}" if message else "")
    return _FAILURES.get(code, OracleError)(code, "", reason)
