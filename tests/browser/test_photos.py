"""Photographs on the device: kept, sent after the records, and never in their way."""

import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from PIL import ExifTags, Image
from playwright.sync_api import expect

from tests.browser import MARKS
from tests.browser.device import Device
from tests.browser.pages import DESK, PHONE
from tests.surveys.photos.pictures import jpeg, opened, red_corner, saved

pytestmark = MARKS

PHOTOS = "**/api/v1/**/photos/"


def choose(device, *contents, name="photo.jpg"):
    with device.page.expect_file_chooser() as chooser:
        device.press("Choose files")
    files = [{"name": name, "mimeType": "image/jpeg", "buffer": each} for each in contents]
    chooser.value.set_files(files)


def listed(device):
    return device.page.locator("#photo-list li")


def open_photos(device, row=None):
    """Those of the record in hand, or of a row of the outbox."""
    in_hand = device.page.locator("#photo-in-hand")
    (device.row(row).get_by_role("link", name="photo") if row else in_hand).click()


def photograph(device, row=None, width=80):
    """Its width tells it from the others."""
    open_photos(device, row)
    before = listed(device).count()
    choose(device, jpeg((width, 60)))
    expect(listed(device)).to_have_count(before + 1)
    device.press("Close")


def stored(api):
    """Each photograph's width, and the tag of its record."""
    tags = {record["id"]: record["tag"] for record in api.records()}
    return {each["width"]: tags.get(each["record"]) for each in api.get("photos/")["results"]}


def test_photographs_taken_offline_outlast_a_reload_and_go_after_the_records(open_device, api):
    device = open_device()
    device.lose_signal()
    photograph(device, width=81)
    device.reload()
    expect(device.button("1 photo attached")).to_be_visible()
    device.tag_fish("1001")
    expect(device.button("Photo")).to_be_visible()
    device.tag_fish("1002")
    device.tag_fish("1003")
    photograph(device, "1002", width=82)
    device.reload()
    expect(device.status).to_have_text("Offline · 3 waiting, 2 photos")

    posts, replies = [], []

    def drop_the_first_reply(route):
        replies.append(route.fetch())
        route.abort() if len(replies) == 1 else route.fulfill(response=replies[-1])

    device.page.on("request", lambda each: each.method == "POST" and posts.append(each.url))
    device.page.route(PHOTOS, drop_the_first_reply)
    device.find_signal()
    expect(device.page.locator("#why-photos")).to_contain_text("no connection")
    expect(device.status).to_contain_text("waiting")
    device.press("Send now")
    device.wait_until_sent()
    assert [url.split("/")[-2] for url in posts] == ["records", "photos", "photos", "photos"]
    assert sorted(reply.status for reply in replies) == [200, 201, 201]
    assert stored(api) == {81: "1001", 82: "1002"}


def test_a_large_photograph_is_shrunk_and_turned_before_it_is_sent(open_device, api):
    exif = Image.Exif()
    exif[ExifTags.Base.Orientation] = 6
    device = open_device()
    device.tag_fish("1001")
    open_photos(device, "1001")
    choose(device, b"<html>", name="IMG_1.HEIC")
    expect(device.page.get_by_role("alert")).to_contain_text("NOT ATTACHED: IMG_1.HEIC")
    choose(device, jpeg((4000, 3000), exif=exif))
    expect(listed(device)).to_contain_text("Sent")
    assert Axe().run(device.page).response["violations"] == []
    (photo,) = api.get("photos/")["results"]
    picture = api.request("GET", f"photos/{photo['id']}/picture.jpg").content
    assert (opened(picture).size, red_corner(picture)) == ((1200, 1600), "top right")


def test_a_photograph_that_hangs_or_fails_holds_up_no_record_and_no_other(open_device, api):
    device, hanging = open_device(), []
    device.tag_fish("1001")
    device.page.route(PHOTOS, lambda route: hanging.append(route))
    with device.page.expect_request(PHOTOS):
        photograph(device, "1001", width=81)
    with device.page.expect_event("requestfailed"):  # it gives way
        device.tag_fish("1002")
    expect(device.row("1002")).to_contain_text("Sent")
    expect(device.status).to_have_text("1 photo waiting")

    first = re.search(rb'name="id"\s+(\S+)', hanging[0].request.post_data_buffer)[1]

    def fail_the_first(route):
        is_first = first in route.request.post_data_buffer
        route.fulfill(status=507, json={"code": "disk-full"}) if is_first else route.continue_()

    device.page.route(PHOTOS, fail_the_first)
    device.tag_fish("1003")
    photograph(device, "1002", width=82)
    expect(device.row("1002")).to_contain_text("1 photo sent")
    expect(device.page.locator("#why-photos")).to_contain_text("disk is full")
    device.page.unroute_all(behavior="ignoreErrors")
    device.press("Send now")
    device.wait_until_sent()
    assert stored(api) == {81: "1001", 82: "1002"}


def test_a_refused_photograph_says_why_and_can_be_saved_and_dropped(open_device, api):
    device = open_device()
    device.tag_fish("1001")
    device.wait_until_sent()
    for width in range(90, 100):
        api.attach(api.records()[0]["id"], jpeg((width, 60)))
    photograph(device, "1001")
    expect(device.row("1001")).to_contain_text("Photo not accepted")
    expect(device.status).to_have_text("1 photo waiting")
    open_photos(device, "1001")
    expect(listed(device)).to_contain_text("has 10 photographs already")
    with device.page.expect_download() as download:
        device.press("Save a copy")
    assert Image.open(download.value.path()).size == (80, 60)
    device.page.once("dialog", lambda question: question.accept())
    device.press("Drop")
    device.wait_until_sent()


