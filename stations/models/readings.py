"""A table of readings as compressed chunks that never change.

Every change makes a new revision. A chunk belongs to the revisions from `born` until before `died`, so a change costs
only the chunks that it touches, and a pin on a revision keeps exactly the chunks that it reads.
"""

import re
import secrets
import uuid
import zlib
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import accumulate
from typing import Self

from django.db import models, transaction
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from accounts.models import Workspace, WorkspaceQuerySet
from intake.readings.clock import NO_KEY_BEYOND
from intake.readings.rows import Rows, text_in
from intake.tables.limits import check_bytes, check_rows
from modeling.messages import InputError, message

CHUNK_BYTES = 64 * 1024
RECENT_REVISIONS = 128  # These stay readable without a pin, so a name that was just handed out still works.
TIDY_EVERY = 32
_NAME = re.compile(r"(readings-[0-9a-f]{12})-(0|[1-9][0-9]{0,8})\.csv")
_IDS_AT_ONCE = 500


def new_stem() -> str:
    return f"readings-{secrets.token_hex(6)}"


class Readings(models.Model):
    """Only its `owner`, a log or a demand profile, changes it. Every revision from `horizon` on is whole."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    workspace = models.ForeignKey(Workspace, models.CASCADE, related_name="+")
    owner = models.UUIDField(null=True, unique=True)
    edited_version = models.PositiveIntegerField(default=1, help_text="The owner's, when a person last saved it.")
    stem = models.CharField(max_length=40, default=new_stem, unique=True)
    former_name = models.CharField(max_length=200, blank=True, help_text="Another name of revision 0.")
    header = models.TextField()
    options = models.JSONField(default=dict, help_text="What the owner's block gains when it moves on to this table.")
    is_utc = models.BooleanField()
    steady_offset = models.IntegerField(null=True)
    revision = models.IntegerField(default=0)
    horizon = models.IntegerField(default=0)
    count = models.PositiveIntegerField(default=0)
    size = models.PositiveBigIntegerField(default=0, help_text="Of the rows' text, in bytes.")

    objects = WorkspaceQuerySet.as_manager()

    unsaved_chunks: Sequence["Chunk"] = ()

    class Meta:
        verbose_name = _("readings")

    def __str__(self) -> str:
        return self.name_at(self.revision)

    def name_at(self, revision: int) -> str:
        return f"{self.stem}-{revision}.csv"

    @classmethod
    def named(cls, workspace: Workspace, name: str) -> tuple[Self, int] | None:
        """The table and the revision that a file's name stands for, whether or not that is still kept."""
        tables = cls.objects.of(workspace)
        if match := _NAME.fullmatch(name):
            table = tables.filter(stem=match[1]).first()
        else:
            table = tables.filter(former_name=name).order_by("horizon").first() if name else None
        return (table, int(match[2]) if match else 0) if table else None

    @classmethod
    def locked(cls, **which: object) -> Self | None:
        """Changing, pinning and tidying take turns by this lock. Take it after the owner's."""
        return cls.objects.select_for_update(no_key=True).filter(**which).first()

    def stored_chunks(self, revision: int) -> models.QuerySet["Chunk"]:
        return self.chunks.filter(Q(died=None) | Q(died__gt=revision), born__lte=revision).order_by("last")

    def chunks_between(self, low: int = -NO_KEY_BEYOND, high: int = NO_KEY_BEYOND) -> list["Chunk"]:
        if self._state.adding:
            return [chunk for chunk in self.unsaved_chunks if chunk.last >= low and chunk.first <= high]
        return list(self.stored_chunks(self.revision).filter(last__gte=low, first__lte=high))

    def rows_between(self, low: int, high: int) -> Rows:
        return Rows.joined(chunk.rows for chunk in self.chunks_between(low, high)).between(low, high)

    def ends(self) -> tuple[int, int]:
        """The keys of the first row and of the last."""
        chunks = self.stored_chunks(self.revision).values_list("first", "last")
        return chunks[0][0], chunks.reverse()[0][1]

    def rows_near(self, key: int, count: int) -> Rows:
        """That many rows up to the key, or else the table's first ones."""
        chunks = self.stored_chunks(self.revision).values_list("first", "last", "count")
        near = list(chunks.filter(first__lte=key).reverse()[:count]) or list(chunks[:count])
        near = near[: bisect_left(list(accumulate(rows for _, _, rows in near)), count) + 1]
        rows = self.rows_between(min(first for first, _, _ in near), max(last for _, last, _ in near))
        start = max(0, bisect_left(rows.keys, key) - count)
        return rows[start : start + count]

    def still_has(self, chunks: Sequence["Chunk"]) -> bool:
        return sum(some.count() for some in _in_groups(chunks)) == len(chunks)

    def csv(self, chunks: Iterable["Chunk"]) -> bytes:
        return b"".join([self.header.encode(), *(text_in(chunk.packed, chunk.count) for chunk in chunks)])

    def content(self, revision: int) -> bytes:
        chunks = list(self.stored_chunks(revision))
        # Only now, since the table may have been tidied while it was read.
        self.require_whole(revision)
        return self.csv(chunks)

    def size_at(self, revision: int) -> int:
        size = (
            self.size if revision == self.revision else sum(self.stored_chunks(revision).values_list("size", flat=True))
        )
        return len(self.header.encode()) + size

    def require_whole(self, revision: int) -> None:
        now = Readings.objects.filter(pk=self.pk).first()
        if now is None or not (now.horizon <= revision <= now.revision or revision in now.pins()):
            raise (now or self).has_changed()

    def has_changed(self) -> InputError:
        text = message("These readings have changed since. Their file is now named “{name}”.", name=str(self))
        return InputError("file", text, "unknown_file", [str(self)])

    def pins(self) -> list[int]:
        """The revisions that uploads and runs hold."""
        holders = [each.related_model for each in self._meta.related_objects]
        held = [
            model._base_manager.filter(readings=self).values_list("revision", flat=True)
            for model in holders
            if isinstance(model, type) and issubclass(model, StoredContent)
        ]
        return sorted({revision for revisions in held for revision in revisions})

    def save_whole(self) -> None:
        self.save()
        self._add(self.unsaved_chunks, 0)
        self.unsaved_chunks = ()

    def check_limits(self, old: Sequence["Chunk"], new: Sequence["Chunk"]) -> tuple[int, int]:
        """The count and the size once `new` has taken the place of `old`."""
        count = self.count + sum(each.count for each in new) - sum(each.count for each in old)
        size = self.size + sum(each.size for each in new) - sum(each.size for each in old)
        if size > self.size:
            check_rows(count)
            check_bytes(len(self.header.encode()) + size)
        return count, size

    def replace(self, old: Sequence["Chunk"], new: Sequence["Chunk"]) -> None:
        """Make the next revision. The table must be locked."""
        self.count, self.size = self.check_limits(old, new)
        self.revision += 1
        for some in _in_groups(old):
            some.update(died=self.revision)
        self._add(new, self.revision)
        self.save(update_fields=["revision", "count", "size"])
        if self.revision % TIDY_EVERY == 0:
            self._tidy()

    def _add(self, chunks: Sequence["Chunk"], born: int) -> None:
        for chunk in chunks:
            chunk.readings, chunk.born = self, born
        Chunk.objects.bulk_create(chunks, batch_size=100)

    @classmethod
    @transaction.atomic
    def release(cls, keys: Iterable[uuid.UUID | None]) -> None:
        """Free what is no longer needed of these tables, after a pin or an owner has gone."""
        for key in sorted(set(filter(None, keys))):
            if table := cls.locked(pk=key):
                if table.owner is None and not table.pins():
                    table.delete()
                else:
                    table._tidy()

    def _tidy(self) -> None:
        """Drop the chunks that no kept revision reads, and join small ones that no kept revision tells apart."""
        self.horizon = max(self.horizon, self.revision - RECENT_REVISIONS) if self.owner else self.revision + 1
        self.save(update_fields=["horizon"])
        pins, unread = self.pins(), []
        groups: list[list[Chunk]] = []
        era, room = None, 0
        for chunk in self.chunks.defer("packed").order_by("last"):
            pins_before = bisect_left(pins, chunk.born)
            end = self.revision + 1 if chunk.died is None else chunk.died
            if end <= self.horizon and bisect_left(pins, end) == pins_before:
                unread.append(chunk)
            elif chunk.died is not None or chunk.born > self.horizon:
                era = None
            elif pins_before == era and chunk.size <= room:
                groups[-1].append(chunk)
                room -= chunk.size
            else:
                groups.append([chunk])
                era, room = pins_before, CHUNK_BYTES - chunk.size
        for group in (group for group in groups if len(group) > 1):
            rows = Rows.joined(chunk.rows for some in _in_groups(group) for chunk in some.order_by("last"))
            self._add([Chunk.of(rows)], max(chunk.born for chunk in group))
            unread += group
        for some in _in_groups(unread):
            some.delete()


