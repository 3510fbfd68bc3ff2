from itertools import permutations

import pytest

from surveys.models import Carcass
from tests.surveys.office import (
    SAMPLE,
    Desk,
    codes,
    rehearsal,
    resaved,
    row,
    seen,
    sheet,
    tagged,
    tally,
    untagged,
)

WEEK = [tagged("101"), tagged("102"), untagged(), tally(5)]


def test_undo_removes_everything_and_keeps_the_file(desk):
    upload = desk.upload(SAMPLE)
    assert desk.undo(upload).json()["state"] == "undone"
    assert desk.contents() == []
    assert not Carcass.objects.exists()
    assert desk.get("flags/", status="open").json()["count"] == 0
    assert desk.get(f"uploads/{upload['id']}/", download="sheet").content == SAMPLE.encode()
    assert desk.undo(upload).status_code == 409


@pytest.mark.parametrize("repeat", [sheet(*WEEK), resaved(*WEEK)], ids=["same", "re-saved"])
def test_a_file_imported_twice_and_undone_can_be_imported_again(desk, repeat):
    first = desk.load(*WEEK)
    desk.upload(repeat)
    assert desk.undo(first).status_code == 200
    desk.upload(repeat)
    assert desk.fish() == 8


@pytest.mark.parametrize(
    "corrected",
    [
        [tagged("101", sex="M"), *WEEK[1:3], tally(9)],
        [tagged("110"), *WEEK[1:]],
        [*WEEK[:3], tally(5, reach="R2")],
        WEEK[:1],
    ],
    ids=["values", "tag", "reach", "rows removed"],
)
def test_undoing_a_correction_puts_the_old_rows_back(desk, corrected):
    desk.load(*WEEK)
    desk.load(seen("101"))
    before, flags = desk.contents(), codes(desk.flags())
    correction = desk.load(*corrected, overlap="replace")
    assert desk.contents() != before
    desk.undo(correction)
    assert (desk.contents(), codes(desk.flags())) == (before, flags)


def test_undoing_a_tally_that_became_a_fish_leaves_no_carcass(desk):
    desk.load(tally(1))
    before = desk.contents()
    desk.undo(desk.load(untagged(record_id=desk.one()["id"]), overlap="correct"))
    assert (desk.contents(), Carcass.objects.count()) == (before, 0)


def test_a_sheet_that_a_cumulative_one_repeats_waits_for_that_to_be_undone(desk):
    first, second = desk.load(*WEEK), desk.load(*WEEK, seen("101"))
    assert codes(desk.undo(first).json()["errors"]) == ["built-on"]
    assert [desk.undo(each).status_code for each in (second, first)] == [200, 200]
    assert desk.contents() == []


def test_undo_in_every_order_leaves_what_the_other_sheets_alone_would(desk):
    sheets = [
        [tagged("101"), tally(5), row("no fish", 3, "R2")],
        [tagged("201"), tally(5), seen("101", head_tag="77"), row("no fish", 3, "R2")],
        [row("chopped", 5, tag="101"), seen("201", flow_cfs=900)],
    ]

    def state():
        return desk.contents(), sorted(flag["message"] for flag in desk.flags())

    def only(indexes):
        with rehearsal():
            for index in indexes:
                desk.load(*sheets[index])
            return state()

    expected = {kept: only(kept) for kept in [(), (0,), (1,), (2,), (0, 1), (0, 2), (1, 2)]}
    uploads = [desk.load(*rows) for rows in sheets]

    def undo_each_of(standing):
        for index in standing:
            with rehearsal():
                assert desk.undo(uploads[index]).status_code == 200
                rest = tuple(other for other in standing if other != index)
                assert state() == expected[rest], (standing, index)
                undo_each_of(rest)

    undo_each_of((0, 1, 2))


@pytest.mark.parametrize("order", list(permutations(range(3))))
def test_undo_in_every_order_removes_the_periods_and_reaches_that_were_made(
    bare_season, biologist, order
):
    desk = Desk(bare_season, biologist)
    uploads = [
        desk.load(tagged(f"10{day}", date=f"2021-10-1{day}"), create=True) for day in range(3)
    ]
    assert [desk.undo(uploads[index]).status_code for index in order] == [200] * 3
    season = desk.get("").json()
    assert (season["periods"], season["reaches"], desk.contents()) == ([], [], [])


def test_undoing_a_late_tagging_keeps_what_the_recapture_said(desk):
    desk.load(seen("101", sex="F"))
    before = desk.contents()
    desk.undo(desk.load(tagged("101")))
    assert desk.contents() == before


def test_undo_keeps_a_devices_fish_and_their_survey(desk, boat):
    upload = desk.load(*WEEK)
    boat.send(tagged("301"), seen("101"))
    desk.undo(upload)
    assert [each["tag"] for each in desk.records()] == ["301", "101"]
    assert codes(desk.flags()) == ["unknown-tag"]


def test_undo_does_not_overwrite_a_later_edit(desk):
    desk.load(*WEEK)
    correction = desk.load(tagged("101", fork_length_mm=800), *WEEK[1:])
    desk.edit(desk.one(tag="101"), fork_length_mm=810)
    assert "790.0 → 800.0 → 810.0" in desk.undo(correction).json()["detail"]
    assert desk.one(tag="101")["fork_length_mm"] == 810


def test_undo_is_refused_if_the_old_tag_is_on_another_fish_now(desk, boat):
    desk.load(*WEEK)
    correction = desk.load(tagged("110"), *WEEK[1:])
    boat.send(tagged("101", 4))
    assert desk.undo(correction).status_code == 409
    assert desk.fish() == 9


def test_proofing_a_survey_does_not_block_an_undo(desk):
    def proof():
        (survey,) = desk.surveys()
        desk.post(f"surveys/{survey['id']}/proof/", version=survey["version"])

    desk.load(*WEEK)
    proof()
    second = desk.load(tagged("201"))
    proof()
    assert desk.undo(second).status_code == 200
    assert desk.surveys()[0]["status"] == "entered"


def test_a_crew_undoes_only_its_own_upload(desk, boat):
    assert boat.undo(desk.load(tagged("1"))).status_code == 403
    assert boat.undo(boat.load(tagged("2", 4))).status_code == 200
