"""Real servers and workers, embedded and on PostgreSQL with Redis, and what happens when they are killed."""

import os
import signal
import subprocess
from collections import Counter
from contextlib import ExitStack, contextmanager
from pathlib import Path

import psycopg
import pytest
import requests
import yaml

from tests.audits.run_documents import case, slow_audit, unlike_units
from tests.needs import ROOT
from tests.servers import Installation, children_of, finished_run, wait_for
from tests.services import OwnRedis, postgres_database

pytestmark = [pytest.mark.end_to_end, pytest.mark.skipif(os.name == "nt", reason="needs POSIX signals")]

SERVICES = yaml.safe_load((ROOT / "docker-compose.yml").read_text())["services"]
QUICK = {"PUMPAUDIT_WORKER_SILENCE_SECONDS": "6", "PUMPAUDIT_LOG_LEVEL": "info"}


class Site:
    """`supervisor` is the process whose children are the workers."""

    def __init__(self, installation, redis=None):
        self.installation, self.redis = installation, redis
        self.start()
        self.api = installation.api("tester")

    def start(self):
        if self.redis:
            # The commands of docker-compose.yml, but on loopback and a free port.
            self.web = self.installation.serve(
                *SERVICES["web"]["command"][2:], "--host", "127.0.0.1", "--port", self.installation.port
            )
            self.supervisor = self.installation.start(*SERVICES["worker"]["command"][1:])
        else:
            self.web = self.supervisor = self.installation.serve()
        self.installation.wait_until_ready()

    def submit(self, document):
        response = self.api.post(f"{self.installation.url}/api/v1/runs/", json=document)
        assert response.status_code == 202, response.text
        return response.json()["url"]

    def one_running_and_two_waiting(self):
        urls = [self.submit(slow_audit()), self.submit(case()), self.submit(case())]
        wait_for(lambda: self.api.get(urls[0]).json()["status"] == "running", "the run to start")
        return urls

    def finish_once(self, urls):
        runs = [finished_run(self.api, url) for url in urls]
        assert [run["status"] for run in runs] == ["done"] * len(urls)
        lines = self.installation.log_lines
        endings = lambda: Counter(line["run"] for line in lines() if line["message"] == "run finished")  # noqa: E731
        wait_for(lambda: all(endings()[run["id"]] for run in runs), "the log")
        assert [endings()[run["id"]] for run in runs] == [1] * len(urls)
        return runs


@contextmanager
def open_site(folder: Path, on_services):
    with ExitStack() as stack:
        redis = stack.enter_context(OwnRedis()) if on_services else None
        addresses = {"DATABASE_URL": stack.enter_context(postgres_database()), "REDIS_URL": redis.url} if redis else {}
        yield Site(stack.enter_context(Installation(folder, **QUICK, **addresses)), redis)


@pytest.fixture(scope="module")
def embedded(tmp_path_factory):
    with open_site(tmp_path_factory.mktemp("embedded"), on_services=False) as site:
        yield site


@pytest.fixture(scope="module")
def on_services(tmp_path_factory):
    with open_site(tmp_path_factory.mktemp("services"), on_services=True) as site:
        yield site


@pytest.fixture(params=["embedded", "on_services"])
def site(request):
    return request.getfixturevalue(request.param)


def kill_workers(site):
    for worker in children_of(site.supervisor):
        os.kill(worker, signal.SIGKILL)


def test_a_real_worker_computes_an_audit(site):
    (run,) = site.finish_once([site.submit(case())])
    expected = {name: each["energy_kwh"] for name, each in case("single_affinity.expected").items()}
    assert {each["name"]: each["energy_kwh"] for each in run["result"]["scenarios"]} == pytest.approx(
        expected, rel=1e-3
    )
    assert site.api.get(run["pdf_url"]).content.startswith(b"%PDF")


