"""Rows that look like more of the same count, and are not. All values are invented."""

from datetime import date, timedelta

import pytest

from surveys.models import PassageCount
from tests.surveys.office import codes
from tests.surveys.uploads.books import book
from tests.surveys.uploads.command import stored

pytestmark = pytest.mark.no_database  # the other upload tests save the same kinds of record

PASSAGE, TRAP = ("--kind", "passage"), ("--kind", "counts", "--set", "kind=trap")
REDDS = ("--kind", "redd-counts", "--set", "method=ground")
COUNTS = [65, 38, 99, 12, 47, 81, 23, 56]


def days(counts=COUNTS):
    return [f"{date(2025, 10, 6) + timedelta(n)},{count}" for n, count in enumerate(counts)]


def sheet(*rows):
    return " / ".join(["Date,Count", *rows])


@pytest.mark.parametrize(
    ("first", "second", "options"),
    [
        ("Counted live", "Downstream migration", PASSAGE),
        ("Counted live", "Weir mortalities", PASSAGE),
        ("Daily", "To date", PASSAGE),
        ("Trapped", "Released upstream", TRAP),
        ("Redd", "Live fish", REDDS),
        ("Index", "QA resurvey", REDDS),
    ],
)
def test_a_column_that_says_what_each_row_counts_is_asked_about(send, first, second, options):
    text = f"Date,Reach,What,Count / 2025-10-06,R1,{first},12 / 2025-10-06,R1,{second},30"
    assert [(e["code"], e["column"]) for e in send(text, *options)["errors"]] == [
        ("undecided-column", "What")
    ]


@pytest.mark.parametrize("header", ["Reader", "Look"])
def test_rows_that_only_an_unheeded_column_tells_apart_are_added_with_a_warning(send, header):
    text = f"Date,Time,{header},Up / 2025-10-06,8:00,AB,12 / 2025-10-06,8:00,CD,12"
    warnings = send(text, *PASSAGE)["warnings"]
    assert [(w["code"], w["column"]) for w in warnings] == [("added-across", header)]


def test_a_column_that_only_describes_its_survey_needs_no_word(send):
    text = "Date,Sky,Up / 2025-10-06,Clear,12 / 2025-10-06,Clear,15 / 2025-10-07,Rain,40"
    assert send(text, *PASSAGE)["warnings"] == []


def test_a_weeks_total_that_has_a_date_is_asked_about(send):
    rows = days()
    text = sheet(*rows[:4], "2025-10-09,214", *rows[4:], "2025-10-13,207")
    assert [e["row"] for e in send(text, *PASSAGE)["errors"]] == [6, 11]
    send(text, *PASSAGE, "--bare-totals", "leave-out")
    assert stored("passage") == {"passage": sum(COUNTS)}


def test_two_footers_that_fall_short_are_both_asked_about(send):
    errors = send(sheet(*days(), ",400", ",400"), *PASSAGE)["errors"]
    assert [(e["code"], e["row"]) for e in errors] == [("bare-total", 10), ("bare-total", 11)]


@pytest.mark.parametrize(
    "last", ["15,Average", "30,277 total SH to date", "30,cumulative 512 steelhead"]
)
def test_a_rating_or_a_remark_does_not_make_a_total(send, last):
    send(f"Date,Count,Water / 2025-10-06,10,Good / 2025-10-07,20, / 2025-10-08,{last}", *PASSAGE)
    assert stored("passage") == {"passage": 30 + int(last[:2])}


@pytest.mark.parametrize(
    ("last", "total", "is_warned"),
    [([-999], 421, True), ([9999], 10420, True), ([-60, -99], 262, False)],
)
def test_a_code_for_a_missing_count(send, last, total, is_warned):
    report = send(sheet(*days([*COUNTS, *last])), *PASSAGE)
    assert stored("passage") == {"passage": total}
    assert ("missing-code" in codes(report["warnings"])) is is_warned


def test_species_that_are_kept_as_a_field_still_choose_the_rows(send):
    send("Date,Count,Fish / 2025-10-06,30,Chinook / 2025-10-06,11,Coho", "--keep", "Fish=choice")
    assert stored("handled") == {"handled": 30}


def test_a_lone_tab_named_for_another_species_is_pointed_out(send):
    assert "species-in-title" in codes(send(book(Coho=sheet(*days())), *TRAP)["warnings"])


def test_holding_a_species_heading_does_not_let_its_rows_in(send):
    rows = days()
    report = send(sheet(*rows[:4], "Coho,", *rows[4:]), *PASSAGE, "--hold")
    assert (codes(report["errors"]), PassageCount.objects.count()) == (["species-heading"], 0)


@pytest.mark.parametrize(
    "text",
    ["Date (UTC),Count / 2025-10-07 01:30,12", "Date,Time (GMT),Count / 2025-10-07,01:30,12"],
)
def test_a_header_may_say_that_its_times_are_utc(send, text):
    send(text, *PASSAGE)
    assert PassageCount.objects.get().date == date(2025, 10, 6)


def test_hours_that_pass_midnight_under_one_date_are_pointed_out(send):
    report = send("Date,Time,Count / 2025-10-06,22:00,12 / ,23:00,5 / ,00:00,8", *PASSAGE)
    assert [w["row"] for w in report["warnings"] if w["code"] == "past-midnight"] == [4]


def test_a_surveys_status_is_one_question(send):
    trips = "TripID,Date,Reach,QC / 1,2025-10-07,1,OK / 2,2025-10-07,1,Duplicate"
    report = send(book(Trips=trips, Chops="TripID,Count / 1,10 / 2,10"))
    assert [(e["code"], e["column"]) for e in report["errors"]] == [("undecided-column", "QC")]


YEARS = " / ".join(f"{y}-10-0{n},{y}-10-1{n},{n}" for y in (2023, 2024, 2025) for n in (1, 2, 3))


def test_a_traps_date_is_known_by_its_values(send):
    send(f"Date Trapped,Date Entered,Count / {YEARS}", *TRAP)
    assert stored("counted") == {"counted": 6}


def test_two_columns_that_may_be_a_traps_date_are_asked_about(send):
    errors = send(f"Set,Pulled,Count / {YEARS}", *TRAP)["errors"]
    assert [error["column"] for error in errors] == ["Set", "Pulled"]


@pytest.mark.parametrize(("moved", "redds"), [(0.001, 0), (0.0001, 4)])
def test_redd_numbers_that_start_again_on_each_survey_are_asked_about(send, moved, redds):
    rows = [
        f"2025-10-{day},{n},{40.5 + n / 100 + shift:.5f},-122.3"
        for day, shift in ((14, 0), (21, moved))
        for n in range(1, 5)
    ]
    text = " / ".join(["Date,Redd ID,Latitude (WGS 84),Longitude (WGS 84)", *rows])
    assert len(send(text, "--kind", "redds")["errors"]) == (not redds)
    assert stored("redds") == {"redds": redds}


def test_an_id_that_has_stuck_is_pointed_out(send):
    rows = (f"2025-10-14,301,{depth}" for depth in range(40, 45))
    report = send(" / ".join(["Date,Redd ID,Depth", *rows]), "--kind", "redds")
    assert set(codes(report["warnings"])) == {"repeated-id", "no-unit"}


def test_redds_with_no_id_may_have_a_tab_a_week(send):
    tabs = {f"Week {n}": f"Date,Reach / 2025-10-1{n},R1 / 2025-10-1{n},R1" for n in (1, 8)}
    send(book(**tabs), "--kind", "redds")
    assert stored("redds") == {"redds": 4}
