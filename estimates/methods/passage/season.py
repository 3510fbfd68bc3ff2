"""The chain of corrections from counted fish to passage, for the estimate and its replicates."""

from typing import NamedTuple

import numpy as np

from estimates.methods.arrays import Array, divide
from estimates.methods.notices import EstimateError
from estimates.methods.passage import days as kinds
from estimates.methods.passage.detection import Detection
from estimates.methods.passage.filling import Filler
from estimates.methods.passage.records import Records, Settings, folded
from estimates.methods.passage.shares import IdentificationRate, WeeklyShare


class Passage(NamedTuple):
    """Fish of every origin, as [draw, day], and the part of them that the settings ask for."""

    observed: Array
    filled: Array
    total: Array
    clipped: Array
    chosen: Array


class Season:
    def __init__(self, records: Records, settings: Settings) -> None:
        self.settings = settings
        self.days = days = kinds.gather(records, settings)
        self.window = _window(days, settings)
        week = (np.arange(len(self.window)) + days.first.weekday()) // 7
        self.detection = Detection(records.trials, days, settings)
        self.species_rate = IdentificationRate(records.identification_trials, "species")
        self.origin_rate = IdentificationRate(records.identification_trials, "origin")
        self.trapped, handled = _traps(records, days, settings)
        seen = days.sightings.sum(axis=1)
        self.species = WeeklyShare(week, *_species_counts(records, days, seen))
        self.clips = WeeklyShare(
            week, *((seen[:, k] + handled[:, k]) for k in (kinds.CLIPPED, kinds.UNCLIPPED))
        )
        self.unidentified = days.net[..., kinds.UNIDENTIFIED].sum(axis=1)
        if seen[:, kinds.UNIDENTIFIED].any() and not self.species.known:
            raise EstimateError(
                "no-species", "No fish was identified to species.", "Enter paired species checks."
            )
        if settings.origin != "all" and not self.clips.known:
            raise EstimateError(
                "no-clips", "No fish has a known ad-clip status.", "Estimate fish of all origins."
            )
        self._scale = 1 / (self.detection.rate * self.species_rate.rate)
        self.corrected = _target(days.net, self.species.share) * self._scale
        glimpsed = _target(days.net_while_off, self.species.share) * self._scale
        self.filler = Filler(
            days, self.corrected - glimpsed, glimpsed, self.window, settings, records.other_years
        )
        self.point = self._passage(
            self.corrected[None],
            self.filler.estimate[None],
            self._scale[None],
            self.clips.share,
            self.origin_rate.rate,
        )
        named = (days.net[..., : kinds.CLIP_UNKNOWN].sum(axis=-1) * self._scale).sum(axis=1)
        named += self.trapped[:, : kinds.CLIP_UNKNOWN].sum(axis=1)
        self.clip_unknown = (self.point.total[0] - named).round(9)

    @property
    def has_variance(self) -> bool:
        by_origin = self.origin_rate.tested or self.clip_unknown[self.window].any()
        return bool(
            self.detection.has_variance
            or self.filler.has_variance
            or self.species_rate.tested
            or self.unidentified[self.window].any()
            or (self.settings.origin != "all" and by_origin)
        )

    def draw(self, size: int, rng: np.random.Generator) -> Passage:
        days = self.days
        scale = 1 / (self.detection.draw(size, rng) * self.species_rate.draw(size, rng)[..., None])
        corrected = _target(days.net, self.species.draw(self.unidentified, size, rng)) * scale
        # Filled fish rest on the same corrections as the counts that they were filled from.
        weight = np.abs(self.corrected)
        drift = divide((weight * scale / self._scale).sum(axis=1), weight.sum(axis=0), 1.0)
        filled = self.filler.draw(size, rng) * drift[:, None]
        # Even at a known rate, the number of fish missed is a matter of chance.
        passes = _target(days.sightings, self.species.share) * self._scale
        chance = np.sqrt(self.detection.scatter * passes) / self.detection.rate
        corrected += chance * rng.standard_normal(corrected.shape)
        clip_share = self.clips.draw(self.clip_unknown, size, rng)
        return self._passage(corrected, filled, scale, clip_share, self.origin_rate.draw(size, rng))

    def _passage(
        self,
        corrected: Array,
        filled: Array,
        scale: Array,
        share: Array,
        origin_rate: Array | float,
    ) -> Passage:
        observed, filled = corrected.sum(axis=-1), filled.sum(axis=-1)
        clipped, unclipped = (
            (self.days.net[..., kind] * scale).sum(axis=-1)
            for kind in (kinds.CLIPPED, kinds.UNCLIPPED)
        )
        unclipped += (observed + filled - clipped - unclipped) * (1 - share)
        # Trapped fish were in the hand, so a reader's errors do not touch them.
        unclipped = unclipped / origin_rate + self.trapped[:, kinds.UNCLIPPED]
        unclipped += self.trapped[:, kinds.CLIP_UNKNOWN] * (1 - share)
        total = observed + filled + self.trapped.sum(axis=1)
        # The correction may overshoot on one day, but not so far as to outnumber the run.
        whole, wild = (
            part[:, self.window].sum(axis=1, keepdims=True) for part in (total, unclipped)
        )
        if self.origin_rate.tested:
            unclipped = np.where(wild > whole, total, unclipped)
        parts = {"all": total, "clipped": total - unclipped, "unclipped": unclipped}
        return Passage(observed, filled, total, parts["clipped"], parts[self.settings.origin])


