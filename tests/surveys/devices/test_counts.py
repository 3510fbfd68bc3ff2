"""A count or a redd from a device is never doubled, overwritten or dropped in silence."""

import pytest

from surveys.imports.undo import undo
from surveys.models import Season
from tests.support import upload
from tests.surveys.devices.conftest import DAY

FLIGHT = {"kind": "redd-counts", "method": "air"}
KINDS = {
    "redd-counts": ("new_redds", FLIGHT),
    "live-counts": ("live", {"kind": "live-counts"}),
    "snorkel": ("fish", {"kind": "snorkel", "observer": "Ann"}),
}
SHEET = f"date,method,reach,new_redds\n{DAY},air,R1,5\n"


def flown(sender):
    return sender.stored("redd-counts", "reach", "new_redds")


@pytest.mark.parametrize("kind", KINDS)
def test_a_count_is_resent_corrected_overtaken_and_undone(device, kind):
    column, fields = KINDS[kind]
    record = device.send(**fields, **{column: 3})
    first = dict(record)
    device.correct(record, **{column: 7})
    assert [device.post(each) for each in (record, first, record)] == ["saved"] * 3
    assert device.stored(kind, "id", column, "version") == [(record["id"], 7, 2)]
    assert device.post(record | {column: 8}) == "refused"  # the same revision, with other values
    assert device.undo(record) == device.post(record | {"revision": 9}) == "withdrawn"
    assert device.stored(kind, column) == []


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(("way", "total"), [("add", 8), ("replace", 5), (None, 3)])
def test_a_second_devices_count_is_held_and_settled(device, second, office, kind, way, total):
    column, fields = KINDS[kind]
    device.send(**fields, **{column: 3})
    held = second.send("held", **fields, **{column: 5})
    assert " 3" in second.said
    assert " 5" in second.said
    assert office.settle(held, way) == 200
    assert second.post(held) == ("saved" if way else "discarded")
    assert second.undo(held) == ("refused" if way else "withdrawn")
    assert office.stored(kind, column) == [(total,)]


def test_an_equal_count_from_a_second_device_is_held_too(device, second):
    device.send(**FLIGHT, new_redds=3)
    second.send("held", **FLIGHT, new_redds=3)


def test_a_held_count_can_be_kept_as_a_repeat(device, second, office):
    device.send(**FLIGHT, new_redds=3)
    held = second.send("held", **FLIGHT, new_redds=5)
    assert office.settle(held) == 409
    assert office.settle(held, observer="Bo") == 200
    second.correct(held, new_redds=6)
    assert office.stored("redd-counts", "observer", "new_redds") == [("", 3), ("Bo", 6)]


def test_counting_on_after_counts_were_added_up_adds_only_the_difference(device, second, office):
    device.send(**FLIGHT, new_redds=3)
    held = second.send("held", **FLIGHT, new_redds=5)
    office.settle(held, "add")
    second.correct(held, "held", new_redds=6)
    assert flown(office) == [("R1", 8)]
    office.settle(held, "add")
    assert flown(office) == [("R1", 9)]


def test_moving_a_share_of_a_total_leaves_the_other_crews(device, second, office):
    device.send(**FLIGHT, new_redds=3)
    held = second.send("held", **FLIGHT, new_redds=5)
    office.settle(held, "add")
    second.correct(held, "held", reach="R2")
    page = office.client.get(f"/seasons/{office.season.slug}/review/", follow=True)
    ((_, ((submission, _),)),) = page.context["listed"]
    page = office.client.get(f"/seasons/{office.season.slug}/review/held/{submission.pk}/")
    assert "Move only this count, leaving 3" in page.text
    office.settle(held, "add")
    second.correct(held, new_redds=6)
    assert flown(office) == [("R1", 3), ("R2", 6)]


def test_a_settlement_of_a_count_that_has_changed_since_is_refused(device, second, office):
    device.send(**FLIGHT, new_redds=3)
    held = second.send("held", **FLIGHT, new_redds=5)
    address = f"/seasons/{office.season.slug}/review/held/{office.season.submissions.last().pk}/"
    form = office.client.get(address).context["form"]
    second.correct(held, "held", new_redds=9)
    given = {field.name: field.value() or "" for field in form} | {"reason": "Both", "way": "add"}
    assert "has changed since you opened it" in office.client.post(address, given).text
    assert flown(office) == [("R1", 3)]


def test_a_discarded_count_that_is_corrected_is_held_again(device, second, office):
    device.send(**FLIGHT, new_redds=3)
    held = second.send("held", **FLIGHT, new_redds=5)
    office.settle(held, None)
    second.correct(held, "held", reach="R2")


