"""Nothing is lost and nothing is counted twice, however sheets and devices overlap."""

from uuid import uuid4

import pytest

from tests.surveys.office import codes, counts, resaved, row, seen, sheet, tagged, tally, untagged

WEEK = [tagged("101"), tagged("102"), tagged("103"), untagged(), untagged(), tally(5), tally(5)]
NEXT_WEEK = [seen("101"), tagged("104", 4), untagged(period=4), tally(5, 4)]
OTHER_BOAT = [tagged("201"), tagged("202"), untagged(), tally(5)]


def test_identical_untagged_fish_and_tallies_in_one_sheet_all_count(desk):
    assert counts(desk.load(*WEEK)) == (7, 0, 0, 0)
    assert desk.fish() == 15


@pytest.mark.parametrize("again", [sheet(*WEEK), resaved(*WEEK)], ids=["same", "re-saved"])
def test_the_same_rows_again_add_nothing(desk, again):
    desk.load(*WEEK)
    assert counts(desk.upload(again)) == (0, 7, 0, 0)
    assert desk.fish() == 15


def test_a_sheet_that_lost_its_leading_zeros_adds_nothing(desk):
    desk.load(tagged("0412"), tally(5))
    assert counts(desk.load(tagged("412.0"), tally("5.00"))) == (0, 2, 0, 0)
    assert desk.one(tag="412")["tag"] == "0412"


def test_a_cumulative_sheet_adds_only_its_new_rows(desk):
    desk.load(*WEEK)
    assert counts(desk.load(*WEEK, *NEXT_WEEK)) == (4, 7, 0, 0)
    assert desk.fish() == 15 + 8


def test_one_more_identical_fish_and_tally_are_added(desk):
    desk.load(*WEEK)
    assert counts(desk.load(*WEEK, untagged(), tally(5))) == (2, 7, 0, 0)


def test_the_same_tally_on_another_day_or_reach_is_new(desk):
    desk.load(tally(5))
    desk.load(tally(5, reach="R2"))
    desk.load(tally(5, date="2025-10-15"))
    assert desk.fish() == 15


@pytest.mark.parametrize(
    ("index", "change", "shown", "fish"),
    [
        (0, {"fork_length_mm": 810}, "fork length mm 790 → 810", 15),
        (0, {"tag": "110"}, "tag 101 → 110", 15),
        (0, {"reach": "R2"}, "reach R1 → R2", 15),
        (0, {"date": "2025-10-15"}, "date 2025-10-14 → 2025-10-15", 15),
        (3, {"sex": "F"}, "sex M → F", 15),
        (3, {"fork_length_mm": 880}, "fork length mm 800 → 880", 15),
        (5, {"count": 8}, "count 5 → 8", 18),
        (5, {"ad_clip": "yes"}, "ad clip blank → yes", 15),
        (5, {"reach": "R2"}, "reach R1 → R2", 15),
    ],
)
def test_a_corrected_sheet_shows_its_difference_and_doubles_nothing(
    desk, index, change, shown, fish
):
    desk.load(*WEEK)
    upload = desk.load(*WEEK[:index], WEEK[index] | change, *WEEK[index + 1 :])
    assert counts(upload) == (0, 6, 1, 0)
    assert [each["change"] for each in upload["report"]["differences"]] == [shown]
    assert desk.fish() == fish


def test_a_whole_sheet_with_its_date_corrected_moves_once_that_is_confirmed(desk):
    desk.load(*WEEK)
    moved = [each | {"date": "2025-10-15"} for each in WEEK]
    assert codes(desk.upload(sheet(*moved))["report"]["errors"]) == ["ambiguous-overlap"]
    assert counts(desk.load(*moved, overlap="correct")) == (0, 0, 7, 0)
    assert [survey["date"] for survey in desk.surveys()] == ["2025-10-15"]


def test_a_sheet_that_disagrees_with_a_surveys_conditions_says_so(desk):
    desk.load(tagged("101", flow_cfs=900))
    upload = desk.load(tagged("101", flow_cfs=950, weather="Rain"))
    assert "other-conditions" in codes(upload["report"]["warnings"])
    assert [(each["flow_cfs"], each["weather"]) for each in desk.surveys()] == [(900, "Rain")]


def test_a_row_left_out_is_kept_unless_the_sheet_replaces_the_survey(desk):
    desk.load(*WEEK)
    assert "not-in-sheet" in codes(desk.load(*WEEK[1:])["report"]["warnings"])
    assert desk.fish() == 15
    assert counts(desk.load(*WEEK[1:], overlap="replace")) == (0, 6, 0, 1)
    assert desk.records(tag="101") == []


def test_an_old_sheet_again_does_not_take_back_an_edit(desk):
    desk.load(*WEEK)
    desk.edit(desk.one(tag="101"), tag="111", fork_length_mm=700)
    desk.edit(desk.records(action="chopped")[0], count=1, comment="recounted")
    before = desk.contents()
    assert counts(desk.upload(resaved(*WEEK))) == (0, 7, 0, 0)
    assert desk.contents() == before


