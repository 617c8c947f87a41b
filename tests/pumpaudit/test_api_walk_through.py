import os
import re
import shutil
import subprocess
import sysconfig

from tests.needs import ROOT, need


def test_the_commands_of_the_api_page_run_as_they_stand(server, tmp_path):
    need(shutil.which("curl") and shutil.which("bash"), "curl and bash")
    blocks = re.findall(r"```sh\n(.*?)```", (ROOT / "docs" / "api.md").read_text(encoding="utf-8"), re.DOTALL)
    environment = server.environment | {"PATH": sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"]}
    script = "\n".join(["set -euo pipefail", *blocks])
    ran = subprocess.run(
        ["bash", "-c", script], cwd=tmp_path, env=environment, capture_output=True, text=True, timeout=300
    )
    assert ran.returncode == 0, ran.stdout + ran.stderr
    saving_kwh, readings_added, top_station, link, admin = ran.stdout.splitlines()
    assert (link.startswith(server.url), admin) == (True, "scada")
    assert (float(saving_kwh) > 0, readings_added, top_station) == (True, "2", "Example station")
    assert (tmp_path / "report.pdf").read_bytes().startswith(b"%PDF")
    assert (tmp_path / "tables.xlsx").read_bytes().startswith(b"PK")
    runs = server.api("scada").get(f"{server.url}/api/v1/runs/").json()["results"]
    assert [run["status"] for run in runs] == ["done"] * 3
