"""The fish that passed while a counter was off: outages and part-days."""

from collections.abc import Sequence

import numpy as np

from estimates.methods.arrays import Array, divide
from estimates.methods.notices import EstimateError, Notice
from estimates.methods.passage.days import Days
from estimates.methods.passage.records import Count, Settings
from estimates.methods.passage.spline import CountModel
from estimates.methods.passage.timing import LONG_OUTAGE, has_long_outage, usual_timing

_LEAST_DAYS = 3
_LONGEST_OUTAGE = 366
_CEILING = 3  # times the best day seen: the log scale would let a long outage run away
_DRAWS, _BATCH = 600, 100


class Filler:
    """`estimate` is [day, counter]: the fish to add to those counted.

    `watched` is net passage in operating time. Fish seen while off, `glimpsed`, are a floor.
    Only days in `window` need filling, but every day informs the model.
    """

    def __init__(
        self,
        days: Days,
        watched: Array,
        glimpsed: Array,
        window: Array,
        settings: Settings,
        other_years: Sequence[Count] = (),
    ) -> None:
        self._glimpsed = glimpsed
        self._operated = operated = days.operated
        part = (operated > 0) & (days.missed > 0)
        if settings.part_days == "as-counted":
            self._operated = operated = operated + days.missed * part
        self.missed = days.missed * ~(part & (settings.part_days == "as-counted"))
        self._expanded = (
            (self.missed > 0)
            & (operated >= settings.least_fraction * (operated + self.missed))
            & (settings.part_days == "expand")
        )
        self._expansion = divide(watched * self.missed, operated)
        self._wanted = (self.missed > 0) & window[:, None]
        modelled = self._wanted & ~self._expanded
        self.notices: list[Notice] = []
        self.details: dict[str, float] = {}
        self.has_variance = settings.fill in ("spline", "bayesian") and bool(self._wanted.any())
        self._timing = None
        if self.has_variance and has_long_outage(days, modelled):
            self._timing = usual_timing(days, other_years, settings)
        if settings.fill != "none":
            self._check(days, modelled)
        rate = np.zeros(watched.shape)
        if self.has_variance:
            rate = self._fit(watched, settings.fill == "bayesian")
        elif settings.fill == "linear":
            rate = self._straight_lines(watched, modelled)
        self.estimate = self._net(np.where(self._expanded, self._expansion, rate * self.missed))
        if settings.part_days != "as-counted":
            self.notices += _part_day_check(days, watched, self._wanted & part)

    def _net(self, unseen: Array) -> Array:
        floor = np.maximum(unseen - self._glimpsed, 0)
        return np.where(self._glimpsed > 0, floor, unseen) * self._wanted

    def _check(self, days: Days, modelled: Array) -> None:
        for column in np.flatnonzero(modelled.any(axis=0)):
            name = f"counter {days.counters[column]}" if days.counters[column] else "the counter"
            on = np.flatnonzero(self._operated[:, column] > 0)
            if len(on) < _LEAST_DAYS:
                raise EstimateError(
                    "too-few-days",
                    f"Outages cannot be filled: {name} ran on fewer than {_LEAST_DAYS} days.",
                    "Add its other days, enter the hours that it was closed, or choose no filling.",
                )
            off = (self._operated[:, column] == 0) & (self.missed[:, column] > 0)
            edges = np.flatnonzero(np.diff(off, prepend=False, append=False))
            for start, end in edges.reshape(-1, 2):
                if not modelled[start:end, column].any():
                    continue
                text = f"From {days.date(start)} to {days.date(end - 1)}, {name} was off."
                if end - start > _LONGEST_OUTAGE:
                    raise EstimateError(
                        "outage-too-long",
                        f"{text} That is too long to fill.",
                        "Look for a mistyped year, or estimate each season by itself.",
                    )
                remedy = (
                    "If the ladder was shut, enter the closed hours. If the run was not in the "
                    "river, narrow the start and end dates."
                )
                if end - start > LONG_OUTAGE and self.has_variance and not self._timing:
                    remedy += " Counts from the stream's other years would improve the fill."
                if start < on[0] or end > on[-1]:
                    text += " With counts on one side only, the fill carries their level on"
                    text += ", along the usual timing." if self._timing else "."
                    self.notices.append(Notice("outage-at-edge", text, remedy))
                elif end - start > LONG_OUTAGE:
                    text += " A whole pulse of fish could pass unseen in so long an outage."
                    self.notices.append(Notice("long-outage", text, remedy))

    def _straight_lines(self, watched: Array, modelled: Array) -> Array:
        rate = divide(watched, self._operated)
        for column in np.flatnonzero(modelled.any(axis=0)):
            on = self._operated[:, column] > 0
            sound = on & ~modelled[:, column]
            known = np.flatnonzero(sound if sound.any() else on)
            rate[:, column] = np.interp(np.arange(len(rate)), known, rate[known, column])
        return rate

    def _fit(self, watched: Array, bayesian: bool) -> Array:
        """Each cell's net passage in a whole day."""
        counts = np.maximum(watched, 0)
        # A count model cannot go below zero, so days of net loss are taken off in proportion.
        self._kept = np.maximum(divide(watched.sum(axis=0), counts.sum(axis=0), 1.0), 0)
        self._ceiling = np.log(_CEILING * max(divide(counts, self._operated).max(), 1))
        self._model = model = CountModel(
            counts, self._operated, self._timing and self._timing.log_shares
        )
        best = model.best()
        self.details = {"day_correlation": best.day_correlation, "dispersion": 1 / best.shape}
        if self._timing:
            self.details["other_years"] = years = self._timing.years
            self.notices.append(
                Notice(
                    "other-years",
                    f"Outages were filled along the run's usual timing, from {years} other "
                    f"year{'s' * (years > 1)}, at this year's own level.",
                    "If this year's run was unusually early or late, treat the fill with care.",
                    "note",
                )
            )
        # A stream of its own: the estimate must not move with the seed of its interval.
        rng = np.random.default_rng(0)
        squares = [(model.errors(best, _BATCH, rng) ** 2).mean(0) for _ in range(_DRAWS // _BATCH)]
        self._variance = np.mean(squares, axis=0)
        self._fits = [best]
        self._weights: Array = np.ones(1)
        if bayesian:
            self._fits, self._weights = model.posterior(best, rng)
        rate = np.zeros(counts.size)
        for fit, weight in zip(self._fits, self._weights, strict=True):
            log_rate = model.expected(fit, self._variance)
            rate += weight * np.exp(np.minimum(log_rate, self._ceiling))
        return np.asarray(rate.reshape(counts.shape) * self._kept)

    def draw(self, size: int, rng: np.random.Generator) -> Array:
        """Predictive draws of `estimate`: [draw, day, counter]."""
        if not self.has_variance:
            return np.broadcast_to(self.estimate, (size, *self.estimate.shape))
        cells = np.flatnonzero(self._wanted)
        missed, operated = self.missed.ravel()[cells], self._operated.ravel()[cells]
        expanded = self._expanded.ravel()[cells]
        rate, shape = np.empty((size, len(cells))), np.empty((size, 1))
        chosen = rng.choice(len(self._fits), size, p=self._weights)
        for index in np.unique(chosen):
            fit, rows = self._fits[index], chosen == index
            errors = self._model.errors(fit, int(rows.sum()), rng)[:, cells]
            lift = np.minimum(self._variance, fit.day_variance) / 2  # what the errors put back
            log_rate = (self._model.expected(fit, self._variance) - lift)[cells] + errors
            rate[rows], shape[rows] = np.exp(np.minimum(log_rate, self._ceiling)), fit.shape

        def fish(time: Array) -> Array:
            return np.asarray(rng.poisson(rng.gamma(shape * time, rate / shape)))

        unseen = fish(missed)
        # An expansion errs by as much as the unwatched hours differ from the watched ones.
        error = unseen - fish(operated) * divide(missed, operated)
        kept = self._kept[cells % len(self._kept)]
        draws = np.zeros((size, self.estimate.size))
        draws[:, cells] = np.where(expanded, self._expansion.ravel()[cells] + error, unseen * kept)
        filled = self._net(draws.reshape(size, *self.estimate.shape))
        # One expansion may overshoot, but together they cannot take away fish that were seen.
        possible = (filled.sum(axis=(1, 2), keepdims=True) >= 0) | (self.estimate.sum() < 0)
        return np.asarray(filled * possible)


def _part_day_check(days: Days, watched: Array, part: Array) -> list[Notice]:
    """Warn where part-days already hold as many fish as the whole days around them."""
    whole = (days.missed == 0) & (days.operated > 0)
    cells = []
    for day, column in np.argwhere(part):
        near = slice(max(day - 4, 0), day + 5)
        if (others := watched[near, column][whole[near, column]]).size:
            cells.append((watched[day, column], others.mean(), days.operated[day, column]))
    if not cells:
        return []
    counted, usual, operated = np.array(cells).T
    excess = counted - usual * operated
    clear = excess.sum() > 1.645 * np.sqrt(excess @ excess)
    costly = excess @ (1 / operated - 1) > 0.03 * watched.sum()
    if counted.sum() <= 0.9 * usual.sum() or not (clear or costly):
        return []
    return [
        Notice(
            "part-days-look-whole",
            f"Part-days hold {counted.sum():,.0f} fish. Nearby whole days suggest "
            f"{usual @ operated:,.0f} in those hours, so adding more may count fish twice.",
            "Check the hours operated. If the counts are already for whole days, take part-days "
            "as counted.",
        )
    ]
