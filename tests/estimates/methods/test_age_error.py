"""The correction for scale readers' error, against arithmetic and a simulated truth."""

import numpy as np
import pytest

from estimates.methods.age_error import correct
from estimates.methods.notices import EstimateError

pytestmark = pytest.mark.no_database
# Age 3 is read as 4 one time in ten, and age 4 as 3 two times in ten.
KNOWN = np.array([[90.0, 20], [10, 80]])


def test_it_undoes_the_misreading():
    # Half of each age would be read as 0.5 × 0.9 + 0.5 × 0.2 = 0.55 of the first.
    found = correct(np.array([0.55, 0.45]), 500, KNOWN)
    assert found.shares == pytest.approx([0.5, 0.5])
    assert not found.is_bounded


def test_no_share_is_negative():
    # Solving gives (0.1 − 0.2) / 0.7 for the first age.
    found = correct(np.array([0.1, 0.9]), 500, KNOWN)
    assert found.shares == pytest.approx([0, 1], abs=1e-6)
    assert found.is_bounded
    assert found.replicates.min() >= 0
    assert found.replicates.sum(axis=1) == pytest.approx(1)


def test_an_age_with_few_known_fish_is_taken_as_read():
    found = correct(np.array([0.45, 0.55]), 500, np.array([[90.0, 1], [10, 1]]))
    assert found.shares == pytest.approx([0.5, 0.5])
    assert list(found.is_tested) == [True, False]


@pytest.mark.parametrize(
    ("known", "code"),
    [
        ([[3, 0], [1, 4]], "few-known-ages"),
        ([[20, 20], [20, 20]], "ages-not-separated"),
        ([[22, 18], [18, 22]], "ages-not-separated"),
        ([[30, 30], [0, 0]], "ages-not-separated"),
    ],
)
def test_a_thin_or_singular_test_is_refused(known, code):
    with pytest.raises(EstimateError) as refused:
        correct(np.array([0.5, 0.5]), 500, np.array(known, dtype=float))
    assert refused.value.code == code


def test_it_removes_the_bias_and_its_interval_holds_the_truth():
    rng, truth = np.random.default_rng(1), np.array([0.15, 0.55, 0.3])
    rates = np.array([[0.95, 0.03, 0], [0.05, 0.9, 0.25], [0, 0.07, 0.75]])
    errors, held = [], []
    for _ in range(200):
        known = np.array([rng.multinomial(n, rates[:, j]) for j, n in enumerate((40, 100, 60))]).T
        found = correct(rng.multinomial(550, rates @ truth) / 550, 550, known, 200)
        lower, upper = np.quantile(found.replicates, [0.05, 0.95], axis=0)
        errors.append(found.shares - truth)
        held.append((lower < truth) & (truth < upper))
    assert (rates @ truth - truth)[2] < -0.03  # as read
    assert np.abs(np.mean(errors, axis=0)).max() < 0.01
    assert np.mean(held, axis=0) == pytest.approx(0.9, abs=0.06)
