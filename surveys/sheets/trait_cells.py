"""A row's trait columns as Traits: the units of length, and which way the adipose column points."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from surveys.sheets import values
from surveys.sheets.problems import Problem, refusal
from surveys.sheets.sheet import Sheet
from surveys.sheets.traits import MOST_LENGTH_MM, NO_TRAITS, Traits
from surveys.unit_factors import MM_PER_INCH

# Where a row has several, the last is taken, so the finest unit comes last.
LENGTH_COLUMNS = {
    "fork_length": "",
    "fork_length_in": "in",
    "fork_length_cm": "cm",
    "fork_length_mm": "mm",
}
CLIP_COLUMNS = ("ad_clip", "adipose_fin", "adipose")

_CLIPPED = {
    "yes": "yes",
    "absent": "yes",
    "clipped": "yes",
    "no": "no",
    "present": "no",
    "unclipped": "no",
}
_LEAST_MM = 200  # no spawner is this short in mm, or this long in cm
_CM_RANGE = (42, 150)  # a median below this could be inches
_MM_IN_A = {"mm": 1, "cm": 10, "in": MM_PER_INCH}
_MOST_INCHES = 50
_LENGTH, _CLIP = map(Traits._fields.index, ("fork_length_mm", "ad_clip"))


def length_units(sheet: Sheet) -> dict[str, str]:
    """The unit of each length column, from its header, the user's answer, or its median."""
    units, usual = {}, sheet.reading.usual_unit
    for name in filter(sheet.positions.__contains__, LENGTH_COLUMNS):
        median, count = _median(sheet, name)
        seems = (
            "mm" if median >= _LEAST_MM else "cm" if _CM_RANGE[0] <= median <= _CM_RANGE[1] else ""
        )
        stated = LENGTH_COLUMNS[name]
        given = sheet.reading.length_unit or _borne_out(usual, median, seems)
        units[name] = given or stated or seems or "mm"
        if given or not count or _borne_out(stated, median, seems):
            continue
        if (not stated and not seems) or (stated and count >= 5 and seems != stated):
            against = f", which does not suit the header's {stated}" if stated else ""
            message = f"The typical length is {median:g}{against}. Say whether lengths are in mm, cm or inches."
            sheet.error("ambiguous-unit", message, sheet.header.number, name)
        elif not stated and seems == "cm":
            message = f"Lengths were read as cm, since the typical one is {median:g}."
            sheet.warn("assumed-unit", message, sheet.header.number, name)
    if (
        "fork_length" in units
        and len(units) == 1
        and not any(p.code == "ambiguous-unit" for p in sheet.errors)
    ):
        # A held row is mended alone, when its column can no longer show the unit.
        sheet.reading = replace(sheet.reading, length_unit=units["fork_length"])
    return units


def _borne_out(unit: str, median: float, seems: str) -> str:
    """The unit, if the lengths could be in it."""
    return unit if (0 < median < _MOST_INCHES if unit == "in" else unit == seems) else ""


def check_adipose(sheet: Sheet) -> None:
    """A bare “Adipose” column of Y and N could point either way. It is never guessed."""
    texts = sheet.texts.get("adipose", ())
    if any(text.casefold() in ("y", "n", "yes", "no", "true", "false", "1", "0") for text in texts):
        message = (
            "Does Y mean that the fin is there (adipose_fin), or that it was clipped (ad_clip)? "
            "Say which."
        )
        sheet.error("ambiguous-adipose", message, sheet.header.number, "adipose")


def read_traits(
    row: Mapping[str, Any], units: Mapping[str, str], warnings: list[Problem]
) -> Traits:
    """Raises InputError, and adds warnings, with our column names and no row number."""
    length = None
    for name, unit in units.items():
        if not (value := row.get(name)):  # Access writes 0 for "not measured"
            continue
        if unit == "cm" and _LEAST_MM < value <= MOST_LENGTH_MM:
            message = f"A length of {value:g} in a column of cm was read as {value:g} mm."
            warnings.append(Problem("length-unit", message, column=name))
            unit = "mm"
        length = value if unit == "mm" else round(value * _MM_IN_A[unit], 6)
        if length > MOST_LENGTH_MM:
            raise refusal("impossible-length", f"No salmon is {value:g} {unit} long.", column=name)
    clips = {_CLIPPED[row[name]] for name in CLIP_COLUMNS if name in row}
    if len(clips) > 1:
        raise refusal("bad-value", "The adipose columns disagree about the clip.", column="ad_clip")
    found = list(map(row.get, Traits._fields, NO_TRAITS))
    found[_LENGTH], found[_CLIP] = length, clips.pop() if clips else ""
    traits = Traits._make(found)
    return NO_TRAITS if traits == NO_TRAITS else traits


def _median(sheet: Sheet, name: str) -> tuple[float, int]:
    lengths = []
    for text, count in sheet.texts[name].items():
        try:
            lengths += [values.number(text)] * count
        except ValueError:
            continue  # reported with its row, later
    lengths = sorted(length for length in lengths if length > 0)
    return (lengths[len(lengths) // 2], len(lengths)) if lengths else (0.0, 0)
