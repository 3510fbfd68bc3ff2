"""What a component can start from. A new base is two functions and one line here."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from estimates import inputs
from estimates.composition.redds import by_reach
from estimates.methods import live
from estimates.methods.notices import EstimateError, Notice, listed
from estimates.methods.options import Options, Progress
from estimates.methods.river.figures import counted, draws_within
from estimates.methods.river.pools import Group
from estimates.methods.river.recipe import Component, bad_recipe
from estimates.methods.river.split import part_of
from estimates.methods.river.total import Start
from estimates.methods.table import need_histories
from estimates.river import counted as counted_fish
from estimates.river import live as live_counts
from estimates.river.flights import redds_of
from estimates.river.observations import Observations
from estimates.settings import RunSettings, label_for
from surveys.models import CountKind


@dataclass(frozen=True)
class Base:
    """`gather` reads the records into JSON, which the run keeps. `compute` needs only that."""

    label: str
    gather: Callable[[Observations, Component], Any]
    compute: Callable[[Any, Component, Options, Progress], Start]


def _gather_carcasses(seen: Observations, component: Component) -> Any:
    own_table = seen.season.recoverytable_set.exists()
    season = seen.season if own_table else seen.carcass_season
    data = inputs.freeze(inputs.from_season(season, component.settings.get("table", "")))
    settings, dates = dict(component.settings), {}
    if data["kind"] == "carcasses":  # a table is already of the fish that the component names
        settings |= {name: getattr(component, name) for name in ("sex", "size", "min_length")}
        dates = {n: v for n, v in seen.recipe.to_dict().items() if n.endswith("_date")}
    elif season != seen.season:
        raise bad_recipe("No date can split another season's table.", "Give this run its own.")
    else:
        settings.pop("ad_clip", None)
    is_unsplit = seen.is_split and not dates
    return {"data": data, "settings": settings, "dates": dates, "is_unsplit": is_unsplit}


def carcass_settings(frozen: Any, options: Options) -> RunSettings:
    shared = {name: getattr(options, name) for name in ("replicates", "level", "seed", "interval")}
    return RunSettings.from_dict(frozen["settings"] | shared)


def _carcasses(frozen: Any, component: Component, options: Options, progress: Progress) -> Start:
    settings, data = carcass_settings(frozen, options), inputs.thaw(frozen["data"])
    result = settings.apply(data, progress)
    start = Start(result, label_for(settings, result.to_dict()))
    if frozen["is_unsplit"]:
        message = "The dates that split the runs do not apply to a table, which is taken whole."
        notice = Notice("table-not-split", message, "Check that it holds only this run.")
        return start._replace(notices=(notice,))
    if not frozen["dates"]:
        return start
    fitted = need_histories(settings.subset.apply(data), "A split by date")
    keep = RunSettings.from_dict(frozen["dates"]).subset.periods(fitted.schedule)
    if keep.all():
        return start
    part, numbers = (
        part_of(result, fitted, keep, settings.options, progress),
        fitted.schedule.numbers[keep],
    )
    message = (
        f"The whole survey gives {result.estimate:,.0f} fish. This run is the {part[0]:,.0f} that "
        f"arrived in periods {numbers[0]:g} to {numbers[-1]:g}."
    )
    return start._replace(part=part, notices=(Notice("split-by-date", message, level="note"),))


def _gather_redds(seen: Observations, component: Component) -> Any:
    redds, area = redds_of(seen, component), component.settings.get("area")
    if not redds:
        where = f" {area} the study area" if area else ""
        raise EstimateError("no-redds", f"The season has no redd counts{where}.", "Add a survey.")
    uses = seen.redd_season.reach_uses.filter(use="redds")
    uses = uses.filter(in_study_area=area == "inside") if area else uses
    totals = by_reach(redds)
    unsurveyed = [c for c in uses.values_list("reach__code", flat=True) if c not in totals]
    return {"redds": totals, "unsurveyed": unsurveyed}


def _redds(frozen: Any, component: Component, options: Options, progress: Progress) -> Start:
    notices = []
    if missed := frozen["unsurveyed"]:
        message = f"There is no redd count for {listed('reach', missed)}, so none is included."
        notices.append(Notice("reach-not-surveyed", message, "Enter 0 where there were none."))
    return Start(counted("redds", sum(frozen["redds"].values()), options, None, notices), "Redds")


def _gather_counts(seen: Observations, component: Component) -> Any:
    settings = component.settings
    totals: dict[Group, float] = defaultdict(float)
    for row in seen.counts(settings.get("kind", ""), settings.get("place", "")):
        totals[row["sex"], row["size"]] += row["count"]
    for trait, wanted in enumerate((component.sex, component.size)):
        totals = _only(totals, trait, wanted) if wanted else totals
    return [[sex, size, count] for (sex, size), count in sorted(totals.items())]


def _only(totals: dict[Group, float], trait: int, wanted: str) -> dict[Group, float]:
    """Fish of unknown sex or size are shared out like the known, so none is counted twice."""
    known = sum(fish for group, fish in totals.items() if group[trait])
    matching = sum(fish for group, fish in totals.items() if group[trait] == wanted)
    shares = {wanted: 1.0, "": matching / known if known else 1.0}
    kept: dict[Group, float] = defaultdict(float)
    for group, fish in totals.items():
        if group[trait] in shares:
            kept[(group[0], wanted) if trait else (wanted, group[1])] += fish * shares[group[trait]]
    return kept


def _counts(frozen: Any, component: Component, options: Options, progress: Progress) -> Start:
    total = sum(count for _, _, count in frozen)
    shares = {(sex, size): count / total for sex, size, count in frozen if count}
    place = component.settings.get("place")
    label = CountKind(component.settings["kind"]).label + (f", {place}" if place else "")
    return Start(counted("count", total, options), label, shares or None, is_census=True)


def _gather_figure(seen: Observations, component: Component) -> Any:
    name = component.settings.get("figure", "")
    for row in seen.rows("figures"):
        if row["name"].casefold() == name.casefold():
            return row
    raise bad_recipe(f"The season has no reported figure “{name}”.", "Enter it under Data.")


def _figure(frozen: Any, component: Component, options: Options, progress: Progress) -> Start:
    estimate, draws, shares = frozen["estimate"], None, None
    if frozen["level"] and estimate:
        rng = np.random.default_rng(options.seed)
        draws = draws_within(
            estimate, frozen["lower"], frozen["upper"], frozen["level"], rng, options.replicates
        )
    if frozen["grilse"] is not None and estimate:
        grilse = frozen["grilse"] / estimate
        shares = {(component.sex, "adult"): 1 - grilse, (component.sex, "grilse"): grilse}
    result = counted("reported", estimate, options, replicates=draws)
    how = f"{frozen['method']}, as reported" if frozen["method"] else "As reported"
    is_census = component.destination == "hatchery" and draws is None
    return Start(result, f"{how} in {frozen['source']}", shares, is_census)


BASES = {
    "carcasses": Base("Carcass mark-recapture", _gather_carcasses, _carcasses),
    "redds": Base("Redds", _gather_redds, _redds),
    **{n: Base(label, live_counts.gather, live_counts.compute) for n, label in live.LABELS.items()},
    "passage": Base("Fish counter", counted_fish.gather_passage, counted_fish.compute_passage),
    "snorkel": Base("Snorkel count", counted_fish.gather_snorkel, counted_fish.compute_snorkel),
    "anglers": Base("Angler survey", counted_fish.gather_anglers, counted_fish.compute_anglers),
    "count": Base("Hatchery, trap or harvest count", _gather_counts, _counts),
    "figure": Base("Reported figure", _gather_figure, _figure),
}


def base_of(component: Component) -> Base:
    if component.base not in BASES:
        raise bad_recipe(
            f"A part cannot start from “{component.base}”.", f"Use: {', '.join(BASES)}."
        )
    return BASES[component.base]


def own_seed(options: Options, number: int) -> Options:
    """Components are independent, so each has its own stream of draws."""
    return (
        options
        if options.seed is None
        else replace(options, seed=(options.seed + number + 1) % 2**53)
    )
