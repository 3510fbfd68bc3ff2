"""The directional TEST 3.SR."""

import pytest

from estimates.methods.goodness import carcass_age_test
from tests.estimates.methods.seasons import CONSTANT, hard, notices, real, run, written

pytestmark = pytest.mark.no_database


def test_one_table_gives_the_mantel_haenszel_statistic():
    """Of 100 old tags 22 come back, and of 200 new ones 72. The old are expected to give 94 / 3."""
    data = written({"112": 22, "110": 78, "012": 72, "010": 128, "100": 300})
    test = carcass_age_test(data)
    variance = 100 * 200 * 94 * 206 / (300**2 * 299)
    assert (test.old, test.new, test.z) == pytest.approx(
        (0.22, 0.36, (22 - 94 / 3) / variance**0.5)
    )
    warning = notices(run("cjs", data, **CONSTANT))["carcass-age"]
    assert "22% of the time, and new ones 36%" in warning.message


@pytest.mark.parametrize(
    ("design", "way"), [("fading-released", "high"), ("scavenged-released", "low")]
)
def test_the_warning_says_which_way_the_estimate_errs(design, way):
    result = run("cjs", hard(design, fish=6000), **CONSTANT)
    assert (result.estimate > 6000) == (way == "high")
    assert f"too {way}" in notices(result)["carcass-age"].message


def test_chopped_recaptures_give_no_test():
    assert carcass_age_test(hard("decay")) is None


def test_it_seldom_fires_on_a_good_season():
    tests = [carcass_age_test(hard("ideal-released", seed)) for seed in range(40)]
    assert sum(test.is_significant for test in tests) <= 6


def test_it_fires_on_the_american_river(shared):
    assert "carcass-age" in notices(run("cjs", real(shared, "AR_2021"), **CONSTANT))