def _target(fish: Array, share: Array) -> Array:
    """[day, counter], after any leading axis of `share`."""
    named = fish[..., : kinds.UNIDENTIFIED].sum(axis=-1)
    return np.asarray(named + fish[..., kinds.UNIDENTIFIED] * share[..., None])


def _window(days: kinds.Days, settings: Settings) -> Array:
    index = np.arange(len(days.operated))
    last = days.date(index[-1])
    start, end = (
        (date - days.first).days for date in (settings.start or days.first, settings.end or last)
    )
    window: Array = (index >= start) & (index <= end)
    if not window.any():
        raise EstimateError(
            "no-counts",
            f"The records go from {days.first} to {last}, outside the dates asked for.",
            "Change the start and end dates.",
        )
    return window


def _traps(records: Records, days: kinds.Days, settings: Settings) -> tuple[Array, Array]:
    """Fish passed upstream, and fish handled, as [day, ad-clip kind]."""
    passed, handled = np.zeros((2, len(days.operated), 3))
    for catch in records.traps:
        if not 0 <= catch.fish < np.inf:
            raise EstimateError(
                "bad-record", f"The trap count of {catch.date} is not 0 or more.", "Correct it."
            )
        if folded(catch.species) in ("", folded(settings.species)) and kinds.in_run(
            catch.run, settings
        ):
            at = (catch.date - days.first).days, kinds.clip_kind(catch.clipped)
            handled[at] += catch.fish
            passed[at] += catch.fish * catch.passed
    return passed, handled


def _species_counts(records: Records, days: kinds.Days, seen: Array) -> tuple[Array, Array]:
    """Target fish and others by day: from paired checks if there are any, or else the counts."""
    if not records.species_checks:
        return seen[:, : kinds.UNIDENTIFIED].sum(axis=1), seen[:, kinds.OTHER_SPECIES :].sum(axis=1)
    target, other = np.zeros((2, len(seen)))
    for check in records.species_checks:
        day = (check.date - days.first).days
        if not (0 <= check.target <= check.total < np.inf and 0 <= day < len(seen)):
            raise EstimateError(
                "bad-record",
                f"The species check of {check.date} has impossible counts, or is outside the "
                "counter's dates.",
                "Correct or remove it.",
            )
        target[day] += check.target
        other[day] += check.total - check.target
    return target, other
