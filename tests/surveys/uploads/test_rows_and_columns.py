"""Every row and column has one fate, and none becomes a wrong count in silence."""

import openpyxl
import pytest

from surveys.imports import accounting
from surveys.sheets.account import Account, Fate, UnbalancedError
from tests.surveys import workbooks
from tests.surveys.office import SAMPLE, codes
from tests.surveys.uploads.command import stored

TALLIES = "date,reach,count / 2025-10-07,R1,12 / 2025-10-07,R2,8"
COUNTS, REDDS, PASSAGE = ("--kind", "counts"), ("--kind", "redd-counts"), ("--kind", "passage")


def fates(report):
    return {(each["fate"], each["reason"]): each["rows"] for each in report["account"]["rows"]}


def test_the_account_gives_each_row_and_column_one_fate(send):
    send(TALLIES)
    report = send(
        "Fall 2025 / date,reach,count,species,weather code / 2025-10-07,R1,12,Chinook,a / "
        "2025-10-07,R2,8,Chinook,a / 2025-10-14,R1,5,Chinook,a / 2025-10-14,R1,3,Coho,a / "
        "date,reach,count,species,weather code / ,Total,28 / Counted by the second boat only"
    )
    assert fates(report) == {
        ("added", ""): [[5, 5]],
        ("unchanged", ""): [[3, 4]],
        ("left-out", "above the header"): [[1, 1]],
        ("left-out", "the header again"): [[7, 7]],
        ("left-out", "a note"): [[9, 9]],
        ("left-out", "a total or average of other rows"): [[8, 8]],
        ("left-out", "another species: Coho"): [[6, 6]],
    }
    assert [each["use"] for each in report["account"]["columns"]] == ["used"] * 4 + ["ignored"]
    assert report["total"] == {
        "label": "Carcasses and recaptures",
        "before": 20,
        "after": 25,
        "lines": [{"when": "Period 2, 14 October 2025", "where": "R1", "before": 0, "after": 5}],
    }


def test_a_row_cannot_have_two_fates_or_none():
    account = Account([2, 3])
    account.enter([2], Fate.ADDED)
    with pytest.raises(UnbalancedError):
        account.check()
    with pytest.raises(UnbalancedError):
        account.leave_out([2], "again")


def test_an_import_that_loses_a_row_saves_nothing(desk, monkeypatch):
    monkeypatch.setattr(accounting, "_fates", lambda *_: {(Fate.ADDED, ""): {2, 3, 4}})
    assert (desk.upload(SAMPLE)["state"], desk.contents()) == ("refused", [])


def test_each_count_on_the_page_opens_its_rows(desk):
    upload = desk.upload(TALLIES.replace(" / ", "\n") + "\n,All reaches,20", confirm=False)
    page = desk.page(f"uploads/{upload['id']}/").text
    assert "0 before, <strong>20</strong> after" in page
    assert "Period 2, 7 October 2025" in page
    opened = [desk.page(f"uploads/{upload['id']}/rows/{line}/") for line in range(3)]
    assert [[row.cells for row in each.context["rows"]] for each in opened[:2]] == [
        [["2025-10-07", "R1", "12"], ["2025-10-07", "R2", "8"]],
        [["", "All reaches", "20"]],
    ]
    assert opened[2].status_code == 404


@pytest.mark.parametrize(
    "total",
    [
        "2025-10-07,TOTALS:,20",
        "2025-10-07,Sub-total,20",
        "2025-10-07,All,20",
        "2025-10-07,Zusammen,20",
        "Week 1,,20",
        "Total,,20",
        ",Average,10",
        "Mean,,10.0",
        "Max,,12",
    ],
)
def test_a_total_is_left_out_whatever_its_label(send, total):
    report = send(f"{TALLIES} / {total}")
    assert (codes(report["warnings"]), stored("handled")) == (["total-row"], {"handled": 20})


@pytest.mark.parametrize(
    "rows",
    [
        ",Total,45 / 2025-10-07,R1,12 / 2025-10-07,R2,8 / 2025-10-14,R1,20 / 2025-10-14,R2,5",
        "2025-10-07,R1,12 / 2025-10-07,R2,8 / 2025-10-14,R1,20 / 2025-10-14,R2,5 / "
        ",R1 total,32 / Total,R2,13 / ,Grand total,45",
    ],
)
def test_totals_on_top_or_by_reach_are_checked_against_their_own_rows(send, rows):
    report = send(f"date,reach,count / {rows}")
    assert (codes(report["warnings"]), stored("handled")) == (["total-row"], {"handled": 45})


def test_a_total_that_differs_from_its_rows_gives_both_figures(send):
    warnings = {
        each["code"]: each["message"] for each in send(f"{TALLIES} / ,Total,25")["warnings"]
    }
    assert "gives 25, but rows 2–3 come to 20" in warnings["total-differs"]
    assert stored("handled") == {"handled": 20}


