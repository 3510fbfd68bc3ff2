"""A short account of each stream: a paragraph for each of its runs."""

from collections.abc import Iterator
from itertools import groupby

from reports.annual.comparing import Comparison, is_other_method
from reports.annual.figures import YearFigure
from reports.annual.particulars import Findings, Particulars
from reports.annual.year import Year
from reports.document import Block, Subheading, Text, day, in_words
from surveys.models import Coverage


def accounts(year: Year, particulars: Particulars) -> Iterator[Block]:
    for _, of_stream in groupby(year.figures, lambda figure: figure.stream):
        figures = list(of_stream)
        yield Subheading(figures[0].stream_name)
        for figure in figures:
            sentences = filter(None, _sentences(year, figure, particulars))
            yield Text(f"{figure.run_name.capitalize()} run. {' '.join(sentences)}")
            for each in figure.every_extent:
                of = "" if each is figure else f"Of the {each.total:,}: "
                yield from (Text(of + doubt.sentence, "caution") for doubt in year.doubts(each))


def _sentences(year: Year, figure: YearFigure, particulars: Particulars) -> Iterator[str]:
    if figure.total is None:
        yield _no_figure(figure)
        return
    yield _figure(figure)
    yield _origin(figure)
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
    if figure.awaits_approval:
        return "No estimate has been approved."
    if figure.coverage == Coverage.NOT_SURVEYED:
        return "It was not surveyed."
    return "No estimate was made." if figure.stored_id else "There is no figure for this year."


def _figure(figure: YearFigure) -> str:
    kind = "preliminary figure" if figure.status == "preliminary" else "figure"
    extent = "" if figure.extent.is_whole else f" for {figure.extent.in_words}"
    interval = ""
    if figure.upper is not None:
        interval = f" (90% interval {figure.lower:,} to {figure.upper:,})"
    return f"The {kind}{extent} is {figure.total:,} fish{interval}."


def _origin(figure: YearFigure) -> str:
    method, source = figure.method.rstrip("."), figure.source.rstrip(".")
    return f"Method: {method or 'not recorded'}. Source: {source or 'not recorded'}."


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
