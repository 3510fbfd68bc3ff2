"""Redds by survey and reach, their density and their timing."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import accumulate

import pandas as pd
from django.utils.text import slugify

from estimates.composition.redds import AIR, GROUND, NewRedds, by_reach, counted_once, single_redds
from estimates.composition.shares import share
from reports.document import (
    Block,
    Cell,
    Figure,
    Heading,
    Series,
    Table,
    Text,
    day,
    in_words,
    text_column,
    with_interval,
)
from reports.sections.redd_trials import trials
from reports.sections.single_redds import through_time
from reports.sections.subject import Subject
from surveys.models import ReachUse, Season
from surveys.rivers.reaches import of_redd_visits
from surveys.seasons import reaches_of

_HOW = {AIR: "from the air", GROUND: "on the ground"}
_NO_REACH = "No reach"


def redds(subject: Subject) -> Iterator[Block]:
    seen = subject.seen
    if not seen.redds:
        return
    once, weeks = counted_once(seen.redds), defaultdict[int, float](float)
    subject.facts["redds"] = total = sum(each.redds for each in once)
    for each in once:
        weeks[(each.day - subject.season.days[0]).days // 7 + 1] += each.redds
    every = range(min(weeks), max(weeks) + 1)
    so_far = accumulate(weeks[week] for week in every)
    subject.profiles["redds-by-week"] = dict(zip(map(str, every), so_far, strict=True))
    subject.profiles["redds-by-reach"] = {code: n for code, n in by_reach(once).items() if code}
    methods = [method for method in _HOW if any(each.method == method for each in seen.redds)]
    text = f"Surveys found {total:,.0f} new redds."
    if len(methods) > 1:
        text += " Where a reach was counted both ways, that total takes the higher count."
    singles = [redd for redd in single_redds(seen.redd_season) if seen.holds(redd.found_on)]
    if singles:
        text += (
            f" There were {sum(len(redd.visits) for redd in singles):,} visits to {len(singles):,} "
            "single redds, and each redd counts once."
        )
    if by_position := of_redd_visits(seen.redd_season):
        placed = sum(redd.visits[0].pk in by_position for redd in singles)
        text += (
            f" Of these, {placed:,} had no reach at the first visit, but a position that shows it."
        )
    yield Text(text)
    for method in methods:
        yield from _one_method(subject, counted_once(seen.redds, method), _HOW[method])
    yield from trials(subject)
    yield from through_time(seen.redd_season, singles)


def _one_method(subject: Subject, found: list[NewRedds], how: str) -> Iterator[Block]:
    season = subject.seen.redd_season
    totals = by_reach(found)
    reaches = {reach.code: reach for reach in reaches_of(season, ReachUse.REDDS)}
    codes = list(dict.fromkeys([*reaches, *totals]))
    frame = pd.DataFrame({"reach": list(totals), "fish": list(totals.values()), "rate": 1.0})
    frame["count"] = frame["fish"]
    rows: list[list[Cell]] = []
    for code in codes:
        name, km = (
            (str(reaches[code]), reaches[code].length_km)
            if code in reaches
            else (code or _NO_REACH, None)
        )
        inside = code and ("yes" if code in subject.seen.study_area else "no")
        if code not in totals:
            rows.append([name, inside, "not surveyed", None, None, None, None])
        else:
            density = subject.units.density.of(totals[code] / km) if km else None
            rows.append(
                [name, inside, totals[code], *share(frame, frame["reach"] == code)[1:], density]
            )
    rows.append(["All", None, sum(totals.values()), None, None, None, None])
    names, values = [c or _NO_REACH for c in codes], [totals.get(code) for code in codes]
    key = slugify(f"redds by reach {how}")
    yield Text(_reaches_in_words(totals, how), cites=[key, f"{key}-chart"])
    yield Figure(
        f"Redds by reach, {how}",
        "Reach",
        "New redds",
        names,
        [Series("Redds", values)],
        "category",
        key=f"{key}-chart",
        caption=f"New redds counted {how}, by reach",
    )
    has_density = any(row[-1] is not None for row in rows)
    measures = "Number, share and density" if has_density else "Number and share"
    headings = [text_column("Reach"), text_column("In the study area"), Heading("Redds")]
    headings += [
        *with_interval("Share", "%1"),
        Heading(f"Redds {subject.units.density.symbol}", "1"),
    ]
    yield Table(
        f"Redds by reach, {how}",
        headings,
        rows,
        totals=[len(rows) - 1],
        key=key,
        caption=f"{measures} of new redds counted {how}, by reach",
    ).without_empty_columns()
    yield from _by_day(season, found, codes, how)


def _reaches_in_words(totals: Mapping[str, float], how: str) -> str:
    every, placed = sum(totals.values()), [code for code in totals if code and totals[code]]
    if not placed:
        return f"No redd counted {how} has a reach." if every else f"No redd was seen {how}."
    most = max(placed, key=totals.__getitem__)
    return (
        f"Of the {every:,.0f} counted {how}, reach {most} held the most, "
        f"{totals[most]:,.0f} or {totals[most] / every:.0%}."
    )


def _by_day(season: Season, found: list[NewRedds], codes: list[str], how: str) -> Iterator[Block]:
    days = sorted({each.day for each in found})
    if len(days) < 2:
        return
    cells = {(each.day, each.reach): each.redds for each in found}
    new = [sum(each.redds for each in found if each.day == when) for when in days]
    so_far = list(accumulate(new))
    series = [Series("Redds so far", list(so_far), "line")]
    key = slugify(f"redds by survey {how}")
    words = f"There were {len(days)} surveys {how}, and none found a redd."
    if so_far[-1]:
        half = next(when for when, n in zip(days, so_far, strict=True) if n >= so_far[-1] / 2)
        peaks = [day(when) for when, count in zip(days, new, strict=True) if count == max(new)]
        words = (
            f"The count of new redds peaked at {max(new):,.0f}, on {in_words(peaks)}. "
            f"Half of the total had been found by {day(half)}."
        )
    yield Text(words, cites=[key, f"{key}-chart"])
    yield Figure(
        f"Cumulative redds, {how}",
        "Date",
        "Redds so far",
        list(days),
        series,
        "date",
        key=f"{key}-chart",
        caption=f"Cumulative number of redds counted {how}, by date",
    )
    counted = set(season.reddcount_set.values_list("reach__code", flat=True))
    rows = [
        [
            day(when),
            *(cells.get((when, code), "NS" if code in counted else None) for code in codes),
            count,
            total,
            total / so_far[-1] if so_far[-1] else None,
        ]
        for when, count, total in zip(days, new, so_far, strict=True)
    ]
    headings = [text_column("Date"), *(Heading(code or _NO_REACH) for code in codes)]
    headings += [Heading("All"), Heading("So far"), Heading("Share so far", "%0")]
    note = "NS is not surveyed, which is not zero. Repeat counts of one day are averaged."
    yield Table(
        f"New redds by survey, {how}",
        headings,
        rows,
        note if counted else "",
        key=key,
        caption=f"New redds counted {how}, by survey date and reach",
    )
