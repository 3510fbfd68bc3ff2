"""Find a sheet's columns of details. None may stop a sheet, or hide a question about its rows."""

import re

from surveys.intake.tables.row_signs import unlike_rows_sign
from surveys.intake.tables.signs import Unread, unread_columns, word_set
from surveys.ledgers import redd_signs
from surveys.ledgers.redd_columns import IN_OTHER_UNITS, MISSING, NAMES
from surveys.models.redds import ReddStatus
from surveys.sheets.own_columns import is_own
from surveys.sheets.sheet import Sheet
from surveys.sheets.values import simplified

_UNITS = {
    "m": word_set("m meter meters metre metres"),
    "cm": word_set("cm centimeter centimeters centimetre centimetres"),
    "ft": word_set("ft feet foot"),
    "in": word_set("inch inches in"),  # last, for “Depth in cm”
}
_UNIT_WORDS = frozenset().union(*_UNITS.values())
_MEASURE_WORDS = {"length": {"length", "len"}, "width": {"width", "wid"}, "depth": {"depth"}}
# With any other word, as in “pit depth” or “channel width”, it is a measure of something else.
_PLAIN = word_set("redd of the measure measured measurement water total overall initial born on")
_OF_STATUS = word_set("redd visit status code cd short description desc")
_PATTERNS = {
    "substrate": r"(redd)?(dominant|dom|primary)?substrate(class|type|code|size)?",
    "dewatered": r"(is|redd|pct|percent)*dewater(ed|ing)(type|yn|pct|percent)?",
    "superimposed": r"(is|redd|pct|percent)*superimpos(ed|ition)(yn|pct|percent)?",
    "emergence_date": r"(est|estimated|expected|predicted)?(dateofemergence|emergence(date)?)",
}
_BY_HEADER = "known by its header"
_YES_OR_NO = word_set("y n yes no true false")


def find_details(sheet: Sheet, is_export: bool) -> None:
    if is_export:
        return
    _leave_own_fields_their_columns(sheet)
    _leave_rivals_unread(sheet)
    found: dict[str, list[Unread]] = {}
    for column in unread_columns(sheet):
        if column.texts and (name := _detail_in(column)) and not _is_read(sheet, name):
            found.setdefault(IN_OTHER_UNITS.get(name, (name,))[0], []).append(column)
    for column, *rivals in found.values():
        if not rivals:
            sheet.claim(_detail_in(column), column.index, _BY_HEADER)
    if "status" in sheet.positions and _needs_an_answer(Unread(sheet, sheet.positions["status"])):
        del sheet.positions["status"]


def name_unread_details(sheet: Sheet) -> None:
    """The redds go in without these, and the preview asks what they are."""
    _say_that_flows_are_in_cfs(sheet)
    for column in unread_columns(sheet):
        if not column.texts.keys() - MISSING or column.index in sheet.inherited:
            continue
        if (name := _detail_in(column)) and not _is_read(sheet, name):
            message = (
                f"“{column.header}” was not read. If it is each redd's {name}, map it to that."
            )
            sheet.warnings.append(sheet.problem_in(column.index, "unread-detail", message))
        elif (measure := _measure_in(column)) and not _is_read(sheet, f"{measure}_m"):
            sheet.notes[column.index] = "Its header gives no unit"
            message = (
                f"“{column.header}” gives no unit, so it was not read. Say which it has: map it to "
                f"{measure}_m, {measure}_cm, {measure}_ft or {measure}_in."
            )
            sheet.warnings.append(sheet.problem_in(column.index, "no-unit", message))


def _say_that_flows_are_in_cfs(sheet: Sheet) -> None:
    index = sheet.positions.get("dewater_flow_cfs")
    if index is not None and sheet.notes.get(index) == _BY_HEADER:
        message = "These flows were read as cfs. If they are in m³/s, map them to dewater_flow_cms."
        if "cfs" not in simplified(sheet.headers[index]):
            sheet.warnings.append(sheet.problem_in(index, "assumed-cfs", message))


def _detail_in(column: Unread) -> str:
    """The column of ours that a header names, or blank."""
    header, words = simplified(column.header), column.words
    if measure := _measure_in(column):
        given = words if words & _UNIT_WORDS else {column.sheet.reading.length_unit}
        unit = next((unit for unit, spellings in _UNITS.items() if given & spellings), "")
        return unit and f"{measure}_{unit}"
    if re.search("dewater(ing)?(flow|discharge)", header) and not re.search("prev|kcfs", header):
        return "dewater_flow_cms" if re.search("cms|m3", header) else "dewater_flow_cfs"
    if "status" in words and words <= _OF_STATUS:
        return "status"
    return next((name for name, form in _PATTERNS.items() if re.fullmatch(form, header)), "")


def _measure_in(column: Unread) -> str:
    rest = column.words - _PLAIN - _UNIT_WORDS
    is_area = re.search(r"[2²]", column.header)
    names = (name for name, words in _MEASURE_WORDS.items() if len(rest) == 1 and rest <= words)
    return "" if is_area else next(names, "")


def _is_read(sheet: Sheet, name: str) -> bool:
    """In any unit."""
    stored = IN_OTHER_UNITS.get(name, (name,))[0]
    return any(IN_OTHER_UNITS.get(each, (each,))[0] == stored for each in sheet.positions)


def _needs_an_answer(column: Unread) -> bool:
    """Whether a status that nobody has mapped is left to the signs, which ask about it."""
    sheet = column.sheet
    if sheet.is_mapped(column.index) or not column.texts:
        return False
    if column.index in sheet.inherited or column.texts.keys() & _YES_OR_NO - {"n"}:
        return True  # it is the survey's status, or says something else
    if redd_signs.lacks_ids(sheet):
        return any(sheet.value_of("status", text) != ReddStatus.NEW for text in column.texts)
    unknown = {text for text in column.texts if not sheet.can_read("status", text)}
    return bool(unlike_rows_sign(column)) or any(map(redd_signs.TEST_DIG.match, unknown))


def _leave_rivals_unread(sheet: Sheet) -> None:
    for name in sheet.rivals.keys() & {*NAMES, *IN_OTHER_UNITS}:
        del sheet.positions[name]
        for index in sheet.rivals.pop(name):
            sheet.notes.pop(index, None)


def _leave_own_fields_their_columns(sheet: Sheet) -> None:
    """A program may have kept “Substrate” as a field of its own, before there was a column."""
    own = {simplified(c.label): c.name for c in sheet.layout.columns if is_own(c.name)}
    for name in sheet.positions.keys() & {*NAMES, *IN_OTHER_UNITS}:
        index = sheet.positions[name]
        field = own.get(simplified(sheet.headers[index]))
        if field and field not in sheet.positions and not sheet.is_mapped(index):
            sheet.positions[field] = sheet.positions.pop(name)
