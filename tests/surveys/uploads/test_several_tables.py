"""Linked sheets, zips and databases. All values are invented."""

from datetime import date, datetime

import pytest

from surveys.imports import mending
from surveys.models import Carcass, Encounter, HeldRow, Survey, Tally, Upload
from tests.surveys import databases
from tests.surveys.office import codes
from tests.surveys.uploads.books import book, fates, zip_of
from tests.surveys.uploads.command import stored

SURVEYS = "SurveyID,Date,Reach / 1,2025-10-14,R1 / 2,2025-10-21,R2"
FISH = "SurveyID,Tag,Action / 1,11,T / 1,12,T / 2,11,C"
CHOPS = "SurveyID,Chops / 1,5 / 2,9"
WEEK_1 = "Date,Reach,Tag,Action,Count / 2025-10-07,R1,1,T, / 2025-10-07,R1,,C,10"
WEEK_2 = "Date,Reach,Tag,Action,Count / 2025-10-14,R1,2,T, / 2025-10-14,R1,,C,20"


def handled():
    return stored("handled")["handled"]


@pytest.mark.parametrize("pack", [book, zip_of])
def test_details_take_their_headers_cells_and_every_row_has_a_fate(send, pack):
    report = send(pack(Surveys=SURVEYS, Fish=FISH, Chops=CHOPS, Notes="Written by / the office"))
    assert stored("handled", "dates", "reaches") == {
        "handled": 17, "dates": ["2025-10-14", "2025-10-21"], "reaches": ["R1", "R2"]
    }  # fmt: skip
    assert fates(report) == {("Fish", "added"): 3, ("Chops", "added"): 2, ("Surveys", "joined"): 2}
    tables = {table["name"]: table["use"] for table in report["account"]["tables"]}
    assert tables == {"Surveys": "used", "Fish": "used", "Chops": "used", "Notes": "ignored"}
    assert "ignored-sheets" in codes(report["warnings"])


def test_an_access_database_goes_the_same_way(send):
    database = databases.blank()
    days = [(1, datetime(2025, 10, 14), "R1"), (2, datetime(2025, 10, 21), "R2")]
    databases.add_table(
        database, "Trips", {"ID": "long", "Date": "datetime", "Reach": "text"}, days
    )
    fish = [(1, 1, "11", "T"), (2, 2, "11", "C")]
    columns = {"ID": "long", "TripID": "long", "Tag": "text", "Action": "text"}
    databases.add_table(database, "Fish", columns, fish)
    databases.add_table(database, "Empty", {"ID": "long"})
    send(database.to_bytes(), name="season.accdb")
    seen = Encounter.objects.order_by("survey__date").values_list("survey__date", "action")
    assert list(seen) == [(date(2025, 10, 14), "tagged"), (date(2025, 10, 21), "chopped")]


def test_a_detail_with_no_header_is_an_error_and_can_be_held_and_mended(send, biologist):
    content = book(Surveys=SURVEYS, Chops=f"{CHOPS} / 7,30")
    (error,) = send(content)["errors"]
    assert (error["code"], error["file"], error["row"]) == ("no-header", "Chops", 4)
    assert fates(send(content, "--hold"))["Chops", "held"] == 1
    held = HeldRow.objects.get()
    assert (held.table, held.row, handled()) == ("Chops", 4, 14)
    mending.settle(held, {"date": "2025-10-21", "reach": "R1"}, biologist, "From the paper")
    assert handled() == 44
    assert send(content, "--hold")["added"] == 0


def test_a_header_that_is_there_twice_gives_no_date(send):
    days = " / ".join(f"{n},2025-10-{n + 9},R1" for n in range(1, 12))
    report = send(book(Surveys=f"SurveyID,Date,Reach / {days} / 2,2025-10-28,R1", Chops=CHOPS))
    assert [(error["code"], error["row"]) for error in report["errors"]] == [("no-header", 3)]


def test_a_survey_with_no_details_found_nothing(send):
    send(book(Surveys=f"{SURVEYS} / 3,2025-10-28,R1", Fish=FISH))
    assert (Survey.objects.filter(date="2025-10-28", reach__code="R1").count(), handled()) == (1, 3)


