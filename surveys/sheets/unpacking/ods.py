"""The marks of each sheet of an OpenDocument spreadsheet."""

import re
from dataclasses import dataclass, field
from xml.parsers import expat
from zipfile import ZipFile

from surveys.sheets.unpacking import Span
from surveys.sheets.unpacking.marks import Marks

_SIGNS = (b":formula", b"error", b"-spanned", b":visibility")
_ERROR_TEXT = re.compile(r"#[^#\s]+[!?]|#N/[ADV]|#NV|Err:\d+")
_CELLS = ("table:table-cell", "table:covered-table-cell")
_VALUES = ("value", "string-value", "date-value", "time-value", "boolean-value")


def marks(archive: ZipFile) -> dict[str, Marks]:
    """By the sheet's name. Empty when the file shows no sign of any."""
    xml = archive.read("content.xml")
    if not any(sign in xml for sign in _SIGNS):
        return {}
    walk = _Walk(expat.ParserCreate())
    walk.parser.StartElementHandler = walk.start
    walk.parser.Parse(xml, True)
    return walk.sheets


@dataclass
class _Formula:
    cells: Span
    attributes: dict[str, str]
    shown: list[str] = field(default_factory=list)
    has_paragraph: bool = False

    def mark(self, found: Marks) -> None:
        """A spreadsheet always writes the paragraph that it shows, even when that is empty."""
        stored = "".join(self.attributes.get(f"office:{name}", "") for name in _VALUES)
        shown = "".join(self.shown).strip()
        is_number = self.attributes.get("office:value-type", "string") != "string"
        is_blank = not stored and not shown and (is_number or not self.has_paragraph)
        if is_blank or _ERROR_TEXT.fullmatch(shown):
            found.errors.append(self.cells)
        elif stored in ("0", "0.0") and not shown:
            found.placeholders.append(self.cells)
        else:
            found.calculated_columns.add(self.cells.left)


class _Walk:
    """Keeps count of rows and columns, since a cell does not give its place and may be repeated."""

    def __init__(self, parser: "expat.XMLParserType") -> None:
        self.parser = parser
        self.sheets: dict[str, Marks] = {}
        self.found = Marks()
        self.rows = range(1, 1)
        self.next_column = 0
        self.formula: _Formula | None = None

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag in _CELLS:
            self._start_cell(attributes)
        elif tag == "text:p" and self.formula:
            self.formula.has_paragraph = True
        elif tag == "table:table-row":
            self.rows = _repeated(self.rows.stop, attributes, "rows")
            self.next_column = 0
            if _is_hidden(attributes):
                self.found.hidden_rows.append(self.rows)
        elif tag == "table:table-column":
            columns = self._take_columns(attributes)
            if _is_hidden(attributes):
                self.found.hidden_columns.append(columns)
        elif tag == "table:table":
            self.found = self.sheets[attributes.get("table:name", "")] = Marks()
            self.rows, self.next_column = range(1, 1), 0

    def _take_columns(self, attributes: dict[str, str]) -> range:
        columns = _repeated(self.next_column, attributes, "columns")
        self.next_column = columns.stop
        return columns

    def _start_cell(self, attributes: dict[str, str]) -> None:
        columns = self._take_columns(attributes)
        height = int(attributes.get("table:number-rows-spanned", 1))
        width = int(attributes.get("table:number-columns-spanned", 1))
        if height > 1 or width > 1:
            left = columns.start
            self.found.merged += [
                Span(top, left, top + height - 1, left + width - 1) for top in self.rows
            ]
        if "error" in (attributes.get("calcext:value-type"), attributes.get("office:value-type")):
            self.found.errors.append(self._cells(columns))
        elif "table:formula" in attributes:
            # Text and closing tags matter only inside a formula, and are slow to listen for.
            self.formula = _Formula(self._cells(columns), attributes)
            self.parser.CharacterDataHandler = self.formula.shown.append
            self.parser.EndElementHandler = self._end_in_formula

    def _cells(self, columns: range) -> Span:
        return Span(self.rows[0], columns[0], self.rows[-1], columns[-1])

    def _end_in_formula(self, tag: str) -> None:
        if self.formula and tag == "office:annotation":  # a comment is not the cell's text
            self.formula.shown.clear()
            self.formula.has_paragraph = False
        elif self.formula and tag in _CELLS:
            self.formula.mark(self.found)
            self.formula = None
            self.parser.CharacterDataHandler = self.parser.EndElementHandler = None


def _repeated(start: int, attributes: dict[str, str], what: str) -> range:
    return range(start, start + int(attributes.get(f"table:number-{what}-repeated", 1)))


def _is_hidden(attributes: dict[str, str]) -> bool:
    return attributes.get("table:visibility") in ("collapse", "filter")
