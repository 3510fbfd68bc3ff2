"""The form for the fish in hand."""

from playwright.sync_api import expect

from tests.browser import MARKS
from tests.browser.device import Device
from tests.browser.pages import DESK, PHONE
from tests.processes.seed import COLOURED, EXAMPLE
from tests.support import ROOT

pytestmark = MARKS


def stored(api, *names):
    return sorted(tuple(record[name] for name in names) for record in api.records())


def test_a_recapture_takes_two_taps_and_its_number_and_shows_the_fish(open_device, api):
    api.enter("0412", sex="F", fork_length_mm=790, ad_clip="no")
    device = open_device()
    device.page.get_by_role("radio", name="Recapture").tap()
    device.type("412{Enter}")  # on a phone, Enter only puts the keyboard away
    known = device.page.locator("#known")
    expect(known).to_have_text("Female, 790 mm, not clipped, tagged in period 1")
    device.page.get_by_role("button", name="Chopped", exact=True).tap()
    expect(device.row("412 chopped")).to_contain_text("Sent")
    assert stored(api, "period", "tag", "action") == [(1, "0412", "tagged"), (2, "0412", "chopped")]


def test_the_next_tag_follows_the_season_then_this_device_and_undo_gives_it_back(open_device, api):
    api.enter("0702")
    api.enter("0099")
    device = open_device()
    expect(device.tag).to_have_value("0100")
    device.tag_fish("0701")
    expect(device.tag).to_have_value("0703")
    device.tag_fish("0703")
    expect(device.tag).to_have_value("0704")
    device.wait_until_sent()
    device.press("Undo")
    expect(device.tag).to_have_value("0703")
    expect(device.row("0703")).to_contain_text("Undone")
    assert api.tags() == ["0099", "0701", "0702"]


def test_a_stray_tap_does_not_save_the_suggested_tag(open_device):
    device = open_device()
    device.tag_fish("1001")
    device.press("Save tagged fish")
    expect(device.hints).to_contain_text("Nothing is entered for 1002")
    expect(device.tag).to_have_value("1002")
    device.press("Save tagged fish")
    expect(device.last).to_have_text("Saved: 1002 tagged")


def test_every_tap_of_a_tally_counts_and_the_last_can_be_undone(open_device, api):
    device = open_device()
    device.pick("Tally")
    device.tally("Not clipped").click(click_count=3)
    device.page.get_by_label("Next tap adds").fill("12")
    device.tap(device.tally("Ad-clipped"))
    device.tap(device.tally("Ad-clipped"))
    expect(device.tally("Ad-clipped")).to_have_text("Ad-clipped13")
    device.press("Undo")
    expect(device.tally("Ad-clipped")).to_have_text("Ad-clipped12")
    device.wait_until_sent()
    assert stored(api, "ad_clip", "count") == [("no", 1)] * 3 + [("yes", 12)]


def test_a_paper_sheet_is_typed_up_by_keyboard_alone(open_device, api):
    api.enter("0301")
    api.enter("0302")
    device = open_device(screen=DESK)
    device.type("0412{Enter}f790{Enter}fcH17{Tab}y{Enter}")
    device.type("{Enter}m905{Tab}dn{Enter}")
    device.type("{Alt+2}301{Enter}302{Shift+Enter}999{Enter}")
    expect(device.last).to_contain_text("999")
    device.type("{Alt+z}{Alt+3}k640{Enter}dk{Enter}")
    device.type("{Alt+4}37{Tab}{Enter}")
    expect(device.row("37 chopped")).to_contain_text("Sent")
    device.wait_until_sent()

    names = (
        "tag",
        "action",
        "count",
        "sex",
        "fork_length_mm",
        "condition",
        "ad_clip",
        "head_tag",
        "spawn_status",
    )
    today = [record for record in api.records() if record["period"] == 2]
    assert {" ".join(str(each[name]) for name in names if each[name]) for each in today} == {
        "0412 tagged 1 F 790.0 fresh yes H17 spawned",
        "0413 tagged 1 M 905.0 decayed no",
        "0301 recaptured 1",
        "0302 chopped 1",
        "chopped 1 640.0 decayed",
        "chopped 37 no",
    }


def test_the_device_questions_a_fish_with_no_signal(open_device, api):
    api.enter("11")
    api.enter("12")
    api.enter("12", action="chopped", date="2025-10-01")
    api.enter("13", date="2025-10-07")
    api.enter("14", date="2025-10-14")
    device = open_device()
    device.lose_signal()

    device.tag.fill("011")
    expect(device.hints).to_contain_text("on another fish already")
    device.pick("Recapture")
    expect(device.tag).to_have_value("011")
    expect(device.hints).to_be_empty()
    for tag, hint in {
        "12": "chopped already",
        "13": "seen already in this period",
        "14": "not put on until period 3",
        "15": "may just not be uploaded yet",
        "1O": "Is it a zero?",
    }.items():
        device.tag.fill(tag)
        expect(device.hints).to_contain_text(hint)

    device.pick("Tag new", "Clipped")
    expect(device.hints).to_contain_text("needs a head tag")
    device.length.fill("79")
    expect(device.hints).to_contain_text("unusual length in mm")
    device.length.fill("7900")
    device.press("Save tagged fish")
    device.press("Save tagged fish")
    expect(device.hints).to_contain_text("not a possible fork length")
    expect(device.length).to_have_value("7900")
    expect(device.page.locator("#records li")).to_have_count(0)