def test_keys_with_different_names_are_asked_about(send):
    content = book(Days=SURVEYS, Fish=FISH.replace("SurveyID", "Outing"))
    assert "missing-column" in codes(send(content)["errors"])
    send(content, "--link", "Fish:Outing=Days:SurveyID")
    assert handled() == 3


def test_a_chain_of_tables_is_followed(send):
    days = "DayID,Date / 1,2025-10-14 / 2,2025-10-21"
    passes = "PassID,DayID,Reach / 7,1,R1 / 8,1,R2 / 9,2,R1"
    report = send(book(Days=days, Passes=passes, Fish="PassID,Tag,Action / 8,11,T / 9,11,C"))
    assert report["errors"] == []
    seen = Encounter.objects.order_by("survey__date").values_list("survey__reach__code", flat=True)
    assert list(seen) == ["R2", "R1"]


def test_a_look_up_prevails_over_what_one_usually_means(send):
    fish = "Date,Tag,Action,AdClipID / 2025-10-14,11,T,1 / 2025-10-14,12,T,2"
    send(book(Fish=fish, luAdClip="AdClipID,Meaning / 1,Intact / 2,Clipped"))
    assert dict(Carcass.objects.values_list("tag", "ad_clip")) == {"11": "no", "12": "yes"}


@pytest.mark.parametrize("look_up", [{}, {"luAdFinStatus": "AdFinClipID,AdFinClip / 2,Yes"}])
def test_a_camp_code_with_no_meaning_in_the_file_is_asked_about(send, look_up):
    survey = "SurveyMetaID,SurveyID,SurveyDate / 8,1,2025-10-14"
    fish = "SurveyMetaID,SurveyID,DiscTagApplied,AdFinClipID / 8,1,301,1"
    content = book(CarcassSurvey=survey, CarcassIndividual=fish, **look_up)
    assert codes(send(content)["errors"]) == ["unknown-code"]


def test_camps_second_key_alone_never_joins_another_surveys_rows(send):
    survey = "SurveyMetaID,SurveyID,SurveyDate / 8,1,2025-10-14"
    chops = "SurveyMetaID,SurveyID,ChopCount / 7,1,90 / 7,1,80 / 8,1,14"
    send(book(CarcassSurvey=survey, CarcassChops=chops), "--hold")
    assert handled() == 14


def test_camps_query_export_is_recognised(send):
    report = send(
        "Survey,Year,Week,Date,SectionCD,SpeciesCode,Disposition,DiscTagApplied,FLmm,FLcm,ConditionCD,SpawnedCD,AdFinClipCD"
        " / 110,2025,1,2025-10-14,A,CHN-Fall,Tagged,240,675,67,F,n/r,N"
        " / 110,2025,1,2025-10-14,A,CHN-Spring,Tagged,241,700,70,F,Y,N"
    )
    assert report["profiles"] == ["CDFW's CAMP database"]
    found = Carcass.objects.values_list("tag", "fork_length_mm", "condition", "ad_clip")
    assert list(found) == [("240", 675, "fresh", "no")]


def test_a_recovery_follows_its_tags_species(send):
    fish = "Date,Species,Tag,Action / 2025-10-14,Chinook,1,T / 2025-10-14,Coho,2,T"
    send(book(Fish=fish, Recoveries="Date,TagRecovered / 2025-10-21,1 / 2025-10-21,2"))
    assert sorted(Encounter.objects.values_list("carcass__tag", "action")) == [
        ("1", "recaptured"), ("1", "tagged")
    ]  # fmt: skip


