"""Our own number pad."""

import time
from itertools import combinations

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.browser import MARKS
from tests.browser.pages import DESK, PHONE

pytestmark = MARKS

SCREENS = [(390, 844), (360, 640), (844, 390), (640, 360)]
KEY_NAMES = {".": "Decimal point", "-": "Minus", "<": "Backspace"}
# Whether each corner of an element is on the screen, with nothing over it.
IS_CLEAR = """(node) => {
  const { left, top, right, bottom } = node.getBoundingClientRect();
  const corners = [left + 6, right - 6].flatMap((x) => [[x, top + 6], [x, bottom - 6]]);
  return corners.every(([x, y]) => node.contains(document.elementFromPoint(x, y)));
}"""


def pad(device):
    return device.page.get_by_role("region", name="Number pad")


def key(device, name):
    return pad(device).get_by_role("button", name=KEY_NAMES.get(name, name), exact=True)


def type_on(device, keys, gap_ms=150, held_ms=60, slide=0):
    """Each touch carries its own time, so a busy machine does not stretch the gaps."""
    boxes = [key(device, name).bounding_box() for name in keys]
    touchscreen = device.page.context.new_cdp_session(device.page)
    start = time.time() + 0.7  # longer than a bounce, after whatever was tapped last
    for index, box in enumerate(boxes):
        finger = {"x": box["x"] + box["width"] / 2, "y": box["y"] + box["height"] / 2}
        slid = [("touchMove", [finger | {"y": finger["y"] + slide}], held_ms / 2)] * bool(slide)
        for kind, fingers, ms in [("touchStart", [finger], 0), *slid, ("touchEnd", [], held_ms)]:
            moment = start + (index * gap_ms + ms) / 1000
            device.page.wait_for_timeout(max(0, moment - time.time()) * 1000)
            touch = {"type": kind, "touchPoints": fingers, "timestamp": moment}
            touchscreen.send("Input.dispatchTouchEvent", touch)


def use(device, field):
    field.tap()
    expect(pad(device)).to_be_visible()
    expect(field).to_have_attribute("inputmode", "none")
    return field


def test_a_fish_is_entered_with_the_pad_alone(open_device, api):
    device = open_device()
    use(device, device.tag)
    type_on(device, [*"1007", "Next", *"778<0"])
    expect(device.tag).to_have_value("1007")
    expect(device.length).to_have_value("770")
    expect(key(device, ".")).to_be_hidden()  # in millimetres
    expect(key(device, "-")).to_be_hidden()
    assert Axe().run(device.page).response["violations"] == []
    device.reload()
    device.page.set_viewport_size({"width": 360, "height": 540})
    device.page.evaluate("scrollTo(0, 0)")
    use(device, device.length)
    device.tap("Save tagged fish")
    expect(device.last).to_contain_text("Saved: 1007 tagged, 770 mm")
    expect(pad(device)).to_be_hidden()
    assert device.tag.evaluate(IS_CLEAR)  # the next tag has to be checked
    device.wait_until_sent()
    assert [(each["tag"], each["fork_length_mm"]) for each in api.records()] == [("1007", 770)]


def test_typing_replaces_the_number_that_a_field_came_with(open_device):
    device = open_device()
    device.pick("Tally")
    count = use(device, device.field("Next tap adds"))
    type_on(device, "12")
    expect(count).to_have_value("12")
    device.page.wait_for_timeout(700)
    count.tap()  # a second tap places the cursor
    type_on(device, "0")
    expect(count).to_have_value("120")
    # Safari's buttons do not take the focus, so the pad stays open as the count goes back to 1.
    device.tally("Not clipped").dispatch_event("click")
    expect(count).to_have_value("1")
    type_on(device, "35")
    expect(count).to_have_value("35")


def test_quick_digits_count_and_a_bounce_does_not(open_device):
    device = open_device()
    use(device, device.tag)
    for keys, how, typed in [
        ("77", {"gap_ms": 130}, "77"),
        ("100", {"gap_ms": 150}, "100"),
        ("555", {"gap_ms": 80, "held_ms": 20}, "5"),
        ("33", {"gap_ms": 330, "held_ms": 310}, "3"),  # a slow press that skips as it lifts
        ("12", {"gap_ms": 70, "held_ms": 20}, "12"),  # two thumbs
        ("4", {"slide": 25}, "4"),
    ]:
        device.tag.evaluate("(input) => input.select()")
        type_on(device, keys, **how)
        expect(device.tag).to_have_value(typed)


