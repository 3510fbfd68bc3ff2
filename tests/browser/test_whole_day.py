"""Redds, counts and own fields on the device."""

import json

import pytest
from playwright.sync_api import expect

from tests.browser import MARKS
from tests.browser.device import Device
from tests.browser.field_day import (
    DAY,
    HERE,
    RECORDS,
    check_page,
    fly,
    next_reach,
    save_redd,
    stored,
)
from tests.browser.pages import DESK, PHONE, press

pytestmark = MARKS


@pytest.fixture
def api(site, seasons):
    """A season with reaches R1 to R3 for every kind of work, and with own fields."""
    return site.api(seasons.pop(0))


def test_fifty_mixed_records_survive_no_signal_a_reload_and_a_dropped_reply(open_device, api):
    device = open_device(screen=DESK)
    device.lose_signal()
    for number in range(15):
        device.fill_in("fish", Girth=300 + number)
        device.pick("Pink")
        device.tag_fish(str(1001 + number), length=700 + number)

    device.choose_work("Single redds")
    for number in range(20):
        save_redd(device, f"A-{number}", Length=f"2,{number + 11}", Flagged=DAY)
    device.fill_in("redd", Redd_ID="A-20", Substrate="cobble")  # in hand through the reload

    fly(device)
    device.fill_in("counter", Altitude=500)
    device.count(4)
    device.page.context.new_cdp_session(device.page).send("Network.clearBrowserCache")
    device.reload()
    device.count(3)
    next_reach(device)
    device.press("None seen")
    next_reach(device)
    device.fill_in("counter", New_redds="1,200", Visibility="glare")
    device.press("Save what is typed")

    device.choose_work("Live, dead")
    for number in (3, 2, 1):
        expect(device.page.locator("#this-reach")).to_have_text(f"R{number}")
        device.fill_in("counter", Light=f"{number} oktas")
        device.count(10 + number, "live")
        if number > 1:
            device.count(number, "dead")
            device.page.locator("#previous-reach").click()

    device.choose_work("Snorkel", "Count fish", Observer="Ann")
    for number in (1, 2, 3):
        device.fill_in("counter", Pool=f"=Pool {number}")
        device.count(number)
        if number < 3:
            next_reach(device)

    device.choose_work("Single redds")
    device.open_survey_panel()
    device.fill_in("survey", Date="2025-10-14", Reach="R1", Crew="Boat A")
    device.press("Enter redds")
    device.press("Save new redd")
    expect(device.last).to_contain_text("Redd A-20")
    device.pick("Revisit")
    for number in range(5):
        device.pick("No longer visible" if number else "Still visible")
        save_redd(device, f"A-{number}", "Save revisit")
    expect(device.status).to_have_text("Offline · 50 waiting")

    delivered = []

    def drop_the_second_reply(route):
        reply = route.fetch()
        delivered.append(len(reply.json()["receipts"]))
        route.abort() if len(delivered) == 2 else route.fulfill(response=reply)

    device.page.route(RECORDS, drop_the_second_reply)
    device.find_signal()
    device.wait_until_sent()

    assert delivered == [25, 25, 25]
    assert stored(
        api, "records", "tag", "date", "reach", "fork_length_mm", "own:girth", "own:gills"
    ) == [(str(1001 + n), DAY, "R1", 700 + n, 300 + n, "Pink") for n in range(15)]
    of_a_redd = (
        "redd_id",
        "date",
        "reach",
        "crew",
        "status",
        "length_m",
        "substrate",
        "own:flagged",
    )
    later, gone = ("2025-10-14", "R1", "Boat A"), "no longer visible"
    assert set(stored(api, "redds", *of_a_redd)) == {
        *((f"A-{n}", DAY, "R1", "", "new", float(f"2.{n + 11}"), "", DAY) for n in range(20)),
        ("A-20", *later, "new", None, "cobble", None),
        *((f"A-{n}", *later, gone if n else "still visible", None, "", None) for n in range(5)),
    }
    assert stored(
        api, "redd-counts", "date", "method", "reach", "new_redds", "visibility", "own:altitude"
    ) == [
        (DAY, "air", "R1", 7, "", 500),
        (DAY, "air", "R2", 0, "", None),
        (DAY, "air", "R3", 1200, "glare", None),
    ]
    assert stored(api, "live-counts", "date", "reach", "live", "dead", "own:light") == [
        (DAY, "R1", 11, None, "1 oktas"),
        (DAY, "R2", 12, 2, "2 oktas"),
        (DAY, "R3", 13, 3, "3 oktas"),
    ]
    assert stored(api, "snorkel", "date", "reach", "observer", "fish", "own:pool") == [
        (DAY, f"R{n}", "Ann", n, f"=Pool {n}") for n in (1, 2, 3)
    ]


