"""Own fields in Set-up, forms, filters and the API."""

from uuid import uuid4

from surveys import own_fields, seasons
from surveys.models import OwnField
from tests.surveys.office import Desk, row, tagged, tally

FIRST = {"own:gills": "Red", "own:girthmm": 90, "own:labdate": "2025-11-02", "own:vial": "true"}
SECOND = {
    "own:gills": "Pale",
    "own:girthmm": 400.5,
    "own:labdate": "2025-11-20",
    "own:vial": "A_12",
}
# Each filter, and the gills of the records that it finds.
FILTERS = [
    ({"own:gills": "Red"}, ["Red"]),
    ({"own:vial": "a_1"}, ["Pale"]),
    ({"own:vial": "ru"}, ["Red"]),
    ({"own:vial": "%"}, []),
    ({"own:girthmm_from": 100}, ["Pale"]),
    ({"own:girthmm_from": 0, "own:girthmm_to": 90}, ["Red"]),
    ({"own:girthmm_to": 1000}, ["Red", "Pale"]),
    ({"own:labdate_from": "2025-11-03"}, ["Pale"]),
    ({"own:labdate_to": "2025-11-02"}, ["Red"]),
]


def own(record):
    return {name: value for name, value in record.items() if name.startswith("own:")}


def change(desk, field, **changes):
    field.refresh_from_db()
    form = {name: getattr(field, name) for name in ("label", "type", "version")}
    form["choices"] = "\n".join(field.choices)
    return desk.submit(f"setup/own-fields/{field.pk}/", **form | changes).text


def as_shown(page):
    """What a browser would send back from an untouched form."""
    return {
        field.name: "" if field.value() is None else field.value() for field in page.context["form"]
    }


def test_a_field_is_added_renamed_extended_and_retired_with_its_values_kept(desk):
    new = {"kind": "carcasses", "label": "Gills", "type": "choice", "choices": "Red\r\nPale"}
    assert "Choice: Red, Pale" in desk.submit("setup/own-fields/new/", **new).text
    field = OwnField.objects.get()
    desk.load(tagged("1", Gills="red"))
    change(desk, field, label="Gill colour", choices="Red\nPale\nWhite")
    desk.load(tagged("2", 4, Gills="white"))  # a sheet with the old name
    assert "must stay: Red" in change(desk, field, choices="Pale\nWhite")
    assert "stays a choice field" in change(desk, field, type="text")
    assert "cannot be removed" in desk.submit(f"setup/own-fields/{field.pk}/remove/").text
    assert "Someone changed" in change(desk, field, version=1)
    change(desk, field, is_retired="on")
    desk.send(tagged("3"))
    assert "Gill colour" not in desk.page("records/").text
    assert "Gill colour" not in desk.page(f"records/{desk.one(tag='3')['id']}/edit/").text
    assert desk.page("records/export.csv").text.splitlines()[0].endswith(",Gill colour")
    assert desk.one(**{"own:gills": "White"})["tag"] == "2"
    assert (
        "<del>Gills</del> → <ins>Gill colour</ins>"
        in desk.page(f"setup/own-fields/{field.pk}/").text
    )


def test_a_name_that_a_sheet_would_read_as_something_else_is_refused(desk, keep):
    keep()
    for label, words in (("Notes", "is read as “Comment”"), ("VIAL", "has this name")):
        form = {"kind": "carcasses", "label": label, "type": "text"}
        assert words in desk.submit("setup/own-fields/new/", **form).text
    assert OwnField.objects.count() == 4


def test_a_field_is_removed_only_when_no_undo_could_bring_back_a_value(desk, keep):
    vial = keep()[-1]
    first = desk.load(tagged("1", Vial="a"))
    emptied = desk.load(tagged("1", Vial=""))
    assert desk.one()["own:vial"] is None
    assert "cannot be removed" in desk.submit(f"setup/own-fields/{vial.pk}/remove/").text
    desk.undo(emptied)
    desk.undo(first)
    assert "is removed" in desk.submit(f"setup/own-fields/{vial.pk}/remove/").text


def test_a_records_form_shows_and_edits_them_with_history(desk, keep):
    keep()
    desk.send(tagged("1", **FIRST))
    path = f"records/{desk.one()['id']}/"
    form = as_shown(desk.page(f"{path}edit/"))
    assert "is not a number" in desk.submit(f"{path}edit/", **form | {"own:girthmm": "fat"}).text
    page = desk.submit(f"{path}edit/", **form | {"own:girthmm": "95", "own:vial": ""}).text
    assert "<dt>Gills</dt><dd>Red</dd>" in page
    assert "Girth (mm): <del>90</del> → <ins>95</ins>" in page
    assert own(desk.one()) == FIRST | {"own:girthmm": 95, "own:vial": None}