class Chunk(models.Model):
    """`first` and `last` are the keys of its rows. The chunks of one revision never overlap."""

    readings = models.ForeignKey(Readings, models.CASCADE, related_name="chunks", db_index=False)
    born = models.IntegerField()
    died = models.IntegerField(null=True)
    first = models.BigIntegerField()
    last = models.BigIntegerField()
    count = models.PositiveIntegerField()
    size = models.PositiveIntegerField()
    packed = models.BinaryField()

    class Meta:
        indexes = [models.Index(fields=["readings", "last"], name="chunks_in_time")]

    def __str__(self) -> str:
        return f"{self.first}–{self.last}"

    @classmethod
    def of(cls, rows: Rows) -> Self:
        first, last = int(rows.keys[0]), int(rows.keys[-1])
        return cls(first=first, last=last, count=len(rows), size=rows.size, packed=rows.packed())

    @classmethod
    def cut(cls, *parts: Rows) -> list[Self]:
        return [cls.of(piece) for rows in parts for piece in rows.pieces(CHUNK_BYTES)]

    @cached_property
    def rows(self) -> Rows:
        return Rows.unpacked(self.packed, self.count)


def _in_groups(chunks: Sequence[Chunk]) -> Iterable[models.QuerySet[Chunk]]:
    for start in range(0, len(chunks), _IDS_AT_ONCE):
        yield Chunk.objects.filter(pk__in=[chunk.pk for chunk in chunks[start : start + _IDS_AT_ONCE]])


class StoredContent(models.Model):
    """A file's bytes: compressed in `packed`, or as a revision of `readings`, which this row pins."""

    packed = models.BinaryField()
    readings = models.ForeignKey(Readings, models.RESTRICT, null=True, editable=False, related_name="%(class)ss")
    revision = models.IntegerField(default=0, editable=False)

    class Meta:
        abstract = True

    def read(self) -> bytes:
        return self.readings.content(self.revision) if self.readings else zlib.decompress(self.packed)

    def hold(self) -> None:
        """Keep the revision from being tidied away until the transaction ends, so that it can be pinned."""
        if self.readings:
            Readings.locked(pk=self.readings_id)
            self.readings.require_whole(self.revision)