def test_answers_that_no_longer_apply_are_hidden_and_not_saved(open_device, api):
    device = open_device()
    head, spawned = (
        device.page.locator("#head"),
        device.page.get_by_role("radiogroup", name="Spawned"),
    )
    expect(head).to_be_hidden()
    expect(spawned).to_be_hidden()
    device.pick("Female", "Clipped", "Partly")
    head.fill("H1")
    device.pick("Not clipped")
    device.tag_fish("1001", "Male")
    device.wait_until_sent()
    assert stored(api, "sex", "spawn_status", "head_tag") == [("M", "", "")]


def test_conditions_an_empty_reach_and_a_position_are_recorded(open_device, api):
    here = {"latitude": 38.63, "longitude": -121.23}
    device = open_device(geolocation=here, permissions=["geolocation"])
    device.page.get_by_text("Samples, position and comment").click()
    device.page.get_by_label("Record GPS").check()
    expect(device.page.locator("#fix")).to_contain_text("within")
    device.page.get_by_label("River mile").fill("21,5")
    device.tag_fish("1001")

    device.open_survey_panel()
    device.page.get_by_text("Conditions", exact=True).click()
    device.page.get_by_label("Flow").fill("1250")
    device.page.get_by_label("End time").fill("14:30")
    device.press("Enter fish")
    expect(device.row("Survey recorded")).to_have_count(1)
    device.open_survey_panel()
    device.page.get_by_label("Reach").select_option("R2")
    device.press("No fish in this reach")
    expect(device.row("Survey recorded")).to_have_count(2)
    device.wait_until_sent()

    assert stored(api, "river_mile", *here) == [(21.5, *here.values())]
    surveys = [(s["reach"], s["flow_cfs"], s["end_time"]) for s in api.get("surveys/")["results"]]
    assert surveys == [("R1", 1250, "14:30:00"), ("R2", None, None)]


def test_on_a_phone_a_whole_fish_is_in_view_with_targets_for_gloves(open_device):
    def covered_or_small():
        return device.page.evaluate("""() => [...document.querySelectorAll('#fish :is(input, button)')]
            .filter(control => control.checkVisibility()).filter(control => {
                const { x, y, width, height } = control.getBoundingClientRect();
                const onTop = document.elementFromPoint(x + width / 2, y + height / 2);
                return Math.min(width, height) < 48 || onTop !== control;
            }).map(control => control.outerHTML)""")

    device = open_device()
    device.tag_fish("1001")
    device.pick("Female")
    device.page.evaluate("scrollTo(0, 0)")
    assert covered_or_small() == []
    device.pick("Clipped")
    assert covered_or_small() == []
    for part in (device.hints, device.last):
        expect(part).to_be_in_viewport(ratio=1)
    assert device.page.evaluate("document.documentElement.scrollWidth") == 390


def test_a_season_in_cm_with_colour_tags_gets_its_own_unit_and_buttons(open_page, site):
    device = Device(open_page("crew", f"/seasons/{COLOURED}/entry/", PHONE))
    device.choose_survey("2025-10-07", "R1")
    device.tag_fish("1001", length=79.5)
    expect(device.last).to_contain_text("79.5 cm")
    device.pick("Tally")
    device.tally("Tagged blue").tap()
    device.tally("Recovered red").tap()
    expect(device.row("chopped, red")).to_contain_text("Sent")
    assert stored(site.api(COLOURED), "colour", "action", "tagged_in", "fork_length_mm") == [
        ("", "tagged", None, 795),
        ("blue", "tagged", None, None),
        ("red", "chopped", 1, None),
    ]


def test_a_simulated_season_says_so_and_every_file_is_kept_for_offline(open_page):
    device = Device(open_page("crew", f"/seasons/{EXAMPLE}/entry/", PHONE))
    expect(device.page.get_by_text("Simulated", exact=True)).to_be_visible()
    device.lose_signal()
    kept = device.page.evaluate(
        "async () => (await (await caches.open((await caches.keys())[0])).keys()).map(each => each.url)"
    )
    files = {path.name for path in (ROOT / "static/entry").iterdir()} - {"worker.js"}
    assert files <= {url.rsplit("/", 1)[1] for url in kept}
