"""A row's trait columns as Traits: the units of length, and which way the adipose column points."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from surveys.sheets import values
from surveys.sheets.problems import Problem, refusal
from surveys.sheets.sheet import Sheet
from surveys.sheets.traits import MOST_LENGTH_MM, NO_TRAITS, Traits

LENGTH_COLUMNS = {"fork_length_mm": "mm", "fork_length_cm": "cm", "fork_length": ""}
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
_LENGTH, _CLIP = map(Traits._fields.index, ("fork_length_mm", "ad_clip"))


def length_units(sheet: Sheet) -> dict[str, str]:
    """The unit of each length column, from its header, the user's answer, or its median."""
    units = {}
    for name in LENGTH_COLUMNS.keys() & sheet.positions.keys():
        median, count = _median(sheet, name)
        seems = (
            "mm" if median >= _LEAST_MM else "cm" if _CM_RANGE[0] <= median <= _CM_RANGE[1] else ""
        )
        stated = LENGTH_COLUMNS[name]
        units[name] = sheet.reading.length_unit or stated or seems or "mm"
        if sheet.reading.length_unit or not count:
            continue
        if (not stated and not seems) or (stated and count >= 5 and seems != stated):
            against = f", which does not suit the header's {stated}" if stated else ""
            message = (
                f"The typical length is {median:g}{against}. Say whether lengths are in mm or cm."
            )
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
        length = round(value * 10, 6) if unit == "cm" else value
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
