"""What was counted in each of many years. Only a year with second tags takes queries of its own."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from itertools import pairwise
from typing import NamedTuple, TypeAlias, TypeVar

from django.db import connection
from django.db.models import F, Min, Sum, Window
from django.db.models.functions import RowNumber

from estimates.composition.redds import NewRedds, counted_once, new_redds, season_redds
from estimates.methods import live
from estimates.methods.live.counts import gather
from estimates.methods.notices import EstimateError
from reports.timing.years import Year
from surveys.carcasses.second_tags import found_by_second_tag
from surveys.ledgers.kinds import LEDGERS
from surveys.ledgers.lines import Line
from surveys.ledgers.redd_visits import redds_in
from surveys.models import (
    Carcass,
    Encounter,
    LiveCount,
    PassageCount,
    ReddCount,
    ReddSighting,
    Season,
    Survey,
    SurveyPeriod,
    Tally,
)

Row = TypeVar("Row")


class Find(NamedTuple):
    """A number of 0 is a survey that found nothing."""

    day: date | None
    number: float
    period: int | None = None
    reach_id: int | None = None


Finds: TypeAlias = list[list[Find]]  # a list for each year, in the order asked for
_Fish: TypeAlias = Counter[tuple[int, int | None]]  # by the ids of the period and the survey


def carcasses(years: Sequence[Year]) -> Finds:
    """Each where it was first found, as in estimates.composition.fish.

    One with no date takes its period's last day, by which it had been found.
    """
    seasons = _holders(years)
    tallies = Tally.objects.filter(season__in=seasons, excluded=False, tagged_in=None).order_by()
    fish = _first_sightings(seasons)
    for period, survey, count in tallies.values_list("period", "survey").annotate(Sum("count")):
        fish[period, survey] += count
    found = _by_season(_placed(fish, seasons))
    # A period falls wholly on the side of a split where it starts.
    return [[find for start, find in y.rows_in(found) if y.holds(start)] for y in years]


def _placed(fish: _Fish, seasons: set[int]) -> Iterator[tuple[int, tuple[date | None, Find]]]:
    """Each find with its season and its period's first day.

    In a season that has carcasses, a dated survey with none is a find too.
    """
    columns = ("pk", "season", "start_date", "end_date", "number", "sampling_rate")
    period_rows = SurveyPeriod.objects.filter(season__in=seasons).order_by()
    periods = {row[0]: row[1:] for row in period_rows.values_list(*columns)}
    survey_rows = Survey.objects.filter(season__in=seasons).order_by()
    begun = {periods[period][0] for period, _ in fish if period in periods}
    places: dict[int | None, tuple[date | None, int | None]] = {}
    dated: dict[tuple[int, int | None], int] = {}
    for pk, season, period, day, reach in survey_rows.values_list(
        "pk", "season", "period", "date", "reach"
    ):
        places[pk] = (day, reach)
        if day and season in begun:
            dated[period, pk] = 0
    for (period, survey), count in {**dated, **fish}.items():
        if period in periods:  # or it was deleted a moment ago, with its records
            season, start, end, number, rate = periods[period]
            day, where = places.get(survey, (None, None))
            yield season, (start, Find(day or end, count * rate, number, where))


def _first_sightings(seasons: set[int]) -> _Fish:
    """How many single carcasses were first found on each survey."""
    order = ("period__number", F("survey__date").asc(nulls_last=True), "pk")
    counted = Encounter.objects.filter(season__in=seasons, excluded=False)
    sightings = counted.exclude(carcass__in=list(_under_second_tags(seasons))).values(
        in_period=F("period"),
        in_survey=F("survey"),
        turn=Window(RowNumber(), partition_by="carcass", order_by=order),
    )
    # Django cannot group the rows that a window has picked, so the outer query is written here.
    numbered, values = sightings.order_by().query.sql_with_params()
    with connection.cursor() as cursor:
        cursor.execute(
            f"SELECT in_period, in_survey, COUNT(*) FROM ({numbered}) AS sightings "
            "WHERE turn = 1 GROUP BY in_period, in_survey",
            values,
        )
        return Counter({(period, survey): count for period, survey, count in cursor.fetchall()})


def _under_second_tags(seasons: set[int]) -> Iterator[int]:
    """The records that are really a fish tagged earlier, and so no new carcass."""
    doubled = Carcass.objects.filter(season__in=seasons).exclude(second_tag__in=("", "yes"))
    for season in Season.objects.filter(pk__in=doubled.values("season")):
        seen = season.encounter_set.filter(excluded=False).order_by().values_list("carcass")
        first_period = dict(seen.annotate(Min("period__number")))
        yield from (stray for stray, _, _ in found_by_second_tag(season, first_period))


def redds(years: Sequence[Year]) -> Finds:
    return [
        [Find(each.day, each.redds) for each in counted_once(found)]
        for found in redd_surveys(years)
    ]


def redd_surveys(years: Sequence[Year]) -> list[list[NewRedds]]:
    """By air and on the ground, which may have seen the same redds."""
    seasons = _holders(years)
    columns = ("flight__date", "flight__method", "reach__code", "new_redds")
    flown = ReddCount.objects.filter(season__in=seasons).values_list("season", *columns)
    counts = _by_season((row[0], row[1:]) for row in flown)
    visits = _visits(seasons)
    found = {}
    for season in {each for year in years for each in (year.season, year.survey)}:
        singles = redds_in(visits[season.pk])
        if counts[season.pk] and any(not r.reach and r.first("latitude") for r in singles):
            found[season.pk] = season_redds(season)  # only the map says if they were counted too
        else:
            firsts = [(redd.found_on, redd.reach) for redd in singles]
            found[season.pk] = new_redds(counts[season.pk], firsts)
    return [[each for each in year.rows_in(found) if year.holds(each.day)] for year in years]


def _visits(seasons: set[int]) -> dict[int, list[Line]]:
    ledger, names = LEDGERS["redds"], ("date", "redd_id", "reach", "status", "latitude")
    rows = ReddSighting.objects.filter(season__in=seasons).order_by("pk")
    return _by_season(
        (season, Line(dict(zip(names, values, strict=True))))
        for season, *values in rows.values_list("season", *map(ledger.path, names))
    )


def fish_days(years: Sequence[Year]) -> Finds:
    """A live fish is counted again on each survey, so a sum of the counts would mean nothing."""
    rows = LiveCount.objects.filter(season__in=_holders(years), live__isnull=False)
    columns = ("season", "date", "live", "reach__code", "observer")
    counts = _by_season(
        (season, (day, live.Count(day, fish, None, reach or "", observer)))
        for season, day, fish, reach, observer in rows.values_list(*columns)
    )
    return [
        list(_areas(year, [count for day, count in year.rows_in(counts) if year.holds(day)]))
        for year in years
    ]


def _areas(year: Year, counts: list[live.Count]) -> Iterator[Find]:
    """Under the straight line from each count of a reach to its next."""
    try:
        survey = gather(counts, live.Settings(repeats=str(year.setting("repeats") or "")))
    except EstimateError:
        return  # it has no counts, or a fault that its own estimate reports
    for reach in survey.series:
        visits = list(zip(reach.days.tolist(), reach.live.tolist(), strict=True))
        for (start, before), (end, after) in pairwise([visits[0], *visits]):
            yield Find(date.fromordinal(end), (end - start) * (before + after) / 2)


def passage(years: Sequence[Year]) -> Finds:
    """Up less down, of the season's species and run, or of none that is named."""
    rows = PassageCount.objects.filter(season__in=_holders(years), up__isnull=False).order_by()
    days = rows.values_list("season", "date", "species", "run").annotate(n=Sum("up") - Sum("down"))
    counts = _by_season((row[0], row[1:]) for row in days)
    return [
        [
            Find(day, net)
            for day, species, run, net in year.rows_in(counts)
            if year.holds(day) and species in ("", year.season.species)
            if run in ("", year.season.run) or year.setting("every_run")
        ]
        for year in years
    ]


def _holders(years: Iterable[Year]) -> set[int]:
    return {pk for year in years for pk in year.holders}


def _by_season(rows: Iterable[tuple[int, Row]]) -> dict[int, list[Row]]:
    grouped = defaultdict(list)
    for season, row in rows:
        grouped[season].append(row)
    return grouped
