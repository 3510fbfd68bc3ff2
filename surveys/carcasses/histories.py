"""A stored season as capture histories, for the estimators and for export to escapeMR."""

from collections import Counter, defaultdict
from collections.abc import Callable
from datetime import date
from itertools import pairwise
from statistics import median
from typing import Any

import numpy as np
from django.db import connection
from django.db.models import Avg
from numpy.typing import NDArray

from surveys.carcasses import loading
from surveys.carcasses.second_tags import join_second_tags
from surveys.models import Carcass, Encounter, Season, SurveyPeriod, Tally
from surveys.rivers.reaches import of_carcass_records
from surveys.sheets.entries import CHOPPED, NO_TRAITS, TAGGED, Entry, Traits
from surveys.sheets.histories import Histories
from surveys.sheets.problems import Problem, refusal, some

_Row = tuple[dict[int, int], Traits, str, int]  # cells by period, traits, reach, count
_ROWS_AT_ONCE = 2000
_SAMPLES = [i for i, name in enumerate(Traits._fields) if name.endswith(("_sample", "_tag"))]
# A large season has a million sightings, so each is packed into a few numbers.
_SIGHTING = np.dtype(
    [
        ("fish", "i8"),
        ("period", "i2"),
        ("day", "i4"),
        ("pk", "i8"),
        ("survey", "i8"),
        ("cell", "i1"),
    ]
)


def season_histories(season: Season, sample_numbers: bool = True) -> Histories:
    """Periods that nobody surveyed are left out, and excluded records too.

    Without `sample_numbers`, a sample is only "taken" or blank. That saves much memory.
    """
    seen, tags_left = join_second_tags(season, _sightings(season))
    tallies = list(loading.tallies(Tally.objects.filter(season=season, excluded=False)))
    _give_reaches(season, tallies)
    conditions: dict[int, Any] = {
        row["period__number"]: row
        for row in season.survey_set.order_by()
        .values("period__number")
        .annotate(flow=Avg("flow_cfs"), clarity=Avg("secchi_m"))
    }
    every = list(season.periods.all())
    used = {
        *np.unique(seen["period"]).tolist(),
        *conditions,
        *(tally.place.period for tally in tallies),
    }
    periods = [period for period in every if period.was_surveyed or period.number in used]
    if not periods:
        raise refusal(
            "no-carcasses", "The season has no carcass records yet. Enter or upload some."
        )
    numbers = [period.number for period in periods]

    fish, firsts, row_of_sighting = np.unique(seen["fish"], return_index=True, return_inverse=True)
    rows = _tally_rows(tallies)
    cells = np.zeros((len(fish) + len(rows), len(periods)), dtype=np.int8)
    at = (row_of_sighting, np.searchsorted(numbers, seen["period"]))
    np.maximum.at(cells, at, seen["cell"])  # a chop wins
    for index, (history, *_) in enumerate(rows, len(fish)):
        cells[index, np.searchsorted(numbers, list(history))] = list(history.values())

    tags, traits = _tags_and_traits(season, fish, sample_numbers)
    for pk, left in tags_left.items():
        row = int(np.searchsorted(fish, pk))
        traits[row] = traits[row].filled_from(Traits(tags_left=left))
    reach_of = dict(season.survey_set.values_list("pk", "reach__code"))
    reaches = [reach_of.get(survey) or "" for survey in seen["survey"][firsts].tolist()]
    if by_position := of_carcass_records(season, Encounter):
        pairs = zip(reaches, seen["pk"][firsts].tolist(), strict=True)
        reaches = [reach or by_position.get(pk, "") for reach, pk in pairs]
    _empty_page_cache()
    return Histories(
        cells=cells,
        tags=tags + [""] * len(rows),
        traits=traits + [row[1] for row in rows],
        counts=np.array([1] * len(fish) + [row[3] for row in rows]),
        chops=[0] * len(periods),
        reaches=reaches + [row[2] for row in rows],
        numbers=numbers,
        intervals=_intervals(every, periods),
        sampling=[period.sampling_rate for period in periods],
        days=[period.start_date.toordinal() if period.start_date else None for period in periods],
        flow=[conditions.get(number, {}).get("flow") for number in numbers],
        clarity=[conditions.get(number, {}).get("clarity") for number in numbers],
        cutoffs={(cutoff.sex, cutoff.ad_clip): cutoff.length_mm for cutoff in season.cutoffs.all()},
        warnings=_unsurveyed(every, numbers),
    )


def _give_reaches(season: Season, tallies: list[Entry]) -> None:
    by_position = of_carcass_records(season, Tally)
    for tally in tallies:
        if tally.stored and tally.stored.pk in by_position:
            tally.place = tally.place._replace(reach=by_position[tally.stored.pk])


