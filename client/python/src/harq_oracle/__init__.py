"""A client for harq-oracle, which says which HARQ-ACK bits a 5G NR UE must send, and why.

The API's messages are in `harq_oracle.v1`, and the assertion for tests in `harq_oracle.testing`.
"""

from harq_oracle import v1
from harq_oracle._channel import Tls
from harq_oracle._client import Client
from harq_oracle._errors import (
    DeadlineError,
    InvalidRequestError,
    LimitError,
    NotModelledError,
    OracleError,
    RefusalError,
    UnavailableError,
)

__all__ = [
    "Client",
    "DeadlineError",
    "InvalidRequestError",
    "LimitError",
    "NotModelledError",
    "OracleError",
    "RefusalError",
    "Tls",
    "UnavailableError",
    "v1",
]
