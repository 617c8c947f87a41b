"""Fills a new installation with invented examples of all that users store, and prints the keys to it as JSON."""

import json
from datetime import UTC, datetime

from pumpaudit.startup import open_installation

PASSWORD = "an example pass phrase"
CURVE = {"flow_m3h": [0, 400, 800, 1200], "head_m": [70, 66.5, 56, 38.5], "efficiency_pct": [0, 62, 83, 62]}
TIMES = [f"2025-03-{1 + hour // 24:02}T{hour % 24:02}:00:00" for hour in range(48)]
FLOWS = [500 + 37.25 * (hour * 5 % 9) for hour in range(48)]
POWERS = [round(118 + flow / 22, 2) for flow in FLOWS]
TODAY = {"name": "Today", "control": "throttle"}
DRIVE = {"name": "Привод", "control": "speed", "drives": ["P1"], "investment": 18000}


def batch(columns, start=0, end=48, zone=""):
    values = {name: column[start:end] for name, column in columns.items()}
    return {"time": [time + zone for time in TIMES[start:end]], "columns": values}


def table(columns, end):
    rows = zip(TIMES[:end], *columns.values(), strict=False)
    return "".join(";".join(map(str, row)) + "\r\n" for row in [("Time", *columns), *rows]).encode()


def add_people():
    from accounts.models import Invitation, Membership, Token, User, Workspace

    def token(member, **options):
        return Token.issue(workspace=member.workspace, membership=member, name="SCADA", **options)[1]

    ada = User.objects.create_user("ada", "ada@example.org", PASSWORD)
    first = Workspace.found("Example Water", ada)
    engineer = User.objects.create_user("инженер", language="ru", units="us")
    Membership.objects.create(workspace=first, user=engineer, role="engineer")
    Membership.objects.create(workspace=first, user=User.objects.create_user("viewer"), role="viewer")
    second = Workspace.found("Пример водоканала", engineer)
    lasting = datetime(2200, 1, 1, tzinfo=UTC)
    return {
        "sign_in": {"username": "ada", "password": PASSWORD},
        "tokens": [token(each.memberships.get(role="admin")) for each in (first, second)],
        "read_only_token": token(ada.memberships.get(), read_only=True),
        "invitation": Invitation.issue(workspace=first, name="A colleague", role="viewer", expires_at=lasting)[1],
    }


def add_work(keys):
    from django.core.files.uploadedfile import SimpleUploadedFile
    from visit import client, post

    from audits.jobs.execution import compute_run
    from audits.models import Run

    api, other = map(client, keys["tokens"])

    def make(path, by=api, **body):
        answer = post(by, path, body)
        assert answer.status_code < 300, (path, answer.text)
        return answer.json().get("id")

    def upload(name, content):
        assert api.post("/api/v1/uploads/", {"file": SimpleUploadedFile(name, content)}).status_code == 201
        keys["uploads"].append(name)
        return name

    def appended(kind, name, block, columns, file=None, zone=""):
        start = {"readings": batch(columns, 0, 24, zone)} if file is None else {}
        block |= {"file": upload(file, table(columns, 24))} if file else {}
        key = make(kind, name=name, block=block, **start)
        mistaken = {column: [value + 1 for value in values] for column, values in columns.items()}
        for readings in (batch(columns, 36, 48, zone), batch(mistaken, 22, 30, zone), batch(columns, 22, 36, zone)):
            make(f"{kind}/{key}/readings", **readings)
        keys["readings"][f"{kind}/{key}"] = batch(columns, zone=zone)
        return key

    keys |= {"uploads": [], "readings": {}}
    pump = make("pumps", name="Example large pump", block={"curve": CURVE})
    make(f"pumps/{pump}/tests", flow_m3h=[400, 800], head_m=[65.5, 55])
    small = make("pumps", name="Насос", block={"nameplate": {"flow_m3h": 700, "head_m": 52}})
    make("pumps", other, name="Example large pump", block={"curve": CURVE})
    make("tariffs", other, name="Theirs", block={"currency": "RUB", "price_per_kwh": 7.5})
    system = {"static_head_m": 32, "point": {"flow_m3h": 900, "head_m": 50}}
    units = [{"name": "P1", "pump": pump, "motor": {"efficiency_pct": 95}}]
    station = make("stations", name="Example station", block={"system": system, "units": units})

    flows, both = {"Flow (m3/h)": FLOWS}, {"Flow (m3/h)": FLOWS, "Power (kW)": POWERS}
    metered = appended("demand-profiles", "Metered", {}, flows, "расход.csv")
    appended("demand-profiles", "Live", {}, flows, zone="+01:00")
    log = appended("logs", "Totals", {"total_flow": "Flow", "total_power": "Power"}, both, "scada.csv")
    appended("logs", "Units", {"units": {"P1": {"flow": "Flow", "power": "Power"}}}, both)
    make("demand-profiles", name="From a file", block={"file": upload("flows.csv", table(flows, 48))})
    make("demand-profiles", name="Typed", block={"series": {"start": TIMES[0], "step_minutes": 60, "flow_m3h": FLOWS}})
    regimes = make("demand-profiles", name="Two", block={"regimes": {"flow_m3h": [500, 850], "hours": [5000, 3760]}})
    tariff = make("tariffs", name="Flat", block={"currency": "EUR", "price_per_kwh": 0.12})
    prices = {"file": upload("prices.csv", table({"Price (EUR/kWh)": [flow / 5000 for flow in FLOWS]}, 48))}
    hourly = make("tariffs", name="Hourly", block={"currency": "EUR", "price_per_kwh": 0.12, "prices": prices})
    assert api.delete(f"/api/v1/audits/{make('audits', name='Deleted')}/").status_code == 204
    make("audits", name="A draft")

    def audit(name, **parts):
        return make(
            "audits", **{"name": name, "station": station, "tariff": tariff, "scenarios": [TODAY, DRIVE]} | parts
        )

    swap = {"name": "Another pump", "control": "throttle", "changes": {"P1": {"pump": small}}}
    by_meter = audit("Example meter", demand=metered, tariff=hourly, scenarios=[TODAY, DRIVE, swap])
    by_log = audit("Пример журнала", log=log)
    searched = audit("Example search", demand=regimes, retrofit={"drive": {"per_kw": 100}})
    make(f"runs/{make(f'audits/{by_log}/runs')}/cancel")
    for path in (f"{by_meter}/runs", f"{by_log}/runs", f"{searched}/retrofit-searches"):
        compute_run(make(f"audits/{path}"))
    document = api.get(f"/api/v1/audits/{searched}/audit-file/").json()
    compute_run(make("runs", **document | {"name": "A failure", "demand": {"file": upload("bad.csv", b"a,b\nx,y\n")}}))
    make("runs", **document | {"name": "Waiting"})
    statuses = sorted(Run.objects.values_list("status", flat=True))
    assert statuses == ["cancelled", "done", "done", "done", "failed", "queued"], Run.objects.values("status", "faults")
    keys["files_of_runs"] = {str(run.pk): [each.name for each in run.snapshots.all()] for run in Run.objects.all()}
    return keys


if __name__ == "__main__":
    open_installation(None)
    print(json.dumps(add_work(add_people())))