UPPER_FISH = (
    "Carcass survey / Fish / Species,Sample ID#,Ad-Fin,Sex,Fork,Tag or Chop,Fresh?,Spawn?,RMile,Disc#,Count,"
    "Date,Section#,Boat#,Survey ID#,Period,,Notes on the codes"
    " / CHISAL,1,0,F,760,0,0,0,298,501,1,2025-10-14,1,1,1,1,,0 is fresh"
    " / CHISAL,2,1,F,810,1,1,1,297,,1,2025-10-14,1,1,1,1"
    " / RAITRO,3,0,M,450,1,0,,297,,1,2025-10-14,1,1,1,1"
    " / NON-WINTER,4,0,M,900,1,0,,297,,1,2025-10-14,1,1,1,1"
    " / ,,,,,,,,,,,,,,,,,3 is a partial clip,see the manual"
)
UPPER_DAYS = (
    "Carcass survey / Days / Survey ID#,Date,Section#,Boat#,Water Temp,Period,F-Chop-NF,M-Chop-NF,Jak-Chop-NF"
    " / 1,2025-10-14,1,1,50,1,4,0,1"
)


def test_in_the_upper_sacramentos_workbook_0_is_fresh(send):
    assert send(book(Daily=UPPER_DAYS, Fish=UPPER_FISH))["errors"] == []
    traits = ("fork_length_mm", "condition", "spawn_status", "ad_clip", "encounters__action")
    assert sorted(Carcass.objects.values_list(*traits)) == [
        (760, "fresh", "spawned", "no", "released"),
        (810, "decayed", "unspawned", "yes", "chopped"),
    ]
    assert sorted(Tally.objects.values_list("sex", "size", "condition", "count")) == [
        ("F", "adult", "decayed", 4), ("M", "grilse", "decayed", 1)
    ]  # fmt: skip
    assert Survey.objects.get().water_temp_c == 10
    other = send("Date,Tag,Action,Fresh? / 2025-10-14,9,T,0")
    assert codes(other["errors"]) == ["unknown-code"]


# Form apps. 01:30 UTC on the 15th is 18:30 on the 14th in California.


@pytest.mark.parametrize(
    ("stamp", "options", "day"),
    [
        ("2025-10-15 01:30:00", (), "2025-10-14"),
        ("10/15/2025 1:30:00 AM", (), "2025-10-14"),
        ("2025-10-15 00:00:00", (), "2025-10-15"),
        ("2025-10-14 07:00:00", (), "2025-10-14"),  # midnight on a device in summer time
        ("2025-10-14 06:00:00", (), "2025-10-14"),  # and on one that is set to Mountain time
        ("2025-10-14 22:00:00", ("--set", "time_zone=Pacific/Auckland"), "2025-10-15"),
    ],
)
def test_survey123s_utc_gives_the_local_date(send, settings, stamp, options, day):
    settings.TIME_ZONE = "UTC"
    survey = f"ObjectID,GlobalID,Survey Date,Reach / 1,{{AB-1}},{stamp},R1"
    fish = "ObjectID,GlobalID,Tag,Action,ParentGlobalID,x,y / 1,cd-1,11,tagged,ab-1,-122.39,40.59"
    send(book(survey=survey, carcass=fish), *options)
    assert stored("dates") == {"dates": [day]}


def test_with_no_position_or_zone_the_guess_is_told(send, settings):
    settings.TIME_ZONE = "UTC"
    report = send("date,count / 2025-10-15T01:30:00Z,4")
    assert "assumed-time-zone" in codes(report["warnings"])
    assert stored("dates") == {"dates": ["2025-10-14"]}


def test_odk_centrals_zip_is_dated_by_the_survey_and_not_the_sending(send):
    form = (
        "SubmissionDate,start,site-reach,KEY,ReviewState"
        " / 2025-10-20T16:00:00Z,2025-10-14T17:30:00-07:00,R1,uuid:a,"
        " / 2025-10-20T16:00:00Z,2025-10-15T09:00:00-07:00,R1,uuid:b,rejected"
    )
    fish = (
        "fish-tag,fish-action,spot-Latitude,spot-Longitude,spot-Altitude,PARENT_KEY,KEY"
        " / 11,tagged,40.5,-122.3,150,uuid:a,uuid:a/c[1] / 12,tagged,40.5,-122.3,150,uuid:b,uuid:b/c[1]"
    )
    report = send(zip_of(form=form, carcasses=fish))
    assert report["profiles"] == ["ODK Central"]
    assert stored("dates", "tags", "longitudes", "reaches") == {
        "dates": ["2025-10-14"], "tags": 1, "longitudes": [-122.3], "reaches": ["R1"]
    }  # fmt: skip


