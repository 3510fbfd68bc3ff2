"""The entry page, as a crew uses it."""

from playwright.sync_api import expect

from tests.browser.pages import press


class Device:
    def __init__(self, page):
        self.page = page
        self.status, self.hints, self.last = map(page.locator, ("#status", "#hints", "#last"))
        self.tag, self.length = page.get_by_label("Tag number"), page.get_by_label("Fork length")
        self.wait_until_ready()

    def wait_until_ready(self):
        self.page.wait_for_selector("body[data-ready]")

    def lose_signal(self):
        self.page.wait_for_selector("body[data-offline-ready]")
        self.page.context.set_offline(True)

    def find_signal(self):
        self.page.context.set_offline(False)

    def reload(self):
        self.page.reload()
        self.wait_until_ready()

    def open_survey_panel(self):
        if not self.page.get_by_label("Date", exact=True).is_visible():
            self.page.locator("#survey-summary").click()

    def choose_survey(self, date, reach):
        self.open_survey_panel()
        self.page.get_by_label("Date", exact=True).fill(date)
        self.page.get_by_label("Reach").select_option(reach)
        self.press("Enter fish")
        expect(self.page.locator("#survey-summary")).to_contain_text(f"{reach} · {date}")

    def press(self, name):
        press(self.page, name)

    def pick(self, *names):
        for name in names:
            self.page.get_by_role("radio", name=name, exact=True).check()

    def type(self, keys):
        """Words in braces are keys, such as {Enter}."""
        for index, part in enumerate(keys.replace("}", "{").split("{")):
            (self.page.keyboard.press if index % 2 else self.page.keyboard.type)(part)

    def tag_fish(self, tag, sex="Female", length=790):
        self.tag.fill(tag)
        self.pick(sex)
        self.length.fill(str(length))
        self.press("Save tagged fish")
        expect(self.last).to_contain_text(f"Saved: {tag} tagged")

    def tally(self, label):
        return self.page.locator("#tallies button").filter(has_text=label)

    def row(self, text):
        return self.page.locator("#records li").filter(has_text=text)

    def wait_until_sent(self):
        expect(self.status).to_have_text("All sent")
