"""Count each step's ratio from the season's records."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import TypeAlias

import numpy as np
import pandas as pd

from estimates import inputs
from estimates.composition.ages import aged_fish
from estimates.composition.fish import Frame, fresh
from estimates.composition.redds import AIR, NewRedds, by_reach, counted_once
from estimates.methods.notices import EstimateError, listed
from estimates.methods.river.ratios import Cells, Evidence
from estimates.methods.river.recipe import Component, Step, bad_recipe
from estimates.methods.river.steps import groups_before, is_typed
from estimates.methods.subsets import Subset
from estimates.methods.table import as_table
from estimates.river import flights, redd_trials
from estimates.river.observations import Observations

SCALES = "scales"  # a step may be counted in the scale ages, as well as at a trap or the like
_Counting: TypeAlias = Callable[[Observations, Component, Step], Evidence]


def evidence_for(seen: Observations, component: Component, step: Step) -> Evidence:
    if is_typed(step):
        return {}
    if step.kind in ("grilse", "small", "split-size") and not step.sex:
        sexes = {sex for sex, _ in groups_before(component, step)}
        step = replace(step, sex=sexes.pop() if len(sexes) == 1 else "")
    return _COUNTINGS[step.kind](seen, component, step)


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
        raise bad_recipe(
            "The carcass estimate counts ad-clipped fish already.",
            "Edit the part to take unclipped fish only, or remove this step.",
        )
    fish = _like_base(_sample(seen, step, component.sex), component)
    return _ratio(seen, fish[fish["ad_clip"] != ""], fish[fish["ad_clip"] == "no"])


def _is_table(seen: Observations, component: Component) -> bool:
    return bool(component.settings.get("table")) or not inputs.has_records(seen.carcass_season)


def _males(seen: Observations, component: Component, step: Step) -> Evidence:
    """Among fish of the same sizes as the females that it acts on."""
    fish = _sample(seen, step)
    sizes = {size for _, size in groups_before(component, step)} - {"grilse"}
    if sizes == {"large"} and not step.counted_at:
        fish = _like_base(fish, component)
    elif sizes != {""}:
        if step.counted_at and fish["count"][(fish["age_class"] == "") & (fish["sex"] != "")].any():
            raise bad_recipe(
                f"Some of the {step.counted_at} counts have no size, and may hold grilse.",
                "Enter adults and grilse apart, or type the counts of large fish into the step.",
            )
        fish = fish[fish["age_class"] == "adult"]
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
            "It needs the part-surveyed reaches, and a carcass estimate that is limited to the other reaches."
        )
    fish = seen.fish.assign(source="carcass survey")
    return _ratio(seen, fish[fish["reach"].isin(step.reaches)], fish[fish["reach"].isin(full)])


def _recovery_rate(seen: Observations, component: Component, step: Step) -> Evidence:
    dates = Subset(start_date=seen.recipe.start_date, end_date=seen.recipe.end_date)
    cells = as_table(dates.apply(inputs.from_season(seen.carcass_season))).observed
    found, marked = float(cells.recoveries.sum()), float(cells.marked.sum())
    recovered = {"marks recovered": (found, 1)}
    return {"top": recovered | {"marks lost": (marked - found, 1)}, "bottom": recovered}


def _redd_cells(redds: Iterable[NewRedds]) -> Cells:
    return {f"redds in {reach}": (count, 1) for reach, count in by_reach(redds).items()}


def _redds(seen: Observations, component: Component, step: Step) -> Evidence:
    surveys = flights.whole_river(seen)
    inside = _redd_cells(each for each in surveys.redds if each.reach in seen.study_area)
    return {"top": _redd_cells(surveys.redds), "bottom": inside, "warnings": surveys.warnings}


def _flight_ratios(seen: Observations, component: Component, step: Step) -> Evidence:
    surveys = flights.whole_river(seen)
    counts = [
        [sum(r.redds for r in survey if r.reach in seen.study_area), sum(r.redds for r in survey)]
        for survey in surveys.used
    ]
    return {"flights": counts, "warnings": surveys.warnings}


def _redds_detected(seen: Observations, component: Component, step: Step) -> Evidence:
    surveys, areas = flights.whole_river(seen), {}
    for name, inside in (("inside", True), ("outside", False)):
        here = [each for each in surveys.redds if (each.reach in seen.study_area) == inside]
        areas[name] = {"redds": _redd_cells(here), "repeats": [list(r.counts) for r in here]}
    return {**areas, "warnings": surveys.warnings}


def _redd_detection(seen: Observations, component: Component, step: Step) -> Evidence:
    redds = counted_once(seen.redds, component.settings.get("redd_method", ""))
    return {"repeats": [list(each.counts) for each in redds if len(each.counts) > 1]}


def _dam(seen: Observations, component: Component, step: Step) -> Evidence:
    redds = flights.one_method(seen)
    if not step.reaches:
        raise bad_recipe("Choose the redd reaches above the dam.")
    if unknown := set(step.reaches) - {each.reach for each in redds}:
        raise bad_recipe(f"There is no redd count for {listed('reach', sorted(unknown))}.")
    above = (each for each in redds if each.reach in step.reaches)
    return {"top": _redd_cells(above), "bottom": _redd_cells(redds)}


def _air_to_ground(seen: Observations, component: Component, step: Step) -> Evidence:
    if component.base == "redds" and component.settings.get("redd_method") != AIR:
        raise bad_recipe("It corrects counts from the air.", "Limit the carcass estimate to those.")
    pairs = flights.air_and_ground(seen)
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
    "observer-error": redd_trials.evidence,
    "dam": _dam,
    "eggs": _eggs,
}
