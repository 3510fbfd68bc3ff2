"""Devices that are shared, old, wrong about the time, or careless with their storage."""

from datetime import date

import pytest
from playwright.sync_api import expect

from tests.browser import MARKS
from tests.browser.pages import type_sign_in
from tests.processes.seed import PASSWORD

pytestmark = MARKS

RECORDS = "**/records/"
WITHOUT_NEWER_FEATURES = """
    delete AbortSignal.timeout;
    for (const name of ["at", "findLast", "findLastIndex", "toSorted", "toReversed"]) delete Array.prototype[name];
    delete SubmitEvent.prototype.submitter;
    delete HTMLFormElement.prototype.requestSubmit;
    delete Navigator.prototype.storage;
    delete Navigator.prototype.vibrate;
    delete Crypto.prototype.randomUUID;
    delete window.structuredClone;
    delete Object.hasOwn;
"""
WATCH_CONNECTIONS = """
    const transaction = IDBDatabase.prototype.transaction;
    IDBDatabase.prototype.transaction = function (...given) {
        window.connection = this;
        return transaction.apply(this, given);
    };
"""


def entered_by(api):
    def who(record):
        return api.get(f"records/{record['id']}/history/")["changes"][0]["by"]

    return {record["tag"]: who(record) for record in api.records()}


def sign_in_as(device, user):
    """Without ending the last person's session on the server, which other tests share."""
    device.page.context.clear_cookies(name="sessionid")
    device.page.goto("/sign-in/")
    type_sign_in(device.page, user, PASSWORD)
    expect(device.page.get_by_role("button", name="Sign out")).to_be_visible()


def leave_a_fish_waiting(device):
    device.page.wait_for_selector("body[data-offline-ready]")
    device.page.route(RECORDS, lambda route: route.abort())
    device.tag_fish("1001")
    expect(device.status).to_have_text("Offline · 1 waiting")


def test_waiting_records_wait_for_whoever_entered_them(open_device, api):
    leave_a_fish_waiting(device := open_device())
    address = device.page.url
    sign_in_as(device, "other-crew")
    device.page.unroute(RECORDS)
    device.page.context.set_offline(True)  # the page itself never hears who has signed in
    device.page.goto(address)
    device.tag_fish("1002")
    device.find_signal()
    expect(device.row("1002")).to_contain_text("Sent")
    expect(device.page.locator("#others")).to_contain_text("Waiting for crew to sign in")
    expect(device.row("1001").get_by_role("button")).to_have_count(0)
    assert entered_by(api) == {"1002": "other-crew"}

    sign_in_as(device, "crew")
    device.page.goto(address)
    device.wait_until_sent()
    assert entered_by(api) == {"1001": "crew", "1002": "other-crew"}


def test_a_sign_in_that_changes_unseen_is_caught_and_records_can_be_claimed(
    open_device, api, cookies_of
):
    leave_a_fish_waiting(device := open_device())
    session = [cookie for cookie in cookies_of("other-crew") if cookie["name"] == "sessionid"]
    device.page.context.add_cookies(session)
    device.page.unroute(RECORDS)
    expect(device.page.locator("#others")).to_contain_text("Waiting for crew")
    assert api.tags() == []
    device.tap("They are mine: send as other-crew")
    device.wait_until_sent()
    assert entered_by(api) == {"1001": "other-crew"}


@pytest.mark.parametrize(("days", "words"), [(-3, "3 days slow"), (7, "7 days fast")])
def test_a_wrong_clock_is_named_and_the_date_is_the_servers(open_device, days, words):
    device = open_device(reach=None)
    notice = device.page.locator("#clock")
    expect(notice).to_be_hidden()
    device.set_clock(days=days)
    expect(notice).to_contain_text(f"is {words}. Today is {date.today()}")
    expect(device.field("Date")).to_have_value(str(date.today()))

    device.lose_signal()
    device.set_clock(days=days, hours=2)
    device.reload()
    expect(notice).to_contain_text(f"was {words}")
    device.set_clock(days=0)
    device.find_signal()
    expect(notice).to_be_hidden()


@pytest.mark.parametrize(("days", "words"), [(-2, "has gone back"), (30.5, "30 days ago")])
def test_a_clock_that_jumps_with_no_signal_is_questioned(open_device, days, words):
    device = open_device()
    device.lose_signal()
    device.set_clock(days=days)
    expect(device.page.locator("#clock")).to_contain_text(words)


def test_a_database_connection_that_was_closed_is_opened_again(open_device, api):
    device = open_device(first_script=WATCH_CONNECTIONS)
    for tag in ("1001", "1002"):
        device.page.evaluate("connection.close()")
        device.tag_fish(tag)
        device.wait_until_sent()
    device.page.evaluate("connection.close()")
    device.tap("Undo")
    expect(device.row("1002")).to_contain_text("Undone")
    assert api.tags() == ["1001"]


@pytest.mark.parametrize("is_granted", [True, False])
def test_storage_that_may_be_cleared_says_so_while_records_wait(open_device, is_granted):
    answer = f"navigator.storage.persist = async () => {str(is_granted).lower()}"
    device = open_device(first_script=answer)
    notice = device.page.get_by_text("Safari does after seven days")
    expect(notice).to_be_hidden()
    device.lose_signal()
    device.tag_fish("1001")
    expect(device.status).to_have_text("Offline · 1 waiting")
    expect(notice).to_be_visible(visible=not is_granted)
    device.find_signal()
    device.wait_until_sent()
    expect(notice).to_be_hidden()


def test_a_browser_without_newer_features_enters_and_sends(open_device, api):
    device = open_device(first_script=WITHOUT_NEWER_FEATURES)
    device.pick("Clipped")
    device.tag_fish("1001")
    expect(device.tag).to_have_value("1002")
    device.pick("Recapture")
    device.tag.fill("1001")
    device.tap("Chopped")
    expect(device.row("1001 chopped")).to_contain_text("Sent")
    assert sorted(record["action"] for record in api.records()) == ["chopped", "tagged"]


def test_a_request_that_is_never_answered_is_given_up_and_sent_again(open_device, api):
    device = open_device(first_script=WITHOUT_NEWER_FEATURES)
    device.page.clock.install()
    device.page.route(RECORDS, lambda route: None, times=1)
    with device.page.expect_request(RECORDS):
        device.tag_fish("1001")
    device.page.clock.fast_forward(31_000)
    device.wait_until_sent()
    assert api.tags() == ["1001"]
