"""The child process that turns a workbook, a database or a zip into text, and what it hands back.

python-calamine reads a workbook's values. It gives an error or an uncalculated formula as a blank,
and says nothing of hidden rows, so one module for each format looks for those `Marks`.
"""

import sys
from typing import NamedTuple

MOST_UNPACKED_BYTES = 400 * 2**20
MOST_TEXT = 100 * 2**20
_MOST_MEMORY = 900 * 2**20
ERROR = "#ERROR"

# The child's exit statuses. After REFUSED, its output is the problem's code and message.
UNREADABLE, REFUSED = 3, 4

UNREADABLE_WORKBOOK = (
    "The workbook cannot be opened. It may be damaged, have a password, or not be a "
    "spreadsheet. Save it again as xlsx or CSV."
)


def cap_memory() -> None:
    """For a child process, so that a file which asks for too much ends only that process."""
    if sys.platform == "linux":
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (_MOST_MEMORY, _MOST_MEMORY))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))


def is_workbook(content: bytes) -> bool:
    """Whether it starts as a workbook does. So does any zip, since most workbooks are zips."""
    return content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def is_database(content: bytes) -> bool:
    return content[4:19] in (b"Standard Jet DB", b"Standard ACE DB")


def is_packed(content: bytes) -> bool:
    """Whether it is a workbook, a database or a zip, and so not text."""
    is_empty_zip = content.startswith(b"PK\x05\x06")
    return is_workbook(content) or is_database(content) or is_empty_zip


class Span(NamedTuple):
    """A block of cells, with both ends included. Rows count from 1, and columns from 0."""

    top: int
    left: int
    bottom: int
    right: int


class Worksheet(NamedTuple):
    name: str
    text: str  # CSV
    merged: list[Span]
    hidden_rows: list[int]
    hidden_columns: list[int]
    doubtful_rows: list[int]  # where a formula's 0 may be its result, or only stand in for one


class Book(NamedTuple):
    sheets: list[Worksheet]
    hidden_sheets: list[str]


class Member(NamedTuple):
    """A file that holds tables: the upload itself, or one of the files in a zip."""

    path: str  # within the zip
    book: Book  # a workbook's sheets, or a database's tables
    is_database: bool = False
    text_file: str = ""  # its bytes in base 64, since the parent decodes all text in one way


class Notice(NamedTuple):
    code: str
    message: str


class Contents(NamedTuple):
    members: list[Member]
    warnings: list[Notice]
