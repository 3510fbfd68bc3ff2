"""Rows of the carcass sheet as Entries. Devices and forms send the same rows, by column name."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from typing import Any

from surveys.sheets.carcass_columns import CARCASS_SHEET, CONDITION_COLUMNS, NO_FISH
from surveys.sheets.columns import Column, Reading
from surveys.sheets.entries import (
    CHOPPED,
    NO_TRAITS,
    NONE_FOUND,
    RECAPTURED,
    RELEASED,
    TAGGED,
    Entry,
    Place,
)
from surveys.sheets.problems import InputError, Problem, refusal, some
from surveys.sheets.sheet import Sheet
from surveys.sheets.traits import (
    CLIP_COLUMNS,
    LENGTH_COLUMNS,
    check_adipose,
    length_units,
    read_traits,
)
from surveys.sheets.values import is_unknown, simplified

_WIDE_TALLIES = {"clipped_chops": "yes", "unclipped_chops": "no", "unknown_chops": ""}
_CONDITIONS = tuple(column.name for column in CONDITION_COLUMNS)
_NOT_A_FISH = {"date", "period", "reach", "crew", "comment", "record_id", *_CONDITIONS}
_OF_A_FISH = ("tag", "sex", "colour", *LENGTH_COLUMNS, *_WIDE_TALLIES)
_NO_FISH_DESCRIBED = "The row says that there was no fish, but describes one."
_SAME_FIELD = dict.fromkeys(LENGTH_COLUMNS, "fork_length_mm") | dict.fromkeys(
    CLIP_COLUMNS, "ad_clip"
)


_SAYS_NO_FISH = object()
_RECAPTURED_CHOP = object()  # R/C: a chop that should have a tag


class _AgencyColumn(Column):
    """Keeps what a cell says of its whole row. “No Fish” is typed into whichever is to hand."""

    def read(self, text: str, reading: Reading) -> Any:
        if " ".join(text.casefold().split()).rstrip(".") in NO_FISH:
            return _SAYS_NO_FISH
        value = super().read(text, reading)
        return _RECAPTURED_CHOP if value == CHOPPED and text.casefold() == "r/c" else value


_LAYOUT = replace(
    CARCASS_SHEET,
    columns=tuple(
        column if column.name == "comment" else _AgencyColumn(**vars(column))
        for column in CARCASS_SHEET.columns
    ),
)


def open_sheet(content: bytes, reading: Reading | None = None) -> Sheet:
    sheet = Sheet(content, _LAYOUT, reading)
    check_adipose(sheet)
    _settle_letter_t(sheet)
    _check_species(sheet)
    return sheet


def _settle_letter_t(sheet: Sheet) -> None:
    """In a column of chops, T is “true” beside F, and “tagged” beside R or C. Alone, it is asked."""
    texts = {text.casefold() for text in sheet.texts.get("chopped", ())}
    if ("f" in texts) != bool(texts & {"r", "c", "r/c"}):
        meaning = {"chopped": {"t": CHOPPED if "f" in texts else RELEASED}}
        sheet.reading = sheet.reading.over(Reading(codes=meaning))


def _check_species(sheet: Sheet) -> None:
    for index, header in enumerate(sheet.header.cells):
        if simplified(header) == "species":
            texts = {text.casefold() for row in sheet.rows() for text in row.cells[index:][:1]}
            names = sorted(text for text in texts - NO_FISH if not is_unknown(text))
            if len(names) > 1:
                message = f"Every row is counted, whatever its species ({some(names)}). Remove the other species' rows."
                sheet.warn("several-species", message, sheet.header.number, header)


def _states_actions(sheet: Sheet) -> bool:
    """Whether a blank action is an omission. It is not where only the chops are ticked."""
    codes = CARCASS_SHEET.by_name["chopped"].codes or {}
    codes = {**codes, **sheet.reading.codes.get("chopped", {})}
    return "action" in sheet.positions or any(
        codes.get(text.casefold()) == RELEASED for text in sheet.texts.get("chopped", ())
    )


def _no_fish_row(row: dict[str, Any]) -> dict[str, Any] | None:
    """The row without its “No Fish”, or the unticked boxes that Access exports beside it."""
    given = {name: value for name, value in row.items() if value is not _SAYS_NO_FISH}
    describes_fish = bool(given.get("count")) or any(given.get(name) for name in _OF_A_FISH)
    in_comment = given.get("comment", "").casefold().rstrip(".") in NO_FISH
    if len(given) == len(row) and (not in_comment or describes_fish or "action" in given):
        return None
    if describes_fish or given.get("action") in (TAGGED, RECAPTURED):
        column = next(name for name in row if name not in given)
        raise refusal("bad-value", _NO_FISH_DESCRIBED, column=column)
    return {name: given[name] for name in _NOT_A_FISH & given.keys()} | {"action": NONE_FOUND}


def sheet_entries(
    sheet: Sheet, progress: Callable[[float], None] = lambda share: None
) -> list[Entry]:
    """The sound rows. The sheet gathers what is wrong with the others."""
    units = length_units(sheet)
    if sheet.errors:
        return []  # rows cannot be judged until the columns are settled
    has_action = _states_actions(sheet)
    entries: list[Entry] = []
    places: dict[Place, Place] = {}
    for number, row in sheet.records():
        warnings: list[Problem] = []
        try:
            for name in ("action", "chopped"):
                if row.get(name) is _RECAPTURED_CHOP:
                    row[name] = CHOPPED
                    if not row.keys() & {"tag", "colour", "tagged_in"}:
                        message = (
                            "A recapture with no tag was counted as a fish seen for the first time."
                        )
                        warnings.append(Problem("untagged-recapture", message, column=name))
            if _SAYS_NO_FISH in row.values() or "comment" in row:
                row = _no_fish_row(row) or row
            if row.keys() <= _NOT_A_FISH and not row.keys() & _CONDITIONS:
                message = "The row describes no fish, so it was read as a survey that found none."
                warnings.append(Problem("empty-row", message))
            for entry in _entries(row, units, has_action, warnings):
                entry.row, entry.place = number, places.setdefault(entry.place, entry.place)
                entries.append(entry)
        except InputError as error:
            (problem,) = error.problems
            sheet.error(problem.code, problem.message, number, problem.column)
            continue
        for warning in warnings:
            sheet.warn(warning.code, warning.message, number, warning.column)
        if number % 2000 == 0:
            progress(min(number / sheet.size, 1))
    return entries


def stated_fields(sheet: Sheet) -> dict[str, str]:
    """The Entry fields that a sheet speaks for, with the sheet's column for each."""
    fields = {"action": "action"} | {_SAME_FIELD.get(name, name): name for name in sheet.positions}
    if _WIDE_TALLIES.keys() & sheet.positions.keys():
        fields = {"count": "count", "ad_clip": "ad_clip"} | fields
    return {"period": "date", "count": "count"} | fields


