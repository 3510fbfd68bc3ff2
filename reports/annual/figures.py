"""Each stream's figure for each run and year: a season's approved run, or else its history."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from django.db.models import OuterRef, Q, Subquery

from estimates.models import Approval
from estimates.rounding import whole_totals
from reports.document import PRELIMINARY_MARK, Cell
from surveys.models import AnnualFigure, Coverage, Program, Season, Species, Stream

_WORDS: dict[str, str] = {
    Coverage.NO_ESTIMATE: "no estimate",
    Coverage.NOT_SURVEYED: "not surveyed",
}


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

    @property
    def spawners(self) -> int | None:
        """What years are compared by, since earlier figures seldom have a harvest."""
        if self.total is None or (self.harvest and self.harvest == self.total):
            return None
        return self.total - (self.harvest or 0)

    @property
    def series(self) -> tuple[int, str, str]:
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
    return _figures(Q(stream__program__in=list(programs), year__range=(first, last)))


def stream_figures(stream: Stream, species: str, run: str) -> list[YearFigure]:
    return _figures(Q(stream=stream, species=species, run=run))


def figure_of_run(
    season: Season, totals: dict[str, Any], estimate: float | None, status: str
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
    )


def _figures(chosen: Q) -> list[YearFigure]:
    found = {}
    for past in AnnualFigure.objects.filter(chosen).select_related("stream__program"):
        figure = _figure_of_history(past)
        found[figure.series, figure.year] = figure
    approval = Approval.objects.filter(season=OuterRef("pk"))
    seasons = Season.objects.filter(chosen, is_draft=False).select_related("stream__program")
    latest = dict(
        seasons.annotate(latest=Subquery(approval.values("pk")[:1])).values_list("pk", "latest")
    )
    approved = Approval.objects.filter(pk__in=[pk for pk in latest.values() if pk])
    by_season = {
        pk: rest
        for pk, *rest in approved.values_list("season", "run__totals", "run__estimate", "status")
    }
    for season in seasons:
        figure = YearFigure(season.stream, season.species, season.run, season.year, season=season)
        if season.pk in by_season:
            found[figure.series, figure.year] = figure_of_run(season, *by_season[season.pk])
        else:
            found.setdefault((figure.series, figure.year), figure)
    return sorted(found.values(), key=lambda figure: figure.year)


def _figure_of_history(past: AnnualFigure) -> YearFigure:
    same = [name for name in YearFigure._fields if hasattr(past, name)]
    return YearFigure(
        **{name: getattr(past, name) for name in same},
        adults=None if past.grilse is None or past.total is None else past.total - past.grilse,
        status="" if past.total is None else "preliminary" if past.is_preliminary else "final",
        stored_id=past.pk,
    )
