from playwright.sync_api import expect

from tests.browser import MARKS
from tests.browser.pages import press

pytestmark = MARKS

SHEET = b"Date,Reach,Fate,Q,State\n2025-10-07,R1,cut up,14,F2\n2025-10-07,R2,C,3,F2\n"


def test_the_total_follows_each_answer_and_a_new_code_appears_in_place(open_page, api):
    page = open_page("biologist", f"/seasons/{api.season}/uploads/")
    file = {"name": "boats.csv", "mimeType": "text/csv", "buffer": SHEET}
    page.get_by_label("File", exact=True).set_input_files(file)
    press(page, "Preview")
    total = page.locator("#running strong")

    page.get_by_label("What to do with “Q”").select_option("count")
    expect(total).to_have_text("3")
    page.get_by_label("“CUT UP”, in 1 row").select_option("chopped")
    expect(total).to_have_text("17")
    page.get_by_label("State", exact=True).select_option("condition")
    expect(total).to_have_text("0")
    page.get_by_label("“F2”, in 2 rows").select_option("fresh")
    expect(total).to_have_text("17")

    press(page, "Preview again")
    press(page, "Import")
    found = sorted((record["count"], record["condition"]) for record in api.records())
    assert found == [(3, "fresh"), (14, "fresh")]
