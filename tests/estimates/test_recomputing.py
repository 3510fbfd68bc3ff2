"""An approved figure stands. Where this version gives another, both are shown, with the reason."""

from dataclasses import replace
from html import unescape

import pytest
from django.core.management import CommandError, call_command
from django.utils.html import strip_tags

from estimates import approvals, corrections, recomputing, runs
from estimates.corrections import Correction
from estimates.methods import registry
from estimates.methods.notices import EstimateError
from estimates.methods.options import Options
from estimates.methods.river.recipe import Component, Recipe, Step
from estimates.methods.river.steps import STEPS
from estimates.models import Recomputation
from estimates.river.bases import BASES
from estimates.river.recipes import save_recipe
from estimates.settings import RunSettings
from tests.support import run_jobs, simulated_sheet, upload

URL = "/seasons/alder-creek-fall-2025/"
# Chapman's Petersen estimate is (99 + 1)(199 + 1) / (19 + 1) - 1 = 999.
TABLE = "period,examined,marked,from_1\n1,,99,\n2,199,0,19"
WHY = "Petersen counted every fish once too often."
UNEXPLAINED = "No listed correction explains"


@pytest.fixture
def client(signed_in, biologist):
    return signed_in(biologist)


@pytest.fixture
def upgrade(settings, monkeypatch):
    """Become version 9.0.0, in which some methods' results are changed."""

    def to(*listed, **changes):
        settings.VERSION = "9.0.0"
        monkeypatch.setattr(corrections, "CORRECTIONS", list(listed))
        for name, change in changes.items():
            old = registry.METHODS[name]
            new = replace(old, run=lambda *given, old=old, change=change: change(old.run(*given)))
            monkeypatch.setitem(registry.METHODS, name, new)
        recomputing.queue_after_upgrade()
        run_jobs()

    return to


def less(result):
    return replace(result, estimate=result.estimate - 111)


def estimated(season, method="", **options):
    settings = RunSettings(method, Options(**{"replicates": 40, "seed": 1} | options))
    run = runs.start(season, settings, None)
    run_jobs()
    run.refresh_from_db()
    return run


def approved(season, method="", **options):
    return approvals.approve(estimated(season, method, **options), "preliminary", None).run


@pytest.fixture
def run(season):
    upload(season, TABLE, "table")
    return approved(season, "petersen")


def words(client, path):
    return " ".join(unescape(strip_tags(client.get(path).text)).split())


def recomputed(client, run):
    return client.get(f"/api/v1{run.get_absolute_url()}").json()["recomputed"]


def test_an_upgrade_that_changes_nothing_says_so_once(client, run, upgrade):
    upgrade(Correction("9.0.0", ("petersen",), WHY))
    upgrade()
    assert Recomputation.objects.count() == 1
    assert recomputed(client, run)["outcome"] == "same"
    assert "999 fish, as before" in words(client, run.get_absolute_url())
    assert "Recomputed" not in words(client, URL)


def test_a_run_of_this_version_is_not_recomputed_unasked(client, run):
    recomputing.queue_after_upgrade()
    assert not Recomputation.objects.exists()
    assert recomputed(client, run) is None


def test_a_correction_is_named_beside_both_figures(client, signed_in, manager, run, upgrade):
    upgrade(Correction("9.0.0", ("petersen",), WHY), petersen=less)
    own = run.get_absolute_url()
    pages = [(client, path) for path in (own, f"{own}approve/", f"{URL}runs/", URL)]
    pages += [(signed_in(manager), path) for path in (own, URL, f"{URL}report/")]
    for reader, path in pages:
        said = words(reader, path)
        assert "As approved: 999 fish" in said, path
        assert "Recomputed: 888 fish" in said, path
        assert f"Corrected in version 9.0.0: {WHY}" in said, path
        assert UNEXPLAINED not in said, path
    found = recomputed(client, run)
    assert (found["outcome"], found["estimate"]) == ("corrected", 888)
    assert found["corrections"] == [{"version": "9.0.0", "description": WHY}]


def test_the_approved_figure_and_its_report_do_not_change(client, run, upgrade):
    paths = [f"{URL}report/download.csv", "/summary/2025/download.csv", f"/api/v1{URL}approvals/"]
    paths.append(f"/api/v1{URL}runs/")
    before = [client.get(path).content for path in paths]
    assert b"999" in before[0]
    assert b"999" in before[1]
    upgrade(Correction("9.0.0", ("petersen",), WHY), petersen=less)
    call_command("recompute", "--approved")
    assert [client.get(path).content for path in paths] == before


@pytest.mark.parametrize(
    "listed",
    [
        [],
        [Correction("9.0.0", ("latent",), WHY)],
        [Correction("0.1.0", ("petersen",), WHY)],
    ],
    ids=["none", "of another method", "that the run already had"],
)
def test_a_difference_with_no_correction_is_called_unexplained(client, run, upgrade, listed):
    upgrade(*listed, petersen=less)
    said = words(client, run.get_absolute_url())
    assert "Recomputed: 888 fish" in said
    assert f"{UNEXPLAINED} this difference" in said
    assert WHY not in said
    with pytest.raises(CommandError, match="not accounted for: alder-creek-fall-2025"):
        call_command("recompute", "--approved")


