"""Sheets of counts that have a column for each group of fish, and perhaps their total."""

from typing import NamedTuple

import numpy as np

from surveys.intake.kind import Values
from surveys.intake.tables.signs import (
    Guess,
    Unread,
    could_be_a_count,
    figures_in,
    unread_columns,
    word_set,
)
from surveys.sheets.columns import Column
from surveys.sheets.problems import Problem, refusal
from surveys.sheets.sheet import Sheet
from surveys.sheets.summaries import Figures
from surveys.sheets.total_words import SUMS
from surveys.sheets.values import whole

_BY_SEX_AND_SIZE = {
    "females": {"sex": "F"},
    "males": {"sex": "M"},
    "unsexed": {},
    "adults": {"size": "adult"},
    "grilse": {"size": "grilse"},
    "adult_females": {"sex": "F", "size": "adult"},
    "adult_males": {"sex": "M", "size": "adult"},
    "adult_unsexed": {"size": "adult"},
    "grilse_females": {"sex": "F", "size": "grilse"},
    "grilse_males": {"sex": "M", "size": "grilse"},
}
_BY_ORIGIN = {"hatchery_fish": {"origin": "hatchery"}, "natural_fish": {"origin": "natural"}}
GROUPS = _BY_SEX_AND_SIZE | _BY_ORIGIN


class _Sex(NamedTuple):
    """The names of one sex's columns."""

    every: str
    adults: str
    grilse: str
    with_grilse: str


_SEXES = (
    _Sex("males", "adult_males", "grilse_males", "males_with_jacks"),
    _Sex("females", "adult_females", "grilse_females", "females_with_jills"),
)
NAMES = (*GROUPS, *(sex.with_grilse for sex in _SEXES))
_OVERLAPS = (
    ({"females", "males", "unsexed"}, {"adults", "grilse"}),
    ({"females", "adults"}, {"adult_females"}),
    ({"males", "adults"}, {"adult_males"}),
    ({"unsexed", "adults"}, {"adult_unsexed"}),
    ({"females", "grilse"}, {"grilse_females"}),
    ({"males", "grilse"}, {"grilse_males"}),
    (set(_BY_SEX_AND_SIZE), set(_BY_ORIGIN)),
    ({"count"}, set(GROUPS)),
)
_ALIASES = {
    "grilse_males": "jacks jackcount",
    "grilse_females": "jills jillcount",
    "unsexed": "unknownsex sexunknown",
    "adults": "adults adultcount",
    "grilse": "grilse grilsecount",
    "males": "males malecount",
    "females": "females femalecount",
}
COLUMNS = tuple(
    Column(name, name.replace("_", " ").capitalize(), whole(), _ALIASES.get(name, ""))
    for name in NAMES
)
# “Total adults” is no total of every fish.
_OF_EVERY_FISH = SUMS | word_set("fish salmon all grand daily day count counted trapped of")


def as_rows(values: Values) -> list[Values]:
    """A row for each group that has a count. Raises InputError."""
    values = _without_grilse_among_them(values)
    for first, second in _OVERLAPS:
        if (a := first & values.keys()) and (b := second & values.keys()):
            names = [_ALIASES.get(name, name).split()[0] for name in (min(a), min(b))]
            message = (
                f"“{names[0]}” and “{names[1]}” may count the same fish. Ignore one of them, or "
                "say which fish a column has, such as adult_males or males_with_jacks."
            )
            raise refusal("ambiguous-column", message, column=min(b))
    shared = {name: value for name, value in values.items() if name != "counted_before"}
    rows = [shared | GROUPS[name] | {"count": values[name]} for name in GROUPS if name in values]
    if rows and values.get("counted_before"):
        rows.append(values | {"count": 0, "recapture": "yes"})
    return rows or [values]


def _without_grilse_among_them(values: Values) -> Values:
    for sex in (sex for sex in _SEXES if sex.with_grilse in values):
        if sex.adults in values:
            message = f"Give {sex.with_grilse} or {sex.adults}, and not both."
            raise refusal("ambiguous-column", message, column=sex.adults)
        if (adults := values[sex.with_grilse] - values.get(sex.grilse, 0)) < 0:
            message = f"These are among the {sex.every}, so they cannot be more."
            raise refusal("bad-value", message, column=sex.grilse)
        values = values | {sex.adults: adults}
    return values