def test_kobotoolboxs_nested_repeats_find_their_own_parents(send):
    form = (
        "head/survey_date,_uuid,_submission_time,_index"
        " / 2025-10-14,a,2025-10-16T02:00:00,1 / 2025-10-21,b,2025-10-23T02:00:00,2"
    )
    reaches = "stretch/reach,_index,_parent_table_name,_parent_index / R1,1,form,2 / R2,2,form,1"
    fish = (
        "stretch/fish/tag,stretch/fish/action,stretch/fish/_spot_latitude,stretch/fish/_spot_longitude,"
        "_index,_parent_table_name,_parent_index"
        " / 11,tagged,40.5,-122.3,1,stretch,2 / 11,chopped,40.5,-122.4,2,stretch,1"
    )
    send(book(form=form, stretch=reaches, fish=fish))
    seen = Encounter.objects.order_by("survey__date")
    assert list(seen.values_list("survey__reach__code", "action", "longitude")) == [
        ("R2", "tagged", -122.3), ("R1", "chopped", -122.4)
    ]  # fmt: skip


# Tabs.


def test_a_tab_a_week_may_grow_and_be_corrected(send):
    send(book(Week_1=WEEK_1))
    report = send(book(Week_1=WEEK_1.replace("C,10", "C,12"), Week_2=WEEK_2))
    assert (report["added"], report["changed"], handled()) == (2, 1, 34)
    assert (report["differences"][0]["table"], report["differences"][0]["row"]) == ("Week 1", 3)


def test_a_tabs_name_gives_what_its_rows_lack(send):
    tabs = {"Week_1": "Reach,Count / R1,4", "Week_2": "Reach,Count / R1,6"}
    send(book(**tabs))
    assert sorted(Tally.objects.values_list("period__number", "count")) == [(1, 4), (2, 6)]


def test_another_species_tab_is_left_out(send):
    report = send(book(Chinook=WEEK_1, Steelhead=WEEK_2))
    assert (handled(), fates(report)["Steelhead", "left-out"]) == (11, 2)


def test_one_tabs_dates_show_how_anothers_are_meant(send):
    first = "Date,Count / 10/11/2025,4"
    send(book(Week_1=first, Week_2="Date,Count / 10/18/2025,6"))
    assert stored("dates") == {"dates": ["2025-10-11", "2025-10-18"]}


@pytest.mark.parametrize(
    "other",
    [
        {"Clean": WEEK_1},
        {"All": f"{WEEK_1} / {WEEK_2.split(' / ', 1)[1]}"},
        {"Sheet2": "Date,Count / 2025-10-07,11"},
        {"Sheet2": "Week,Chops / 1,10"},
        {"Summary": "Date,Reach,Tag,Action,Count / 2025-10-10,All,,C,11"},
        {"Deer_Creek": WEEK_2},
    ],
    ids=lambda other: next(iter(other)),
)
def test_a_copy_or_a_summary_is_never_added_unasked(send, other):
    content = book(Raw=WEEK_1, **other)
    assert codes(send(content)["errors"]) == ["which-sheet"]
    send(content, "--table", f"{next(iter(other)).replace('_', ' ')}=skip")
    assert handled() == 11


def test_a_headers_own_total_is_not_added_to_its_fish(send):
    surveys = "SurveyID,Date,Reach,Total fish / 1,2025-10-14,R1,2 / 2,2025-10-21,R2,1"
    content = book(Surveys=surveys, Fish=FISH)
    assert codes(send(content)["errors"]) == ["which-sheet"]
    send(content, "--table", "Surveys=skip")
    assert handled() == 3


def test_one_survey_in_two_tables_is_an_error_where_only_one_can_be_kept(send):
    counts = "Date,Reach,Redds / 2025-10-14,R1,4"
    both = ("--kind", "redd-counts", "--table", "A=read", "--table", "B=read")
    (error,) = send(book(A=counts, B=counts), *both)["errors"]
    assert (error["file"], error["message"][:15]) == ("B", "Row 2 of “A” is")


