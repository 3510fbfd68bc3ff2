"""A counter's row with no time, on a day that has timed rows, may be that day's total."""

from collections.abc import Callable, Hashable, Iterator
from functools import cache
from typing import Any, NamedTuple

from surveys.intake.kind import SheetKind
from surveys.intake.rows.suspects import NOTHING, Columns, Found, named
from surveys.sheets.grid import Row
from surveys.sheets.sheet import Sheet

_LEAST_SHARE = 0.25  # of the timed rows' fish. Fewer are fish whose time was not noted


class _Day(NamedTuple):
    untimed: list[Row]
    timed: list[Row]


def judge_day_totals(
    kind: SheetKind[Any], sheet: Sheet, columns: Columns, rows: list[Row], found: Found
) -> None:
    """One day that looks so puts every such day in question, since one answer settles them all."""
    if (time := sheet.positions.get(kind.timed_by)) is None:
        return
    days = list(_days_with_both(kind, sheet, columns, found.others(rows), time))
    if any(_looks_summed(day, columns) for day in days):
        for untimed, timed in days:
            doubt = f"This row has no time, and may count the same fish as {named(timed)}."
            found.doubtful |= {row.number: doubt for row in untimed}


def _days_with_both(
    kind: SheetKind[Any], sheet: Sheet, columns: Columns, rows: list[Row], time: int
) -> Iterator[_Day]:
    if all(row.cells[time] not in NOTHING for row in rows):
        return
    value_of = cache(sheet.value_of)

    def species_of(row: Row) -> str | None:
        return value_of("species", sheet.text_of(row, "species"))  # type: ignore[no-any-return]

    days: dict[Hashable, _Day] = {}
    place = dict.fromkeys((name for name in kind.identity.survey if name != kind.timed_by), "")
    for row in rows:
        # A date or a counter may be written once for several rows.
        place = {name: sheet.text_of(row, name) or above for name, above in place.items()}
        if columns.amount_of(row):
            key = tuple(str(value_of(name, text)).casefold() for name, text in place.items())
            day = days.setdefault(key, _Day([], []))
            (day.untimed if row.cells[time] in NOTHING else day.timed).append(row)
    for untimed, timed in days.values():
        totals = _of_species(untimed, set(map(species_of, timed)), species_of)
        if parts := _of_species(timed, set(map(species_of, totals)), species_of):
            yield _Day(totals, parts)


def _of_species(
    rows: list[Row], species: set[str | None], species_of: Callable[[Row], str | None]
) -> list[Row]:
    """A row that names no species could be of any."""
    return [
        row for row in rows if species and (None in species or species_of(row) in {None, *species})
    ]


def _looks_summed(day: _Day, columns: Columns) -> bool:
    untimed, timed = ([abs(columns.amount_of(row)) for row in rows] for rows in day)
    return max(untimed) > 1 and sum(untimed) >= _LEAST_SHARE * sum(timed)
