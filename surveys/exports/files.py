"""Files that may be too large to hold in memory."""

import codecs
import os
import time
import zipfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack
from itertools import islice
from tempfile import SpooledTemporaryFile
from typing import IO, TypeAlias, cast

from django.http import FileResponse, HttpResponse

from surveys.sheets.writing import to_csv
from surveys.views.base import CSV, download

Rows: TypeAlias = Iterable[Iterable[object]]

MOST_IN_MEMORY = 16 * 2**20  # bytes; a larger file waits in the temporary folder
_ROWS_AT_ONCE = 5000


def csv_pieces(rows: Rows) -> Iterator[bytes]:
    remaining = iter(rows)
    while text := to_csv(islice(remaining, _ROWS_AT_ONCE)):
        yield text.encode()


def csv_file(rows: Rows) -> IO[bytes]:
    """A whole file, ready to read. It has a byte-order mark if Excel needs one for its accents."""
    with ExitStack() as on_failure:
        file = on_failure.enter_context(SpooledTemporaryFile(MOST_IN_MEMORY))
        file.write(codecs.BOM_UTF8)
        is_ascii = True
        for piece in csv_pieces(rows):
            file.write(piece)
            is_ascii &= piece.isascii()
        file.seek(len(codecs.BOM_UTF8) if is_ascii else 0)
        on_failure.pop_all()
    return file


def written(write: Callable[[IO[bytes]], object]) -> IO[bytes]:
    """The file that `write` makes, ready to read."""
    with ExitStack() as on_failure:
        file = on_failure.enter_context(SpooledTemporaryFile(MOST_IN_MEMORY))
        write(file)
        file.seek(0)
        on_failure.pop_all()
    return file


def spooled(pieces: Iterable[bytes]) -> IO[bytes]:
    """A whole file, ready to read, so that a failure cannot pass for a short download."""
    with ExitStack() as on_failure:
        file = on_failure.enter_context(SpooledTemporaryFile(MOST_IN_MEMORY))
        for piece in pieces:  # writelines would keep them all in memory until the last
            file.write(piece)
        file.seek(0)
        on_failure.pop_all()
    return file


def csv_download(rows: Rows, name: str) -> HttpResponse:
    """The file is made before any of it is sent, so that a failure cannot pass for a short file."""
    return file_download(csv_file(rows), name, CSV)


def file_download(file: IO[bytes], name: str, content_type: str) -> HttpResponse:
    """The rest of an open file, which is then closed."""
    start, size = file.tell(), file.seek(0, os.SEEK_END)
    file.seek(start)
    if size > MOST_IN_MEMORY:
        return cast(
            HttpResponse,
            FileResponse(file, as_attachment=True, filename=name, content_type=content_type),
        )
    with file:
        return download(file.read(), name, content_type)


def open_member(archive: zipfile.ZipFile, name: str, compress: bool = True) -> IO[bytes]:
    """A new file in the archive, to write a piece at a time. ZipFile.open would date it 1980."""
    member = zipfile.ZipInfo(name, time.localtime()[:6])
    member.compress_type = archive.compression if compress else zipfile.ZIP_STORED
    return archive.open(member, "w")
