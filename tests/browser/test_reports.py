from playwright.sync_api import expect
from pypdf import PdfReader

from tests.browser import MARKS
from tests.processes.seed import EXAMPLE

pytestmark = MARKS


def test_a_cutoff_moves_on_its_histogram(open_page):
    page = open_page("biologist", f"/seasons/{EXAMPLE}/cutoffs/")
    males = page.locator("[data-lengths]").last
    low, high = (int(males.get_attribute(f"data-{end}")) for end in ("low", "high"))
    width = males.locator("svg").bounding_box()["width"]
    males.locator("svg").click(position={"x": width * (750 - low) / (high - low), "y": 40})
    expect(males.locator("input")).to_have_value("750")
    lengths = (pair.split(":") for pair in males.get_attribute("data-lengths").split())
    shorter = sum(float(fish) for length, fish in lengths if float(length) < 750)
    expect(males.get_by_role("status")).to_contain_text(f"{shorter:,.0f} of ")


def test_a_manager_downloads_a_report_and_a_summary_with_one_click_each(open_page):
    for path, words in (
        (f"/seasons/{EXAMPLE}/report/", "Simulated data"),
        ("/?year=2003", "624,808"),
    ):
        page = open_page("manager", path)
        with page.expect_download() as download:
            page.get_by_role("link", name="Download PDF").click()
        opening = PdfReader(download.value.path()).pages[:6]  # past the cover and contents
        assert any(words in each.extract_text() for each in opening)