def test_an_excluded_fish_stays_excluded(desk):
    desk.load(*WEEK)
    desk.post(f"records/{desk.one(tag='101')['id']}/exclusion/", excluded=True, reason="Steelhead")
    desk.load(*WEEK, *NEXT_WEEK[1:])
    assert desk.one(tag="101")["excluded"]


def test_a_second_boats_identical_fish_and_tally_are_added(desk):
    desk.load(*WEEK)
    upload = desk.load(*OTHER_BOAT)
    assert counts(upload) == (4, 0, 0, 0)
    assert "added-beside" in codes(upload["report"]["warnings"])
    assert counts(desk.load(*OTHER_BOAT, *WEEK)) == (0, 11, 0, 0)


def test_named_boats_with_only_tallies_are_told_apart(desk):
    desk.load(tally(5, crew="Boat 1"))
    desk.load(tally(5, crew="Boat 2"))
    assert counts(desk.load(tally(7, crew="Boat 2"), overlap="correct")) == (0, 0, 1, 0)
    assert {each["crew"]: each["count"] for each in desk.records()} == {"Boat 1": 5, "Boat 2": 7}


@pytest.mark.parametrize(("overlap", "fish"), [("correct", 39), ("add", 76)])
def test_a_lone_different_tally_raises_a_question(desk, overlap, fish):
    desk.load(tally(37))
    assert codes(desk.upload(sheet(tally(39)))["report"]["errors"]) == ["ambiguous-overlap"]
    assert desk.fish() == 37
    desk.load(tally(39), overlap=overlap)
    assert desk.fish() == fish


@pytest.mark.parametrize("overlap", ["ask", "correct", "replace"])
def test_correcting_one_boats_tally_leaves_the_other_boats(desk, overlap):
    desk.load(tagged("101"), tally(37, crew=""))
    desk.load(tally(20), overlap="add")
    desk.load(tagged("101"), tally(39), overlap=overlap)
    expected = [39] if overlap == "replace" else [20, 39]
    assert sorted(each["count"] for each in desk.records(action="chopped")) == expected


def test_two_boats_that_saw_the_same_tag_are_not_taken_for_one(desk):
    desk.load(tagged("100", 2))
    desk.load(seen("100", 3), tagged("101"), tally(5))
    second = [seen("100", 3), tagged("201"), tally(5)]
    assert codes(desk.upload(sheet(*second))["report"]["errors"]) == ["ambiguous-overlap"]
    desk.load(*second, overlap="add")
    assert [each["count"] for each in desk.records(action="chopped")] == [5, 5]


def test_further_fish_never_overwrite_a_stored_tag(desk):
    desk.load(tagged("101"))
    upload = desk.upload(sheet(tagged("101", sex="M"), tagged("202")), overlap="add")
    assert codes(upload["report"]["errors"]) == ["reused-tag"]


@pytest.mark.parametrize("described", [{}, {"condition": "skeleton", "ad_clip": "no"}])
@pytest.mark.parametrize("fish", [[], [tagged("101"), untagged()]], ids=["tally only", "tags too"])
def test_a_sheet_of_what_a_device_sent_doubles_nothing(desk, boat, fish, described):
    boat.send(*(each | {"crew": "Boat 1"} for each in [*fish, *[tally(1)] * 4]))
    assert counts(desk.load(*fish, tally(4, **described))) == (0, len(fish) + 1, 0, 0)
    assert desk.fish() == len(fish) + 4


@pytest.mark.parametrize("described", [{}, {"condition": "skeleton"}])
def test_a_sheet_corrects_a_tally_that_a_device_tapped_out(desk, boat, described):
    boat.send(tagged("101"), *[tally(1)] * 4)
    desk.load(tagged("101"), tally(6, **described), overlap="correct")
    assert desk.fish() == 7


def test_tallies_that_a_device_sends_after_a_sheet_go_to_review(desk, boat):
    desk.load(tally(2))
    boat.send(tally(1), tally(1))
    assert codes(desk.flags()) == ["two-sources"]


def test_an_exported_outbox_adds_its_taps_to_those_already_sent(desk, boat):
    boat.send(tally(1), tally(1))
    waiting = {str(uuid4()): tally(1) for _ in range(3)}
    upload = desk.load(*(fields | {"record_id": key} for key, fields in waiting.items()))
    assert desk.fish() == 5
    boat.send(*(fields | {"id": key} for key, fields in waiting.items()))
    assert desk.fish() == 5
    desk.undo(upload)  # the device has been told that these are saved
    assert desk.fish() == 5


def test_a_row_copied_with_its_record_id_is_refused(desk):
    desk.load(tally(5))
    copy = tally(5, record_id=desk.one()["id"])
    assert codes(desk.upload(sheet(copy, copy))["report"]["errors"]) == ["repeated-record"]


def test_a_survey_that_found_no_fish_is_stored_once(desk):
    assert counts(desk.load(row("No Fish"))) == (1, 0, 0, 0)
    assert counts(desk.upload(resaved(row("No Fish")))) == (0, 1, 0, 0)
    assert (len(desk.surveys()), desk.fish()) == (1, 0)
