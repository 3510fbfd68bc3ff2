"""A report's text is edited in place, and what is typed is not lost."""

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.browser import MARKS
from tests.browser.pages import PHONE

pytestmark = MARKS


def draft(api):
    return f"/seasons/{api.season}/report/draft/"


def open_editor(page):
    page.locator("#discussion").get_by_role("link", name="text for Discussion").press("Enter")
    return page.get_by_label("Your text")


def test_text_is_marked_up_from_the_keyboard_beside_its_preview(open_page, api):
    page = open_page("biologist", draft(api), PHONE)
    box, preview = open_editor(page), page.get_by_role("group", name="Preview")
    expect(box).to_be_focused()
    box.fill("Dry")
    box.press("Control+a")
    box.press("Control+b")
    box.press("End")
    page.keyboard.type("\nIn ")
    page.get_by_role("combobox").select_option("{year}")
    page.get_by_role("button", name="Insert").press("Enter")
    page.keyboard.type(", {estimate} <i>")
    page.get_by_role("button", name="Bullets").press("Enter")
    expect(preview.locator("li")).to_have_text("In 2025, [estimate: not available] <i>")
    expect(preview.locator("strong")).to_have_text("Dry")
    expect(preview).to_contain_text("{estimate} is not available")
    assert [found["id"] for found in Axe().run(page).response["violations"]] == []
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["viewport"]["width"]
    page.get_by_role("button", name="Save").press("Enter")
    expect(page.get_by_text("Saved in the draft")).to_be_in_viewport()
    expect(page.locator("#discussion strong")).to_have_text("Dry")
    assert page.evaluate("localStorage.length") == 0


def test_unsaved_text_outlasts_the_page_and_still_meets_another_editors(open_page, api):
    page = open_page("biologist", draft(api))
    page.on("dialog", lambda dialog: dialog.accept())
    open_editor(page).fill("Mine.")
    page.goto("/seasons/")

    other = open_page("biologist", draft(api), java_script_enabled=False)
    open_editor(other).fill("Theirs.")
    other.get_by_role("button", name="Save").click()
    expect(other.locator("#discussion")).to_contain_text("Theirs.")

    page.goto(draft(api))
    expect(page.get_by_label("Your text")).to_have_value("Mine.")
    page.get_by_role("button", name="Save").click()
    expect(page.get_by_label("Their text")).to_have_value("Theirs.")
    expect(page.get_by_label("Your text")).to_have_value("Mine.")
    page.get_by_role("button", name="Save").click()
    expect(page.locator("#discussion")).to_contain_text("Mine.")
