"""Chops with no length, where capture depends on length."""

from dataclasses import replace

import numpy as np
import pytest

from estimates.methods.cjs.abundance import plan_total
from estimates.methods.cjs.fitting import Fitter
from estimates.methods.cjs.terms import Model
from estimates.methods.cjs.unmeasured import shortfall, stretched
from estimates.methods.simulate import Scenario, simulate
from tests.estimates.methods.seasons import notices, run, simulated

pytestmark = pytest.mark.no_database

BY_LENGTH = {"capture": 0.3, "length_slope": 0.8}


@pytest.mark.parametrize("fresh_periods", [1, 2])
@pytest.mark.parametrize("capture", ["length", "sex+length"])
def test_the_shortfall_is_what_measuring_every_chop_would_have_added(capture, fresh_periods):
    scenario = Scenario(60_000, fresh_periods=fresh_periods, **BY_LENGTH)
    season = simulate(scenario, np.random.default_rng(0))
    hidden = replace(season, scenario=replace(scenario, measure_chops=False))
    known, unknown = (
        Fitter(each.carcasses(), plan_total).fit(Model.parse(capture, "1"))
        for each in (season, hidden)
    )
    lost = known.estimate / unknown.estimate - 1
    assert lost > 0.04
    assert shortfall(unknown, plan_total) == pytest.approx(lost, abs=0.015)
    assert shortfall(known, plan_total) == 0


@pytest.mark.parametrize(("change", "ends"), [(0.1, [100, 330]), (-0.1, [90, 300])])
def test_stretching_moves_only_the_end_that_is_in_doubt(change, ends):
    assert stretched(np.array([100.0, 300, 200]), change)[:2] == pytest.approx(ends)


def test_a_selected_models_interval_allows_for_them_and_a_named_ones_says_that_it_does_not():
    data = simulated(measure_chops=False, **BY_LENGTH)
    selected = run("cjs", data, replicates=400)
    named = run("cjs", data, replicates=400, capture="length")
    assert "allows for that" in notices(selected)["unmeasured-chops"].message
    assert "leaves that out" in notices(named)["unmeasured-chops"].message
    assert selected.upper - selected.estimate > 1.3 * (named.upper - named.estimate)


def test_no_warning_is_given_where_length_does_not_matter():
    assert "unmeasured-chops" not in notices(run("cjs", simulated(measure_chops=False)))
