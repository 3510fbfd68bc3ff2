"""Each stream's figure for each run and year: a season's approved run, or else its history.

Every figure has an `extent`. Before setting years side by side, pass them through
`reports.annual.comparing`. `estimates.extents.extent_of(run)` gives any estimate's extent.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from django.db.models import Max, Q

from estimates.extents import partly_surveyed, read_extent
from estimates.models import Approval
from estimates.printed import is_printed
from estimates.rounding import whole_totals
from reports.document import PRELIMINARY_MARK, Cell
from surveys.extents import NOT_STATED, RiverExtent, extent_of_history
from surveys.models import AnnualFigure, Coverage, Program, Season, Species, Stream

SeriesKey = tuple[int, str, str]  # a stream's id, a species and a run

_WORDS: dict[str, str] = {
    Coverage.NO_ESTIMATE: "no estimate",
    Coverage.NOT_SURVEYED: "not surveyed",
}
_STORED = (
    "species", "run", "year", "coverage", "total", "in_river", "hatchery", "grilse",
    "lower", "upper", "method", "source",
)  # fmt: skip


class YearFigure(NamedTuple):
    """Fish are whole numbers, so that a table adds up. The limits are at 90%."""

    stream: Stream
    species: str
    run: str
    year: int
    coverage: str = Coverage.NO_ESTIMATE
    total: int | None = None
    in_river: int | None = None
    hatchery: int | None = None
    harvest: int | None = None
    adults: int | None = None
    grilse: int | None = None
    lower: int | None = None
    upper: int | None = None
    status: str = ""
    method: str = ""
    source: str = ""
    season: Season | None = None
    stored_id: int | None = None  # of its AnnualFigure
    caveats: tuple[str, ...] = ()  # the codes of its run's warnings
    extent: RiverExtent = NOT_STATED
    others: tuple["YearFigure", ...] = ()  # of the same year, but of other extents
    run_id: int | None = None  # of its approved EstimateRun

    def of_extent(self, extent: RiverExtent) -> "YearFigure | None":
        return next((each for each in self.every_extent if each.extent.is_like(extent)), None)

    @property
    def every_extent(self) -> tuple["YearFigure", ...]:
        return self, *self.others

    @property
    def is_part(self) -> bool:
        return self.total is not None and not self.extent.is_whole

    @property
    def spawners(self) -> int | None:
        """What years are compared by, since earlier figures seldom have a harvest."""
        if self.total is None or (self.harvest and self.harvest == self.total):
            return None
        return self.total - (self.harvest or 0)

    @property
    def series(self) -> SeriesKey:
        return self.stream.pk, self.species, self.run

    @property
    def unplaced(self) -> int | None:
        return self._rest(self.in_river, self.hatchery, self.harvest)

    @property
    def unsized(self) -> int | None:
        return self._rest(self.adults, self.grilse)

    def _rest(self, *parts: int | None) -> int | None:
        """Imported parts were rounded one by one, so they may miss the total by a fish."""
        known = [part for part in parts if part is not None]
        rest = (self.total or 0) - sum(known)
        return rest if rest > len(known) // 2 else None

    @property
    def awaits_approval(self) -> bool:
        return self.season is not None and not self.status

    @property
    def is_simulated(self) -> bool:
        return bool(self.season and self.season.is_simulated)

    @property
    def run_name(self) -> str:
        return self.run if self.species == "chinook" else f"{self.run} {self.species}"

    @property
    def stream_name(self) -> str:
        return self.stream.name + " (simulated)" * self.is_simulated

    @property
    def name(self) -> str:
        return f"{self.stream_name} {self.run_name} run"

    @property
    def species_name(self) -> str:
        return Species(self.species).label

    @property
    def words(self) -> str:
        return _WORDS.get(self.coverage, self.status)

    def cell(self) -> Cell:
        return _WORDS[self.coverage] if self.total is None else marked(self.total, [self])


def marked(total: float, figures: Iterable[YearFigure]) -> Cell:
    is_preliminary = any(f.status in ("preliminary", "draft") for f in figures)
    return {"value": total, "mark": PRELIMINARY_MARK} if is_preliminary else total


def program_figures(
    programs: Iterable[Program], first: int = 0, last: int = 9999
) -> list[YearFigure]:
    return _figures(
        list(Stream.objects.filter(program__in=list(programs)).select_related("program")),
        Q(year__range=(first, last)),
    )


def stream_figures(stream: Stream, species: str, run: str) -> list[YearFigure]:
    return _figures([stream], Q(species=species, run=run))


def figure_of_run(
    season: Season,
    totals: dict[str, Any],
    estimate: float | None,
    status: str,
    extent: RiverExtent = NOT_STATED,
) -> YearFigure:
    names = {"in_river": "in-river", "hatchery": "hatchery", "harvest": "harvest"}
    names |= {"adults": "adult", "grilse": "grilse"}
    parts = whole_totals(totals, estimate or 0)
    fish = {field: parts.get(name) for field, name in names.items()} | {"total": estimate}
    fish |= zip(("lower", "upper"), totals["interval"], strict=True)
    whole: dict[str, Any] = {name: round(n) for name, n in fish.items() if n is not None}
    place = (season.stream, season.species, season.run, season.year)
    return YearFigure(
        *place,
        Coverage.ESTIMATED,
        **whole,
        status=status,
        method=totals["method"],
        season=season,
        caveats=tuple(totals["warnings"]),
        extent=extent,
    )


def _figures(streams: list[Stream], chosen: Q) -> list[YearFigure]:
    """By year, in a fixed number of queries. No run's result is read."""
    by_id = {stream.pk: stream for stream in streams}
    chosen &= Q(stream__in=list(by_id))
    found: dict[tuple[SeriesKey, int], list[YearFigure]] = defaultdict(list)
    for figure in (*_of_seasons(by_id, chosen), *_of_history(by_id, chosen)):
        found[figure.series, figure.year].append(figure)
    return sorted(map(_one_for_the_year, found.values()), key=lambda figure: figure.year)


