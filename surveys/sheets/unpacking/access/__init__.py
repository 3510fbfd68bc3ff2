"""An Access database's tables as text.

pyOpenVBA reads the files of Access 2000 and later, in `jet4`. It refuses those of Access 97, whose
pages `jet3` reads. Both give each cell's bytes, which `values` turns into text.
"""

import csv
import io
from collections.abc import Iterator
from contextlib import contextmanager

from surveys.sheets.problems import InputError, refusal, rows_named, some
from surveys.sheets.unpacking import ERROR, MOST_TEXT, Book, Notice, Worksheet
from surveys.sheets.unpacking.access.jet3 import Jet3
from surveys.sheets.unpacking.access.jet4 import Jet4
from surveys.sheets.unpacking.access.tables import Database, Table

MOST_CHARACTERS = 100_000  # in a cell. Python's CSV reader stops at 131,072

_VERSION_AT = 0x14
_REPAIR = "Open it in Access, choose Compact and Repair, and upload it again."


def convert(content: bytes) -> tuple[Book, list[Notice]]:
    with _refused_if_damaged("The database is damaged, or was cut short."):
        database: Database = Jet4(content) if content[_VERSION_AT] else Jet3(content)
        if database.is_locked():
            raise refusal(
                "password",
                "The database has a password, or is encrypted. Remove that from a copy in Access, "
                "and upload the copy.",
            )
        _check_catalogue(database.catalogue())
        names, links = database.table_names(), database.link_names()
    warnings = _check_links(names, links)
    sheets, room = [], MOST_TEXT
    for name in sorted(names, key=str.casefold):
        with _refused_if_damaged(f"The database's table “{name}” is damaged."):
            text = _as_csv(database.table(name), room, warnings)
        sheets.append(Worksheet(name, text, [], [], [], []))
        room -= len(text)
    return Book(sheets, []), warnings


@contextmanager
def _refused_if_damaged(message: str) -> Iterator[None]:
    """Damage can make a parser fail in any way."""
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception:
        raise refusal("unreadable", f"{message} {_REPAIR}") from None


def _check_catalogue(catalogue: Table) -> None:
    """A table whose line is lost from it would go missing unnoticed."""
    found = sum(1 for _ in catalogue.rows)
    if found < catalogue.stated_rows and found != catalogue.count_keys():
        raise refusal("unreadable", f"The database's list of its tables is damaged. {_REPAIR}")


def _check_links(names: list[str], links: list[str]) -> list[Notice]:
    advice = "Upload the database that holds them. Access's Linked Table Manager shows where it is."
    if links and not names:
        message = f"The database has only links to tables that are kept elsewhere ({some(links)})."
        raise refusal("linked-tables", f"{message} {advice}")
    if not names:
        raise refusal("empty-file", "The database has no tables.")
    message = f"These tables are only links, and were not read: {some(links)}."
    return [Notice("linked-tables", f"{message} If they are needed: {advice}")] if links else []


def _as_csv(table: Table, room: int, warnings: list[Notice]) -> str:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(column.name for column in table.columns)
    damaged, shortened, number = [], [], 1
    for number, row in enumerate(table.rows, 2):
        cells = [column.text(value) for column, value in zip(table.columns, row, strict=True)]
        if None in cells:
            damaged.append(number)
        whole = [ERROR if cell is None else cell for cell in cells]
        if max(map(len, whole)) > MOST_CHARACTERS:
            shortened.append(number)
            whole = [cell[:MOST_CHARACTERS] for cell in whole]
        if (room := room - writer.writerow(whole)) < 0:
            raise MemoryError
    warnings += _check_count(table, number - 1)
    if damaged:
        message = (
            f"The table “{table.name}” has damaged cells, shown as {ERROR} ({rows_named(damaged)})."
        )
        warnings.append(Notice("damaged-cells", f"{message} {_REPAIR}"))
    if shortened:
        message = (
            f"Only the first {MOST_CHARACTERS:,} characters of a longer text were read from the "
            f"table “{table.name}” ({rows_named(shortened)})."
        )
        warnings.append(Notice("long-text", message))
    return text.getvalue().replace("\x00", "")


def _check_count(table: Table, found: int) -> list[Notice]:
    """A crash can leave a table's own count stale, so its primary key may vouch for the rows."""
    if found == table.stated_rows or found == table.count_keys():
        return []
    message = (
        f"The database's table “{table.name}” should have {table.stated_rows:,} rows, "
        f"but {found:,} were found. {_REPAIR}"
    )
    if found < table.stated_rows:
        raise refusal("unreadable", message)
    return [Notice("row-count", message)]
