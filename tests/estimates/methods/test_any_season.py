"""Whatever the season, every method gives a believable result or says plainly why it cannot."""

import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from estimates.methods.notices import EstimateError
from estimates.methods.registry import METHODS
from estimates.methods.table import RecoveryTable, as_table
from tests.estimates.methods.seasons import notices, run, simulated, with_nothing_in, written

pytestmark = pytest.mark.no_database


def seeded(examples):
    return settings(max_examples=examples, derandomize=True, database=None, deadline=None)


def surveys(periods):
    return st.builds(
        simulated,
        seed=st.integers(0, 10_000),
        fish=st.sampled_from([300, 20, 60, 1500]),
        periods=periods,
        capture=st.sampled_from([0.4, 0.1, 0.9]),
        survival=st.sampled_from([0.6, 0.2, 0.95]),
        peak=st.sampled_from([0.45, 0.1, 0.9]),
        spread=st.sampled_from([0.3, 0.1]),
        sampling_rate=st.sampled_from([1, 2]),
        release_recaptures=st.booleans(),
        measure_chops=st.booleans(),
    )


@st.composite
def any_histories(draw):
    periods = draw(st.integers(1, 5))
    history = st.text("012", min_size=periods, max_size=periods)
    return written(draw(st.dictionaries(history, st.integers(0, 30), min_size=1, max_size=8)))


@st.composite
def any_table(draw):
    """Even one in which fewer carcasses were examined than marked."""
    periods = draw(st.integers(1, 5))

    def counts(size):
        return np.array(draw(st.lists(st.integers(0, 12), min_size=size, max_size=size)))

    recoveries = np.triu(counts(periods**2).reshape(periods, periods), 1)
    examined = recoveries.sum(axis=0) * draw(st.integers(0, 1)) + 5 * counts(periods)
    return RecoveryTable.build(examined, recoveries.sum(axis=1) + counts(periods), recoveries)


def outcomes(data):
    """Each method's result or its refusal's code, having checked either."""
    found = {}
    for method in METHODS:
        try:
            found[method] = run(method, data, replicates=20)
        except EstimateError as refusal:
            found[method] = refusal
    return {method: checked(outcome, data) for method, outcome in found.items()}


def checked(outcome, data):
    if isinstance(outcome, EstimateError):
        assert outcome.reason.endswith(".")
        assert outcome.remedy
        return outcome.code
    check_believable(outcome, data)
    return outcome


def check_believable(result, data):
    json.dumps(result.to_dict(), allow_nan=False)
    cells = as_table(data).observed
    # Even a closed population's estimate is about this: all that were seen, over the share found again.
    ceiling = (cells.examined + cells.marked).sum() * cells.marked.sum() / cells.recoveries.sum()
    assert 0 < result.estimate < 10 * ceiling, result.method
    assert result.estimate > result.handled - 1 or "below-handled" in notices(result)
    if result.lower is None:
        assert "failed-replicates" in notices(result)
    else:
        assert 0 <= result.lower <= result.estimate <= result.upper < np.inf
    assert all(notice.remedy for notice in result.warnings)
    if result.model:
        assert not result.model.excluded


@pytest.mark.parametrize("empty", [(0,), (0, 1), (2,), (2, 3), (-1,), (-2, -1), (0, 2, -1)])
@seeded(4)
@given(data=surveys(st.integers(5, 8)))
def test_empty_periods_give_a_result_or_a_refusal(empty, data):
    assert outcomes(with_nothing_in(data, *empty)).keys() == METHODS.keys()


@pytest.mark.parametrize("empty", [0, 5, -1])
def test_one_empty_period_does_not_stop_any_method_on_a_good_season(empty):
    """With nothing ever chopped, blanking a period is exactly a survey that did not happen."""
    data = simulated(fish=2000, release_recaptures=True, fresh_periods=11)
    found = outcomes(with_nothing_in(data, empty))
    for method in ("cjs", "cjs-complete", "jolly-seber", "jolly-seber-superpopulation", "auc"):
        assert found[method].estimate == pytest.approx(2000, rel=0.1), method


@seeded(15)
@given(data=surveys(st.integers(2, 8)))
def test_no_recaptures_is_refused_by_every_method(data):
    once = data.seen.sum(axis=1) == 1
    unlinked = type(data).build(data.histories[once], counts=data.counts[once])
    assert set(outcomes(unlinked).values()) <= {"no-recaptures", "no-carcasses"}


@seeded(20)
@given(data=surveys(st.just(2)))
def test_two_periods_suit_only_the_methods_that_need_no_survival(data):
    found = outcomes(data)
    estimated = {method for method, outcome in found.items() if not isinstance(outcome, str)}
    assert estimated <= {"petersen", "schaefer", "latent"}
    assert ("petersen" in estimated) == as_table(data).observed.recoveries.any()


@seeded(20)
@given(data=surveys(st.just(3)))
def test_three_periods_give_a_result_or_a_refusal(data):
    assert outcomes(data).keys() == METHODS.keys()


@seeded(40)
@given(data=any_histories())
def test_any_histories_give_a_result_or_a_refusal(data):
    assert outcomes(data).keys() == METHODS.keys()


@seeded(60)
@given(data=any_table())
def test_any_table_gives_a_result_or_a_refusal(data):
    assert outcomes(data)["cjs"] == "needs-histories"
