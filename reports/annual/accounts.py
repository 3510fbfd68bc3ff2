"""A short account of each stream: a paragraph for each of its runs."""

import re
from collections.abc import Iterator
from itertools import groupby

from reports.annual.comparing import Comparison, is_other_method
from reports.annual.figures import YearFigure
from reports.annual.particulars import Findings, Particulars
from reports.annual.year import Year
from reports.document import Block, Subheading, Text, day, in_words
from surveys.extents import HATCHERY_ONLY
from surveys.models import Coverage

_CITED_YEAR = re.compile(r" \((\d{4})\)")  # within brackets, a citation drops its own


def accounts(year: Year, particulars: Particulars) -> Iterator[Block]:
    for _, of_stream in groupby(year.figures, lambda figure: figure.stream):
        figures = list(of_stream)
        yield Subheading(figures[0].stream_name)
        for figure in figures:
            sentences = filter(None, _sentences(year, figure, particulars))
            yield Text(" ".join(sentences))
            for each in figure.every_extent:
                of = "" if each is figure else f"Of the {each.total:,}: "
                yield from (Text(of + doubt.sentence, "caution") for doubt in year.doubts(each))


def _sentences(year: Year, figure: YearFigure, particulars: Particulars) -> Iterator[str]:
    if figure.total is None:
        yield _no_figure(figure)
        return
    yield _figure(figure)
    if survey := particulars.survey(figure):
        yield f"The survey periods ran from {day(survey.first)} to {day(survey.last)}."
    yield _places(figure)
    if others := [
        f"{f.total:,} for {f.extent.in_words}" for f in figure.others if f.total is not None
    ]:
        aside = "" if figure.extent.is_whole else " They are not added to it."
        yield f"Figures for parts of the river: {in_words(others)}.{aside}"
    yield from _composition(figure, particulars.findings(figure))
    yield from _against_earlier(year.comparison(figure))


def _no_figure(figure: YearFigure) -> str:
    run = f"{figure.run_name} run"
    if figure.awaits_approval:
        return f"No estimate of the {run} has been approved."
    if figure.coverage == Coverage.NOT_SURVEYED:
        return f"The {run} was not surveyed."
    if figure.stored_id:
        return f"No estimate was made of the {run}."
    return f"There is no figure for this year's {run}."


def _figure(figure: YearFigure) -> str:
    how = "provisionally put" if figure.status == "preliminary" else "put"
    extent = "" if figure.extent.is_whole else f" for {figure.extent.in_words}"
    if figure.extent.name == HATCHERY_ONLY:
        extent = " at the hatchery alone"
    asides = [
        f"90% interval {figure.lower:,} to {figure.upper:,}" if figure.upper is not None else "",
        figure.method.rstrip(".") or "method not recorded",
        _CITED_YEAR.sub(r" \1", figure.source.rstrip(".")) or "source not recorded",
    ]
    return (
        f"The {figure.run_name} run was {how} at {figure.total:,} fish{extent} "
        f"({'; '.join(filter(None, asides))})."
    )


def _places(figure: YearFigure) -> str:
    places = {
        "spawned or died in the river": figure.in_river,
        "went to the hatchery": figure.hatchery,
        "were harvested": figure.harvest,
    }
    known = [f"{fish:,} {words}" for words, fish in places.items() if fish]
    return f"Of these, {in_words(known)}." if len(known) > 1 else ""


def _composition(figure: YearFigure, findings: Findings) -> Iterator[str]:
    if figure.grilse is not None and (sized := figure.grilse + (figure.adults or 0)):
        of = f"the {sized:,} of known size" if figure.unsized else "the run"
        yield f"Grilse were {figure.grilse / sized:.0%} of {of}."
    shares = {
        "of sexed carcasses were female": findings.females,
        "of fresh females had died unspawned": findings.unspawned,
        "of the fish were of hatchery origin": findings.hatchery_origin,
    }
    if known := [f"{share:.0%} {words}" for words, share in shares.items() if share is not None]:
        yield f"In the survey, {in_words(known)}."


def _against_earlier(comparison: Comparison) -> Iterator[str]:
    now, last = comparison.now, comparison.last
    changes = []
    if last and last.spawners is not None:
        changes.append(_against(comparison.on_last_year, f"that of {last.year}", last.spawners))
    if (mean := comparison.mean) is not None:
        changes.append(_against(comparison.on_mean, comparison.mean_name, mean))
    if changes and now.spawners is not None:
        subject = "Without its harvest, the figure" if now.harvest else "The figure"
        yield f"{subject} is {in_words(changes)}."
    if last and is_other_method(now, last):
        yield f"The method in {last.year} was {last.method}."
    yield comparison.withheld


def _against(moved: float | None, name: str, fish: float) -> str:
    if moved is None:
        return f"not a percentage of {name}, which was 0"
    how = (
        f"{abs(moved):,.0%} {'above' if moved > 0 else 'below'}"
        if round(moved, 2)
        else "level with"
    )
    return f"{how} {name} ({fish:,.0f})"