def test_a_count_that_differs_from_a_sheets_is_held(device, season):
    upload(season, SHEET, "redd-counts")
    device.send("held", **FLIGHT, new_redds=4)
    assert "from a sheet" in device.said
    assert flown(device) == [("R1", 5)]


@pytest.mark.parametrize(("exported", "left"), [(True, []), (False, [("R1", 5)])])
def test_a_sheets_equal_count_is_the_same_and_only_an_export_is_the_crews_to_undo(
    device, season, exported, left
):
    sheet = upload(season, SHEET, "redd-counts")
    record = device.send(**FLIGHT, new_redds=5, exported=exported)
    undo(sheet, None)
    assert flown(device) == [("R1", 5)]
    device.undo(record)
    assert flown(device) == left


def test_a_biologists_edit_of_a_count_is_kept(device, office):
    record = device.send(**FLIGHT, new_redds=3)
    office.edit("redd-counts", record, comment="Checked")
    device.correct(record, new_redds=4)
    assert device.undo(record) == "refused"
    office.edit("redd-counts", record, new_redds=2)
    device.correct(record, "held", new_redds=5)
    assert "changed to 2 by someone else, and on the device from 4 to 5" in device.said
    assert office.stored("redd-counts", "new_redds", "comment") == [(2, "Checked")]


def test_a_correction_of_a_removed_row_does_not_bring_it_back_unasked(device, office):
    record = device.send(**FLIGHT, new_redds=3)
    office.call(f"redd-counts/{record['id']}/removal/", {"version": 1, "reason": "A test"})
    device.correct(record, "held", new_redds=4)
    assert flown(office) == []
    office.settle(record)
    assert flown(office) == [("R1", 4)]


@pytest.mark.parametrize("day", ["2025-10-01", DAY, "2025-10-14"])
def test_two_new_redds_with_one_id_are_noticed_on_any_day(device, second, office, day):
    device.send(kind="redds", redd_id="a7", status="new")
    held = second.send("held", kind="redds", redd_id="A7", status="new", date=day)
    assert office.settle(held, redd_id="A7b") == 200
    assert office.stored("redds", "redd_id") == [("A7b",), ("a7",)]


def test_a_revisit_may_arrive_before_its_redd(device, second):
    second.send(kind="redds", redd_id="A7", status="still visible", date="2025-10-14")
    device.send(kind="redds", redd_id="A7", status="new")


@pytest.mark.parametrize(
    ("fields", "column"),
    [
        ({"new_redds": -1}, "new_redds"),
        ({"new_redds": None}, "new_redds"),
        ({"reach": "R9"}, "reach"),
        ({"date": "2020-01-01"}, "date"),
        ({"own:none": 1}, "own:none"),
        ({"kind": "flows"}, "kind"),
        ({"kind": ["redds"]}, "kind"),
        ({"revision": "2"}, "revision"),
        ({"revision": 2**40}, "revision"),
    ],
)
def test_a_bad_record_is_refused_and_names_its_column(device, fields, column):
    device.send("refused", **FLIGHT | {"new_redds": 3} | fields)
    assert [problem["column"] for problem in device.receipt["problems"]] == [column]
    assert flown(device) == []


def test_a_locked_season_takes_a_resend_and_nothing_else(device, season):
    record = device.send(**FLIGHT, new_redds=3)
    Season.objects.update(is_locked=True)
    assert device.post(record) == "saved"
    device.send("refused", **FLIGHT, new_redds=3, reach="R2")
    device.correct(record, "refused", new_redds=4)
    assert device.undo(record) == "refused"
    Season.objects.update(is_locked=False)
    assert device.post(record) == "saved"
    assert flown(device) == [("R1", 4)]


def test_only_whoever_entered_a_record_corrects_or_undoes_it(device, second):
    record = device.send(**FLIGHT, new_redds=3)
    second.correct(record, "refused", new_redds=4)
    assert second.undo(record) == "refused"
    assert flown(device) == [("R1", 3)]


def test_the_kit_has_each_columns_type_range_and_choices(device):
    kinds = {kind["kind"]: kind for kind in device.call("field-kit/").json()["kinds"]}
    redd = {control["name"]: control for control in kinds["redds"]["controls"]}
    assert [redd["width_m"][name] for name in ("type", "least", "most")] == ["number", 0, 100]
    assert redd["dewatered"]["choices"] == [["no", "No"], ["partly", "Partly"], ["yes", "Yes"]]
    assert [each["name"] for each in kinds["live-counts"]["counters"]] == ["live", "dead"]
    who = [(each["name"], each["needed"]) for each in kinds["redd-counts"]["who"]]
    assert who == [("method", True), ("observer", False)]
