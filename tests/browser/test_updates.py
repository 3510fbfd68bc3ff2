"""The kept page always works, whatever the network does to an update."""

import pytest
from playwright.sync_api import expect

from tests.browser import MARKS
from tests.browser.network import Reply, down, sound

pytestmark = MARKS

HOTEL = Reply(200, [("Content-Type", "text/html")], b"<h1>Welcome to the hotel's Wi-Fi</h1>")


@pytest.fixture
def device(open_device, network):
    device = open_device(at=network.url)
    device.page.wait_for_selector("body[data-offline-ready]")
    return device


def next_release(device):
    """The site as a later release, in which one module has renamed what the others import."""
    version = device.page.evaluate("document.scripts[0].src").split("/")[-2]

    def answer(path, ask_site):
        if version in path:
            return Reply(404, [], b"")
        reply = ask_site(path.replace("/next/", f"/{version}/")).replacing(version, "next")
        return reply.replacing("showAlert", "raiseAlert").replacing("<title>", "<title>Next ")

    return answer


def reopen_with_no_signal(device, network):
    network.answer = down
    device.page.context.new_cdp_session(device.page).send("Network.clearBrowserCache")
    device.reload()


@pytest.mark.parametrize(
    "spoil",
    [
        pytest.param(lambda reply: None, id="dropped"),
        pytest.param(lambda reply: reply._replace(is_cut_short=True), id="cut-short"),
        pytest.param(lambda reply: HOTEL, id="hotel"),
    ],
)
def test_an_update_that_fails_halfway_leaves_the_form_as_it_was(device, network, api, spoil):
    later = next_release(device)
    for number, lost in enumerate(["/entry/", "/main.js", "/values.js", "/entry.css"]):
        network.answer = lambda path, ask, lost=lost: (
            spoil(later(path, ask)) if path.endswith(lost) else later(path, ask)
        )
        device.page.evaluate("caches.delete('entry-next')")
        device.reload()
        reopen_with_no_signal(device, network)
        assert not device.page.title().startswith("Next")
        device.tag_fish(f"100{number}")

    network.answer = later
    device.reload()
    device.page.wait_for_function(
        "() => caches.match(location.pathname, {cacheName: 'entry-next'})"
    )
    reopen_with_no_signal(device, network)
    assert device.page.title().startswith("Next")
    assert api.tags() == ["1000", "1001", "1002", "1003"]


@pytest.mark.parametrize(
    "portal",
    [
        pytest.param(HOTEL, id="200"),
        pytest.param(HOTEL._replace(status=403), id="403"),
        pytest.param(Reply(200, [("Content-Type", "application/json")], b"{}"), id="json"),
    ],
)
def test_a_wifi_page_is_taken_for_neither_the_form_nor_a_receipt(device, network, api, portal):
    network.answer = lambda path, ask: portal
    device.reload()
    device.tag_fish("1001")
    device.reload()
    reopen_with_no_signal(device, network)
    device.tag_fish("1002")
    expect(device.status).to_have_text("Offline · 2 waiting")
    network.answer = sound
    device.wait_until_sent()
    assert api.tags() == ["1001", "1002"]


def test_a_page_that_could_not_be_kept_says_so_until_it_is(open_device, network):
    seen = []

    def lose_second_copy(path, ask_site):
        seen.append(path)
        return None if path.endswith("/entry/") and seen.count(path) > 1 else ask_site(path)

    network.answer = lose_second_copy
    device = open_device(at=network.url)
    expect(device.page.locator("#not-kept")).to_contain_text("not yet stored")
    network.answer = sound
    device.tap("Send now")
    expect(device.page.locator("#not-kept")).to_be_hidden()
    reopen_with_no_signal(device, network)
    device.tag_fish("1001")
