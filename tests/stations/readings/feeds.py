"""A log or a demand profile, fed and read over the API."""

import csv
import datetime as dt
import io

from stations.models import Upload
from tests.audits.run_documents import case

FLOW = "Flow (m3/h)"


def minutes(count, start=0):
    return [(dt.datetime(2024, 1, 1) + dt.timedelta(minutes=at)).isoformat() for at in range(start, start + count)]


class Feed:
    def __init__(self, api, answer, kind="demand-profiles"):
        assert answer.status_code == 201, answer.text
        self.api, self.id = api, answer.json()["id"]
        self.url = f"/api/v1/{kind}/{self.id}/"

    @classmethod
    def started(cls, api, times, flows=None, column=FLOW, **block):
        readings = {"time": times, "columns": {column: flows or [500 + at % 7 for at in range(len(times))]}}
        return cls(api, api.post("/api/v1/demand-profiles/", {"name": "Town", "block": block, "readings": readings}))

    @classmethod
    def of_file(cls, api, workspace, text, **block):
        block["file"] = Upload.store(workspace, "export.csv", text.encode()).name
        return cls(api, api.post("/api/v1/demand-profiles/", {"name": "Town", "block": block}))

    def post(self, times, flows, column=FLOW):
        return self.api.post(f"{self.url}readings/", {"time": times, "columns": {column: flows}})

    def send(self, times, flows, column=FLOW):
        answer = self.post(times, flows, column)
        assert answer.status_code == 200, answer.text
        return answer.json()

    def delete(self, **span):
        return self.api.delete(f"{self.url}readings/", query_params=span)

    def get(self):
        return self.api.get(self.url).json()

    def csv(self, **span):
        return self.api.get(f"{self.url}readings/", span).content

    def rows(self, **span):
        return [(row[0], float(row[1])) for row in list(csv.reader(io.StringIO(self.csv(**span).decode())))[1:]]

    def document(self):
        return case() | {"demand": self.get()["block"]}

    def run(self):
        answer = self.api.post("/api/v1/runs/", self.document())
        assert answer.status_code == 202, answer.text
        return answer.json()

    def file_of(self, run):
        name = self.api.get(run["audit_file_url"]).json()["demand"]["file"]
        return self.api.get(f"{run['url']}file/", {"name": name}).content
