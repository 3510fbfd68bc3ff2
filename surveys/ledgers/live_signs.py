"""Know the columns of live and dead fish, by the words of their headers."""

from surveys.intake.tables.header_words import count_different_fish, said_by
from surveys.intake.tables.other_counts import rows_not_summed
from surveys.intake.tables.signs import (
    Guess,
    Unread,
    ask,
    could_be_a_count,
    count_sign,
    unread_columns,
    word_set,
)
from surveys.sheets.columns import Target
from surveys.sheets.problems import Problem
from surveys.sheets.sheet import Sheet

LIVE = word_set("live lives alive")
_DEAD = word_set("dead deads carcass carcasses morts")
_WORDS = {"live": LIVE, "dead": _DEAD}
_NO_COUNT = word_set(
    "percent pct proportion prop rate ratio cumulative cum peak max density per estimate estimated "
    "est expanded comment comments note notes id time date"
)
# Such fish are some of the dead, or were counted on another day.
_SOME_OF_THEM = word_set("previous previously prev old sampled tagged recaptured")
_FILLERS = word_set("total totals observed seen spawners")
_how_many = count_sign("live", (), "fish salmon spawners adult adults")


def counts_in(column: Unread) -> str:
    """“live” or “dead”, if the header says that the column counts them."""
    named = [name for name, words in _WORDS.items() if column.words & words]
    has_figures = any(text[:1].isdigit() for text in column.texts)
    is_other = column.words & (_NO_COUNT | {"redd", "redds"}) or "%" in column.header
    return named[0] if len(named) == 1 and has_figures and not is_other else ""


def read_counts(sheet: Sheet) -> None:
    unread = list(unread_columns(sheet))
    for column in unread:
        if column.words & {"redd", "redds"}:
            sheet.notes[column.index] = "Redds are another kind of record"
        elif counts_in(column) and column.words & _SOME_OF_THEM:
            sheet.notes[column.index] = "It counts only some of the fish"
    for name in _WORDS:
        columns = [c for c in unread if counts_in(c) == name and c.index not in sheet.notes]
        if columns and name in sheet.positions:
            _read_beside_a_total(sheet, name, columns)
        elif columns:
            _read_with_no_total(sheet, name, columns)


def _read_beside_a_total(sheet: Sheet, name: str, columns: list[Unread]) -> None:
    """“Live Jacks” is part of “Live Total”, and may or may not be part of “Live”."""
    total = Unread(sheet, sheet.positions[name])
    if sheet.is_mapped(total.index) or name in sheet.shared:
        sheet.notes |= {c.index: f"“{total.header}” is read in its place" for c in columns}
    elif "total" in total.words or not rows_not_summed(sheet, total.index, _indexes(columns)):
        sheet.notes |= {c.index: f"It is part of “{total.header}”" for c in columns}
        _warn_of_short_totals(sheet, name, total, columns)
    else:
        for column in columns:
            ask(column, f"count more {name} fish than “{total.header}” does")


def _warn_of_short_totals(sheet: Sheet, name: str, total: Unread, parts: list[Unread]) -> None:
    if not count_different_fish(part.header for part in parts):
        return
    message = "This total is less than the sum of its parts, and only the total is read."
    for row in sheet.rows():
        whole, *some = (
            sheet.value_of(name, sheet.cell(row, column.index)) or 0 for column in (total, *parts)
        )
        if whole < sum(some):
            sheet.warnings.append(Problem("total-differs", message, row.number, total.header))


def _read_with_no_total(sheet: Sheet, name: str, columns: list[Unread]) -> None:
    """Sexes, sizes and species are added up or chosen among. Anything else is a question."""
    are_groups = all(_names_a_group(column, name) for column in columns)
    if are_groups and count_different_fish(column.header for column in columns):
        sheet.shared[name] = {column.index: Target(name, shared=True) for column in columns}
    elif len(columns) == 1:
        sheet.claim(name, columns[0].index, "known by its header")
    else:
        for column in columns:
            ask(column, f"be the count of {name} fish, or a part of it")


def _names_a_group(column: Unread, name: str) -> bool:
    said = said_by(column.header)
    return bool(said.traits) and {w.casefold() for w in said.others} <= _WORDS[name] | _FILLERS


def _indexes(columns: list[Unread]) -> list[int]:
    return [column.index for column in columns]


def how_many(column: Unread) -> Guess | None:
    """A plain count is of live fish, unless it stands beside the dead, which it may include."""
    if (guess := _how_many(column)) and column.has_column("dead"):
        return Guess(could="count the live fish, or both the live and the dead")
    return guess


def jacks(column: Unread) -> Guess | None:
    is_theirs = column.words & {"jack", "jacks", "grilse"} and could_be_a_count(column, True)
    if is_theirs and column.whole_numbers[-1]:
        return Guess(could="count more fish than the other columns do")
    return None
