"""This year against the range of earlier ones, week by week or reach by reach."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date, timedelta
from itertools import pairwise
from statistics import fmean, median
from typing import Literal, NamedTuple

import numpy as np

from reports.document import (
    Block,
    Cell,
    Figure,
    Heading,
    Series,
    Table,
    Text,
    shown,
    years_in_words,
)
from reports.years.results import OverYears, left_out, stated_extent, table_note
from reports.years.wording import captioned_for, for_extent
from surveys.units import Unit

WEEK, REACH = "Calendar week", "Reach"
_FEWEST_FOR_A_BOX = 5


class Profile(NamedTuple):
    key: str
    what: str  # as a title starts
    by: str
    y_label: str
    peak: str  # how the sentence on this year's highest value starts
    kind: str = "0"
    shape: Literal["range", "running", "box"] = "range"
    has_total: bool = False
    note: str = ""


def against_earlier(profile: Profile, run: OverYears, has_table: bool = True) -> Iterator[Block]:
    if not run.can_compare:
        if run.year in run.years and run.unlike:
            yield Text(f"{profile.what} cannot be compared. {left_out(run)}", "note")
        return
    groups = _in_order(profile, run)
    if profile.shape == "running":
        run = _carried_forward(run, groups)
    # A reach that was not surveyed this year is in the table alone.
    drawn = [g for g in groups if profile.by != REACH or run.now(g) is not None]
    keys = [f"{profile.key}-range", f"{profile.key}-years"]
    yield Text(
        for_extent(_finding(profile, run, drawn), stated_extent(run)), cites=keys[: 1 + has_table]
    )
    yield _figure(profile, run, drawn, keys[0])
    if has_table:
        yield _table(profile, run, groups, keys[1])


def in_unit(run: OverYears, unit: Unit) -> OverYears:
    like = {key: each._replace(value=unit.of(each.value)) for key, each in run.like.items()}
    return replace(run, like=like)


def _in_order(profile: Profile, run: OverYears) -> list[str]:
    """A season may span New Year, so its weeks start after the longest gap."""
    if profile.by == REACH:
        return run.groups
    numbers = sorted(map(int, run.groups))
    if profile.by == WEEK:
        gaps = [later - week for week, later in pairwise([numbers[-1] - 53, *numbers])]
        first = gaps.index(max(gaps))
        numbers = numbers[first:] + numbers[:first]
    return list(map(str, numbers))


def _carried_forward(run: OverYears, groups: list[str]) -> OverYears:
    """A running total stands through a week with no survey. This year's ends at its last."""
    like = dict(run.like)
    last = max(i for i, group in enumerate(groups) if run.now(group) is not None)
    for year in run.years:
        for before, group in pairwise(groups[: last + 1] if year == run.year else groups):
            if (year, group) not in like and (year, before) in like:
                like[year, group] = like[year, before]._replace(group=group)
    return replace(run, like=like)


def _finding(profile: Profile, run: OverYears, groups: list[str]) -> str:
    now = {group: value for group in groups if (value := run.now(group)) is not None}
    top = list(now)[-1] if profile.shape == "running" else max(now, key=now.__getitem__)
    said = f"{profile.peak} {profile.by.lower()} {top}, at {shown(now[top], profile.kind)}"
    earlier = list(run.earlier(top).values())
    if len(earlier) < 2:
        return (
            said
            + "".join(
                f", against {shown(value, profile.kind)} in {year}"
                for year, value in run.earlier(top).items()
            )
            + "."
        )
    name, middle = _middle(profile, earlier)
    at = "there" if profile.by == REACH else "then"
    low, usual, high = (shown(v, profile.kind) for v in (min(earlier), middle, max(earlier)))
    return f"{said}. Earlier years ranged from {low} to {high} {at}, with a {name} of {usual}."


def _middle(profile: Profile, values: Sequence[float]) -> tuple[str, float]:
    return ("mean", fmean(values)) if profile.shape == "running" else ("median", median(values))


def _figure(profile: Profile, run: OverYears, groups: list[str], key: str) -> Figure:
    earlier = [list(run.earlier(group).values()) for group in groups]
    name = _middle(profile, [0])[0]
    middles = [_middle(profile, values)[1] if values else None for values in earlier]
    years = years_in_words({year for group in groups for year in run.earlier(group)})

    def quantile(part: float) -> list[float | None]:
        return [float(np.quantile(values, part)) if values else None for values in earlier]

    series = [Series(f"Earlier {name} and range", middles, "range", quantile(0), quantile(1))]
    shows = f"the {name} and range of {years}"
    if profile.shape == "box" and max(map(len, earlier)) >= _FEWEST_FOR_A_BOX:
        series.append(
            Series("Middle half of years", middles, "box", quantile(0.25), quantile(0.75))
        )
        shows = f"a box plot of {years}: the median, the quartiles (box) and the range (whiskers)"
    now = [run.now(group) for group in groups]
    series.append(Series(str(run.year), now, "points" if profile.by == REACH else "line"))
    x_label, x, x_kind = _axis(profile, run.year, groups)
    return Figure(
        f"{profile.what}, against earlier years",
        x_label,
        profile.y_label,
        list(x),
        series,
        x_kind,
        profile.kind,
        key=key,
        caption=captioned_for(
            f"{profile.y_label} by {profile.by.lower()} in {run.year}, against {shows}",
            stated_extent(run),
        ),
    )


def _axis(
    profile: Profile, year: int, groups: list[str]
) -> tuple[str, Sequence[str | int | date], Literal["category", "number", "date"]]:
    if profile.by == REACH:
        return REACH, groups, "category"
    numbers = list(map(int, groups))
    if numbers == sorted(numbers):
        return profile.by, numbers, "number"
    # Weeks that run on into January are drawn at their dates.
    first, weeks = date.fromisocalendar(year, 1, 1), max(52, *numbers)
    later = (number - 1 + weeks * (number < numbers[0]) for number in numbers)
    return "Week beginning", [first + timedelta(weeks=each) for each in later], "date"


def _table(profile: Profile, run: OverYears, groups: list[str], key: str) -> Table:
    headings = [Heading("Year", "id"), *(Heading(group, profile.kind) for group in groups)]
    rows: list[list[Cell]] = []
    for year in run.years:
        values = [run.at(year, group) for group in groups]
        rows.append([year, *values, *[sum(filter(None, values))] * profile.has_total])
    return Table(
        f"{profile.what}, by year",
        headings + [Heading("All")] * profile.has_total,
        rows,
        f"{profile.note} {table_note(run)}".strip(),
        key=key,
        caption=f"{profile.y_label} in each year, by {profile.by.lower()}",
    )
