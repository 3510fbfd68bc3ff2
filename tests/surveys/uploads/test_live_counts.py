"""Sheets of live and dead counts. The rows are invented, under the agencies' headers."""

import pytest

from surveys.models import Flag, LiveCount, Reach, ReddCount, Tally, Upload
from tests.surveys.uploads.command import import_file

COHO = ("--season", "mill-coho-fall-2025")
WASHINGTON = """\
SurveyID,SurveyDate,StreamCatalogCode,StreamName,Tributary To,UpperRiverMile,LowerRiverMile,Observers,SurveyMethod,\
StreamVisibility,StreamVisibilityFeet,SurveyType,SpeciesAbbr,Species,Run,RunYear,LiveTotal,LiveAdultMale,LiveAdultFemale,\
LiveJack,DeadTotal,DeadAdultMale,DeadPreviouslySampled,NewReddCount,PreviousReddCount,CombinedReddCount
1,12/16/2025,23.01,Mill Creek,Big R,2.50,0.00,AB,Foot,Good,3,Index,COHO,Coho,Fall,2025,120,60,50,10,8,5,,14,,14
1,12/16/2025,23.01,Mill Creek,Big R,2.50,0.00,AB,Foot,Good,3,Index,CHUM,Chum,Fall,2025,900,,,,40,,,3,,3
2,12/16/2025,23.01,Mill Creek,Big R,4.1,2.5,AB,Foot,Fair,2,Index,COHO,Coho,Fall,2025,30,,,,,,,2,,2
3,01/13/2026,23.01,Mill Creek,Big R,2.5,0,AB,Foot,Good,4,Index,COHO,Coho,Fall,2025,0,,,,21,,4,1,14,15
4,01/13/2026,23.01,Mill Creek,Big R,4.1,2.5,AB,Foot,Poor,1,Index,COHO,Coho,Fall,2025,,,,,,,,,,
5,12/17/2024,23.01,Mill Creek,Big R,2.5,0,AB,Foot,Good,3,Index,COHO,Coho,Fall,2024,77,,,,1,,,5,,5
"""
OTHER_STREAM = (
    "6,12/16/2025,23.09,Bear Creek,Small River,1,0,CD,Foot,Good,3,Index,COHO,Coho,Fall,2025,55\n"
)


@pytest.fixture
def send(tmp_path, db):
    def import_text(text, *options):
        (path := tmp_path / "counts.csv").write_text(text, encoding="utf-8")
        return import_file(path, *options)

    return import_text


def stored():
    return list(LiveCount.objects.order_by("date", "pk").values_list("live", "dead"))


def codes(problems):
    return [problem["code"] for problem in problems]


def test_washingtons_export_is_known_unaided_and_its_miles_become_reaches(send):
    report, refusal = send(WASHINGTON, *COHO)
    assert (refusal, report["kind"]) == (None, "live-counts")
    assert (report["added"], report["left_out"], report["total"]["after"]) == (3, 3, 150)
    assert stored() == [(120, 8), (30, None), (0, 21)]
    assert list(Reach.objects.values_list("code", "downstream", "upstream")) == [
        ("RM 0-2.5", 0, 2.5),
        ("RM 2.5-4.1", 2.5, 4.1),
    ]
    assert len(report["account"]["columns"]) == WASHINGTON.splitlines()[0].count(",") + 1


def test_each_kind_in_a_sheet_says_how_to_take_the_other_and_that_works(send):
    (told,) = (w for w in send(WASHINGTON, *COHO)[0]["warnings"] if w["code"] == "other-kind")
    assert (told["column"], "--kind redd-counts" in told["message"]) == ("NewReddCount", True)
    report, refusal = send(WASHINGTON, *COHO, "--kind", "redd-counts")
    assert (refusal, "other-kind" in codes(report["warnings"])) == (None, True)
    assert sorted(ReddCount.objects.values_list("new_redds", flat=True)) == [1, 2, 14]
    assert (len(stored()), Reach.objects.count()) == (3, 2)


def test_several_streams_are_one_question(send):
    assert codes(send(WASHINGTON + OTHER_STREAM, *COHO)[0]["errors"]) == ["several-streams"]
    report, _ = send(WASHINGTON + OTHER_STREAM, *COHO, "--only", "StreamName=Mill Creek")
    assert report["total"]["after"] == 150


