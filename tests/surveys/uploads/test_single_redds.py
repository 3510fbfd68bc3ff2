"""Redds with no ID, IDs that start again in each reach, and agencies' headers."""

import csv

import pytest

from surveys.ledgers import saving
from surveys.ledgers.kinds import LEDGERS
from surveys.models import ReddSighting, Season
from surveys.sheets.problems import InputError
from tests.surveys.office import codes
from tests.surveys.uploads.command import stored

REDDS = ("--kind", "redds")
HEADER = "Date,Location,#Redds,lat,lon"
WEEK = [
    "2025-10-06,Alder,1,39.4001,-121.6001",
    "2025-10-06,Alder,1,39.4001,-121.6001",
    "2025-10-06,Alder,2,39.4003,-121.6004",
    "2025-10-06,Birch,1,39.3801,-121.6101",
    "2025-10-06,Cedar,0,,",
]


def sheet(*rows, header=HEADER):
    return " / ".join([header, *rows])


def redds():
    return stored("redds")["redds"]


def ids():
    return set(ReddSighting.objects.values_list("redd_id", "latitude"))


def test_each_row_counts_its_redds_and_says_so_once(send):
    report = send(sheet(*WEEK, ",Total,5,,"), *REDDS)
    assert (report["total"]["after"], redds(), report["added"]) == (5, 5, 4)
    assert sorted(codes(report["warnings"])) == ["no-redd-id", "total-row"]
    assert "no redds" in [group["reason"] for group in report["account"]["rows"]]


def test_ids_stay_when_the_sheet_is_sorted_grown_widened_or_exported(send):
    send(sheet(*WEEK), *REDDS)
    first = ids()
    assert send(sheet(*WEEK[::-1]), *REDDS, name="sorted.csv")["unchanged"] == 4
    grown = ["2025-10-13,Alder,1,39.4009,-121.6009", *WEEK]
    assert send(sheet(*grown), *REDDS, name="grown.csv")["added"] == 1
    wider = sheet(*(f"{row},yes" for row in grown), header=f"{HEADER},fish_on_redd")
    assert send(wider, *REDDS, name="grown.csv")["errors"] == []
    export = LEDGERS["redds"].to_sheet(Season.objects.get())
    assert send(export, *REDDS, name="export.csv")["unchanged"] == 6
    assert first < ids()
    assert redds() == 6


@pytest.mark.parametrize(
    ("old", "new", "right"),
    [
        ("Alder,2,", "Alder,3,", 6),
        ("Alder,2,", "Alder,1,", 4),
        ("Birch,1", "Birch,0", 4),
        ("Birch", "Dogwood", 5),
        ("39.3801", "39.3802", 5),
        ("10-06", "10-07", 5),
    ],
)
def test_a_corrected_sheet_doubles_nothing(send, old, new, right):
    send(sheet(*WEEK), *REDDS)
    corrected = sheet(*WEEK).replace(old, new)
    if errors := send(corrected, *REDDS)["errors"]:
        assert codes(errors) == ["ambiguous-overlap"]
        send(corrected, *REDDS, "--overlap", "replace")
    assert redds() == right


@pytest.mark.parametrize("ids_come_later", [True, False])
def test_the_same_redds_with_and_without_ids_are_a_question(send, ids_come_later):
    sheets = ["date,reach / 2025-10-06,A / 2025-10-06,A"]
    sheets.insert(ids_come_later, "date,reach,redd_id / 2025-10-06,A,7 / 2025-10-06,A,8")
    send(sheets[0], *REDDS)
    assert codes(send(sheets[1], *REDDS)["errors"]) == ["ambiguous-overlap"]
    send(sheets[1], *REDDS, "--overlap", "correct")
    assert ids() == {("7", None), ("8", None)}


def test_a_second_crews_redds_are_asked_about_unless_the_reach_or_crew_differs(send):
    send("date,reach,redds / 2025-10-06,A,3", *REDDS, name="one.csv")
    second = "date,reach,redds / 2025-10-06,A,5"
    assert {answer["total"] for answer in send(second, *REDDS)["answers"]} == {5, 8}
    send(second, *REDDS, "--overlap", "add")
    send("date,reach,redds / 2025-10-06,B,4", *REDDS, name="three.csv")
    send("date,reach,redds,Observer / 2025-10-13,A,2,AB", *REDDS, name="four.csv")
    send("date,reach,redds,Observer / 2025-10-13,A,2,CD", *REDDS, name="five.csv")
    assert redds() == 3 + 5 + 4 + 2 + 2


def test_bare_rows_are_never_taken_for_a_repeat_in_silence(send):
    week = "date,reach,redds / 2025-10-06,A,6 / 2025-10-06,B,4 / 2025-10-06,C,9"
    send(week, *REDDS)
    assert "taken-for-repeat" in codes(send(week + "\n\n", *REDDS, name="b.csv")["warnings"])
    send(week + "\n\n\n", *REDDS, "--overlap", "add", name="b.csv")
    assert redds() == 38


def test_a_row_of_no_redds_takes_back_stored_ones_only_when_told_to(send):
    send("date,reach,redds / 2025-10-06,A,2", *REDDS)
    none = "date,reach,redds / 2025-10-06,A,0"
    assert (codes(send(none, *REDDS)["warnings"]), redds()) == (["not-in-sheet"], 2)
    send(none, *REDDS, "--overlap", "replace")
    assert redds() == 0


