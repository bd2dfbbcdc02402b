"""TLS and mutual TLS, with certificates made for the test."""

import subprocess

import pytest
from programs import BIN, SCENARIOS, Server, answers, harq

SERVER = ["--tls-cert", "server.pem", "--tls-key", "server.key"]
TRUST = ["--tls-ca", "ca.pem"]


@pytest.fixture(scope="module")
def certificates(tmp_path_factory):
    folder = tmp_path_factory.mktemp("certificates")

    def openssl(command):
        subprocess.run(["openssl", *command.split()], cwd=folder, check=True, capture_output=True)

    def new_key(name):
        curve = "-newkey ec -pkeyopt ec_paramgen_curve:P-256"
        return f"req {curve} -nodes -keyout {name}.key -subj /CN={name}"

    for ca in ["ca", "other_ca"]:
        openssl(f"{new_key(ca)} -x509 -out {ca}.pem")
    for name, ca, days in [
        ("server", "ca", 1),
        ("client", "ca", 1),
        ("expired", "ca", -1),
        ("stranger", "other_ca", 1),
    ]:
        openssl(f"{new_key(name)} -addext subjectAltName=IP:127.0.0.1 -out request")
        signer = f"-CA {ca}.pem -CAkey {ca}.key -days {days}"
        openssl(f"x509 -req -in request {signer} -copy_extensions copy -out {name}.pem")
    openssl("pkey -in server.key -aes128 -passout pass:secret -out encrypted.key")
    (folder / "empty").touch()
    return folder


@pytest.fixture(autouse=True)
def _among_the_certificates(certificates, monkeypatch):
    monkeypatch.chdir(certificates)


def identity(name):
    return ["--tls-cert", f"{name}.pem", "--tls-key", f"{name}.key"]


def ask(server, *flags):
    run = harq(
        "eval", "--json", "--server", server.address, *flags, SCENARIOS / "disagreement.json"
    )
    if "no server answers" in run.stdout + run.stderr:
        return "turned away"
    return answers(run)[0]["reports"][0]["bits"]


def test_tls_answers_only_clients_that_speak_it_and_trust_it():
    with Server(*SERVER) as server:
        assert ask(server, *TRUST) == "101"
        assert ask(server) == "turned away"
        assert ask(server, "--tls-ca", "other_ca.pem") == "turned away"
        assert harq("health", "--server", server.address, "--tls-ca", "empty").returncode == 2


def test_mutual_tls_from_the_environment_turns_away_all_but_valid_certificates():
    env = {
        "HARQ_TLS_CERT": "server.pem",
        "HARQ_TLS_KEY": "server.key",
        "HARQ_TLS_CLIENT_CA": "ca.pem",
    }
    with Server(env=env) as server:
        for flags in [[], identity("stranger"), identity("expired")]:
            assert ask(server, *TRUST, *flags) == "turned away"
        assert server.metrics()["harq_evaluations_total"] == 0
        valid = [*TRUST, *identity("client")]
        assert ask(server, *valid) == "101"
        assert harq("health", "--timeout", 60, "--server", server.address, *valid).returncode == 0


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (SERVER[:2], "TLS needs both --tls-cert and --tls-key"),
        (["--tls-client-ca", "ca.pem"], "TLS needs both --tls-cert and --tls-key"),
        (identity("absent"), "absent.pem (--tls-cert) cannot be read"),
        (identity("expired"), "expired.pem (--tls-cert) has expired"),
        (["--tls-cert", "empty", *SERVER[2:]], "empty (--tls-cert) holds no PEM certificate"),
        ([*SERVER[:3], "client.key"], "client.key (--tls-key) is not the key of the certificate"),
        (
            [*SERVER[:3], "encrypted.key"],
            "encrypted.key (--tls-key) holds no unencrypted PEM private key",
        ),
        (
            [*SERVER, "--tls-client-ca", "ca.key"],
            "ca.key (--tls-client-ca) holds no PEM certificate",
        ),
    ],
)
def test_a_bad_certificate_stops_start_up(flags, message):
    ports = ["--listen", "127.0.0.1:0", "--metrics-listen", "127.0.0.1:0"]
    command = [BIN / "harq-server", *ports, *flags]
    run = subprocess.run(command, capture_output=True, text=True, timeout=60)
    assert (run.returncode, run.stderr) == (2, f"harq-server: {message}\n")
