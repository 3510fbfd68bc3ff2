"""Several columns that are one field, and values in other forms. All values are invented."""

import pytest

from surveys.imports import mending
from surveys.models import (
    AnglerCount,
    AnglerInterview,
    Encounter,
    FishCount,
    HeldRow,
    PassageCount,
    ReddCount,
    ReddSighting,
    SnorkelCount,
    Tally,
)
from tests.surveys.office import codes
from tests.surveys.uploads.command import stored

pytestmark = pytest.mark.no_database  # the other upload tests save the same kinds of record

PASSAGE, REDDS = ("--kind", "passage"), ("--kind", "redds")


def tallies(*names):
    return sorted(Tally.objects.values_list(*names, "count"))


def test_the_column_that_a_tag_is_in_says_what_was_done(send):
    send("week,Tag #,Recap ID,Chop ID,Sex / 1,11,,,F / 2,,11,, / 3,,,11, / 3,,,,M")
    seen = Encounter.objects.order_by("period__number").values_list("action", flat=True)
    assert (list(seen), tallies("sex")) == (["tagged", "recaptured", "chopped"], [("M", 1)])


def test_two_tags_in_one_row_are_an_error(send):
    report = send("week,tag,Recap ID / 1,11,12", "--map", "tag=tag", "--map", "Recap ID=tag")
    assert [(error["row"], error["code"]) for error in report["errors"]] == [(2, "bad-value")]


def test_each_kind_of_chop_keeps_what_its_header_says(send):
    header = "week,Female Chops,Male Chops,Jack Chops,Skeletons,Total"
    report = send(f"{header} / 1,4,2,1,3,10 / 2,0,0,0,0,0 / 3,1,0,0,0,2 / Total,5,2,1,3,12")
    assert tallies("sex", "size", "condition") == [
        ("", "", "skeleton", 3), ("F", "", "", 1), ("F", "", "", 4), ("M", "", "", 2), ("M", "grilse", "", 1),
    ]  # fmt: skip
    assert 4 in [w["row"] for w in report["warnings"] if w["code"] == "total-differs"]


def test_chop_columns_that_could_overlap_are_asked_about(send):
    assert send("week,Male Chops,Female Chops,Clipped Chops / 1,4,3,2")["errors"]
    assert stored("handled") == {"handled": 0}


def test_a_fish_beside_chop_columns_is_counted_once(send):
    send("week,tag,action,sex,Female Chops,Male Chops / 1,11,T,F,2,3 / 1,12,T,M,0,0")
    assert (stored("tags"), tallies("sex")) == ({"tags": 2}, [("F", 2), ("M", 3)])


def test_one_bad_count_holds_its_whole_row_and_is_mended_alone(send, biologist):
    send("week,Female Chops,Male Chops / 1,4,2 / 2,3,x", "--hold")
    assert stored("handled") == {"handled": 6}
    held = HeldRow.objects.get()
    name = next(column for header, column, _ in held.cells if header == "Male Chops")
    mending.settle(held, {name: "5"}, biologist, "From the paper", create=True)
    assert tallies("sex") == [("F", 3), ("F", 4), ("M", 2), ("M", 5)]


def test_each_ladder_keeps_its_own_outages(send):
    send(
        "Date,North Count,North Hours,South Count,South Hours / 2025-10-14,40,24,,0 / 2025-10-15,5,12,0,24",
        *PASSAGE,
    )
    assert list(PassageCount.objects.order_by("date", "counter").values_list("counter", "up", "hours")) == [
        ("North", 40, 24), ("South", None, 0), ("North", 5, 12), ("South", 0, 24),
    ]  # fmt: skip


@pytest.mark.parametrize(
    ("headers", "right"),
    [
        ("Chinook,Steelhead", [("", "chinook", 9, 0), ("", "steelhead", 2, 0)]),
        ("Gate 1,Gate 2", [("Gate 1", "", 9, 0), ("Gate 2", "", 2, 0)]),
        ("Going up,Going down", [("", "", 0, 2), ("", "", 9, 0)]),
    ],
)
def test_counts_that_are_mapped_together_keep_what_tells_them_apart(send, headers, right):
    mapped = [flag for header in headers.split(",") for flag in ("--map", f"{header}=count")]
    send(f"Date,{headers} / 2025-10-14,9,2", *PASSAGE, *mapped)
    assert sorted(PassageCount.objects.values_list("counter", "species", "up", "down")) == right


