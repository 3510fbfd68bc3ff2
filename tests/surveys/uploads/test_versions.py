"""A corrected sheet takes the old one's place on proof. Without proof, it is asked once."""

import pytest

from tests.surveys.office import codes, counts, resaved, sheet, tagged, tally
from tests.surveys.uploads.command import stored

HEADER = "date,reach,count"
FIRST = f"{HEADER} / 2025-10-07,R1,12 / 2025-10-07,R2,8 / 2025-10-14,R1,30 / 2025-10-14,R2,17"
REDDS = ("--kind", "redd-counts")


def handled():
    return stored("handled")["handled"]


def totals(report):
    return {
        answer["overlap"]: answer["total"] for answer in report["answers"] if not answer["replaces"]
    }


def test_the_one_question_shows_the_total_under_each_answer(send):
    send(f"{HEADER} / 2025-10-07,R1,12 / 2025-10-07,R1,3 / 2025-10-07,R2,8")
    second = f"{HEADER} / 2025-10-07,R1,20 / 2025-10-07,R2,9"
    report = send(second)
    assert [each["code"] for each in report["errors"]] == ["ambiguous-overlap"]
    assert totals(report) == {"replace": 29, "correct": 32, "add": 52}
    for answer, total in totals(report).items():
        assert send(second, "--overlap", answer, "--dry-run")["total"]["after"] == total


@pytest.mark.parametrize(
    ("old", "new", "name"),
    [(",17", ",19", "data.csv"), (",17", ",19", "week 2.csv"), ("R2,17", "R3,17", "Data (1).csv")],
)
def test_a_sheet_that_is_mostly_the_same_corrects_without_asking(send, old, new, name):
    send(FIRST)
    report = send(FIRST.replace(old, new), name=name)
    assert (report["added"], report["unchanged"], report["changed"]) == (0, 3, 1)


def test_a_row_that_a_version_lacks_is_removed_only_on_someones_word(send):
    send(FIRST)
    shorter = FIRST.replace(" / 2025-10-07,R2,8", "")
    assert totals(send(shorter)) == {"replace": 59, "correct": 67}
    send(shorter, "--overlap", "replace")
    assert handled() == 59


def test_an_old_version_again_takes_back_no_correction_or_removal(send):
    send(FIRST)
    send(FIRST.replace(",17", ",19").replace(" / 2025-10-07,R2,8", ""), "--overlap", "replace")
    report = send(f"{FIRST} / 2025-10-21,R1,4")
    assert {"corrected-since", "removed-since"} <= set(codes(report["warnings"]))
    assert handled() == 12 + 30 + 19 + 4
    send(FIRST, "--overlap", "correct")
    assert handled() == 67 + 4


def test_a_correction_of_one_cell_keeps_an_edit_of_another(desk):
    week = [tagged("101"), tagged("102"), tally(5)]
    desk.load(*week)
    desk.edit(desk.one(tag="101"), fork_length_mm=700)
    assert counts(desk.load(week[0] | {"sex": "M"}, *week[1:])) == (0, 2, 1, 0)
    assert desk.one(tag="101").items() >= {"sex": "M", "fork_length_mm": 700}.items()


def test_a_tagged_fish_that_a_version_lacks_goes_to_the_review_queue(desk):
    week = [tagged("101"), tagged("102"), tagged("103")]
    desk.load(*week)
    desk.load(*week[1:])
    (flag,) = desk.flags()
    assert (flag["code"], flag["record"]) == ("left-out-of-sheet", desk.one(tag="101")["id"])


def test_replaces_touches_one_upload_and_not_the_other_boats(send):
    send(f"{HEADER} / 2025-10-07,R1,12 / 2025-10-07,R2,8", name="a.csv")
    send(f"{HEADER} / 2025-10-07,R1,5", "--overlap", "add", name="b.csv")
    assert codes(send(FIRST, "--replaces", "c.csv")["errors"]) == ["unknown-upload"]
    send(f"{HEADER} / 2025-10-08,R1,14", "--replaces", "a.csv", name="c.csv")
    assert handled() == 14 + 5


def test_two_boats_under_one_name_are_asked_about(send):
    def boat(*sexes):
        return " / ".join(["date,reach,action,sex", *(f"2025-10-07,R1,C,{sex}" for sex in sexes)])

    send(boat(*"FFFMM"))
    assert totals(send(boat(*"FFFFMMM")))["add"] == 12


def test_a_rolling_file_of_the_latest_days_moves_no_day(send):
    def days(first):
        rows = (f"2025-10-{day:02},{[5, 9, 14][day % 3]}" for day in range(first, first + 9))
        return send(" / ".join(["date,count", *rows]), "--kind", "passage")

    days(1)
    assert (days(4)["added"], stored("passage_days")) == (3, {"passage_days": 12})


def test_two_crews_redds_in_one_reach_add_to_its_total(send):
    def redds(count):
        return " / ".join(["date,reach,redds", *["2025-10-07,R1,1"] * count])

    send(redds(4), *REDDS)
    assert totals(send(redds(3), *REDDS)) == {"replace": 3, "add": 7}
    send(redds(3), *REDDS, "--overlap", "add")
    assert stored("redds") == {"redds": 7}


@pytest.mark.parametrize(
    "rows", [[tagged("101")], [tagged("101"), tally(9)]], ids=["removes", "overwrites"]
)
def test_a_crew_cannot_replace_other_peoples_records_until_a_biologist_allows_it(desk, boat, rows):
    desk.send(tagged("101"), tally(5))
    upload = boat.upload(sheet(*rows), overlap="replace")
    assert (codes(upload["report"]["errors"]), desk.fish()) == (["needs-biologist"], 6)
    path = f"uploads/{upload['id']}/"
    for person in (boat, desk):
        form = person.page(path).context["form"]
        person.submit(
            path, **{field.name: field.value() or "" for field in form} | {"by_biologist": "on"}
        )
        boat.submit(f"{path}confirm/")
        assert desk.fish() == 6
    desk.submit(f"{path}confirm/")
    assert desk.fish() == sum(row.get("count", 1) for row in rows)


def test_a_crew_replaces_its_own_records(boat):
    boat.load(tagged("101"), tally(5))
    assert counts(boat.upload(resaved(tagged("101")), overlap="replace")) == (0, 1, 0, 1)
