"""The commands, the settings and the wheel, each in a process of its own."""

import os
import re
import socket
import subprocess
import sys
import zipfile

import pytest
import requests

from pumpaudit import environment
from tests.needs import ROOT
from tests.servers import Installation, finished_run, wait_for


def python(*arguments, **options):
    return subprocess.run([sys.executable, *map(str, arguments)], capture_output=True, text=True, **options)


@pytest.mark.end_to_end
def test_the_wheel_serves_the_demo_outside_the_checkout(tmp_path):
    built = python("-m", "hatchling", "build", "--target", "wheel", "--directory", tmp_path, cwd=ROOT)
    assert built.returncode == 0, built.stderr
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "installed")
    with Installation(tmp_path / "home", PYTHONPATH=str(tmp_path / "installed"), PUMPAUDIT_URL="") as site:
        found = python("-c", "import pumpaudit; print(pumpaudit.__file__)", env=site.environment, cwd=site.folder)
        assert found.stdout.startswith(str(tmp_path / "installed"))
        site.serve("--demo")
        link = wait_for(lambda: re.search(r"http://\S+/sign-in/\S+", site.log.read_text()), "the link")[0]
        browser = requests.Session()
        home = browser.get(link, headers={"Accept-Language": "ru"})
        assert "Аудиты" in home.text
        assert requests.get(link).status_code == 403
        for path in [*re.findall(r'"(/static/[^"]+)"', home.text), "/static/plotly/plotly.min.js"]:
            assert browser.get(site.url + path).ok, path
        api = site.api("demo")
        runs = [
            finished_run(api, run["url"]) for run in api.get(f"{site.url}/api/v1/runs/?kind=audit").json()["results"]
        ]
        assert {run["status"] for run in runs} == {"done"}
        assert browser.get(runs[0]["pdf_url"]).content.startswith(b"%PDF")


def test_tokens_made_side_by_side_on_a_new_data_directory_all_work(tmp_path):
    with Installation(tmp_path) as site:
        assert [each.wait() for each in [site.start("token", name) for name in ("ada", "ada", "bo")]] == [0, 0, 0]
        tokens = re.findall(r"pa_[\w-]{43}", site.log.read_text())
        assert site.log.read_text().count("Created a new installation in") == 1
        site.serve("--no-worker")
        for token in tokens:
            assert requests.get(f"{site.url}/api/v1/runs/", headers={"Authorization": f"Bearer {token}"}).ok
        readiness = requests.get(f"{site.url}/readyz")
    assert len(set(tokens)) == 3
    assert readiness.status_code == 503
    assert readiness.json() == {"status": "unavailable", "database": True, "broker": True, "worker": False}


def test_a_port_in_use_is_named(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        refused = Installation(tmp_path).call("serve", "--port", taken.getsockname()[1])
    assert refused.returncode == 2
    assert "Choose another with --port" in refused.stderr


def test_a_bad_setting_is_named_at_start_with_no_traceback(tmp_path):
    """tests/pumpaudit/serving/test_settings.py has every setting."""
    site = Installation(tmp_path, PUMPAUDIT_TIME_ZONE="Rome")
    for refused in (site.call("token", "ada"), python(ROOT / "manage.py", "migrate", env=site.environment)):
        assert (refused.returncode, refused.stderr.split()[0]) == (2, "PUMPAUDIT_TIME_ZONE")


def test_the_secret_key_is_generated_once_for_each_installation_and_kept_private(tmp_path):
    (tmp_path / "other").mkdir()
    key = environment.secret_key(tmp_path)
    assert key == environment.secret_key(tmp_path) != environment.secret_key(tmp_path / "other")
    assert os.name == "nt" or (tmp_path / "secret-key").stat().st_mode & 0o077 == 0


@pytest.mark.parametrize("check", ["check --deploy --fail-level WARNING", "makemigrations --check --dry-run"])
def test_djangos_checks_are_clean(tmp_path, check):
    site = Installation(tmp_path, PUMPAUDIT_URL="https://audit.example.org")
    checked = python(ROOT / "manage.py", *check.split(), env=site.environment)
    assert checked.returncode == 0, checked.stdout + checked.stderr


def test_the_compose_file_fits_the_compose_schema_and_has_no_default_secret():
    compose = ROOT / "docker-compose.yml"
    checked = python("-m", "check_jsonschema", "--builtin-schema", "vendor.compose-spec", compose)
    assert checked.returncode == 0, checked.stdout
    assert set(re.findall(r"\$\{\w*(?:SECRET_KEY|PASSWORD)(..)", compose.read_text())) == {":?"}


def test_computing_a_file_never_loads_django():
    script = "import sys; from pumpaudit.cli import main; main(sys.argv[1:]); sys.exit('django' in sys.modules)"
    computed = python("-c", script, "run", ROOT / "tests" / "cases" / "single_affinity.json")
    assert (computed.returncode, computed.stderr) == (0, "")
