"""About how far each group of doubts could move the carcass estimate, without fitting it again.

An estimate is the carcasses found, over the chance of finding one. That chance is about r / √φ,
where r is the share of releases that are recaptured and φ is survival between surveys. A change in r
moves φ too, by p times as much in proportion, where p is the capture rate. So the estimate varies as
the carcasses found, over r to the power 1 − p/2.
"""

from math import inf
from statistics import fmean
from typing import NamedTuple

from estimates import runs
from estimates.models import EstimateRun
from surveys.doubts.groups import Group, open_groups
from surveys.doubts.stakes import Stakes, Supposing, Totals, added_up
from surveys.models import Season


class Effect(NamedTuple):
    supposing: Supposing
    fish: float | None  # None if no recapture would be left, and so no estimate

    @property
    def size(self) -> float:
        return inf if self.fish is None else abs(self.fish)

    @property
    def rounded(self) -> int:
        """Two figures are all that the arithmetic supports."""
        return round(float(f"{self.size:.2g}"))


class Weighed(NamedTuple):
    group: Group
    effects: list[Effect]  # the largest first. Empty where none is worked out

    @property
    def rank(self) -> tuple[int, float]:
        """What is not worked out may matter, so it comes before what is known not to."""
        if not self.effects:
            return 1, -self.group.size
        return (0 if self.effects[0].size >= 0.5 else 2), -self.effects[0].size


class Doubts(NamedTuple):
    groups: list[Weighed]
    estimate: float | None  # the carcass estimate that the effects are of
    is_a_part: bool  # whether the season's figure has further steps or parts


class _Fit(NamedTuple):
    estimate: float
    capture: float  # 0 for a method that has no survival to move


def weigh_doubts(season: Season) -> Doubts:
    """The open groups, with the one that could move the estimate most first."""
    groups = open_groups(season)
    run = runs.latest_estimate(season) if groups else None
    fit = _carcass_fit(run) if run else None
    stakes = Stakes.of(season) if fit else None
    if not (run and fit and stakes and min(stakes.totals) > 0):
        return Doubts(_ranked([Weighed(group, []) for group in groups]), None, False)
    weighed = [Weighed(group, _effects(group, stakes, fit)) for group in groups]
    return Doubts(_ranked(weighed), fit.estimate, round(fit.estimate) != round(run.estimate or 0))


def _ranked(groups: list[Weighed]) -> list[Weighed]:
    return sorted(groups, key=lambda each: (each.rank, each.group.title))


def _carcass_fit(run: EstimateRun) -> _Fit | None:
    parts = run.parts().values() if run.is_recipe else [run]
    fits = [part for part in parts if part.is_mark_recapture and part.estimate]
    rates = [
        (period["capture"], period["examined"])
        for part in fits
        for period in part.result["periods"]
        if period["capture"] is not None and period["examined"]
    ]
    capture = fmean(*zip(*rates, strict=True)) if rates else 0
    return _Fit(sum(part.estimate or 0 for part in fits), min(capture, 1)) if fits else None


def _effects(group: Group, stakes: Stakes, fit: _Fit) -> list[Effect]:
    effects = [
        Effect(supposing, _moved(fit, stakes.totals, added_up([stakes.totals, change])))
        for supposing, change in stakes.changes(group).items()
    ]
    return sorted(effects, key=lambda effect: -effect.size)


def _moved(fit: _Fit, before: Totals, after: Totals) -> float | None:
    if min(after) < 0.5:
        return None
    recovery = (after.recaptures / after.releases) / (before.recaptures / before.releases)
    factor: float = (after.fish / before.fish) / recovery ** (1 - fit.capture / 2)
    return fit.estimate * (factor - 1)