def test_a_flight_in_a_season_with_only_redd_reaches(open_page, site, seasons):
    api = site.api(seasons[-1])
    device = Device(open_page("crew", f"/seasons/{api.season}/entry/", PHONE))
    expect(device.page.locator("#work label")).to_have_text(["Single redds", "Redd count"])
    device.choose_work("Redd count")
    device.fill_in("survey", Date=DAY, Reach="R1")
    device.press("Count redds")
    expect(device.counter()).to_be_hidden()  # a blank is not a flight by air
    device.pick("By air")
    check_page(device.page, "flight-survey")
    device.press("Count redds")

    expect(device.counter()).to_contain_text("Not surveyed")
    device.tap_quickly(device.counter(), 200)
    expect(device.counter().locator("b")).to_have_text("1")
    device.tap_quickly(device.counter(), 250, 300, 200)
    expect(device.counter().locator("b")).to_have_text("5")
    device.tap_quickly("Take one off new redds", 200)
    expect(device.last).to_have_text("Saved: R1, new redds 4, by air")
    device.tap("Undo")
    expect(device.counter().locator("b")).to_have_text("5")
    check_page(device.page, "flight")
    device.wait_until_sent()

    device.tap_quickly(device.page.locator("#next-reach"), 200)
    expect(device.page.locator("#this-reach")).to_have_text("R2")
    device.tap("None seen")
    device.tap(device.page.locator("#next-reach"))
    device.count(2)
    device.wait_until_sent()
    device.page.get_by_text("Type a total").click()
    device.press("This reach was not surveyed")
    for _ in range(2):
        device.tap(device.page.locator("#previous-reach"))
    device.reload()
    device.fill_in("counter", New_redds="")  # an emptied box is no count of none
    device.count(1)
    device.wait_until_sent()
    assert stored(api, "redd-counts", "reach", "new_redds") == [("R1", 6), ("R2", 0)]


def test_a_tap_while_a_count_is_on_its_way_is_not_lost(open_device, api):
    fly(device := open_device())
    waiting = []
    device.page.route(RECORDS, lambda route: waiting.append(route), times=1)
    with device.page.expect_request(RECORDS):
        device.count(2)
    device.count(1)
    waiting[0].continue_()
    device.wait_until_sent()
    assert stored(api, "redd-counts", "new_redds") == [(3,)]


def test_two_devices_counts_of_one_reach_go_to_the_biologist(open_device, open_page, api):
    fly(first := open_device())
    first.count(3)
    first.wait_until_sent()
    fly(second := open_device("other-crew"))
    expect(second.page.locator("#count-hints")).to_contain_text("a count already: new redds 3")
    second.count(5)
    expect(second.last).to_contain_text("With the biologist")
    assert stored(api, "redd-counts", "new_redds") == [(3,)]

    queue = open_page("biologist", f"/seasons/{api.season}/review/", PHONE)
    queue.get_by_role("link", name="Settle").click()
    expect(queue.get_by_role("row", name="New redds")).to_have_text("New redds35")
    check_page(queue, "held")
    queue.get_by_label("Reason").fill("Each took one bank")
    press(queue, "Add them up, to 8")
    assert stored(api, "redd-counts", "new_redds") == [(8,)]


