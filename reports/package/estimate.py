"""The season's estimate, as a table and in words."""

from collections.abc import Iterator
from typing import NamedTuple

from estimates.extents import extent_of
from estimates.figure import figure_of
from estimates.large_doubts import large_doubts
from estimates.models import EstimateRun
from estimates.printed import credited
from reports.package import catalogue
from reports.package.tables import Source
from surveys.models import Season

_PARTS = {
    "in-river": "In-river",
    "hatchery": "Hatchery",
    "harvest": "Harvest",
    "adult": "Adults",
    "grilse": "Grilse",
    "unsized": "Not split into adults and grilse",
}


class Published(NamedTuple):
    run: EstimateRun
    status: str  # one of catalogue.STANDINGS


def published_estimate(season: Season) -> Published | None:
    """The approved one, as in the report. With no approval, the draft, for those who may see it."""
    figure = figure_of(season)
    if figure.approval:
        return Published(figure.approval.run, figure.approval.status)
    return Published(figure.run, "draft") if figure.run else None


def estimate_source(estimate: Published) -> Source:
    run = estimate.run
    parts = [("Total", (run.estimate, run.lower, run.upper), run.label)]
    parts += [
        (_PARTS[row["name"]], (row["estimate"], row["lower"], row["upper"]), "")
        for row in (run.result["tables"]["totals"] if run.is_recipe else ())
        if row["name"] in _PARTS
    ]
    standing = [str(extent_of(run)), estimate.status, run.is_out_of_date]
    rows = [
        [part, *map(_rounded, fish), None if fish[1] is None else run.level, method, *standing]
        for part, fish, method in parts
    ]
    description = "The season's estimate, and any division of it by destination and by size."
    return Source("estimate", description, list(catalogue.ESTIMATE), rows, catalogue.ESTIMATE)


def _rounded(fish: float | None) -> float | None:
    return None if fish is None else round(fish, 2)


def headline(estimate: Published) -> Iterator[str]:
    run = estimate.run
    interval = (
        f" ({run.level:.0%} interval {run.lower:,.0f} to {run.upper:,.0f})" if run.upper else ""
    )
    yield f"The {estimate.status} estimate is {run.estimate:,.0f} fish{interval}."
    yield f"Extent: {extent_of(run)}. Method: {credited(run)}."
    if estimate.status == "draft":
        yield "It has not been approved."
    if run.is_out_of_date:
        yield "The season has changed since it was made, so these records may give another figure."
    yield from (doubt.sentence for doubt in large_doubts(run))


def working(run: EstimateRun) -> Iterator[str]:
    """The estimator and the steps that were really used, a paragraph each."""
    yield f"{credited(run)}."
    for number, part in enumerate(run.result.get("components", ())):
        steps = [
            f"{step['label']} ({step['counts']})" if step["counts"] else step["label"]
            for step in run.result["tables"]["steps"]
            if step["component"] == number
        ]
        sign = ", which is subtracted" if part["subtract"] else ""
        yield f"{part['name']}{sign}: {'. '.join(steps)}."
    if borrowed := run.result.get("recipe", {}).get("records_from"):
        yield f"It also draws on the records of the season {borrowed}, which are not in this package."
    if run.totals.get("is_reported"):
        yield "The figure is as its source reports it, and was not computed from these records."
    else:
        yield f"Software: {run.software}. Random seed: {run.settings.get('seed')}."
