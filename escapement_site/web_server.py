"""Waitress, made to answer when the temporary folder is full. As it comes, it hangs up."""

import io
import socket
from contextlib import suppress
from typing import IO, Any, Protocol

from waitress import create_server
from waitress.adjustments import Adjustments
from waitress.buffers import OverflowableBuffer
from waitress.channel import HTTPChannel
from waitress.parser import HTTPRequestParser
from waitress.server import BaseWSGIServer
from waitress.task import ThreadedTaskDispatcher

from surveys import disk


class Server(Protocol):
    task_dispatcher: ThreadedTaskDispatcher

    def run(self) -> None: ...


class LostBody(io.BytesIO):
    """Stands for a request's body that there was no room to keep."""


class _Body(OverflowableBuffer):  # type: ignore[misc]
    """With no room it lets the rest go by, since a client hears no answer until it has sent all."""

    is_lost = False

    def append(self, data: bytes) -> None:
        if self.is_lost:
            return
        try:
            super().append(data)
        except OSError as error:
            if not disk.is_full(error):
                raise
            self.is_lost = True
            self.close()

    def getfile(self) -> IO[bytes]:
        return LostBody() if self.is_lost else super().getfile()

    def close(self) -> None:
        with suppress(OSError):  # closing tries again to write what is left
            super().close()


class _Parser(HTTPRequestParser):  # type: ignore[misc]
    def parse_header(self, header: bytes) -> None:
        super().parse_header(header)
        if self.body_rcv is not None:
            self.body_rcv.buf = _Body(self.adj.inbuf_overflow)


class _Channel(HTTPChannel):  # type: ignore[misc]
    parser_class = _Parser

    def handle_write(self) -> None:
        """Wait while a request's thread is sending. Waitress would spin, and starve that thread."""
        with self.outbuf_lock:
            super().handle_write()


def listen(host: str, port: int) -> list[socket.socket]:
    """A socket for each address that the host's name stands for."""
    return [
        socket.create_server(address, family=family, backlog=Adjustments.backlog)
        for family, _, _, address in Adjustments(host=host, port=port).listen
    ]


def make_server(application: object, **options: Any) -> Server:
    listeners: dict[int, object] = {}
    # A reply is in memory already. Copying it to a file could only cut it short.
    server: Server = create_server(application, map=listeners, outbuf_overflow=2**31 - 1, **options)
    for listener in listeners.values():
        if isinstance(listener, BaseWSGIServer):
            listener.channel_class = _Channel
    return server
