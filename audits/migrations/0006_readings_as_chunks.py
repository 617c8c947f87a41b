"""Cuts the tables of readings that 0.1.0 wrote into chunks. Each keeps its name, and each run its file to the byte.

A run's copy that the table still begins with becomes a pin on an earlier revision. A table that is not plainly in order
of time stays a file, and is read as one at its next batch. The form of a chunk is spelled out here, so that this
migration does the same whatever becomes of the code.
"""

import csv
import hashlib
import io
import re
import secrets
import zlib
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np
from django.db import migrations

CHUNK_BYTES = 64 * 1024
HOUR_S = 3600
STAMP = re.compile(rb"^(\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d)([-+]\d\d:\d\d)?,", re.MULTILINE)
FORMULA = re.compile(r'(^|[;\t])(?=[\s"]*[-=+@])')


def keys_of(body: bytes) -> tuple[Any, bool] | None:
    """Each row's key, and whether the stamps have offsets."""
    locals_, offsets = [], []
    for start, stop in cuts(body, []):
        stamps = STAMP.findall(body[start:stop])
        locals_.append(np.array([stamp for stamp, _ in stamps], "S19").astype("M8[s]").astype(np.int64))
        offsets.append(np.array([offset for _, offset in stamps], "S6"))
    local = np.concatenate(locals_)
    written, which = np.unique(np.concatenate(offsets), return_inverse=True)
    is_utc = any(written)
    if len(local) != body.count(b"\n") or is_utc != all(written):
        return None
    if is_utc:
        seconds = [int(each[:1] + b"1") * (int(each[1:3]) * HOUR_S + int(each[4:]) * 60) for each in written]
        keys = local - np.array(seconds)[which]
    else:
        hours, goes_back = local // HOUR_S, np.diff(local, prepend=local[:1] - 1) <= 0
        second_pass = np.maximum.accumulate(np.where(goes_back, hours, hours.min() - 1)) == hours
        keys = local + (hours + second_pass) * HOUR_S
    # A first batch was sorted by its stamps, so there the two passes through the autumn hour alternate.
    return (keys, is_utc) if (np.diff(keys) > 0).all() else None


def cuts(body: bytes, ends: list[int]) -> Iterator[tuple[int, int]]:
    """Pieces of whole lines, of which one stops at each of `ends`."""
    start = 0
    for end in [*ends, len(body)]:
        while start < end:
            stop = body.index(b"\n", min(start + CHUNK_BYTES, end - 1)) + 1
            yield start, stop
            start = stop


def as_text(header: bytes) -> bytes:
    text = io.StringIO()
    names = next(csv.reader([header.decode()]))
    csv.writer(text, lineterminator="\n").writerow([FORMULA.sub(r"\1'", name) for name in names])
    return text.getvalue().encode()


def opening(packed: bytes) -> bytes:
    """The header and the first row, by which a run's copy finds its table."""
    return b"\n".join(zlib.decompressobj().decompress(packed, 2**17).split(b"\n", 2)[:2])


def convert(apps: Any, upload: Any, copies: dict[tuple[Any, bytes], list[int]]) -> None:
    snapshots = apps.get_model("audits.Snapshot").objects
    header, _, body = zlib.decompress(upload.packed).partition(b"\n")
    if not body.endswith(b"\n") or header.count(b'"') % 2 or b"\r" in header or (found := keys_of(body)) is None:
        return
    (keys, is_utc), header = found, as_text(header)
    content, sizes = header + body, {}
    for key in copies[upload.workspace_id, opening(upload.packed)]:
        if copy := snapshots.filter(pk=key, readings=None).first():
            text = zlib.decompress(copy.packed)
            if content.startswith(text) and text.endswith(b"\n") and len(text) > len(header):
                sizes[key] = len(text) - len(header)
    ends = sorted({*sizes.values(), len(body)})
    revision_at = {end: at + 1 - len(ends) for at, end in enumerate(ends)}
    readers = [
        source
        for model in ("Log", "DemandProfile")
        for source in apps.get_model("stations", model).objects.filter(upload=upload).values("pk", "version", "block")
        if is_utc or not source["block"].get("timezone")
    ]
    table = apps.get_model("stations.Readings").objects.create(
        workspace_id=upload.workspace_id,
        owner=readers[0]["pk"] if readers else None,
        edited_version=readers[0]["version"] if readers else 1,
        stem=f"readings-{secrets.token_hex(6)}",
        former_name=upload.name,
        header=header.decode(),
        is_utc=is_utc,
        count=len(keys),
        size=len(body),
    )
    row = 0
    for start, stop in cuts(body, ends):
        own = keys[row : row + body.count(b"\n", start, stop)]
        row += len(own)
        apps.get_model("stations.Chunk").objects.create(
            readings=table,
            born=revision_at[ends[np.searchsorted(ends, stop)]],
            first=int(own[0]),
            last=int(own[-1]),
            count=len(own),
            size=stop - start,
            packed=zlib.compress(np.diff(own, prepend=0).astype("<i8").tobytes() + body[start:stop], 5),
        )
    for key, size in sizes.items():
        snapshots.filter(pk=key).update(readings=table, revision=revision_at[size], packed=b"")
    facts = {"size": len(content), "sha256": hashlib.sha256(content).hexdigest()}
    type(upload)._base_manager.filter(pk=upload.pk).update(readings=table, packed=b"", **facts)


def cut_into_chunks(apps: Any, schema_editor: Any) -> None:
    uploads, snapshots = (apps.get_model(name)._base_manager for name in ("stations.Upload", "audits.Snapshot"))
    copies = defaultdict(list)
    # One at a time, since a row can hold a whole file.
    for key in list(snapshots.filter(name__startswith="readings-").values_list("pk", flat=True)):
        copy = snapshots.get(pk=key)
        copies[copy.workspace_id, opening(copy.packed)].append(key)
    for key in list(uploads.filter(is_generated=True).order_by("created_at").values_list("pk", flat=True)):
        convert(apps, uploads.get(pk=key), copies)


class Migration(migrations.Migration):
    dependencies = [("audits", "0005_readings"), ("stations", "0002_readings")]
    operations = [migrations.RunPython(cut_into_chunks)]
