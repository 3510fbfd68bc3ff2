"""The entry page, as a crew uses it."""

import math
import time
from datetime import datetime, timedelta

from playwright.sync_api import expect

from tests.browser.pages import press

LONGER_THAN_A_BOUNCE_MS = 800


class Device:
    def __init__(self, page):
        self.page = page
        self.status, self.hints, self.last = map(page.locator, ("#status", "#hints", "#last"))
        self.tag, self.length = page.get_by_label("Tag number"), page.get_by_label("Fork length")
        self._last_tap = (math.inf, math.inf)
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

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True)

    def field(self, label):
        return self.page.get_by_label(label)

    def choice(self, name):
        return self.page.get_by_role("radio", name=name, exact=True)

    def tap(self, target):
        """One tap that is meant, on a locator or a button's name."""
        self.tap_quickly(target)

    def tap_quickly(self, target, *gaps_ms, drift=0):
        """A tap, and one more after each gap, on the same spot whatever has come to lie there.

        Each touch carries its own time, so a busy machine does not stretch the gaps.
        """
        x, y = self._aim_at(self.button(target) if isinstance(target, str) else target)
        touchscreen, moment = self.page.context.new_cdp_session(self.page), time.time()
        for gap in (0, *gaps_ms):
            moment += gap / 1000
            self.page.wait_for_timeout(max(0, moment - time.time()) * 1000)
            finger = {"x": x, "y": y + (drift if gap else 0)}
            for kind, fingers in (("touchStart", [finger]), ("touchEnd", [])):
                touch = {"type": kind, "touchPoints": fingers, "timestamp": moment}
                touchscreen.send("Input.dispatchTouchEvent", touch)
        self.page.evaluate("new Promise(requestAnimationFrame)")
        return x, y

    def _aim_at(self, target):
        target.tap(trial=True)  # scrolls to it, and waits until nothing covers it
        box = target.bounding_box()
        spot = (box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
        if abs(spot[0] - self._last_tap[0]) < 60:
            self.page.wait_for_timeout(LONGER_THAN_A_BOUNCE_MS)
        self._last_tap = spot
        return spot

    def text_at(self, spot):
        return self.page.evaluate("([x, y]) => document.elementFromPoint(x, y).textContent", spot)

    def unfold(self, summary):
        self.tap(self.page.get_by_text(summary, exact=True))

    def leave_and_go_back(self):
        self.page.goto("/account/")
        self.page.go_back()
        self.wait_until_ready()

    def set_clock(self, **ahead):
        """As if the page had slept, or the device's clock had been changed."""
        self.page.clock.set_system_time(datetime.now() + timedelta(**ahead))
        self.page.evaluate("document.dispatchEvent(new Event('visibilitychange'))")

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

    def choose_work(self, tab, start=None, **who):
        """With `start`, the survey's panel is filled in and confirmed by that button."""
        self.pick(tab)
        for label, text in who.items():
            panel = self.page.locator("#survey")
            self.pick(text) if label == "Method" else panel.get_by_label(label).fill(text)
        if start:
            self.press(start)

    def counter(self, name=None):
        return self.page.locator(f"[data-name={name}] .add" if name else "#counters .add")

    def count(self, taps, name=None):
        """By mouse, which has no bounce to wait out."""
        shown = self.counter(name).locator("b")
        before = int(shown.inner_text().replace("–", "0"))
        self.counter(name).click(click_count=taps)
        expect(shown).to_have_text(str(before + taps))

    def fill_in(self, form, **by_label):
        """Unfolds whatever is in the way."""
        for label, text in by_label.items():
            field = self.page.locator(f"#{form}").get_by_label(label.replace("_", " "))
            field = field.and_(self.page.locator("input, select"))
            field.evaluate("field => field.closest('details')?.setAttribute('open', '')")
            is_list = field.evaluate("field => field.matches('select')")
            field.select_option(str(text)) if is_list else field.fill(str(text))

    def correct(self, text):
        self.row(text).get_by_role("link", name="Correct").click()

    def open_day(self):
        self.page.get_by_text("The day, by reach").click()
        return self.page.locator("#day-reaches li")

    def tally(self, label):
        return self.page.locator("#tallies button").filter(has_text=label)

    def row(self, text):
        return self.page.locator("#records li").filter(has_text=text)

    def wait_until_sent(self):
        expect(self.status).to_have_text("All sent")
