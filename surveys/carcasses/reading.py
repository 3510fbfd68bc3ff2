"""One row's values as Entries. Sheets, devices and forms all come through here."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from surveys.sheets import belonging
from surveys.sheets.carcass_columns import CARCASS_SHEET, CONDITION_COLUMNS
from surveys.sheets.entries import CHOPPED, NO_TRAITS, NONE_FOUND, RELEASED, TAGGED, Entry, Place
from surveys.sheets.given import printable, read_given
from surveys.sheets.problems import InputError, Problem, refusal
from surveys.sheets.trait_cells import read_traits
from surveys.unit_factors import METRES_PER_FOOT, celsius_from

WIDE_TALLIES = {"clipped_chops": "yes", "unclipped_chops": "no", "unknown_chops": ""}
CONDITIONS = tuple(column.name for column in CONDITION_COLUMNS)
NOT_A_FISH = {
    "date",
    "period",
    "reach",
    "crew",
    "comment",
    "record_id",
    *CONDITIONS,
    *belonging.NAMES,
}
NO_FISH_DESCRIBED = "The row says that there was no fish, but describes one."
_ONLY_IN_SHEETS = {*WIDE_TALLIES, "fork_length", "fork_length_in", *belonging.NAMES}


def read_entry(fields: Mapping[str, object]) -> Entry:
    """One entry from values named as the sheet's columns. Raises InputError."""
    row, problems = {}, []
    for given, value in fields.items():
        name = printable(given)
        try:
            if name not in CARCASS_SHEET.by_name or name in _ONLY_IN_SHEETS:
                raise ValueError("There is no such field.")
            if (parsed := read_given(CARCASS_SHEET.by_name[name], value)) is not None:
                row[name] = parsed
        except ValueError as error:
            problems.append(Problem("bad-value", printable(str(error)), column=name))
    if not problems:
        (entry,) = entries_of(row, {"fork_length_mm": "mm", "fork_length_cm": "cm"}, True, problems)
    if problems:  # here even a doubtful unit is refused, since the sender can ask
        raise InputError(*problems)
    return entry


def entries_of(
    row: Mapping[str, Any], units: Mapping[str, str], has_action: bool, warnings: list[Problem]
) -> Iterator[Entry]:
    if "date" not in row and "period" not in row:
        raise refusal("missing-value", "The row has no date or period.", column="date")
    entry = Entry(
        place=Place(row.get("period"), row.get("date"), row.get("reach", ""), row.get("crew", "")),
        action=_action(row, has_action),
        tag=row.get("tag", ""),
        count=row.get("count", 1),
        traits=read_traits(row, units, warnings),
        colour=row.get("colour", ""),
        tagged_in=row.get("tagged_in"),
        river_mile=row.get("river_mile"),
        latitude=row.get("latitude"),
        longitude=row.get("longitude"),
        comment=row.get("comment", ""),
        conditions=_conditions(row),
        uuid=row.get("record_id"),
    )
    if wide := WIDE_TALLIES.keys() & row.keys():
        for name in sorted(wide):
            if not row[name] and row.keys() - wide - NOT_A_FISH:
                continue  # a zero beside a fish says nothing of the survey
            traits = NO_TRAITS._replace(ad_clip=WIDE_TALLIES[name])
            yield _checked(
                Entry(entry.place, CHOPPED, "", row[name], traits, conditions=entry.conditions)
            )
        counted = any(row[name] for name in wide) or row.keys() - wide <= NOT_A_FISH
        if counted and not (entry.tag or entry.traits.individual or "count" in row):
            return
    yield _checked(entry)


def _action(row: Mapping[str, Any], has_action: bool) -> str:
    action, chopped = row.get("action"), row.get("chopped")
    if action == TAGGED and chopped == CHOPPED:
        raise refusal(
            "bad-value", "The fish is marked both as tagged and as chopped.", column="chopped"
        )
    if action or chopped:
        return str(chopped if chopped == CHOPPED or not action else action)
    if row.keys() <= NOT_A_FISH or row.get("count") == 0:
        return NONE_FOUND
    if (
        "tag" not in row
        and "colour" not in row
        and ("count" in row or not has_action or WIDE_TALLIES.keys() & row.keys())
    ):
        return CHOPPED
    if has_action or "tag" not in row:
        raise refusal(
            "missing-value",
            "Say whether the fish was tagged, recaptured or chopped.",
            column="action",
        )
    return RELEASED


def _checked(entry: Entry) -> Entry:
    if entry.count == 0 or entry.action == NONE_FOUND:
        if entry.tag or entry.traits.individual or (entry.action == NONE_FOUND and entry.count > 1):
            raise refusal("bad-value", NO_FISH_DESCRIBED, column="count")
        return replace(entry, action=NONE_FOUND, count=0, traits=NO_TRAITS)
    if entry.tag:
        entry.colour, entry.tagged_in = "", None  # the number says more than the disc's colour
    coloured = bool(entry.colour) or entry.tagged_in is not None
    if not entry.is_tally and entry.count != 1:
        raise refusal(
            "bad-value",
            "A tag, length or sample belongs to one fish, so its count is 1.",
            column="count",
        )
    if coloured and not entry.is_tally:
        raise refusal(
            "bad-value", "Colour tags are tallied, with no length or samples.", column="colour"
        )
    if coloured and entry.action not in (TAGGED, CHOPPED):
        message = "A colour tag cannot tell one fish from another, so a recovery must be chopped."
        raise refusal("colour-released", message, column="action")
    if not entry.tag and entry.action != CHOPPED and not coloured:
        raise refusal(
            "missing-tag", f"A fish that was {entry.action} needs its tag number.", column="tag"
        )
    if (entry.latitude is None) != (entry.longitude is None):
        raise refusal(
            "missing-value", "Give both latitude and longitude, or neither.", column="latitude"
        )
    return entry


def _conditions(row: Mapping[str, Any]) -> dict[str, Any] | None:
    found = {name: row[name] for name in CONDITIONS if name in row}
    if "water_temp_f" in found:
        found["water_temp_c"] = round(celsius_from(found.pop("water_temp_f")), 2)
    if "secchi_ft" in found:
        found["secchi_m"] = round(found.pop("secchi_ft") * METRES_PER_FOOT, 3)
    return found or None
