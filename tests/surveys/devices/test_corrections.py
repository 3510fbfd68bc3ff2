"""A fish is corrected, and a survey moved, from the device that entered it."""

import pytest

from surveys.models import Survey
from tests.support import upload
from tests.surveys.devices.conftest import DAY

FISH = {"action": "tagged", "tag": "412", "sex": "F", "fork_length_mm": 790}
NO_FISH = {"action": "no fish"}


def fish(sender):
    return sender.stored("records", "tag", "sex", "fork_length_mm")


def surveys(sender):
    return sender.stored("surveys", "reach", "flow_cfs")


def test_a_correction_keeps_its_history_and_can_still_be_undone(device):
    record = device.send(**FISH)
    device.correct(record, tag="421", fork_length_mm=None)
    assert fish(device) == [("421", "F", None)]
    changes = device.call(f"records/{record['id']}/history/").json()["changes"]
    (change,) = [each for each in changes if each["fields"]]
    assert (change["by"], change["reason"]) == ("crew", "Corrected on the device")
    assert ["tag", "412", "421"] in change["fields"]
    assert device.undo(record) == "withdrawn"
    assert fish(device) == []


@pytest.mark.parametrize(("way", "length"), [("save", 805), (None, 800)])
def test_a_correction_joins_a_biologists_edit_or_is_held_against_it(device, office, way, length):
    record = device.send(**FISH)
    office.edit("records", record, fork_length_mm=800)
    device.correct(record, sex="M")
    assert fish(device) == [("412", "M", 800)]
    device.correct(record, "held", fork_length_mm=805)
    assert "800" in device.said
    assert fish(device) == [("412", "M", 800)]
    assert office.settle(record, way) == 200
    assert fish(device) == [("412", "M", length)]


def test_the_review_page_shows_a_held_correction_with_the_biologists_other_edits(device, office):
    record = device.send(action="chopped", count=30)
    office.edit("records", record, count=25, comment="Per the paper")
    device.correct(record, "held", count=31)
    address = f"/seasons/{office.season.slug}/review/held/{office.season.submissions.get().pk}/"
    given = {each.name: each.value() or "" for each in office.client.get(address).context["form"]}
    reply = office.client.post(address, given | {"version": 0, "reason": "Counted again"})
    assert reply.status_code == 302
    assert office.stored("records", "count", "comment") == [(31, "Per the paper")]


def test_a_correction_to_anothers_tag_is_held_until_it_is_corrected_again(device, second):
    second.send(**FISH | {"tag": "500", "sex": "M"})
    record = device.send(**FISH)
    device.correct(record, "held", tag="500", fork_length_mm=810)
    device.correct(record, tag="501")
    assert fish(device) == [("500", "M", 790), ("501", "F", 810)]


def test_a_fish_held_for_its_tag_is_saved_once_the_crew_corrects_it(device, second):
    second.send(**FISH)
    device.correct(device.send("held", **FISH), tag="413")
    assert [tag for tag, *_ in fish(device)] == ["412", "413"]


def test_a_recapture_given_its_right_tag_takes_nothing_of_the_wrong_fish(device):
    device.send(**FISH, date="2025-09-30")
    device.send(action="tagged", tag="421", date="2025-09-30")
    device.correct(device.send(action="recaptured", tag="412"), tag="421", head_tag="H1")
    assert fish(device) == [("412", "F", 790), ("421", "", None), ("421", "", None)]


@pytest.mark.parametrize("order", [1, -1], ids=["conditions-first", "fish-first"])
def test_a_moved_survey_takes_its_conditions_and_leaves_nothing(device, order):
    records = [device.send(**NO_FISH, flow_cfs=320), device.send(**FISH)]
    for record in records[::order] * 2:
        device.correct(record, reach="R2", date="2025-10-14")
    assert surveys(device) == [("R2", 320)]
    assert device.stored("records", "period", "reach") == [(3, "R2")]


def test_an_empty_survey_moves_and_a_late_copy_does_not_bring_it_back(device):
    record = device.send(**NO_FISH, flow_cfs=320, corrects={"flow_cfs": ""})
    first = dict(record)
    device.correct(record, reach="R2")
    assert device.post(first) == "saved"
    assert surveys(device) == [("R2", 320)]


@pytest.mark.parametrize("order", [1, -1], ids=["conditions-first", "fish-first"])
def test_a_biologists_edit_of_the_conditions_moves_with_them(device, office, order):
    records = [device.send(**NO_FISH, flow_cfs=320, corrects={"flow_cfs": ""}), device.send(**FISH)]
    survey = {"id": Survey.objects.get().uuid}
    body = {"version": Survey.objects.get().version, "flow_cfs": 3200, "weather": "Fog"}
    assert office.call(f"surveys/{survey['id']}/", body, "put").status_code == 200
    for record in records[::order]:
        device.correct(record, reach="R2")
    assert device.stored("surveys", "reach", "flow_cfs", "weather") == [("R2", 3200, "Fog")]


@pytest.mark.parametrize("theirs", [NO_FISH, {"action": "chopped", "count": 4}])
@pytest.mark.parametrize("flow", [320, None])
def test_a_survey_that_another_crew_shares_stays_theirs(device, second, theirs, flow):
    records = [device.send(**NO_FISH, flow_cfs=flow), device.send(**FISH)]
    second.send(**theirs)
    for record in records:
        device.correct(record, reach="R2")
    assert surveys(device) == [("R1", None), ("R2", flow)]


def test_a_survey_that_a_sheet_found_empty_stays_and_the_crew_is_told(device, season):
    upload(season, f"date,reach,action\n{DAY},R1,no fish\n")
    device.correct(device.send(**FISH), reach="R2")
    assert "A sheet has the survey" in device.said
    assert surveys(device) == [("R1", None), ("R2", None)]


def test_a_move_to_no_period_is_refused_and_moves_nothing(device):
    device.correct(device.send(**FISH), "refused", date="2024-10-07")
    assert device.stored("records", "date") == device.stored("surveys", "date") == [(DAY,)]


def test_a_move_does_not_undo_a_biologists_own(device, office):
    record = device.send(**FISH)
    office.edit("records", record, date="2025-10-08")
    device.correct(record, "held", date="2025-10-14")
    assert device.stored("records", "date") == [("2025-10-08",)]
