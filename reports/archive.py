"""A season's raw data in one zip file, with a data dictionary."""

import io
import json
import shutil
import zipfile
from collections.abc import Iterator
from itertools import chain, islice
from typing import IO, Any, NamedTuple

from django.db.models import QuerySet
from django.utils.text import slugify

from estimates.river.recipes import stored_recipe
from surveys.carcasses.browsing import Records
from surveys.changes.writing import holding
from surveys.exports import photos
from surveys.exports.carcasses import SHEET_HEADER, own_columns_in, sheet_rows
from surveys.exports.files import csv_file, open_member
from surveys.ledgers.kinds import LEDGERS
from surveys.ledgers.lines import Line
from surveys.models import Season
from surveys.sheets.carcass_columns import CARCASS_SHEET
from surveys.sheets.columns import Column, Layout
from surveys.sheets.matrix import write_table
from surveys.sheets.own_columns import TYPES, heading_of
from surveys.sheets.writing import to_csv

_Meanings = dict[str, tuple[str, str]]  # by column: what it means, and its codes
_TABLE: _Meanings = {
    "period": ("Period of recovery", ""),
    "examined": ("Carcasses handled, recaptures included", ""),
    "marked": ("Carcasses marked and released", ""),
    "from_N": ("Recovered in this period, of those marked in period N", ""),
}
_OWN_FIELDS: _Meanings = {
    "kind": ("The kind of record that has this field of the program's own", ""),
    "column": ("Its name in the API, which never changes", ""),
    "label": ("Its header in these files", ""),
    "type": ("What it holds", ", ".join(TYPES)),
    "choices": ("Its choices, one on each line", ""),
    "retired": ("Whether forms no longer offer it", "yes, no"),
}
_README = """{season}
{credit}
Files are CSV in UTF-8. dictionary.csv says what every column means. A blank is "not recorded",
and never zero. Dates are year-month-day. Tags and tag codes are text: read them as text, or
their leading zeros will be lost. Text that a spreadsheet would take for a formula has an apostrophe before it.
carcasses.csv leaves out the records in excluded.csv, as every estimate does.
"""


class RecordFile(NamedTuple):
    """One kind of record. Each row has a cell for each of `columns`, and then of `own_columns`."""

    name: str
    kind: str
    layout: Layout
    columns: list[Column]
    own_columns: list[Column]
    rows: Iterator[list[object]]


def season_archive(season: Season) -> bytes:
    """The whole file in memory. For a season with many photographs, use `write_archive`."""
    output = io.BytesIO()
    write_archive(season, output)
    return output.getvalue()


def write_archive(season: Season, output: IO[bytes]) -> None:
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as archive:
        dictionary = [["file", "column", "meaning", "codes"], *_add_records(archive, season)]
        # These take long, so the season is not held meanwhile.
        if photos.add_photographs(archive, season):
            dictionary += [[photos.LISTING, *each, ""] for each in photos.MEANINGS.items()]
        archive.writestr("dictionary.csv", to_csv(dictionary).encode("utf-8-sig"))
        credit = "These data are simulated.\n" * season.is_simulated + f"{season.credit}\n"
        archive.writestr("README.txt", _README.format(season=season, credit=credit))


def record_files(season: Season) -> Iterator[RecordFile]:
    """Every kind of record. Hold the season while reading them, so that they agree."""
    columns = [CARCASS_SHEET.by_name[name] for name in SHEET_HEADER]
    for name, excluded in (("carcasses", False), ("excluded", True)):
        records = Records(season, {"excluded": excluded or None})
        rows = islice(sheet_rows(records, with_excluded=excluded), 1, None)
        yield RecordFile(name, "carcasses", CARCASS_SHEET, columns, own_columns_in(records), rows)
    for kind, ledger in LEDGERS.items():
        own = ledger.own_columns_in(season)
        cells = _cells(ledger.lines(ledger.rows(season)), own)
        yield RecordFile(kind, kind, ledger.layout, list(ledger.columns), own, cells)


def _cells(lines: Iterator[Line], own: list[Column]) -> Iterator[list[object]]:
    for line in lines:
        yield [*line.values.values(), *line.own.shown(own).values()]