def _one_for_the_year(figures: list[YearFigure]) -> YearFigure:
    """The whole river's figure leads, and a season's takes the place of history of like extent."""
    if len(figures) == 1:
        return figures[0]
    by_extent: dict[str, YearFigure] = {}
    for figure in figures:
        if not figure.awaits_approval:
            by_extent.setdefault(figure.extent.key, figure)
    first, *others = sorted(by_extent.values(), key=_precedence)
    return first._replace(others=tuple(others))


def _precedence(figure: YearFigure) -> tuple[bool, bool, int]:
    """An approved figure gives way only when it is known to be of a part."""
    is_known_part = figure.is_part and not figure.extent.is_assumed
    return figure.total is None, is_known_part, figure.stored_id or 0


def _of_seasons(streams: dict[int, Stream], chosen: Q) -> Iterator[YearFigure]:
    seasons = Season.objects.filter(chosen, is_draft=False).order_by()
    latest = Approval.objects.filter(season__in=seasons).order_by().values("season")
    approvals = Approval.objects.filter(pk__in=latest.annotate(last=Max("pk")).values("last"))
    columns = (
        "season",
        "run",
        "run__totals",
        "run__estimate",
        "run__label",
        "status",
        "extent",
        "extent_basis",
    )
    approved = {row[0]: row[1:] for row in approvals.values_list(*columns)}
    wider = partly_surveyed(streams)
    for season in seasons:
        season.stream = stream = streams[season.stream_id]
        if season.pk not in approved:
            yield YearFigure(stream, season.species, season.run, season.year, season=season)
            continue
        run_id, totals, estimate, label, status, name, basis = approved[season.pk]
        extent = read_extent(name, basis, stream.pk in wider)
        figure = figure_of_run(season, totals, estimate, status, extent)
        source = _source(label, stream)
        if "our sum of" in label and not is_printed(season, estimate):
            source = f"Our sum of figures in {source}"
        yield figure._replace(run_id=run_id, source=source)


def _source(label: str, stream: Stream) -> str:
    """A reported figure's label names its source. Any other is the program's own."""
    reported = re.search(r"\b[Aa]s reported in (.+)", label)
    return reported[1] if reported else f"Estimated by {stream.program}"


def _of_history(streams: dict[int, Stream], chosen: Q) -> Iterator[YearFigure]:
    rows = AnnualFigure.objects.filter(chosen).order_by("pk")
    for past in rows.values("pk", "stream", "extent", "is_preliminary", *_STORED):
        total, grilse = past["total"], past["grilse"]
        yield YearFigure(
            streams[past["stream"]],
            **{name: past[name] for name in _STORED},
            adults=None if grilse is None or total is None else total - grilse,
            status="" if total is None else "preliminary" if past["is_preliminary"] else "final",
            stored_id=past["pk"],
            extent=extent_of_history(past["extent"], total, past["in_river"], past["hatchery"]),
        )
