"""The run outside the surveys, against the areas of known bells."""

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.stats import norm

from estimates.methods.smooth.timing import Stay, Timing
from estimates.printing import shares_in_words

pytestmark = pytest.mark.no_database

TIMES = np.arange(14.0)
STAY = Stay(hazard=0.5, shape=1.0)


def arrivals_of(*bells):
    return sum(np.diff(bell.cdf(TIMES)) for bell in bells) / len(bells)


def test_carcasses_left_from_before_the_surveys_do_not_swell_the_early_tail():
    bell = norm(2.2, 2.1)
    arrivals = arrivals_of(bell)
    at_first_survey = quad(lambda age: bell.pdf(1 - age) * np.exp(-0.5 * age), 0, 20)[0]
    arrivals[0] = at_first_survey / quad(lambda age: np.exp(-0.5 * age), 0, 1)[0]
    found = Timing(TIMES, arrivals, STAY).outside()
    assert found.before == pytest.approx(bell.cdf(0), abs=0.01)
    assert found.missed == pytest.approx(1 - arrivals.sum(), abs=0.01)


def test_the_tail_of_a_second_peak_is_that_of_its_own_bell():
    first, second = norm(4, 1.2), norm(11.5, 1.3)
    found = Timing(TIMES, arrivals_of(first, second), STAY).outside()
    assert found.after == pytest.approx(second.sf(13) / 2, abs=0.015)


def test_a_second_peak_at_the_last_survey_has_no_known_tail():
    found = Timing(TIMES, arrivals_of(norm(4, 1.2), norm(13, 1.2)), STAY).outside()
    assert found.before < 0.01
    assert np.isnan(found.after)


def test_a_peak_that_may_not_have_passed_has_no_upper_limit():
    arrivals = arrivals_of(norm(12, 2))
    timing = Timing(TIMES, arrivals, STAY)
    lower, upper = timing.range_of_share(np.diag((0.02 * arrivals) ** 2))
    assert lower < timing.outside().share < upper < 0.4
    assert timing.range_of_share(np.diag((0.5 * arrivals) ** 2))[1] == 1


@pytest.mark.parametrize(
    ("shares", "words"),
    [
        ({}, "About 15% of the run is estimated to fall outside the surveys, and is not included"),
        ({"share_missed": 0.08}, "so 8% is not included"),
        ({"share_outside_lower": 0.1, "share_outside_upper": 1}, "At least 10%"),
    ],
)
def test_the_sentence_says_what_the_estimate_leaves_out(shares, words):
    details = {"handled_share": 0.4, "inferred_share": 0.6, "share_outside": 0.15} | shares
    assert words in shares_in_words({"method": "smooth", "details": details})
