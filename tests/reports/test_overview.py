"""Overview says what is missing and in doubt, and offers one next step."""

import re

import pytest

from estimates import approvals, runs
from estimates.methods.river.recipe import Component, Recipe, Step
from estimates.river.recipes import save_recipe
from tests.support import run_jobs, upload

URL = "/seasons/alder-creek-fall-2025/"
TABLE = "period,examined,marked,from_1,from_2\n1,200,100,,\n2,300,120,40,\n3,250,0,20,50"


@pytest.fixture
def button(signed_in):
    def only_button(user):
        client = signed_in(user)
        page = client.get(URL)
        content = page.text.partition('id="content"')[2]
        (label,) = re.findall(r'(?:<button|<a class="button)[^>]*>([^<]+)<', content)
        step = page.context["next"]
        assert step.is_post or client.get(step.url).status_code in (200, 302)
        return label

    return only_button


def listed(client, name):
    return [item.words for item in client.get(URL).context[name]]


def test_the_next_step_follows_the_season_and_the_role(button, season, biologist, crew, manager):
    def buttons():
        return [button(user) for user in (biologist, crew, manager)]

    entry, nothing, report = "Enter a survey", "See the other rivers", "Download the report (PDF)"
    assert buttons() == [entry, entry, nothing]
    upload(season, TABLE, "table")
    assert button(biologist) == "See the method and steps"
    season.estimaterun_set.all().delete()
    assert button(biologist) == "Estimate"
    runs.refresh_estimate(season, batch=True, estimate=None)
    run_jobs()
    assert buttons() == ["Check and approve", entry, nothing]
    flag = season.flags.create(code="implausible-length", subject="1", message="Too long.")
    assert button(biologist) == "Review 1 doubt"
    flag.delete()
    approvals.approve(runs.latest_estimate(season), "preliminary", None)
    assert buttons() == ["Read the report", entry, report]
    approvals.approve(runs.latest_estimate(season), "final", None)
    assert buttons() == [report] * 3


@pytest.mark.parametrize(
    ("kind", "sheet", "label"),
    [
        ("redd-counts", "date,reach,new_redds\n2025-10-15,R1,30", "Choose the steps"),
        ("live-counts", "date,live\n2025-10-12,40", "Choose a live-count method"),
        ("passage", "date,count\n2025-10-01,5\n2025-10-02,8", "Check and approve"),
        ("counts", "kind,count\nhatchery,12", "Choose how to estimate"),
        ("carcasses", "period,reach,action,count\n2,R1,chopped,9", "See what the estimate needs"),
    ],
)
def test_each_kind_of_survey_leads_to_its_estimate(button, season, biologist, kind, sheet, label):
    assert upload(season, sheet, kind).imported_at
    season.flags.all().delete()  # doubts would come first
    run_jobs()
    assert button(biologist) == label


def test_a_season_that_is_not_set_up_starts_from_files(button, season, biologist):
    season.reach_uses.all().delete()
    assert button(biologist) == "Upload a sheet or a database"


def test_rows_of_no_stated_species_stay_in_sight(signed_in, season, biologist):
    rows = "2025-10-15,R1,Chinook,3\n2025-10-22,R1,unknown,4\n2025-10-29,R1,unknown,5"
    sent = upload(
        season, f"date,reach,species,new_redds\n2025-10-08,R1,Coho,1\n{rows}", "redd-counts"
    )
    assert listed(signed_in(biologist), "doubts") == [
        f"In {sent.name}, 2 rows with no species given counted as this season's."
    ]


def test_a_season_of_redds_alone_is_offered_fish_per_redd(signed_in, season, biologist):
    upload(season, "date,reach,new_redds\n2025-10-15,R1,30", "redd-counts")
    client = signed_in(biologist)
    form = client.get(client.get(URL).context["next"].url).context["form"]
    assert form["preset"].value() == "redds"


def test_surveys_that_are_not_in_are_named(signed_in, season, biologist, crew):
    rows = "1,R1,chopped,3\n1,R2,chopped,3\n3,R1,chopped,4\n12,R1,chopped,1"
    upload(season, f"period,reach,action,count\n{rows}")
    season.periods.filter(number__range=(5, 11)).update(was_surveyed=True)
    assert listed(signed_in(crew), "missing") == [
        "No carcass survey is in for periods 2 and 4.",
        "No carcass survey of reach R2 is in for periods 3 and 12.",
    ]
    unproofed = "4 surveys are not yet proofed against the paper."
    assert listed(signed_in(biologist), "doubts") == ["2 doubts are still open.", unproofed]


def test_every_step_that_lacks_its_input_is_named(signed_in, season, biologist):
    upload(season, TABLE, "table")
    steps = (Step("redds"), Step("males", counted_at="trap"))
    save_recipe(
        season, Recipe((Component("Spawners", "carcasses", sex="F", steps=steps),)), 0, None
    )
    run_jobs()
    redds, trap = listed(signed_in(biologist), "missing")
    assert "no redd counts" in redds
    assert "no trap counts" in trap
