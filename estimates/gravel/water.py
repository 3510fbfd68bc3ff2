"""The daily temperatures and flows that a season's redds lay under."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date, timedelta
from statistics import fmean
from typing import NamedTuple, TypeAlias

from estimates.methods.redds.incubation import LONGEST_DAYS
from surveys.models import DailyFlow, DailyTemperature, Season

Daily: TypeAlias = dict[date, float]
_LEAD = timedelta(days=14)  # a reading this long before the first redd still says something of it


class Gauge(NamedTuple):
    station: str
    days: Daily
    others: tuple[str, ...] = ()  # stations that were passed over


class Span(NamedTuple):
    first: date
    last: date

    @classmethod
    def of(cls, found: Iterable[date]) -> "Span":
        days = sorted(found)
        return cls(days[0] - _LEAD, days[-1] + timedelta(days=LONGEST_DAYS))


def temperatures(season: Season, span: Span) -> Gauge:
    return _chosen(
        _stations(DailyTemperature, "water_temp_c", season, span), season.temperature_station
    )


def flows(season: Season, span: Span) -> Gauge:
    return _chosen(_stations(DailyFlow, "flow_cfs", season, span), season.flow_station)


def survey_temperatures(season: Season, span: Span) -> Daily:
    """Each day's mean of the crews' own readings."""
    surveys = season.survey_set.filter(date__range=span).exclude(water_temp_c=None)
    by_day: dict[date, list[float]] = defaultdict(list)
    for day, celsius in surveys.values_list("date", "water_temp_c"):
        if day and celsius is not None:
            by_day[day].append(celsius)
    return {day: fmean(readings) for day, readings in by_day.items()}


def _stations(
    model: type[DailyFlow] | type[DailyTemperature], column: str, season: Season, span: Span
) -> dict[str, Daily]:
    """Fry outlast their season, so the stream's other seasons fill in the days that it lacks.

    They lend only its own stations' days, if it has any.
    """
    rows = model._default_manager.filter(season__stream=season.stream_id, date__range=span)
    own: dict[str, Daily] = defaultdict(dict)
    lent: dict[str, Daily] = defaultdict(dict)
    for holder, station, day, value in rows.order_by("pk").values_list(
        "season", "station", "date", column
    ):
        (own if holder == season.pk else lent)[station][day] = value
    return {station: lent[station] | own[station] for station in list(own or lent)}


def _chosen(stations: dict[str, Daily], wanted: str) -> Gauge:
    """The one that the season names, or else the one with most days. They are never mixed."""
    if wanted:
        named = (days for name, days in stations.items() if name.casefold() == wanted.casefold())
        return Gauge(wanted, next(named, {}))
    if not stations:
        return Gauge("", {})
    fullest = max(sorted(stations), key=lambda station: len(stations[station]))
    return Gauge(fullest, stations[fullest], tuple(sorted(stations.keys() - {fullest})))