def test_a_double_tap_on_the_counter_is_explained_in_view(open_device):
    device = open_device()
    fly(device)
    button = device.page.locator("#counters .add")
    device.tap_quickly(button, 250)
    expect(button.locator("b")).to_have_text("1")
    note, box = device.page.locator("#count-double-tap").bounding_box(), button.bounding_box()
    assert box["y"] <= note["y"] < note["y"] + note["height"] < box["y"] + box["height"] / 2


def test_a_revisit_offers_the_nearest_redds_and_shows_what_is_known(open_device, api):
    # A thousandth of a degree of latitude is 111 m.
    redds = [("FAR", 0.005), ("NEAR", 0.00002), ("MID", 0.001)]
    known = {"date": "2025-09-30", "reach": "R1", "status": "new", "length_m": 2.5, **HERE}
    rows = [known | {"redd_id": name, "latitude": 38.63 + north} for name, north in redds]
    api.post("redds/", {"records": rows})
    device, other = open_device(geolocation=HERE, permissions=["geolocation"]), open_device()
    for each in (device, other):
        each.lose_signal()
        each.choose_work("Single redds")
    suggested = [each.field("Redd ID").input_value() for each in (device, other)]
    assert len(set(suggested)) == 2

    hints = device.page.locator("#redd-hints")
    device.field("GPS with each redd").check()
    expect(hints).to_contain_text("Redd NEAR is 2 m away")
    check_page(device.page, "redd")
    device.field("Redd ID").fill("mid")
    expect(hints).to_contain_text("Is this a revisit?")
    device.pick("Revisit")
    offered = device.page.locator("#near-redds button")
    expect(offered).to_have_text(["NEAR 2 m", "MID 111 m", "FAR 556 m"])
    check_page(device.page, "revisit")
    offered.first.click()
    expect(device.page.locator("#known-redd")).to_have_text(
        "First seen 2025-09-30 in R1: new, length (m) 2.5"
    )
    device.fill_in("redd", Width="250")
    device.press("Save revisit")
    expect(hints).to_contain_text("outside the possible range, 0 to 100")
    device.fill_in("redd", Width="")
    device.pick("Still visible")
    device.tap_quickly("Save revisit", 200)
    device.find_signal()
    device.wait_until_sent()
    visits = stored(api, "redds", "date", "redd_id", "status", "latitude")
    assert visits[3:] == [(DAY, "NEAR", "still visible", 38.63)]


def test_a_revisit_with_a_fix_also_offers_the_reachs_redds_with_no_position(open_device, api):
    known = {"date": "2025-09-30", "reach": "R1", "status": "new"}
    api.post(
        "redds/", {"records": [known | {"redd_id": "BARE"}, known | HERE | {"redd_id": "GPS"}]}
    )
    device = open_device(geolocation=HERE, permissions=["geolocation"])
    device.choose_work("Single redds")
    device.field("GPS with each redd").check()
    device.pick("Revisit")
    expect(device.page.locator("#near-redds button")).to_have_text(["GPS 0 m", "BARE 2025-09-30"])


def test_a_kit_from_before_the_other_kinds_still_takes_fish_and_then_gains_them(
    open_device, network, api
):
    def old_kit(path, ask):
        reply = ask(path)
        if not path.endswith("/field-kit/"):
            return reply
        newer = ("kinds", "own_fields", "first_visits")
        kit = {name: v for name, v in json.loads(reply.body).items() if name not in newer}
        return reply._replace(body=json.dumps(kit).encode())

    sound, network.answer = network.answer, old_kit
    device = open_device(at=network.url)
    device.tag_fish("1001")
    device.length.fill("640")
    network.answer = sound
    device.press("Send now")
    expect(device.page.locator("#work label")).to_have_count(5)
    expect(device.length).to_have_value("640")
    expect(device.tag).to_have_value("1002")
