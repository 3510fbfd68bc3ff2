"""An upload's rows as its kept file has them, for whoever opens a count in the account."""

from typing import NamedTuple

from surveys.imports.importers import KINDS
from surveys.imports.report import rows_in
from surveys.imports.sheets import SheetImporter
from surveys.models import Upload
from surveys.sheets.grid import Row, read_grids


class ShownRow(NamedTuple):
    number: int
    cells: list[str]
    notes: list[str]  # its errors, and what it corrects


def account_rows(upload: Upload, file: str, numbers: list[int]) -> tuple[list[str], list[ShownRow]]:
    """The file's header, and these of its rows."""
    report = upload.report
    accounted = {
        n for group in report["account"]["rows"] if group["file"] == file for n in rows_in(group)
    }
    rows = _rows_of(upload, file, accounted)
    header = next((row.cells for row in rows if row.number not in accounted), [])
    notes: dict[int, list[str]] = {number: [] for number in numbers}
    table = file if file not in upload.files.values_list("name", flat=True) else ""
    for problem in (each for each in report["errors"] if not table or each.get("file") == table):
        notes.get(problem["row"], []).append(problem["message"])
    for held in upload.held_rows.filter(table=table, row__in=numbers):
        notes[held.row] += [problem["message"] for problem in held.problems]
    for difference in (d for d in report["differences"] if d.get("table", "") == table):
        notes.get(difference["row"], []).append(difference["change"])
    wanted = [row for row in rows if row.number in notes]
    width = max([len(header), *(len(row.cells) for row in wanted)])
    return _padded(header, width), [
        ShownRow(n, _padded(cells, width), notes[n]) for n, cells in wanted
    ]


def _rows_of(upload: Upload, file: str, accounted: set[int]) -> list[Row]:
    kept = upload.files.filter(name=file).first() or upload.files.earliest("pk")
    content, importer = bytes(kept.content), KINDS[upload.kind]
    if issubclass(importer, SheetImporter) and (converted := importer.of.as_sheet(content)):
        content = converted[0]
    reading = upload.report["reading"] or upload.reading
    grids = read_grids(content, reading.get("encoding", ""))
    named = [grid for grid in grids if file and grid.name == file]
    chosen = named or [grid for grid in grids if reading.get("sheet") in (grid.name, "", None)]
    tables = [list(grid.rows()) for grid in chosen or grids]
    # The worksheet that was read has the account's rows, and its header.
    return min(tables, key=lambda rows: len(accounted ^ {row.number for row in rows}))


def _padded(cells: list[str], width: int) -> list[str]:
    return cells + [""] * (width - len(cells))
