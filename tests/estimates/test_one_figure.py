"""A season has one figure, from one setting. Anything else is a comparison, and says so."""

import io
import json
import re
from html import unescape

import pytest
from django.core.management import call_command
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils.html import strip_tags

from estimates import approvals, runs
from estimates.figure import figure_of
from estimates.methods.options import Options
from estimates.methods.registry import METHODS
from estimates.methods.river.recipe import Component, Recipe, Step
from estimates.models import EstimateRun, RunInput
from estimates.river.recipes import save_recipe, stored_recipe
from estimates.settings import RunSettings
from reports import formats
from reports.seasons import approved_report, draft_report
from tests.access.routes import every_route
from tests.releases.stored.checks import TEXT_OF
from tests.support import carcass_sheet, run_jobs, simulated_sheet, upload

URL = "/seasons/alder-creek-fall-2025/"
API = f"/api/v1{URL}"
FEW = Options(replicates=40)
FORM = {"method": "schaefer", "replicates": 40, "level": "0.9", "interval": "calibrated"}
MORE_FISH = carcass_sheet({"F,800,fresh,no,": 30})


@pytest.fixture
def client(signed_in, biologist):
    return signed_in(biologist)


@pytest.fixture
def surveyed(season, monkeypatch):
    """Its saved method is Jolly-Seber, which is quick and is not the default."""
    for slow in ("auto", "cjs", "cjs-complete", "smooth", "latent", "auc"):
        monkeypatch.delitem(METHODS, slow)  # each estimate sets every other method beside its own
    upload(season, simulated_sheet(fish=1500))
    runs.start(season, RunSettings("jolly-seber", FEW), None)
    run_jobs()
    return season


def figure(season):
    season.refresh_from_db()
    return figure_of(season).run


def fish(run):
    return f"{run.estimate:,.0f}"


def words(reply):
    return " ".join(unescape(strip_tags(reply.text)).split())


def posted(client, path="runs/", **body):
    reply = client.post(f"{API}{path}", body, "application/json")
    assert reply.status_code in (201, 202), reply.json()
    run_jobs()
    return EstimateRun.objects.get(pk=reply.json().get("run") or reply.json()["id"])


def command(*given):
    call_command(*given, stdout=(output := io.StringIO()))
    return output.getvalue()


def doubled(season):
    part = Component(
        "Spawners",
        "carcasses",
        settings={"method": "jolly-seber"},
        steps=(Step("factor", value=2),),
    )
    save_recipe(season, Recipe((part,)), stored_recipe(season)[1], None)
    run_jobs()


def test_every_page_report_and_reply_gives_one_figure(
    client, signed_in, manager, surveyed, tmp_path
):
    own, other = figure(surveyed), posted(client, method="schaefer")
    approvals.approve(own, "preliminary", None)
    assert fish(own) != fish(other)

    paths = [
        "/" + pattern.replace("<slug:slug>", surveyed.slug).replace("<int:year>", "2025")
        for name, pattern, methods in every_route()
        if "get" in methods and not name.startswith(("admin:", "api:schema"))
    ]
    pages = {p: client.get(p) for p in paths if "<" not in p and not p.startswith("/api/")}
    texts = {p: words(r) for p, r in pages.items() if "html" in r.get("Content-Type", "")}
    with_figure = {path for path, text in texts.items() if fish(own) in text}
    of_season = {f"{URL}{page}" for page in ("", "runs/", "recipe/", "report/", "report/draft/")}
    assert with_figure >= {"/", "/seasons/", "/summary/2025/", *of_season}
    for path, text in texts.items():
        headline = re.findall(r'id="estimate">([\d,]+)<', pages[path].text)
        assert headline in ([], [fish(own)]), path
        assert fish(other) not in text or "comparison" in text.lower(), path
    assert fish(own) in words(signed_in(manager).get(URL))

    for document in (approved_report(surveyed), draft_report(surveyed)):
        assert f"is {fish(own)} fish" in document.sections[0].blocks[0].text
    summary = approved_report(surveyed)
    summary.sections = summary.sections[:2]  # the charts take long to draw, and hold no total
    for kind, text_of in TEXT_OF.items():
        printed = text_of(io.BytesIO(formats.render(summary, kind)))
        assert f"is {fish(own)} fish" in " ".join(printed.split()), kind
    command("report", "--season", surveyed.slug, "--output", tmp_path / "report.csv")
    assert f"is {fish(own)} fish" in (tmp_path / "report.csv").read_text(encoding="utf-8-sig")

    printed = json.loads(command("estimate", "--season", surveyed.slug, "--json"))
    reply, listed = (
        client.get(f"{API}estimate/").json(),
        client.get(f"{API}runs/").json()["results"],
    )
    (in_list,) = (run for run in listed if run["role"] == "figure")
    for shown in (printed, reply["figure"], reply["approved"], in_list):
        assert [shown[name] for name in ("estimate", "lower", "upper", "role")] == [
            own.estimate,
            own.lower,
            own.upper,
            "figure",
        ]


