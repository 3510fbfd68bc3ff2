"""Writes one CSV file of a package, and notes what its metadata must say of it."""

import hashlib
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import time
from itertools import chain

from reports.package.attributes import Attribute, Guard, Holds
from reports.package.catalogue import Columns
from reports.package.privacy import Screen
from surveys.exports.files import csv_pieces, open_member

MISSING = "NA"
_NUMBERED = {
    Guard.PERSON: "A number stands for the name",
    Guard.FILE: "A number stands for the file's name",
    Guard.DESCRIPTION: "“description” and a number stand for text that is not in common words",
}
_COARSENED = {
    Guard.MILE: "It is rounded down to a whole mile",
    Guard.REDD: "The program's own ID is replaced by a number",
}


@dataclass(frozen=True)
class Source:
    """Rows as they are stored, with a cell for each of `header`. Only `published` gets out."""

    name: str
    description: str
    header: Sequence[str]
    rows: Iterable[Sequence[object]]
    published: Columns
    dates_the_season: bool = False  # whether its `date` column holds days of field work


class PublishedColumn:
    """A column on its way out. It keeps the range, or the codes, of the values that passed."""

    def __init__(self, name: str, attribute: Attribute, screen: Screen) -> None:
        notes = _NUMBERED if screen.exact_positions else _NUMBERED | _COARSENED
        if note := notes.get(attribute.guard):
            attribute = replace(attribute, definition=f"{attribute.definition}. {note}")
        self.name, self.attribute = name, attribute
        self.numbers: tuple[float, float] | None = None
        self.moments: tuple[str, str] | None = (
            None  # dates or times, which sort as they are written
        )
        self.codes: set[str] = set()
        self._screen, self._guard = screen, screen.guard(attribute.guard)

    def publish(self, value: object) -> object:
        if value is None or value == "":
            return MISSING
        if self.attribute.unit:
            return self._number(value)
        if self.attribute.holds in (Holds.DATE, Holds.TIME):
            return self._moment(value)
        return self._text(value)

    def _number(self, value: object) -> float:
        if not isinstance(value, int | float):
            raise TypeError(f"The column {self.name} should hold numbers.")
        number = self._screen.mile(value) if self.attribute.guard is Guard.MILE else value
        low, high = self.numbers or (number, number)
        self.numbers = min(low, number), max(high, number)
        return number

    def _moment(self, value: object) -> str:
        text = f"{value:%H:%M:%S}" if isinstance(value, time) else str(value)
        first, last = self.moments or (text, text)
        self.moments = min(first, text), max(last, text)
        return text

    def _text(self, value: object) -> str:
        text = ("yes" if value else "no") if isinstance(value, bool) else one_line(str(value))
        text = (self._guard(text) if self._guard else text) or MISSING
        if self.attribute.holds is Holds.CODE and text != MISSING:
            self.codes.add(text)
        return text


@dataclass
class PublishedTable:
    file_name: str
    description: str
    columns: list[PublishedColumn]
    dates_the_season: bool
    rows: int = 0
    size: int = 0
    md5: str = ""
    sha1: str = ""

    def column(self, name: str) -> PublishedColumn | None:
        return next((column for column in self.columns if column.name == name), None)


def one_line(text: str) -> str:
    """A record is one line of its file, and XML cannot hold control characters."""
    if not text.isprintable():
        text = "".join(letter if letter.isprintable() else " " for letter in text)
    return " ".join(text.split())


def write_table(archive: zipfile.ZipFile, source: Source, screen: Screen) -> PublishedTable | None:
    """A piece at a time, since it can be huge. A table with no rows gets no file."""
    rows = iter(source.rows)
    if (first := next(rows, None)) is None:
        return None
    chosen = dict(_chosen_columns(source, screen))
    table = PublishedTable(
        f"{source.name}.csv", source.description, list(chosen.values()), source.dates_the_season
    )

    def lines() -> Iterator[list[object]]:
        yield [column.name for column in table.columns]
        for row in chain([first], rows):
            table.rows += 1
            yield [column.publish(row[index]) for index, column in chosen.items()]

    # These two are what repositories check a file against.
    md5, sha1 = hashlib.md5(usedforsecurity=False), hashlib.sha1(usedforsecurity=False)
    with open_member(archive, table.file_name) as member:
        for piece in csv_pieces(lines()):
            table.size += member.write(piece)
            md5.update(piece)
            sha1.update(piece)
    table.md5, table.sha1 = md5.hexdigest(), sha1.hexdigest()
    return table


def _chosen_columns(source: Source, screen: Screen) -> Iterator[tuple[int, PublishedColumn]]:
    for index, name in enumerate(source.header):
        attribute = source.published.get(name)
        if attribute and (screen.exact_positions or attribute.guard is not Guard.COORDINATE):
            yield index, PublishedColumn(name, attribute, screen)
