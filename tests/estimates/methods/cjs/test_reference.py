"""The real seasons, against reference/cjs.json."""

import numpy as np
import pytest

from tests.estimates.methods.seasons import CONSTANT, REAL, notices, real, reference, run

pytestmark = pytest.mark.no_database


@pytest.mark.parametrize("season", REAL)
def test_every_reference_fit_is_reached(shared, season):
    fits = reference(shared, "cjs.json")[season]
    assert len(fits) >= 4
    for fit in fits:
        terms = {"capture": fit["capture"], "survival": fit["survival"]}
        result = run("cjs", real(shared, season), **terms)
        complete = run("cjs-complete", real(shared, season), **terms)
        assert result.model.loglik == pytest.approx(fit["loglik"], abs=0.001), terms
        assert result.model.aicc == pytest.approx(fit["aicc"], abs=0.002), terms
        assert result.estimate == pytest.approx(fit["estimate"], rel=0.001), terms
        assert complete.estimate == pytest.approx(fit["complete"], rel=0.001), terms


def test_length_in_both_terms_converges_on_the_american_river(shared):
    result = run(
        "cjs", real(shared, "AR_2021"), capture="length", survival="length", replicates=1000
    )
    assert result.replicates_failed == 0
    assert 10_000 < result.lower < 11_593 < result.upper < 13_500
    assert [0 < coefficient.se < 1 for coefficient in result.model.coefficients] == [True] * 4


def test_the_table_by_period_adds_up(shared):
    result = run("cjs", real(shared, "AR_2021"), **CONSTANT)
    assert result.handled == 5244
    assert sum(row.arrivals or 0 for row in result.periods) == pytest.approx(11_102.4, abs=0.1)
    for row in result.periods:
        assert row.abundance == pytest.approx(row.examined / row.capture)


@pytest.mark.parametrize("season", REAL)
def test_selection_ranks_the_nine_models_as_the_reference_does(shared, season):
    result = run("cjs", real(shared, season))
    rows = {(row.capture, row.survival): row for row in result.models}
    inflation = result.goodness_of_fit.inflation
    for fit in reference(shared, "cjs.json")[season][:9]:
        row = rows[fit["capture"], fit["survival"]]
        assert row.aicc == pytest.approx(fit["aicc"], abs=0.002)
        if inflation > 1:
            k = row.parameters + 1
            penalty = 2 * k + 2 * k * (k + 1) / (result.handled - k - 1)
            assert row.qaicc == pytest.approx(-2 * fit["loglik"] / inflation + penalty, abs=0.01)
    sound = [row for row in result.models if not row.excluded]
    scores = np.array([row.qaicc or row.aicc for row in sound])
    assert result.model == sound[scores.argmin()]
    odds = np.exp((scores.min() - scores) / 2)
    assert [row.weight for row in sound] == pytest.approx(odds / odds.sum())


def test_a_carcass_seen_after_its_chop_is_named(shared):
    result = run("cjs", real(shared, "FR_2021"), **CONSTANT)
    assert "tag" in notices(result)["seen-after-chop"].message
