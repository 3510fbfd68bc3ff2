import datetime as dt

import pytest

from estimates.methods.notices import EstimateError
from estimates.methods.passage import Count, Operation, Settings
from tests.estimates.methods.passage.support import codes, column, daily, day, estimate

pytestmark = pytest.mark.no_database
LINEAR = Settings(fill="linear")
NOON = dt.time(12)


def test_a_complete_count_is_up_minus_down_with_no_interval():
    result = estimate([Count(day(0), 10, 2), Count(day(1), 1, 3), Count(day(2), 5)])
    assert column(result, "cumulative") == [8, 6, 11]
    assert (result.estimate, result.se, result.lower, len(result.replicates)) == (11, None, None, 0)
    assert result.details["filled_share"] == 0


def test_a_zero_while_off_is_missing_but_a_zero_while_on_is_not():
    assert estimate(daily([10, 0, 30, 40]), LINEAR).estimate == 80
    result = estimate(daily([10, None, 30, 40]), LINEAR)
    assert column(result, "passage") == [10, 20, 30, 40]
    assert column(result, "is_filled") == [False, True, False, False]
    assert result.details["filled_share"] == pytest.approx(0.2)


@pytest.mark.parametrize("time", [{"hours": 18}, {"fraction": 0.75}])
def test_rows_of_one_day_add_their_fish_but_not_their_hours(time):
    counts = [Count(day(0), 10, clipped=True, **time), Count(day(0), 20, clipped=False, **time)]
    assert estimate(counts).estimate == pytest.approx(40)
    assert estimate(counts, Settings(part_days="as-counted")).estimate == 30


def test_a_few_minutes_of_counting_are_not_multiplied_up():
    counts = daily([10] * 9)
    counts[4] = Count(day(4), 3, fraction=0.01)
    assert column(estimate(counts), "passage")[4] == pytest.approx(13, abs=2)


def test_absent_unreadable_and_flooded_blocks_are_all_unwatched_time():
    blocks = [Count(day(0), 1, time=dt.time(hour), minutes=60) for hour in range(18)]
    blocks += [
        Count(day(0), None, time=dt.time(18), minutes=60),
        Count(day(0), 0, time=dt.time(19), minutes=60, viewing="Flooded"),
    ]
    result = estimate(blocks)
    assert column(result, "operated") == pytest.approx([0.75])
    assert result.estimate == pytest.approx(24)


def test_a_silent_day_is_zero_in_a_list_of_fish_and_missing_in_daily_totals():
    fish = [Count(day(index), 1, time=NOON) for index in (0, 1, 3, 3)]
    assert estimate(fish, LINEAR).estimate == 4
    assert "unrecorded-as-zero" in codes(estimate(fish))
    assert estimate(fish, LINEAR, operations=[Operation(day(2), hours=0)]).estimate == 5.5
    totals = [Count(day(index), 2) for index in (0, 1, 3)]
    assert estimate(totals, LINEAR).estimate == 8
    assert estimate(totals, Settings(unrecorded="zero")).estimate == 6


def test_closed_hours_are_not_filled():
    log = [Operation(day(1), closed_hours=24), Operation(day(2), hours=8, closed_hours=12)]
    result = estimate(daily([10, None, 10, 10]), operations=log)
    assert column(result, "passage") == pytest.approx([10, 0, 15, 10])


def test_each_ladder_has_its_own_outages():
    counts = daily([10, None, 10, 10], counter="north") + daily([1, 1, None, 1], counter="south")
    result = estimate(counts, LINEAR)
    assert column(result, "passage") == [11] * 4
    assert [row["filled"] for row in result.tables["counters"]] == [10, 1]


@pytest.mark.parametrize(("seen", "passed"), [(4, 10), (25, 25)])
def test_fish_seen_while_off_are_a_floor_and_are_not_added_twice(seen, passed):
    counts = daily([10] * 4)
    counts[1] = Count(day(1), seen, fraction=0)
    result = estimate(counts, LINEAR)
    assert column(result, "passage")[1] == passed
    assert "fish-while-off" in codes(result)


def test_runs_split_by_date_add_up_even_through_an_outage():
    counts = daily([5, 9, 14, None, None, None, 20, 11, 6])
    spring, fall = Settings(end=day(3)), Settings(start=day(4))
    parts = estimate(counts, spring).estimate + estimate(counts, fall).estimate
    assert parts == pytest.approx(estimate(counts).estimate)
    assert column(estimate(counts, fall), "date")[0] == "2024-09-06"


def test_dates_beyond_the_records_add_no_fish_and_say_so():
    result = estimate(daily([5, 5]), Settings(end=day(30)))
    assert result.estimate == 10
    assert "dates-beyond-records" in codes(result)


def test_fish_labelled_as_another_run_are_left_out():
    counts = [Count(day(0), 3, run="Spring"), Count(day(0), 50, run="fall"), Count(day(0), 1)]
    assert estimate(counts, Settings(run="spring")).estimate == 4


@pytest.mark.parametrize(
    ("counts", "code"),
    [
        ([], "no-counts"),
        ([Count(day(0), 1, fraction=75)], "bad-record"),
        ([Count(day(0), 1, hours=30)], "bad-record"),
        ([Count(day(0), 1, -1)], "bad-record"),
        ([Count(day(0), float("inf"))], "bad-record"),
        ([Count(day(0), 1, time=NOON, hours=0.5)], "bad-record"),
        ([Count(day(0), 1), Count(dt.date(2204, 9, 3), 1)], "bad-record"),
        ([Count(day(0), 1), Count(day(0), 1, time=NOON, minutes=30)], "overlapping-counts"),
        ([Count(day(0), 1, species="steelhead")], "no-target-fish"),
        ([Count(day(0), 1, 5)], "net-downstream"),
        (daily([None, 4, None]), "too-few-days"),
        ([*daily([1, 2, 3]), Count(day(800), 1)], "outage-too-long"),
    ],
)
def test_counts_that_cannot_support_an_estimate_are_refused(counts, code):
    with pytest.raises(EstimateError) as refusal:
        estimate(counts)
    assert refusal.value.code == code


@pytest.mark.parametrize(
    "log",
    [
        [Operation(day(0), hours=25)],
        [Operation(day(0), counter="east")],
        [Operation(day(0), hours=12), Operation(day(0), hours=6)],
    ],
)
def test_an_impossible_log_is_refused(log):
    with pytest.raises(EstimateError, match="operating log for 2024-09-02"):
        estimate(daily([1, 2, 3]), operations=log)


@pytest.mark.parametrize(
    "fields", [{"fill": "guess"}, {"start": day(1), "end": day(0)}, {"redds_below": -1}]
)
def test_impossible_settings_are_refused(fields):
    with pytest.raises(EstimateError):
        Settings(**fields)
