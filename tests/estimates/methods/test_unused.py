"""What a method has no use for is noted, and changes nothing."""

from dataclasses import replace

import pytest

from estimates.management.carcass_files import with_unused_files
from estimates.methods.schedule import Schedule
from tests.estimates.methods.seasons import CONSTANT, hard, notices, run

pytestmark = pytest.mark.no_database

SEASON = hard("small-400-flow", with_flow=True)
TWO_TAGS = SEASON.with_two_tags(5)
SAMPLED = replace(SEASON, schedule=Schedule.build(13, sampling=[2] * 13))
PERCENTILE = {"interval": "percentile", "replicates": 20}


@pytest.mark.parametrize(
    ("method", "data", "options", "words"),
    [
        ("smooth", SEASON, PERCENTILE, "percentile interval"),
        ("latent", SEASON, PERCENTILE, "percentile interval"),
        ("latent", TWO_TAGS, {}, "Second tags"),
        ("jolly-seber", TWO_TAGS, {}, "Second tags"),
        ("schaefer", SAMPLED, {}, "sampling rates"),
    ],
)
def test_it_is_noted(method, data, options, words):
    notice = notices(run(method, data, **options))["not-used"]
    assert (words in notice.message, notice.level) == (True, "note")


def test_a_method_that_uses_it_says_nothing():
    assert "not-used" not in notices(run("cjs", SAMPLED, **PERCENTILE, **CONSTANT))
    assert "not-used" not in notices(run("smooth", TWO_TAGS))


@pytest.mark.parametrize(
    ("flag", "method", "options", "is_noted"),
    [
        ("flow", "petersen", {}, True),
        ("flow", "cjs", CONSTANT, True),
        ("flow", "cjs", {"capture": "flow"}, False),
        ("flow", "smooth", {}, False),
        ("intervals", "jolly-seber", {}, True),
        ("intervals", "cjs", CONSTANT, False),
    ],
)
def test_a_file_is_noted_only_where_it_was_given_and_unused(flag, method, options, is_noted):
    result = run(method, hard("small-400-flow", with_flow=True, skipped=7), **options)
    no_files = {"flow": None, "intervals": None}
    assert with_unused_files(result, no_files).warnings == result.warnings
    noted = with_unused_files(result, no_files | {flag: "given.csv"})
    assert ("not-used" in notices(noted)) == is_noted
