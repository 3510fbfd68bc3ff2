"""No fish is lost or doubled on its way from the device to the server."""

import json
import re
from datetime import datetime, timedelta
from functools import partial
from urllib.parse import urlsplit

from playwright.sync_api import expect

from tests.browser import MARKS
from tests.browser.device import Device
from tests.browser.pages import DESK, find_chromium, press, type_sign_in
from tests.processes.installation import Installation, tags
from tests.processes.seed import PASSWORD
from tests.processes.template import seeded_home

pytestmark = MARKS

RECORDS = "**/records/"


def test_fifty_fish_survive_no_signal_a_reload_and_a_dropped_reply(open_device, api):
    device = open_device(screen=DESK)
    device.lose_signal()
    device.type("1001")
    for number in range(50):
        device.type(f"{{Enter}}m{700 + number}{{Enter}}{{Enter}}")
    expect(device.status).to_have_text("Offline · 50 waiting")

    device.page.context.new_cdp_session(device.page).send("Network.clearBrowserCache")
    device.reload()
    expect(device.status).to_have_text("Offline · 50 waiting")
    expect(device.page.locator("#why")).to_contain_text("no connection")
    expect(device.tag).to_have_value("1051")
    assert api.tags() == []

    delivered = []

    def drop_the_second_reply(route):
        reply = route.fetch()
        delivered.append(len(reply.json()["receipts"]))
        route.abort() if len(delivered) == 2 else route.fulfill(response=reply)

    device.page.route(RECORDS, drop_the_second_reply)
    device.find_signal()
    device.wait_until_sent()

    assert delivered == [25, 25, 25]
    stored = sorted((each["tag"], each["fork_length_mm"]) for each in api.records())
    assert stored == list(zip(tags(1001, 50), range(700, 750), strict=True))


def test_an_expired_sign_in_loses_nothing(open_device, api):
    device = open_device()
    device.page.wait_for_selector("body[data-offline-ready]")
    device.page.context.clear_cookies()
    device.tag_fish("1001")
    expect(device.status).to_have_text("Signed out · 1 waiting")
    device.reload()
    device.tag_fish("1002")
    assert api.tags() == []

    device.page.get_by_role("link", name="sign in again").click()
    type_sign_in(device.page, "crew", PASSWORD)
    device.wait_until_sent()
    assert api.tags() == ["1001", "1002"]


def test_two_crews_with_one_tag_go_to_the_biologist_and_overwrite_nothing(
    open_device, open_page, api
):
    first, second = open_device(), open_device("other-crew", reach="R2")
    second.lose_signal()
    second.tag_fish("0412", "Male", 900)
    second.tag_fish("0413")
    first.tag_fish("412", "Female", 790)
    first.wait_until_sent()
    second.find_signal()

    expect(second.row("0412")).to_contain_text("With the biologist")
    kept = {each["tag"]: (each["sex"], each["fork_length_mm"]) for each in api.records()}
    assert kept == {"412": ("F", 790), "0413": ("F", 790)}
    queue = open_page("biologist", f"/seasons/{api.season}/review/")
    expect(queue.get_by_role("listitem").filter(has_text="other-crew")).to_contain_text("0412")
    queue.get_by_role("link", name="Settle").click()
    expect(queue.get_by_label("Fork length")).to_have_value(re.compile(r"^900"))


def test_an_exported_outbox_that_is_uploaded_and_then_sent_counts_once(
    open_device, open_page, api, tmp_path
):
    device = open_device()
    device.pick("Tally")
    device.tally(
        "Not clipped"
    ).tap()  # the sheet's two taps are further fish, however like this one
    expect(device.row("1 chopped")).to_contain_text("Sent")
    device.lose_signal()
    device.pick("Tag new")
    device.page.get_by_text("Samples, position and comment").click()
    device.page.get_by_label("Comment").fill('Under the "old" bridge, left bank')
    device.tag_fish("0412")
    device.pick("Tally")
    device.tally("Not clipped").click(click_count=2)
    expect(device.status).to_have_text("Offline · 3 waiting")
    with device.page.expect_download() as download:
        device.press("Export as a sheet")
    download.value.save_as(tmp_path / "outbox.csv")

    desk = open_page("biologist", f"/seasons/{api.season}/uploads/")
    desk.locator("input[name=sheet]").set_input_files(tmp_path / "outbox.csv")
    press(desk, "Preview")
    press(desk, "Import")
    expect(desk.get_by_role("button", name="Undo this import")).to_be_visible()
    uploaded = api.records()
    assert sorted((each["tag"], each["count"], each["comment"]) for each in uploaded) == [
        *[("", 1, "")] * 3,
        ("0412", 1, 'Under the "old" bridge, left bank'),
    ]

    device.find_signal()
    device.wait_until_sent()
    assert api.records() == uploaded


