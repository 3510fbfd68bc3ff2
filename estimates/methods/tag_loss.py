"""The rate at which tags come off, from recaptures of carcasses that were given two."""

from dataclasses import dataclass
from typing import Any, NamedTuple, Self

import numpy as np
import scipy  # each part of it loads when it is first used

from estimates.methods.arrays import Array
from estimates.methods.notices import EstimateError

_FASTEST = 1.0  # for each usual interval: 63% of tags, which no survey could work with


class TagLoss(NamedTuple):
    """`rate` is a hazard for each usual interval between surveys."""

    rate: float
    se: float

    @property
    def share(self) -> float:
        """Of tags, lost in one usual interval."""
        return float(-np.expm1(-self.rate))


@dataclass(frozen=True)
class TagChecks:
    """Recaptures of carcasses with two tags: when they came, and how many had only one left."""

    since_tagging: tuple[float, ...]  # in usual intervals
    checked: tuple[float, ...]  # at each of those times
    one_left: float
    repeats: float = 1.0  # checks of one carcass are alike, which multiplies the variance by this

    @classmethod
    def count(cls, times: Array, counts: Array, one_left: float, repeats: float = 1.0) -> Self:
        distinct, group = np.unique(times.round(6), return_inverse=True)
        checked = np.bincount(group, counts, len(distinct))
        return cls(tuple(distinct.tolist()), tuple(checked.tolist()), float(one_left), repeats)

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> Self:
        times, checked = np.array([data["since_tagging"], data["checked"]])
        return cls.count(times, checked, data["one_left"], data["repeats"])

    @property
    def total(self) -> float:
        return sum(self.checked)

    def loss(self) -> TagLoss:
        """The rate at which as many would have one tag left as did."""
        if self.expected(_FASTEST) <= self.one_left:
            raise EstimateError(
                "tag-loss-too-high",
                f"{self.one_left:,.0f} of {self.total:,.0f} recaptures with two tags had lost one. "
                "At that rate too few tags stay on for an estimate.",
                "Check that recaptures with both tags were recorded as such.",
            )
        rate = self._rate(self.one_left)
        # Finding no loss does not prove that there is none, so the error is that of half a tag.
        at = rate or self._rate(min(0.5, self.expected(_FASTEST) / 2))
        chance = self._one_left(at)
        variance = self.repeats * np.dot(self.checked, chance * (1 - chance))
        slope = (self.expected(at + 1e-6) - self.expected(at)) / 1e-6
        return TagLoss(rate, float(np.sqrt(variance) / slope))

    def _one_left(self, rate: float) -> Array:
        """The chance that one tag is left, given that any is."""
        kept = np.exp(-rate * np.array(self.since_tagging))
        return np.asarray(2 * (1 - kept) / (2 - kept))

    def expected(self, rate: float) -> float:
        """How many would have one tag left."""
        return float(np.dot(self.checked, self._one_left(rate)))

    def _rate(self, one_left: float) -> float:
        return float(
            scipy.optimize.brentq(lambda rate: self.expected(rate) - one_left, 0, _FASTEST)
        )


def still_tagged(rate: float, since_tagging: Array, has_two: Array) -> Array:
    """The chance that a carcass has a tag left, if each is lost independently."""
    kept = np.exp(-rate * since_tagging)
    return np.where(has_two, kept * (2 - kept), kept)
