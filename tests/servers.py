"""Real PumpAudit processes on loopback, for tests and benchmarks."""

import json
import os
import socket
import subprocess
import sys
import time
from contextlib import suppress

import requests

COMMAND = [sys.executable, "-m", "pumpaudit"]


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


def wait_for(condition, what, seconds=120):
    deadline = time.monotonic() + seconds
    while time.monotonic() < deadline:
        with suppress(requests.ConnectionError):
            if found := condition():
                return found
        time.sleep(0.1)
    raise TimeoutError(f"waited {seconds} s for {what}")


class Installation:
    """A data directory, its environment, and the processes that were started on it."""

    def __init__(self, folder, command=COMMAND, **environment):
        folder.mkdir(exist_ok=True)
        self.folder, self.command, self.port, self.processes = folder, command, free_port(), []
        self.url, self.log = f"http://127.0.0.1:{self.port}", folder / "output.log"
        inherited = {name: value for name, value in os.environ.items() if not name.startswith("DJANGO_")}
        own = {"PUMPAUDIT_DATA_DIR": str(folder / "data"), "PUMPAUDIT_URL": self.url}
        self.environment = inherited | own | environment

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for process in self.processes:
            process.terminate()
        for process in self.processes:
            process.wait(60)

    def call(self, *arguments):
        command = [*self.command, *map(str, arguments)]
        return subprocess.run(command, env=self.environment, cwd=self.folder, capture_output=True, text=True)

    def output(self, *arguments):
        finished = self.call(*arguments)
        assert finished.returncode == 0, finished.stderr
        return finished.stdout.strip()

    def start(self, *arguments):
        with self.log.open("a") as log:
            command = [*self.command, *map(str, arguments)]
            self.processes.append(
                subprocess.Popen(command, env=self.environment, cwd=self.folder, stdout=log, stderr=log)
            )
        return self.processes[-1]

    def serve(self, *arguments):
        process = self.start("serve", "--port", self.port, *arguments)

        def answers():
            assert process.poll() is None, self.log.read_text()
            return requests.get(f"{self.url}/healthz", timeout=120).ok

        wait_for(answers, "the server")
        return process

    def sign_in(self, page, name):
        """Sign a browser in as `name`, who gets an empty workspace if new."""
        page.goto(self.output("sign-in-link", name))

    def api(self, name):
        session = requests.Session()
        session.headers["Authorization"] = f"Bearer {self.output('token', name)}"
        return session

    def wait_until_ready(self):
        wait_for(lambda: requests.get(f"{self.url}/readyz", timeout=30).ok, "readiness")

    def log_lines(self):
        return [json.loads(line) for line in self.log.read_text().splitlines() if line.startswith("{")]


def children_of(process):
    return [int(pid) for pid in subprocess.run(["pgrep", "-P", str(process.pid)], capture_output=True).stdout.split()]


def finished_run(api, url):
    wait_for(lambda: api.get(f"{url}status/").json()["finished_at"], "the run to finish")
    return api.get(url).json()
