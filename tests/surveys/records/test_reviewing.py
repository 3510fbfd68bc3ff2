import pytest

from tests.surveys.office import codes, seen, tagged
from tests.surveys.records.test_editing import edit_form


@pytest.fixture
def flag(desk):
    desk.load(tagged("101", fork_length_mm=79), seen("101"))
    (found,) = desk.flags()
    return found


def test_accepting_needs_a_reason_and_lasts_while_the_facts_do(desk, flag):
    path = f"review/{flag['id']}/"
    assert b"Give a reason" in desk.submit(path, accept="", reason=" ").content
    desk.submit(path, accept="", reason="A precocious male")
    assert b"A precocious male" in desk.page("review/", decided="").content
    assert (
        desk.post(f"flags/{flag['id']}/decision/", decision="excluded", reason="x").status_code
        == 409
    )
    desk.load(seen("101", 5))
    assert desk.flags() == []
    desk.edit(desk.one(action="tagged"), fork_length_mm=60)
    assert codes(desk.flags()) == ["implausible-length"]


def test_fixing_needs_a_reason_and_closes_the_warning(desk, flag):
    path = f"records/{flag['record']}/edit/"
    form = edit_form(desk, path, fork_length_mm=790)
    assert "reason" in desk.submit(path, **form).context["form"].errors
    desk.submit(path, **form | {"reason": "Typed in cm"})
    assert [each["reason"] for each in desk.flags("fixed")] == ["Typed in cm"]


def test_excluding_a_tagging_takes_its_recaptures_and_restoring_brings_them_back(desk, flag):
    desk.load(seen("101", 5))
    desk.submit(f"records/{desk.one(period=5)['id']}/exclude/", reason="Misread")
    desk.submit(f"review/{flag['id']}/", exclude="", reason="A trout")
    assert (desk.fish(), desk.flags()) == (0, [])
    desk.submit(f"records/{flag['record']}/restore/", reason="A salmon after all")
    assert [each["excluded"] for each in desk.records()] == [False, False, True]
    assert codes(desk.flags()) == ["implausible-length"]


def test_the_tag_of_an_excluded_fish_can_go_on_another(desk, flag):
    desk.post(f"flags/{flag['id']}/decision/", decision="excluded", reason="A trout")
    desk.send(tagged("101", 5, sex="M"))
    assert desk.one(excluded=False).items() >= {"sex": "M", "fork_length_mm": 790}.items()
    reply = desk.post(f"records/{flag['record']}/exclusion/", excluded=False, reason="Restore")
    assert reply.status_code == 409


def test_accepting_all_of_a_kind_spares_those_that_came_after_the_page_was_drawn(desk):
    desk.load(seen("1"), seen("2"))
    last = desk.flags()[-1]["id"]
    desk.send(seen("3"))
    desk.submit(f"review/accept/unknown-tag/{last}/", reason="That week's sheet is lost")
    assert [flag["record"] for flag in desk.flags()] == [desk.one(tag="3")["id"]]


def test_a_crew_decides_nothing(boat, flag):
    assert boat.page("review/").status_code == 403
    assert (
        boat.post(f"flags/{flag['id']}/decision/", decision="accepted", reason="x").status_code
        == 403
    )
    assert (
        boat.post(f"records/{flag['record']}/exclusion/", excluded=True, reason="x").status_code
        == 403
    )


def test_a_clash_is_held_until_a_biologist_corrects_or_discards_it(desk, boat):
    receipts = boat.send(tagged("101"), tagged("101", sex="M", flow_cfs=900), tagged("101", 4))
    assert [each["outcome"] for each in receipts] == ["saved", "held", "held"]
    (_, ((held, _), _)), *_ = desk.page("review/", code="held-records").context["listed"]
    path = f"review/held/{held.pk}/"
    assert (
        b"already put on a fish" in desk.submit(path, **edit_form(desk, path, reason="?")).content
    )
    desk.submit(path, **edit_form(desk, path, tag="107", reason="Misread"))
    desk.post(f"submissions/{receipts[2]['id']}/settlement/", record=None, reason="Entered twice")
    assert {each["tag"]: each["sex"] for each in desk.records()} == {"101": "F", "107": "M"}
    assert desk.get("submissions/", outcome="held").json()["count"] == 0


def test_a_survey_is_proofed_until_its_records_or_conditions_change(boat):
    def proof():
        (survey,) = boat.surveys()
        boat.submit(f"surveys/{survey['id']}/proof/{survey['version']}/")
        return boat.get("surveys/", proofed=True).json()["results"][0]

    boat.load(tagged("101"))
    proof()
    boat.edit(boat.one(), sex="M")
    assert boat.surveys()[0]["status"] == "entered"
    survey = proof()
    path = f"surveys/{survey['id']}/"
    assert boat.put(path, version=survey["version"], water_temp_c=55).status_code == 400
    assert boat.put(path, version=survey["version"], flow_cfs=900).json()["status"] == "entered"
    assert boat.post(f"{path}proof/", version=survey["version"]).status_code == 409
    assert b"Someone changed" in boat.submit(path, seen_version=survey["version"]).content
    assert b"<ins>900</ins>" in boat.page(path).content
