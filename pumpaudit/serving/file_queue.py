"""The embedded broker: a folder with one file for each message.

A message only wakes a worker, and an idle worker sends it again while a run waits. So a file that is empty or damaged
is thrown away. Kombu's own transport stops at such a file, and keeps its routing table in another that it cannot mend.
"""

import uuid
import zlib
from contextlib import suppress
from pathlib import Path
from queue import Empty
from typing import Any

from kombu.transport import virtual
from kombu.utils.json import dumps, loads

MAX_MESSAGE_BYTES = 2**16


class Channel(virtual.Channel):
    """A file's name starts with the checksum of its content, and it appears only once it is whole."""

    @property
    def folder(self) -> Path:
        return Path(self.connection.client.transport_options["folder"])

    def _put(self, queue: str, message: Any, **_: Any) -> None:
        if self.folder.is_file():
            self.folder.unlink()
        self.folder.mkdir(exist_ok=True)
        content = dumps(message).encode()
        partial = self.folder / f"{_checksum(content)}_{uuid.uuid4().hex}.{queue}.partial"
        try:
            partial.write_bytes(content)
            partial.replace(partial.with_suffix(".msg"))
        finally:
            partial.unlink(missing_ok=True)

    def _get(self, queue: str, timeout: float | None = None) -> Any:
        for path in self._files(queue):
            # Another worker may have taken it. On Windows, a file that is open elsewhere cannot be deleted yet.
            with suppress(OSError):
                with path.open("rb") as file:
                    content = file.read(MAX_MESSAGE_BYTES)
                path.unlink()
                if content and path.name.startswith(_checksum(content)):
                    return loads(content)
        raise Empty

    def _size(self, queue: str) -> int:
        return len(self._files(queue))

    def _purge(self, queue: str) -> int:
        files = self._files(queue)
        for path in files:
            path.unlink(missing_ok=True)
        return len(files)

    def _files(self, queue: str) -> list[Path]:
        try:
            return [path for path in self.folder.iterdir() if path.name.endswith(f".{queue}.msg")]
        except OSError:
            return []


class Transport(virtual.Transport):
    Channel = Channel
    driver_type = driver_name = "folder"


def _checksum(content: bytes) -> str:
    return f"{zlib.crc32(content):08x}"
