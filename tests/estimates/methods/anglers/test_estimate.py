import datetime as dt
import json
import random
from dataclasses import replace

import numpy as np
import pytest

from estimates.methods.anglers import Count, EffortShare, Interview, Opening, Records, Settings, run
from estimates.methods.anglers.simulate import FisheryDesign, simulate_fishery
from estimates.methods.notices import EstimateError
from estimates.methods.options import Options

pytestmark = pytest.mark.no_database


def sept(day):
    return dt.date(2024, 9, day)  # the 2nd is a Monday


WEEK = Settings(sept(2), sept(6), day_hours=10)


def counts(day, *anglers, section="Lower"):
    return [Count(sept(day), section, count) for count in anglers]


def trips(day, kind, *fished):
    return [Interview(sept(day), "Lower", kind, *trip) for trip in fished]


def estimate(*records, settings=WEEK):
    return run(Records(*records), settings, Options(seed=1))


def one_day(*records):
    return estimate(*records).tables["days"][0]


def codes(result):
    return {notice.code for notice in result.warnings}


ROVING = trips(2, "roving", (1, 1), (4, 0), (0.25, 1))
ACCESS = trips(2, "access", (2, 1), (4, 0), (6, 2))


def test_roving_interviews_use_the_mean_of_ratios_without_short_trips():
    day = one_day(counts(2, 8, 12), ROVING)
    assert (day["effort"], day["effort_se"], day["kept"]) == pytest.approx((100, 20, 50))
    assert day["kept_se"] ** 2 == pytest.approx(100**2 * 0.25 + 0.5**2 * 400 - 0.25 * 400)


def test_access_interviews_use_the_ratio_of_means_with_mean_hours_squared():
    day = one_day(counts(2, 10, 10), ACCESS)
    assert day["kept"] == pytest.approx(25)
    assert day["kept_se"] ** 2 == pytest.approx(100**2 * 1.5 / (4**2 * 3 * 2))


def test_both_kinds_are_weighted_by_sample_size_and_their_variances_by_its_square():
    day = one_day(counts(2, 10, 10), ROVING + ACCESS)
    assert day["kept"] == pytest.approx(100 * (2 * 0.5 + 3 * 0.25) / 5)
    assert day["kept_se"] ** 2 == pytest.approx(100**2 * (4 * 0.25 + 9 * 1.5 / 96) / 25)


@pytest.mark.parametrize("kind", ["roving", "access"])
def test_a_party_counts_as_its_anglers_and_other_anglers_dilute_the_rate(kind):
    day = one_day(counts(2, 10, 10), trips(2, kind, (2, 2, 4, 3), (2, 0, 0, 1, False)))
    assert (day["target_effort"], day["kept"], day["released"]) == pytest.approx((75, 25, 50))


def test_one_count_is_expanded_by_the_closest_effort_table():
    table = [EffortShare(6, 0.5), EffortShare(6, 0.12, "Lower"), EffortShare(6, 0.9, "Upper")]
    day = one_day([Count(sept(2), "Lower", 10, dt.time(6, 30))], ACCESS, table)
    assert day["effort"] == pytest.approx(83.3, abs=0.05)  # the plan's example
    assert (day["effort_se"], day["effort_from"]) == (None, "table")


def test_a_stratum_has_variance_between_and_within_days():
    result = estimate(
        counts(2, 8, 12) + counts(3, 20, 20), settings=replace(WEEK, quantity="effort")
    )
    assert result.estimate == 750
    assert result.se**2 == pytest.approx(5 * 3 / 2 * 5000 + 5 / 2 * 400)
    assert np.quantile(result.replicates, [0.05, 0.95]) == pytest.approx(
        [result.lower, result.upper], rel=0.01
    )


def test_systematic_samples_use_successive_differences():
    rising = counts(2, 1, 1) + counts(3, 2, 2) + counts(4, 3, 3)
    result = estimate(rising, settings=replace(WEEK, quantity="effort", systematic_days=True))
    assert result.se**2 == pytest.approx(5 * 2 / 3 * 200 / 4)
    met = [Interview(sept(2), "Lower", "roving", 1, n, time=dt.time(9 + n)) for n in (2, 0, 1)]
    result = estimate(counts(2, 1, 1), met, settings=replace(WEEK, systematic_interviews=True))
    assert result.tables["days"][0]["kept_se"] ** 2 == pytest.approx(10**2 * 2 / (3 * 2 * 2))


