"""The abstract, and the opening of the results."""

from collections.abc import Iterator

from estimates.large_doubts import large_doubts
from estimates.methods.registry import METHODS
from estimates.models import EstimateRun
from estimates.printed import credited, first_printed, is_our_sum
from estimates.rounding import whole_steps, whole_totals
from estimates.run_parts import Part
from reports.document import Block, Text, in_words
from reports.sections.methods_used import methods as methods
from reports.sections.subject import Subject
from reports.sections.wording import (
    SCIENTIFIC_NAMES,
    cautions,
    figure_in_words,
    fish_in_words,
    paragraph,
    stream_in_words,
)
from surveys.extents import HATCHERY_ONLY

_PLACES = {
    "in-river": "were in the river",
    "hatchery": "went to a hatchery",
    "harvest": "were harvested",
}
SOURCES = {
    "redds": "a count of redds",
    "live-trapezoid": "the area under the counts of live fish",
    "live-gaussian": "the area under a curve fitted to the counts of live fish",
    "live-peak": "the peak count of live and dead fish",
    "passage": "passage at the counter",
    "snorkel": "the snorkel count",
    "anglers": "the angler survey",
    "count": "direct counts",
    "figure": "a reported figure",
}
_EXPANSIONS = {
    "ad-clips": "ad-clipped fish",
    **dict.fromkeys(
        ("redds", "flight-ratios", "redds-detected"), "spawning outside the study area"
    ),
    "part-surveyed": "partly surveyed reaches",
    "males": "males",
    "grilse": "grilse",
    "small": "small fish",
    "recovery-rate": "missed carcasses",
    **dict.fromkeys(("air-to-ground", "redd-detection"), "missed redds"),
    "observer-error": "observer error",
}
# The shares that other sections leave among the subject's facts.
_SHARES = {
    "females": "Females made up {} of the carcasses of known sex.",
    "unspawned": "Of the females examined, {} had died without spawning.",
    "hatchery": "An estimated {} of the fish in the river were of hatchery origin.",
}


def summary(subject: Subject) -> Iterator[Block]:
    season, run = subject.season, subject.run
    fish = f"{fish_in_words(season)} ({SCIENTIFIC_NAMES[season.species]})"
    about = f"{fish} in {stream_in_words(season)} in {season.year}"
    if run is None:
        yield Text(f"The run of {about} has no estimate yet.", "lead")
    else:
        said = f"The {_kind_of_figure(run)} of {about} is {figure_in_words(run)}."
        yield Text(f"{said} {_only_a_part(subject)}".strip(), "lead")
        yield from cautions(run)
        whose = "The sum is ours, and is not a published figure." * is_our_sum(run)
        yield from paragraph(whose, first_printed(season))
    yield from paragraph(
        *(each.in_words for each in subject.fieldwork),
        _handled(subject),
        "" if _only_a_part(subject) else _extent(subject),
        _how(subject),
        *(_parts_of_the_run(run) if run else ()),
        *_composition(subject),
        *_provisos(subject),
    )
    yield from _recomputation(subject)
    if season.is_simulated:
        yield Text("These data are simulated. They describe no real river.", "note")
    if season.credit:
        yield Text(season.credit, "note")


def results(subject: Subject) -> Iterator[Block]:
    if (run := subject.run) is None:
        return
    doubts, but = large_doubts(run), ""
    if doubts and doubts[0].other_figure is not None:
        but = f", but it may be nearer {doubts[0].other_figure:,.0f}"
    elif doubts:
        but = ", which should be read with caution"
    yield from paragraph(
        f"The {_kind_of_figure(run)} was {figure_in_words(run)}{but}.",
        _only_a_part(subject),
        *_parts_of_the_run(run),
        _growth(run),
    )
    yield from cautions(run)


def _kind_of_figure(run: EstimateRun) -> str:
    if is_our_sum(run):
        return "sum of the reported escapements"
    how = "reported" if run.totals.get("is_reported") else "estimated"
    places = run.totals.keys() & _PLACES.keys()
    if places == {"harvest"}:
        return f"{how} harvest"
    return f"{how} escapement" + " plus harvest" * ("harvest" in places)


