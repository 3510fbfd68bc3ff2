"""The batched likelihood, against one written out carcass by carcass."""

from dataclasses import replace
from math import log

import numpy as np
import pytest
from scipy.optimize import approx_fprime, minimize
from scipy.special import expit

from estimates.methods.cjs.classes import Classes
from estimates.methods.cjs.likelihood import Likelihood
from estimates.methods.cjs.terms import Model
from estimates.methods.schedule import Schedule
from tests.estimates.methods.seasons import CONSTANT, run, simulated

pytestmark = pytest.mark.no_database

FLOW = np.array([900.0, 1200, 3000, 1500, 1100, 800])
EVEN = Schedule.build(6, flow=FLOW)
UNEVEN = Schedule.build(6, intervals=[1, 2, 0.5, 1, 3], sampling=[1, 1, 2, 3, 1, 1], flow=FLOW)


def season(schedule, fish=150, released=False):
    data = simulated(fish=fish, periods=6, spread=0.3, release_recaptures=released)
    return replace(data, schedule=schedule)


def standard(values, weights=None):
    centred = values - np.average(values, weights=weights)
    return centred / np.sqrt(np.average(centred**2, weights=weights))


def slow_loglik(data, model, coefficients):
    """Sums over every period in which a carcass might have left, with no recursion."""
    lengths = standard(data.traits["length"], data.counts)
    periods, total = len(data.schedule), 0.0
    for row, history in enumerate(data.histories):
        values = {"sex": data.traits["sex"][row], "length": lengths[row]}
        slopes, rates = iter(coefficients), []
        for terms, flow in ((model.capture, FLOW[1:]), (model.survival, FLOW[1:] + FLOW[:-1])):
            logit = np.full(periods - 1, next(slopes))
            for term in terms:
                logit += next(slopes) * (standard(flow) if term == "flow" else values[term])
            rates.append(expit(logit))
        capture = rates[0] / data.schedule.sampling[1:]
        survival = rates[1] ** data.schedule.intervals
        first, last = np.flatnonzero(history)[[0, -1]]
        chance = 0.0
        for present_until in [last] if history[last] == 2 else range(last, periods):
            path = 1.0
            for j in range(first, present_until):
                path *= survival[j] * (capture[j] if history[j + 1] else 1 - capture[j])
            if history[last] != 2 and present_until < periods - 1:
                path *= 1 - survival[present_until]
            chance += path
        total += data.counts[row] * log(chance)
    return total


def fast(data, model):
    likelihood = Likelihood(model, Classes(data, model.traits))
    evidence = likelihood.evidence(likelihood.classes.counts())
    at = np.random.default_rng(0).normal(0, 0.7, len(likelihood.labels))
    return (lambda x: [part[..., 0] for part in likelihood(x[:, None], evidence)]), at


@pytest.mark.parametrize("released", [False, True])
@pytest.mark.parametrize("schedule", [EVEN, UNEVEN])
@pytest.mark.parametrize(
    "terms", [("1", "1"), ("sex", "length"), ("length+flow", "1"), ("1", "sex+length+flow")]
)
def test_the_likelihood_equals_a_sum_over_every_fate(terms, schedule, released):
    data, model = season(schedule, released=released), Model.parse(*terms)
    evaluate, at = fast(data, model)
    assert evaluate(at)[0] == pytest.approx(slow_loglik(data, model, at), abs=1e-8)


@pytest.mark.parametrize("schedule", [EVEN, UNEVEN])
@pytest.mark.parametrize(
    "terms",
    [
        ("1", "1"),
        ("length", "sex"),
        ("period", "1"),
        ("1", "period"),
        ("sex+flow", "length+period"),
    ],
)
def test_the_gradient_equals_the_numeric_one(terms, schedule):
    evaluate, at = fast(season(schedule, fish=800), Model.parse(*terms))
    numeric = approx_fprime(at, lambda x: evaluate(x)[0], 1e-7)
    assert evaluate(at)[1] == pytest.approx(numeric, abs=1e-3)


def test_coefficients_and_standard_errors_match_scipy_on_the_slow_likelihood():
    data = simulated(fish=1500, periods=6, spread=0.3)
    lumped = data.collapsed(by=())
    lumped = replace(lumped, traits={**lumped.traits, "length": np.arange(len(lumped.counts))})

    def cost(x):
        return -slow_loglik(lumped, Model(), x)

    best = minimize(cost, [0, 0]).x
    hessian = approx_fprime(best, lambda x: approx_fprime(x, cost, 1e-4), 1e-4)
    result = run("cjs", data, **CONSTANT)
    errors = np.sqrt(np.diag(np.linalg.inv(hessian)) * result.goodness_of_fit.inflation)
    assert [each.value for each in result.model.coefficients] == pytest.approx(best, abs=1e-4)
    assert [each.se for each in result.model.coefficients] == pytest.approx(errors, rel=0.01)