def test_the_calendar_gives_each_stratum_its_days():
    settings = Settings(sept(1), dt.date(2024, 10, 4), (sept(2),), (sept(3),), day_hours=10)
    result = estimate(
        counts(2, 1, 1), ACCESS, [], [Opening("Upper", sept(7), sept(9))], settings=settings
    )
    assert [tuple(row.values())[:5] for row in result.tables["periods"]] == [
        ("Lower", "2024-09", "weekday", "not-sampled", 19),
        ("Lower", "2024-09", "weekend", "one-day", 10),
        ("Lower", "2024-10", "weekday", "not-sampled", 4),
        ("Upper", "2024-09", "weekday", "not-sampled", 1),
        ("Upper", "2024-09", "weekend", "not-sampled", 2),
    ]


def test_strata_with_no_sample_or_one_are_reported_as_such_and_never_as_zero():
    result = estimate(counts(2, 10, 10), ACCESS, settings=replace(WEEK, end=sept(8)))
    weekday, weekend = result.tables["periods"]
    assert (weekday["kept"], weekday["kept_se"]) == (125, None)
    assert (weekend["kept"], weekend["effort"], weekend["kept_se"]) == (None, None, None)
    assert (result.estimate, result.lower, len(result.replicates)) == (125, None, 0)
    assert {"stratum-not-sampled", "stratum-one-day"} <= codes(result)
    assert not result.tables["sections"][0]["complete"]


def test_a_day_with_no_interviews_takes_its_stratums_rate_and_an_empty_river_is_zero():
    result = estimate(counts(2, 10, 10) + counts(3, 20, 20) + counts(4, 0, 0), ACCESS)
    assert result.estimate == pytest.approx(5 * (25 + 50 + 0) / 3)
    assert "day-without-interviews" in codes(result)


def test_anglers_who_were_never_interviewed_have_an_unknown_harvest():
    upper = counts(2, 5, 5, section="Upper") + counts(3, 0, 0, section="Upper")
    row = estimate(counts(2, 10, 10) + upper, ACCESS).tables["periods"][1]
    assert (row["status"], row["effort"], row["kept"]) == ("no-interviews", 125, None)


def test_records_that_are_left_out_are_named():
    result = estimate(counts(2, 10, 10) + counts(20, 99, 99), ACCESS + trips(3, "access", (1, 5)))
    assert result.estimate == 125
    assert {"outside-open-dates", "interviews-without-count"} <= codes(result)


@pytest.mark.parametrize(
    ("records", "code"),
    [
        (([], ACCESS), "no-counts"),
        ((counts(2, 1, 1), []), "no-interviews"),
        ((counts(2, -1), ACCESS), "bad-record"),
        ((counts(2, 1), trips(2, "phone", (1, 1))), "bad-record"),
        ((counts(2, 1), trips(2, "access", (0, 1))), "bad-record"),
        ((counts(2, 1), ACCESS, [EffortShare(6, 12)]), "bad-record"),
        ((counts(2, 1), ACCESS, [EffortShare(6, 0.1)]), "no-effort-share"),
        ((counts(2, 1), ACCESS, [EffortShare(6, 0.7), EffortShare(7, 0.7)]), "bad-effort-table"),
        (([Count(sept(2), "Lower", 1, dt.time(9))] * 2, ACCESS), "repeated-count"),
    ],
)
def test_records_that_cannot_support_an_estimate_are_refused(records, code):
    with pytest.raises(EstimateError) as refusal:
        estimate(*records)
    assert refusal.value.code == code


def test_the_length_of_the_fishing_day_is_never_guessed():
    with pytest.raises(EstimateError, match="fishing day"):
        estimate(counts(2, 1, 1), ACCESS, settings=Settings())


def test_the_result_is_json_whatever_the_order():
    records, settings, _ = simulate_fishery(FisheryDesign(), 0)
    shuffled = [random.Random(0).sample(list(rows), len(rows)) for rows in records]
    first, second = estimate(*records, settings=settings), estimate(*shuffled, settings=settings)
    assert json.dumps(first.to_dict(), allow_nan=False) == json.dumps(second.to_dict())
    assert sum(row["kept"] for row in first.tables["months"]) == pytest.approx(first.estimate)


def test_intervals_hold_the_simulated_harvest():
    ratios, covered = [], []
    for seed in range(60):
        records, settings, truth = simulate_fishery(FisheryDesign(sections=("A", "B")), seed)
        result = estimate(*records, settings=settings)
        ratios.append(result.estimate / truth["kept"])
        covered.append(result.lower <= truth["kept"] <= result.upper)
    assert np.mean(ratios) == pytest.approx(1, abs=0.06)
    assert np.mean(covered) >= 0.8
