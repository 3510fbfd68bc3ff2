"""What a device adds to its records: who entered them, and which conditions they correct."""

from uuid import uuid4

import pytest

from tests.surveys.office import codes, row, tagged


def survey(**fields):
    return row("no fish", **fields)


def flows(desk):
    return [each["flow_cfs"] for each in desk.surveys()]


def test_a_correction_replaces_the_value_that_it_names_and_a_resend_is_harmless(boat):
    boat.send(survey(flow_cfs=320, weather="Fog"), survey(flow_cfs=320, reach="R2"))
    correction = survey(flow_cfs=3200, weather="", corrects={"flow_cfs": "320", "weather": "Fog"})
    correction["id"] = str(uuid4())
    receipts = boat.send(correction, correction)
    assert [(each["outcome"], each["problems"]) for each in receipts] == [("saved", [])] * 2
    assert flows(boat) == [3200, 320]
    assert (boat.surveys()[0]["weather"], boat.surveys()[0]["version"]) == ("", 2)


def test_a_record_that_corrects_nothing_only_fills_blanks(boat):
    boat.send(survey(flow_cfs=320), survey(flow_cfs=3200))
    assert flows(boat) == [320]


def test_a_value_that_someone_has_changed_since_is_kept_with_a_warning(boat, desk):
    boat.send(survey(flow_cfs=320))
    (stored,) = desk.surveys()
    desk.put(f"surveys/{stored['id']}/", version=stored["version"], flow_cfs=3150)
    (receipt,) = boat.send(survey(flow_cfs=3200, corrects={"flow_cfs": 320}))
    assert (receipt["outcome"], codes(receipt["problems"])) == ("saved", ["other-conditions"])
    assert flows(boat) == [3150]


@pytest.mark.parametrize(
    "corrects", [None, [], {"flow_cfs": "high"}, {"flow_cfs": {}}, {"reach": "R2"}, {"weather": ""}]
)
def test_a_bad_correction_is_refused_and_stores_nothing(boat, corrects):
    (receipt,) = boat.send(survey(flow_cfs=3200, corrects=corrects))
    assert receipt["outcome"] == "refused"
    assert flows(boat) == []


def test_records_that_someone_else_entered_are_not_taken(boat):
    records = [{"id": str(uuid4()), **tagged("1")}]
    assert boat.post("records/", records=records, entered_by="other-crew").status_code == 409
    assert boat.records() == []
    assert boat.post("records/", records=records, entered_by="crew").status_code == 200
    assert boat.fish() == 1
