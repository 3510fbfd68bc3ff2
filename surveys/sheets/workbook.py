"""Read a workbook, an Access database or a zip in a capped child process, the package `unpacking`.

A 5 KB workbook with one far-off cell makes the parser ask for hundreds of gigabytes and abort.
Only the child dies.
"""

import json
import subprocess
import sys
from pathlib import Path

from surveys.sheets.problems import InputError, refusal
from surveys.sheets.unpacking import (
    MOST_UNPACKED_BYTES,
    REFUSED,
    UNREADABLE,
    UNREADABLE_WORKBOOK,
    Book,
    Contents,
    Member,
    Notice,
    Span,
    Worksheet,
    is_database,
    is_packed,
    is_workbook,
)

__all__ = ["MOST_UNPACKED_BYTES", "is_packed", "is_workbook", "read", "unpack"]

_MOST_SECONDS = 60


def read(content: bytes) -> list[tuple[str, str]]:
    """The name of each visible worksheet, and its cells as CSV."""
    books = [member.book for member in unpack(content).members]
    return [(sheet.name, sheet.text) for book in books for sheet in book.sheets]


def unpack(content: bytes) -> Contents:
    listed, warnings = json.loads(_child_output(content))
    members = [Member(*member) for member in listed]
    return Contents(
        [member._replace(book=_restored(Book(*member.book))) for member in members],
        [Notice(*warning) for warning in warnings],
    )


def _restored(book: Book) -> Book:
    """JSON turns named tuples into lists."""
    sheets = [Worksheet(*sheet) for sheet in book.sheets]
    return Book(
        [sheet._replace(merged=[Span(*span) for span in sheet.merged]) for sheet in sheets],
        book.hidden_sheets,
    )


def _child_output(content: bytes) -> bytes:
    try:
        child = subprocess.run(
            [sys.executable, "-m", "surveys.sheets.unpacking"],
            cwd=Path(__file__).parents[2],  # so that it imports this copy, and no user's file
            input=content,
            capture_output=True,
            timeout=_MOST_SECONDS,
        )
    except subprocess.TimeoutExpired:
        raise _too_large(content) from None
    if child.returncode == REFUSED:
        raise refusal(*json.loads(child.stdout))
    if child.returncode == UNREADABLE:
        raise refusal("unreadable", UNREADABLE_WORKBOOK)
    if b"ImportError" in child.stderr or b"ModuleNotFoundError" in child.stderr:
        raise RuntimeError(child.stderr.decode(errors="replace"))  # a broken install, not the file
    if child.returncode:
        raise _too_large(content)
    return child.stdout


def _too_large(content: bytes) -> InputError:
    if is_database(content):
        return refusal(
            "too-large",
            "The database is too large to read. Copy the survey's tables to a new database, or "
            "export them as CSV.",
        )
    return refusal(
        "too-large",
        "The file is too large once unpacked, perhaps from a stray cell far from a sheet's data. "
        "Copy the data to a new workbook, or save it as CSV.",
    )
