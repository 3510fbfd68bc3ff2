"""Runs from the pages and the API, their review page, and approval."""

import pytest

from estimates import approvals, runs
from estimates.methods.registry import METHODS
from estimates.river.presets import PRESETS
from estimates.river.recipes import save_recipe
from surveys.changes.writing import ConflictError
from tests.support import carcass_sheet, run_jobs, simulated_sheet, upload

URL = "/seasons/alder-creek-fall-2025/"
FORM = {"model": "constant", "replicates": 60, "level": "0.9", "interval": "calibrated"}


@pytest.fixture
def client(signed_in, biologist):
    return signed_in(biologist)


@pytest.fixture
def surveyed(season):
    upload(season, simulated_sheet())
    return season


def estimate(client, season, use=True, **fields):
    client.post(f"{URL}runs/", FORM | {"method": "cjs"} | ({"use": ""} if use else {}) | fields)
    run_jobs()
    return season.estimaterun_set.first()


@pytest.mark.slow
@pytest.mark.no_database
def test_every_method_runs_from_the_page_and_the_api_alike(client, surveyed):
    compared = {row["method"]: row["estimate"] for row in estimate(client, surveyed).comparison}
    for name, method in METHODS.items():
        body = {"method": name, "replicates": 20} | (
            {"capture": "1"} if "capture" in method.settings else {}
        )
        pk = client.post(f"/api/v1{URL}runs/", body, "application/json").json()["id"]
        run_jobs()
        run = client.get(f"/api/v1{URL}runs/{pk}/").json()
        assert run["lower"] < run["estimate"] == pytest.approx(compared[name])
    assert compared["cjs"] == pytest.approx(900, rel=0.15)


def test_the_review_page_shows_the_working_and_what_changed(client, surveyed):
    estimate(client, surveyed)
    upload(surveyed, carcass_sheet({"F,800,fresh,no,": 3}))
    run = estimate(client, surveyed, level="0.95")
    page = client.get(run.get_absolute_url())
    assert list(page.context["charts"]) == [
        "arrivals",
        "abundance",
        "rates",
        "bootstrap",
        "methods",
    ]
    for part in (
        'id="methods"',
        'id="periods"',
        'id="models"',
        'id="matrix"',
        "Interval: 95% from 60 replicates, in place of 90%",
        "carcasses, in place of",
    ):
        assert part in page.text
    for name in page.context["charts"]:
        assert b"<svg" in client.get(f"{run.get_absolute_url()}charts/{name}.narrow.svg").content


def test_a_subset_is_never_the_seasons_figure(client, surveyed):
    run = estimate(client, surveyed, use=False, sex="F", reaches=["R1"])
    assert run.estimate == pytest.approx(900 / 4, rel=0.35)
    with pytest.raises(ConflictError, match="only part"):
        approvals.approve(run, "preliminary", None)


def test_a_failed_run_gives_a_biologists_reason(client, season):
    upload(season, carcass_sheet({"F,800,fresh,no,": 3}))
    assert (
        "No tagged carcass was recaptured"
        in client.get(estimate(client, season).get_absolute_url()).text
    )


def test_the_planning_page_shows_that_more_fish_give_more_precision(client):
    design = {"capture": 0.3, "periods": 11, "sampling_rate": 1, "survival": 0.6}
    small, large = (
        client.get("/plan/", design | {"fish": n}).context["outlook"].margin for n in (2000, 8000)
    )
    assert small / large == pytest.approx(2, rel=0.15)


@pytest.mark.parametrize("by_recipe", [False, True])
def test_an_approved_run_recomputes_to_the_same_numbers_after_records_change(
    client, surveyed, by_recipe
):
    run = estimate(client, surveyed)
    if by_recipe:
        save_recipe(surveyed, PRESETS["plain"].recipe, 0, None)
        run_jobs()
        run = runs.latest_estimate(surveyed)
    approvals.approve(run, "preliminary", None)
    upload(surveyed, carcass_sheet({"F,800,fresh,no,": 40}))
    run_jobs()
    again = runs.recompute(run)
    assert (again.estimate, again.lower, again.upper) == (run.estimate, run.lower, run.upper)
    assert runs.latest_estimate(surveyed).estimate > run.estimate
    client.post(f"{run.get_absolute_url()}recompute/")
    run_jobs()
    assert "as before" in client.get(run.get_absolute_url()).text


def test_final_locks_the_data_and_reopening_is_on_record(client, surveyed):
    run = estimate(client, surveyed)
    client.post(f"{run.get_absolute_url()}approve/", {"status": "final", "replaces": 0})
    flight = {
        "date": "2025-10-15",
        "method": "air",
        f"reach_{surveyed.stream.reaches.first().pk}": 4,
    }
    assert "locked" in client.post(f"{URL}flights/new/", flight).text
    assert "locked" in client.post(f"{URL}recipe/preset/0/", {"preset": "plain"}, follow=True).text

    assert client.post(f"{URL}reopen/", {"reason": ""}).status_code == 200
    client.post(f"{URL}reopen/", {"reason": "A sheet turned up"})
    assert client.post(f"{URL}flights/new/", flight).status_code == 302
    assert "A sheet turned up" in client.get(f"{URL}runs/").text
    assert [approval.status for approval in surveyed.approvals.all()] == ["preliminary", "final"]


def test_an_out_of_date_run_cannot_be_final(client, surveyed):
    run = estimate(client, surveyed)
    upload(surveyed, carcass_sheet({"F,800,fresh,no,": 1}))
    with pytest.raises(ConflictError, match="records have changed"):
        approvals.approve(run, "final", None)


def test_a_manager_sees_only_the_approved_run(client, signed_in, manager, surveyed):
    approved = estimate(client, surveyed)
    reader = signed_in(manager)
    assert "No approved estimate" in reader.get(URL).text
    approvals.approve(approved, "preliminary", None)
    later = estimate(client, surveyed, method="schaefer")
    assert f"{approved.estimate:,.0f}" in reader.get(URL).text
    assert reader.get(later.get_absolute_url()).status_code == 404