def test_a_photograph_follows_its_fish_through_undo_and_redo(open_device, api):
    device = open_device()
    photograph(device)
    device.tag_fish("1001")
    device.wait_until_sent()
    device.press("Undo")
    expect(device.row("1001")).to_contain_text("Undone")
    assert stored(api) == {80: None}
    device.press("Redo")
    expect(device.row("1001")).to_contain_text("Sent")
    device.wait_until_sent()
    assert stored(api) == {80: "1001"}


def test_the_photograph_of_a_cleared_fish_never_goes_with_the_next_unasked(open_device, api):
    device = open_device()
    photograph(device)
    device.reload()
    device.press("Clear")
    device.tag_fish("1001")
    expect(device.page.locator("#loose-photos")).to_contain_text("1 photograph cannot be sent")
    expect(device.status).to_have_text("1 photo waiting")
    open_photos(device)
    device.press("Use for this record")
    expect(listed(device)).to_contain_text("Kept")
    device.press("Close")
    device.tag_fish("1002")
    device.wait_until_sent()
    assert stored(api) == {80: "1002"}


@pytest.mark.parametrize("api", ["all work"], indirect=True)
def test_a_survey_a_redd_and_a_count_each_take_one(open_device, api):
    device = open_device()
    device.open_survey_panel()
    device.press("No fish in this reach")
    photograph(device, "Survey recorded", width=81)
    device.pick("Single redds")
    device.page.locator("#survey-summary").click()
    photograph(device, width=82)
    device.field("Redd ID").fill("A1")
    device.press("Save new redd")
    device.choose_work("Redd count", "Count redds", Method="By air")
    photograph(device, width=83)
    device.page.locator("#counters .add").click()
    expect(device.page.locator("#counters .add b")).to_have_text("1")
    photograph(device, width=84)
    device.wait_until_sent()
    rows = [api.get(f"{kind}/")["results"][0]["id"] for kind in ("surveys", "redds", "redd-counts")]
    found = {each["width"]: each["record"] for each in api.get("photos/")["results"]}
    assert found == {81: rows[0], 82: rows[1], 83: rows[2], 84: rows[2]}


def test_photographs_leave_room_for_records(open_page, api, site):
    # The page's own kept files would take an uncertain share of the allowance.
    page = open_page("crew", "/account/", PHONE, service_workers="block")
    quota = {"quotaSize": 4 * 2**20}
    browser = page.context.new_cdp_session(page)
    browser.send("Storage.overrideQuotaForOrigin", quota | {"origin": site.url})
    page.goto(f"/seasons/{api.season}/entry/")
    device = Device(page)
    device.choose_survey("2025-10-07", "R1")
    page.context.set_offline(True)
    open_photos(device)
    choose(device, *[saved(Image.effect_noise((1200, 900), 90), quality=95)] * 6)
    expect(device.page.get_by_role("alert")).to_contain_text("storage is too full")
    kept = listed(device).count()
    device.press("Close")
    for tag in ("1001", "1002", "1003"):
        device.tag_fish(tag)
    device.find_signal()
    device.wait_until_sent()
    assert api.tags() == ["1001", "1002", "1003"]
    assert 0 < api.get("photos/")["count"] == kept < 6


def test_a_sent_record_is_kept_for_as_long_as_its_photograph_waits(open_device, api):
    device = open_device()
    device.tag_fish("1001")
    device.tag_fish("1002")
    device.wait_until_sent()
    device.page.route(PHOTOS, lambda route: route.abort())
    photograph(device, "1001")
    device.set_clock(days=15)
    expect(device.row("1002")).to_have_count(0)
    expect(device.row("1001")).to_contain_text("1 photo waiting")
    device.page.unroute_all(behavior="wait")
    device.press("Send now")
    device.wait_until_sent()
    assert stored(api) == {80: "1001"}


def test_on_a_shared_tablet_a_photograph_waits_for_whoever_took_it(open_device, api, cookies_of):
    device = open_device()
    device.tag_fish("1001")
    device.wait_until_sent()
    device.lose_signal()
    photograph(device, "1001", width=81)
    device.page.context.add_cookies(cookies_of("biologist"))
    device.find_signal()
    device.reload()
    photograph(device, "1001", width=82)
    expect(device.page.locator("#others-photos")).to_contain_text("Waiting for crew to sign in")
    expect(device.status).to_have_text("1 photo waiting")
    device.page.context.add_cookies(cookies_of("crew"))
    device.reload()
    device.wait_until_sent()
    senders = {each["width"]: each["user"] for each in api.get("photos/")["results"]}
    assert senders == {81: "crew", 82: "biologist"}


def test_a_desk_attaches_one_and_its_pages_are_accessible(open_page, api):
    page = open_page("crew", f"/seasons/{api.season}/records/{api.enter('1001')}/", DESK)
    page.get_by_role("link", name="Attach a photograph").click()
    file = {"name": "fish.jpg", "mimeType": "image/jpeg", "buffer": jpeg((800, 600))}
    page.get_by_label("Photograph").set_input_files(file)
    page.get_by_role("button", name="Attach").click()
    faults = Axe().run(page).response["violations"]
    page.get_by_role("img", name="Photograph 1").click()
    expect(page.locator("img.photo")).to_have_js_property("naturalWidth", 800)
    faults += Axe().run(page).response["violations"]
    page.goto(f"/seasons/{api.season}/photos/")
    assert faults + Axe().run(page).response["violations"] == []
