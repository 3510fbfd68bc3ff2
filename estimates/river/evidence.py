"""Count each step's ratio from the season's records."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from datetime import date
from typing import TypeAlias

import numpy as np
import pandas as pd

from estimates import inputs
from estimates.composition.ages import aged_fish
from estimates.composition.fish import Frame, fresh
from estimates.composition.redds import AIR, GROUND, NewRedds, by_reach, counted_once
from estimates.methods.notices import EstimateError, listed
from estimates.methods.river.ratios import Cells, Evidence
from estimates.methods.river.recipe import Component, Step, bad_recipe
from estimates.methods.river.steps import is_typed
from estimates.methods.subsets import Subset
from estimates.methods.table import as_table
from estimates.river.observations import Observations

SCALES = "scales"  # a step may be counted in the scale ages, as well as at a trap or the like
_Counting: TypeAlias = Callable[[Observations, Component, Step], Evidence]


def evidence_for(seen: Observations, component: Component, step: Step) -> Evidence:
    return {} if is_typed(step) else _COUNTINGS[step.kind](seen, component, step)


def _cells(seen: Observations, fish: Frame, weight: float = 1.0) -> Cells:
    """Fish that no step can tell apart share a cell, and so share their draws."""
    lengths = sorted({c.min_length for c in seen.recipe.components if c.min_length})
    length = fish["length"].to_numpy(float)
    band = np.where(np.isnan(length), -1, np.searchsorted(lengths, length, side="right"))
    names = ["source", "sex", "age_class", "ad_clip", "condition", "spawn_status", "reach", "band"]
    groups = fish.assign(band=band).groupby([*names, "rate"])["count"].sum()
    return {"|".join(map(str, key)): (float(n), key[-1] * weight) for key, n in groups.items() if n}


def _ratio(seen: Observations, top: Frame, bottom: Frame) -> Evidence:
    return {"top": _cells(seen, top), "bottom": _cells(seen, bottom)}


def _sample(seen: Observations, step: Step, sex: str = "") -> Frame:
    """The fresh carcasses, or the counts that the step names."""
    blank = dict.fromkeys(("condition", "spawn_status", "reach"), "") | {"length": np.nan}
    if step.counted_at == SCALES:
        rows = aged_fish(seen.fish, seen.rows("ages"))
        classes = np.where(rows["age"] <= 2, "grilse", "adult")
        fish = rows.assign(source=SCALES, age_class=classes, ad_clip="", **blank)
    elif step.counted_at:
        rows = pd.DataFrame(seen.counts(step.counted_at, step.place))
        fish = rows.assign(source=rows["kind"] + rows["place"], age_class=rows["size"], **blank)
        fish = fish.assign(rate=1.0)
    else:
        fish = fresh(seen.fish).assign(source="carcass survey")
    return fish[fish["sex"] == sex] if sex else fish


def _like_base(fish: Frame, component: Component) -> Frame:
    if component.size:
        fish = fish[fish["age_class"] == component.size]
    return fish[fish["length"] >= component.min_length] if component.min_length else fish


def _sized(seen: Observations, step: Step) -> Frame:
    fish = _sample(seen, step, step.sex)
    if fish["length"].notna().any() and (fish["age_class"] == "").all():
        raise EstimateError(
            "no-cutoffs", "No length can be called adult or grilse.", "Set the grilse cut-offs."
        )
    return fish[fish["age_class"] != ""]


def _ad_clips(seen: Observations, component: Component, step: Step) -> Evidence:
    from_records = component.base == "carcasses" and not _is_table(seen, component)
    if from_records and component.settings.get("ad_clip") != "no":
        raise bad_recipe("The base counts ad-clipped fish already.", "Limit it to unclipped.")
    fish = _like_base(_sample(seen, step, component.sex), component)
    return _ratio(seen, fish[fish["ad_clip"] != ""], fish[fish["ad_clip"] == "no"])


def _is_table(seen: Observations, component: Component) -> bool:
    return bool(component.settings.get("table")) or not inputs.has_records(seen.carcass_season)


def _males(seen: Observations, component: Component, step: Step) -> Evidence:
    fish = _sample(seen, step)
    if not step.counted_at:
        fish = _like_base(fish, component)
    elif component.size or component.min_length:
        fish = fish[fish["age_class"] != "grilse"]
    return _ratio(seen, fish[fish["sex"] == "M"], fish[fish["sex"] == "F"])


def _grilse(seen: Observations, component: Component, step: Step) -> Evidence:
    fish = _sized(seen, step)
    return _ratio(seen, fish[fish["age_class"] == "grilse"], fish[fish["age_class"] == "adult"])


def _small(seen: Observations, component: Component, step: Step) -> Evidence:
    fish = _sample(seen, step, step.sex)
    return _ratio(
        seen, fish[fish["length"] > 0], fish[fish["length"] >= (component.min_length or 0)]
    )


def _split_size(seen: Observations, component: Component, step: Step) -> Evidence:
    fish = _sized(seen, step)
    return _ratio(seen, fish[fish["age_class"] == "grilse"], fish)


def _split_sex(seen: Observations, component: Component, step: Step) -> Evidence:
    fish = _sample(seen, step)
    fish = fish[fish["age_class"] == step.size] if step.size else _like_base(fish, component)
    return _ratio(seen, fish[fish["sex"] == "F"], fish[fish["sex"] != ""])


def _eggs(seen: Observations, component: Component, step: Step) -> Evidence:
    if component.base == "redds":
        return {}
    females = _sample(seen, step, "F")
    status = females["spawn_status"]
    laid = {
        **_cells(seen, females[status == "spawned"]),
        **_cells(seen, females[status == "partial"], 0.5),
    }
    return {"top": laid, "bottom": _cells(seen, females[status != ""])}


def _part_surveyed(seen: Observations, component: Component, step: Step) -> Evidence:
    full = component.settings.get("reaches", ())
    if not step.reaches or not full or set(full) & set(step.reaches):
        raise bad_recipe(
            "It needs the part-surveyed reaches, and a base that is limited to the other reaches."
        )
    fish = seen.fish.assign(source="carcass survey")
    return _ratio(seen, fish[fish["reach"].isin(step.reaches)], fish[fish["reach"].isin(full)])


def _recovery_rate(seen: Observations, component: Component, step: Step) -> Evidence:
    dates = Subset(start_date=seen.recipe.start_date, end_date=seen.recipe.end_date)
    cells = as_table(dates.apply(inputs.from_season(seen.carcass_season))).observed
    found, marked = float(cells.recoveries.sum()), float(cells.marked.sum())
    recovered = {"marks recovered": (found, 1)}
    return {"top": recovered | {"marks lost": (marked - found, 1)}, "bottom": recovered}


def _surveyed(seen: Observations) -> list[NewRedds]:
    """One method's counts, since air and ground see different shares of the redds."""
    redds = counted_once(seen.redds, AIR) or counted_once(seen.redds, GROUND)
    if not redds:
        raise EstimateError("no-redds", "The season has no redd counts.", "Add a redd flight.")
    if any(not each.reach for each in redds):
        raise EstimateError("no-reaches", "Some redds have no reach.", "Give each its reach.")
    return redds