def test_a_total_is_never_added_to_its_parts_even_if_mapped_with_them(send):
    mapped = [
        flag for header in ("Shore", "Boat", "Both") for flag in ("--map", f"{header}=anglers")
    ]
    sheet = "Date,Section,Shore,Boat,Both / 2025-10-14,A,4,7,11 / 2025-10-15,A,1,2,3"
    send(sheet, "--kind", "angler-counts", *mapped)
    assert stored("anglers") == {"anglers": 14}


def test_a_column_for_each_reach(send):
    send(
        "Date,Upper,Lower / 2025-10-14,4,0",
        "--kind",
        "redd-counts",
        "--map",
        "Upper=new_redds",
        "--map",
        "Lower=new_redds",
    )
    assert sorted(ReddCount.objects.values_list("reach__code", "new_redds")) == [
        ("Lower", 0),
        ("Upper", 4),
    ]


def test_a_stream_and_a_number_can_name_a_reach_together(send):
    sheet = "Date,Stream,Reach,Redds / 2025-10-14,Mill,1,4 / 2025-10-14,Deer,1,2"
    send(sheet, "--kind", "redd-counts", "--map", "Stream=reach", "--map", "Reach=reach")
    assert stored("reaches", "redds") == {"reaches": ["Deer 1", "Mill 1"], "redds": 6}


def test_two_columns_with_one_header_are_asked_about_only_if_they_disagree(send):
    assert codes(send("Date,Count,Date / 2025-10-14,4,2025-10-15")["errors"]) == [
        "ambiguous-column"
    ]
    send("Date,Count,Date / 2025-10-14,4,10/14/2025 / ,5,2025-10-15")
    assert stored("dates") == {"dates": ["2025-10-14", "2025-10-15"]}


@pytest.mark.parametrize(
    "sheet",
    [
        "Year,Day,count / 2025,30-Dec,1 / 2026,2-Jan,2",
        "Year,Day,count / 2025,30-Dec,1 / 2025,2-Jan,2",
        "Year,Month,Day,count / 2025,12,30,1 / 2026,1,2,2",
        "Year,Month,Day,count / 2025,Dec,30,1 / 2026,Jan,2,2",
        "Year,Julian day,count / 2025,364,1 / 2026,2,2",
        "Year,Date,count / 2025-26,12/30,1 / 2025-26,1/2,2",
        "Date,count / Dec 30,1 / Jan 2,2",
    ],
)
def test_a_day_finds_its_year(send, sheet):
    send(sheet, *PASSAGE)
    assert [str(day) for day in PassageCount.objects.order_by("up").values_list("date", flat=True)] == [
        "2025-12-30", "2026-01-02"
    ]  # fmt: skip


def test_a_set_value_fills_only_blanks_and_is_checked(send):
    sheet = "date,reach,count / 2025-10-14,R2,4 / 2025-10-15,R2,1 / 2025-10-15,,5"
    assert codes(send(sheet, "--set", "colur=red")["errors"]) == ["bad-setting"]
    assert codes(send(sheet, "--set", "sex=purple")["errors"]) == ["bad-setting"]
    send(sheet, "--set", "reach=R1", "--set", "sex=F")
    assert tallies("survey__reach__code", "sex") == [("R1", "F", 5), ("R2", "F", 1), ("R2", "F", 4)]


def test_inches_are_asked_about_unless_the_header_says(send):
    assert codes(send("week,tag,action,Length / 1,1,T,30")["errors"]) == ["ambiguous-unit"]
    send("week,tag,action,FL (in) / 1,1,T,30")
    assert stored("lengths") == {"lengths": [762]}


@pytest.mark.parametrize(
    ("latitude", "longitude"),
    [
        ("38 30 36", "-121 15 18"),
        ("38°30.6'N", "121°15.3'W"),
        ("N38.51", "W121.255"),
        ("38:30:36N", "121-15-18 W"),
    ],
)
def test_degrees_minutes_and_seconds(send, latitude, longitude):
    send(f"date,redd_id,lat,lon / 2025-10-14,A,{latitude},{longitude}", *REDDS)
    assert ReddSighting.objects.values_list("latitude", "longitude").get() == (38.51, -121.255)


