"""A survey that finds almost nothing is set apart, and not pooled with ordinary ones."""

from dataclasses import replace

import numpy as np
import pytest

from estimates.methods.carcasses import Carcasses
from estimates.methods.notices import EstimateError
from estimates.methods.simulate import Scenario, expected_season
from estimates.methods.storms import poor_surveys
from tests.estimates.methods.seasons import hard, notices, run, simulated, with_nothing_in

pytestmark = pytest.mark.no_database


@pytest.mark.parametrize("storm", [5, 7, 9])
def test_selection_sets_the_storm_apart(storm):
    data = hard("storm", fish=6000, storm=storm)
    result = run("cjs", data)
    assert "storm" in result.model.capture
    assert result.estimate == pytest.approx(6000, rel=0.1)
    assert f"period {storm}," in notices(result)["poor-survey"].message
    named = run("cjs", data, capture=result.model.capture, survival=result.model.survival)
    assert named.estimate == pytest.approx(result.estimate)


def test_a_pooled_model_is_listed_with_the_reason_and_can_still_be_named():
    data = hard("storm")
    rows = {(row.capture, row.survival): row for row in run("cjs", data).models}
    assert "poor survey in period 7" in rows["period", "1"].excluded
    named = run("cjs", data, capture="period")
    assert named.estimate == rows["period", "1"].estimate
    assert "does not allow for it" in notices(named)["poor-survey"].message


def test_two_poor_surveys_in_a_row_are_bridged_as_if_they_were_skipped():
    data = with_nothing_in(simulated(fish=20_000, release_recaptures=True, fresh_periods=11), 4, 5)
    assert np.flatnonzero(poor_surveys(data)).tolist() == [4, 5]
    made = ~poor_surveys(data)
    skipped = replace(data, histories=data.histories[:, made], schedule=data.schedule.take(made))
    bridged = run("cjs", data, capture="storm").estimate
    assert bridged == pytest.approx(run("cjs", skipped, capture="1").estimate, rel=0.002)


def test_a_lull_between_two_runs_is_no_storm():
    early, late = (expected_season(Scenario(peak=peak, spread=0.06)) for peak in (0.2, 0.7))
    data = Carcasses.build(
        np.vstack([early.histories, late.histories]), counts=np.append(early.counts, late.counts)
    )
    assert not poor_surveys(data).any()
    with pytest.raises(EstimateError, match="No survey was far poorer"):
        run("cjs", data, capture="storm")
