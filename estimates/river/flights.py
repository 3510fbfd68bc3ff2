"""Which redd surveys a ratio may be counted from."""

from collections.abc import Iterable
from datetime import timedelta
from itertools import groupby
from typing import NamedTuple

from estimates.composition.redds import AIR, GROUND, NewRedds, counted_once
from estimates.methods.notices import EstimateError, listed
from estimates.methods.river.recipe import Component
from estimates.river.observations import Observations

_ONE_SURVEY = timedelta(days=3)  # counts this near in time saw the same redds


class Surveys(NamedTuple):
    used: list[list[NewRedds]]
    warnings: list[str]

    @property
    def redds(self) -> list[NewRedds]:
        return [each for survey in self.used for each in survey]


def redds_of(seen: Observations, component: Component) -> list[NewRedds]:
    """Those that a base of redds counts."""
    redds = counted_once(seen.redds, component.settings.get("redd_method", ""))
    if not (area := component.settings.get("area")):
        return redds
    need_reaches(redds)
    return [each for each in redds if (each.reach in seen.study_area) == (area == "inside")]


def one_method(seen: Observations) -> list[NewRedds]:
    """Air and ground see different shares of the redds, so a ratio never mixes them."""
    redds = counted_once(seen.redds, AIR) or counted_once(seen.redds, GROUND)
    if not redds:
        raise EstimateError("no-redds", "The season has no redd counts.", "Add a redd flight.")
    need_reaches(redds)
    return redds


def need_reaches(redds: Iterable[NewRedds]) -> None:
    if any(not each.reach for each in redds):
        raise EstimateError("no-reaches", "Some redds have no reach.", "Give each its reach.")


def whole_river(seen: Observations) -> Surveys:
    """Those that covered the usual reaches, in the study area and beyond. Others tilt the ratio."""
    redds = one_method(seen)
    surveys = _flights(redds) if redds[0].method == AIR else [redds]  # a walk takes many days
    covered = [{each.reach for each in survey} for survey in surveys]
    every = set().union(*covered)
    usual = {code for code in every if 2 * sum(code in each for each in covered) >= len(covered)}
    across = [i for i, c in enumerate(covered) if c & seen.study_area and c - seen.study_area]
    if not across:
        raise EstimateError(
            "no-redds",
            "No redd survey covers reaches both inside and outside the study area.",
            "Under Set-up, say which redd reaches lie inside it.",
        )
    used = [index for index in across if covered[index] >= usual] or across
    warnings = []
    if left_out := [survey[0].day for index, survey in enumerate(surveys) if index not in used]:
        warnings.append(f"It leaves out the incomplete {listed('flight', left_out)}.")
    reaches = sorted(every | seen.redd_reaches)
    if gaps := [code for code in reaches if any(code not in covered[index] for index in used)]:
        warnings.append(f"It lacks counts of {listed('reach', gaps)} on a survey that it uses.")
    return Surveys([surveys[index] for index in used], warnings)


def _flights(redds: list[NewRedds]) -> list[list[NewRedds]]:
    """A flight may be finished on a later day."""
    flights: list[list[NewRedds]] = []
    for day, found in groupby(sorted(redds), lambda each: each.day):
        counts, last = list(found), flights[-1] if flights else []
        repeats = {each.reach for each in counts} & {each.reach for each in last}
        if last and day - last[0].day <= _ONE_SURVEY and not repeats:
            last += counts
        else:
            flights.append(counts)
    return flights


def air_and_ground(seen: Observations) -> list[tuple[float, float]]:
    """For each reach, both totals up to the last time that it was counted both ways."""
    pairs = []
    for reach in sorted({each.reach for each in seen.redds}):
        air, ground = (
            [each for each in counted_once(seen.redds, method) if each.reach == reach]
            for method in (AIR, GROUND)
        )
        if near := [
            (a.day, g.day) for a in air for g in ground if abs(a.day - g.day) <= _ONE_SURVEY
        ]:
            flown, walked = max(near)
            from_air = sum(each.redds for each in air if each.day <= flown)
            pairs.append((from_air, sum(each.redds for each in ground if each.day <= walked)))
    if not pairs:
        raise EstimateError(
            "no-redds",
            f"No reach was counted from the air and the ground within {_ONE_SURVEY.days} days.",
            "Enter the paired counts, or type them into the step.",
        )
    return pairs