def test_a_refused_record_says_why_blocks_no_other_and_can_be_moved(open_device, api):
    device = open_device(date="2024-10-07")
    expect(device.hints).to_contain_text("none of the season's periods")
    device.lose_signal()
    device.tag_fish("1001")
    device.choose_survey("2025-10-07", "R2")
    device.tag_fish("1002")
    device.find_signal()

    expect(device.row("1001")).to_contain_text("outside the season")
    assert api.tags() == ["1002"]
    device.press("Move to this survey")
    device.wait_until_sent()
    assert [(each["date"], each["reach"]) for each in api.records()] == [("2025-10-07", "R2")] * 2


def test_a_record_that_the_server_fails_on_blocks_no_other(open_device, api):
    def fail_on_one(route):
        sent = [each["tag"] for each in json.loads(route.request.post_data)["records"]]
        route.fulfill(status=500) if "1002" in sent else route.continue_()

    device = open_device()
    device.lose_signal()
    for tag in tags(1001, 3):
        device.tag_fish(tag)
    device.page.route(RECORDS, fail_on_one)
    device.find_signal()
    expect(device.row("1002")).to_contain_text("The server failed on this record")
    assert api.tags() == ["1001", "1003"]

    device.page.unroute(RECORDS)
    device.press("Send now")
    device.wait_until_sent()
    assert api.tags() == tags(1001, 3)


def test_undo_reaches_a_record_whose_reply_was_lost(open_device, api):
    device = open_device()
    device.page.route(RECORDS, lambda route: (route.fetch(), route.abort()))
    device.tag_fish("1001")
    expect(device.status).to_have_text("Offline · 1 waiting")
    assert api.tags() == ["1001"]
    device.press("Undo")
    expect(device.row("1001")).to_contain_text("Undo waiting")
    device.page.unroute_all(behavior="wait")
    device.press("Send now")
    device.wait_until_sent()
    assert api.tags() == []


def test_a_fish_that_the_device_cannot_store_stays_in_the_form(open_device):
    device = open_device()
    device.page.evaluate(
        "() => { IDBObjectStore.prototype.add = () => { throw new DOMException('', 'QuotaExceededError') } }"
    )
    device.tag.fill("1001")
    device.pick("Male")
    device.press("Save tagged fish")
    expect(device.page.get_by_role("alert")).to_contain_text("NOT SAVED")
    expect(device.tag).to_have_value("1001")
    expect(device.page.get_by_role("radio", name="Male", exact=True)).to_be_checked()


def test_a_page_left_open_overnight_asks_for_the_survey_again(open_device):
    device = open_device()
    device.page.clock.set_fixed_time(datetime.now() + timedelta(days=1))
    device.page.evaluate("document.dispatchEvent(new Event('visibilitychange'))")
    expect(device.page.locator("#survey-summary")).to_have_text("Choose the survey")
    expect(device.tag).to_be_hidden()


def test_entry_goes_on_when_the_browser_is_closed_and_the_server_is_gone(
    chromium, tmp_path_factory
):
    launch = partial(
        chromium.browser_type.launch_persistent_context,
        tmp_path_factory.mktemp("profile"),
        executable_path=find_chromium(),
    )
    with Installation(seeded_home(tmp_path_factory)) as site:
        site.serve("--no-worker")
        api = site.api(site.unused_season())
        address = f"{site.url}/seasons/{api.season}/entry/"
        with launch() as context:
            page = context.new_page()
            page.goto(address)
            type_sign_in(page, "crew", PASSWORD)
            device = Device(page)
            device.choose_survey("2025-10-07", "R1")
            page.wait_for_selector("body[data-offline-ready]")
            site.server.stop()
            device.tag_fish("1001")
            context.new_cdp_session(page).send("Network.clearBrowserCache")

        with launch() as context:
            page = context.new_page()
            page.goto(address)
            device = Device(page)
            device.tag_fish("1002")
            expect(device.status).to_have_text("Offline · 2 waiting")
            site.serve("--no-worker", "--port", urlsplit(site.url).port)
            device.wait_until_sent()
        assert api.tags() == ["1001", "1002"]


def test_chromium_finds_the_page_installable(chromium, site, cookies_of, api, tmp_path):
    # A private window installs nothing, so this one has a profile.
    launch = chromium.browser_type.launch_persistent_context
    with launch(tmp_path, executable_path=find_chromium()) as context:
        context.add_cookies(cookies_of("crew"))
        page = context.new_page()
        page.goto(f"{site.url}/seasons/{api.season}/entry/")
        page.wait_for_selector("body[data-offline-ready]")
        tools = context.new_cdp_session(page)
        assert json.loads(tools.send("Page.getAppManifest")["data"])["display"] == "standalone"
        assert tools.send("Page.getInstallabilityErrors")["installabilityErrors"] == []
