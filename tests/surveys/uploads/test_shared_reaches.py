"""Two unnamed crews count redds in the same reaches on one day, so each reach has one total."""

import pytest

from surveys.imports.undo import undo
from surveys.models import ReddCount, Upload
from surveys.sheets.problems import InputError
from tests.surveys.office import codes
from tests.surveys.uploads.command import run

FIRST, SECOND = "R1,40 / R2,29", "R1,12 / R2,18"


@pytest.fixture
def crew(send):
    def send_rows(rows, *options, name="data.csv"):
        dated = (f"2025-10-07,{row}" for row in rows.split(" / "))
        sheet = " / ".join(["date,reach,new_redds", *dated])
        return send(sheet, "--kind", "redd-counts", *options, name=name)

    send_rows(FIRST, name="first.csv")
    send_rows(SECOND, "--overlap", "add", name="second.csv")
    return send_rows


def redds():
    return dict(ReddCount.objects.values_list("reach__code", "new_redds"))


def upload(name):
    return Upload.objects.filter(name=name).latest("pk")


@pytest.mark.parametrize("rows", ["R2,29 / R1,40", "R2,18 / R1,12", f"{FIRST} / {SECOND}"])
def test_either_crews_rows_or_both_come_again_and_change_nothing(crew, rows):
    report = crew(rows)
    assert (report["errors"], report["unchanged"]) == ([], len(rows.split(" / ")))
    assert redds() == {"R1": 52, "R2": 47}


@pytest.mark.parametrize(
    ("name", "rows", "right"),
    [
        ("second.csv", "R1,15 / R2,18", {"R1": 55, "R2": 47}),
        ("first.csv", "R1,4 / R2,29", {"R1": 16, "R2": 47}),
        ("second.csv", "R1,12 / R3,18", {"R1": 52, "R2": 29, "R3": 18}),
        ("first.csv", "R1,41", {"R1": 53, "R2": 18}),
    ],
)
def test_one_answer_corrects_a_crews_share_and_leaves_the_others(crew, name, rows, right):
    number = upload(name).pk
    answers = crew(rows, name=name)["answers"]
    (answer,) = [each for each in answers if each["total"] == sum(right.values())]
    flags = ["--replaces", number] if answer["replaces"] else []
    crew(rows, "--overlap", answer["overlap"], *flags, name=name)
    assert redds() == right
    undo(upload(name), None)
    assert redds() == {"R1": 52, "R2": 47}


def test_a_crews_older_sheet_takes_back_no_correction_of_its_share(crew):
    crew("R1,15 / R2,18", "--replaces", "second.csv")
    assert "corrected-since" in codes(crew("R2,18 / R1,12")["warnings"])
    assert redds() == {"R1": 55, "R2": 47}


def test_a_share_is_not_undone_from_under_a_later_correction(crew):
    crew("R1,28 / R2,29", "--replaces", "first.csv")  # the total is 40 again, by chance
    with pytest.raises(InputError, match="Undo that first"):
        undo(upload("second.csv"), None)


def test_a_crews_count_is_known_after_a_sheet_of_both_has_corrected_it(crew):
    crew(f"{FIRST} / R1,15 / R2,18", "--overlap", "replace")
    assert crew("R2,18 / R1,15")["unchanged"] == 2
    assert redds() == {"R1": 55, "R2": 47}


def test_one_crews_rows_do_not_quietly_correct_a_sheet_that_had_both(crew):
    crew("R3,11 / R4,23 / R5,14 / R5,30")
    assert codes(crew("R3,11 / R4,23 / R5,14")["errors"]) == ["ambiguous-overlap"]


def test_each_crews_file_is_the_same_when_it_is_checked_again(crew):
    checks, _ = run("recheck", "--json")
    assert [check["state"] for check in checks] == ["same", "same"]
