"""A phone follows its program's units, and what was typed keeps its meaning when they change."""

import pytest
from playwright.sync_api import expect

from tests.browser import MARKS
from tests.browser.pages import press
from tests.processes.seed import PASSWORD

pytestmark = MARKS


ADD_AN_ADMIN = f"""
from surveys.models import Membership, Program, User
user = User.objects.create_user("office-admin", password="{PASSWORD}")
Membership.objects.create(program=Program.objects.get(slug="whole-day-office"), user=user, role="admin")
"""


@pytest.fixture
def choose_units(site, seasons, open_page):
    site.run("shell", "--no-imports", "-c", ADD_AN_ADMIN)
    page = open_page("office-admin", "/programs/whole-day-office/")

    def choose(temperature="C", distance="m", length=""):
        page.get_by_label("Temperatures in").select_option(temperature)
        page.get_by_label("Depths and distances in").select_option(distance)
        page.get_by_label("Fork lengths in").select_option(length)
        with page.expect_navigation():
            press(page, "Save")

    yield choose
    choose()


@pytest.mark.parametrize("api", ["all work"], indirect=True)
def test_what_was_typed_keeps_its_meaning_through_a_change_of_units(choose_units, open_device, api):
    choose_units("F", "ft", "cm")
    device = open_device()
    device.lose_signal()
    device.open_survey_panel()
    device.fill_in("survey", **{"Water (°F)": "50", "Secchi depth (ft)": "10"})
    device.press("Enter fish")
    device.tag_fish("0412", length=79.5)
    device.choose_work("Single redds")
    device.fill_in("redd", **{"Redd ID": "A1", "Depth (ft)": "2"})

    choose_units()
    device.find_signal()
    device.wait_until_sent()
    device.reload()
    expect(device.field("Depth (ft)").last).to_have_value("2")
    device.press("Save new redd")
    expect(device.page.locator("#redd").get_by_label("Depth (m)")).to_have_value("")
    device.wait_until_sent()

    (survey,), (fish,), (redd,) = (
        api.get(p)["results"] for p in ("surveys/", "records/", "redds/")
    )
    assert (survey["water_temp_c"], survey["secchi_m"]) == (10, 3.048)
    assert (fish["fork_length_mm"], redd["depth_m"]) == (795, 0.6096)