@pytest.mark.parametrize("total", ["2025-10-07,,20", ",,20"])
@pytest.mark.parametrize(("answer", "fish"), [("leave-out", 20), ("count", 40)])
def test_a_total_with_no_label_is_a_question(send, total, answer, fish):
    sheet = f"week,reach,count / 1,R1,12 / 1,R2,8 / {total.replace('2025-10-07', '1')}"
    assert [(each["code"], each["row"]) for each in send(sheet)["errors"]] == [("bare-total", 4)]
    report = send(sheet, "--bare-totals", answer)
    if total == ",,20" and answer == "count":
        assert codes(report["errors"]) == ["missing-value"]
    else:
        assert stored("handled") == {"handled": fish}


@pytest.mark.parametrize(
    ("sheet", "fish"),
    [
        (f"{TALLIES} / 2025-10-07,R3,20", 40),
        ("week,reach,count,notes / 1,R1,12,total of both banks / 1,R2,8,", 20),
        ("week,reach,crew,count / 1,R1,Max,12 / 1,R2,Sam,8 / 1,R3,Sam,3", 23),
        ("week,tag,action,count / 1,5,T,1 / 1,6,T,1 / 1,,C,2", 4),
    ],
)
def test_a_record_that_only_looks_like_a_total_counts(send, sheet, fish):
    assert (send(sheet)["errors"], stored("handled")) == ([], {"handled": fish})


@pytest.mark.parametrize(
    ("sheet", "options", "right", "warning"),
    [
        ("week,sex,count / 1,F,12 / 1,M, / 2,F,3", (), {"handled": 15}, "no-count"),
        ("week,sex,count / 1,F,12 / 1,M,NA / 2,F,3", (), {"handled": 15}, "no-count"),
        ("week,tag,action,count / 1,5,T, / 1,,C, / 1,,C,4", (), {"handled": 6}, "blank-count"),
        ("week,tag,action,count / 1,5,T,- / 1,,C,- / 1,,C,4", (), {"handled": 6}, "blank-count"),
        ("kind,sex,count / trap,F,12 / trap,M,-", COUNTS, {"counted": 12}, "no-count"),
        ("kind,females,males / trap,12,NA", COUNTS, {"counted": 12}, "blank-count"),
        (
            "date,reach,count / 2025-10-07,R1,12 / ,R2,8",
            (),
            {"dates": ["2025-10-07"]},
            "filled-down",
        ),
        ("week,reach,count / 1,R1,12 / 1,ditto,8", (), {"reaches": ["R1"]}, "ditto"),
        ('week,reach,count / 1,R1,12 / ",",8', (), {"handled": 20}, "ditto"),
        ("week,reach,count / 1,R1,12 / 1,R1,9 / 1,,8", (), {"no_reach": 1}, "no-reach"),
        ("date,reach,redds / 2025-10-07,UK,3", REDDS, {"reaches": ["UK"]}, "assumed-method"),
    ],
)
def test_a_blank_dash_or_ditto_is_never_quietly_a_value(send, sheet, options, right, warning):
    assert warning in codes(send(sheet.replace('",",8', "'','',8"), *options)["warnings"])
    assert stored(*right) == right


@pytest.mark.parametrize(
    ("sheet", "options"),
    [
        ("week,action,count / 1,C,12 / 1,C, / 2,C,3", ()),
        (
            "date,method,reach,redds / 2025-10-07,foot,R1,3 / 2025-10-07,foot,R2,4 / 2025-10-07,,R3,5",
            REDDS,
        ),
    ],
)
def test_a_blank_that_could_be_anything_is_an_error(send, sheet, options):
    assert codes(send(sheet, *options)["errors"]) == ["missing-value"]


def test_hidden_rows_and_sheets_are_named_and_a_merged_count_is_refused(send):
    book = openpyxl.Workbook()
    for row in (["week", "reach", "count"], [1, "R1", 12], [1, "R2", 8]):
        book.active.append(row)
    book.active.row_dimensions[3].hidden = True
    (old := book.create_sheet("Week 0")).append(["week", "count"])
    old.sheet_state = "hidden"
    report = send(workbooks.saved(book), "--dry-run", name="a.xlsx")
    assert (codes(report["warnings"]), report["total"]["after"]) == (
        ["hidden-rows", "hidden-sheets"],
        20,
    )
    book.active.merge_cells("C2:C3")
    assert codes(send(workbooks.saved(book), name="a.xlsx")["errors"]) == ["merged-count"]


