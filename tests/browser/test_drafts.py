"""The fish in hand is kept until it is saved, and nothing of it passes to the next."""

import pytest
from playwright.sync_api import expect

from tests.browser import MARKS
from tests.browser.device import Device

pytestmark = MARKS

MORE = "Samples, position and comment"
HERE = {"geolocation": {"latitude": 38.63, "longitude": -121.23}, "permissions": ["geolocation"]}
FISH = {
    "tag": "0412",
    "sex": "F",
    "fork_length_mm": 790,
    "ad_clip": "yes",
    "head_tag": "H17",
    "spawn_status": "partial",
    "river_mile": 21.5,
    "comment": "Left bank",
}


def begin_fish(device):
    device.tag.fill("0412")
    device.pick("Female", "Clipped", "Partly")
    device.length.fill("790")
    device.page.locator("#head").fill("H17")
    device.unfold(MORE)
    device.field("River mile").fill("21,5")
    device.field("Comment").fill("Left bank")


def reload_with_no_signal(device):
    device.lose_signal()
    device.reload()
    device.find_signal()


def pass_midnight(device):
    device.set_clock(days=1)
    expect(device.page.locator("#fish-kept")).to_contain_text("The fish in hand is kept")
    device.reload()
    device.choose_survey("2025-10-08", "R1")
    expect(device.page.locator("#reminder")).to_contain_text("Begun in R1, 2025-10-07")


def try_every_mode(device):
    for mode in ("Recapture", "Tally", "Measure and chop", "Recapture"):
        device.tap(device.choice(mode))
    device.reload()
    device.tap(device.choice("Tag new"))


def change_reach(device):
    device.choose_survey("2025-10-07", "R2")


@pytest.mark.parametrize(
    "interrupt",
    [reload_with_no_signal, Device.leave_and_go_back, pass_midnight, try_every_mode, change_reach],
)
def test_the_fish_in_hand_is_kept_and_saved_once(open_device, api, interrupt):
    device = open_device()
    begin_fish(device)
    interrupt(device)
    expect(device.page.locator("#reminder")).to_contain_text("saved yet")
    device.tap("Save tagged fish")
    expect(device.row("0412")).to_contain_text("Sent")
    assert [{name: record[name] for name in FISH} for record in api.records()] == [FISH]

    device.reload()
    expect(device.tag).to_have_value("0413")
    expect(device.length).to_have_value("")
    expect(device.page.locator("#reminder")).to_be_hidden()


def test_other_fish_can_be_entered_in_the_middle_of_one(open_device, api):
    device = open_device()
    device.pick("Male")
    device.length.fill("905")
    device.pick("Tally")
    device.field("Next tap adds").fill("25")
    device.pick("Recapture")
    device.tag.fill("77")
    device.reload()
    device.tap("Released")
    device.pick("Tally")
    device.tap(device.tally("Clip unknown"))
    device.pick("Measure and chop")
    expect(device.page.locator("#reminder")).to_contain_text("not saved yet")
    device.tap("Save chop")
    expect(device.row("905 mm")).to_contain_text("Sent")
    stored = {(r["tag"], r["count"], r["sex"], r["fork_length_mm"]) for r in api.records()}
    assert stored == {("77", 1, "", None), ("", 25, "", None), ("", 1, "M", 905)}


def test_a_new_fish_that_proves_a_recapture_or_is_cleared_leaves_nothing(open_device):
    device = open_device()
    for finish in ("Released", "Clear"):
        device.tag.fill("77")
        device.length.fill("905")
        if finish == "Released":
            device.pick("Recapture")
        device.reload()
        device.tap(finish)
        device.pick("Tag new")
        expect(device.length).to_have_value("")
        expect(device.tag).to_have_value("")


def test_a_fish_that_is_cleared_by_a_slip_can_be_put_back(open_device):
    device = open_device()
    begin_fish(device)
    device.reload()
    device.tap_quickly("Clear", 200)
    expect(device.length).to_have_value("")
    device.tap_quickly("Put back", 200)
    device.reload()
    expect(device.tag).to_have_value("0412")
    expect(device.length).to_have_value("790")