def test_utm_needs_its_zone(send):
    """An easting of 500,000 is a zone's own meridian, and 45° is 4,982,950.4 m up it."""
    sheet = "date,redd_id,Northing,Easting / 2025-10-14,A,4982950.4,500000"
    assert "needs-utm-zone" in codes(send(sheet, *REDDS, "--dry-run")["warnings"])
    send(sheet, *REDDS, "--set", "utm_zone=10")
    assert ReddSighting.objects.values_list("latitude", "longitude").get() == pytest.approx(
        (45, -123), abs=1e-5
    )


@pytest.mark.parametrize("header", ["Recap #", "Recapture No", "Chop #"])
def test_tags_under_a_header_that_could_be_a_counts_are_not_added_up(send, header):
    send(f"week,Tag #,{header} / 1,1001, / 1,1002, / 2,,1001")
    assert stored("handled", "tags") == {"handled": 3, "tags": 2}


@pytest.mark.parametrize(
    "sheet",
    [
        "week,Tag #,Recap # / 2,1003, / 2,,1001",
        "week,Tag #,Seen / 1,1001, / 2,,1001",
        "Date,Tag,Recovery Date / 2025-10-07,1001,2025-10-14",
    ],
)
def test_a_column_that_may_hold_recoveries_is_asked_about(send, sheet):
    assert codes(send(sheet)["errors"]) == ["undecided-column"]


LADDERS = "Date,North Up,North Down,South Up,South Down,{} / 2025-10-01,31,2,9,1,{} / 2025-10-02,7,0,4,4,{}"


def test_a_count_beside_two_ladders_is_their_net_or_a_question(send):
    assert codes(send(LADDERS.format("Net", 5, 6), *PASSAGE)["errors"]) == ["undecided-column"]
    assert send(LADDERS.format("Net", 37, 7), *PASSAGE)["total"]["after"] == 44


@pytest.mark.parametrize("target", ["count", "count, counter: Lock"])
def test_a_mapped_count_joins_those_that_were_recognised(send, target):
    sheet = "Date,North Count,South Count,Lock / 2025-10-01,31,9,22 / 2025-10-02,7,44,4"
    assert codes(send(sheet, *PASSAGE)["errors"]) == ["undecided-column"]
    assert send(sheet, *PASSAGE, "--map", f"Lock={target}")["total"]["after"] == 117


def test_a_mapped_column_of_chopped_tags_goes_beside_the_plain_one(send):
    send("week,Tag,Cut / 1,11, / 2,,11", "--map", "Cut=tag, action: chopped")
    assert stored("tag_sightings", "tags_chopped") == {"tag_sightings": 2, "tags_chopped": 1}


def test_boat_anglers_are_never_passed_over(send):
    counts, sheet = ("--kind", "angler-counts"), "Date,Section,{},Boat Anglers / 2025-10-01,1,31,9"
    assert codes(send(sheet.format("Anglers"), *counts)["errors"]) == ["undecided-column"]
    alone = send(sheet.format("Anglers"), *counts, "--map", "Boat Anglers=anglers", "--dry-run")
    assert codes(alone["warnings"]) == ["count-displaced"]
    assert send(sheet.format("Bank Anglers"), *counts)["total"]["after"] == 40


def test_columns_that_their_values_settle_need_no_answer(send):
    send("When,Redd ID,POINT_X,POINT_Y / 2025-10-14,A,-122.1,40.4", *REDDS)
    assert stored("longitudes") == {"longitudes": [-122.1]}
    send("Date,Adipose,Chinook,Coho / 2025-10-14,ABSENT,3,1", *PASSAGE)
    assert sorted(PassageCount.objects.values_list("species", "ad_clip", "up")) == [
        ("chinook", "yes", 3), ("coho", "yes", 1)
    ]  # fmt: skip


# Columns that say why one count has several rows.

TRAP = ("--kind", "counts", "--set", "kind=trap")