@pytest.mark.parametrize(
    ("sheet", "options", "right"),
    [
        ("week,tag,Outcome / 1,5,Tagged / 2,5,Chopped", (), {"tags_chopped": 1}),
        ("week,tag,Cut in half? / 1,5,N / 2,5,Y", (), {"tags_chopped": 1}),
        ("week,Disc No,action / 1,501,T / 2,501,C", (), {"tags": 1, "tags_chopped": 1}),
        ("week,tag,action,How many / 1,5,T, / 1,,C,14", (), {"handled": 15}),
        ("week,action,No. of fish / 1,C,3 / 1,C,14", (), {"handled": 17}),
        ("week,count,Fish type / 1,3,King salmon / 1,4,Steelhead", (), {"handled": 3}),
        ("week,count,SpeciesCode / 1,3,CHN-Fall / 1,4,CHN-Spring", (), {"handled": 3}),
        ("week,count,Timing / 1,3,Fall / 1,4,Late Fall", (), {"handled": 3}),
        ("week,count,Survey Yr / 1,3,2025 / 1,4,2024", (), {"handled": 3}),
        ("week,count,Season / 1,3,2025-26 / 1,4,2024-25", (), {"handled": 3}),
        (
            "date,count,year / 2025-12-30,3,2025 / 2026-01-06,4,2026 / 2024-12-30,5,2024",
            (),
            {"handled": 7},
        ),
        ("kind,N / trap,3 / trap,3", COUNTS, {"counted": 6}),
        ("date,count,Dir / 2025-10-07,5,Up / 2025-10-07,2,Down", PASSAGE, {"passage": 3}),
    ],
)
def test_a_column_that_changes_the_meaning_is_known_by_its_values(send, sheet, options, right):
    assert (send(sheet, *options)["errors"], stored(*right)) == ([], right)


@pytest.mark.parametrize(
    ("sheet", "options", "header", "code"),
    [
        ("week,tag,Tag or Chop / 1,5,0 / 2,5,1", (), "Tag or Chop", "undecided-column"),
        ("week,count,Skeletons / 1,3,7 / 2,4,2", (), "Skeletons", "undecided-column"),
        ("week,action,Q / 1,C,7 / 1,C,2", (), "Q", "undecided-column"),
        ("kind,count,Fallback / trap,1,Y / trap,1,N", COUNTS, "Fallback", "undecided-column"),
        (
            "date,reach,redds,Age / 2025-10-07,R1,3,new / 2025-10-07,R1,4,old",
            REDDS,
            "Age",
            "undecided-column",
        ),
        ("week,count,Water / 1,3,Mill Creek / 1,4,Deer Creek", (), "Water", "several-streams"),
    ],
)
def test_such_a_column_is_never_ignored_unless_someone_says_so(send, sheet, options, header, code):
    assert [(e["code"], e["column"]) for e in send(sheet, *options)["errors"]] == [(code, header)]
    report = send(sheet, *options, "--map", f"{header}=")
    assert (report["errors"], report["account"]["columns"][-1]["note"]) == (
        [],
        "It is set to be ignored",
    )


def test_only_takes_several_values_and_names_those_that_there_are(send):
    sheet = "week,count,stream / 1,3,Mill / 1,4,mill / 1,5,Upper Mill / 1,6,Deer"
    assert "Deer, Mill" in send(sheet, "--only", "Stream=Elk")["errors"][0]["message"]
    assert codes(send(sheet, "--only", "river=Mill")["errors"]) == ["unknown-filter"]
    report = send(sheet, "--only", "stream=Mill", "--only", "stream=Upper Mill")
    assert (report["left_out"], stored("handled")) == (1, {"handled": 12})


def test_two_streams_are_answered_on_the_page(desk):
    upload = desk.upload("week,count,River\n3,5,Alder Creek\n3,9,Mill Creek", confirm=False)
    path = f"uploads/{upload['id']}/"
    form = desk.page(path).context["form"]
    values = {field.name: field.value() or "" for field in form}
    desk.submit(path, **values | {form.questions[0].name: "only:Alder Creek"})
    desk.submit(f"{path}confirm/")
    assert desk.fish() == 5


def test_a_file_of_another_species_is_refused_and_fills_that_species_season(send):
    sheet = "week,count,species / 1,3,Coho"
    assert codes(send(sheet)["errors"]) == ["other-species"]
    assert send(sheet, "--season", "trial-creek-coho-fall-2025")["added"] == 1


@pytest.mark.parametrize(
    ("stored_first", "dates", "right"),
    [
        ("", "10/06/2025", ["2025-10-06"]),
        ("", "11/03/2025 11/10/2025", ["2025-11-03", "2025-11-10"]),
        ("2025-10-20 2025-10-27", "10/11/2025", ["2025-11-10"]),
        ("", "10/11/2025", None),
    ],
)
def test_the_season_settles_a_date_order_where_it_can(send, stored_first, dates, right):
    def sheet(days, count):
        return " / ".join(["date,count", *(f"{day},{count}" for day in days.split())])

    if stored_first:
        send(sheet(stored_first, 50))
    report = send(sheet(dates, 7))
    assert codes(report["errors"]) == ([] if right else ["ambiguous-date"])
    assert sorted(set(stored("dates")["dates"]) - set(stored_first.split())) == (right or [])


def test_a_habit_is_one_warning_and_is_accepted_once_for_the_season(desk):
    def males(week):
        rows = (f"{week},R1,{week}{n:03},T,M,spawned" for n in range(40))
        upload = desk.upload("\n".join(["week,reach,tag,action,sex,spawned", *rows]))
        return [
            each for each in upload["report"]["warnings"] if each["code"] == "male-spawn-status"
        ]

    (warning,) = males(3)
    assert warning["rows"] == list(range(2, 42))
    last = desk.flags()[-1]["id"]
    desk.submit(f"review/accept/male-spawn-status/{last}/", reason="Our protocol", habit="on")
    assert (males(4), desk.flags()) == ([], [])