def test_a_fish_saved_just_as_the_page_closes_is_not_offered_again(open_device):
    device = open_device()
    device.tag.fill("1001")
    device.length.fill("905")
    device.page.evaluate("() => { Storage.prototype.setItem = () => {} }")
    device.tap("Save tagged fish")
    expect(device.last).to_contain_text("Saved: 1001")
    device.reload()
    expect(device.length).to_have_value("")


def test_a_second_tab_drops_a_fish_that_the_first_has_saved(open_device):
    first = open_device()
    first.tag.fill("1001")
    first.length.fill("905")
    page = first.page.context.new_page()
    page.goto(first.page.url)
    expect((second := Device(page)).length).to_have_value("905")
    first.press("Save tagged fish")
    expect(second.length).to_have_value("")


def test_a_river_mile_is_shown_when_folded_and_stays_with_its_own_fish(open_device, api):
    device = open_device()
    device.unfold(MORE)
    device.field("River mile").fill("21.5")
    device.unfold(MORE)
    expect(device.page.locator("#more summary")).to_contain_text("River mile 21.5")
    device.tag.fill("1001")
    device.pick("Recapture")
    device.tag.fill("77")
    device.tap("Released")
    device.pick("Tag new")
    device.tag_fish("1001")
    device.tag_fish("1002")
    device.wait_until_sent()
    miles = {record["tag"]: record["river_mile"] for record in api.records()}
    assert miles == {"77": None, "1001": 21.5, "1002": None}


def test_gps_and_letters_stay_on(open_device, api):
    device = open_device(**HERE)
    device.tap("ABC")
    device.unfold(MORE)
    device.tap(device.field("Record GPS"))
    device.reload()
    device.leave_and_go_back()
    expect(device.page.locator("#more summary")).to_contain_text("GPS on")
    expect(device.page.locator("#fix")).to_contain_text("within")
    expect(device.tag).to_have_attribute("inputmode", "text")
    device.tag_fish("1001")
    device.wait_until_sent()
    assert [record["latitude"] for record in api.records()] == [38.63]


def test_an_old_fix_is_renewed_and_if_it_cannot_be_the_crew_is_told(open_device, api):
    device = open_device(**HERE)
    device.unfold(MORE)
    device.tap(device.field("Record GPS"))
    expect(device.page.locator("#fix")).to_contain_text("within")
    device.set_clock(seconds=90)  # a boat at anchor gets no new fix unasked
    expect(device.page.locator("#fix")).to_contain_text("within")
    device.tag_fish("1001")

    device.page.evaluate("() => { navigator.geolocation.watchPosition = () => 0 }")
    device.set_clock(seconds=180)
    expect(device.hints).to_contain_text("over a minute old")
    device.tag.fill("1002")
    device.tap("Save tagged fish")
    expect(device.last).to_have_text("Saved: 1002 tagged, no GPS fix")
    device.wait_until_sent()
    assert {r["tag"]: r["latitude"] for r in api.records()} == {"1001": 38.63, "1002": None}


def test_gps_that_is_not_allowed_says_so(open_device):
    device = open_device(permissions=[])
    device.unfold(MORE)
    device.tap(device.field("Record GPS"))
    expect(device.hints).to_contain_text("not allowed to use GPS")


def test_a_trait_that_is_only_in_the_markup_is_drafted_described_and_sent(
    open_device, network, api
):
    line = """<div class="line" data-modes="chop" data-trait><label class="option">
        <input type="radio" name="size" value="grilse" data-says="a grilse"><span>Grilse</span>
        </label></div>"""
    tallies = '<div data-modes="tally">'
    network.answer = lambda path, ask: ask(path).replacing(tallies, line + tallies)
    device = open_device(at=network.url)
    device.pick("Measure and chop", "Grilse")
    device.reload()
    device.tap("Save chop")
    expect(device.row("1 chopped, a grilse")).to_contain_text("Sent")
    assert [record["size"] for record in api.records()] == ["grilse"]