def test_a_comparison_is_labelled_with_its_difference_and_its_reason(client, surveyed):
    own, other = figure(surveyed), posted(client, method="schaefer")
    assert figure(surveyed) == own
    gap, reason = (
        round(other.estimate) - round(own.estimate),
        "Method: Schaefer, in place of Jolly-Seber",
    )
    shown = [
        words(client.get(f"{URL}runs/")),
        words(client.get(other.get_absolute_url())),
        " ".join(command("estimate", "--season", surveyed.slug, "--method", "schaefer").split()),
    ]
    for text in shown:
        assert "comparison" in text.lower()
        assert (
            f"{gap:,} more ({gap / own.estimate:.1%}) than the season's figure, {fish(own)}" in text
        )
        assert reason in text
    reply = client.get(f"{API}runs/{other.pk}/").json()
    assert reply["role"] == "comparison"
    assert reply["against_figure"] == {
        "run": own.pk,
        "estimate": own.estimate,
        "difference": other.estimate - own.estimate,
        "reasons": [reason],
    }


def test_the_reason_names_the_fish_the_interval_the_steps_and_the_data_since(client, surveyed):
    def reasons(run):
        return client.get(f"{API}runs/{run.pk}/").json()["against_figure"]["reasons"]

    females, wider = posted(client, method="jolly-seber", sex="F"), posted(client, level=0.95)
    assert reasons(females) == ["Which fish: females, in place of all carcasses"]
    assert reasons(wider) == [
        "Interval: 95% from 40 replicates, in place of 90% from 40 replicates"
    ]
    upload(surveyed, MORE_FISH)
    run_jobs()
    handled = wider.result["handled"]
    assert reasons(wider)[1] == f"Data: {handled:,.0f} carcasses, in place of {handled + 30:,.0f}"
    doubled(surveyed)
    assert reasons(posted(client, method="jolly-seber")) == [
        "Steps: without “Multiply by fish per redd, or another fixed number”"
    ]


def test_new_data_get_the_saved_setting_whatever_was_compared_or_came_with_the_upload(
    client, surveyed
):
    posted(client, method="schaefer", level=0.8)
    upload(surveyed, MORE_FISH, estimate={"method": "petersen"})
    run_jobs()
    now = figure(surveyed)
    assert (now.result["method"], now.level, now.is_out_of_date) == ("jolly-seber", 0.9, False)
    assert "Comparison Petersen" in words(client.get(URL))


def test_more_estimates_and_comparisons_cost_the_page_no_more_queries(client, surveyed):
    def queries_after_two_more():
        posted(client)
        posted(client, method="petersen", sex="F")
        with CaptureQueriesContext(connection) as queries:
            client.get(f"{URL}runs/")
            client.get(f"{API}runs/")
        return sum(query["sql"].startswith("SELECT") for query in queries)

    assert queries_after_two_more() == queries_after_two_more()


