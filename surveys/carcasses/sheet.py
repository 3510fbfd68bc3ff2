"""The crew's carcass sheet: its columns, and what its rows mean in the light of each other."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from surveys.carcasses import several_columns, signs, table_roles
from surveys.carcasses.reading import (
    CONDITIONS,
    NO_FISH_DESCRIBED,
    NOT_A_FISH,
    WIDE_TALLIES,
    entries_of,
)
from surveys.carcasses.reading import read_entry as read_entry
from surveys.intake.kind import Identity, LeftOut, RowReader, SheetKind, Values
from surveys.intake.records import read_records
from surveys.intake.rows import shape_rows
from surveys.intake.tables import open_table
from surveys.sheets.carcass_columns import CARCASS_SHEET, NO_FISH, RECAPTURED_CHOPS
from surveys.sheets.columns import Column, Layout, Reading, Remark
from surveys.sheets.entries import CHOPPED, NONE_FOUND, RECAPTURED, RELEASED, TAGGED, Entry, Place
from surveys.sheets.grid import Row
from surveys.sheets.problems import Problem, refusal
from surveys.sheets.sheet import Sheet
from surveys.sheets.trait_cells import CLIP_COLUMNS, LENGTH_COLUMNS, check_adipose, length_units
from surveys.sheets.traits import TALLY_TRAITS, TRAITS
from surveys.sheets.values import DASHES, UNKNOWN

_OF_A_FISH = ("tag", "sex", "colour", *LENGTH_COLUMNS, *WIDE_TALLIES)
_OF_ONE_FISH = {"tag", *LENGTH_COLUMNS, *(TRAITS.keys() - TALLY_TRAITS)}
_SAME_FIELD = dict.fromkeys(LENGTH_COLUMNS, "fork_length_mm") | dict.fromkeys(
    CLIP_COLUMNS, "ad_clip"
)

_SAYS_NO_FISH = Remark()
_RECAPTURED_CHOP = Remark(CHOPPED)  # R/C: a chop that should have a tag
_RECAPTURED_CHOPS = frozenset(RECAPTURED_CHOPS.split("|"))


class _AgencyColumn(Column):
    """Keeps what a cell says of its whole row. “No Fish” is typed into whichever is to hand."""

    def read(self, text: str, reading: Reading) -> Any:
        folded = " ".join(text.casefold().split())
        if folded.rstrip(".") in NO_FISH:
            return _SAYS_NO_FISH
        value = super().read(text, reading)
        return _RECAPTURED_CHOP if value == CHOPPED and folded in _RECAPTURED_CHOPS else value


_LAYOUT = replace(
    CARCASS_SHEET,
    columns=tuple(
        column if column.name == "comment" else _AgencyColumn(**vars(column))
        for column in CARCASS_SHEET.columns
    ),
)


class CarcassSheet(SheetKind[Entry]):
    identity = Identity(Place._fields, when=("period", "date"), who="crew", name="tag")
    amounts = ("count", *WIDE_TALLIES)
    written_once = ("period", "date", "reach", "crew")
    signs = signs.SIGNS
    many_seasons = surveys_spawning = True
    marks_one = tuple(sorted(_OF_ONE_FISH))
    describes_one = (
        *TRAITS,
        *CLIP_COLUMNS,
        "action",
        "chopped",
        "colour",
        "tagged_in",
        "record_id",
    )
    table_words = "carcass chop recap recover"
    stores_zeros = False
    empty_survey = {"action": "no fish"}

    @property
    def layout(self) -> Layout:
        return _LAYOUT

    def is_export(self, sheet: Sheet) -> bool:
        return any(sheet.texts.get("record_id", ()))

    def combine_columns(self, sheet: Sheet) -> None:
        several_columns.combine_columns(sheet)

    def complement_each_other(self, first: Sheet, second: Sheet) -> bool:
        return table_roles.complement_each_other(first, second)

    def question_columns(self, sheet: Sheet) -> None:
        check_adipose(sheet)
        _settle_letter_t(sheet)
        if _has_values(sheet, "tag") and not sheet.positions.keys() & {"action", "chopped"}:
            message = (
                "No column says which fish were chopped, so every tagged one is read as released."
            )
            sheet.warn("no-action-column", message, sheet.header.number, "tag")

    def row_reader(self, sheet: Sheet, file: str) -> RowReader[Entry]:
        return _RowReader(sheet, self.is_export(sheet))

    def stated(self, sheet: Sheet, records: list[Entry]) -> dict[str, str]:
        return stated_fields(sheet)


class _RowReader:
    def __init__(self, sheet: Sheet, is_export: bool) -> None:
        self.sheet, self.units = sheet, length_units(sheet)
        self.has_action = _states_actions(sheet)
        self.places: dict[Place, Place] = {}
        self.needs_reach = _has_values(sheet, "reach") and not is_export
        counts = {
            text: rows for text, rows in sheet.texts.get("count", {}).items() if text[:1].isdigit()
        }
        self.has_tallies = bool(counts.keys() - {"0", "1"}) and not is_export
        has_fish = any(_has_values(sheet, name) for name in _OF_ONE_FISH)
        self.is_all_tallies = not has_fish and 2 * sum(counts.values()) >= sheet.size
        self.counts_of_one: set[str] = set()  # what the count column says beside a tag

    def __call__(self, row: Row, values: Values) -> list[Entry]:
        warnings: list[Problem] = []
        says_recaptured = _RECAPTURED_CHOP in values.values() or values.get("action") == RECAPTURED
        _spell_out_recaptured_chop(values, warnings)
        if _SAYS_NO_FISH in values.values() or "comment" in values:
            values = _no_fish_row(values) or values
        if "count" not in values and "count" in self.sheet.positions:
            self._settle_missing_count(self.sheet.text_of(row, "count"), values, warnings)
        if values.keys() <= NOT_A_FISH and not values.keys() & CONDITIONS:
            message = "The row describes no fish, so it was read as a survey that found none."
            warnings.append(Problem("empty-row", message))
        if self.needs_reach and "reach" not in values:
            warnings.append(Problem("no-reach", "The row has no reach.", column="reach"))
        entries = list(entries_of(values, self.units, self.has_action, warnings))
        for entry in entries:
            entry.row, entry.place = row.number, self.places.setdefault(entry.place, entry.place)
            entry.says_recaptured = says_recaptured
        for warning in warnings:
            self.sheet.warn(warning.code, warning.message, row.number, warning.column)
        return entries

    def _settle_missing_count(self, text: str, values: Values, warnings: list[Problem]) -> None:
        """A tag or a length makes a row one fish. Without, a missing count is not quietly one."""
        if any(map(values.get, _OF_ONE_FISH)):
            self.counts_of_one.add(text)
        elif values.get("action") == NONE_FOUND or not values.keys().isdisjoint(WIDE_TALLIES):
            return
        elif text.casefold() in DASHES and text not in self.counts_of_one:
            values["count"] = 0
            warnings.append(Problem("dash-count", f"“{text}” was read as no fish.", column="count"))
        elif values.keys() <= NOT_A_FISH and not text:
            return
        elif self.is_all_tallies or (text and text not in self.counts_of_one and self.has_tallies):
            if values.keys() & {"action", "chopped", "colour"}:
                raise refusal("missing-value", "Say how many fish there were.", column="count")
            message = "The row has no count, so it was left out. Write 0 if there were none."
            raise LeftOut("no count", Problem("no-count", message, column="count"))
        elif self.has_tallies and values.keys() - NOT_A_FISH:
            message = "The row has no tag, length or count, and was read as one fish."
            warnings.append(Problem("blank-count", message, column="count"))


def _has_values(sheet: Sheet, column: str) -> bool:
    return any(text.casefold() not in UNKNOWN for text in sheet.texts.get(column, ()))


def _spell_out_recaptured_chop(values: Values, warnings: list[Problem]) -> None:
    for name in ("action", "chopped"):
        if values.get(name) is _RECAPTURED_CHOP:
            values[name] = CHOPPED
            if not values.keys() & {"tag", "colour", "tagged_in"}:
                message = "A recapture with no tag was counted as a fish seen for the first time."
                warnings.append(Problem("untagged-recapture", message, column=name))


def _settle_letter_t(sheet: Sheet) -> None:
    """In a column of chops, T is “true” beside F, and “tagged” beside R or C. Alone, it is asked."""
    texts = {text.casefold() for text in sheet.texts.get("chopped", ())}
    if ("f" in texts) != bool(texts & {"r", "c", "r/c"}):
        meaning = {"chopped": {"t": CHOPPED if "f" in texts else RELEASED}}
        sheet.reading = sheet.reading.over(Reading(codes=meaning))


def _states_actions(sheet: Sheet) -> bool:
    """Whether a blank action is an omission. It is not where only the chops are ticked."""
    codes = CARCASS_SHEET.by_name["chopped"].codes or {}
    codes = {**codes, **sheet.reading.codes.get("chopped", {})}
    return "action" in (target.name for target in sheet.given_targets) or any(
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
        raise refusal("bad-value", NO_FISH_DESCRIBED, column=column)
    return {name: given[name] for name in NOT_A_FISH & given.keys()} | {"action": NONE_FOUND}


def stated_fields(sheet: Sheet) -> dict[str, str]:
    """The Entry fields that a sheet speaks for, with the sheet's column for each."""
    fields = {"action": "action"} | {_SAME_FIELD.get(name, name): name for name in sheet.positions}
    if WIDE_TALLIES.keys() & sheet.positions.keys():
        fields = {"count": "count", "ad_clip": "ad_clip"} | fields
    return {"period": "date", "count": "count"} | fields


def open_sheet(content: bytes, reading: Reading | None = None) -> Sheet:
    """A carcass sheet on its own, with no season to go by."""
    return open_table(CarcassSheet(), content, reading)


def sheet_entries(
    sheet: Sheet, progress: Callable[[float], None] = lambda share: None
) -> list[Entry]:
    """The sound rows. The sheet gathers what is wrong with the others."""
    kind = CarcassSheet()
    return read_records(kind, sheet, shape_rows(kind, sheet), progress=progress)