def test_two_streams_of_one_name_are_told_apart_by_their_codes(send):
    text = WASHINGTON + OTHER_STREAM.replace("Bear", "Mill")
    (error,) = send(text, *COHO, "--only", "StreamName=Mill Creek")[0]["errors"]
    assert (error["code"], error["column"]) == ("several-streams", "StreamCatalogCode")


def test_miles_find_the_reach_that_has_those_ends(send):
    send("date,reach,live\n2025-10-14,Index,5")
    Reach.objects.update(downstream=0, upstream=2.5)
    send("date,Upper RM,Lower RM,live\n2025-10-21,2.5,0,9")
    assert list(LiveCount.objects.values_list("reach__code", flat=True)) == ["Index", "Index"]


@pytest.mark.parametrize(
    ("header", "cells", "counts"),
    [
        ("# Live,# Dead", "40,3", (40, 3)),
        ("AliveCount,DeadCount,TotalCount", "40,3,43", (40, 3)),
        ("Live Fish,Carcasses", "40,3", (40, 3)),
        ("Number of live fish observed", "40", (40, None)),
        ("Live Adults,Live Jacks,Dead Males,Dead Females,Redds", "36,4,1,2,7", (40, 3)),
        ("Chinook Live,Chinook Dead,Coho Live,Coho Dead", "40,3,500,60", (40, 3)),
        ("Live,Live Males,Live Females", "40,15,25", (40, None)),
    ],
)
def test_other_programs_headers_are_known(send, header, cells, counts):
    assert send(f"Date,{header}\n2025-10-14,{cells}")[1] is None
    assert stored() == [counts]


@pytest.mark.parametrize(
    "header", ["Live,Jacks", "Live,Live Jacks", "Ground Live,Air Live", "Count,Dead"]
)
def test_a_column_that_may_hold_more_live_fish_is_asked_about(send, header):
    report, _ = send(f"Date,{header}\n2025-10-14,40,6", "--kind", "live-counts")
    assert "undecided-column" in codes(report["errors"])


def test_a_blank_is_not_a_zero(send):
    report, _ = send("date,live,dead\n2025-10-14,12,\n2025-10-21,,5\n2025-10-28,,\n2025-11-04,0,0")
    assert stored() == [(12, None), (None, 5), (0, 0)]
    assert (report["left_out"], codes(report["warnings"])) == (1, ["blank-count"])


def test_rows_that_nothing_tells_apart_are_all_kept_and_never_added(send):
    report, _ = send("date,reach,live\n2025-10-14,R1,40\n2025-10-14,R1,44\n2025-10-21,R1,9")
    assert stored() == [(40, None), (44, None), (9, None)]
    assert codes(report["warnings"]) == ["repeated-count"]
    assert Upload.objects.get().season.flags.get().code == "repeated-count"


def test_a_carcass_sheet_with_a_column_of_live_fish_stays_a_carcass_sheet(send):
    text = "date,period,action,count,live\n2025-10-14,1,chopped,7,30"
    report, _ = send(text)
    assert (report["kind"], Tally.objects.get().count, stored()) == ("carcasses", 7, [])
    assert "other-kind" in codes(report["warnings"])
    assert send(text.replace("chopped", "eaten"))[0]["kind"] == "carcasses"


@pytest.mark.parametrize(
    ("header", "text", "is_stored"),
    [
        ("Comments", "Not surveyed - high water", True),
        ("Visibility Description", "too muddy to count", True),
        ("Fish Presence", "Fish present but not counted in Live", False),
        ("Surveyed?", "N", False),
    ],
)
def test_a_zero_whose_row_says_that_it_was_not_counted_is_questioned(send, header, text, is_stored):
    rows = f"2025-11-04,0,\n2025-11-11,0,{text}\n2025-11-18,40,"
    report, refusal = send(f"date,live,{header}\n{rows}", *COHO)
    assert refusal is None
    assert [w["row"] for w in report["warnings"] if w["code"] == "zero-not-counted"] == [3]
    flags = Flag.objects.filter(code="zero-not-counted")
    assert flags.count() == is_stored
