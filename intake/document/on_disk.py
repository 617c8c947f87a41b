"""An audit file on disk, and the files that it names."""

from os import PathLike
from pathlib import Path
from typing import Any

import yaml

from intake.document.base import Spec
from intake.document.syntax import MAX_DOCUMENT_MB, read_data
from modeling.messages import InputError, message

AnyPath = str | PathLike[str]
_SHOWN_CHARACTERS = 500


class FileName(str):
    """A file's name that knows its audit file's folder, and so is found from any copy of the block that holds it.

    A full path in its place would change the audit's fingerprint, and be printed in the report.
    """

    folder: Path


for _dumper in (yaml.SafeDumper, yaml.Dumper):
    yaml.add_representer(FileName, lambda dumper, name: dumper.represent_str(str(name)), _dumper)


def folder_of(path: AnyPath) -> Path:
    return Path(path).expanduser().absolute().parent


def with_folder(block: Any, folder: Path) -> Any:
    """A document or its plain data, with every `file` as a `FileName` in `folder`."""

    def placed(key: str, value: Any) -> Any:
        if key != "file" or not isinstance(value, str):
            return with_folder(value, folder)
        name = FileName(value)
        name.folder = folder
        return name

    if isinstance(block, Spec):
        return block.model_copy(update={key: placed(key, getattr(block, key)) for key in block.model_fields_set})
    if isinstance(block, dict):
        return {key: placed(key, value) for key, value in block.items()}
    return block


def read_audit_file(path: AnyPath) -> Any:
    return read_data(read_path("", path, MAX_DOCUMENT_MB * 2**20))


def read_path(field: str, path: AnyPath, limit: int) -> bytes:
    """One byte over the limit is enough for the reader to refuse the file."""
    try:
        with Path(path).expanduser().open("rb") as file:
            return file.read(limit + 1)
    except (OSError, ValueError, RuntimeError) as error:
        cause = getattr(error, "strerror", None) or str(error)
        text = message("Cannot read “{path}”: {cause}.", path=str(path)[:_SHOWN_CHARACTERS], cause=cause)
        raise InputError(field, text) from None


def write_path(field: str, path: AnyPath, content: bytes) -> None:
    try:
        Path(path).expanduser().write_bytes(content)
    except OSError as error:
        text = message("Cannot write “{path}”: {cause}.", path=str(path), cause=error.strerror)
        raise InputError(field, text) from None