def origin_groups(column: Unread) -> Guess | None:
    """“Hatchery” over numbers counts fish. Over names, it says where they came from."""
    if column.has_column("count", *_BY_SEX_AND_SIZE) or not could_be_a_count(column):
        return None
    words = column.words - {"origin", "fish", "count", "#"}
    for name, known in (
        ("hatchery_fish", {"hatchery", "hor"}),
        ("natural_fish", {"natural", "wild", "nor"}),
    ):
        if words and words <= known and not column.has_column(name):
            return Guess(name, "count the fish of one origin")
    return None


def further_group(column: Unread) -> Guess | None:
    """Beside a column for each group of fish, other counts are another group, or their sum."""
    if column.has_column(*NAMES) and could_be_a_count(column) and not column.words & SUMS:
        return Guess(could="count more fish than the other columns do")
    return None


def settle_by_totals(sheet: Sheet) -> None:
    """Let a total say whether grilse are among the males and females, and then check it."""
    if not sheet.positions.keys() & set(NAMES):
        return
    totals = [c for c in unread_columns(sheet) if c.texts and c.words & SUMS]
    _place_grilse(sheet, [column for column in totals if column.words <= _OF_EVERY_FISH])
    for column in filter(could_be_a_count, totals):
        _check_total(column)


def _place_grilse(sheet: Sheet, totals: list[Unread]) -> None:
    at = sheet.positions
    sexes = [sex for sex in _SEXES if sex.every in at and sex.grilse in at]
    adults_of, grilse_columns = {s.every: s.adults for s in sexes}, [s.grilse for s in sexes]
    if "grilse" in at and not sexes:
        adults_of = {
            name: f"adult_{name}" for name in ("males", "females", "unsexed") if name in at
        }
        grilse_columns = ["grilse"]
    if not adults_of or at.keys() & set(adults_of.values()):
        return
    grilse, every = _sum(sheet, grilse_columns), _sum(sheet, list(GROUPS))
    # A total that stands before the jacks may be of the adults alone.
    after = [column for column in totals if column.index > max(at[n] for n in grilse_columns)]
    if not grilse.any():
        _read_as(sheet, adults_of, "since there are no grilse")
    elif proof := _proof(totals, grilse, every, every - grilse):
        _read_as(sheet, adults_of, f"since “{proof.header}” adds the grilse to them")
    elif _can_be_among(sheet, sexes) and (proof := _proof(after, grilse, every - grilse, every)):
        _read_as(sheet, {s.every: s.with_grilse for s in sexes}, f"as “{proof.header}” shows")
        message = "This total does not add the grilse, so they are read as among the others."
        sheet.warn("grilse-among", message, sheet.header.number, proof.header)


def _proof(totals: list[Unread], grilse: Figures, right: Figures, rival: Figures) -> Unread | None:
    """A total that fits most rows with grilse, and fits none when they are read the other way."""
    for column in totals:
        given = np.array(figures_in(column.sheet, column.index))
        telling = (grilse > 0) & ~np.isnan(given)
        fits = (given == right)[telling]
        if 2 * fits.sum() > len(fits) and not (given == rival)[telling].any():
            return column
    return None


def _can_be_among(sheet: Sheet, sexes: list[_Sex]) -> bool:
    return bool(sexes) and all(
        (_sum(sheet, [s.grilse]) <= _sum(sheet, [s.every])).all() for s in sexes
    )


def _read_as(sheet: Sheet, names: dict[str, str], why: str) -> None:
    for old, new in names.items():
        sheet.claim(new, sheet.positions.pop(old), why)


def _sum(sheet: Sheet, names: list[str]) -> Figures:
    columns = [figures_in(sheet, sheet.positions[n]) for n in names if n in sheet.positions]
    return np.asarray(np.nansum(columns, axis=0))


def _check_total(column: Unread) -> None:
    sheet = column.sheet
    among = {sex.grilse for sex in _SEXES if sex.with_grilse in sheet.positions}
    sums = _sum(sheet, [name for name in NAMES if name not in among])
    for row, given, total in zip(sheet.rows(), figures_in(sheet, column.index), sums, strict=True):
        if abs(given - total) > 0:
            message = f"The row gives {given:,.10g}, but its groups come to {total:,.10g}, and only they count."
            sheet.warnings.append(Problem("total-differs", message, row.number, column.header))
