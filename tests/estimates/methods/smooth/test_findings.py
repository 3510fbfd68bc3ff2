"""Which of the survey's warnings stand, once the smooth model has been fitted."""

import pytest

from tests.estimates.methods.seasons import CONSTANT, hard, notices, run

pytestmark = pytest.mark.no_database


@pytest.mark.parametrize(
    ("design", "changes", "code", "level"),
    [
        ("ideal", {"surveys": 6, "peak": 3, "spread": 1}, "early-stop", "note"),
        ("late", {}, "early-stop", "warning"),
        ("early", {}, "late-start", "warning"),
        ("skipped-zeros", {}, "empty-period", "warning"),
    ],
)
def test_a_warning_becomes_a_note_only_where_few_fish_are_at_stake(design, changes, code, level):
    data = hard(design, **changes)
    assert notices(run("cjs", data, **CONSTANT))[code].level == "warning"
    assert notices(run("smooth", data))[code].level == level


def test_only_other_methods_refer_the_reader_to_it():
    data = hard("late")
    assert (
        "the automatic choice or the smooth model"
        in notices(run("cjs", data, **CONSTANT))["early-stop"].remedy
    )
    remedy = notices(run("smooth", data))["early-stop"].remedy
    assert remedy == "Report this as the run so far. Survey until none are fresh."