def test_a_worker_works_on_past_damaged_files_in_the_embedded_queue(embedded):
    queue, workers = embedded.installation.folder / "data" / "queue", children_of(embedded.web)
    queue.mkdir(exist_ok=True)
    for name, content in {"1_empty": b"", "2_cut": b'{"body": "W1', "00000000_zeros": bytes(500)}.items():
        (queue / f"{name}.audit.msg").write_bytes(content)
    embedded.finish_once([embedded.submit(case())])
    wait_for(lambda: not list(queue.glob("*.audit.msg")), "the damaged files to go")
    assert children_of(embedded.web) == workers


def test_runs_outlive_a_killed_worker(site):
    urls = site.one_running_and_two_waiting()
    kill_workers(site)
    assert [run["attempts"] for run in site.finish_once(urls)] == [2, 1, 1]


def test_runs_outlive_a_power_cut(site):
    urls, workers = site.one_running_and_two_waiting(), children_of(site.supervisor)
    for process_id in {*workers, site.supervisor.pid, site.web.pid}:
        os.kill(process_id, signal.SIGKILL)
    site.web.wait()
    site.start()
    assert site.finish_once(urls)[0]["attempts"] == 2


def test_runs_outlive_a_restart_of_redis_that_empties_it(on_services):
    site = on_services
    urls = site.one_running_and_two_waiting()
    site.redis.kill()
    readiness = requests.get(f"{site.installation.url}/readyz")
    assert (readiness.status_code, readiness.json()["database"], readiness.json()["broker"]) == (503, True, False)
    site.finish_once(urls)
    accepted_while_down = site.submit(case())
    site.redis.start()
    site.finish_once([accepted_while_down])
    site.installation.wait_until_ready()


def test_runs_outlive_the_loss_of_every_database_connection(on_services):
    urls = on_services.one_running_and_two_waiting()
    with psycopg.connect(on_services.installation.environment["DATABASE_URL"]) as database:
        others = "FROM pg_stat_activity WHERE datname = current_database() AND pid <> pg_backend_pid()"
        database.execute(f"SELECT pg_terminate_backend(pid, 5000) {others} AND backend_type = 'client backend'")
    assert requests.get(f"{on_services.installation.url}/readyz").json()["database"]
    on_services.finish_once(urls)


def test_the_health_checks_of_the_compose_file_pass(on_services):
    installation = on_services.installation
    assert installation.call(*SERVICES["worker"]["healthcheck"]["test"][2:]).returncode == 0
    probe = SERVICES["web"]["healthcheck"]["test"][3].replace(":8000", f":{installation.port}")
    assert subprocess.run([installation.command[0], "-c", probe]).returncode == 0


@pytest.mark.parametrize("long", [slow_audit(search=True), unlike_units(8, 32, 2000)], ids=["search", "audit"])
def test_a_long_run_holds_up_no_short_one_and_can_be_cancelled(long, embedded):
    search = embedded.submit(long)
    wait_for(lambda: embedded.api.get(search).json()["status"] == "running", "the search to start")
    embedded.finish_once([embedded.submit(case())])
    assert embedded.api.get(search).json()["status"] == "running"
    cancelled = embedded.api.post(f"{search}cancel/").json()
    stopped = ("run stopped", cancelled["id"])
    wait_for(lambda: stopped in [(x["message"], x.get("run")) for x in embedded.installation.log_lines()], "the stop")
    assert embedded.api.get(search).json()["status"] == "cancelled"


def test_ctrl_c_stops_everything_and_the_next_start_finishes_the_runs(embedded):
    urls, workers = embedded.one_running_and_two_waiting(), children_of(embedded.web)
    embedded.web.send_signal(signal.SIGINT)
    assert embedded.web.wait(60) == 0
    assert len(workers) == 2
    for worker in workers:
        with pytest.raises(ProcessLookupError):
            os.kill(worker, 0)
    embedded.start()
    assert embedded.finish_once(urls)[0]["attempts"] == 1
