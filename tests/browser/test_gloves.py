"""A finger that bounces, and undo and redo."""

import pytest
from playwright.sync_api import expect

from tests.browser import MARKS
from tests.browser.pages import DESK
from tests.processes.installation import tags

pytestmark = MARKS

GAPS_MS = (80, 200, 400)
RECORDS = "**/records/"


@pytest.mark.parametrize("button", ["Released", "Chopped"])
def test_a_double_tap_saves_one_recapture(open_device, api, button):
    api.enter("1000", sex="F", fork_length_mm=790)
    device = open_device()
    device.tap(device.choice("Recapture"))
    # The first is known, and the others raise a note. Both go on saving, and the button moves.
    for tag, gap in zip(tags(1000, 3), GAPS_MS, strict=True):
        device.tag.fill(tag)
        spot = device.tap_quickly(button, gap, drift=25)
        expect(device.last).to_contain_text(f"Saved: {tag}")
        expect(device.hints).to_be_empty()
        assert device.text_at(spot) != "Undo"
    device.wait_until_sent()
    assert api.tags() == ["1000", "1000", "1001", "1002"]


def test_a_double_tap_saves_one_new_fish_and_touches_nothing_of_the_next(open_device, api):
    device = open_device()
    for mode, button in (("Tag new", "Save tagged fish"), ("Measure and chop", "Save chop")):
        device.tap(device.choice(mode))
        for tag, gap in zip(tags(1000, 3), GAPS_MS, strict=True):
            if mode == "Tag new":
                device.tag.fill(tag)
            device.pick("Female", "Clipped")
            device.tap_quickly(button, gap)
            expect(device.hints).to_be_empty()
            expect(device.page.locator("#fish .unknown input:not(:checked)")).to_have_count(0)
            expect(device.field("River mile")).to_be_hidden()
    expect(device.page.locator("#records li")).to_have_count(6)
    device.wait_until_sent()
    assert api.tags() == ["", "", "", "1000", "1001", "1002"]


def test_a_bounce_does_not_answer_a_question(open_device, api):
    api.enter("1000")
    device = open_device()
    device.tap_quickly("Save tagged fish", 200)
    expect(device.hints).to_contain_text("Nothing is entered for 1001")
    device.tag.fill("1000")
    device.tap_quickly("Save tagged fish", 400)
    expect(device.hints).to_contain_text("save again")
    device.pick("Tally")
    device.field("Next tap adds").fill("2525")
    device.tap_quickly(device.tally("Not clipped"), 150, 150)
    expect(device.hints).to_contain_text("2,525 fish is a very large tally")
    expect(device.page.locator("#records li")).to_have_count(0)


def test_a_double_tap_on_any_other_control_acts_once(open_device, api):
    device = open_device(reach=None)
    device.field("Date").fill("2025-10-07")
    device.field("Reach").select_option("R1")
    device.tap_quickly("No fish in this reach", 200)
    device.field("Reach").select_option("R2")
    device.tap_quickly("Enter fish", 200)
    device.tap_quickly("ABC", 200)
    expect(device.button("ABC")).to_have_attribute("aria-pressed", "true")
    expect(device.page.locator("#fish .unknown input:not(:checked)")).to_have_count(0)
    device.tap_quickly(device.page.locator("#more summary"), 200)
    device.tap_quickly(device.field("Record GPS"), 200)
    expect(device.field("Record GPS")).to_be_checked()
    expect(device.page.locator("#records li")).to_have_count(1)


def test_a_tally_counts_a_double_tap_once_and_a_quick_run_in_full(open_device, api):
    device = open_device()
    device.tap(device.choice("Tally"))
    for gap in GAPS_MS:
        device.tap_quickly(device.tally("Not clipped"), gap)
        expect(device.page.locator("#double-tap")).to_contain_text("counts once")
    device.tap_quickly(device.tally("Ad-clipped"), 250, 300, 200, 260)
    device.tap_quickly(device.tally("Ad-clipped"), 430, 520, 430)
    expect(device.page.locator("#double-tap")).to_be_hidden()
    device.field("Next tap adds").fill("12")
    device.tap_quickly(device.tally("Clip unknown"), 120)
    device.tap_quickly(device.tally("Not clipped"), 90, 90)
    expect(device.page.locator("#tallies b")).to_have_text(["4", "9", "12"])
    device.wait_until_sent()
    assert sum(record["count"] for record in api.records()) == 25


