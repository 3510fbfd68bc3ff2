"""Check a ledger's rows against the season: their dates, reaches and observers."""

from datetime import date, timedelta
from functools import cached_property
from typing import TYPE_CHECKING

from surveys.intake.checks import Placement, Spellings
from surveys.intake.plan.types import Plan
from surveys.ledgers.lines import Line
from surveys.models import Season
from surveys.sheets.problems import InputError, Problem, refusal
from surveys.sheets.writing import cell

if TYPE_CHECKING:
    from surveys.ledgers.base import Ledger

GRACE = timedelta(days=120)  # a survey may run this far past its season's twelve months


def check_date(season: Season, day: date | None) -> None:
    first, last = season.days
    if day and not first - GRACE <= day <= last + GRACE:
        message = f"{day} is outside the season ({first} to {last})."
        raise refusal("date-outside-season", message, column="date")


class LinePlacement(Placement[Line]):
    def __init__(self, ledger: "Ledger", season: Season, create: bool = False) -> None:
        super().__init__(season, ledger.reach_use, create)
        self.ledger = ledger
        self._sound_days: set[date | None] = set()
        self._codes = {"": ""}

    def place(self, records: list[Line]) -> list[Line]:
        """The lines that fit, each with its reach's own code."""
        placed = []
        for line in records:
            try:
                self._fit(line)
            except InputError as error:
                self.refuse(error, line.summed_rows or [line.row])
            else:
                placed.append(line)
        return placed

    def _fit(self, line: Line) -> None:
        values = line.values
        if (day := values.get("date")) not in self._sound_days:
            check_date(self.season, day)
            self._sound_days.add(day)
        if self.ledger.reach_use:
            if (text := values["reach"]) not in self._codes:
                self._codes[text] = self.reaches.find(text).code
            values["reach"] = self._codes[text]
        if (who := self.ledger.identity.who) and values[who]:
            values[who] = self._spellings.of(values[who])

    @cached_property
    def _spellings(self) -> Spellings:
        ledger = self.ledger
        rows = ledger.rows(self.season).order_by()
        return Spellings(rows.values_list(ledger.path(ledger.identity.who), flat=True).distinct())


def add_to_stored_totals(ledger: "Ledger", plan: Plan[Line]) -> None:
    """A survey has one total, so further work on it adds to the one that is stored."""
    matches, outgoing = plan.matches, set(plan.outgoing)
    staying = {ledger.key_of(line.values): line for line in plan.stored if line not in outgoing}
    first_of: dict[object, Line] = {}  # two spellings of a reach are one survey once placed
    for new in plan.incoming:
        key = ledger.key_of(new.values)
        if (first := first_of.setdefault(key, new)) is not new:
            first.values[ledger.total_of] += new.values[ledger.total_of]
            _take_own_values(plan, first, new)
            first.summed_rows = (*ledger.rows_of(first), *ledger.rows_of(new))
            _withdraw(plan, new)
    for key in first_of.keys() & staying.keys():
        old, new = staying[key], first_of[key]
        total = old.values[ledger.total_of] + new.values[ledger.total_of]
        _withdraw(plan, new)
        summed = ledger.corrected(old, new, {ledger.total_of: total})
        _take_own_values(plan, summed, new)
        matches.changed.append((old, summed))
        matches.uploads.update(filter(None, [old.upload_id]))


def _take_own_values(plan: Plan[Line], total: Line, part: Line) -> None:
    for name in total.own.at_odds_with(part.own):
        message = (
            f"The row is added to a count that has “{cell(total.own.get(name))}”, which is kept."
        )
        plan.warnings.append(Problem("own-values-differ", message, part.row, name))
    total.own = total.own.filled_from(part.own)


def _withdraw(plan: Plan[Line], line: Line) -> None:
    """Take a line out of the plan. If it was to correct a stored one, that one goes."""
    matches = plan.matches
    matches.added = [each for each in matches.added if each is not line]
    matches.removed += [old for old, new in matches.changed if new is line]
    matches.changed = [pair for pair in matches.changed if pair[1] is not line]
