"""How a file was read, for the page that lets someone change that. It is stored in the report."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import asdict
from itertools import islice
from typing import Any, TypedDict

from surveys.intake.rows.choosing import SEVERAL_STREAMS
from surveys.intake.sources.source import Source
from surveys.intake.tables.signs import UNDECIDED
from surveys.sheets.account import Use
from surveys.sheets.columns import KEEP, header_key
from surveys.sheets.sheet import Sheet

_MOST_FILTER_VALUES, _MOST_CODES = 60, 50


class MappedColumn(TypedDict):
    header: str
    column: str  # the name of ours that it is read as, or blank
    target: str  # the same, with all that its header implies
    sample: str
    note: str
    table: str
    key: str  # what to call it in an answer
    is_rival: bool  # another header could be the same column


def how_it_was_read(source: Source | None) -> dict[str, Any]:
    if source is None:
        lists = ("ignored_columns", "columns", "worksheets", "doubted_tables")
        dicts = (
            "unknown_codes",
            "code_rows",
            "taught_codes",
            "filters",
            "reading",
            "readings",
            "links",
        )
        return {name: [] for name in lists} | {name: {} for name in dicts}
    sheets = [part.sheet for part in source.parts if not part.is_of_empty_surveys]
    codes = unknown_codes(source)
    taught: dict[str, dict[str, str]] = {}
    for name, meanings in (item for sheet in sheets for item in sheet.taught_codes.items()):
        taught.setdefault(name, {}).update(meanings)
    return {
        "ignored_columns": _ignored(source, sheets),
        "columns": list(_columns(sheets, source.is_numbered)),
        "unknown_codes": {name: list(found) for name, found in codes.items()},
        "code_rows": codes,
        "taught_codes": taught,
        "worksheets": [name for name in source.table_names if name],
        "doubted_tables": source.doubted_tables,
        "links": source.possible_links,
        "filters": _filters(sheets),
        "reading": asdict(sheets[0].reading) | {"sheet": sheets[0].grid.name},
        "readings": {
            sheet.grid.name: {
                name: getattr(sheet.reading, name)
                for name in ("date_order", "length_unit", "codes")
            }
            for sheet in source.sheets
            if source.is_numbered
        },
    }


def _ignored(source: Source, sheets: list[Sheet]) -> list[str]:
    """A header table may use a column that its detail rows pass over."""
    unused = {fate.header for fate in source.column_fates() if fate.use is Use.IGNORED}
    return list(dict.fromkeys(h for sheet in sheets for h in sheet.ignored if h in unused))


def unknown_codes(source: Source) -> dict[str, dict[str, int]]:
    """By column, each code with its number of rows."""
    found: dict[str, Counter[str]] = {}
    for sheet in source.sheets:
        # Rows wait while a column is in question, but their codes can be asked on the same screen.
        is_unread = any(map(source.stops, sheet.errors))
        for name, texts in sheet.texts.items():
            if sheet.layout.by_name[name].codes is None:
                continue
            for text, rows in texts.items():
                code = " ".join(text.casefold().split())
                is_met = is_unread or code in sheet.unknown_codes.get(name, ())
                if is_met and text != "#ERROR" and not sheet.can_read(name, text):
                    found.setdefault(name, Counter())[code] += rows
    return {name: dict(codes.most_common(_MOST_CODES)) for name, codes in found.items()}


def _columns(sheets: list[Sheet], name_tables: bool) -> Iterator[MappedColumn]:
    """Tabs with the same headers are shown once, and one answer serves them all."""
    shapes: dict[tuple[str, ...], list[Sheet]] = {}
    for sheet in sheets:
        shapes.setdefault(tuple(sheet.given_headers), []).append(sheet)
    tables_with = Counter(key for shape in shapes for key in set(map(header_key, shape)))
    shown = set()
    for headers, (sheet, *others) in shapes.items():
        table = sheet.grid.name + f" and {len(others)} more" * bool(others) if name_tables else ""
        for index, header in enumerate(headers):
            key = f"column {index + 1}" if headers.count(header) > 1 else header
            if tables_with[header_key(header)] > 1 and not others and index not in sheet.inherited:
                key = f"{sheet.grid.name}: {key}"
            if header and key not in shown:
                shown.add(key)
                yield _column(sheet, index, sheet.inherited.get(index, table), key)


def _column(sheet: Sheet, index: int, table: str, key: str) -> MappedColumn:
    header, target = sheet.headers[index], sheet.targets.get(index)
    said = sheet.reading.columns.get(header_key(header), "")
    return MappedColumn(
        header=header,
        column=said if said.startswith(KEEP) else target.name if target else "",
        target=str(target or ""),
        sample=", ".join(text[:20] for text in islice(filter(None, sheet.cells[index]), 4)),
        note=sheet.notes.get(index, ""),
        table=table,
        key=key,
        is_rival=any(index in rivals for rivals in sheet.rivals.values()),
    )


def _filters(sheets: list[Sheet]) -> dict[str, list[tuple[str, int]]]:
    """The values to choose from, with their rows, of each column that may choose the rows."""
    values: dict[str, Counter[str]] = {}
    for sheet in sheets:
        asked = {p.column for p in sheet.errors if p.code in (UNDECIDED, SEVERAL_STREAMS)}
        for index, header in enumerate(sheet.given_headers):
            if header and (header in asked or header_key(header) in sheet.reading.only):
                values.setdefault(header, Counter()).update(sheet.cells[index])
    return {header: texts.most_common(_MOST_FILTER_VALUES) for header, texts in values.items()}
