"""One river and run on the manager's home page: its figure, beside those of earlier years."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

from estimates.large_doubts import LargeDoubt
from reports.annual.comparing import Comparison, change, is_other_method
from reports.annual.figures import YearFigure
from reports.annual.notes import TOO_LOW
from reports.annual.trends import sparkline
from reports.annual.waiting import Waiting
from reports.document import shown, years_in_words
from surveys.templatetags.formats import figure

# Of this year's figure and an earlier one: a way in which they differ, and the words before its years.
_UNLIKE: dict[str, Callable[[YearFigure, YearFigure], bool]] = {
    "Another method in": is_other_method,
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
    comparison: Comparison
    doubts: list[LargeDoubt]
    waiting: Waiting | None

    @property
    def now(self) -> YearFigure:
        return self.comparison.now

    @cached_property
    def _spawners(self) -> dict[int, int | None]:
        """Only of the years whose extent is this figure's."""
        return {each.year: each.spawners for each in (*self.comparison.like, self.now)}

    @property
    def status(self) -> tuple[str, str]:
        """The badge's style and its words."""
        if self.now.awaits_approval:
            return ("waiting", "Awaits approval") if self.waiting else ("", "No estimate yet")
        return self.now.status, self.now.words.capitalize()

    @property
    def comparisons(self) -> list[str]:
        found = self.comparison
        if not found.like:
            return [
                "No earlier figure of like extent"
                if found.unlike
                else "No figure in the ten years before"
            ]
        no_last = "No like figure last year" if found.unlike_last else "No figure last year"
        no_mean = f"Only one {'like' if found.unlike else 'earlier'} year, so no mean"
        return [
            no_last if found.last_year is None else self._against("last year", found.last_year),
            no_mean if found.mean is None else self._against(found.mean_name, found.mean),
        ]

    def _against(self, name: str, fish: float) -> str:
        if (moved := change(self.now.spawners, fish)) is None:
            return f"{name.capitalize()}: {figure(fish)}"
        return f"{shown(moved, '+%')} on {name} ({figure(fish)})"

    @property
    def cautions(self) -> Iterator[str]:
        """Why the comparisons may not be of like with like."""
        now, earlier = self.now, self.comparison.like
        if now.spawners is not None and self.comparison.withheld:
            yield self.comparison.withheld
        if now.spawners is None or not earlier:
            return
        if now.harvest:
            yield f"Compared without its harvest, as {figure(now.spawners)}."
        elif any(each.harvest for each in earlier):
            yield "Earlier years are without their harvest."
        if now.status == "preliminary":
            yield "A preliminary figure may cover only part of the season."
        if TOO_LOW & set(now.caveats):
            yield "This figure leaves out part of the run."
        if now.season and now.extent.is_assumed and now.extent.is_whole:
            yield "It is taken for the whole river's, which its approval does not state."
        for words, differ in _UNLIKE.items():
            if years := [then.year for then in earlier if differ(now, then)]:
                yield f"{words} {years_in_words(years)}."

    @property
    def bars(self) -> tuple[str, str] | None:
        """The earlier years' and this year's, as SVG paths. A template is slow over each bar."""
        bars = sparkline(self._spawners, self.now.year)
        paths = [f"M{x} {y}h8v{height}h-8z" for x, y, height in bars]
        if len(paths) < 2:
            return None
        if self.now.spawners is None:
            return "".join(paths), ""
        return "".join(paths[:-1]), paths[-1]

    @property
    def trend_in_words(self) -> str:
        known = (f"{year}, {figure(n)}" for year, n in self._spawners.items() if n is not None)
        return f"Fish by year: {'; '.join(known)}."
