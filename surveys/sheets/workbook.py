"""Read xlsx, xls and ods in a capped child process, which is the package `unpacking`.

A 5 KB workbook with one far-off cell makes the parser ask for hundreds of gigabytes and abort.
Only the child dies.
"""

import json
import subprocess
import sys
from pathlib import Path

from surveys.sheets.problems import refusal
from surveys.sheets.unpacking import MOST_UNPACKED_BYTES, UNREADABLE, Book, Span, Worksheet

__all__ = ["MOST_UNPACKED_BYTES", "is_workbook", "read", "read_book"]

_MOST_SECONDS = 60


def is_workbook(content: bytes) -> bool:
    return content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def read(content: bytes) -> list[tuple[str, str]]:
    """The name of each visible worksheet, and its cells as CSV."""
    return [(sheet.name, sheet.text) for sheet in read_book(content).sheets]


def read_book(content: bytes) -> Book:
    sheets, hidden_sheets = json.loads(_unpacked(content))
    worksheets = [Worksheet(*sheet) for sheet in sheets]
    return Book(
        [sheet._replace(merged=[Span(*span) for span in sheet.merged]) for sheet in worksheets],
        hidden_sheets,
    )


def _unpacked(content: bytes) -> bytes:
    try:
        child = subprocess.run(
            [sys.executable, "-m", "surveys.sheets.unpacking"],
            cwd=Path(__file__).parents[2],  # so that it imports this copy, and no user's file
            input=content,
            capture_output=True,
            timeout=_MOST_SECONDS,
        )
    except subprocess.TimeoutExpired:
        child = None
    if child and child.returncode == UNREADABLE:
        raise refusal(
            "unreadable",
            "The workbook cannot be opened. It may be damaged, have a password, or not be a "
            "spreadsheet. Save it again as xlsx or CSV.",
        )
    if child and b"ModuleNotFoundError" in child.stderr:
        raise RuntimeError(child.stderr.decode(errors="replace"))  # a broken install, not the file
    if not child or child.returncode:
        raise refusal(
            "too-large",
            "The workbook is too large once unpacked, perhaps from a stray cell far from the data. "
            "Copy the data to a new workbook, or save it as CSV.",
        )
    return child.stdout
