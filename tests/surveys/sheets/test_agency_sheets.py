"""Headers, codes and doubts, as agencies' own files have them."""

from datetime import date

import pytest

from surveys.carcasses.sheet import open_sheet, sheet_entries
from surveys.sheets.columns import Reading
from surveys.sheets.values import tag_key

pytestmark = pytest.mark.no_database


def read(text, **reading):
    sheet = open_sheet(text.encode(), Reading(**reading))
    return [entry.values() for entry in sheet_entries(sheet)], sheet


def column(header, *cells, **reading):
    """A sheet of taggings with one column of interest."""
    rows = [f"3,{100 + index},tagged,{cell}" for index, cell in enumerate(cells)]
    return read("\n".join([f"period,tag,action,{header}", *rows]), **reading)


def places(problems):
    return [(problem.code, problem.row, problem.column) for problem in problems]


@pytest.mark.parametrize("header", ["Disc Tag .", "disctag", "Tag ID#", "DISC_TAG", " Tag No. "])
def test_the_usual_headers_need_no_help(header):
    (fish,), sheet = read(
        f"ID,Week #,Section,{header},T/R/C,Fork Length,Adipose Fin Clipped?,Observer\n"
        "1,3,2A,0412,T,790,Y,AB"
    )
    wanted = {"period": 3, "reach": "2A", "tag": "0412", "fork_length_mm": 790, "ad_clip": "yes"}
    assert fish.items() >= wanted.items()
    assert (sheet.errors, sheet.warnings, sheet.ignored) == ([], [], ["ID", "Observer"])


@pytest.mark.parametrize(
    ("header", "cells", "actions"),
    [
        ("Action", "T R C R/C r/c", "tagged recaptured chopped chopped chopped"),
        ("R/C", "R C", "released chopped"),
        ("R/C", "T R C", "released released chopped"),
        ("Chopped", "N Y", "released chopped"),
        ("Chopped", "FALSE TRUE", "released chopped"),
        ("Chopped", "0 -1", "released chopped"),
        ("Chopped", "F T", "released chopped"),
        ("Chopped", " X", "released chopped"),
    ],
)
def test_actions(header, cells, actions):
    rows = [f"3,{100 + index},{cell}" for index, cell in enumerate(cells.split(" "))]
    fish, _ = read("\n".join([f"week,tag,{header}", *rows]))
    assert [each["action"] for each in fish] == actions.split()


def test_a_column_of_chops_that_holds_only_t_is_asked_about():
    assert places(read("week,tag,Chopped\n3,100,T")[1].errors) == [("unknown-code", 2, "Chopped")]


def test_a_recaptured_chop_with_no_tag_is_pointed_out():
    _, sheet = read("week,tag,Action\n3,Unk,R/C\n3,,C")
    assert places(sheet.warnings) == [("untagged-recapture", 2, "Action")]


def test_a_blank_action_beside_a_tag_is_an_error():
    _, sheet = read("week,tag,Action\n3,100,T\n3,101,")
    assert places(sheet.errors) == [("missing-value", 3, "Action")]


@pytest.mark.parametrize(
    ("header", "field", "meanings"),
    [
        ("Spawned", "spawn_status", {"S": "spawned", "U": "unspawned", "p": "partial"}),
        ("Condition", "condition", {"F1": "fresh", "D2": "decayed", "N": "decayed"}),
        ("Sex", "sex", {"f": "F", "Male": "M", "U": ""}),
        ("Adipose fin", "ad_clip", {"Y": "no", "N": "yes"}),
        ("Ad-clip", "ad_clip", {"Y": "yes", "N": "no"}),
        ("Adipose", "ad_clip", {"clipped": "yes", "Intact": "no"}),
    ],
)
def test_codes(header, field, meanings):
    meanings = meanings | dict.fromkeys(["Unk", "UK", "K", "N/R", "NA", ""], "")
    fish, _ = column(header, *meanings)
    assert [each[field] for each in fish] == list(meanings.values())


@pytest.mark.parametrize("header", ["Adipose", "AD", "Ad fin"])
def test_which_way_a_bare_adipose_column_points_is_never_guessed(header):
    fish, sheet = column(header, "Y", "N")
    assert (fish, places(sheet.errors)) == ([], [("ambiguous-adipose", 1, header)])
    for meaning, clips in (("ad_clip", ["yes", "no"]), ("adipose_fin", ["no", "yes"])):
        fish, _ = column(header, "Y", "N", columns={header: meaning})
        assert [each["ad_clip"] for each in fish] == clips


def test_two_adipose_columns_that_disagree_are_an_error():
    assert column("Adipose fin,Ad-clip", "Y,Y")[1].errors[0].code == "bad-value"


def test_an_unknown_code_is_named_in_every_row_until_it_is_taught():
    assert places(column("Condition", "F2", "F2")[1].errors) == [
        ("unknown-code", row, "Condition") for row in (2, 3)
    ]
    fish, _ = column("Condition", "F2", codes={"condition": {"F2": "fresh"}})
    assert fish[0]["condition"] == "fresh"


