from playwright.sync_api import expect

from tests.browser import MARKS
from tests.browser.pages import press, type_sign_in

pytestmark = MARKS

FILES = {"Capture histories": "CH", "Chops on first capture": "Chops", "Covariates": "Covariates"}


def test_three_files_of_a_real_season_become_an_estimate(open_page, admin_password, shared):
    page = open_page(None)
    type_sign_in(page, "admin", admin_password)
    page.get_by_role("link", name="New season").first.click()
    page.get_by_label("Stream").fill("American River")
    page.get_by_label("Year").fill("2021")
    press(page, "Next")

    page.get_by_role("link", name="Overview").click()
    page.get_by_role("link", name="Upload escapeMR files").click()
    for label, name in FILES.items():
        page.get_by_label(label).set_input_files(shared / f"data/escapemr/AR_2021_{name}.csv")
    page.get_by_label("Constant model").check()
    # However quick the job is, the bar is noticed.
    bars = []
    page.expose_function("sawBar", lambda: bars.append(True))
    page.add_init_script(
        "addEventListener('DOMContentLoaded', () => document.querySelector('progress') && sawBar())"
    )
    press(page, "Upload and estimate")

    compared = page.locator("#compared")
    expect(compared).to_contain_text("11,102 fish", timeout=60_000)  # as escapeMR gives
    expect(page.locator("#estimate")).to_have_text("10,888")
    expect(compared).to_contain_text("214 more")
    assert bars
    chart = page.locator("#timing img")
    chart.scroll_into_view_if_needed()
    assert chart.evaluate("image => image.decode().then(() => image.naturalWidth)") > 0

    page.get_by_role("link", name="Estimate", exact=True).click()
    page.get_by_text("Change the method").click()
    page.get_by_label("Method", exact=True).select_option("cjs")
    page.get_by_label("Constant capture and survival").check()
    expect(page.locator("#effect")).to_contain_text("With these choices: 11,102 fish")
    expect(page.locator("#estimate")).to_have_text("10,888")

    page.locator("#comparisons").get_by_role("button", name="Use this for the season").click()
    expect(page.locator("#estimate")).to_have_text("11,102")
    expect(page.locator("#interval")).to_contain_text("90% interval")
    lower, upper = page.locator("#interval strong").all_inner_texts()
    assert 9_000 < int(lower.replace(",", "")) < 11_102 < int(upper.replace(",", "")) < 13_500
    page.get_by_role("link", name="See the working").click()
    periods = (shared / "data/escapemr/AR_2021_CH.csv").read_text().split("\n")[0].count(",")
    expect(page.locator("#periods tbody tr")).to_have_count(periods)
