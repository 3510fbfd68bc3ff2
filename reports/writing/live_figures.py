"""The figures that a text can name in braces, as a report prints them."""

import re
from collections.abc import Mapping
from typing import TypeAlias

from estimates.extents import extent_of
from estimates.models import EstimateRun
from reports.annual.comparing import compare
from reports.annual.figures import figure_of_run, stream_figures
from reports.annual.in_river import on_like_terms
from reports.document import Document, Text
from reports.models import SeasonReport
from reports.publication import fish_of
from reports.sections.subject import Subject
from surveys.models import Season

Printed: TypeAlias = dict[str, str]  # by name. One that the season does not have is absent.

# Stored text holds these names, so none is ever renamed or dropped.
MEANINGS = {
    "estimate": "The escapement",
    "interval": "Its interval",
    "level": "The interval's level",
    "adults": "Adults in the escapement",
    "grilse": "Grilse in the escapement",
    "last year": "Last year's escapement, of like extent and without harvest",
    "carcasses": "Carcasses handled",
    "females": "Females' share of sexed carcasses",
    "pre-spawn mortality": "Share of females that died unspawned",
    "hatchery share": "Hatchery fish's share",
    "redds": "New redds counted",
    "stream": "The stream",
    "species": "The run and species",
    "year": "The season's year",
}
_FROM_FACTS = {
    "females": ("females", ".1%"),
    "pre-spawn mortality": ("unspawned", ".1%"),
    "hatchery share": ("hatchery", ".1%"),
    "redds": ("redds", ",.0f"),
}
_HANDLED_IN_FIRST_RELEASE = re.compile(r"Crews handled ([\d,]+) carcasses\.")


def figures_now(subject: Subject) -> Printed:
    """Call it once the sections are built, since they leave their facts on the subject."""
    printed = _of_season(subject.season, subject.run, subject.facts)
    if not subject.fish.empty:
        printed["carcasses"] = f"{subject.fish['count'].sum():,.0f}"
    if subject.run and (last := _last_year(subject.season, subject.run)) is not None:
        printed["last year"] = f"{last:,}"
    return printed


def figures_as_approved(season: Season, report: SeasonReport) -> Printed:
    """0.1.0 stored none, so its reports offer only what their approval fixed."""
    if report.live_figures is not None:
        return dict(report.live_figures)
    printed = _of_season(season, report.approval.run, report.facts)
    blocks = Document.from_dict(report.document).blocks()
    for text in (block for block in blocks if isinstance(block, Text) and block.style != "own"):
        if found := _HANDLED_IN_FIRST_RELEASE.match(text.text):
            printed["carcasses"] = found[1]
    return printed


def _of_season(
    season: Season, run: EstimateRun | None, facts: Mapping[str, float | None]
) -> Printed:
    printed = {"stream": season.stream.name, "species": fish_of(season), "year": str(season.year)}
    for name, (fact, style) in _FROM_FACTS.items():
        if (value := facts.get(fact)) is not None:
            printed[name] = format(value, style)
    return printed | (_of_estimate(season, run) if run else {})


def _of_estimate(season: Season, run: EstimateRun) -> Printed:
    whole = figure_of_run(season, run.totals, run.estimate, "")
    fish = {"estimate": whole.total, "adults": whole.adults, "grilse": whole.grilse}
    printed = {name: f"{count:,}" for name, count in fish.items() if count is not None}
    if run.lower is not None and run.upper is not None:
        printed |= {
            "interval": f"{run.lower:,.0f} to {run.upper:,.0f}",
            "level": f"{run.level:.0%}",
        }
    return printed


def _last_year(season: Season, run: EstimateRun) -> int | None:
    every = stream_figures(season.stream, season.species, season.run)
    earlier = [each for each in every if season.is_simulated or not each.is_simulated]
    now = figure_of_run(season, run.totals, run.estimate, "", extent_of(run))
    return compare(now, on_like_terms(run, earlier)).last_year
