"""A long outage is filled along the timing of the stream's other years."""

import datetime as dt

import numpy as np
import pytest

from benchmarks import counters
from estimates.methods.passage import Settings
from tests.estimates.methods.passage.support import codes, daily, day, estimate

pytestmark = pytest.mark.no_database

RUN = np.round(100 * np.exp(-0.5 * ((np.arange(120) - 60) / 15) ** 2)).tolist()
OFF_FROM_THE_PEAK = daily([2 * fish for fish in RUN[:62]] + [None] * 58)


def years_ago(years):
    return [c._replace(date=c.date - dt.timedelta(round(365.25 * years))) for c in daily(RUN)]


def test_the_fill_falls_as_the_run_does_in_other_years_at_this_years_level():
    helped = estimate(OFF_FROM_THE_PEAK, other_years=years_ago(1) + years_ago(2))
    assert helped.estimate == pytest.approx(2 * sum(RUN), rel=0.08)
    assert helped.lower < 2 * sum(RUN) < helped.upper
    assert (helped.details["other_years"], "other-years" in codes(helped)) == (2, True)
    assert estimate(OFF_FROM_THE_PEAK, replicates=0).estimate > 1.5 * 2 * sum(RUN)


def test_other_years_in_the_same_records_help_too():
    dates = Settings(start=day(0), end=day(119))
    result = estimate(years_ago(2) + years_ago(1) + OFF_FROM_THE_PEAK, dates, replicates=0)
    assert result.estimate == pytest.approx(2 * sum(RUN), rel=0.25)


def test_a_short_outage_and_the_years_own_rows_take_no_help():
    short = daily(RUN[:50] + [None] * 5 + RUN[55:])
    assert "other-years" not in codes(estimate(short, replicates=0, other_years=years_ago(1)))
    own = estimate(OFF_FROM_THE_PEAK, replicates=0, other_years=OFF_FROM_THE_PEAK)
    assert "other-years" not in codes(own)


def test_yubas_real_outages_of_2004(shared):
    years = counters.yuba_years()
    others = counters.other_years(years)
    real = estimate(years[2004], replicates=0, other_years=others[2004])
    january = sum(row["passage"] for row in real.tables["periods"] if "-01-" in row["date"])
    assert january < 196  # the most that any January has had
    laid = counters.with_outages_of(years[2004], years[2013])
    filled = estimate(laid, other_years=others[2013])
    assert filled.lower < counters.counted(years[2013]) < filled.upper