def read_entry(fields: Mapping[str, object]) -> Entry:
    """One entry from values named as the sheet's columns. Raises InputError."""
    row, problems = {}, []
    for given, value in fields.items():
        name = _printable(given)
        try:
            if name not in CARCASS_SHEET.by_name or name in _WIDE_TALLIES or name == "fork_length":
                raise ValueError("There is no such field.")
            if isinstance(value, dict | list):
                raise ValueError("Give a single value.")
            text = "" if value is None else str(value).strip()
            if name == "date" and text and not text[:4].isdigit():
                raise ValueError(f"“{text}” is not a date. Write it as 2025-10-14.")
            if (parsed := CARCASS_SHEET.by_name[name].read(text, Reading())) is not None:
                row[name] = parsed
        except ValueError as error:
            problems.append(Problem("bad-value", _printable(str(error)), column=name))
    if not problems:
        (entry,) = _entries(row, {"fork_length_mm": "mm", "fork_length_cm": "cm"}, True, problems)
    if problems:  # here even a doubtful unit is refused, since the sender can ask
        raise InputError(*problems)
    return entry


def _printable(text: str) -> str:
    """JSON can carry half of a character, which no reply could quote."""
    return text.encode(errors="replace").decode()


def _entries(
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
        colour=row.get("colour", "").casefold(),
        tagged_in=row.get("tagged_in"),
        river_mile=row.get("river_mile"),
        latitude=row.get("latitude"),
        longitude=row.get("longitude"),
        comment=row.get("comment", ""),
        conditions=_conditions(row),
        uuid=row.get("record_id"),
    )
    if wide := _WIDE_TALLIES.keys() & row.keys():
        for name in sorted(wide):
            if not row[name] and row.keys() - wide - _NOT_A_FISH:
                continue  # a zero beside a fish says nothing of the survey
            traits = NO_TRAITS._replace(ad_clip=_WIDE_TALLIES[name])
            yield _checked(
                Entry(entry.place, CHOPPED, "", row[name], traits, conditions=entry.conditions)
            )
        counted = any(row[name] for name in wide) or row.keys() - wide <= _NOT_A_FISH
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
    if row.keys() <= _NOT_A_FISH or row.get("count") == 0:
        return NONE_FOUND
    if (
        "tag" not in row
        and "colour" not in row
        and ("count" in row or not has_action or _WIDE_TALLIES.keys() & row.keys())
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
            raise refusal("bad-value", _NO_FISH_DESCRIBED, column="count")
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
    found = {name: row[name] for name in _CONDITIONS if name in row}
    if "water_temp_f" in found:
        found["water_temp_c"] = round((found.pop("water_temp_f") - 32) / 1.8, 2)
    if "secchi_ft" in found:
        found["secchi_m"] = round(found.pop("secchi_ft") * 0.3048, 3)
    return found or None