def test_a_bounce_on_next_or_done_skips_no_field_and_saves_nothing(open_device):
    device = open_device()
    device.open_survey_panel()
    device.unfold("Conditions")
    use(device, device.field("Flow (cfs)"))
    type_on(device, ["Next", "Next"], gap_ms=250)
    expect(device.field("Water (°C)")).to_be_focused()
    type_on(device, "0..5-")
    expect(device.field("Water (°C)")).to_have_value("-0.5")
    type_on(device, ["Done", "Done"], gap_ms=250)
    expect(pad(device)).to_be_hidden()
    expect(device.status).to_have_text("Conditions unsaved")


@pytest.mark.parametrize("api", ["all work"], indirect=True)
def test_the_pad_covers_neither_the_field_nor_its_save_button(open_device):
    device = open_device()

    def check(label, *buttons):
        for width, height in SCREENS:
            device.page.set_viewport_size({"width": width, "height": height})
            field = device.field(label).locator("visible=true")
            field.focus()
            expect(pad(device)).to_be_visible()
            for node in (field, *buttons, *pad(device).get_by_role("button").all()):
                assert node.evaluate(IS_CLEAR), (label, node, width, height)
            assert device.page.evaluate("document.documentElement.scrollWidth") <= width
            field.blur()
            expect(pad(device)).to_be_hidden()

    device.pick("Female", "Clipped")
    device.length.fill("1900")  # this raises a note above the button
    check("Tag number", device.button("Save tagged fish"))
    check("Fork length", device.button("Save tagged fish"))
    device.page.locator("#more summary").click()
    check("River mile", device.button("Save tagged fish"))
    device.pick("Recapture")
    check("Tag number", device.button("Released"), device.button("Chopped"))
    device.pick("Tally")
    check("Next tap adds", device.tally("Not clipped"))
    device.open_survey_panel()
    device.page.get_by_text("Conditions", exact=True).click()
    check("Flow (cfs)", device.button("Enter fish"))
    device.pick("Single redds")
    device.page.get_by_text("Size, substrate and more").click()
    check("River mile", device.button("Save new redd"))


@pytest.mark.parametrize("size", [(360, 640), (640, 360)])
def test_its_keys_are_large_and_apart(open_device, size):
    device = open_device(screen=PHONE | {"viewport": {"width": size[0], "height": size[1]}})
    use(device, device.tag)
    boxes = [each.bounding_box() for each in pad(device).get_by_role("button").all()]
    assert len(boxes) == 13
    assert min(min(box["width"], box["height"]) for box in boxes) >= 56
    for one, other in combinations(boxes, 2):
        across = abs(one["x"] - other["x"]) - one["width"]
        assert max(across, abs(one["y"] - other["y"]) - min(one["height"], other["height"])) >= 7.9


def test_letters_a_real_keyboard_and_a_screen_reader_all_work(open_device):
    device = open_device()
    use(device, device.tag)
    device.tap("ABC")
    expect(device.tag).to_have_attribute("inputmode", "text")
    expect(pad(device)).to_be_hidden()
    device.tap("ABC")
    expect(device.tag).to_have_attribute("inputmode", "none")
    key(device, "4").dispatch_event("click")  # as a screen reader does
    device.type("12")
    expect(device.tag).to_have_value("412")
    expect(pad(device)).to_be_hidden()
    device.page.locator("#more summary").click()
    second = use(device, device.field("Second tag"))
    device.tap(key(device, "ABC"))
    expect(second).to_have_attribute("inputmode", "text")
    expect(second).to_be_focused()
    expect(pad(device)).to_be_hidden()
    use(device, device.length)
    expect(second).to_have_attribute("inputmode", "none")


def test_a_desk_with_a_mouse_never_sees_it(open_device):
    device = open_device(screen=DESK)
    device.tag.click()
    device.length.click()
    device.page.evaluate("new Promise((resolve) => setTimeout(resolve, 50))")
    assert pad(device).is_hidden()
