"""Selection finds real effects, and never picks a degenerate fit."""

from dataclasses import replace

import numpy as np
import pytest

from estimates.methods.cjs import estimator, terms
from estimates.methods.notices import EstimateError
from estimates.methods.schedule import Schedule
from estimates.methods.simulate import Scenario, expected_season
from tests.estimates.methods.seasons import (
    CONSTANT,
    notices,
    real,
    reference,
    run,
    simulated,
    thinned,
    with_nothing_in,
    written,
)

pytestmark = pytest.mark.no_database

# Every tag is found in the very next period, so capture and survival are both 1.
NONE_LOST = {"1200": 8, "0120": 12, "0012": 6, "0200": 20, "0020": 15, "0002": 5}


@pytest.mark.parametrize(
    ("truth", "term"), [({"length_slope": 0.6}, "length"), ({"period_sd": 0.7}, "period")]
)
def test_a_real_effect_on_capture_is_selected(truth, term):
    result = run("cjs", simulated(**truth))
    assert term in result.model.capture
    assert result.estimate == pytest.approx(5000, rel=0.1)


@pytest.mark.parametrize("trait", ["sex", "freshness", "ad-clip", "otolith"])
def test_two_kinds_of_carcass_get_their_own_rates(trait):
    yes, no = (expected_season(Scenario(3000, capture=capture)) for capture in (0.6, 0.2))
    data = type(yes).build(
        np.vstack([yes.histories, no.histories]),
        counts=np.append(yes.counts, no.counts),
        traits={trait: np.repeat([1, 0], [len(yes.counts), len(no.counts)])},
    )
    result = run("cjs-complete", data)
    assert (result.model.capture, result.model.survival) == (trait, "1")
    assert result.model.coefficients[1].value == pytest.approx(np.log(1.5 / 0.25), abs=1e-3)
    assert result.estimate == pytest.approx(6000, rel=1e-3)


@pytest.mark.parametrize("reading", ["flow", "clarity"])
def test_a_reading_that_explains_capture_beats_free_periods(reading):
    data = simulated(period_sd=0.7)
    rates = np.array([row.capture for row in run("cjs", data, capture="period").periods])
    schedule = Schedule.build(11, **{reading: 2000 - 500 * np.log(rates / (1 - rates))})
    chosen = run("cjs", replace(data, schedule=schedule)).model
    assert reading in chosen.capture
    assert "period" not in chosen.capture


def test_thin_weeks_are_pooled_so_that_period_effects_stay_sane(shared):
    result = run("cjs", real(shared, "AR_2021"), capture="period")
    assert result.estimate == pytest.approx(11_102, rel=0.1)
    assert min(row.capture for row in result.periods) > 0.1


def test_a_free_rate_for_every_period_is_listed_but_not_selected(shared, monkeypatch):
    """Unpooled, this model beats the constant one on AICc and gives millions of fish."""
    monkeypatch.setattr(terms, "POOLED_RECAPTURES", 0)
    result = run("cjs", real(shared, "AR_2021"))
    rows = {(row.capture, row.survival): row for row in result.models}
    free = rows["period", "1"]
    assert free.aicc < rows["1", "1"].aicc
    assert (free.excluded, free.weight, free.estimate) == (
        "On a boundary: a capture rate is 0.",
        0,
        None,
    )
    assert result.estimate == pytest.approx(11_102, rel=0.1)


@pytest.mark.parametrize(
    ("season", "share"),
    [
        ("demo", 0.4),
        ("AR_2021", 0.05),
        ("FR_2021", 0.02),
        ("FR_2021", 0.1),
        ("SRwinter_2021", 0.03),
    ],
)
def test_small_samples_of_real_seasons_select_sound_fits(shared, season, share):
    whole = reference(shared, "cjs.json")[season][0]["estimate"]
    for seed in range(6):
        result = run("cjs", thinned(real(shared, season), share, seed))
        assert 1 / 3 < result.estimate / (whole * share) < 3
        if result.model is None:
            assert "fell-back" in notices(result)
        else:
            assert not result.model.excluded
            assert all(coefficient.se is not None for coefficient in result.model.coefficients)
        assert all(row.weight == 0 for row in result.models if row.excluded)


def test_rates_by_period_are_not_selected_around_a_survey_that_never_happened():
    result = run("cjs", with_nothing_in(simulated(release_recaptures=True, fresh_periods=11), 5))
    assert "period" not in result.model.capture + result.model.survival
    assert any("Nothing was found in period 6" in row.excluded for row in result.models)


def test_with_no_sound_fit_it_falls_back_to_jolly_seber_and_says_so():
    result = run("cjs", written(NONE_LOST), replicates=200)
    assert result.method == "jolly-seber-superpopulation"
    assert result.estimate == run("jolly-seber-superpopulation", written(NONE_LOST)).estimate
    assert result.lower < result.upper
    assert "Jolly-Seber" in notices(result)["fell-back"].message
    assert len(result.models) == 9
    assert all(row.excluded for row in result.models)


def test_a_named_model_on_a_boundary_is_reported_with_a_warning():
    result = run("cjs-complete", written(NONE_LOST), **CONSTANT)
    assert result.estimate == pytest.approx(sum(NONE_LOST.values()), rel=1e-4)
    assert "boundary" in notices(result)["doubtful-model"].message


@pytest.mark.parametrize(
    ("term", "reason"),
    [
        ("otolith", "No carcass has a recorded otolith"),
        ("flow", "no flow reading"),
        ("freshness", "do not differ in freshness"),
        ("weight", "not a model term"),
    ],
)
def test_a_term_that_the_data_cannot_support_is_refused(term, reason):
    with pytest.raises(EstimateError, match=reason):
        run("cjs", simulated(fish=500), capture=term)


def test_each_model_gives_its_weights_share_of_the_replicates(monkeypatch):
    monkeypatch.setattr(
        estimator, "replicate", lambda fit, total, bootstrap, size: np.full(size, fit.estimate)
    )
    result = run("cjs", simulated(fish=1000), replicates=1000, interval="percentile")
    assert result.model.weight < 0.5
    for row in result.models:
        assert (result.replicates == row.estimate).mean() == pytest.approx(row.weight, abs=0.02)
