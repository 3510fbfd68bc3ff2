"""The tabs on a narrow phone, a season from its files, and Review by keyboard."""

from itertools import pairwise
from uuid import uuid4

from playwright.sync_api import expect

from tests.browser import MARKS
from tests.browser.pages import PHONE, press
from tests.processes.seed import EXAMPLE
from tests.support import simulated_sheet
from tests.surveys.office import seen, tagged

pytestmark = MARKS


def test_five_tabs_and_a_long_count_fit_one_row_of_a_narrow_phone(open_page):
    narrow = PHONE | {"viewport": {"width": 360, "height": 640}}
    page = open_page("biologist", f"/seasons/{EXAMPLE}/data/", narrow)
    page.locator(".tabs .count").evaluate("count => count.textContent = '999+'")
    boxes = [tab.bounding_box() for tab in page.locator(".tabs a").all()]
    assert (len(boxes), len({box["y"] for box in boxes})) == (5, 1)
    assert all(a["x"] + a["width"] + 4 < b["x"] for a, b in pairwise(boxes))
    assert boxes[-1]["x"] + boxes[-1]["width"] <= 360


def test_a_file_becomes_a_season_and_an_estimate(open_page, tmp_path):
    sheet = tmp_path / "Willow Creek carcasses 2019.csv"
    sheet.write_text(simulated_sheet(400))
    page = open_page("admin", "/new-season/")
    page.get_by_role("link", name="Start from files").click()
    page.get_by_label("Files").set_input_files(sheet)
    expect(page.get_by_label("Stream")).to_have_value("Willow Creek")
    expect(page.get_by_label("Year")).to_have_value("2019")
    page.get_by_label("Run").select_option("fall")  # the file has no dates
    press(page, "Preview")
    press(page, "Import")
    expect(page.get_by_role("heading", level=1)).to_have_text("Willow Creek fall 2019")
    expect(page.locator("#estimate")).to_be_visible()


def test_groups_are_settled_and_undone_by_keyboard(open_page, api):
    rows = [tagged("1", fork_length_mm=79), seen("2", 3, reach="R2"), seen("3", 3)]
    api.post("records/", {"records": [{"id": str(uuid4())} | row for row in rows]})
    page = open_page("biologist", f"/seasons/{api.season}/review/")
    titles = page.locator(".doubts h3")
    expect(titles).to_have_text(["Recapture of an unknown tag 2", "Implausible length 1"])
    page.get_by_role("link", name="go to the first Reason box").press("Enter")
    for key in ("ArrowDown", "o", "k", "Enter"):
        page.keyboard.press(key)
    expect(titles).to_have_text(["Recapture of an unknown tag 2"])
    expect(page.get_by_placeholder("Reason")).to_be_focused()
    for key in ("n", "o", "Tab", "Tab", "Enter"):
        page.keyboard.press(key)
    expect(page.get_by_role("status")).to_contain_text("2 records excluded")
    page.get_by_role("button", name="Undo").press("Enter")
    expect(titles).to_have_text(["Recapture of an unknown tag 2"])
