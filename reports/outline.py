"""A season report's outline: its sections in order, and what builds each."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal, TypeAlias

from reports.document import Block, Section, Text, adding_up
from reports.references import references
from reports.sections import (
    age_correction,
    appendices,
    biology,
    carcasses,
    counts,
    estimate,
    hatchery,
    history,
    live,
    methods_used,
    months,
    origins,
    past_totals,
    printed,
    program_summary,
    quality,
    recoveries,
    redds,
    study_area,
    summary,
    survey,
)
from reports.sections.subject import Subject

Builder: TypeAlias = Callable[[Subject], Iterator[Block]]


def _nothing(subject: Subject) -> Iterator[Block]:
    return iter(())


@dataclass(frozen=True)
class Entry:
    """One with no `build` holds only the biologist's text, and appears when there is some."""

    title: str
    build: Builder = _nothing
    level: Literal[1, 2] = 1  # level 2 sits under the level 1 before it
    is_appendix: bool = False
    # Whose standing text it takes: the text that carries over from year to year.
    standing: Literal["", "program", "stream"] = ""
    own_text_first: bool = False  # otherwise it follows the opening paragraphs
    # In place of `build`, for a section that is made from the words of the others.
    gather: Callable[[list[Section]], Iterator[Block]] | None = None


# Biologists' text is stored under these keys, so a key is never renamed or dropped.
OUTLINE: dict[str, Entry] = {
    "summary": Entry("Abstract", summary.summary),
    "introduction": Entry("Introduction", standing="program"),
    "reaches": Entry("Study area", study_area.study_area, standing="stream", own_text_first=True),
    "methods": Entry("Methods", methods_used.methods, standing="program", own_text_first=True),
    "results": Entry("Results", summary.results),
    "conditions": Entry("Effort and conditions", survey.conditions, 2),
    "carcasses": Entry("Carcasses by period and reach", carcasses.distribution, 2),
    "lengths": Entry("Length", biology.lengths, 2),
    "sex-and-age": Entry("Sex and age", biology.sex_and_age, 2),
    "age-correction": Entry("Scale readers' error", age_correction.age_correction, 2),
    "spawning": Entry("Spawning success", biology.spawning, 2),
    "survey-life": Entry("Survey life and drift", carcasses.survey_life, 2),
    "estimate": Entry("The carcass estimate", estimate.estimate, 2),
    "counts": Entry("Counter, snorkel and angler surveys", counts.counts, 2),
    "live-counts": Entry("Live and dead counts", live.live_counts, 2),
    "expansion": Entry("From the surveys to the total", estimate.expansion, 2),
    "published": Entry("Published figures and ours", printed.published_figures, 2),
    "redds": Entry("Redds", redds.redds, 2),
    "hatchery": Entry("Hatchery contribution", hatchery.hatchery, 2),
    "eggs": Entry("Eggs", estimate.eggs, 2),
    # This reads the facts that the sections above leave on the subject, so it follows them.
    "earlier": Entry("Against earlier seasons", history.earlier_seasons, 2),
    "data-quality": Entry("Data quality", quality.data_quality),
    "discussion": Entry("Discussion"),
    "acknowledgements": Entry("Acknowledgements", standing="program"),
    "references": Entry("References", standing="program", gather=references),
    "program-summary": Entry("Program summary", program_summary.program_summary, is_appendix=True),
    "months": Entry("Carcasses by month", months.by_month, is_appendix=True),
    "origins": Entry("Sex and size in detail", origins.composition_detail, is_appendix=True),
    "matrix": Entry("Marks and recoveries", recoveries.matrices, is_appendix=True),
    "schaefer": Entry("Schaefer estimates", estimate.schaefer_cells, is_appendix=True),
    "every-year": Entry("Escapement by year", past_totals.every_year, is_appendix=True),
    "models": Entry("Model selection", appendices.model_rankings, is_appendix=True),
    "software": Entry("Software", appendices.software, is_appendix=True),
    "glossary": Entry("Glossary", is_appendix=True, gather=appendices.glossary),
}

SECTIONS: dict[str, tuple[str, Builder]] = {
    key: (entry.title, entry.build) for key, entry in OUTLINE.items()
}


def build_sections(subject: Subject, keys: Iterable[str] = SECTIONS) -> list[Section]:
    """Those that have something to show, in the order asked for."""
    keys = list(keys)
    # The abstract quotes the facts that the other sections leave on the subject.
    built = {
        key: _section(key, map(adding_up, OUTLINE[key].build(subject)))
        for key in sorted(keys, key=lambda key: key == "summary")
    }
    others = list(built.values())
    for key in keys:
        if gather := OUTLINE[key].gather:
            built[key] = _section(key, gather(others))
    return [built[key] for key in keys if built[key].blocks]


def arranged(built: Iterable[Section], own: Mapping[str, Sequence[Block]]) -> list[Section]:
    """The whole report: the built sections in order, with the biologist's blocks for each key."""
    found = {section.key: section.blocks for section in built}
    kept: list[Section] = []
    for key, entry in reversed(OUTLINE.items()):
        blocks = _with_own(entry, found.get(key, []), own.get(key, ()))
        heads_others = bool(kept) and kept[-1].level > entry.level
        if blocks or heads_others:
            kept.append(_section(key, blocks))
    return kept[::-1]


def _section(key: str, blocks: Iterable[Block]) -> Section:
    entry = OUTLINE[key]
    return Section(key, entry.title, list(blocks), entry.level, entry.is_appendix)


def _with_own(entry: Entry, blocks: list[Block], own: Sequence[Block]) -> list[Block]:
    opening = next((i for i, b in enumerate(blocks) if not isinstance(b, Text)), len(blocks))
    at = 0 if entry.own_text_first else opening
    return [*blocks[:at], *own, *blocks[at:]]
