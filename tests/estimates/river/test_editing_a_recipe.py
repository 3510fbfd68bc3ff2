import pytest

from estimates.methods.river.recipe import Component, Step
from estimates.methods.river.steps import STEPS
from estimates.river.bases import BASES
from estimates.river.presets import PRESETS
from estimates.river.recipes import stored_recipe
from surveys import seasons
from tests.support import run_jobs

URL = "/seasons/alder-creek-fall-2025/recipe/"
API = f"/api/v1{URL}"


@pytest.fixture
def client(signed_in, biologist):
    return signed_in(biologist)


def test_a_preset_is_adjusted_and_estimated(client, river):
    client.post(f"{URL}preset/0/", {"preset": "redds"})
    client.post(f"{URL}0/0/", {"value": "2.5", "version": 1})
    client.post(
        f"{URL}new/?base=count",
        {"name": "Catch", "kind": "harvest", "destination": "harvest", "version": 2},
    )
    page = client.post(f"{URL}estimate/").url
    run_jobs()
    text = client.get(page).text
    assert '<strong id="estimate">359</strong>' in text
    assert "multiply by: 2.5" in text


@pytest.mark.parametrize("preset", PRESETS)
def test_every_preset_opens_with_its_counts_or_what_is_missing(client, river, preset):
    page = client.post(f"{URL}preset/0/", {"preset": preset}, follow=True)
    assert stored_recipe(river)[0].to_dict() == PRESETS[preset].recipe.to_dict()
    steps = [bar for part in page.context["waterfall"].parts for bar in part.bars[1:]]
    assert len(steps) == sum(len(each.steps) for each in PRESETS[preset].recipe.components)
    assert all(any(bar.counts) for bar in steps)


def test_every_step_and_base_has_a_form(client, river):
    client.post(f"{URL}preset/0/", {"preset": "plain"})
    addresses = [
        *(f"{URL}0/new/?kind={kind}" for kind in STEPS),
        *(f"{URL}new/?base={b}" for b in BASES),
    ]
    assert {client.get(address).status_code for address in addresses} == {200}


def test_steps_are_typed_moved_and_removed(client, river):
    client.post(f"{URL}preset/0/", {"preset": "redds"})
    client.post(f"{URL}0/new/?kind=air-to-ground", {"top": 9, "bottom": 6, "version": 1})
    client.post(f"{URL}0/1/", {"top": 9, "bottom": 6, "version": 2, "earlier": ""})
    assert [step.kind for step in stored_recipe(river)[0].components[0].steps] == [
        "air-to-ground",
        "factor",
    ]
    client.post(f"{URL}0/1/", {"value": 2, "version": 3, "remove": ""})
    assert stored_recipe(river)[0].components[0].steps == (Step("air-to-ground", top=9, bottom=6),)


def test_a_stale_edit_and_an_upside_down_ratio_are_refused(client, river):
    client.post(f"{URL}preset/0/", {"preset": "redds"})
    assert "Someone changed" in client.post(f"{URL}0/0/", {"value": 3, "version": 0}).text
    assert (
        "cannot be more"
        in client.post(f"{URL}0/new/?kind=redds", {"top": 4, "bottom": 9, "version": 1}).text
    )
    assert stored_recipe(river) == (PRESETS["redds"].recipe, 1)


def test_last_years_recipe_is_copied_without_last_years_counts(client, river, follow):
    steps = (
        Step("redds", top=9, bottom=3),
        Step("factor", value=2.74),
        Step("split-sex", value=0.6),
    )
    follow(
        river, Component("Spawners", "redds", steps=steps), end_date=river.periods.last().end_date
    )
    later = seasons.start_season(river.stream.program, "Alder Creek", "fall", 2026)
    client.post(f"/seasons/{later.slug}/recipe/preset/0/", {"preset": "earlier"})
    recipe = stored_recipe(later)[0]
    assert recipe.components[0].steps == (
        Step("redds"),
        Step("factor", value=2.74),
        Step("split-sex"),
    )
    assert str(recipe.end_date) == "2026-12-21"


def test_the_api_stores_a_recipe_and_runs_it(client, river):
    steps = [
        {"kind": "flight-ratios", "flights": [[10, 20], [10, 40]]},
        {"kind": "dam", "reaches": ["R1"]},
    ]
    component = {"name": "Fish", "base": "figure", "settings": {"figure": "Base"}, "steps": steps}
    saved = client.put(API, {"version": 0, "components": [component]}, "application/json").json()
    assert client.put(API, saved, "application/json").json() == saved | {"version": 2}
    run = client.post(API.replace("recipe", "runs"), {}, "application/json").json()
    run_jobs()
    assert client.get(API.replace("recipe", f"runs/{run['id']}")).json()["estimate"] == 3000


@pytest.mark.parametrize(
    "wrong",
    [
        {"steps": [{"kind": "magic"}]},
        {"steps": [{"kind": "factor", "valeu": 2}]},
        {"steps": [{"kind": "redds", "top": [1], "bottom": 1}]},
        {"steps": [{"kind": "flight-ratios", "flights": [1, 2]}]},
        {"settings": {"colour": "red"}},
        {"base": "carcasses", "settings": {"method": "schaefer", "capture": "sex"}},
    ],
)
def test_the_api_refuses_what_the_form_would(client, river, wrong):
    body = {"version": 0, "components": [{"name": "Fish", "base": "redds"} | wrong]}
    assert client.put(API, body, "application/json").status_code == 400
    assert stored_recipe(river)[1] == 0
