"""Records that were already sent are corrected, and whole surveys moved, from the device."""

import json

import pytest
from playwright.sync_api import expect

from tests.browser import MARKS
from tests.browser.field_day import (
    DAY,
    RECORDS,
    check_page,
    fly,
    next_reach,
    save_redd,
    stored,
)

pytestmark = MARKS


@pytest.fixture
def api(site, seasons):
    """A season with reaches R1 to R3 for every kind of work, and with own fields."""
    return site.api(seasons.pop(0))


@pytest.mark.parametrize("sheet_first", [True, False])
def test_exported_sheets_count_once_and_undo_no_later_correction(open_device, api, sheet_first):
    device = open_device()
    device.lose_signal()
    device.tag_fish("1001")
    device.choose_work("Single redds")
    save_redd(device, "A-1", Flagged=DAY)
    device.choose_work("Live, dead")
    device.count(4, "live")
    fly(device)
    device.count(3)
    sheets = {}
    labels = ("carcasses", "single redds", "live and dead counts", "redd counts")
    for kind, label in zip(
        ("carcasses", "redds", "live-counts", "redd-counts"), labels, strict=True
    ):
        with device.page.expect_download() as download:
            device.press(f"Export {label}")
        sheets[kind] = download.value.path().read_bytes()
    device.count(2)
    device.choose_work("Live, dead")
    device.count(1, "live")
    device.correct("1001")
    device.fill_in("correction", Fork_length=805)
    device.press("Save correction")

    def upload():
        for kind, sheet in sheets.items():
            given = {
                "files": {"file": ("outbox.csv", sheet)},
                "data": {"confirm": True, "kind": kind},
            }
            assert api.post("uploads/", **given)["state"] == "imported"

    def send():
        device.find_signal()
        expect(device.page.locator("#records .badge")).to_have_text(["Sent"] * 4)

    for step in (upload, send) if sheet_first else (send, upload):
        step()
    assert stored(api, "records", "tag", "fork_length_mm") == [("1001", 805)]
    assert stored(api, "redds", "redd_id", "own:flagged") == [("A-1", DAY)]
    assert stored(api, "live-counts", "live", "dead") == [(5, None)]
    assert stored(api, "redd-counts", "new_redds") == [(5,)]


def test_a_sent_fish_is_corrected_through_a_reload_and_a_lost_reply(open_device, api):
    device = open_device()
    device.pick("Female", "Partly")
    device.tag_fish("1001")
    device.wait_until_sent()
    (fish,) = api.records()
    device.length.fill("640")  # the next fish, which stays in hand
    device.pick("Female")
    device.page.evaluate("scrollTo(0, 0)")
    check_page(device.page, "fish")
    device.correct("1001")
    device.fill_in("correction", Tag_number="1010", Fork_length=905)
    device.pick("Male")
    device.reload()
    check_page(device.page, "correction")
    device.page.route(RECORDS, lambda route: (route.fetch(), route.abort()), times=1)
    device.tap_quickly("Save correction", 200)
    expect(device.last).to_have_text("Corrected: 1010 tagged, M, 905 mm")
    expect(device.length).to_have_value("640")
    device.press("Send now")
    device.wait_until_sent()
    names = ("id", "tag", "sex", "fork_length_mm", "spawn_status")
    assert stored(api, "records", *names) == [(fish["id"], "1010", "M", 905, "")]
    history = api.get(f"records/{fish['id']}/history/")["changes"]
    assert json.dumps(history).count('["fork length (mm)", "790", "905"]') == 1

    device.tap("Undo")
    expect(device.row("1001")).to_contain_text("Sent")
    assert stored(api, "records", *names) == [(fish["id"], "1001", "F", 790, "partial")]


def test_a_survey_is_summed_up_and_moved_with_all_that_it_holds(open_device, api):
    api.enter("900", date=DAY, reach="R1", crew="Boat B")
    device = open_device()
    device.open_survey_panel()
    device.fill_in("survey", Flow=320)
    device.press("Enter fish")
    device.tag_fish("1001")
    device.choose_work("Single redds")
    save_redd(device, "A-1")
    device.choose_work("Live, dead")
    device.count(4, "live")
    check_page(device.page, "live")
    device.wait_until_sent()
    device.lose_signal()
    device.choose_work("Carcass")
    device.pick("Tally")
    device.tally("Not clipped").click(click_count=2)

    rows = device.open_day()
    expect(rows.locator("p")).to_have_text(
        [
            "Carcasses: 1 tagged, 2 chopped with no tag",
            "Single redds: 1 new",
            "Live and dead counts: live fish 4",
        ]
    )
    expect(device.page.locator("#day-gaps")).to_contain_text("Carcasses: nothing for R2, R3")
    rows.first.evaluate("row => row.scrollIntoView({ block: 'center' })")
    check_page(device.page, "day")
    device.press(f"Move R1, {DAY}")
    device.fill_in("move", Right_date="2024-10-14", Right_reach="R2")
    expect(device.page.locator("#move-hints")).to_contain_text("none of the season's periods")
    device.fill_in("move", Right_date="2025-10-14")
    check_page(device.page, "move")
    device.press("Move 6 records")
    expect(device.page.locator("#survey-summary")).to_contain_text("R2 · 2025-10-14")
    device.page.route(RECORDS, lambda route: (route.fetch(), route.abort()), times=1)
    device.find_signal()
    device.press("Send now")
    device.wait_until_sent()
    device.row("1001").evaluate("row => row.scrollIntoView({ block: 'center' })")
    check_page(device.page, "outbox")

    right = ("2025-10-14", "R2")
    assert stored(api, "surveys", "date", "reach", "crew", "flow_cfs") == [
        (DAY, "R1", "Boat B", None),
        (*right, "", 320),
    ]
    assert stored(api, "records", "date", "reach", "tag") == [
        (DAY, "R1", "900"),
        *((*right, tag) for tag in ("", "", "1001")),
    ]
    assert (
        stored(api, "redds", "date", "reach")
        == stored(api, "live-counts", "date", "reach")
        == [right]
    )


def test_counts_that_are_a_reach_out_are_moved_one_after_the_other(open_device, api):
    fly(device := open_device())
    device.count(1)
    next_reach(device)
    device.count(2)
    device.wait_until_sent()
    device.lose_signal()
    device.open_day()
    device.press(f"Move R1, {DAY}")
    device.fill_in("move", Right_reach="R2")
    expect(device.page.locator("#move-hints")).to_contain_text("there already")
    for wrong, right in (("R2", "R3"), ("R1", "R2")):
        device.press(f"Move {wrong}, {DAY}")
        device.fill_in("move", Right_reach=right)
        device.press("Move 1 record")
        expect(device.last).to_contain_text(f"to {right}")
    device.press("Wrong date")
    device.fill_in("move", Right_date="2025-10-08")
    device.press("Move 2 records")
    device.find_signal()
    device.wait_until_sent()
    assert stored(api, "redd-counts", "date", "reach", "new_redds") == [
        ("2025-10-08", "R2", 1),
        ("2025-10-08", "R3", 2),
    ]
