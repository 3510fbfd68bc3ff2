"""Read xlsx, xls and ods in a capped child process.

A 5 KB workbook with one far-off cell makes the parser ask for hundreds of gigabytes and abort.
Only the child dies. Run as a script, this file is that child: it imports nothing of ours.
"""

import csv
import io
import json
import re
import subprocess
import sys
import zipfile
from datetime import date, datetime, time
from xml.etree import ElementTree

MOST_UNPACKED_BYTES = 400 * 2**20
_MOST_TEXT = 100 * 2**20
_MOST_MEMORY = 900 * 2**20
_MOST_SECONDS = 60
_UNREADABLE = 3

_ERROR_CELL = re.compile(rb'<c r="([A-Z]+)(\d+)"[^>]* t="e"')
# A script may write a formula that no spreadsheet has worked out yet.
_UNWORKED_CELL = re.compile(
    rb'<c r="([A-Z]+)(\d+)"(?![^>]* t="str")[^>]*><f>[^<]*</f>(?:<v ?/>|<v></v>)?</c>'
)


def is_workbook(content: bytes) -> bool:
    return content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def read(content: bytes) -> list[tuple[str, str]]:
    """The name of each visible worksheet, and its cells as CSV."""
    from surveys.sheets.problems import refusal

    try:
        child = subprocess.run(
            [sys.executable, "-P", __file__],
            input=content,
            capture_output=True,
            timeout=_MOST_SECONDS,
        )
    except subprocess.TimeoutExpired:
        child = None
    if child and child.returncode == _UNREADABLE:
        raise refusal(
            "unreadable",
            "The workbook cannot be opened. It may be damaged, have a password, or not be a "
            "spreadsheet. Save it again as xlsx or CSV.",
        )
    if not child or child.returncode:
        raise refusal(
            "too-large",
            "The workbook is too large once unpacked, perhaps from a stray cell far from the data. "
            "Copy the data to a new workbook, or save it as CSV.",
        )
    return [(name, text) for name, text in json.loads(child.stdout)]


def _text(cell: object) -> str:
    if isinstance(cell, float):
        return str(int(cell)) if cell.is_integer() else f"{cell:.15g}"
    if isinstance(cell, datetime | date | time):
        return cell.isoformat()
    return str(cell).replace("\x00", "")


def _error_cells(archive: zipfile.ZipFile, sheet: str) -> dict[int, list[int]]:
    """The parser gives #REF! and its kin as empty cells, which would pass for "not recorded"."""
    if "xl/workbook.xml" not in archive.namelist():
        return {}
    sheets = ElementTree.fromstring(archive.read("xl/workbook.xml")).findall(".//{*}sheet")
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    attributes = next(each.attrib for each in sheets if each.get("name") == sheet)
    link = next(value for key, value in attributes.items() if key.endswith("}id"))
    target = next(each.attrib["Target"] for each in links if each.get("Id") == link)
    xml = archive.read(target[1:] if target.startswith("/") else f"xl/{target}")
    found: dict[int, list[int]] = {}
    patterns = ((_ERROR_CELL, b't="e"'), (_UNWORKED_CELL, b"<f>"))
    for letters, row in (c for cells, sign in patterns if sign in xml for c in cells.findall(xml)):
        column = sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters)))
        found.setdefault(int(row), []).append(column)
    return found


def _convert(content: bytes) -> list[tuple[str, str]]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    archive = zipfile.ZipFile(io.BytesIO(content)) if content.startswith(b"PK") else None
    if archive and sum(part.file_size for part in archive.infolist()) > MOST_UNPACKED_BYTES:
        raise MemoryError
    book = CalamineWorkbook.from_filelike(io.BytesIO(content))
    sheets, size = [], 0
    for sheet in book.sheets_metadata:
        if sheet.typ != SheetTypeEnum.WorkSheet or sheet.visible != SheetVisibleEnum.Visible:
            continue
        errors = _error_cells(archive, sheet.name) if archive else {}
        text = io.StringIO()
        writer = csv.writer(text)
        rows = book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
        for number, row in enumerate(rows, 1):
            cells = [_text(cell) for cell in row]
            for column in errors.get(number, ()):
                cells += [""] * (column - len(cells))
                cells[column - 1] = "#ERROR"
            if (size := size + writer.writerow(cells)) > _MOST_TEXT:
                raise MemoryError
        sheets.append((sheet.name, text.getvalue()))
    return sheets


def _main() -> None:
    if sys.platform == "linux":
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (_MOST_MEMORY, _MOST_MEMORY))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    try:
        sheets = _convert(sys.stdin.buffer.read())
    except MemoryError:
        raise
    except BaseException:  # the parser's panics are not Exceptions
        sys.exit(_UNREADABLE)
    json.dump(sheets, sys.stdout)


if __name__ == "__main__":
    _main()
