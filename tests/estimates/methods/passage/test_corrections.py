import numpy as np
import pytest
from scipy import stats

from estimates.methods.notices import EstimateError
from estimates.methods.passage import (
    Count,
    IdentificationTrial,
    Reading,
    Settings,
    SpeciesCheck,
    TrapCatch,
    Trial,
)
from estimates.methods.passage.detection import trial_power
from estimates.methods.passage.readers import variability
from tests.estimates.methods.passage.support import codes, column, daily, day, estimate

pytestmark = pytest.mark.no_database
# The rate is 1 - turbidity / 50, give or take 0.01. Flow and reader have no effect.
MURKY = [
    Trial(100 - 2 * turbidity + error, 100, flow=flow, turbidity=turbidity, reader=reader)
    for turbidity in (0, 10, 20)
    for flow, reader in ((100, "A"), (200, "B"))
    for error in (-1, 1)
]


def test_aicc_picks_the_covariate_that_matters_and_each_day_is_divided_by_its_rate():
    counts = [Count(day(0), 90, turbidity=5), Count(day(1), 70, turbidity=15)]
    result = estimate(counts, trials=MURKY)
    [best] = [row for row in result.tables["detection_models"] if row["selected"]]
    assert best["model"] == "turbidity"
    assert best["aicc"] == pytest.approx(12 * (np.log(2 * np.pi * 0.01**2) + 1) + 6 + 24 / 8)
    assert column(result, "passage") == pytest.approx([100, 100])


def test_detection_is_not_extrapolated_beyond_the_trials():
    result = estimate([Count(day(0), 60, turbidity=49), Count(day(1), 80)], trials=MURKY)
    assert column(result, "passage") == pytest.approx([100, 100])
    assert "beyond-trials" in codes(result)


def test_each_reader_has_a_rate_where_readers_differ():
    trials = [Trial(n + e, 100, reader=r) for r, n in (("A", 100), ("B", 50)) for e in (-1, 0, 1)]
    counts = [Count(day(0), 10, reader="A"), Count(day(1), 10, reader="B")]
    assert column(estimate(counts, trials=trials), "passage") == pytest.approx([10, 20])


def test_one_ladders_trials_do_not_correct_another():
    counts = daily([40], counter="north") + daily([40], counter="south")
    result = estimate(counts, trials=[Trial(7, 10, "north"), Trial(9, 10, "north")])
    assert result.estimate == pytest.approx(90)
    assert "no-trials" in codes(result)


def test_days_share_the_error_of_the_detection_rate():
    trials = [Trial(device, 100) for device in (75, 85) * 20]
    result = estimate(daily([8000] * 100), trials=trials, replicates=2000)
    relative_se = stats.sem([trial.device for trial in trials]) / 80
    assert result.se == pytest.approx(1_000_000 * relative_se, rel=0.1)


def test_trial_power_follows_the_slope_and_its_error():
    trials = [Trial(11, 10), Trial(19, 20), Trial(29, 30), Trial(41, 40)]
    found = trial_power(trials, effect=0.1, alpha=0.1)
    se = (4 / 2 / 500) ** 0.5
    assert (found["slope"], found["slope_se"]) == pytest.approx((1, se))
    assert found["power"] == pytest.approx(stats.t.sf(2.920 - 0.1 / se, 2), abs=1e-3)
    assert trial_power(trials * 10, 0.1, 0.1)["power"] > 0.99
    assert {"low-trial-power", "few-trials"} <= codes(estimate(daily([5]), trials=trials))


@pytest.mark.parametrize(
    "trials", [[Trial(9, 10)], [Trial(0, 10)] * 3, [Trial(-1, 10)] * 3, [Trial(9, 10, "east")] * 3]
)
def test_trials_that_give_no_rate_are_refused(trials):
    with pytest.raises(EstimateError, match="trial"):
        estimate(daily([5]), trials=trials)


