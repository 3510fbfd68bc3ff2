"""Phrases that several sections share."""

from collections.abc import Iterator
from typing import NamedTuple

from estimates.large_doubts import large_doubts
from estimates.models import EstimateRun
from reports.document import Text
from reports.document.words import with_article
from surveys.models import Season, Species

SCIENTIFIC_NAMES: dict[str, str] = {
    Species.CHINOOK: "Oncorhynchus tshawytscha",
    Species.COHO: "Oncorhynchus kisutch",
    Species.STEELHEAD: "Oncorhynchus mykiss",
    Species.CHUM: "Oncorhynchus keta",
    Species.PINK: "Oncorhynchus gorbuscha",
    Species.SOCKEYE: "Oncorhynchus nerka",
}


class Of(NamedTuple):
    """Tells one part's tables from another's, where an estimate has several parts."""

    name: str = ""
    number: int | None = None

    @classmethod
    def part(cls, base: EstimateRun, among: int) -> "Of":
        return cls(base.label.partition(":")[0], base.part) if among > 1 else cls()

    def key(self, key: str) -> str:
        return key if self.number is None else f"{key}-{self.number + 1}"

    def title(self, title: str) -> str:
        return f"{title}: {self.name}" if self.name else title

    def caption(self, caption: str, rest: str = "") -> str:
        named = f"{caption} (“{self.name}”)" if self.name else caption
        return f"{named}. {rest}" if rest else named


ONLY = Of()


def fish_in_words(season: Season) -> str:
    """Such as "fall-run Chinook salmon"."""
    salmon = "" if season.species == Species.STEELHEAD else " salmon"
    return f"{season.run}-run {season.get_species_display()}{salmon}"


def stream_in_words(season: Season) -> str:
    return with_article(season.stream.name)


def with_limits_in_words(
    fish: float, lower: float | None, upper: float | None, level: float
) -> str:
    interval = "" if lower is None else f" ({level:.0%} interval {lower:,.0f} to {upper:,.0f})"
    return f"{fish:,.0f} fish{interval}"


def figure_in_words(run: EstimateRun) -> str:
    return with_limits_in_words(run.estimate or 0, run.lower, run.upper, run.level)


def cautions(run: EstimateRun | None) -> Iterator[Text]:
    """The run's large doubts, to follow the sentence that gives its figure."""
    if doubts := large_doubts(run):
        yield Text(" ".join(doubt.sentence for doubt in doubts), "caution")


def paragraph(*sentences: str, cites: tuple[str, ...] = ()) -> Iterator[Text]:
    """Of the sentences that are not blank, if there are any."""
    if text := " ".join(filter(None, sentences)):
        yield Text(text, cites=list(cites))
