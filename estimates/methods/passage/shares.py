"""Fish of unknown species or ad-clip, shared out by week, and readers' errors in naming them."""

from collections.abc import Sequence

import numpy as np

from estimates.methods.arrays import Array, divide
from estimates.methods.notices import EstimateError
from estimates.methods.passage.records import TRAITS, IdentificationTrial


class WeeklyShare:
    """The share of "yes" among each week's known fish. All arguments are by day.

    A week with no known fish borrows from the nearest weeks that have some.
    """

    def __init__(self, week: Array, yes: Array, no: Array) -> None:
        self._week = week
        yes, no = np.bincount(week, yes), np.bincount(week, no)
        known = np.flatnonzero(yes + no > 0)
        self.known = bool(len(known))
        self.borrowed = (yes + no == 0)[week]
        self._overall = float(yes.sum() / (yes + no).sum()) if self.known else 0.0
        apart = np.abs(np.arange(len(yes))[:, None] - known)
        nearest = apart == apart.min(axis=1, initial=len(yes), keepdims=True)
        self._yes, self._no = nearest @ yes[known], nearest @ no[known]
        self.share = divide(self._yes, self._yes + self._no)[week]

    def draw(self, unknown: Array, size: int, rng: np.random.Generator) -> Array:
        """The share among each week's `unknown` fish, by day: [draw, day]."""
        # One fish of the season's mix keeps a week of two or three fish from seeming certain.
        yes, no = self._yes + self._overall + 1e-9, self._no + 1 - self._overall + 1e-9
        chance = rng.beta(yes, no, (size, len(yes)))
        fish = np.maximum(np.bincount(self._week, np.abs(unknown)).round(), 1).astype(np.int64)
        return np.asarray(rng.binomial(fish, chance) / fish)[:, self._week]


class IdentificationRate:
    """The mean of identified / true over the trials of one trait (the plan's equation 8)."""

    def __init__(self, trials: Sequence[IdentificationTrial], trait: str) -> None:
        for trial in trials:
            sound = 0 <= trial.identified < np.inf and 0 < trial.true < np.inf
            if trial.trait not in TRAITS or not sound:
                raise EstimateError(
                    "bad-record",
                    "An identification trial must be of species or origin, with true fish in it.",
                    "Correct or remove it.",
                )
        self._ratios = np.sort([t.identified / t.true for t in trials if t.trait == trait])
        self.tested = len(self._ratios) > 0
        self.rate = float(self._ratios.mean()) if self.tested else 1.0
        if len(self._ratios) == 1 or self.rate == 0:
            raise EstimateError(
                "too-few-trials",
                f"Correcting for {trait} needs two or more trials, and some fish identified.",
                "Add identification trials, or remove them.",
            )

    def draw(self, size: int, rng: np.random.Generator) -> Array:
        """[draw, 1]."""
        if not self.tested:
            return np.ones((size, 1))
        count = len(self._ratios)
        # Resampling one fewer makes the bootstrap's variance of a mean unbiased.
        means = rng.choice(self._ratios, (size, count - 1)).mean(axis=1, keepdims=True)
        return np.asarray(np.maximum(means, self.rate / 4))
