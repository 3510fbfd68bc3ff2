"""The marks of an xlsx worksheet.

An XML parser would take longer than reading the values does. So patterns search the bytes, and
only rows that may hold a formula or an error are taken apart.
"""

import io
import re
from collections.abc import Iterator
from xml.etree import ElementTree
from zipfile import ZipFile

from surveys.sheets.unpacking import Span, parts
from surveys.sheets.unpacking.marks import Marks, one_cell

_TRUE = (b"1", b"true")
_ATTRIBUTE = re.compile(rb"""([\w:]+)\s*=\s*["']([^"']*)""")
_REFERENCE = re.compile(rb"([A-Z]+)\$?(\d+)")
_PREFIXED_TAG = re.compile(rb"(</?)\w+:")
_ROW = re.compile(rb"<row\b([^>]*)>")
_COLUMN = re.compile(rb"<col\b([^>]*)>")
_MERGE = re.compile(rb"<mergeCell\b([^>]*)>")
_CELL = re.compile(rb"<c\b([^>]*?)(?:/>|>(.*?)</c>)", re.DOTALL)
_FORMULA = re.compile(rb"<f\b([^>]*)>")
_VALUE = re.compile(rb"<(?:v|t)\b[^>]*?(?:/>|>([^<]*))")
_CONTENT = re.compile(rb"<(?:\w+:)?(?:v|f|is)[ >]")
_SIGNS_OF_FAILURE = (re.compile(rb"<f\b"), re.compile(rb"""=(?:"e"|'e')"""))
_SIGNS_OF_HIDING = (re.compile(rb"""hidden=["'][1t]"""), re.compile(rb"""ht=["']0["']"""))
_NEWER_ERROR = re.compile(rb"(?<=v>)#(?!(?:DIV/0!|N/A|NAME\?|NULL!|NUM!|REF!|VALUE!)<)[^<]*(?=</)")


def marks(archive: ZipFile, sheet: str) -> Marks:
    xml = _unprefixed(archive.read(_part(archive, sheet)))
    start, end = xml.find(b"<sheetData"), max(xml.rfind(b"</sheetData"), 0)
    found = Marks(
        merged=[_span(_attributes(tag)[b"ref"]) for tag in _MERGE.findall(xml, end)],
        hidden_columns=[
            range(int(column[b"min"]) - 1, int(column[b"max"]))
            for column in map(_attributes, _COLUMN.findall(xml, 0, start))
            if _is_hidden(column, b"width")
        ],
    )
    if any(sign.search(xml, start, end) for sign in _SIGNS_OF_FAILURE + _SIGNS_OF_HIDING):
        _mark_rows(found, xml, end, _awaits_calculation(archive))
    return found


def holds_anything(archive: ZipFile, sheet: str) -> bool:
    return bool(_CONTENT.search(archive.read(_part(archive, sheet))))


def with_plain_errors(archive: ZipFile, content: bytes) -> io.BytesIO:
    """The parser refuses a whole sheet for one error that it does not know, such as #SPILL!."""
    names = archive.namelist()
    if not any(_NEWER_ERROR.search(archive.read(part)) for part in names if "sheets/" in part):
        return io.BytesIO(content)
    with ZipFile(output := io.BytesIO(), "w", archive.infolist()[0].compress_type) as copy:
        for part in names:
            xml = archive.read(part)
            if "sheets/" in part:
                xml = _CELL.sub(_plain_error, _unprefixed(xml))
            copy.writestr(part, xml)
    output.seek(0)
    return output


def _part(archive: ZipFile, sheet: str) -> str:
    sheets = ElementTree.fromstring(archive.read(parts.workbook(archive))).findall(".//{*}sheet")
    attributes = next(each.attrib for each in sheets if each.get("name") == sheet)
    link = next(value for key, value in attributes.items() if key.endswith("}id"))
    return parts.sheet(archive, link)


def _unprefixed(xml: bytes) -> bytes:
    """Some writers put a prefix on every tag."""
    return xml if b"<sheetData" in xml else _PREFIXED_TAG.sub(rb"\1", xml)


def _plain_error(cell: re.Match[bytes]) -> bytes:
    is_error = _attributes(cell[1]).get(b"t") == b"e"
    return _NEWER_ERROR.sub(b"#VALUE!", cell[0]) if is_error else cell[0]


def _awaits_calculation(archive: ZipFile) -> bool:
    """Libraries ask for a calculation on opening. A spreadsheet drops the request when it saves."""
    settings = ElementTree.fromstring(archive.read(parts.workbook(archive))).find("{*}calcPr")
    return settings is not None and settings.get("fullCalcOnLoad") in ("1", "true")


def _mark_rows(found: Marks, xml: bytes, end: int, uncalculated: bool) -> None:
    number = 0
    for tag, body in _rows(xml, end):
        row = _attributes(tag)
        number = int(row.get(b"r", number + 1))
        if _is_hidden(row, b"ht"):
            found.hidden_rows.append(range(number, number + 1))
        if any(sign.search(body) for sign in _SIGNS_OF_FAILURE):
            _mark_cells(found, number, body, uncalculated)


def _rows(xml: bytes, end: int) -> Iterator[tuple[bytes, bytes]]:
    """Each row's attributes and its cells."""
    row = _ROW.search(xml, 0, end)
    while row:
        following = _ROW.search(xml, row.end(), end)
        yield row[1], xml[row.end() : following.start() if following else end]
        row = following


def _mark_cells(found: Marks, row: int, xml: bytes, uncalculated: bool) -> None:
    # A cell need not give its place. It then follows the last one that did.
    placed, since = b"", 0
    for tag, body in _CELL.findall(xml):
        placed, since = (tag, 0) if b"r=" in tag else (placed, since + 1)
        formula = _FORMULA.search(body)
        if not formula and b'"e"' not in tag and b"'e'" not in tag:
            continue
        last = _span(_attributes(placed)[b"r"]) if placed else one_cell(row, -1)
        cell = one_cell(last.top, last.left + since)
        kind = _attributes(tag).get(b"t")
        if kind == b"e":
            found.errors.append(cell)
        elif formula:
            _mark_formula(found, _extent(formula[1], cell), kind, body, uncalculated)


def _extent(formula: bytes, cell: Span) -> Span:
    """An array formula is written in the first of its cells alone."""
    if b"array" not in formula:
        return cell
    reference = _attributes(formula).get(b"ref")
    return _span(reference) if reference else cell


def _mark_formula(
    found: Marks, cells: Span, kind: bytes | None, body: bytes, uncalculated: bool
) -> None:
    value = _VALUE.search(body)
    result = (value[1] or b"").strip() if value else b""
    if not value or (not result and kind not in (b"str", b"inlineStr")):
        found.errors.append(cells)
    elif uncalculated and result in (b"", b"0", b"0.0") and kind not in (b"b", b"s"):
        found.placeholders.append(cells)
    else:
        found.calculated_columns.add(cells.left)


def _attributes(tag: bytes) -> dict[bytes, bytes]:
    return dict(_ATTRIBUTE.findall(tag))


def _is_hidden(attributes: dict[bytes, bytes], size: bytes) -> bool:
    return attributes.get(b"hidden") in _TRUE or attributes.get(size) == b"0"


def _span(reference: bytes) -> Span:
    corners = [(int(row), _column(name)) for name, row in _REFERENCE.findall(reference.upper())]
    return Span(*corners[0], *corners[-1])


def _column(letters: bytes) -> int:
    return sum((letter - 64) * int(26**power) for power, letter in enumerate(letters[::-1])) - 1