def test_the_same_data_and_setting_give_the_same_interval(client, surveyed):
    first, again = figure(surveyed), posted(client)
    assert figure(surveyed) == again != first
    assert (again.estimate, again.lower, again.upper) == (first.estimate, first.lower, first.upper)


@pytest.mark.parametrize("is_stale", [False, True])
def test_a_comparison_that_is_used_becomes_the_figure_and_the_setting(client, surveyed, is_stale):
    other = posted(client, method="schaefer")
    if is_stale:
        upload(surveyed, MORE_FISH)
    posted(client)
    client.post(f"{other.get_absolute_url()}use/")
    run_jobs()
    assert (figure(surveyed) == other) is not is_stale
    assert (figure(surveyed).result["method"], figure(surveyed).is_out_of_date) == (
        "schaefer",
        False,
    )
    upload(surveyed, carcass_sheet({"M,900,fresh,no,": 5}, period=3))
    run_jobs()
    assert figure(surveyed).result["method"] == "schaefer"
    assert not figure(surveyed).is_out_of_date


def test_a_program_that_approves_the_method_it_asked_for_still_sets_the_figure(client, surveyed):
    other = posted(client, method="schaefer")
    posted(client, f"runs/{other.pk}/approval/", status="final")
    posted(client, "reopening/", reason="A sheet turned up")
    assert figure(surveyed) == other
    assert posted(client).result["method"] == "schaefer"


def test_some_of_the_fish_cannot_be_used_for_the_season(client, surveyed):
    own, females = figure(surveyed), posted(client, method="schaefer", sex="F")
    assert client.post(f"{API}runs/{females.pk}/use/").status_code == 409
    assert (
        "only part of the fish" in client.post(f"{URL}runs/", FORM | {"sex": "F", "use": ""}).text
    )
    assert figure(surveyed) == own


def test_another_method_goes_through_the_seasons_steps_and_never_undoes_later_ones(
    client, surveyed
):
    alone = posted(client, method="schaefer").estimate
    doubled(surveyed)
    client.post(f"{URL}runs/", FORM)
    run_jobs()
    other = surveyed.estimaterun_set.first()
    assert other.is_comparison
    assert other.estimate == pytest.approx(2 * alone)
    refused = client.post(
        f"{API}runs/{other.pk}/approval/", {"status": "final"}, "application/json"
    )
    assert refused.status_code == 409
    client.post(f"{URL}recipe/0/0/", {"value": 3, "version": 1})
    assert posted(client, f"runs/{other.pk}/use/") == figure(surveyed)
    assert figure(surveyed).estimate == pytest.approx(3 * alone)


def test_a_final_figure_stands_whatever_is_estimated_after_it(client, surveyed):
    own = approvals.approve(figure(surveyed), "final", None).run
    later = runs.start(surveyed, RunSettings("schaefer", FEW), None)  # as 0.1.0 allowed
    run_jobs()
    assert client.get(f"{API}runs/{later.pk}/").json()["role"] == "comparison"
    assert client.post(f"{API}runs/{later.pk}/use/").status_code == 409
    assert f"is {fish(own)} fish" in draft_report(surveyed).sections[0].blocks[0].text
    assert command("estimate", "--season", surveyed.slug).startswith(f"{fish(own)} fish")


def test_an_approved_figure_and_a_newer_one_are_both_named(
    client, signed_in, manager, surveyed, tmp_path
):
    approved = approvals.approve(figure(surveyed), "preliminary", None).run
    upload(surveyed, MORE_FISH)
    run_jobs()
    current = figure(surveyed)
    for page in ("", "runs/"):
        text = words(client.get(f"{URL}{page}"))
        assert f"Current estimate Not yet approved {fish(current)} fish" in text
        assert f"managers and crews see, is {fish(approved)} fish (preliminary" in text
    assert f"Approved earlier, as preliminary: {fish(approved)}" in words(client.get("/seasons/"))
    both = f"{fish(current)} fish, is not yet approved. Managers see the preliminary figure, {fish(approved)}"
    assert both in words(client.get(f"{URL}report/draft/"))
    assert both in command("report", "--season", surveyed.slug, "--output", tmp_path / "r.csv")
    reader = signed_in(manager)
    assert reader.get(f"{API}estimate/").json()["figure"]["id"] == approved.pk
    for path in (URL, "/seasons/", approved.get_absolute_url(), f"{API}runs/"):
        assert fish(current) not in reader.get(path).text
        assert str(current.estimate) not in reader.get(path).text


