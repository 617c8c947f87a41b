"""Sending a file on to the import that reads it, whichever page it was given to."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _

from intake.epanet import read_epanet
from intake.file_kinds import file_kind, misplaced
from intake.table_kinds import table_kind
from intake.tables.table import open_tables
from intake.urdb.record import records_in
from stations.importing import IMPORTS
from stations.models import Upload

DOCUMENT = "document"
DOCUMENT_KINDS = {"audit", "bundle", "catalog"}
_SERIES = {"demand", "log", "prices"}


def import_kind(name: str, content: bytes, wanted: str) -> str:
    """A key of `IMPORTS`, or `DOCUMENT`. A file that no page can open is refused here, before it is stored."""
    kind = file_kind(content)
    if kind in DOCUMENT_KINDS:
        return DOCUMENT
    if kind in {"backup", "swmm"}:
        raise misplaced(kind)
    if kind == "urdb" or (kind is None and wanted == "urdb"):
        records_in(content)
        return "urdb"
    if kind == "epanet" or (kind is None and (wanted == "epanet" or name.lower().endswith(".inp"))):
        read_epanet(content)
        return "epanet"
    found = table_kind(open_tables(content).values())
    if wanted in _SERIES:
        return "pumps" if found == "pumps" else wanted
    if found == "readings":
        return "tests" if wanted == "tests" else "log"
    if wanted in {"pumps", "tests"}:
        return found if found in _SERIES else wanted
    return found or "demand"


@dataclass(frozen=True)
class Destination:
    """`notice` tells a user who is sent to another import than the one that they chose."""

    url: str
    notice: str

    @classmethod
    def of(cls, upload: Upload, kind: str, wanted: str, query: Mapping[str, str]) -> Self:
        notice = _("By its content, this file belongs under “%(kind)s”, so it was opened there.")
        if kind == DOCUMENT:
            url = reverse("audits:import", query={"upload": upload.pk})
            return cls(url, notice % {"kind": _("Import an audit file")})
        if kind == wanted:
            return cls(reverse("stations:import-file", args=[upload.pk], query={**query, "kind": kind}), "")
        # What the first page was to fill in or replace is of another kind.
        onward = {key: query[key] for key in query.keys() & {"next"}} | {"kind": kind}
        url = reverse("stations:import-file", args=[upload.pk], query=onward)
        return cls(url, notice % {"kind": IMPORTS[kind].label})

    def response(self, request: HttpRequest) -> HttpResponse:
        if self.notice:
            messages.info(request, self.notice)
        return redirect(self.url)
