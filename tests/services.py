"""A PostgreSQL database and a Redis server of one's own, for tests and benchmarks."""

import os
import shutil
import subprocess
import tempfile
import uuid
from contextlib import contextmanager, suppress
from urllib.parse import urlsplit

import psycopg
import redis

from tests.needs import need
from tests.servers import free_port, wait_for

POSTGRES_URL = os.environ.get("TEST_POSTGRES_URL", "postgresql://127.0.0.1/postgres")


@contextmanager
def postgres_database():
    """The address of a new, empty database."""
    try:
        admin = psycopg.connect(POSTGRES_URL, autocommit=True, connect_timeout=5)
    except psycopg.OperationalError:
        admin = None
    need(admin, "PostgreSQL on loopback or at TEST_POSTGRES_URL")
    name = f"pumpaudit_test_{uuid.uuid4().hex}"
    with admin:
        admin.execute(f"CREATE DATABASE {name} ENCODING 'UTF8' TEMPLATE template0")
        try:
            yield urlsplit(POSTGRES_URL)._replace(path=f"/{name}").geturl()
        finally:
            admin.execute(f"DROP DATABASE {name} WITH (FORCE)")


class OwnRedis:
    """Keeps nothing on disk, so it is empty after a restart. With a certificate and its key, it speaks only TLS."""

    def __init__(self, certificate=None, key=None):
        need(shutil.which("redis-server"), "redis-server on the PATH")
        self.port = free_port()
        self.url = f"{'rediss' if certificate else 'redis'}://127.0.0.1:{self.port}/0"
        tls = ["--tls-port", self.port, "--tls-cert-file", certificate, "--tls-key-file", key]
        self.listening = ["--port", 0, *tls, "--tls-auth-clients", "no"] if certificate else ["--port", self.port]

    def __enter__(self):
        self.folder = tempfile.TemporaryDirectory()
        self.start()
        return self

    def __exit__(self, *_):
        self.kill()
        self.folder.cleanup()

    def start(self):
        options = ["--bind", "127.0.0.1", *map(str, self.listening), "--save", "", "--dir", self.folder.name]
        self.process = subprocess.Popen(["redis-server", *options], stdout=subprocess.DEVNULL)
        wait_for(self._answers, "Redis")

    def kill(self):
        self.process.kill()
        self.process.wait()

    def _answers(self):
        unchecked = {"ssl_cert_reqs": "none"} if self.url.startswith("rediss") else {}
        with suppress(redis.ConnectionError), redis.Redis.from_url(self.url, **unchecked) as client:
            return client.ping()
