"""Steps of a crew's day that several tests take."""

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

RECORDS, DAY = "**/records/", "2025-10-07"
HERE = {"latitude": 38.63, "longitude": -121.23}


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
