"""The figures of one year, in geographic order, each with its earlier years."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property

from estimates.large_doubts import LargeDoubt
from estimates.models import EstimateRun
from reports.annual.comparing import Comparison, change, compare
from reports.annual.doubts import doubts_of
from reports.annual.figures import SeriesKey, YearFigure, program_figures
from reports.annual.in_river import on_like_terms
from surveys.models import Program, Run
from surveys.people import EXAMPLES_PROGRAM
from surveys.stream_order import StreamOrder

RUN_ORDER: list[str] = [Run.LATE_FALL, Run.WINTER, Run.SPRING, Run.SUMMER, Run.FALL]
LEAST_COMPARED = 0.95  # of a total's fish


class Year:
    """The public's year leaves out each season that has no approved figure, and even its name."""

    def __init__(self, programs: Iterable[Program], year: int, is_public: bool = False) -> None:
        self.programs, self.year = list(programs), year
        stored = program_figures(self.programs, year - 10, year)
        if is_public:
            stored = [figure for figure in stored if not figure.awaits_approval]
        self.imported_totals = [
            f for f in stored if f.stream.is_total and f.year == year and f.total
        ]
        self.by_year: dict[SeriesKey, dict[int, YearFigure]] = defaultdict(dict)
        for figure in stored:
            if not figure.stream.is_total:
                self.by_year[figure.series][figure.year] = figure
        every = self._every_run()
        # Examples must never swell a real total.
        own = [f for f in every if f.stream.program.slug != EXAMPLES_PROGRAM] or every
        kept = [figure for figure in own if not figure.is_simulated] or own
        self.left_out = len(every) - len(kept)
        self.order = StreamOrder(figure.stream for figure in kept)
        self.figures = sorted(
            kept, key=lambda f: (self.order.place(f.stream), f.species, RUN_ORDER.index(f.run))
        )
        self._comparisons: dict[tuple[SeriesKey, str], Comparison] = {}

    def _every_run(self) -> list[YearFigure]:
        """With a blank for each that had fish last year: no river may drop out unseen."""
        now = [years[self.year] for years in self.by_year.values() if self.year in years]
        last = (
            years.get(self.year - 1) for years in self.by_year.values() if self.year not in years
        )
        missing = [f for f in last if f and f.total and not f.is_simulated] if now else []
        return now + [YearFigure(f.stream, f.species, f.run, self.year) for f in missing]

    def comparison(self, figure: YearFigure) -> Comparison:
        key = figure.series, figure.extent.key
        if key not in self._comparisons:
            self._comparisons[key] = self._compared(figure)
        return self._comparisons[key]

    def _compared(self, figure: YearFigure) -> Comparison:
        found = compare(figure, self.by_year[figure.series].values())
        # Asked first, since the run is slow to read and is seldom needed.
        if not figure.run_id or figure.hatchery or not any(each.hatchery for each in found.like):
            return found
        like = tuple(on_like_terms(EstimateRun.objects.get(pk=figure.run_id), found.like))
        return replace(found, like=like, is_without_hatchery=like != found.like)

    def changes(self, figures: list[YearFigure]) -> list[float | None]:
        """On last year and on the ten-year mean, over the streams that have like figures."""
        now = [self.comparison(figure) for figure in figures if figure.spawners is not None]
        return [_change(now, [c.last_year for c in now]), _change(now, [c.mean for c in now])]

    @cached_property
    def _doubts(self) -> dict[int, list[LargeDoubt]]:
        return doubts_of([each for figure in self.figures for each in figure.every_extent])

    def doubts(self, figure: YearFigure) -> list[LargeDoubt]:
        return self._doubts.get(figure.run_id or 0, [])


def _change(comparisons: list[Comparison], bases: Sequence[float | None]) -> float | None:
    """A few streams' change must not pass for the whole's."""
    fish = [each.now.spawners or 0 for each in comparisons]
    pairs = [(now, base) for now, base in zip(fish, bases, strict=True) if base is not None]
    compared = sum(now for now, _ in pairs)
    if compared < LEAST_COMPARED * sum(fish):
        return None
    return change(compared, sum(base for _, base in pairs))


def by_run(figures: list[YearFigure]) -> dict[str, list[YearFigure]]:
    found = {run: [figure for figure in figures if figure.run == run] for run in RUN_ORDER}
    return {run: part for run, part in found.items() if part}


def counted(figures: Iterable[YearFigure]) -> list[YearFigure]:
    return [figure for figure in figures if figure.total is not None]
