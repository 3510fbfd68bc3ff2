"""The analytic derivatives, against differences of the likelihood itself."""

from dataclasses import replace

import numpy as np
import pytest

from estimates.methods.smooth.counts import SeasonCounts
from estimates.methods.smooth.fitting import fit
from estimates.methods.smooth.likelihood import Assumptions, Expected, Likelihood
from estimates.methods.table import as_table
from tests.estimates.methods.seasons import hard

pytestmark = pytest.mark.no_database

EVERYTHING = Assumptions(age_terms=True, tag_loss=0.1)


@pytest.fixture(scope="module")
def at():
    data = hard("mixed-released", surveys=6, peak=3, skipped=3, with_flow=True)
    return fit(Likelihood(SeasonCounts.of(data, as_table(data))), EVERYTHING).expected


def slopes(likelihood, at, of):
    def value(move):
        return of(Expected(likelihood, at.coefficients + move, EVERYTHING, at.freshness))

    moves = 1e-5 * np.eye(len(at.coefficients))
    return np.array([(value(move) - value(-move)) / 2e-5 for move in moves])


def test_the_score_is_the_slope_of_the_likelihood(at):
    numeric = slopes(at.likelihood, at, lambda each: each.loglik)
    assert at.derivatives()[0] == pytest.approx(numeric, abs=1e-4)


def test_the_information_is_the_curvature_where_the_data_are_as_expected(at):
    counts, released = at.likelihood.counts, at.likelihood.counts.releases.released
    by_class = (at.finds * at.freshness.measured).reshape(3, -1, counts.periods).sum(axis=1)
    releases = replace(
        counts.releases, found=released[:, None] * at.recapture, never_found=released * at.never
    )
    exact = Likelihood(replace(counts, new=at.new, measured=by_class, releases=releases))
    information = Expected(exact, at.coefficients, EVERYTHING, at.freshness).derivatives()[1]
    curvature = -slopes(exact, at, lambda each: each.derivatives()[0])
    assert information == pytest.approx(curvature, abs=1e-3)