def test_undo_says_what_it_took_back_and_redo_restores_it(open_device, api):
    device = open_device()
    device.tag_fish("1001")
    device.tag_fish("1002", "Male", 905)
    device.wait_until_sent()
    spot = device.tap_quickly("Undo", 200)
    expect(device.last).to_have_text("Undone: 1002 tagged, M, 905 mm")
    assert device.text_at(spot) != "Redo"
    device.wait_until_sent()
    assert api.tags() == ["1001"]

    device.reload()
    spot = device.tap_quickly("Redo", 200)
    expect(device.last).to_have_text("Saved: 1002 tagged, M, 905 mm")
    assert device.text_at(spot) != "Undo"
    expect(device.tag).to_have_value("1003")
    device.wait_until_sent()
    stored = sorted((each["tag"], each["fork_length_mm"]) for each in api.records())
    assert stored == [("1001", 790), ("1002", 905)]


@pytest.mark.parametrize("undo_arrives", [True, False], ids=["reply-lost", "no-signal"])
def test_a_redo_before_the_undo_has_its_receipt_stores_the_fish_once(
    open_device, api, undo_arrives
):
    device = open_device()
    device.pick("Tally")
    device.tap(device.tally("Not clipped"))
    expect(device.row("1 chopped")).to_contain_text("Sent")
    device.page.route(RECORDS, lambda route: (undo_arrives and route.fetch(), route.abort()))
    for button in ("Undo", "Redo", "Undo", "Redo"):
        device.tap(button)
    expect(device.status).to_have_text("Offline · 1 waiting")
    expect(device.tally("Not clipped")).to_have_text("Not clipped1")
    device.page.unroute_all(behavior="wait")
    device.wait_until_sent()
    assert [record["count"] for record in api.records()] == [1]


def test_an_undo_that_the_server_refuses_says_so_and_its_redo_adds_nothing(open_device, api):
    device = open_device()
    device.tag_fish("1001")
    device.wait_until_sent()
    (record,) = api.records()
    edit = {"version": record["version"], "changes": {"comment": "Checked"}}
    assert api.request("PUT", f"records/{record['id']}/", json=edit).ok
    device.tap("Undo")
    expect(device.last).to_contain_text("Not undone")
    device.lose_signal()
    device.tap("Undo")
    device.tap("Redo")
    device.find_signal()
    device.wait_until_sent()
    assert [each["id"] for each in api.records()] == [record["id"]]


@pytest.mark.parametrize("has_signal", [True, False])
def test_undo_in_the_outbox_moves_no_row(open_device, api, has_signal):
    device = open_device()
    for tag in ("1001", "1002", "1O03", "1004"):  # the server adds a note to the third
        device.tag_fish(tag)
    device.wait_until_sent()
    if not has_signal:
        device.lose_signal()
    rows = device.page.locator("#records li")

    def places():
        return [(row.locator("strong").inner_text(), row.bounding_box()["y"]) for row in rows.all()]

    for tag, gap in zip(("1O03", "1002"), GAPS_MS, strict=False):
        undo = device.row(tag).get_by_role("button")
        undo.tap(trial=True)
        before = places()
        spot = device.tap_quickly(undo, gap)
        expect(device.row(tag)).to_contain_text("Undone" if has_signal else "Undo waiting")
        expect(device.last).to_contain_text(f"Undone: {tag}")
        assert places() == [(text, pytest.approx(y, abs=1)) for text, y in before]
        assert device.text_at(spot) not in ("Undo", "Redo")
    device.tap("Redo 1002 tagged, F, 790 mm")
    device.find_signal()
    expect(device.row("1002")).to_contain_text("Sent")
    device.wait_until_sent()
    assert api.tags() == ["1001", "1002", "1004"]


def test_a_double_click_and_the_keys_undo_and_redo_once(open_device):
    device = open_device(screen=DESK)
    device.tag_fish("1001")
    device.button("Undo").dblclick()
    expect(device.last).to_contain_text("Undone: 1001")
    device.type("{Alt+y}")
    expect(device.last).to_contain_text("Saved: 1001")
