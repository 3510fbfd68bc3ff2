"""A biologist sets up a stream, its reaches, a season and its periods."""

import pytest

from surveys.models import Season
from tests.surveys.office import Desk, codes, tagged
from tests.surveys.records.test_editing import edit_form

REACH = {"code": "R1", "upstream": 22, "downstream": 17, "unit": "mi", "carcasses": "on"}


def new_season(browser, program, year=2025):
    form = {"stream": "Feather River", "run": "fall", "year": year, "species": "chinook"}
    return browser.post("/new-season/", form | {"program": program.pk}, follow=True)


def test_from_nothing_to_a_season_that_takes_fish(biologist, program, signed_in):
    new_season(signed_in(biologist), program)
    desk = Desk(Season.objects.get(slug="feather-fall-2025"), biologist)
    desk.submit("setup/reaches/new/", **REACH)
    desk.submit("setup/periods/weekly/", start="2025-09-29", count=14, days=7)
    last = desk.get("").json()["periods"][-1]
    assert (last["number"], last["start_date"], last["end_date"]) == (
        14,
        "2025-12-29",
        "2026-01-04",
    )
    desk.load(tagged("1") | {"date": "2026-01-02", "period": ""})
    assert desk.one()["period"] == 14

    assert b"exists already" in new_season(signed_in(biologist), program).content
    new_season(signed_in(biologist), program, 2026)
    assert Season.objects.get(year=2026).reach_uses.get().reach.code == "R1"


def test_only_a_biologist_of_the_program_sets_up(boat, crew, outsider, program, signed_in):
    assert new_season(signed_in(crew), program).status_code == 403
    assert "program" in new_season(signed_in(outsider), program).context["form"].errors
    assert boat.submit("setup/reaches/new/", **REACH).status_code == 403


@pytest.mark.parametrize(
    ("path", "form", "message"),
    [
        ("reaches/new/", REACH | {"code": "r1"}, "already"),
        ("reaches/new/", REACH | {"code": "R3", "upstream": 5}, "has the larger number"),
        ("periods/weekly/", {"start": "2025-10-01", "count": 2, "days": 7}, "not after period 12"),
        ("periods/new/", {"number": 3, "sampling_rate": 1}, "already has a period"),
        ("periods/new/", {"number": 13, "sampling_rate": 0.5}, "from 1 to 1,000"),
        ("periods/new/", {"number": 13, "sampling_rate": 1, "end_date": "2026-01-01"}, "Give both"),
    ],
)
def test_a_mistake_is_explained_on_the_form(desk, path, form, message):
    assert message in str(desk.submit(f"setup/{path}", **form).context["form"].errors)


def test_a_period_or_reach_with_records_stays(desk):
    desk.load(tagged("1"))
    used, unused = (f"setup/periods/{desk.season.periods.get(number=n).pk}/" for n in (3, 12))
    assert b"cannot be removed" in desk.submit(f"{used}remove/").content
    assert b"keeps its number" in desk.submit(used, **edit_form(desk, used, number=20)).content
    assert b"is removed" in desk.submit(f"{unused}remove/").content
    reach = f"setup/reaches/{desk.season.stream.reaches.first().pk}/"
    assert b"must stay in use" in desk.submit(reach, **edit_form(desk, reach, carcasses="")).content


def test_a_new_protocol_checks_the_stored_fish_again_and_refuses_a_stale_form(desk):
    desk.load(tagged("1"))
    form = edit_form(desk, "setup/protocol/", longest_mm=700, female_cutoff=610)
    assert b"Females under 610 mm are grilse" in desk.submit("setup/protocol/", **form).content
    assert codes(desk.flags()) == ["implausible-length"]
    assert b"Someone changed" in desk.submit("setup/protocol/", **form).content


def test_renaming_a_stream_keeps_its_seasons_addresses(desk):
    page = desk.submit("setup/stream/", **edit_form(desk, "setup/stream/", name="Big Alder Creek"))
    assert b"Big Alder Creek fall 2025" in page.content
