"""Kombu's file broker, made safe against half-written files.

As it comes, a worker can read a message before it is whole, and dies of it. It also keeps a file
of bindings, which breaks it for good if a kill leaves that empty. One queue needs no bindings.
"""

import os
import tempfile
import time
from pathlib import Path
from queue import Empty
from typing import Any

from kombu.transport import filesystem, virtual
from kombu.utils.json import dumps


class Channel(filesystem.Channel):
    supports_fanout = False
    get_table = virtual.Channel.get_table

    def _put(self, queue: str, payload: Any, **kwargs: Any) -> None:  # type: ignore[override]
        handle, draft = tempfile.mkstemp(prefix=f"{time.time_ns()}_", dir=self.data_folder_out)
        with os.fdopen(handle, "w") as file:
            file.write(dumps(payload))  # type: ignore[no-untyped-call]
        Path(draft).rename(f"{draft}.{queue}.msg")

    def _get(self, queue: str, timeout: Any = None) -> Any:
        try:
            return super()._get(queue)  # type: ignore[no-untyped-call]
        except ValueError:  # cut short by a power failure; the sweep sends it again
            raise Empty from None


class Transport(filesystem.Transport):
    Channel = Channel
