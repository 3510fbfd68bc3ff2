"""Each check gives the same finding by upload, from a device and on an edit."""

import pytest

from tests.surveys.office import codes, rehearsal, row, seen, sheet, tagged, tally

STORED = [tagged("101"), tagged("102"), row("chopped", 4, tag="102")]
WARNINGS = {
    "unknown-tag": seen("999"),
    "seen-after-chop": seen("102", 5),
    "twice-in-period": seen("101", 3, date="2025-10-16"),
    "recaptured-before-tagging": seen("101", 2),
    "letter-o": tagged("1O5", 5),
    "implausible-length": tagged("105", 5, fork_length_mm=79),
    "male-spawn-status": tagged("105", 5, sex="M", spawn_status="spawned"),
    "no-head-tag": tagged("105", 5, ad_clip="yes"),
    "date-outside-period": tagged("105", 5, date="2025-11-05"),
}
ERRORS = {
    "reused-tag": tagged("0101", 5, fork_length_mm=600),
    "date-outside-season": tagged("105", 5, date="2024-10-28"),
    "unknown-reach": tagged("105", 5, reach="R9"),
    "impossible-length": tagged("105", 5, fork_length_mm=7900),
    "missing-tag": seen(""),
}


def by_upload(desk, fields):
    report = desk.upload(sheet(fields))["report"]
    return report["errors"], [p for p in report["warnings"] if p["code"] != "missed-reach"]


def by_device(desk, fields):
    (receipt,) = desk.send(fields)
    return ([], receipt["problems"]) if receipt["outcome"] == "saved" else (receipt["problems"], [])


def by_edit(desk, fields):
    reply = desk.edit(desk.one(tag="500"), **{"sex": "", "fork_length_mm": None} | fields).json()
    return reply.get("errors", []), reply.get("warnings", [])


@pytest.fixture(params=[by_upload, by_device, by_edit])
def way_in(request, desk):
    desk.load(*STORED, tagged("500", 6))
    return request.param


def test_a_warning_is_saved_and_goes_to_the_queue(desk, way_in):
    for code, fields in WARNINGS.items():
        with rehearsal():
            errors, warnings = way_in(desk, fields)
            assert (errors, codes(warnings), codes(desk.flags())) == ([], [code], [code])


def test_an_error_blocks_the_record(desk, way_in):
    before = desk.contents()
    assert {code: codes(way_in(desk, fields)[0]) for code, fields in ERRORS.items()} == {
        code: [code] for code in ERRORS
    }
    assert desk.contents() == before


def test_a_missed_reach_is_flagged_until_its_survey_is_in(desk, way_in):
    def missed():
        found = desk.get("flags/", code="missed-reach", status="open").json()["results"]
        return [flag["message"][:34] for flag in found if "period 5" in flag["message"]]

    assert way_in(desk, tagged("105", 5)) == ([], [])
    assert missed() == ["Reach R2 has no survey in period 5"]
    desk.send(row("no fish", 5, "R2"))
    assert missed() == []


def test_only_a_biologist_removes_a_mistaken_empty_survey(desk, boat):
    full, empty = boat.send(tagged("105", 5), row("no fish", 5, "R2"))
    assert [each["outcome"] for each in boat.send({"id": empty["id"], "undo": True})] == ["refused"]
    for survey in desk.get("surveys/", period=5).json()["results"]:
        desk.submit(f"surveys/{survey['id']}/remove/", reason="Wrong reach")
    assert [each["reach"] for each in desk.get("surveys/", period=5).json()["results"]] == ["R1"]
    assert desk.one(tag="105")["id"] == full["id"]
    assert "R2 has no survey in period 5" in desk.page("review/").text


def test_an_unknown_tag_settles_itself_when_its_tagging_arrives(desk, boat):
    boat.send(seen("412"))
    desk.load(tagged("0412"))
    assert (desk.flags(), codes(desk.flags("fixed"))) == ([], ["unknown-tag"])
    assert {each["fork_length_mm"] for each in desk.records(tag="412")} == {790}


def test_with_only_a_chopped_column_a_first_sighting_is_the_tagging(desk):
    desk.upload("week,tag,chopped\n4,7,N\n5,7,Y")
    desk.upload("week,tag,chopped,sex\n3,7,N,F")
    assert (desk.fish(), desk.flags()) == (3, [])


def test_with_only_a_chopped_column_a_tag_on_another_fish_is_flagged(desk):
    desk.upload("week,tag,chopped,sex\n3,7,N,F\n4,7,N,M")
    assert codes(desk.flags()) == ["another-fish"]


def test_a_length_in_the_wrong_unit_goes_to_the_queue(desk):
    desk.upload("week,tag,FL (cm)\n3,1,79\n3,2,750")
    assert [flag["record"] for flag in desk.flags()] == [desk.one(tag="2")["id"]]


def test_more_colour_tags_recovered_than_put_on_are_flagged(desk):
    desk.load(row("tagged", count=3, colour="Red"), tally(4, 4, colour="red"))
    assert codes(desk.flags()) == ["excess-recoveries"]
