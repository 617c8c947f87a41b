"""What users see of an installation, in any release: `python visit.py KEYS.json [--pdf]` prints it as JSON.

How appended readings are kept is the product's affair, so the table that holds them is left out. They are checked by
their totals and by sending every one again, which must add and change nothing.
"""

import hashlib
import io
import json
import sys
from html import escape
from pathlib import Path

LISTS = ("pumps", "stations", "demand-profiles", "logs", "tariffs", "uploads", "audits", "runs", "history")
OF_TABLE = ("file", "separator", "decimal_mark", "header_row", "time")


def client(token=None):
    from django.test import Client

    return Client(headers={"host": "localhost"} | ({"authorization": f"Bearer {token}"} if token else {}))


def get(visitor, url, **query):
    response = visitor.get(url, query)
    assert response.status_code == 200, (url, response.status_code, response.content[:500])
    return response


def post(api, path, body):
    return api.post(f"/api/v1/{path}/", body, content_type="application/json")


def digest(response):
    return hashlib.sha256(response.getvalue()).hexdigest()


def workspace(api, keys):
    seen = {}
    for name in LISTS:
        listed = get(api, f"/api/v1/{name}/", page_size=500).json()["results"]
        if name == "history":
            seen[name] = listed
            continue
        listed = [each for each in listed if name != "uploads" or each["name"] in keys["uploads"]]
        seen[name] = {each["id"]: get(api, f"/api/v1/{name}/{each['id']}/").json() for each in listed}
    seen["counts"] = {name: len(objects) for name, objects in seen.items()}
    for key, upload in seen["uploads"].items():
        upload["content"] = digest(get(api, f"/api/v1/uploads/{key}/content/"))
    for key, run in seen["runs"].items():
        run["audit_file"] = get(api, f"/api/v1/runs/{key}/audit-file/").json()
        run["order_of_pumps"] = list(run["audit_file"]["pumps"])
        names = keys["files_of_runs"][key]
        run["files"] = {name: digest(get(api, f"/api/v1/runs/{key}/file/", name=name)) for name in names}
    for path, readings in keys["readings"].items():
        name, key = path.split("/")
        if source := seen[name].get(key):
            source.pop("upload", None)
            source["block"] = {option: value for option, value in source["block"].items() if option not in OF_TABLE}
            source["sent_again"] = post(api, f"{path}/readings", readings).json()
    return seen


def people(keys):
    from accounts.models import Invitation, Membership, Token, User

    return {
        "users": list(User.objects.order_by("pk").values("pk", "username", "email", "password", "language", "units")),
        "members": list(
            Membership.objects.order_by("pk").values("pk", "user", "workspace__name", "role", "created_at")
        ),
        "tokens": list(Token.objects.order_by("pk").values("pk", "name", "membership", "read_only")),
        "invitations": list(Invitation.objects.values("pk", "name", "role", "expires_at")),
        "invitation_page": client().get(f"/join/{keys['invitation']}/").status_code,
        "read_only_token": [
            client(keys["read_only_token"]).get("/api/v1/pumps/").status_code,
            post(client(keys["read_only_token"]), "audits", {"name": "Refused"}).status_code,
        ],
    }


def open_reports(keys, runs, with_pdf):
    browser = client()
    assert browser.post("/sign-in/", keys["sign_in"]).status_code == 302
    for key, run in runs.items():
        assert escape(run["name"]) in get(browser, f"/runs/{key}/").text
        if with_pdf and run["status"] == "done":
            import pypdf

            pages = pypdf.PdfReader(io.BytesIO(get(browser, run["pdf_url"]).getvalue())).pages
            assert run["name"] in " ".join(pages[0].extract_text().split())


def go_on_working(api, keys):
    """New rows must find free ids, and a new reading its place after the old ones."""
    answers = {}
    for path, readings in keys["readings"].items():
        later = {
            "time": [readings["time"][0].replace("2025-03-01", "2025-03-03")],
            "columns": {name: values[:1] for name, values in readings["columns"].items()},
        }
        answers[path] = post(api, f"{path}/readings", later).json(), get(api, f"/api/v1/{path}/").json()["figures"]
    return answers


def visit(keys, with_pdf):
    apis = [client(token) for token in keys["tokens"]]
    seen = {"people": people(keys), "workspaces": [workspace(api, keys) for api in apis]}
    open_reports(keys, seen["workspaces"][0]["runs"], with_pdf)
    return seen | {"new_readings": go_on_working(apis[0], keys)}


if __name__ == "__main__":
    from pumpaudit.startup import load_django

    load_django()
    print(json.dumps(visit(json.loads(Path(sys.argv[1]).read_text()), "--pdf" in sys.argv), default=str))
