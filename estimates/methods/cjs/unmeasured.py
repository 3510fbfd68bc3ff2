"""How far a total that depends on length rests on the lengths that nobody measured.

The estimate gives an unmeasured chop the mean length of its sex. But chops vary in length, and
they are the carcasses that were overlooked while fresh, so more of them are hard to find.
"""

import numpy as np
import scipy  # each part of it loads when it is first used

from estimates.methods.arrays import Array, divide, group_rows
from estimates.methods.carcasses import RELEASED
from estimates.methods.cjs.abundance import Rates, Total
from estimates.methods.cjs.fitting import Fit

_PERIODS_FRESH = (1e-4, 100.0)


def shortfall(fit: Fit, total: Total) -> float:
    """The relative change in the total if unmeasured chops are those overlooked while fresh."""
    if fit.maximum is None or "length" not in fit.model.traits:
        return 0.0
    likelihood = fit.maximum.likelihood
    classes, data = likelihood.classes, likelihood.classes.data
    unknown = np.isnan(data.traits["length"])
    unmeasured = unknown & (data.seen.sum(axis=1) == 1) & (data.histories != RELEASED).all(axis=1)
    if not unmeasured.any():
        return 0.0
    rates = fit.rates()
    chops = classes.counts((data.counts * unmeasured)[:, None])
    measured = classes.counts((data.counts * ~unknown)[:, None]).carcasses.ravel()
    weights = measured * _odds_of_going_unmeasured(rates, measured, chops.carcasses.sum())

    # Only length is redrawn: each chop keeps its period and its other traits.
    others = [column for trait, column in classes.values.items() if trait != "length"]
    group = group_rows(others, classes.size)[1]
    member = np.eye(group.max() + 1)[group]
    shares = divide(weights, (weights @ member)[group], np.nan)

    def redrawn(everyone: Array, part: Array) -> Array:
        change = (part[..., 0] @ member)[:, group] * shares - part[..., 0]
        return np.asarray(everyone + np.nan_to_num(change)[..., None])

    counts = rates.counts._replace(
        carcasses=redrawn(rates.counts.carcasses, chops.carcasses),
        seen=redrawn(rates.counts.seen, chops.seen),
        chopped=redrawn(rates.counts.chopped, chops.chopped),
    )
    other = total(Rates(likelihood, fit.maximum.coefficients[:, None], counts)).total[0]
    return float(other / fit.estimate - 1)


def stretched(replicates: Array, change: float) -> Array:
    """Move one end of the distribution by `change`, so that it spans both readings."""
    if len(replicates) < 2:
        return replicates
    rank = (np.sign(change) * replicates).argsort().argsort() / (len(replicates) - 1)
    return np.asarray(replicates * (1 + change * rank))


def _odds_of_going_unmeasured(rates: Rates, measured: Array, unmeasured: float) -> Array:
    """r^d / (1 - r^d) by class, where r is the chance of staying a period without being found.

    d, the periods for which a carcass stays fresh, is what gives the number that went unmeasured.
    """
    overlooked = (rates.survival * (1 - rates.capture[1:]))[..., 0]
    log_r = np.log(np.average(overlooked, axis=0, weights=rates.counts.seen[1:].sum(axis=(1, 2))))

    def odds(periods: float) -> Array:
        return np.asarray(np.exp(periods * log_r) / -np.expm1(periods * log_r))

    def excess(periods: float) -> float:
        return float(measured @ odds(periods) - unmeasured)

    least, most = _PERIODS_FRESH
    if excess(least) < 0 or excess(most) > 0:
        return odds(least if excess(least) < 0 else most)
    return odds(scipy.optimize.brentq(excess, least, most))
