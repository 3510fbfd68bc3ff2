"""Which surveys a season had, and when. The abstract, methods and data quality all tell of them."""

from collections.abc import Iterable, Iterator
from datetime import date
from typing import NamedTuple

from estimates.river.observations import Observations
from reports.document import day
from surveys.ledgers.kinds import LEDGERS
from surveys.sheets.problems import counted

_LEDGERS = {
    "live-counts": "Live and dead fish were counted",
    "snorkel": "Snorkelers counted fish",
    "passage": "Passage was recorded at a fish counter",
    "angler-counts": "Anglers were counted",
}


class Fieldwork(NamedTuple):
    kind: str  # carcasses, redds, or a ledger's name
    done: str  # the start of a sentence
    days: list[date]  # in order. Old records may have none
    periods: int = 0

    @property
    def in_words(self) -> str:
        if self.periods:
            often = f" in {counted(self.periods, 'period')}"
        else:
            often = f" on {counted(len(self.days), 'day')}" * (len(self.days) > 1)
        return f"{self.done}{often}{span_in_words(self.days)}."


def span_in_words(days: list[date]) -> str:
    """With a space before it, if there are any days."""
    if not days:
        return ""
    first, last = days[0], days[-1]
    if first == last:
        return f" on {day(first)}"
    start = day(first).removesuffix(f" {last.year}")
    return f" from {start} to {day(last)}"


def fieldwork_of(seen: Observations) -> list[Fieldwork]:
    found = list(_carcasses(seen))
    if seen.redds:
        found.append(Fieldwork("redds", "Redds were counted", _held(seen, _redd_days(seen))))
    for kind, done in _LEDGERS.items():
        rows = LEDGERS[kind].rows(seen.season)
        rows = rows if rows.exists() else LEDGERS[kind].rows(seen.survey)
        if days := _held(seen, rows.order_by().values_list("date", flat=True).distinct()):
            found.append(Fieldwork(kind, done, days))
    return found


def _redd_days(seen: Observations) -> Iterator[date]:
    """Return visits that found no new redd are surveys too."""
    yield from (each.day for each in seen.redds)
    yield from seen.redd_season.reddsighting_set.values_list("date", flat=True).distinct()


def _carcasses(seen: Observations) -> Iterator[Fieldwork]:
    season, done = seen.carcass_season, "Carcasses were surveyed"
    surveys = set(season.survey_set.values_list("period", "date"))
    begun = {period for period, _ in surveys}
    with_fish = set(seen.fish["period"])
    periods = [
        period
        for period in season.periods.all()
        if (period.pk in begun or period.number in with_fish or period.was_surveyed)
        and (not period.start_date or seen.holds(period.start_date))
    ]
    if periods:
        own = {period.pk for period in periods}
        days = {when for period, when in surveys if when and period in own}
        days = days or {end for p in periods for end in (p.start_date, p.end_date) if end}
        yield Fieldwork("carcasses", done, sorted(days), len(periods))
    elif tables := list(seen.season.recoverytable_set.all()):
        yield Fieldwork("carcasses", done, [], max(len(table.rows) for table in tables))


def _held(seen: Observations, days: Iterable[date]) -> list[date]:
    return sorted({each for each in days if seen.holds(each)})
