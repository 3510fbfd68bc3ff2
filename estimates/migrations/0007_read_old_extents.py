"""Record what each earlier approval's own steps show of its extent. No figure changes."""

from django.apps.registry import Apps
from django.db import migrations

_TO_THE_RIVER = {"redds", "flight-ratios", "redds-detected"}


def _area(base: str, settings: dict[str, str]) -> str:
    if base == "carcasses" or (base == "count" and settings.get("kind") == "carcasses"):
        return "inside"
    return settings.get("area", "") if base == "redds" else ""


def read_extents(apps: Apps, schema_editor: object) -> None:
    """A copy of estimates.extents.derived_extent as it then was, for plain JSON."""
    approvals = apps.get_model("estimates", "Approval").objects
    own = dict(apps.get_model("estimates", "SeasonRecipe").objects.values_list("season", "content"))
    uses = apps.get_model("surveys", "SeasonReach").objects
    wider = set(uses.filter(in_study_area=False).values_list("season", flat=True))
    rows = approvals.values_list("pk", "season", "run__totals", "run__result__recipe")
    for pk, season, totals, recipe in list(rows):
        is_reported = totals.get("is_reported")
        if is_reported and own.get(season, {}).get("components"):
            recipe = own[season]
        parts = (recipe or {}).get("components") or [{"base": "carcasses"}]
        parts = [each for each in parts if not each.get("subtract")]
        in_river = [each for each in parts if each.get("destination", "in-river") == "in-river"]
        areas = {_area(each["base"], each.get("settings", {})) for each in in_river}
        steps = {step["kind"] for each in in_river for step in each.get("steps", ())}
        name = basis = ""
        if not in_river and any(each["destination"] == "hatchery" for each in parts):
            name, basis = "Hatchery only", "hatchery"
        elif steps & _TO_THE_RIVER or ("outside" in areas and len(areas) > 1):
            name, basis = "Whole river", "expanded"
        elif areas == {"outside"}:
            name, basis = "Outside the study area", "not-expanded"
        elif areas == {"inside"} and season in wider and not is_reported:
            name, basis = _study_area(apps, season), "not-expanded"
        elif areas == {"inside"}:
            basis = "survey"
        approvals.filter(pk=pk).update(extent=name, extent_basis=basis)


def _study_area(apps: Apps, season: int) -> str:
    uses = apps.get_model("surveys", "SeasonReach").objects.filter(season=season, use="carcasses")
    bounds = list(uses.values_list("reach__downstream", "reach__upstream", "reach__unit"))
    if len({unit for _, _, unit in bounds}) != 1 or any(None in each for each in bounds):
        return "Study area"
    unit = "miles" if bounds[0][2] == "mi" else "km"
    lowest, highest = min(each[0] or 0 for each in bounds), max(each[1] or 0 for each in bounds)
    return f"Study area, river {unit} {lowest:g} to {highest:g}"


class Migration(migrations.Migration):
    dependencies = [("estimates", "0006_approval_extent")]

    operations = [migrations.RunPython(read_extents, migrations.RunPython.noop)]
