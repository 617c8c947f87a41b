"""What the settings take from the environment, and how they refuse it."""

import re
import runpy
import tomllib

import pytest
import yaml
from django.core.exceptions import ImproperlyConfigured

from pumpaudit.serving.web_server import behind_proxies
from tests.needs import ROOT

BAD_VALUES = {
    "PUMPAUDIT_SECRET_KEY": ["short"],
    "PUMPAUDIT_URL": ["https://example.org/pumps", "example.org", "https://example.org:port", "https://[::1"],
    "PUMPAUDIT_TIME_ZONE": ["Rome", "europe/rome", "Europe", "../etc", "+03:00"],
    "PUMPAUDIT_LOG_LEVEL": ["verbose", "10"],
    "PUMPAUDIT_SMTP_URL": ["mail.example.org", "smtp://", "smtp://example.org:x", "smtps://a:hidden/@example.org"],
    "PUMPAUDIT_MAIL_FROM": ["audit", "a@example.org\nBcc: b@example.org"],
    "DATABASE_URL": ["mysql://localhost/p", "postgresql://a:hidden@localhost:x/p", "postgresql://a:hidden@localhost"],
    "REDIS_URL": ["localhost", "redis://localhost:99999", "redis://localhost/x", "rediss://localhost?ssl_cert_reqs=x"],
    "PUMPAUDIT_TRUSTED_PROXY": ["proxy.example.org", "10.0.0.0/33"],
    "PUMPAUDIT_AUDIT_SECONDS": ["soon", "0", "9" * 5000],
}
# Compose sets the first two by its volume and its own Redis.
NOT_FOR_COMPOSE = {"PUMPAUDIT_DATA_DIR", "PUMPAUDIT_REDIS_CA_FILE"}


@pytest.fixture
def read_settings(monkeypatch):
    def read(**environment):
        for name, value in environment.items():
            monkeypatch.setenv(name, value)
        return runpy.run_path(str(ROOT / "pumpaudit" / "settings.py"))

    return read


@pytest.mark.parametrize(
    ("name", "value"), [(name, each) for name, values in BAD_VALUES.items() for each in values], ids=lambda x: x[:40]
)
def test_a_bad_setting_is_named_and_no_password_is_shown(read_settings, name, value):
    with pytest.raises(ImproperlyConfigured, match=f"^{name} ") as refusal:
        read_settings(**{name: value})
    assert "hidden" not in str(refusal.value)


def test_a_mistyped_time_zone_gets_the_nearest_one(read_settings):
    with pytest.raises(ImproperlyConfigured, match="such as Europe/Moscow"):
        read_settings(PUMPAUDIT_TIME_ZONE="europe/moskow")


@pytest.mark.parametrize(
    ("proxies", "peer", "client"),
    [
        ("172.16.0.0/12", "172.18.0.1", "192.0.2.7"),
        ("172.16.0.0/12", "172.32.0.1", "172.32.0.1"),
        ("10.0.0.1, fd00::/8", "fd00::5", "192.0.2.7"),
        ("10.0.0.1, fd00::/8", "10.0.0.1", "192.0.2.7"),
        ("10.0.0.1", "10.0.0.10", "10.0.0.10"),
        ("*", "10.0.0.10", "192.0.2.7"),
        ("", "127.0.0.1", "127.0.0.1"),
    ],
)
def test_only_a_trusted_proxy_names_the_client(read_settings, proxies, peer, client):
    networks = read_settings(PUMPAUDIT_TRUSTED_PROXY=proxies)["TRUSTED_PROXIES"]
    application = behind_proxies(lambda environ, _: environ["REMOTE_ADDR"], networks)
    # The client wrote the first address itself, and the proxy added the second.
    assert application({"REMOTE_ADDR": peer, "HTTP_X_FORWARDED_FOR": "198.51.100.1, 192.0.2.7"}, None) == client


def test_every_setting_is_documented_and_passed_on_by_compose():
    sources = "".join(path.read_text("utf-8") for path in (ROOT / "pumpaudit").rglob("*.py"))
    documented = set(re.findall(r"^\| `([A-Z_]+)` \|", (ROOT / "docs" / "deployment.md").read_text("utf-8"), re.M))
    assert documented == set(re.findall(r"PUMPAUDIT_[A-Z_]+|DATABASE_URL|REDIS_URL", sources))
    services = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]
    assert set(services["web"]["environment"]) == set(services["worker"]["environment"]) == documented - NOT_FOR_COMPOSE


def test_celery_chooses_the_version_of_the_redis_client():
    needed = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["dependencies"]
    assert [each.partition(">")[0] for each in needed if "redis" in each] == ["celery[redis]"]
