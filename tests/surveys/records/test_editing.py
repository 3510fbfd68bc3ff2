from uuid import uuid4

import pytest

from surveys.models import Carcass, Season
from tests.surveys.office import SAMPLE, codes, seen, tagged, tally, untagged


def edit_form(desk, path, **changes):
    """The form as a browser would send it back."""
    form = desk.page(path).context["form"]
    return {field.name: "" if field.value() is None else field.value() for field in form} | changes


def test_a_carcass_page_shows_its_sightings_and_who_changed_what(desk, boat):
    desk.upload(SAMPLE)
    path = f"records/{desk.one(action='tagged')['id']}/edit/"
    page = boat.submit(path, **edit_form(boat, path, fork_length_mm=810, reason="Per the sheet"))
    assert [each.action for each in page.context["sightings"]] == [
        "tagged",
        "recaptured",
        "chopped",
    ]
    change, *_, first = page.context["history"]
    assert (change.by, change.reason) == ("crew", "Per the sheet")
    assert change.fields == [("fork length (mm)", "790", "810")]
    assert (first.by, first.reason) == ("biologist", "Imported from sheet.csv")
    assert desk.get(path.replace("edit", "history")).json()["changes"][0]["by"] == "crew"


def test_saving_a_form_untouched_changes_nothing(desk):
    desk.load(tagged("0412", river_mile=0, comment="-"), seen("412"), untagged(), tally(5))
    before = desk.records()
    for record in before:
        path = f"records/{record['id']}/edit/"
        assert desk.submit(path, **edit_form(desk, path)).redirect_chain
    assert desk.records() == before


def test_a_stale_edit_is_refused_even_through_another_sighting(desk, boat):
    desk.load(tagged("101"), seen("101"))
    tagging, recapture = desk.records()
    path = f"records/{recapture['id']}/edit/"
    form = edit_form(boat, path, comment="Torn")
    desk.edit(tagging, sex="M")
    assert b"Someone changed this record" in boat.submit(path, **form).content
    assert desk.edit(tagging, sex="F").status_code == 409
    assert [(each["sex"], each["comment"]) for each in desk.records()] == [("M", "")] * 2


def test_a_misread_recapture_moves_to_its_own_fish_and_takes_no_traits(desk):
    desk.load(tagged("101"), tagged("107", sex="", fork_length_mm=""), seen("101"))
    desk.edit(desk.one(action="recaptured"), tag="107")
    assert [(e["tag"], e["sex"]) for e in desk.records()] == [
        ("101", "F"),
        ("107", ""),
        ("107", ""),
    ]


def test_correcting_a_letter_o_joins_the_tagging_to_its_recapture(desk):
    desk.load(tagged("1O1"), seen("101"))
    desk.edit(desk.one(action="tagged"), tag="101")
    assert (desk.flags(), Carcass.objects.get().fork_length_mm) == ([], 790)


def test_a_new_date_brings_its_period_and_leaves_no_empty_survey(desk):
    upload = desk.load(tally(5))
    assert desk.edit(desk.one(), date="2025-10-22").json()["period"] == 4
    assert [survey["date"] for survey in desk.surveys()] == ["2025-10-22"]
    desk.undo(upload)
    assert desk.contents() == []


def test_a_tally_of_one_can_become_a_fish_but_a_fish_stays_one(desk):
    upload = desk.load(tally(1))
    fish = desk.edit(desk.one(), fork_length_mm=700).json()
    assert desk.edit(fish, fork_length_mm=None, count=5).status_code == 400
    desk.undo(upload)
    assert (desk.contents(), Carcass.objects.count()) == ([], 0)


@pytest.mark.parametrize(
    "changes",
    [
        {"count": 0},
        {"sx": "F"},
        {"sex": ["F"]},
        {"count": "\ud800"},
        {"comment": "\x00"},
        {"date": "1/2/25"},
    ],
)
def test_a_bad_value_is_refused_by_edit_and_by_device(desk, changes):
    desk.load(tally(5))
    assert codes(desk.edit(desk.one(), **changes).json()["errors"]) == ["bad-value"]
    receipts = desk.send(tagged("1") | changes, tagged("2"))
    assert [each["outcome"] for each in receipts] == ["refused", "saved"]


def test_a_resend_is_harmless_and_an_id_is_not_reused(boat):
    record = tally(1, id=str(uuid4()))
    receipts = boat.send(record, record, record | {"count": 2}, {"id": "7"})
    assert [each["outcome"] for each in receipts] == ["saved", "saved", "refused", "refused"]
    assert boat.fish() == 1
    boat.send({"id": record["id"], "undo": True}, record)
    assert boat.contents() == []


def test_a_final_season_takes_no_change(desk):
    upload = desk.load(tally(5))
    Season.objects.update(is_locked=True)
    refusals = [
        desk.edit(desk.one(), count=6).json(),
        desk.undo(upload).json(),
        desk.upload(SAMPLE),
    ]
    assert [codes(each["errors"]) for each in refusals] == [["season-locked"]] * 3
    assert desk.send(tally(1))[0]["outcome"] == "refused"


def test_a_surveys_conditions_are_edited_on_its_page_and_by_the_api(desk):
    desk.load(tagged("700"))
    survey = desk.surveys()[0]
    path = f"surveys/{survey['id']}/"
    desk.submit(path, seen_version=survey["version"], flow_cfs=1200)
    assert desk.put(path, version=survey["version"] + 1, weather="rain").status_code == 200
    saved = desk.get(path).json()
    assert (saved["flow_cfs"], saved["weather"]) == (1200, "rain")