def _add_records(archive: zipfile.ZipFile, season: Season) -> list[list[str]]:
    """As they stand at one moment. Returns their rows of the dictionary."""
    dictionary = []
    with holding(season):
        for file in record_files(season):
            dictionary += _add_sheet(archive, file)
        for name, text, meanings in _files(season):
            if text.count("\n") > 1:
                archive.writestr(name, text.encode("ascii" if text.isascii() else "utf-8-sig"))
                dictionary += _dictionary_rows(name, meanings)
        if season.stream.lines.exists():
            _add_river(archive, season)
        if (recipe := stored_recipe(season)[0]).components:
            archive.writestr("recipe.json", json.dumps(recipe.to_dict(), indent=1))
    return dictionary


def _add_sheet(archive: zipfile.ZipFile, file: RecordFile) -> list[list[str]]:
    """It goes in a piece at a time, since it can be huge. Returns its rows of the dictionary."""
    if (first := next(file.rows, None)) is None:
        return []
    name = f"{file.name}.csv"
    header: list[object] = [column.name for column in file.columns]
    header += [heading_of(column, file.layout) for column in file.own_columns]
    with csv_file(chain([header, first], file.rows)) as sheet, open_member(archive, name) as member:
        shutil.copyfileobj(sheet, member)
    meanings = _meanings(file.columns) | _own_meanings(file.own_columns, file.layout)
    return _dictionary_rows(name, meanings)


def _add_river(archive: zipfile.ZipFile, season: Season) -> None:
    from surveys.maps.export import geojson_pieces

    with open_member(archive, "river.geojson") as member:
        member.writelines(geojson_pieces(season, ("lines", "reaches", "markers")))


def _dictionary_rows(name: str, meanings: _Meanings) -> list[list[str]]:
    return [[name, column, *meaning] for column, meaning in meanings.items()]


def _files(season: Season) -> Iterator[tuple[str, str, _Meanings]]:
    yield "own-fields.csv", _own_fields(season), _OWN_FIELDS
    for number, table in enumerate(season.recoverytable_set.all(), 1):
        yield f"table-{number}-{slugify(table.name)}.csv", write_table(table.rows), _TABLE
    reach = [f"reach__{name}" for name in ("code", "name", "upstream", "downstream", "unit")]
    yield _listing("reaches", season.reach_uses.all(), *reach, "use", "in_study_area")
    yield _listing(
        "periods",
        season.periods.all(),
        "number",
        "start_date",
        "end_date",
        "sampling_rate",
        "interval",
        "tag_colour",
        "was_surveyed",
    )
    yield _listing("cutoffs", season.cutoffs.all(), "sex", "ad_clip", "length_mm")
    yield _listing(
        "surveys",
        season.survey_set.all(),
        "period__number",
        "date",
        "reach__code",
        "crew",
        "comment",
        "proofed_at",
    )
    yield _listing("review", season.flags.all(), "code", "record", "message", "status", "reason")


def _meanings(columns: list[Column]) -> _Meanings:
    return {column.name: (column.label, ", ".join(column.choices)) for column in columns}


def _own_meanings(columns: list[Column], layout: Layout) -> _Meanings:
    meaning = "One of the program's own fields. See own-fields.csv"
    return {heading_of(each, layout): (meaning, ", ".join(each.choices)) for each in columns}


def _own_fields(season: Season) -> str:
    rows = (
        [
            each.kind,
            each.name,
            each.label,
            each.type,
            "\n".join(each.choices),
            "yes" if each.is_retired else "no",
        ]
        for each in season.stream.program.own_fields.all()
    )
    return to_csv([_OWN_FIELDS, *rows])


def _listing(name: str, rows: QuerySet[Any], *paths: str) -> tuple[str, str, _Meanings]:
    meanings = {}
    for path in paths:
        owner, _, own = path.rpartition("__")
        model = rows.model._meta.get_field(owner).related_model if owner else rows.model
        field = model._meta.get_field(own)
        meaning = f"{owner} {field.verbose_name}".strip().capitalize()
        codes = ", ".join(code for code, _ in field.choices or ())
        meanings[path.replace("__", "_")] = (f"{meaning}. {field.help_text}".strip(" ."), codes)
    return f"{name}.csv", to_csv([meanings.keys(), *rows.values_list(*paths)]), meanings