def _redd_cells(redds: Iterable[NewRedds]) -> Cells:
    return {f"redds in {reach}": (count, 1) for reach, count in by_reach(redds).items()}


def _whole_river(seen: Observations) -> list[NewRedds]:
    """The surveys that covered the study area and went beyond it. Others would tilt the ratio."""
    redds = _surveyed(seen)
    sides: dict[date, set[bool]] = defaultdict(set)
    for each in redds:
        sides[each.day].add(each.reach in seen.study_area)
    if redds[0].method == GROUND:  # a ground survey takes days, each on one side
        sides = dict.fromkeys(sides, set().union(*sides.values()))
    if not (both := [each for each in redds if len(sides[each.day]) == 2]):
        raise EstimateError(
            "no-redds",
            "No redd survey covers reaches both inside and outside the study area.",
            "Under Set-up, say which redd reaches lie inside it.",
        )
    return both


def _redds(seen: Observations, component: Component, step: Step) -> Evidence:
    redds = _whole_river(seen)
    inside = (each for each in redds if each.reach in seen.study_area)
    return {"top": _redd_cells(redds), "bottom": _redd_cells(inside)}


def _flight_ratios(seen: Observations, component: Component, step: Step) -> Evidence:
    flights: dict[date, list[float]] = defaultdict(lambda: [0.0, 0.0])
    for each in _whole_river(seen):
        flights[each.day][0] += each.redds * (each.reach in seen.study_area)
        flights[each.day][1] += each.redds
    return {"flights": list(flights.values())}


def _redds_detected(seen: Observations, component: Component, step: Step) -> Evidence:
    redds, areas = _whole_river(seen), {}
    for name, inside in (("inside", True), ("outside", False)):
        here = [each for each in redds if (each.reach in seen.study_area) == inside]
        areas[name] = {"redds": _redd_cells(here), "repeats": [list(r.counts) for r in here]}
    return areas


def _redd_detection(seen: Observations, component: Component, step: Step) -> Evidence:
    redds = counted_once(seen.redds, component.settings.get("redd_method", ""))
    return {"repeats": [list(each.counts) for each in redds if len(each.counts) > 1]}


def _dam(seen: Observations, component: Component, step: Step) -> Evidence:
    redds = _surveyed(seen)
    if not step.reaches:
        raise bad_recipe("Choose the redd reaches above the dam.")
    if unknown := set(step.reaches) - {each.reach for each in redds}:
        raise bad_recipe(f"There is no redd count for {listed('reach', sorted(unknown))}.")
    above = (each for each in redds if each.reach in step.reaches)
    return {"top": _redd_cells(above), "bottom": _redd_cells(redds)}


def _air_to_ground(seen: Observations, component: Component, step: Step) -> Evidence:
    if component.base == "redds" and component.settings.get("redd_method") != AIR:
        raise bad_recipe("It corrects counts from the air.", "Limit the base to those.")
    air, ground = (by_reach(counted_once(seen.redds, method)) for method in (AIR, GROUND))
    pairs = [(air[reach], ground[reach]) for reach in sorted(air.keys() & ground.keys())]
    both = sum(map(min, pairs))
    sums = {
        "both": both,
        "air": sum(a for a, _ in pairs) - both,
        "ground": sum(g for _, g in pairs) - both,
    }
    cells = {name: {f"redds seen by {name}": (sums[name], 1)} for name in ("both", "air", "ground")}
    return {"top": cells["both"] | cells["ground"], "bottom": cells["both"] | cells["air"]}


_COUNTINGS: dict[str, _Counting] = {
    "ad-clips": _ad_clips,
    "redds": _redds,
    "flight-ratios": _flight_ratios,
    "redds-detected": _redds_detected,
    "males": _males,
    "grilse": _grilse,
    "small": _small,
    "split-size": _split_size,
    "split-sex": _split_sex,
    "recovery-rate": _recovery_rate,
    "part-surveyed": _part_surveyed,
    "air-to-ground": _air_to_ground,
    "redd-detection": _redd_detection,
    "dam": _dam,
    "eggs": _eggs,
}
