"""Totals that do not say so, stray columns, and second sheets that are hard to judge."""

import pytest

from tests.surveys.office import codes
from tests.surveys.uploads.command import stored

COUNTS, REDDS, PASSAGE = ("--kind", "counts"), ("--kind", "redd-counts"), ("--kind", "passage")
HEADER = "date,reach,new_redds"
WEEK = "2025-10-06,A,4 / 2025-10-06,B,7 / 2025-10-06,C,12"
TRAP = "kind,date,count / trap,2025-10-06,14 / trap,2025-10-07,22 / trap,2025-10-08,31"
FISH = (
    "date,reach,tag,action,count,sex,fork_length_mm / 2025-10-14,R1,101,T,,F,790 / "
    "2025-10-14,R1,102,T,,M,850 / 2025-10-14,R1,103,T,,F,720 / 2025-10-14,R1,,C,12,,"
)


def total(report):
    return report["total"]["after"]


def test_subtotals_and_their_own_total_are_left_out_under_any_labels(send):
    second = "2025-10-13,A,5 / 2025-10-13,B,9 / 2025-10-13,C,3 / 2025-10-13,Wk 2,17"
    sheet = f"{HEADER} / {WEEK} / 2025-10-06,Wk 1,23 / {second} / 2025-10-13,To date,40"
    assert total(send(sheet, *REDDS)) == 40


@pytest.mark.parametrize(
    ("sheet", "options", "right"),
    [
        (f"{HEADER} / 2025-10-06,Mainstem,23 / {WEEK}", REDDS, 23),
        (f"{HEADER} / {WEEK} / 2025-10-06,Whole river,24", REDDS, 23),
        (f"{HEADER} / {WEEK} / 2025-10-06,Per reach,8", REDDS, 23),
        (f"{TRAP} / trap,2025-10-08,67", COUNTS, 67),
        (f"{TRAP} / trap,All,53", COUNTS, 67),
        (f"{TRAP} / trap,,69", COUNTS, 67),
        (f"{FISH} / 2025-10-14,Day's catch,,C,15,,", (), 15),
    ],
)
def test_a_row_that_may_be_a_total_is_a_question(send, sheet, options, right):
    assert codes(send(sheet, *options)["errors"]) == ["bare-total"]
    assert total(send(sheet, *options, "--bare-totals", "leave-out")) == right


def test_the_question_about_a_total_shows_the_seasons_total_under_each_answer(send):
    send("kind,date,count / trap,2025-10-01,100", *COUNTS)
    answers = send(f"{TRAP} / trap,,67", *COUNTS)["totals_answers"]
    assert {a["bare_totals"]: a["total"] for a in answers} == {"leave-out": 167, "count": 234}


def test_an_answer_about_a_total_that_leaves_an_error_shows_no_total(send):
    answers = send(f"{HEADER} / {WEEK} / ,,23", *REDDS)["totals_answers"]
    assert {a["bare_totals"]: a["total"] for a in answers} == {"leave-out": 23, "count": None}


def test_the_page_offers_each_answer_about_a_total_with_the_seasons_total(desk):
    upload = desk.upload(f"{TRAP} / trap,,67".replace(" / ", "\n").encode(), kind="counts")
    page = desk.page(f"uploads/{upload['id']}/")
    assert [label for _, label in page.context["form"].fields["bare_totals"].choices] == [
        "They are totals: leave them out. Season's total: 67",
        "They are records: count them. Season's total: 134",
    ]


def test_a_reach_that_was_taken_for_a_total_can_be_counted(send):
    sheet = f"{HEADER} / {WEEK} / 2025-10-06,Mill Race,23"
    assert total(send(sheet, *REDDS, "--dry-run")) == 23
    assert total(send(sheet, *REDDS, "--bare-totals", "count")) == 46