def test_a_count_in_the_account_opens_that_tables_rows(send, signed_in, biologist):
    send(book(Surveys=SURVEYS, Fish=FISH, Chops=CHOPS))
    upload = Upload.objects.get()
    groups = [group["file"] for group in upload.report["account"]["rows"]]
    page = signed_in(biologist).get(f"{upload.get_absolute_url()}rows/{groups.index('Chops')}/")
    assert page.context["header"] == ["SurveyID", "Chops"]
    assert [row.cells for row in page.context["rows"]] == [["1", "5"], ["2", "9"]]


def test_a_profile_that_ignores_a_row_number_keeps_the_tags_of_a_like_header(send):
    content = book(
        CWT_Header="CWT Header ID,Date / 1,2025-10-14 / 2,2025-10-21",
        CWT="CWT ID,CWT Header ID,River Section,Tag ID#,Chop ID# / 1,1,4,51, / 2,2,4,,51",
    )
    assert send(content)["profiles"] == ["The Feather River's older databases"]
    assert stored("tags_chopped") == {"tags_chopped": 1}


REDDS = "ReddID,Date,Reach / 1,2025-10-07,A / 2,2025-10-07,A / 3,2025-10-14,B"


@pytest.mark.parametrize(
    "child",
    [
        "ReddID,Date,Status / 1,2025-10-28,still visible",
        "ReddID,Depth / 1,0.3 / 1,0.4 / 1,0.5 / 2,0.3",
    ],
)
def test_redds_stay_records_when_another_table_refers_to_them(send, child):
    assert send(book(Redds=REDDS, More=child), "--kind", "redds")["errors"] == []
    assert stored("redds") == {"redds": 3}


def test_a_recovery_that_names_its_fish_by_a_key_takes_its_tag(send):
    fish = "FishID,SurveyID,Tag,Action / 1,1,501,T / 2,1,502,T"
    send(book(Surveys=SURVEYS, Fish=fish, Recoveries="FishID,SurveyID,Action / 2,2,C"))
    assert Encounter.objects.get(action="chopped").carcass.tag == "502"


def test_a_survey_does_not_take_its_one_row_of_chops_for_a_header(send):
    days = "Visit No,Date,Reach / 1,2025-10-14,R1 / 2,2025-10-21,R2"
    send(book(Days=days, Chops="Visit No,Males,Females / 1,5,4 / 2,1,0"))
    assert handled() == 10


def test_tabs_named_for_days_and_for_other_kinds(send):
    live = "Date,Reach,Count / 2025-10-07,R1,90"
    send(book(Oct_07="Reach,Chops / R1,4", Oct_14="Reach,Chops / R1,5"))
    assert stored("dates") == {"dates": ["2025-10-07", "2025-10-14"]}
    report = send(book(Redds=REDDS, Live_fish=live), "--kind", "redds")
    assert (report["total"]["after"], codes(report["warnings"])) == (3, ["ignored-sheets"])


def test_tabs_may_be_named_for_a_sex_or_for_recoveries(send):
    report = send(
        book(
            Males="Date,Tag,Action / 2025-10-07,1,T",
            Females="Date,Tag,Action / 2025-10-08,2,T",
            Recoveries="Date,Tag,Chopped? / 2025-10-14,1,Y / 2025-10-14,2,N",
        ),
        *(f"--table={name}=read" for name in ("Males", "Females", "Recoveries")),
    )
    assert report["errors"] == []
    later = Encounter.objects.filter(survey__date="2025-10-14")
    assert sorted(later.values_list("carcass__sex", "action")) == [
        ("F", "recaptured"), ("M", "chopped")
    ]  # fmt: skip


def test_a_remark_in_the_margin_is_no_record(send):
    report = send("Date,Count,Notes / 2025-10-07,4, / ,,Skeletons cannot be checked")
    assert (report["errors"], handled()) == ([], 4)
    assert "note-row" in codes(report["warnings"])
