"""A survey of the spawning grounds counts no fish that entered a hatchery. Earlier totals may."""

from collections.abc import Iterable

from estimates.extents import extent_of
from estimates.models import EstimateRun
from estimates.run_parts import parts_of
from reports.annual.figures import YearFigure

LEFT_OUT = (
    "This season's figure has no hatchery returns, so they are left out of earlier years too."
)
# A counter's passage, a direct count or a reported figure may hold fish bound for the hatchery.
_OF_THE_GROUNDS = {"carcasses", "redds", "snorkel", "live-trapezoid", "live-gaussian", "live-peak"}


def on_like_terms(run: EstimateRun | None, earlier: Iterable[YearFigure]) -> list[YearFigure]:
    """Where the run has no hatchery returns, the figures of its extent lose theirs."""
    if run is None or "hatchery" in run.totals:
        return list(earlier)
    if not {part.component.base for part in parts_of(run)} <= _OF_THE_GROUNDS:
        return list(earlier)
    extent = extent_of(run)
    return [_in_river(each) if each.extent.is_like(extent) else each for each in earlier]


def _in_river(figure: YearFigure) -> YearFigure:
    """The limits and the split by size were of the total, so they go with it."""
    if not figure.hatchery or figure.total is None or figure.in_river is None:
        return figure
    total = figure.in_river + (figure.harvest or 0)
    return figure._replace(
        total=total, hatchery=None, lower=None, upper=None, adults=None, grilse=None
    )
