"""Settling a whole group of doubts, and taking that back."""

import pytest

from surveys.doubts.shown import Shown, write_shown
from surveys.models import Flag, Season
from tests.surveys.office import codes, seen, tagged, tally

BAD_ROWS = "date,reach,tag,action\n2025-10-21,R1,7,lost\n2025-10-21,R1,8,lost\n2025-10-21,R1,9,T"


def groups(desk):
    found = desk.page("review/").context["found"].groups
    return {each.group.kind: each.group for each in found if each.group.kind != "missed-reach"}


def settle(desk, group, **form):
    return desk.submit(f"review/kinds/{group.kind}/", shown=group.shown, **{"reason": "Why"} | form)


def undo(desk, page):
    settled = page.context["settled"]
    return desk.submit(f"review/kinds/{settled.kind}/reopen/", shown=settled.shown)


def small(tag, **fields):
    return tagged(tag, fork_length_mm=79, **fields)


def test_a_form_names_exactly_the_doubts_and_versions_that_it_showed():
    doubts = {(4, 1), (5, 1), (6, 2), (7, 1), (9, 1), (10, 1)}
    assert write_shown(doubts) == "4-5v1 6-6v2 7-7v1 9-10v1"
    shown = Shown(write_shown(doubts))
    assert {(pk, v) for pk in range(12) for v in range(4) if shown.has(pk, v)} == doubts


def test_groups_are_named_in_words(desk):
    desk.load(small("1"), seen("2"))
    desk.upload(BAD_ROWS, hold=True)
    desk.send(tagged("1", 4, sex="M"))
    assert {group.title: group.size for group in groups(desk).values()} == {
        "Implausible length": 1,
        "Recapture of an unknown tag": 1,
        "Held rows of sheets": 2,
        "Records that clash": 1,
    }


def test_accepting_spares_doubts_that_are_new_changed_or_back_since_the_page_was_drawn(desk):
    desk.load(small("1"), small("2"), small("3"), small("4"))
    desk.edit(desk.one(tag="1"), fork_length_mm=790)
    group = groups(desk)["implausible-length"]
    desk.edit(desk.one(tag="1"), fork_length_mm=79)
    desk.edit(desk.one(tag="2"), fork_length_mm=60)
    desk.send(small("5"))
    assert "Implausible length: 2 accepted." in settle(desk, group).text
    assert {each["record"] for each in desk.flags()} == {desk.one(tag=t)["id"] for t in "125"}
    accepted = Flag.objects.filter(status="accepted").first().history.first()
    assert (accepted.history_user, accepted.history_change_reason) == (desk.user, "Why")


def test_excluding_a_group_is_undone_with_its_recaptures_and_other_warnings(desk):
    male = small("2", sex="M", spawn_status="spawned")
    desk.load(small("1"), seen("1"), seen("1", 5), male, tagged("3"), tally(5))
    desk.submit(f"records/{desk.one(period=5)['id']}/exclude/", reason="Misread")
    before = (desk.contents(), sorted((f["code"], f["record"]) for f in desk.flags()))
    page = settle(desk, groups(desk)["implausible-length"], exclude="")
    assert (desk.fish(), desk.flags()) == (6, [])
    undo(desk, page)
    assert (desk.contents(), sorted((f["code"], f["record"]) for f in desk.flags())) == before


def test_undoing_an_acceptance_ends_its_habit_and_leaves_an_earlier_one(desk):
    def male(tag):
        return tagged(tag, sex="M", spawn_status="spawned")

    desk.load(male("1"))
    settle(desk, groups(desk)["male-spawn-status"])
    desk.load(male("2"))
    page = settle(desk, groups(desk)["male-spawn-status"], habit="on")
    assert "1 accepted, and any more this season" in page.text
    undo(desk, page)
    desk.send(male("3"))
    assert {each["record"] for each in desk.flags()} == {desk.one(tag=t)["id"] for t in "23"}


def test_a_decision_is_reopened_later_but_not_a_doubt_that_has_cleared_up(desk):
    desk.load(seen("1"), seen("2"))
    settle(desk, groups(desk)["unknown-tag"], reason="The sheet is lost")
    desk.send(tagged("1"))
    listed = desk.page("review/", decided="").context["listed"]
    (decision,) = (each for each, _ in listed if each.reason == "The sheet is lost")
    assert (
        desk.page("review/", decided="", of=decision.key).text.count("See&nbsp;the&nbsp;rec") == 2
    )
    desk.submit("review/kinds/unknown-tag/reopen/", shown=decision.group.shown)
    assert [each["record"] for each in desk.flags()] == [desk.one(tag="2")["id"]]


@pytest.mark.parametrize("kind", ["held-rows", "held-records"])
def test_what_is_held_is_discarded_together_and_held_again(desk, kind):
    desk.upload(BAD_ROWS, hold=True)
    desk.send(tagged("9", 5), tagged("9", 6))
    group = groups(desk)[kind]
    desk.send(tagged("9", 2))
    desk.upload("date,reach,tag,action\n2025-10-28,R2,20,gone\n2025-10-28,R2,21,T", hold=True)
    page = settle(desk, group)
    assert groups(desk)[kind].size == 1
    assert "2 discarded" in desk.page("review/", decided="").text
    undo(desk, page)
    assert groups(desk)[kind].size == 3


@pytest.mark.parametrize(
    ("form", "error"),
    [
        ({"reason": " "}, "Give a reason"),
        ({"shown": "all"}, "The form is damaged"),
        ({"shown": ""}, "changed since the page was drawn"),
    ],
)
def test_a_bad_form_settles_nothing(desk, form, error):
    desk.load(seen("1"))
    sound = {"shown": groups(desk)["unknown-tag"].shown, "reason": "Why"}
    assert error in desk.submit("review/kinds/unknown-tag/", **sound | form).text
    assert codes(desk.flags()) == ["unknown-tag"]


def test_a_final_season_settles_nothing(desk):
    desk.load(seen("1"))
    group = groups(desk)["unknown-tag"]
    Season.objects.update(is_locked=True)
    assert "its data are locked" in settle(desk, group, exclude="").text
    assert desk.fish() == 1
