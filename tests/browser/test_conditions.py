"""A survey's conditions reach the server, in whatever order they are typed."""

import pytest
from playwright.sync_api import expect

from tests.browser import MARKS

pytestmark = MARKS


def type_conditions(device, **by_label):
    device.open_survey_panel()
    if not device.field("Flow").is_visible():
        device.unfold("Conditions")
    for label, text in by_label.items():
        device.field(label).fill(text)


def stored(device, api, *names):
    device.wait_until_sent()
    surveys = api.get("surveys/")["results"]
    return [tuple(survey[name] for name in ("reach", *names)) for survey in surveys]


def test_conditions_typed_before_the_reach_are_kept_through_changes_and_a_reload(open_device, api):
    device = open_device(reach=None)
    type_conditions(device, Flow="1,250", Secchi="1,5", Weather="Fog")
    device.field("Reach").select_option("R2")
    device.field("Date").fill("2025-10-07")
    device.reload()
    device.field("Reach").select_option("R1")
    device.leave_and_go_back()
    device.tap("Enter fish")
    assert stored(device, api, "date", "flow_cfs", "secchi_m", "weather") == [
        ("R1", "2025-10-07", 1250, 1.5, "Fog")
    ]


def fold_the_panel(device):
    device.tap(device.page.locator("#survey-summary"))


def fold_the_conditions(device):
    device.unfold("Conditions")


def turn_to_a_fish(device):
    device.tap(device.choice("Male"))


def pass_midnight(device):
    device.set_clock(days=1)


@pytest.mark.parametrize(
    "leave", [fold_the_panel, fold_the_conditions, turn_to_a_fish, pass_midnight]
)
def test_conditions_are_sent_without_a_tap_on_enter_fish(open_device, api, leave):
    device = open_device()
    type_conditions(device, Flow="320")
    expect(device.status).to_have_text("Conditions unsaved")
    leave(device)
    assert stored(device, api, "date", "flow_cfs") == [("R1", "2025-10-07", 320)]
    expect(device.row("Survey recorded")).to_have_count(1)


@pytest.mark.parametrize("has_signal", [True, False])
def test_a_condition_can_be_corrected_and_cleared(open_device, api, has_signal):
    device = open_device()
    if not has_signal:
        device.lose_signal()
    type_conditions(device, Flow="320", Secchi="2", End="14:30")
    device.tap("Enter fish")
    expect(device.last).to_contain_text("Flow (cfs) 320")
    device.reload()
    type_conditions(device, Flow="3200", Secchi="", End="15:30")
    device.tap("Enter fish")
    expect(device.last).to_contain_text("Flow (cfs) 3200")
    device.find_signal()
    assert stored(device, api, "flow_cfs", "secchi_m", "end_time") == [
        ("R1", 3200, None, "15:30:00")
    ]


def test_each_reach_keeps_its_own_conditions_and_can_copy_the_last(open_device, api):
    device = open_device()
    type_conditions(device, Flow="320", Start="08:00")
    device.tap("Enter fish")
    type_conditions(device, End="11:00")
    device.field("Reach").select_option("R2")
    expect(device.page.locator("#whose-conditions")).to_contain_text("End time 11:00 will go with")
    device.tap("No, keep for R1, 2025-10-07")
    device.tap("Copy from R1, 2025-10-07")
    device.tap("Enter fish")
    assert stored(device, api, "flow_cfs", "start_time", "end_time") == [
        ("R1", 320, "08:00:00", "11:00:00"),
        ("R2", 320, None, None),
    ]
    device.open_survey_panel()
    device.field("Reach").select_option("R1")
    expect(device.field("End time")).to_have_value("11:00")


def test_conditions_typed_just_before_a_change_of_reach_go_with_the_new_one(open_device, api):
    device = open_device()
    type_conditions(device, Flow="320")
    device.field("Reach").select_option("R2")
    fold_the_panel(device)
    expect(device.tag).to_be_visible()
    assert stored(device, api, "flow_cfs") == [("R2", 320)]


def test_a_condition_that_cannot_be_read_is_shown_and_not_sent(open_device, api):
    device = open_device()
    type_conditions(device, Secchi="1,500")
    fold_the_panel(device)
    expect(device.page.get_by_text("Secchi depth (m): “1,500” is outside")).to_be_visible()
    device.field("Secchi").fill("1,5")
    device.tap("Enter fish")
    assert stored(device, api, "secchi_m") == [("R1", 1.5)]


def test_another_devices_flow_is_kept_and_the_crew_is_told(open_device, api):
    api.enter("1001", date="2025-10-07", flow_cfs=500)
    device = open_device()
    type_conditions(device, Flow="320")
    device.tap("Enter fish")
    expect(device.last).to_contain_text("Not changed")
    expect(device.row("Survey recorded")).to_contain_text("Flow (cfs) is 500 from another entry")
    assert stored(device, api, "flow_cfs") == [("R1", 500)]
