"""Kombu's file broker, made safe against half-written files.

As it comes, a worker can read a message before it is whole, and dies of it. It also keeps a file
of bindings, which breaks it for good if a kill leaves that empty. One queue needs no bindings.
And it copies each message to the temporary folder, which may be full.
"""

import secrets
import time
from contextlib import suppress
from pathlib import Path
from queue import Empty
from typing import Any

from kombu.transport import filesystem, virtual
from kombu.utils.json import dumps, loads

from surveys import disk


class Channel(filesystem.Channel):
    supports_fanout = False
    get_table = virtual.Channel.get_table

    def _put(self, queue: str, payload: Any, **kwargs: Any) -> None:  # type: ignore[override]
        name = f"{time.time_ns()}_{secrets.token_hex(4)}.{queue}.msg"
        with disk.whole_file(Path(self.data_folder_out, name)) as file:
            file.write(dumps(payload).encode())  # type: ignore[no-untyped-call]

    def _get(self, queue: str, timeout: Any = None) -> Any:
        for path in sorted(Path(self.data_folder_in).glob(f"*.{queue}.msg")):
            # Another worker may take it first. One that a power failure cut short is sent again.
            with suppress(OSError, ValueError):
                message = path.read_bytes()
                path.unlink()
                return loads(message)  # type: ignore[no-untyped-call]
        raise Empty


class Transport(filesystem.Transport):
    Channel = Channel
