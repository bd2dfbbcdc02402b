"""The gRPC channel: retries, balancing and TLS."""

import json
import os
from dataclasses import dataclass
from pathlib import Path

import grpc

MAX_REQUEST_BYTES = 32 << 20

# Every call is a pure function of its request, so any of them is safe to repeat.
_SERVICE_CONFIG = {
    "loadBalancingConfig": [{"round_robin": {}}],
    "methodConfig": [
        {
            "name": [{"service": "harq.v1.HarqOracleService"}],
            "retryPolicy": {
                "maxAttempts": 5,
                "initialBackoff": "0.05s",
                "maxBackoff": "1s",
                "backoffMultiplier": 2,
                "retryableStatusCodes": ["UNAVAILABLE"],
            },
        }
    ],
}
_OPTIONS = (
    ("grpc.service_config", json.dumps(_SERVICE_CONFIG)),
    # gRPC retries only the requests that fit this buffer, 256 KiB by default.
    ("grpc.per_rpc_retry_buffer_size", 2 * MAX_REQUEST_BYTES),
    # By default gRPC reconnects after a second, when the retries are already used up.
    ("grpc.initial_reconnect_backoff_ms", 100),
    ("grpc.max_reconnect_backoff_ms", 1000),
    # The server bounds its answers.
    ("grpc.max_receive_message_length", -1),
)
_LOOPBACK_PREFIXES = ("127.", "localhost:", "[::1]:")


@dataclass(frozen=True, kw_only=True)
class Tls:
    """Paths of PEM files.

    Attributes:
        ca: The authority that signed the server's certificate. Default: gRPC's public roots.
        cert: The client's certificate chain, for mutual TLS.
        key: The private key of `cert`.
    """

    ca: str | os.PathLike[str] | None = None
    cert: str | os.PathLike[str] | None = None
    key: str | os.PathLike[str] | None = None

    def __post_init__(self) -> None:
        if (self.cert is None) != (self.key is None):
            raise ValueError("Tls needs both cert and key, or neither")


def open_channel(address: str, tls: Tls | None) -> grpc.Channel:
    # A lab's http_proxy cannot reach this machine's loopback.
    use_proxy = not address.startswith(_LOOPBACK_PREFIXES)
    options = (*_OPTIONS, ("grpc.enable_http_proxy", int(use_proxy)))
    if tls is None:
        return grpc.insecure_channel(address, options)
    credentials = grpc.ssl_channel_credentials(
        root_certificates=_read_pem(tls.ca),
        private_key=_read_pem(tls.key),
        certificate_chain=_read_pem(tls.cert),
    )
    return grpc.secure_channel(address, credentials, options)


def _read_pem(path: str | os.PathLike[str] | None) -> bytes | None:
    if path is None:
        return None
    content = Path(path).read_bytes()
    # gRPC would take an empty CA file for "use the public roots", and fail obscurely on the rest.
    if b"-----BEGIN " not in content:
        raise ValueError(f"{path} is not a PEM file")
    return content