def _sightings(season: Season) -> NDArray[np.void]:
    """Each fish's sightings, earliest first. One with no date is last in its period."""
    encounters = Encounter.objects.filter(season=season, excluded=False).values_list(
        "carcass_id", "period__number", "survey__date", "pk", "survey_id", "action"
    )
    packed = (
        (
            fish,
            period,
            (day or date.max).toordinal(),
            pk,
            survey or 0,
            2 if action == CHOPPED else 1,
        )
        for fish, period, day, pk, survey, action in encounters.iterator(_ROWS_AT_ONCE)
    )
    seen = np.fromiter(packed, _SIGHTING)
    return seen[np.lexsort((seen["pk"], seen["day"], seen["period"], seen["fish"]))]


def _tags_and_traits(
    season: Season, fish: NDArray[np.int64], sample_numbers: bool
) -> tuple[list[str], list[Traits]]:
    """Of the carcasses with these ids, which are in order. Equal values are held only once."""
    tags: list[str] = []
    traits: list[Traits] = []
    kinds: dict[Traits, Traits] = {}
    values: dict[object, object] = {}
    carcasses = Carcass.objects.filter(season=season).order_by("pk")
    for pk, tag, *row in carcasses.values_list("pk", "tag", *Traits._fields).iterator(
        _ROWS_AT_ONCE
    ):
        if len(tags) < len(fish) and pk == fish[len(tags)]:
            if not sample_numbers:
                for index in _SAMPLES:
                    row[index] = row[index] and "taken"
            if (kind := kinds.get(Traits(*row))) is None:
                kind = Traits._make(values.setdefault(value, value) for value in row)
                kinds[kind] = kind
            tags.append(tag)
            traits.append(kind)
    return tags, traits


def _empty_page_cache() -> None:
    """Reading a large season fills SQLite's cache, and whoever asked is about to need that memory."""
    if connection.vendor == "sqlite":
        with connection.cursor() as cursor:
            cursor.execute("PRAGMA shrink_memory")


def _intervals(every: list[SurveyPeriod], surveyed: list[SurveyPeriod]) -> list[float]:
    """The time between surveyed periods, with the usual spacing as 1."""
    steps = [
        (
            b.number - a.number,
            (b.start_date - a.start_date).days if a.start_date and b.start_date else None,
        )
        for a, b in pairwise(every)
    ]
    usual = median([days / count for count, days in steps if days] or [1])
    times = {every[0].number: 0.0}
    for (before, after), (count, days) in zip(pairwise(every), steps, strict=True):
        times[after.number] = times[before.number] + (
            before.interval or (days / usual if days else count)
        )
    return [round(times[b.number] - times[a.number], 9) for a, b in pairwise(surveyed)]


def _unsurveyed(every: list[SurveyPeriod], numbers: list[int]) -> list[Problem]:
    skipped = [
        p.number for p in every if numbers[0] < p.number < numbers[-1] and p.number not in numbers
    ]
    message = f"These periods have no survey, and are left out: {some(skipped)}."
    return [Problem("period-not-surveyed", message)] if skipped else []


def _tally_rows(tallies: list[Entry]) -> list[_Row]:
    """Chops as they are. Colour tags become histories: each recovery is one of that period's marks."""
    chops: Counter[tuple[int, Traits, str]] = Counter()
    by_origin: dict[int, list[Entry]] = defaultdict(list)
    for tally in tallies:
        origin = tally.place.period if tally.action == TAGGED else tally.tagged_in
        if origin is None:
            chops[tally.place.period or 0, tally.traits, tally.place.reach] += tally.count
        else:
            by_origin[origin].append(tally)
    rows: list[_Row] = [
        ({period: 2}, traits, reach, n) for (period, traits, reach), n in chops.items()
    ]
    for origin, group in sorted(by_origin.items()):
        rows += _colour_rows(origin, group)
    return rows


def _colour_rows(origin: int, tallies: list[Entry]) -> list[_Row]:
    """Keep as much of the traits and reach as lets every recovery find a mark."""
    details: list[Callable[[Entry], tuple[Traits, str]]] = [
        lambda t: (t.traits._replace(condition="", spawn_status=""), t.place.reach),
        lambda t: (NO_TRAITS._replace(size=t.traits.size), t.place.reach),
        lambda t: (t.traits._replace(condition="", spawn_status=""), ""),
        lambda t: (NO_TRAITS._replace(size=t.traits.size), ""),
        lambda t: (NO_TRAITS, ""),
    ]
    conditions = {tally.traits.condition for tally in tallies if tally.action == TAGGED}
    condition = conditions.pop() if len(conditions) == 1 else ""
    for detail in details:
        left: Counter[tuple[Traits, str]] = Counter()
        for tally in tallies:
            left[detail(tally)] += tally.count if tally.action == TAGGED else -tally.count
        if min(left.values()) >= 0:
            kinds = [({origin: 1}, *kind, count) for kind, count in left.items() if count]
            kinds += [
                ({origin: 1, t.place.period or 0: 2}, *detail(t), t.count)
                for t in tallies
                if t.action != TAGGED
            ]
            return [
                (cells, traits._replace(condition=condition), reach, n)
                for cells, traits, reach, n in kinds
            ]
    raise refusal(
        "excess-recoveries",
        f"More colour tags from period {origin} were recovered than were put on. Correct the tallies.",
    )
