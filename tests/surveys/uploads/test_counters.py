"""A day's total beside its timed rows, and two ladders that count alike."""

import pytest

from tests.surveys.office import codes
from tests.surveys.uploads.command import stored

PASSAGE = ("--kind", "passage")
HOURS = "date,time,up,down / 2025-10-06,01:00,15,1 / 2025-10-06,02:00,22,0"


def totals(report):
    return {a["overlap"]: a["total"] for a in report["answers"] if not a["replaces"]}


@pytest.mark.parametrize(
    "sheet",
    [
        f"{HOURS} / 2025-10-06,,37,1",
        f"{HOURS} / 2025-10-06,,60,0",
        "date,time,up / 2025-10-06,,36 / 2025-10-06,01:00,36",
        "date,time,up / 2025-10-06,01:00,14 / ,02:00,22 / ,,20",
    ],
)
def test_a_row_with_no_time_beside_its_days_timed_rows_is_a_question(send, sheet):
    report = send(sheet, *PASSAGE)
    assert codes(report["errors"]) == ["bare-total"]
    assert report["totals_answers"][0]["total"] == 36


@pytest.mark.parametrize(
    ("sheet", "right"),
    [
        (f"{HOURS} / 2025-10-06,,1,0", 37),
        (f"{HOURS} / 2025-10-07,,20,0", 56),
        ("date,time,species,up / 2025-10-06,01:00,Chinook,14 / 2025-10-06,,Coho,9", 14),
    ],
)
def test_one_fish_another_day_or_another_species_with_no_time_is_no_question(send, sheet, right):
    assert send(sheet, *PASSAGE)["total"]["after"] == right


def test_a_days_total_that_its_stored_hours_come_to_is_left_out(send):
    send(HOURS, *PASSAGE)
    report = send("date,count / 2025-10-06,36 / 2025-10-07,5", *PASSAGE)
    assert (report["added"], report["left_out"]) == (1, 1)
    assert codes(report["warnings"]) == ["day-total"]
    assert stored("passage") == {"passage": 41}


@pytest.mark.parametrize(
    ("first", "second", "replaced", "added"),
    [
        (HOURS, "date,count / 2025-10-06,40", 40, 76),
        ("date,count / 2025-10-06,36 / 2025-10-07,5", HOURS, 41, 77),
    ],
)
def test_any_other_days_total_and_hours_are_asked_about(send, first, second, replaced, added):
    send(first, *PASSAGE)
    assert totals(send(second, *PASSAGE)) == {"replace": replaced, "add": added}
    doubled = send(second, *PASSAGE, "--overlap", "add", "--dry-run")
    assert doubled["total"]["after"] == added
    assert "counted-twice" in codes(doubled["warnings"])
    send(second, *PASSAGE, "--overlap", "correct")
    assert stored("passage") == {"passage": replaced}


def test_hours_that_name_no_ladder_may_be_those_of_a_stored_total(send):
    send("date,ladder,count / 2025-10-06,North,36", *PASSAGE)
    assert totals(send(HOURS, *PASSAGE)) == {"replace": 36, "add": 72}


def ladder(name, days=4, header="date,ladder,count"):
    return " / ".join([header, *(f"2025-10-{10 + n},{name},{20 + n}" for n in range(days))])


@pytest.mark.parametrize(("first", "second"), [("North", "South"), ("Ladder 1", "Ladder 2")])
def test_two_named_ladders_with_the_same_counts_both_count(send, first, second):
    send(ladder(first), *PASSAGE, name="a.csv")
    assert send(ladder(second), *PASSAGE, name="b.csv")["total"]["after"] == 2 * 86


def test_two_named_traps_with_the_same_counts_both_count(send):
    for name in ("Upper", "Lower"):
        sheet = ladder(f"trap,{name}", header="date,kind,place,count")
        send(sheet, "--kind", "counts", name=f"{name}.csv")
    assert stored("counted") == {"counted": 2 * 86}


def test_a_ladder_that_the_season_has_is_no_correction_of_another(send):
    send("date,ladder,count / 2025-10-01,South,3", *PASSAGE)
    send(ladder("North"), *PASSAGE)
    assert send(ladder("South"), *PASSAGE)["total"]["after"] == 3 + 2 * 86


@pytest.mark.parametrize(
    ("second", "days", "name"),
    [("North ladder", 4, "b.csv"), ("South", 4, "a corrected.csv"), ("South", 14, "b.csv")],
)
def test_a_ladders_name_that_may_have_been_corrected_is_asked_about(send, second, days, name):
    send(ladder("North", days), *PASSAGE, name="a.csv")
    report = send(ladder(second, days), *PASSAGE, name=name)
    assert codes(report["errors"]) == ["ambiguous-overlap"]