@pytest.mark.parametrize(
    ("text", "options", "column"),
    [
        ("Date,Gear,Count / 2025-10-07,sonar,100 / 2025-10-07,wheel,4", PASSAGE, "Gear"),
        ("By,Year,Month,Day,Count / sonar,2025,10,7,100 / wheel,2025,10,7,4", PASSAGE, "By"),
        ("Date,Count,Moving / 2025-10-14,10,Up / 2025-10-16,3,Down", TRAP, "Moving"),
        ("Date,Sex,Seen Before / 2025-10-14,F,No / 2025-10-16,F,Yes", TRAP, "Seen Before"),
        ("Date,Count,QC / 2025-10-14,10,OK / 2025-10-14,10,Duplicate - delete", (), "QC"),
        (
            "Date,Reach,Observer,Adults,Jacks / 2025-10-07,1,A,10,2 / 2025-10-07,2,A,20,3",
            ("--kind", "snorkel"),
            "Jacks",
        ),
        (
            "Date,Section,Kind,Party ID,Hours,Kept / 2025-10-07,U,roving,1,2,1 / 2025-10-07,U,roving,1,2,1",
            ("--kind", "interviews"),
            "Party ID",
        ),
    ],
)
def test_rows_that_may_count_the_same_fish_or_hours_are_asked_about(send, text, options, column):
    assert [(e["code"], e["column"]) for e in send(text, *options)["errors"]] == [
        ("undecided-column", column)
    ]


def test_a_second_pass_is_a_count_of_its_own(send):
    send(
        "Date,Reach,Observer,Pass,Fish / 2025-10-07,1,A,1,10 / 2025-10-07,1,A,2,12",
        *("--kind", "snorkel"),
    )
    assert sorted(SnorkelCount.objects.values_list("observer", "fish")) == [
        ("A 1", 10), ("A 2", 12)
    ]  # fmt: skip


def test_a_row_for_the_bank_and_a_row_for_boats_are_one_count(send):
    send(
        "Date,Section,Time,Mode,Anglers / 2025-10-07,U,9:00,Bank,4 / 2025-10-07,U,9:00,Boat,7",
        *("--kind", "angler-counts"),
    )
    assert AnglerCount.objects.get().anglers == 11


@pytest.mark.parametrize(
    ("headers", "kept"),
    [("Species,Kept", 1), ("Target Species,Kept", 1), ("Target Species,Chinook Kept", 3)],
)
def test_an_angler_who_caught_another_species_still_fished(send, headers, kept):
    send(
        f"Date,Section,Kind,Hours,{headers}"
        " / 2025-10-07,U,roving,2,Chinook,1 / 2025-10-07,U,roving,3,Coho,2",
        *("--kind", "interviews"),
    )
    assert stored("angler_hours") == {"angler_hours": 5}
    assert sum(AnglerInterview.objects.values_list("kept", flat=True)) == kept


def test_a_column_for_each_species_fills_each_ones_season(send):
    send("Date,Chinook,Coho / 2025-10-14,10,3 / 2025-10-15,12,5", *TRAP, "--every-species")
    counts = FishCount.objects.values_list("season__species", "count")
    assert sorted(counts) == [("chinook", 10), ("chinook", 12), ("coho", 3), ("coho", 5)]


def test_each_species_may_have_its_own_up_and_down(send):
    send("Date,Chinook Up,Chinook Down,Coho Up,Coho Down / 2025-10-07,10,1,3,2", *PASSAGE)
    assert sorted(PassageCount.objects.values_list("species", "up", "down")) == [
        ("chinook", 10, 1), ("coho", 3, 2)
    ]  # fmt: skip


def test_a_count_beside_the_one_that_was_mapped_is_named(send):
    text = "Date,Chin,JChin / 2025-10-07,100,10 / 2025-10-08,200,25"
    warnings = send(text, *PASSAGE, "--map", "Chin=count")["warnings"]
    assert [(w["code"], w["column"]) for w in warnings] == [("count-displaced", "JChin")]


def test_each_species_may_have_its_own_catch(send):
    send(
        "Date,Section,Kind,Hours,No. in Party,Chinook Kept,Coho Kept,Chinook Released,Coho Released"
        " / 2025-10-07,U,roving,2,3,1,5,2,7",
        *("--kind", "interviews"),
    )
    assert list(AnglerInterview.objects.values_list("anglers", "kept", "released")) == [(3, 1, 2)]


@pytest.mark.parametrize(
    ("headers", "right"),
    [
        ("Chinook Adults,Chinook Jacks,Coho Adults", [(2, "grilse", ""), (7, "adult", "")]),
        ("Wild Males,Hatchery Males,Notes", [(2, "", "hatchery"), (7, "", "natural")]),
    ],
)
def test_a_traps_headers_say_which_fish_each_count_is_of(send, headers, right):
    send(f"Date,{headers} / 2025-10-14,7,2,40", *TRAP)
    assert sorted(FishCount.objects.values_list("count", "size", "origin")) == right
