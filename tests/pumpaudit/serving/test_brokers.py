"""The queue of files, and Redis over TLS with an authority made here."""

import shutil
import subprocess
from queue import Empty

import pytest
from celery import Celery
from django.core.exceptions import ImproperlyConfigured
from kombu.exceptions import OperationalError

from pumpaudit import environment
from tests.needs import need
from tests.services import OwnRedis


def connect(folder):
    url, options = environment.broker(folder)
    return Celery(broker=url, broker_transport_options=options, set_as_current=False, fixups=[]).connection_for_write()


@pytest.mark.parametrize(
    "damage",
    [lambda whole: b"", lambda whole: whole[:40], lambda whole: bytes(len(whole)), lambda whole: b"[]"],
    ids=["empty", "cut short", "zeros", "other JSON"],
)
def test_a_damaged_message_is_dropped_and_the_next_arrives(tmp_path, damage):
    with connect(tmp_path) as broker, broker.SimpleQueue("audit", no_ack=True) as queue:
        queue.put("lost")
        (file,) = (tmp_path / "queue").iterdir()
        file.write_bytes(damage(file.read_bytes()))
        queue.put("whole")
        assert queue.get_nowait().payload == "whole"
        with pytest.raises(Empty):
            queue.get_nowait()
    assert list((tmp_path / "queue").iterdir()) == []


def test_the_queues_folder_is_made_again(tmp_path):
    (tmp_path / "queue").write_text("a file in its place")
    with connect(tmp_path) as broker, broker.SimpleQueue("audit", no_ack=True) as queue:
        for word in ("first", "second"):
            queue.put(word)
            assert queue.get_nowait().payload == word
            shutil.rmtree(tmp_path / "queue")


@pytest.fixture(scope="module")
def certificates(tmp_path_factory):
    """`server` is signed by `ours`, for the name localhost alone."""
    need(shutil.which("openssl"), "openssl on the PATH")
    folder = tmp_path_factory.mktemp("own authority")
    signed = "-CA ours.pem -CAkey ours.key -addext subjectAltName=DNS:localhost -addext basicConstraints=CA:FALSE"
    signing = "-addext keyUsage=keyCertSign"
    for name, options in {"ours": signing, "theirs": signing, "server": signed}.items():
        command = f"openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -days 2 {options}"
        files = f"-subj /CN={name} -keyout {name}.key -out {name}.pem"
        subprocess.run([*command.split(), *files.split()], cwd=folder, check=True, capture_output=True)
    return folder


@pytest.fixture(scope="module")
def tls_port(certificates):
    with OwnRedis(certificates / "server.pem", certificates / "server.key") as server:
        yield server.port


@pytest.mark.parametrize(
    ("address", "authority", "refusal"),
    [
        ("localhost:{}/0", "ours", None),
        ("localhost:{}/0", None, "certificate verify failed"),
        ("localhost:{}/0", "theirs", "certificate verify failed"),
        ("127.0.0.1:{}/0", "ours", "mismatch"),
        ("127.0.0.1:{}/0?ssl_cert_reqs=required", "ours", "mismatch"),
        ("127.0.0.1:{}/0?ssl_cert_reqs=none", None, None),
    ],
)
def test_rediss_checks_the_certificate_and_the_host(address, authority, refusal, tls_port, certificates, monkeypatch):
    monkeypatch.setenv("REDIS_URL", "rediss://" + address.format(tls_port))
    monkeypatch.setenv("PUMPAUDIT_REDIS_CA_FILE", str(certificates / f"{authority}.pem") if authority else "")
    with connect(certificates) as broker:
        if refusal:
            with pytest.raises(OperationalError, match=refusal):
                broker.ensure_connection(max_retries=0)
        else:
            with broker.SimpleQueue("audit", no_ack=True) as queue:
                queue.put("wake")
                assert queue.get_nowait().payload == "wake"


@pytest.mark.parametrize(("scheme", "file"), [("rediss", "missing"), ("rediss", "ours.key"), ("redis", "ours.pem")])
def test_an_authority_that_would_not_be_used_is_refused(scheme, file, certificates, monkeypatch):
    monkeypatch.setenv("REDIS_URL", f"{scheme}://localhost/0")
    monkeypatch.setenv("PUMPAUDIT_REDIS_CA_FILE", str(certificates / file))
    with pytest.raises(ImproperlyConfigured, match=r"^PUMPAUDIT_REDIS_CA_FILE "):
        environment.broker(certificates)