def test_two_headers_for_one_column_raise_a_question():
    assert column("Disc Tag,Jaw Tag", "1,2")[1].errors == []  # our own name wins
    assert read("week,Disc Tag,Jaw Tag\n3,1,2")[1].errors[0].code == "ambiguous-column"


@pytest.mark.parametrize(("text", "count"), [("27.00", 27), ('"1,027"', 1027), (" 27 ", 27)])
def test_counts(text, count):
    assert read(f"week,action,count\n3,C,{text}")[0][0]["count"] == count


@pytest.mark.parametrize("text", ["27.5", "-3", "1.027", "many", "1e99", "#REF!"])
def test_a_count_that_is_not_plain_is_an_error(text):
    assert places(read(f"week,action,count\n3,C,{text}")[1].errors) == [("bad-value", 2, "count")]


def test_tallies_may_have_a_column_for_each_clip():
    fish, _ = read("week,Number of ad-clips,Number of non-clipped,Number of unknown\n3,2,0,5")
    assert [(e["count"], e["ad_clip"]) for e in fish if e["count"]] == [(2, "yes"), (5, "")]


@pytest.mark.parametrize(
    "row",
    [
        "No Fish,,,,,",
        "NO FISH,Unk,N,296.5,,",
        ",no fish,,296.5,,",
        ",,N,,,No fish.",
        ",,,,0,",
    ],
)
def test_a_no_fish_row_is_a_survey_and_no_fish(row):
    (fish,), _ = read(f"week,tag,sex,chopped,river mile,count,comment\n3,{row}")
    assert (fish["action"], fish["count"]) == ("none", 0)


def test_no_fish_beside_a_fish_is_an_error():
    assert places(read("week,Tag,sex\n3,No Fish,F")[1].errors) == [("bad-value", 2, "Tag")]


def test_a_row_of_unknowns_is_not_dropped_in_silence():
    assert places(read("week,tag,sex\n3,NA,Unk")[1].warnings) == [("empty-row", 2, None)]


def test_a_second_species_is_pointed_out():
    assert column("Species", "Chinook", "Steelhead")[1].warnings[0].code == "several-species"


@pytest.mark.parametrize(
    ("header", "cells", "lengths", "warnings"),
    [
        ("Fork Length", "790 805 0", [790, 805, None], []),
        ("Fork Length", "79 80.5", [790, 805], ["assumed-unit"]),
        ("FL (cm)", "79 750 81", [790, 750, 810], ["length-unit"]),
        ("Length", "79 750 81", [790, 750, 810], ["assumed-unit", "length-unit"]),
    ],
)
def test_lengths(header, cells, lengths, warnings):
    fish, sheet = column(header, *cells.split())
    assert [each["fork_length_mm"] for each in fish] == lengths
    assert [problem.code for problem in sheet.warnings] == warnings


@pytest.mark.parametrize(
    ("header", "cells", "code"),
    [
        ("Length", "29 31 33", "ambiguous-unit"),
        ("FL (mm)", "79 80 81 82 83", "ambiguous-unit"),
        ("FL (mm)", "790 7900", "impossible-length"),
        ("FL (mm)", "790 1.020", "bad-value"),
    ],
)
def test_doubtful_lengths(header, cells, code):
    assert [problem.code for problem in column(header, *cells.split())[1].errors] == [code]


@pytest.mark.parametrize("text", ["0412", "412", "412.0", "'0412", '"=""0412"""', " 0412 "])
def test_every_spelling_of_a_tag_is_one_fish(text):
    assert tag_key(read(f"week,tag\n3,{text}")[0][0]["tag"]) == "412"


def test_a_thousands_separator_never_makes_one_tag_another():
    assert read('week,tag\n3,"5,001"')[0][0]["tag"] == "5001"
    assert "5 or 5000" in read('week,tag\n3,"5,000"')[1].errors[0].message


def test_a_tag_that_a_spreadsheet_rounded_is_an_error():
    assert "rounded" in read("week,tag\n3,9.85121E+14")[1].errors[0].message


@pytest.mark.parametrize(
    "text",
    [
        *("2025-10-14", "2025/10/14", "20251014", "10/14/2025", "10/14/25", "14.10.2025"),
        *("14-Oct-25", '"October 14, 2025"', "10/14/2025 0:00:00", "2025-10-14T09:30:00", "45944"),
    ],
)
def test_dates(text):
    assert read(f"date,tag\n{text},1")[0][0]["date"] == date(2025, 10, 14)


def test_day_and_month_are_told_apart_by_the_column_or_by_asking():
    assert read("date,tag\n10/11/2025,1\n10/14/2025,2")[0][0]["date"] == date(2025, 10, 11)
    assert read("date,tag\n10/11/2025,1", date_order="dmy")[0][0]["date"] == date(2025, 11, 10)
    for rows in ("10/11/2025,1", "10/14/2025,1\n14/10/2025,2"):
        assert places(read(f"Date,tag\n{rows}")[1].errors) == [("ambiguous-date", 2, "Date")]
