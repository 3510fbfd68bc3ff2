"""This season against earlier ones. Figures of unlike extent are never joined or compared."""

from collections.abc import Iterator
from dataclasses import replace

from estimates.extents import extent_of
from estimates.large_doubts import large_doubts
from reports.annual.comparing import Comparison, compare, of_extent
from reports.annual.figures import YearFigure, figure_of_run, stream_figures
from reports.annual.in_river import LEFT_OUT, on_like_terms
from reports.annual.trends import trend_blocks
from reports.document import Block, Figure, Subheading, Table, Text, in_words, years_in_words
from reports.sections.subject import Subject
from reports.years import carcasses
from reports.years.basin import basin_shares
from reports.years.hatchery import hatchery_years
from reports.years.own import note_own_results
from reports.years.redds import redd_years
from reports.years.results import Results
from surveys.extents import NOT_STATED

_YEARS_IN_THE_TABLE = 11
_TREND, _YEARS = "escapement-trend", "escapement-years"


def earlier_seasons(subject: Subject) -> Iterator[Block]:
    note_own_results(subject)
    season, run = subject.season, subject.run
    every = stream_figures(season.stream, season.species, season.run)
    earlier = [
        f for f in every if f.year < season.year and (season.is_simulated or not f.is_simulated)
    ]
    extent = extent_of(run) if run else NOT_STATED
    now = figure_of_run(season, run.totals, run.estimate, subject.status, extent) if run else None
    like = [*of_extent(earlier, extent), *filter(None, [now])]
    extents = {f.year: f.extent for each in earlier for f in each.every_extent if f.season}
    results = Results(subject, extents | {season.year: extent})
    parts = {
        "Escapement": [
            *_escapement(now, earlier, on_like_terms(run, earlier), bool(large_doubts(run))),
            *carcasses.study_area(results),
        ],
        "Timing and place": carcasses.timing_and_place(results),
        "Length, sex and age": [
            *carcasses.lengths(results),
            *carcasses.sexes(results),
            *carcasses.ages(results),
        ],
        "Spawning": carcasses.spawning(results),
        "Hatchery fish": hatchery_years(results),
        "Redds": redd_years(results),
        "Share of the basin": basin_shares(results, {each.year: each for each in like}),
    }
    for title, found in parts.items():
        if blocks := list(found):
            yield Subheading(title)
            yield from blocks


def _escapement(
    now: YearFigure | None, stored: list[YearFigure], earlier: list[YearFigure], is_doubted: bool
) -> Iterator[Block]:
    """`earlier` are the `stored` figures, less any hatchery returns that this year's lacks."""
    like = [*of_extent(earlier, now.extent), now] if now else of_extent(earlier, NOT_STATED)
    is_in_river = earlier != stored
    counted = {each.year for each in like if each is not now and each.total is not None}
    unlike = {each.year for each in earlier if each.total is not None} - counted
    covers = like[-1].extent.in_words if like else NOT_STATED.in_words
    if counted:
        said = _changes(compare(now, earlier)) if now else ""
        if said and is_doubted:
            said = f"The doubt about this season's figure also bears on its change. {said}"
        known = f"Estimates of like extent are known for {years_in_words(counted)}."
        yield Text(f"{LEFT_OUT} " * is_in_river + (said or known), cites=[_YEARS, _TREND])
        alone = [each._replace(others=()) for each in like]  # the captions name one extent
        of = covers + ", without hatchery returns," * is_in_river
        yield from (_captioned(block, of) for block in trend_blocks(alone, _YEARS_IN_THE_TABLE))
    if unlike:
        verb = "is taken to cover" if now and now.extent.is_assumed else "covers"
        yield Text(
            f"This season's figure {verb} {covers}. It is not compared with "
            f"{years_in_words(unlike)}, for which the figures cover other water."
        )


def _changes(found: Comparison) -> str:
    now = found.now
    bases = (
        (found.on_last_year, found.last_year, f"that of {now.year - 1}"),
        (found.on_mean, found.mean, found.mean_name),
    )
    said = [
        f"{_above_or_below(change)} {name} ({base:,.0f})"
        for change, base, name in bases
        if change is not None
    ]
    if not said:
        return ""
    aside = ", leaving out harvest," if now.harvest else ""
    return f"The escapement of {now.spawners:,} fish{aside} was {in_words(said)}."


def _above_or_below(change: float) -> str:
    if not round(change, 2):
        return "about the same as"
    return f"{abs(change):,.0%} {'above' if change > 0 else 'below'}"


def _captioned(block: Block, covers: str) -> Block:
    what = f"Escapement to {covers} by year, with 90% intervals where they are known"
    if isinstance(block, Figure):
        marks = ", and a dotted line marks a change of method" * bool(block.marks)
        caption = f"{what}. Harvest is left out{marks}"
        return replace(block, key=_TREND, caption=caption, y_label="Fish")
    return replace(block, key=_YEARS, caption=what) if isinstance(block, Table) else block