def test_a_phones_resend_or_edit_leaves_them_alone(boat, desk, keep):
    keep()
    sent = tally(3, id=str(uuid4()))
    boat.send(sent)
    desk.edit(desk.one(), **FIRST)
    assert boat.send(sent)[0]["outcome"] == "saved"
    boat.edit(desk.one(), count=4)
    boat.edit(desk.one(), count=1, fork_length_mm=700)  # the tally becomes a fish
    assert (own(desk.one()), desk.one()["fork_length_mm"]) == (FIRST, 700)


def test_a_record_with_a_value_that_cannot_be_kept_is_refused(desk, keep):
    keep()
    odd = [
        {"own:gills": "Blue"},
        {"own:vial": ["a"]},
        {"own:nothing": 1},
        {"own:labdate": "1/2/25"},
    ]
    receipts = desk.send(*(tally(1, **each) for each in odd), row("no fish", **FIRST))
    assert [receipt["outcome"] for receipt in receipts] == ["refused"] * 5


def test_a_held_record_keeps_them(desk, keep):
    keep()
    desk.send(tagged("1"), tagged("1", 4, **FIRST))
    assert desk.page("review/").status_code == 200
    path = f"review/held/{desk.season.submissions.get(outcome='held').pk}/"
    desk.submit(path, **as_shown(desk.page(path)) | {"tag": "2", "reason": "Misread"})
    assert own(desk.one(tag="2")) == FIRST


def test_records_are_filtered_by_them(desk, keep):
    keep()
    desk.send(tagged("1", **FIRST), tally(2, 4, **SECOND), tally(5))
    for filters, gills in FILTERS:
        assert [record["own:gills"] for record in desk.records(**filters)] == gills, filters
    assert "1 carcass record<" in desk.page("records/", **FILTERS[0][0]).text
    assert len(desk.page("records/export.csv", **FILTERS[0][0]).text.splitlines()) == 2
    for wrong in ("own:girthmm_from", "own:nothing"):
        assert desk.get("records/", **{wrong: "x"}).status_code == 400


def test_a_ledgers_rows_are_entered_shown_and_filtered_with_them(desk, keep):
    keep("redds")
    redds = [{"date": "2025-10-15", "redd_id": name} for name in "ABC"]
    desk.submit("data/redds/", **redds[0], **FIRST)
    second = redds[1] | SECOND | {"id": str(uuid4())}
    assert desk.post("redds/", records=[second, redds[2]]).json()["added"] == 2
    assert desk.post("redds/", records=[second]).json()["unchanged"] == 1
    for other in (second, redds[1]):
        assert desk.post("redds/", records=[other | {"own:vial": "other"}]).status_code == 409
    for filters, gills in FILTERS:
        found = desk.get("redds/", **filters).json()["results"]
        assert [each["own:gills"] for each in found] == gills, filters
    assert desk.get("redds/", **{"own:nothing": "x"}).status_code == 400
    page = desk.page("data/redds/", **{"own:gills": "Pale"}).text
    assert ("<td>400.5</td>" in page, "<td>90</td>" in page) == (True, False)
    assert len(desk.page("data/redds/export.csv", **{"own:gills": "Pale"}).text.splitlines()) == 2
    path = f"data/redds/{second['id']}/"
    desk.submit(path, **as_shown(desk.page(path)) | {"own:gills": "Red"})
    edited = desk.put(f"redds/{second['id']}/", version=2, changes={"comment": "Deep"}).json()
    assert own(edited) == SECOND | {"own:gills": "Red"}
    assert "Gills: <del>Pale</del> → <ins>Red</ins>" in desk.page(path).text


def test_programs_never_see_each_others_fields(desk, keep, outsider):
    keep()
    coast = outsider.memberships.get().program
    other = Desk(seasons.start_season(coast, "Elk Creek", "fall", 2025), outsider)
    own_fields.add(coast, "carcasses", "Girth (mm)", "text", (), None)
    other.load(tagged("1", **{"Girth (mm)": "fat", "Vial": "a"}), create=True)
    assert own(other.one()) == {"own:girthmm": "fat"}
    assert other.get("own-fields/", kind="carcasses").json()["results"] == [
        {"kind": "carcasses", "name": "own:girthmm", "label": "Girth (mm)", "type": "text"}
        | {"choices": [], "is_retired": False}
    ]
    assert "Gills" not in other.page("setup/").text
    assert desk.records(**{"own:girthmm_from": 1}) == []
