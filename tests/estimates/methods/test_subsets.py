from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from estimates.methods.carcasses import Carcasses
from estimates.methods.notices import EstimateError
from estimates.methods.registry import METHODS
from estimates.methods.schedule import Schedule
from estimates.methods.simulate import Scenario, simulate
from estimates.methods.subsets import Subset
from estimates.methods.table import RecoveryTable, as_table
from tests.estimates.methods.seasons import CONSTANT, notices, run, simulated, written

pytestmark = pytest.mark.no_database

SEASON = simulate(Scenario(4000), np.random.default_rng(0))
CLIPPED, FRESH, REACH = np.random.default_rng(1).integers([2, 2, 3], size=(len(SEASON.fresh), 3)).T
DATA = Carcasses.build(
    SEASON.histories,
    traits={
        "sex": SEASON.female,
        "length": SEASON.length,
        "adult": SEASON.length >= 750,
        "ad-clip": CLIPPED,
        "freshness": FRESH,
        "reach": REACH,
    },
    reaches=["R1", "R2", "R3"],
    schedule=Schedule.build(11, days=date(2025, 10, 6).toordinal() + 7 * np.arange(11)),
)


def same_table(one, other):
    return all(map(np.array_equal, as_table(one).observed, as_table(other).observed))


@pytest.mark.parametrize(
    ("subset", "rows"),
    [
        (Subset(sex="F"), SEASON.female),
        (Subset(size="grilse"), SEASON.length < 750),
        (Subset(ad_clip="no"), CLIPPED == 0),
        (Subset(condition="fresh"), FRESH == 1),
        (Subset(reaches=("R1", "R3")), REACH != 1),
        (Subset(min_length=700, max_length=800), (SEASON.length >= 700) & (SEASON.length < 800)),
        (Subset(sex="M", size="adult"), ~SEASON.female & (SEASON.length >= 750)),
    ],
)
def test_a_subset_is_the_season_of_those_carcasses_alone(subset, rows):
    assert same_table(subset.apply(DATA), Carcasses.build(SEASON.histories[rows]))


@pytest.mark.parametrize(
    "subset",
    [
        Subset(first_period=3, last_period=8),
        Subset(start_date=date(2025, 10, 14), end_date=date(2025, 11, 24)),
    ],
)
def test_periods_are_chosen_by_number_or_date_and_keep_their_numbers(subset):
    assert same_table(subset.apply(DATA), Carcasses.build(SEASON.histories[:, 2:8]))
    assert same_table(subset.apply(as_table(DATA)), subset.apply(DATA))
    periods = run("schaefer", subset.apply(DATA)).periods
    assert [row.period for row in periods] == [3, 4, 5, 6, 7, 8]


@pytest.mark.parametrize("method", METHODS)
def test_every_method_finds_about_half_the_run_to_be_female(method):
    data = simulated(fish=20_000, measure_chops=False)
    options = CONSTANT if method.startswith("cjs") else {}
    females = run(method, Subset(sex="F").apply(data), replicates=50, **options)
    assert females.estimate / run(method, data, **options).estimate == pytest.approx(0.5, abs=0.04)
    assert females.lower < females.estimate < females.upper
    assert "shared-out" in notices(females)


def test_carcasses_of_unknown_sex_are_shared_out_and_the_interval_allows_for_it():
    """Few are sexed, so the share is most of the doubt."""
    data = Carcasses.build(
        [[1, 2], [1, 0], [0, 2], [0, 2], [0, 2]],
        counts=[5000, 5000, 25, 75, 10_000],
        traits={"sex": [np.nan, np.nan, 1, 0, np.nan]},
    )
    females = Subset(sex="F").apply(data)
    assert females.handled == 25 + 20_000 / 4
    exact, shared = (
        run("petersen", each, replicates=4000) for each in (replace(females, share_cv=0), females)
    )
    binomial_cv = np.sqrt(0.25 * 0.75 / 100) / 0.25
    assert shared.se == pytest.approx(np.hypot(exact.se, binomial_cv * exact.estimate), rel=0.05)


def test_with_fresh_tags_only_a_decayed_carcass_counts_as_chopped():
    data = Carcasses.build([[1, 0, 2], [1, 1, 2]], counts=[5, 3], traits={"freshness": [1, 0]})
    assert same_table(Subset(fresh_tags_only=True).apply(data), written({"102": 5, "200": 3}))


@pytest.mark.parametrize(
    ("subset", "data", "code"),
    [
        (Subset(sex="F"), written({"12": 3}), "trait-not-recorded"),
        (Subset(sex="F"), RecoveryTable.build([5], [5], [[0]]), "needs-histories"),
        (Subset(reaches=("R1",)), written({"12": 3}), "no-reaches"),
        (Subset(reaches=("R9",)), DATA, "no-reaches"),
        (Subset(start_date=date(2025, 1, 1)), written({"12": 3}), "no-dates"),
        (Subset(first_period=12), DATA, "no-carcasses"),
        (Subset(min_length=2000), DATA, "no-carcasses"),
    ],
)
def test_a_subset_that_the_data_cannot_give_is_refused(subset, data, code):
    with pytest.raises(EstimateError) as refusal:
        subset.apply(data)
    assert refusal.value.code == code


def test_unknown_fish_are_shared_out_by_the_sexes_weighted_for_sampling():
    """20 of 100 are females, and then 80 of 100 at one in four: 340 of 500."""
    data = Carcasses.build(
        [[2, 0], [2, 0], [0, 2], [0, 2], [0, 2]],
        counts=[20, 80, 80, 20, 500],
        traits={"sex": [1, 0, 1, 0, np.nan]},
        schedule=Schedule.build(2, sampling=[1, 4]),
    )
    assert Subset(sex="F").apply(data).handled == pytest.approx(100 + 500 * 340 / 500)