def test_versions_are_compared_as_numbers(monkeypatch):
    monkeypatch.setattr(corrections, "CORRECTIONS", [Correction("0.10.0", ("latent",), WHY)])
    assert corrections.made_since("Escapement 0.9.0, NumPy 2.3.1", {"latent"})
    assert not corrections.made_since("Escapement 0.10.0, NumPy 0.0.1", {"latent"})


def test_a_change_of_the_interval_alone_is_shown(client, run, upgrade):
    upgrade(petersen=lambda result: replace(result, upper=5000))
    assert f"{run.lower:,.0f} to 5,000" in words(client, run.get_absolute_url())


def test_a_change_of_under_a_fish_is_shown_to_a_decimal(client, run, upgrade):
    upgrade(petersen=lambda result: replace(result, estimate=999.3))
    assert "Recomputed: 999.3 fish" in words(client, run.get_absolute_url())


def test_a_corrected_method_that_now_refuses_says_why(client, run, upgrade):
    def refuse(result):
        raise EstimateError("too-few", "There are too few recaptures.")

    upgrade(Correction("9.0.0", ("petersen",), WHY), petersen=refuse)
    said = words(client, URL)
    assert "Recomputed: There are too few recaptures." in said
    assert WHY in said
    assert recomputed(client, run)["estimate"] is None


def test_a_recomputation_that_crashes_is_not_taken_for_agreement(client, run, upgrade):
    upgrade(petersen=lambda result: 1 / 0)
    assert "could not be recomputed" in words(client, run.get_absolute_url())
    with pytest.raises(CommandError, match="not accounted for"):
        call_command("recompute", "--approved")


def test_a_correction_to_selection_explains_only_a_run_that_selected(client, season, upgrade):
    upload(season, simulated_sheet(300))
    named = estimated(season, "cjs", capture="1", replicates=0)
    selected = approved(season, "cjs", replicates=0)
    upgrade(Correction("9.0.0", ("cjs selection",), WHY), cjs=less)
    assert recomputed(client, selected)["outcome"] == "corrected"
    approvals.approve(named, "preliminary", None)  # approving an older version's run checks it
    run_jobs()
    assert recomputed(client, named)["outcome"] == "unexplained"


@pytest.mark.parametrize(
    ("concerns", "outcome"),
    [
        (("petersen", "schaefer"), "corrected"),
        (("carcasses base",), "corrected"),
        (("petersen",), "unexplained"),
        (("factor step",), "unexplained"),
    ],
)
def test_each_base_that_moves_needs_its_own_correction(client, season, upgrade, concerns, outcome):
    upload(season, TABLE, "table")
    upload(season, TABLE, "table", name="Tributary")
    first = {"method": "petersen", "table": season.recoverytable_set.earliest("pk").name}
    components = (
        Component("River", "carcasses", settings=first, steps=(Step("factor", value=2),)),
        Component("Creek", "carcasses", settings={"method": "schaefer", "table": "Tributary"}),
    )
    save_recipe(season, Recipe(components), 0, None)
    run = approved(season)
    upgrade(Correction("9.0.0", concerns, WHY), petersen=less, schaefer=less)
    found = recomputed(client, run)
    assert found["estimate"] == pytest.approx(run.estimate - 3 * 111)
    assert found["outcome"] == outcome


@pytest.mark.parametrize("by_recipe", [False, True])
def test_a_new_default_method_leaves_a_run_with_its_own(
    client, season, upgrade, monkeypatch, by_recipe
):
    upload(season, simulated_sheet(300))
    monkeypatch.setattr(registry, "default_method", lambda data: "petersen")
    if by_recipe:
        save_recipe(season, Recipe((Component("River", "carcasses"),)), 0, None)
    run = approved(season)
    monkeypatch.setattr(registry, "default_method", lambda data: "schaefer")
    upgrade()
    assert recomputed(client, run)["outcome"] == "same"


def test_the_button_computes_nothing_in_the_request(client, run, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(registry, "run", None)
        for _ in range(2):
            page = client.post(f"{run.get_absolute_url()}recompute/", follow=True)
    assert "being recomputed" in page.text
    assert Recomputation.objects.count() == 1
    assert "HX-Refresh" not in client.get(f"{run.get_absolute_url()}progress/").headers
    run_jobs()
    assert "HX-Refresh" in client.get(f"{run.get_absolute_url()}progress/").headers


def test_an_earlier_versions_verdict_is_not_shown_as_this_ones(client, run, upgrade, settings):
    upgrade(petersen=less)
    settings.VERSION = "9.0.1"
    assert recomputed(client, run) is None


def test_the_command_prints_both_figures(run, upgrade, capsys):
    upgrade(Correction("9.0.0", ("petersen",), WHY), petersen=less)
    call_command("recompute", "--approved", "--year", "2025")
    printed = capsys.readouterr().out
    assert "approved as 999 fish" in printed
    assert "this version gives 888 fish" in printed
    assert f"Corrected in 9.0.0: {WHY}" in printed
    with pytest.raises(CommandError, match="Give --year"):
        call_command("recompute")


def test_each_listed_correction_concerns_something_that_exists(settings):
    known = {"recipe", *registry.METHODS, *(f"{name} selection" for name in registry.METHODS)}
    known |= {f"{name} base" for name in BASES} | {f"{name} step" for name in STEPS}
    assert [each for each in corrections.CORRECTIONS if not set(each.concerns) <= known] == []
    assert corrections.made_since(settings.VERSION, known) == [], "from a version yet to come"
