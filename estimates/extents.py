"""A season's extent: what the biologist stated at approval, or else what the estimate shows."""

from collections.abc import Iterable

from django.db.models import Q

from estimates.methods.river.recipe import Component, Recipe
from estimates.models import Approval, EstimateRun, ExtentBasis
from estimates.river.recipes import stored_recipe
from surveys.extents import HATCHERY_ONLY, NOT_STATED, WHOLE_RIVER, RiverExtent
from surveys.models import AnnualFigure, ReachUse, Season

STUDY_AREA = "Study area"
_SURVEYED_REACHES = RiverExtent("Surveyed reaches", is_assumed=True)
_TO_THE_RIVER = {"redds", "flight-ratios", "redds-detected"}
_BARE_CARCASSES = (Component("In-river spawners", "carcasses"),)


def extent_of(run: EstimateRun) -> RiverExtent:
    """The extent of any finished estimate, approved or not."""
    approval = run.approvals.first()
    if approval is None:
        return extent_if_approved(run)
    return _read(approval.extent, approval.extent_basis, run.season)


def extent_if_approved(run: EstimateRun) -> RiverExtent:
    """What an approval would give it now, if it stated nothing."""
    return _read(*unstated_extent(run), run.season)


def _read(name: str, basis: str, season: Season) -> RiverExtent:
    return read_extent(name, basis, not name and bool(partly_surveyed([season.stream_id])))


def names_in_use(season: Season) -> list[str]:
    """The extents that the stream's figures have."""
    approved = Approval.objects.filter(season__stream=season.stream_id).order_by()
    past = AnnualFigure.objects.filter(stream=season.stream_id).order_by()
    return sorted(approved.values_list("extent", flat=True).union(past.values_list("extent")))


def read_extent(name: str, basis: str, is_partly_surveyed: bool) -> RiverExtent:
    """A bare carcass estimate is not taken for the whole of a river that is known to be wider."""
    if name:
        return RiverExtent(name)
    return _SURVEYED_REACHES if basis == ExtentBasis.SURVEY and is_partly_surveyed else NOT_STATED


def partly_surveyed(streams: Iterable[int]) -> set[int]:
    """The streams on which some season has shown that fish spawn beyond the survey."""
    stated_part = Q(extent_basis=ExtentBasis.STATED) & ~Q(extent__in=(WHOLE_RIVER, HATCHERY_ONLY))
    shown = Q(extent_basis__in=(ExtentBasis.EXPANDED, ExtentBasis.NOT_EXPANDED))
    approvals = Approval.objects.filter(shown | stated_part, season__stream__in=list(streams))
    return set(approvals.order_by().values_list("season__stream", flat=True).distinct())


def unstated_extent(run: EstimateRun) -> tuple[str, str]:
    """The name and basis to store when none is given. What was stated holds while the steps do."""
    derived = derived_extent(run)
    last = run.season.approvals.first()
    if last and last.extent_basis == ExtentBasis.STATED and derived_extent(last.run) == derived:
        return last.extent, last.extent_basis
    return derived


def derived_extent(run: EstimateRun) -> tuple[str, str]:
    """The name is blank where the data do not settle it."""
    parts = [each for each in _components(run) if not each.subtract]
    in_river = [each for each in parts if each.destination == "in-river"]
    if not in_river:
        is_hatchery = any(each.destination == "hatchery" for each in parts)
        return (HATCHERY_ONLY, ExtentBasis.HATCHERY) if is_hatchery else ("", "")
    areas = {_area(each) for each in in_river}
    is_expanded = any(step.kind in _TO_THE_RIVER for each in in_river for step in each.steps)
    if is_expanded or ("outside" in areas and len(areas) > 1):
        return WHOLE_RIVER, ExtentBasis.EXPANDED
    if areas == {"outside"}:
        return "Outside the study area", ExtentBasis.NOT_EXPANDED
    if areas != {"inside"}:
        return "", ""
    # A reported figure may have been expanded by its author.
    if run.totals.get("is_reported") or not _has_reaches_outside(run.season):
        return "", ExtentBasis.SURVEY
    return _study_area(run.season), ExtentBasis.NOT_EXPANDED


def _components(run: EstimateRun) -> tuple[Component, ...]:
    """A figure that is only reported is judged by the season's own steps, if it has any."""
    if run.totals.get("is_reported") and (own := stored_recipe(run.season)[0].components):
        return own
    return Recipe.from_dict(run.result.get("recipe", {})).components or _BARE_CARCASSES


def _area(component: Component) -> str:
    if component.base == "carcasses":
        return "inside"
    if component.base == "count" and component.settings.get("kind") == "carcasses":
        return "inside"
    return str(component.settings.get("area") or "") if component.base == "redds" else ""


def _has_reaches_outside(season: Season) -> bool:
    return season.reach_uses.filter(in_study_area=False).exists()


def _study_area(season: Season) -> str:
    """Named by its ends where they are known, so that a longer or shorter area is unlike it."""
    uses = season.reach_uses.filter(use=ReachUse.CARCASSES)
    bounds = list(uses.values_list("reach__downstream", "reach__upstream", "reach__unit"))
    if len({unit for _, _, unit in bounds}) != 1 or any(None in each for each in bounds):
        return STUDY_AREA
    unit = "miles" if bounds[0][2] == "mi" else "km"
    lowest, highest = min(each[0] or 0 for each in bounds), max(each[1] or 0 for each in bounds)
    return f"{STUDY_AREA}, river {unit} {lowest:g} to {highest:g}"
