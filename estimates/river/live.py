"""Live counts as a recipe's base. `gather` gives JSON, which a run keeps, and `compute` needs only that."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from datetime import date
from itertools import combinations
from typing import Any, TypedDict

from estimates.methods import live
from estimates.methods.notices import EstimateError, Notice, listed
from estimates.methods.options import Options, Progress
from estimates.methods.river.recipe import Component, bad_recipe
from estimates.methods.river.total import Start
from estimates.river.observations import Observations
from surveys.models import Reach, ReachUse
from surveys.seasons import reaches_of

Ends = Mapping[str, tuple[float, float]]  # each reach's downstream and upstream ends


class Frozen(TypedDict):
    counts: list[tuple[str, int | None, int | None, str, str]]  # a Count's fields
    unsurveyed: list[str]
    overlapping: list[tuple[str, str]]


def settings_from(given: Mapping[str, Any]) -> live.Settings:
    """From a form, a command or a stored recipe. Blank values take their defaults."""
    chosen = {name: value for name, value in given.items() if value not in (None, "")}
    return live.Settings(**chosen | {"reaches": tuple(chosen.get("reaches", ()))})


def gather(seen: Observations, component: Component) -> Frozen:
    _check_counted_once(seen, component)
    if not (rows := seen.rows("live-counts")):
        raise EstimateError(
            "no-counts", "The season has no live or dead counts.", "Enter them under Data."
        )
    season = seen.season if seen.season.livecount_set.exists() else seen.survey
    chosen = {code.casefold() for code in component.settings.get("reaches") or ()}
    reaches = reaches_of(season, ReachUse.LIVE)
    reaches = [reach for reach in reaches if not chosen or reach.code.casefold() in chosen]
    counted = {row["reach"] for row in rows}
    return {
        "counts": [
            (row["date"].isoformat(), row["live"], row["dead"], row["reach"], row["observer"])
            for row in rows
        ],
        "unsurveyed": [r.code for r in reaches if r.code not in counted and "" not in counted],
        "overlapping": overlapping(_ends(reach for reach in reaches if reach.code in counted)),
    }


def _check_counted_once(seen: Observations, component: Component) -> None:
    """Components are added up, so two methods side by side would double the run."""
    own = set(component.settings.get("reaches") or ())
    for other in seen.recipe.components:
        theirs = set(other.settings.get("reaches") or ())
        is_alike = (other.subtract, other.group) == (component.subtract, component.group)
        if other is component or other.base not in live.LABELS or not is_alike:
            continue
        if own & theirs or not (own and theirs):
            raise bad_recipe(
                f"“{other.name}” is of the same live counts, so the fish would be counted twice.",
                "Remove one of the two, or give each its own reaches.",
            )


def _ends(reaches: Iterable[Reach]) -> Ends:
    return {
        reach.code: (reach.downstream, reach.upstream)
        for reach in reaches
        if reach.downstream is not None and reach.upstream is not None
    }


def overlapping(ends: Ends) -> list[tuple[str, str]]:
    return [
        (first, second)
        for first, second in combinations(ends, 2)
        if max(ends[first][0], ends[second][0]) < min(ends[first][1], ends[second][1])
    ]


def overlap_notices(pairs: list[tuple[str, str]]) -> Iterator[Notice]:
    if pairs:
        named = "; ".join(f"{first} and {second}" for first, second in pairs[:5])
        yield Notice(
            "reaches-overlap",
            f"These reaches have river miles in common, and their fish are added up: {named}.",
            "Unless they are on different forks, choose reaches that do not overlap.",
        )


def compute(frozen: Frozen, component: Component, options: Options, progress: Progress) -> Start:
    counts = [live.Count(date.fromisoformat(day), *rest) for day, *rest in frozen["counts"]]  # type: ignore[arg-type]
    result = live.run(component.base, counts, settings_from(component.settings), options)
    notices = list(overlap_notices(frozen["overlapping"]))
    if missed := frozen["unsurveyed"]:
        message = f"There is no count of {listed('reach', missed)}, so none is included."
        notices.append(Notice("reach-not-surveyed", message, "Enter 0 where there were none."))
    progress(1.0, "Adding up the counts")
    return Start(replace(result, warnings=(*notices, *result.warnings)), label(result))


def label(result: live.LiveResult) -> str:
    name, details = live.LABELS[result.method], result.details
    if result.fish_days is None:
        factor = f"× {details['factor']:g}" if "factor" in details else "not expanded"
        return f"{name}, {details['peak_count']:,.0f}, {factor}".replace(", ×", " ×")
    return (
        f"{name}, from {result.fish_days:,.0f} fish-days, a survey life of "
        f"{details['survey_life']:g} days and an efficiency of {details['efficiency']:g}"
    )
