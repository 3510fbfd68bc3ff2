import datetime as dt
import json

import numpy as np
import pytest

from estimates.methods.notices import EstimateError
from estimates.methods.options import Options
from estimates.methods.snorkel import Count, Settings, run

pytestmark = pytest.mark.no_database
JULY, AUGUST = dt.date(2024, 7, 15), dt.date(2024, 8, 15)
SURVEY = [
    Count(JULY, "Upper", "A", 100),
    Count(JULY, "Upper", "B", 120),
    Count(JULY, "Upper", "C", 400, outlier=True),
    Count(JULY + dt.timedelta(1), "Lower", "A", 10),
    Count(JULY + dt.timedelta(1), "Lower", "B", 14),
]
AGAIN = [Count(AUGUST, "Upper", "A", 90)]


def test_the_total_is_the_sum_of_reach_means_without_outliers():
    result = run(SURVEY, Settings(), Options(seed=1))
    assert result.estimate == 122
    assert (result.details["range_low"], result.details["range_high"]) == (110, 134)
    assert result.se == pytest.approx((200 / 2 + 8 / 2) ** 0.5)
    backwards = run(SURVEY[::-1], Settings(), Options(seed=1))
    assert json.dumps(result.to_dict(), allow_nan=False) == json.dumps(backwards.to_dict())


def test_the_interval_holds_the_visible_fish_nine_times_in_ten():
    rng, visible, held = np.random.default_rng(1), {"A": 400, "B": 250, "C": 120}, 0
    for _ in range(4000):
        counts = [
            Count(JULY, reach, diver, round(fish * rng.normal(1, 0.1)))
            for reach, fish in visible.items()
            for diver in "XYZ"
        ]
        result = run(counts, Settings(), Options(replicates=20))
        held += result.lower < 770 < result.upper
    assert 0.87 <= held / 4000 <= 0.93


@pytest.mark.parametrize(("repeats", "total"), [("mean", 112), ("peak", 122), ("latest", 102)])
def test_a_reach_counted_twice_is_never_added_twice(repeats, total):
    assert run(SURVEY + AGAIN, Settings(repeats=repeats), Options()).estimate == total


def test_dates_choose_one_survey_and_a_missing_reach_is_named():
    result = run(SURVEY + AGAIN, Settings(start=AUGUST), Options())
    messages = {notice.code: notice.message for notice in result.warnings}
    assert (result.estimate, result.lower) == (90, None)
    assert "reach Lower" in messages["reach-left-out"]
    assert "reach Upper" in messages["one-observer"]


def test_an_unmarked_outlier_is_kept_and_questioned():
    result = run([count._replace(outlier=False) for count in SURVEY], Settings(), Options())
    assert result.estimate == pytest.approx(620 / 3 + 12)
    assert "observers-disagree" in {notice.code for notice in result.warnings}


@pytest.mark.parametrize(
    ("counts", "code"),
    [
        ([], "no-counts"),
        (SURVEY + AGAIN, "repeated-reach"),
        (SURVEY + SURVEY[:1], "repeated-count"),
        (SURVEY[2:], "only-outliers"),
        ([Count(JULY, "Upper", "A", -1)], "bad-record"),
    ],
)
def test_counts_that_cannot_support_a_total_are_refused(counts, code):
    with pytest.raises(EstimateError) as refusal:
        run(counts, Settings(), Options())
    assert refusal.value.code == code
