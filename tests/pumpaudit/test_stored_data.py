"""What a release stored must open in every later one. Add a backup of each release's demo; never replace one."""

import pytest

from tests.needs import ROOT
from tests.servers import Installation

BACKUPS = sorted((ROOT / "tests" / "stored").glob("backup-*.zip"))


@pytest.mark.parametrize("backup", BACKUPS, ids=lambda path: path.stem)
def test_an_earlier_backup_opens_with_its_audits_and_reports(backup, tmp_path):
    with Installation(tmp_path / "site") as site:
        site.output("restore", backup)
        site.serve("--no-worker")
        api = site.api("demo")
        audits, runs = (api.get(f"{site.url}/api/v1/{name}/").json()["results"] for name in ("audits", "runs"))
        assert [(audit["missing"], audit["is_out_of_date"]) for audit in audits] == [([], False)] * 3
        assert [run["status"] for run in runs] == ["done"] * 4
        for run in runs:
            assert api.get(run["url"]).json()["result"]["scenarios"][0]["energy_kwh"] > 0
            assert api.get(run["pdf_url"]).content.startswith(b"%PDF")
