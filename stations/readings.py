"""Batches of readings from a SCADA system, added to a log or a demand profile."""

from contextlib import suppress
from typing import Any

from django.db import transaction
from django.db.models import ProtectedError, RestrictedError

from accounts.models import Workspace
from intake.document.files import TableOptions
from intake.tables.appending import Appended, Batch, append_batch, first_table, options_for_written_table
from modeling.messages import InputError, message
from stations.models import Upload
from stations.models.source import Source

_GENERATED_NAME = "readings.csv"


def block_from_first_batch(workspace: Workspace, block: dict[str, Any], batch: Batch) -> dict[str, Any]:
    return _with_table(workspace, block, first_table(batch))


@transaction.atomic
def append_readings(source: Source, batch: Batch) -> Appended:
    """The source moves on to a generated table. A user's own upload stays; an earlier generated one goes."""
    source.refresh_from_db(from_queryset=type(source)._base_manager.select_for_update())
    if (earlier := source.upload) is None:
        raise InputError("", message("Readings can be added only to data that came from a table or from readings."))
    options = TableOptions.parse({key: source.block[key] for key in TableOptions.model_fields if key in source.block})
    appended = append_batch(earlier.read(), options, batch)
    if appended.content is not None:
        source.set_block(_with_table(source.workspace, source.block, appended.content))
        source.save()
        if earlier.is_generated:
            with suppress(ProtectedError, RestrictedError):
                earlier.delete()
    return appended


def _with_table(workspace: Workspace, block: dict[str, Any], content: bytes) -> dict[str, Any]:
    upload = Upload.store(workspace, _GENERATED_NAME, content, is_generated=True)
    return options_for_written_table(block) | {"file": upload.name}
