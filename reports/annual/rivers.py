"""One river and run on the manager's home page: its figure, beside those of earlier years."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

from reports.annual.figures import YearFigure
from reports.annual.notes import TOO_LOW
from reports.annual.trends import change, sparkline, ten_year_mean
from reports.annual.waiting import Waiting
from reports.document import shown, years_in_words
from surveys.templatetags.formats import figure

# Of this year's figure and an earlier one: a way in which they differ, and the words before its years.
_UNLIKE: dict[str, Callable[[YearFigure, YearFigure], bool]] = {
    "Another method in": lambda now, then: bool(
        now.method and then.method and then.method != now.method
    ),
    "Method not recorded in": lambda now, then: bool(now.method) and not then.method,
    "Hatchery returns are counted now, and not shown in": lambda now, then: (
        bool(now.hatchery) and not then.hatchery
    ),
    "Hatchery returns are not shown now, and were counted in": lambda now, then: (
        bool(then.hatchery) and not now.hatchery
    ),
    "Part of the run was left out in": lambda now, then: bool(TOO_LOW & set(then.caveats)),
    "Not final in": lambda now, then: then.status == "preliminary",
    "Simulated in": lambda now, then: then.is_simulated and not now.is_simulated,
}


@dataclass(frozen=True)
class River:
    """`years` are the river's figures for this year and the ten before."""

    now: YearFigure
    years: Mapping[int, YearFigure]
    waiting: Waiting | None

    @cached_property
    def _spawners(self) -> dict[int, int | None]:
        return {year: each.spawners for year, each in sorted(self.years.items())}

    @cached_property
    def _earlier(self) -> list[YearFigure]:
        years = self.years.values()
        return [each for each in years if each.year < self.now.year and each.spawners is not None]

    @property
    def status(self) -> tuple[str, str]:
        """The badge's style and its words."""
        if self.now.awaits_approval:
            return ("waiting", "Awaits approval") if self.waiting else ("", "No estimate yet")
        return self.now.status, self.now.words.capitalize()

    @property
    def comparisons(self) -> list[str]:
        if not self._earlier:
            return ["No figure in the ten years before"]
        last = self._spawners.get(self.now.year - 1)
        mean, years = ten_year_mean(self._spawners, self.now.year)
        of = "the ten-year mean" if years == 10 else f"the mean of {years} of the last ten years"
        return [
            "No figure last year" if last is None else self._against("last year", last),
            "Only one earlier year, so no mean" if mean is None else self._against(of, mean),
        ]

    def _against(self, name: str, fish: float) -> str:
        if (moved := change(self.now.spawners, fish)) is None:
            return f"{name.capitalize()}: {figure(fish)}"
        return f"{shown(moved, '+%')} on {name} ({figure(fish)})"

    @property
    def cautions(self) -> Iterator[str]:
        """Why the comparisons may not be of like with like."""
        now = self.now
        if now.spawners is None or not self._earlier:
            return
        if now.harvest:
            yield f"Compared without its harvest, as {figure(now.spawners)}."
        elif any(each.harvest for each in self._earlier):
            yield "Earlier years are without their harvest."
        if now.status == "preliminary":
            yield "A preliminary figure may cover only part of the season."
        if TOO_LOW & set(now.caveats):
            yield "This figure leaves out part of the run."
        for words, differ in _UNLIKE.items():
            if years := [then.year for then in self._earlier if differ(now, then)]:
                yield f"{words} {years_in_words(years)}."

    @property
    def bars(self) -> list[tuple[float, float, float]]:
        return sparkline(self._spawners, self.now.year)

    @property
    def trend_in_words(self) -> str:
        known = (f"{year}, {figure(n)}" for year, n in self._spawners.items() if n is not None)
        return f"Fish by year: {'; '.join(known)}."