@pytest.mark.parametrize(
    ("sheet", "options", "right", "warning"),
    [
        (f"Coho redds / {HEADER} / {WEEK}", REDDS, 23, "species-in-title"),
        ("date,count / 2025-10-06,3 / 2025-10-07,8 / Total,8", PASSAGE, 11, "total-differs"),
        (f"{HEADER} / {WEEK} / 2025-10-06,A-C,23", REDDS, 23, "total-row"),
        (f"{HEADER} / {WEEK} / {WEEK}", REDDS, 46, "same-count-twice"),
        ("kind,males,females,unsexed,Total / trap,12,18,5,36", COUNTS, 35, "total-differs"),
        (
            f"{HEADER},species / 2025-10-06,A,4,Chinook / 2025-10-06,B,1,Coho / 2025-10-06,C,12,",
            REDDS,
            16,
            "unknown-species",
        ),
        (f"{HEADER},specices / 2025-10-06,A,4,CK / 2025-10-06,B,1,SH", REDDS, 4, "other-species"),
        (
            f"{HEADER},notes / 2025-10-06,A,4,Chinook / 2025-10-06,B,1,Coho",
            REDDS,
            5,
            "species-in-comments",
        ),
    ],
)
def test_a_doubtful_count_gets_a_warning(send, sheet, options, right, warning):
    report = send(sheet, *options)
    assert total(report) == right
    assert warning in codes(report["warnings"])


@pytest.mark.parametrize(
    ("sheet", "options"),
    [
        ("date,Daily,count / 2025-10-06,14,14 / 2025-10-07,22,36 / 2025-10-08,31,67", PASSAGE),
        ("date,count,L/D / 2025-10-06,8,D / 2025-10-06,65,L", ()),
        ("kind,count,QC / trap,3,ok / dam,10,void", COUNTS),
        (f"{HEADER},Reach2,New Redds2 / 2025-10-06,A,4,B,9", REDDS),
        ("date,up,Jacks / 2025-10-06,14,7 / 2025-10-07,26,2", PASSAGE),
        ("kind,males,females,Other / trap,12,18,5 / dam,2,3,9", COUNTS),
        ("date,redd_id,type / 2025-10-06,1,Redd / 2025-10-06,2,Test dig", ("--kind", "redds")),
        (f"{HEADER},code / 2025-10-06,A,4,CK / 2025-10-06,B,1,SH", REDDS),
    ],
)
def test_a_column_that_may_change_the_total_is_a_question(send, sheet, options):
    assert codes(send(sheet, *options)["errors"]) == ["undecided-column"]


def test_one_of_two_columns_with_the_same_header_is_chosen_by_its_number(send):
    sheet = "Date,count,Date / 2025-10-06,14,2025-10-30"
    assert "“column 1” and “column 3”" in send(sheet)["errors"][0]["message"]
    send(sheet, "--map", "column 3=")
    assert stored("dates") == {"dates": ["2025-10-06"]}


@pytest.mark.parametrize(
    ("first", "second", "options", "totals"),
    [
        (
            f"{HEADER} / {WEEK}",
            f"{HEADER} / {WEEK}".replace("-06", "-07").replace(",12", ",13"),
            REDDS,
            {24, 47},
        ),
        (
            f"{HEADER} / 2025-10-06,A,5 / 2025-10-06,B,2",
            f"{HEADER} / 2025-10-06,B,2 / 2025-10-06,C,5",
            REDDS,
            {7, 12},
        ),
        (FISH, FISH.replace("103,T", ",C"), (), {15, 16}),
    ],
)
def test_a_sheet_that_may_be_a_correction_is_asked_about(send, first, second, options, totals):
    send(first, *options)
    assert totals <= {answer["total"] for answer in send(second, *options)["answers"]}


def test_a_sheet_that_gains_its_observer_and_method_is_asked_about(send):
    send(f"{HEADER} / {WEEK}", *REDDS)
    fuller = f"observer,method,{HEADER} / {WEEK}".replace("/ 2025", "/ Boat 1,ground,2025")
    assert {23, 46} <= {answer["total"] for answer in send(fuller, *REDDS)["answers"]}


def test_a_running_total_beside_the_count_raises_no_question(send):
    sheet = "date,Daily Count,Cumulative / 2025-10-06,14,14 / 2025-10-07,22,36 / 2025-10-08,31,67"
    assert total(send(sheet, *PASSAGE)) == 67


def test_the_same_taggings_in_another_reach_correct_it_unasked(send):
    send(FISH)
    assert total(send(FISH.replace("R1", "R2"))) == 15
