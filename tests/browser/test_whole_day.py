"""Redds, counts and own fields on the device, and corrections, moves and the day's summary."""

import json

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.browser import MARKS
from tests.browser.device import Device
from tests.browser.pages import DESK, PHONE, press

pytestmark = [*MARKS, pytest.mark.slow]

RECORDS, DAY = "**/records/", "2025-10-07"
HERE = {"latitude": 38.63, "longitude": -121.23}


@pytest.fixture
def api(site, seasons):
    """A season with reaches R1 to R3 for every kind of work, and with own fields."""
    return site.api(seasons.pop(0))


def stored(api, kind, *names):
    rows = api.get(f"{kind}/?page_size=500")["results"]
    return sorted((tuple(row[name] for name in names) for row in rows), key=str)


def fly(device):
    device.choose_work("Redd count", "Count redds", Method="By air")


def next_reach(device):
    device.page.locator("#next-reach").click()


def save_redd(device, redd_id, button="Save new redd", **details):
    device.fill_in("redd", Redd_ID=redd_id, **details)
    device.press(button)
    expect(device.last).to_contain_text(f"Saved: Redd {redd_id}")


def check_page(page, name):
    """Every screen passes axe, and fits its width."""
    faults = [(v["id"], v["nodes"][0]["html"][:99]) for v in Axe().run(page).response["violations"]]
    assert faults == [], name
    assert page.evaluate("document.documentElement.scrollWidth") == page.viewport_size["width"]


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