def test_next_weeks_redds_need_no_question(send):
    send("date,reach,redds / 2025-10-06,A,12 / 2025-10-06,B,9", *REDDS)
    send("date,reach,redds / 2025-10-13,A,15 / 2025-10-13,B,8", *REDDS)
    assert redds() == 44


def test_rows_with_ids_stand_beside_rows_with_none(send):
    week = "date,reach,redd_id / 2025-10-06,A,7 / 2025-10-06,A, / 2025-10-06,A, / 2025-10-06,B,none"
    send(week, *REDDS)
    report = send(f"{week} / 2025-10-13,A,7 / 2025-10-13,A,", *REDDS)
    assert (report["added"], report["unchanged"], redds()) == (2, 3, 4)


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Flag", ["11", "12", "11"]),
        ("Mark", ["A-1", "A-2", "A-1"]),
        ("Status", ["NR", "NR", "SV"]),
        ("New?", ["Y", "Y", "N"]),
        ("Seen", ["New redd", "New redd", "Still visible"]),
        ("# Redd", ["1", "1", "2"]),
    ],
)
def test_a_column_that_may_show_revisits_is_a_question(send, header, cells):
    days = ("2025-10-06", "2025-10-06", "2025-10-13")
    rows = (f"{day},A,{cell}" for day, cell in zip(days, cells, strict=True))
    errors = send(sheet(*rows, header=f"date,reach,{header}"), *REDDS)["errors"]
    assert [(e["code"], e["column"]) for e in errors] == [("undecided-column", header)]


def test_a_blank_count_is_no_redd(send):
    report = send("date,reach,redds / 2025-10-06,A,2 / 2025-10-06,B,", *REDDS)
    assert codes(report["errors"]) == ["missing-value"]


NUMBERED = "date,reach,redd"


@pytest.mark.parametrize(
    ("sheets", "right"),
    [
        (["06,A,1 / 06,A,2 / 06,B,1 / 13,B,1"], 3),
        (["06,A,1 / 06,A,2 / 07,B,1 / 07,B,2"], 4),
        (["06,A,1 / 06,A,2", "13,A,1 / 13,B,1 / 13,A,3", "20,B,1 / 20,A,2 / 20,B,2"], 5),
    ],
)
def test_ids_that_start_again_in_each_reach_are_separate_redds(send, sheets, right):
    for rows in [*sheets, sheets[0]]:
        dated = [f"2025-10-{row}" for row in rows.split(" / ")]
        assert send(sheet(*dated[::-1], header=NUMBERED) + "\n" * redds(), *REDDS)["errors"] == []
    assert redds() == right


@pytest.mark.parametrize(("column", "right"), [("redd_in_reach", 4), ("redd_in_stream", 2)])
def test_the_same_ids_in_another_reach_are_asked_about(send, column, right):
    first = f"{NUMBERED} / 2025-10-06,A,1 / 2025-10-06,A,2"
    send(first, *REDDS)
    second = first.replace(",A,", ",B,")
    assert codes(send(second, *REDDS)["errors"]) == ["redd-numbering"]
    send(second, *REDDS, "--map", f"redd={column}")
    assert redds() == right


def test_one_id_in_two_reaches_on_a_day_is_a_slip(send):
    rows = "2025-10-06,A,11 / 2025-10-06,A,12 / 2025-10-06,B,12 / 2025-10-06,B,14"
    errors = send(f"{NUMBERED} / {rows}", *REDDS)["errors"]
    assert [(e["code"], e["row"]) for e in errors] == [("repeated-row", 4)]


def test_a_typed_visit_needs_its_id_and_finds_its_reachs_redd(send):
    send(f"{NUMBERED} / 2025-10-06,A,1 / 2025-10-06,B,1", *REDDS)
    season, visit = Season.objects.get(), {"date": "2025-10-13", "reach": "B"}
    with pytest.raises(InputError, match="redd ID"):
        saving.add(LEDGERS["redds"], season, [visit], None)
    saving.add(LEDGERS["redds"], season, [visit | {"redd_id": "1"}], None)
    assert (ReddSighting.objects.count(), redds()) == (3, 2)


def test_wdfws_headers_are_recognised(send):
    header = "Survey_Date,Reach_Name,SurveyType,SurveyMethod,NewReddCount,PreviousReddCount"
    send(sheet("2025-10-06,Upper,Index,Foot,4,9", header=header), "--kind", "redd-counts")
    assert stored("redds", "redd_methods") == {"redds": 4, "redd_methods": ["ground"]}


def test_the_feathers_redds_of_2016(send, shared):
    content = (shared / "data/redds/feather_redds_2016.csv").read_bytes()
    report = send(content, *REDDS, "--season", "feather-fall-2016")
    assert (report["errors"], redds(), len(stored("reaches")["reaches"])) == ([], 1570, 9)


def test_the_newaukums_ids_start_again_in_each_reach(send, shared):
    path, stream = shared / "data/redds/newaukum_coho_redds_2019.csv", "North Fork Newaukum River"
    with path.open() as file:
        right = {
            (r["Reach"], r["Redd_name"]) for r in csv.DictReader(file) if r["Stream"] == stream
        }
    season = ("--season", "newaukum-coho-fall-2019")
    send(path.read_bytes(), *REDDS, *season, "--only", f"Stream={stream}")
    assert redds() == len(right)