def test_unknown_clips_are_shared_out_within_their_week():
    rows = [
        (0, 10, True),
        (1, 30, False),
        (6, 20, None),
        (7, 9, True),
        (8, 1, False),
        (9, 10, None),
    ]
    counts = [Count(day(index), fish, clipped=clip) for index, fish, clip in rows]
    clipped, unclipped = (
        estimate(counts, Settings(origin=origin, unrecorded="zero"))
        for origin in ("clipped", "unclipped")
    )
    assert (clipped.estimate, unclipped.estimate) == pytest.approx(
        (10 + 5 + 9 + 9, 30 + 15 + 1 + 1)
    )
    assert 19 <= clipped.lower < clipped.estimate < clipped.upper <= 49


def test_a_week_with_no_known_clips_borrows_from_the_nearest():
    counts = [Count(day(0), 5, clipped=False), Count(day(7), 5, clipped=True), Count(day(14), 8)]
    result = estimate(counts, Settings(origin="clipped", unrecorded="zero"))
    assert result.estimate == 13
    assert "borrowed-shares" in codes(result)


def test_origin_cannot_be_estimated_with_no_clips_read():
    with pytest.raises(EstimateError, match="ad-clip"):
        estimate(daily([5]), Settings(origin="clipped"))


def test_trapped_fish_are_added_uncorrected_and_those_kept_only_inform_the_share():
    traps = [
        TrapCatch(day(-7), 30, clipped=False),
        TrapCatch(day(-7), 10, clipped=True, passed=False),
        TrapCatch(day(-6), 8),
        TrapCatch(day(-6), 99, species="steelhead"),
    ]
    result = estimate(daily([50], clipped=False), traps=traps, trials=[Trial(5, 10)] * 2)
    assert result.estimate == pytest.approx(138)
    assert result.details["clipped"] == pytest.approx(2)
    assert result.details["days_filled"] == 0


def test_unknown_species_are_shared_out_like_the_named_fish():
    named = (("Chinook", 30), ("steelhead", 10), ("unknown", 8))
    assert estimate([Count(day(0), fish, species=name) for name, fish in named]).estimate == 36


def test_species_correction_is_the_video_share_over_the_identification_rate():
    trials = [IdentificationTrial("species", 7, 10), IdentificationTrial("species", 18, 20)]
    checks = [SpeciesCheck(day(0), 30, 50)]
    result = estimate(daily([100, 100]), species_checks=checks, identification_trials=trials)
    assert result.estimate == pytest.approx(200 * 0.6 / 0.8)
    assert result.lower < 150 < result.upper


def test_origin_correction_moves_fish_between_origins_and_keeps_the_total():
    counts = [Count(day(0), 40, clipped=False), Count(day(0), 60, clipped=True)]
    result = estimate(counts, identification_trials=[IdentificationTrial("origin", 8, 10)] * 2)
    assert (result.estimate, result.details["unclipped"]) == pytest.approx((100, 50))


def test_redds_below_the_weir_add_two_fish_each():
    result = estimate(daily([10, 10]), Settings(redds_below=7))
    assert (result.estimate, result.details["below_weir"]) == (34, 14)
    assert "redds-without-variance" in codes(result)


def test_reader_cvs_are_averaged_over_files_and_flagged_above_a_tenth():
    viewings = {
        ("A", "1"): (9, 10, 11),
        ("A", "2"): (20, 20),
        ("B", "1"): (15, 20, 25),
        ("B", "3"): (0, 0),
    }
    found = variability(
        [Reading(*key, count) for key, counts in viewings.items() for count in counts]
    )
    assert [row["cv"] for row in found.tables["readers"]] == pytest.approx([0.05, 0.25])
    assert [row["flagged"] for row in found.tables["readers"]] == [False, True]
    assert found.details["between_reader_cv"] == pytest.approx(50**0.5 / 15)
    assert [notice.code for notice in found.notices] == ["within-reader-cv", "between-reader-cv"]


def test_a_few_trials_that_agree_by_luck_still_leave_binomial_doubt():
    """Six trials of 20 fish at a rate of 0.8 know it only to √(0.8 × 0.2 / 120), or 4.6% of it."""
    result = estimate(daily([800] * 10), trials=[Trial(16, 20)] * 6)
    assert result.estimate == pytest.approx(10_000)
    assert 0.046 < result.se / result.estimate < 0.09
