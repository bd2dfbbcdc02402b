import contextlib

import pytest
import trustme
from scenarios import RRC, lone_dci, reports

from harq_oracle import Client, Tls, UnavailableError
from harq_oracle._local_server import local_server

LAB = trustme.CA()
STRANGER = trustme.CA()


@pytest.fixture
def tls(tmp_path):
    """Makes a client's settings from whom it trusts and who signed its certificate."""

    def make(trusted, issuer=None):
        trusted.cert_pem.write_to_path(tmp_path / "ca.pem")
        if issuer is None:
            return Tls(ca=tmp_path / "ca.pem")
        identity = issuer.issue_cert("harness.test")
        identity.cert_chain_pems[0].write_to_path(tmp_path / "client.pem")
        identity.private_key_pem.write_to_path(tmp_path / "client.key")
        return Tls(
            ca=tmp_path / "ca.pem", cert=tmp_path / "client.pem", key=tmp_path / "client.key"
        )

    return make


@pytest.fixture
def serve(tmp_path):
    """Starts harq-server with a certificate from LAB, and gives its address."""
    identity = LAB.issue_cert("127.0.0.1")
    identity.cert_chain_pems[0].write_to_path(tmp_path / "server.pem")
    identity.private_key_pem.write_to_path(tmp_path / "server.key")
    LAB.cert_pem.write_to_path(tmp_path / "clients.pem")
    with contextlib.ExitStack() as servers:

        def start(mutual):
            flags = [f"--tls-cert={tmp_path}/server.pem", f"--tls-key={tmp_path}/server.key"]
            flags += [f"--tls-client-ca={tmp_path}/clients.pem"] if mutual else []
            return servers.enter_context(local_server(*flags))

        yield start


@pytest.mark.parametrize(("mutual", "issuer"), [(False, None), (True, LAB)])
def test_accepted(serve, tls, mutual, issuer):
    with Client(serve(mutual), tls=tls(LAB, issuer)) as client:
        assert reports(client.evaluate(RRC, lone_dci(0))) == [(4, "1")]


@pytest.mark.parametrize(
    ("trusted", "issuer"),
    [(STRANGER, LAB), (LAB, None), (LAB, STRANGER), (None, None)],
    ids=["unknown server", "no certificate", "unknown client", "plain text"],
)
def test_turned_away(serve, tls, trusted, issuer):
    settings = trusted and tls(trusted, issuer)
    with Client(serve(mutual=True), tls=settings) as client, pytest.raises(UnavailableError):
        client.evaluate(RRC)


def test_a_certificate_needs_its_key():
    with pytest.raises(ValueError, match="both cert and key"):
        Tls(cert="client.pem")


def test_an_empty_ca_file_is_not_the_public_roots(tmp_path):
    (tmp_path / "ca.pem").touch()
    with pytest.raises(ValueError, match=r"ca\.pem is not a PEM file"):
        Client(tls=Tls(ca=tmp_path / "ca.pem"))