def test_parts_that_were_compared_apart_say_that_they_miss_the_whole(client, surveyed):
    females, males = (posted(client, method="jolly-seber", sex=sex) for sex in "FM")
    added = round(females.estimate) + round(males.estimate)
    note = client.get(f"{API}runs/{males.pk}/").json()["parts_note"]
    assert f"females ({fish(females)}) and males ({fish(males)}) come to {added:,}" in note
    assert f"than the {fish(figure(surveyed))} that the same carcasses give all at once" in note
    assert note in words(client.get(f"{URL}runs/"))


def test_a_figure_made_of_parts_says_what_the_whole_gives(client, surveyed):
    def notices(*parts):
        save_recipe(surveyed, Recipe(parts), stored_recipe(surveyed)[1], None)
        run_jobs()
        return [
            n["message"] for n in figure(surveyed).result["warnings"] if n["code"] == "parts-differ"
        ]

    whole = figure(surveyed)
    females, males = (
        Component(sex, "carcasses", sex=sex, settings={"method": "jolly-seber"}) for sex in "FM"
    )
    assert notices(females) == []  # it does not claim to be the whole
    (said,) = notices(females, males)
    assert f"come to {fish(figure(surveyed))}" in said
    assert f"than the {fish(whole)} that" in said
    assert said in words(client.get(f"{URL}runs/"))
    assert said in words(client.get(f"{URL}report/draft/"))


@pytest.mark.parametrize("headers", [{}, {"HX-Request": "true"}], ids=["plain", "htmx"])
def test_a_choice_shows_its_effect_and_stores_nothing(client, surveyed, headers):
    def tried(path, **fields):
        before = EstimateRun.objects.count(), RunInput.objects.count(), stored_recipe(surveyed)
        reply = client.post(f"{URL}{path}", {"preview": "change"} | fields, headers=headers)
        assert before == (
            EstimateRun.objects.count(),
            RunInput.objects.count(),
            stored_recipe(surveyed),
        )
        assert ("<form" in reply.text) is not bool(headers)
        return words(reply)

    own, other = figure(surveyed), posted(client, method="schaefer")
    assert f"With these choices: {fish(other)} fish Not saved" in tried("runs/", **FORM)
    assert f"{3 * own.estimate:,.0f} fish" in tried("recipe/0/new/?kind=factor", value=3)
    assert "no redd counts" in tried("recipe/preset/0/", preset="expanded-by-redds")
    assert "Multiply by: Enter a number" in tried("recipe/0/new/?kind=factor", value="x")
    doubled(surveyed)
    assert f"Without it: {fish(own)} fish" in tried("recipe/0/0/", value=2, preview="remove")


def test_the_first_step_or_count_keeps_the_seasons_carcass_method(client, surveyed):
    upload(surveyed, "kind,count\nhatchery,100", "counts")
    alone = figure(surveyed).estimate
    hatchery = {"name": "Ladder", "kind": "hatchery", "destination": "hatchery", "version": 0}
    client.post(f"{URL}recipe/new/?base=count&beside=1", hatchery)
    run_jobs()
    assert figure(surveyed).estimate == pytest.approx(alone + 100)
    client.post(f"{URL}recipe/preset/1/", {"preset": "plain"})
    run_jobs()
    assert figure(surveyed).estimate == pytest.approx(alone)
