"""The stream's share of its basin, or of any wider area whose fish are given."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import replace

import numpy as np
from scipy.special import stdtr

from reports.annual.figures import YearFigure, program_figures
from reports.document import Block, Cell, Heading, Table, Text, in_words, text_column
from reports.years.results import OverYears, Results, YearValue, stated_extent
from reports.years.tables import by_year, each_group, trend
from surveys.models import Measure

_FEWEST_FOR_A_TREND = 8
_KEY = "basin-streams"


def basin_shares(results: Results, figures: Mapping[int, YearFigure]) -> Iterator[Block]:
    """`figures` are the stream's own by year, all of this year's extent."""
    run = results.of(Measure.BASIN_SHARE)
    like = dict(run.like)
    if not stated_extent(run):
        like |= {(each.year, each.group): each for each in _of_given_totals(results, figures)}
    if now := figures.get(run.year):
        streams = _streams_by_year(now)
        if len(streams[now.year]) > 1 and now.extent.is_whole:
            yield from _among_streams(now, streams[now.year], _without_a_figure(now))
            if not like and len(same := list(_of_streams(now, streams))) > 1:
                like = {(each.year, each.group): each for each in same}
    yield from _over_the_years(replace(run, like=like))


def _of_given_totals(results: Results, figures: Mapping[int, YearFigure]) -> Iterator[YearValue]:
    for total in reversed(results.every(Measure.BASIN_FISH)):
        fish = figures[total.year].spawners if total.year in figures else None
        if fish is not None and total.value:
            yield total._replace(value=fish / total.value, covers="")


def _streams_by_year(now: YearFigure) -> dict[int, list[YearFigure]]:
    """The basin's streams that have a figure for the run, with this season's own for its year."""
    found: dict[int, list[YearFigure]] = defaultdict(list, {now.year: [now]})
    if not now.stream.basin or now.stream.is_total:
        return found
    for each in program_figures([now.stream.program], last=now.year):
        is_alike = (each.stream.basin, each.series[1:]) == (now.stream.basin, now.series[1:])
        is_own = (each.stream, each.year) == (now.stream, now.year)
        is_real = now.is_simulated or not each.is_simulated
        if is_alike and is_real and not (is_own or each.stream.is_total or each.spawners is None):
            found[each.year].append(each)
    return found


def _without_a_figure(now: YearFigure) -> list[str]:
    """The basin's other streams that are known to have the run, but have no figure this year."""
    others = [
        each
        for each in program_figures([now.stream.program], now.year - 1, now.year)
        if (each.stream.basin, each.series[1:]) == (now.stream.basin, now.series[1:])
        and not (each.stream == now.stream or each.stream.is_total or each.is_simulated)
    ]
    known = {each.stream for each in others if each.year == now.year and each.total is not None}
    return sorted({each.stream.name for each in others if each.stream not in known})


def _among_streams(
    now: YearFigure, streams: list[YearFigure], lacking: list[str]
) -> Iterator[Block]:
    total = sum(each.spawners or 0 for each in streams)
    if not total:
        return
    yield Text(
        f"This run was {(now.spawners or 0) / total:.1%} of the {total:,} fish in the "
        f"{len(streams)} streams of the {now.stream.basin} that have a figure.",
        cites=[_KEY],
    )
    if lacking:
        yield Text(f"That total leaves out {in_words(lacking)}, for which there was no figure.")
    rows: list[list[Cell]] = [
        [
            each.stream.name,
            each.spawners,
            (each.spawners or 0) / total,
            str(each.extent),
        ]
        for each in sorted(streams, key=lambda each: -(each.spawners or 0))
    ]
    headings = [text_column("Stream"), Heading("Fish"), Heading("Share", "%1")]
    yield Table(
        "Share of the basin",
        [*headings, text_column("Covers")],
        [*rows, ["All", total, 1, None]],
        "Streams with no figure are left out, so the true shares are lower if those had fish.",
        [len(rows)],
        key=_KEY,
        caption=(
            f"Each stream's share of the run in the {now.stream.basin}, with hatchery returns and "
            "without harvest"
        ),
    )


def _of_streams(now: YearFigure, by_year: Mapping[int, list[YearFigure]]) -> Iterator[YearValue]:
    """Only for the years that have just the same streams, each with the same extent."""

    def covered(year: int) -> set[tuple[int, str]]:
        return {(each.stream.pk, each.extent.key) for each in by_year[year]}

    for year, streams in by_year.items():
        total = sum(each.spawners or 0 for each in streams)
        if total and covered(year) == covered(now.year):
            own = next(each.spawners or 0 for each in streams if each.stream == now.stream)
            source = "the years with figures for just the same streams"
            yield YearValue(year, now.stream.basin, own / total, "", source)


def _over_the_years(run: OverYears) -> Iterator[Block]:
    columns = [
        column._replace(says=f"The stream's share of “{column.group}” was")
        for column in each_group(run, "%1")
    ]
    for column in columns:
        if column.now is not None and not column.can_compare:
            yield Text(f"{column.says} {column.now:.1%}, with no earlier year to compare.")
    yield from by_year(
        "basin-years",
        "Share of the basin by year",
        "The stream's fish as a share of those in each wider area, by year",
        columns,
        trend("basin-trend", "Share of wider areas", "Share (%)", columns),
    )
    if trends := [said for column in columns if (said := _trend(run, column.group))]:
        yield Text(f"Straight-line trends, in percentage points a year: {'; '.join(trends)}.")


def _trend(run: OverYears, group: str) -> str:
    """The least-squares slope, with the two-sided p of its t test."""
    points = [(each.year, each.value) for each in run.like.values() if each.group == group]
    years, shares = np.array(points).T
    if len(points) < _FEWEST_FOR_A_TREND or not np.ptp(shares):
        return ""
    r, freedom = np.corrcoef(years, shares)[0, 1], len(points) - 2
    p = 2 * stdtr(freedom, -abs(r) * np.sqrt(freedom / max(1 - r**2, 1e-12)))
    slope = f"{100 * r * shares.std() / years.std():+.2f}".replace("-", "−")
    return f"“{group}”, {slope} ({'p < 0.01' if p < 0.01 else f'p = {p:.2f}'})"