def _handled(subject: Subject) -> str:
    tagged = [part.result for part in subject.parts if part.result.periods]
    # A survey that a date divides was fitted whole, so its marks are not this run's alone.
    if tagged and not subject.seen.is_split:
        handled = sum(result.handled for result in tagged)
        recovered = sum(row.recaptured for result in tagged for row in result.periods)
        return (
            f"The analysis used {handled:,.0f} carcasses and {recovered:,.0f} recoveries of tags."
        )
    handled = subject.fish["count"].sum()
    return f"Crews handled {handled:,.0f} carcasses." if handled > 1 else ""


def _only_a_part(subject: Subject) -> str:
    """This follows the figure at once, so that nobody quotes a part as the river's."""
    return _extent(subject) if subject.extent and not subject.extent.is_whole else ""


def _extent(subject: Subject) -> str:
    extent = subject.extent
    if extent is None:
        return ""
    if extent.name == HATCHERY_ONLY:
        return "The figure is of hatchery returns only."
    if extent.is_assumed:
        covered = "the whole stream" if extent.is_whole else "the surveyed reaches only"
        return f"The figure is taken to cover {covered}."
    return f"The figure covers {'only ' * (not extent.is_whole)}{extent.in_words}."


def _how(subject: Subject) -> str:
    if subject.run is None or is_our_sum(subject.run):
        return ""
    if subject.run.totals.get("is_reported"):
        return f"It is taken from its source: {credited(subject.run)}."
    added = [part for part in subject.parts if not part.component.subtract]
    sources = in_words(dict.fromkeys(map(_source, added)))
    kinds = {taken.step.kind for part in added for taken in part.steps}
    expansions = list(dict.fromkeys(words for kind, words in _EXPANSIONS.items() if kind in kinds))
    return f"It is from {sources}" + (
        f", adjusted for {in_words(expansions)}." if expansions else "."
    )


def _source(part: Part) -> str:
    if part.result.method in METHODS:
        return f"carcass mark-recapture ({METHODS[part.result.method].label})"
    return SOURCES[part.component.base]


def _parts_of_the_run(run: EstimateRun) -> Iterator[str]:
    totals = whole_totals(run.totals, run.result["estimate"])
    places = [f"{totals[name]:,} {words}" for name, words in _PLACES.items() if name in totals]
    if len(places) > 1:
        yield f"Of the total, {in_words(places)}."
    if "adult" in totals and "grilse" in totals:
        rest = f", with {totals['unsized']:,} not split by size" if totals.get("unsized") else ""
        yield f"There were {totals['adult']:,} adults and {totals['grilse']:,} grilse{rest}."


def _growth(run: EstimateRun) -> str:
    steps = whole_steps(run.result)[0] if run.is_recipe else []
    if not steps or steps[0].fish == steps[-1].fish:
        return ""
    first = run.result["components"][0]
    start = "redds" if first["base"] == "redds" else "fish"
    return (
        f"“{first['name']}” was expanded from {steps[0].fish:,} {start} to {steps[-1].fish:,} fish."
    )


def _composition(subject: Subject) -> Iterator[str]:
    facts = subject.facts
    for name, sentence in _SHARES.items():
        if (share := facts.get(name)) is not None:
            yield sentence.format(f"{share:.1%}" if 0 < share < 0.1 else f"{share:.0%}")
    if redds := facts.get("redds"):
        yield f"Surveys found {redds:,.0f} redds."


def _provisos(subject: Subject) -> Iterator[str]:
    if (working := subject.working) is None:
        return
    yield from (n["message"] for n in working.result["warnings"] if n["code"] == "held-rows")
    working.season = subject.season
    if working.is_out_of_date:
        yield (
            "The records changed after this estimate was made. Tables of records show them "
            "as they stood on the report's date, so they may not agree with its working."
        )


def _recomputation(subject: Subject) -> Iterator[Block]:
    if subject.working is not None and subject.working != subject.run:
        ours, run = figure_in_words(subject.working), subject.run
        if run and run.upper and round(run.estimate or 0) == round(subject.working.estimate or 0):
            ours = "the same figure"  # a second interval would differ only by rounding or chance
        yield Text(f"For comparison, our recomputation from the season's data gives {ours}.")
        for caution in cautions(subject.working):
            yield Text(f"That recomputation is open to doubt. {caution.text}", "caution")
