"""What the summary says of this year's figures beyond their numbers. Each kind takes one query."""

from collections import defaultdict
from datetime import date
from functools import cached_property
from typing import NamedTuple

from django.db.models import Max, Min

from estimates.models import Approval
from reports.annual.figures import YearFigure
from reports.models import SeasonReport
from surveys.models import AnnualFigure, SurveyPeriod


class Findings(NamedTuple):
    """From a season's approved report. The first three are shares."""

    females: float | None = None
    unspawned: float | None = None
    hatchery_origin: float | None = None
    redds: dict[str, float] | None = None  # by the reach's code


class Survey(NamedTuple):
    first: date
    last: date


class Particulars:
    def __init__(self, figures: list[YearFigure]) -> None:
        every = [each for figure in figures for each in figure.every_extent]
        self._seasons = [f.season.pk for f in every if f.season and f.run_id]
        self._stored = [f.stored_id for f in every if f.stored_id]

    def findings(self, figure: YearFigure) -> Findings:
        return self._findings.get(figure.season.pk if figure.season else 0, Findings())

    def survey(self, figure: YearFigure) -> Survey | None:
        return self._surveys.get(figure.season.pk if figure.season else 0)

    def revised_from(self, figure: YearFigure) -> int | None:
        """The last different figure that stood for it."""
        earlier = (
            self._approved[figure.season.pk]
            if figure.season
            else self._entered[figure.stored_id or 0]
        )
        return next((fish for fish in earlier if fish != figure.total), None)

    @cached_property
    def _findings(self) -> dict[int, Findings]:
        reports = SeasonReport.objects.filter(approval__season__in=self._seasons).order_by()
        latest = reports.values("approval__season").annotate(last=Max("pk")).values("last")
        rows = SeasonReport.objects.filter(pk__in=latest).values_list("approval__season", "facts")
        names = ("females", "unspawned", "hatchery", "redds-by-reach")
        return {season: Findings(*map(facts.get, names)) for season, facts in rows}

    @cached_property
    def _surveys(self) -> dict[int, Survey]:
        dated = SurveyPeriod.objects.filter(season__in=self._seasons, start_date__isnull=False)
        spans = dated.order_by().values_list("season").annotate(Min("start_date"), Max("end_date"))
        return {season: Survey(first, last) for season, first, last in spans if last}

    @cached_property
    def _approved(self) -> dict[int, list[int]]:
        """Each season's approved figures, the newest first."""
        found = defaultdict(list)
        approvals = Approval.objects.filter(season__in=self._seasons)
        for season, fish in approvals.values_list("season", "run__estimate"):
            found[season].append(round(fish or 0))
        return found

    @cached_property
    def _entered(self) -> dict[int, list[int]]:
        """The totals that each year of history has had, the newest first."""
        found = defaultdict(list)
        versions = AnnualFigure.history.filter(id__in=self._stored, total__isnull=False)
        for pk, fish in versions.order_by("-history_id").values_list("id", "total"):
            found[pk].append(fish)
        return found
