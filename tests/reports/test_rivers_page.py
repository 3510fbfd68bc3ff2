"""The manager's home page. The figures are invented."""

from datetime import UTC, datetime

from django.db import connection
from django.test.utils import CaptureQueriesContext

from estimates import approvals, runs
from estimates.models import Approval, EstimateRun
from surveys import seasons
from surveys.models import AnnualFigure
from tests.reports.years import chops
from tests.support import run_jobs


def history(season, by_year, **fields):
    AnnualFigure.objects.bulk_create(
        AnnualFigure(stream=season.stream, run=season.run, year=year, total=total, **fields)
        for year, total in by_year.items()
    )


def noon(day):
    return datetime(2025, 11, day, 20, tzinfo=UTC)


def test_a_figure_is_set_against_last_year_and_a_mean_that_says_its_years(
    reported, manager, signed_in
):
    season = reported("Alder Creek", 2025, 1200)
    history(season, {2014: 99_999, 2015: 3000, 2020: 2000, 2024: 1000})
    page = signed_in(manager).get("/").text
    assert "+20% on last year (1,000)" in page
    assert "−40% on the mean of 3 of the last ten years (2,000)" in page
    assert 'aria-label="Fish by year: 2015, 3,000; 2020, 2,000; 2024, 1,000; 2025, 1,200."' in page


def test_ten_years_make_a_ten_year_mean_and_a_zero_has_no_percentage(reported, manager, signed_in):
    history(reported("Alder Creek", 2025, 900), dict.fromkeys(range(2015, 2024), 500) | {2024: 0})
    page = signed_in(manager).get("/").text
    assert "Last year: 0" in page
    assert "+100% on the ten-year mean (450)" in page


def test_years_that_are_not_alike_are_named(reported, manager, signed_in):
    season = reported("Alder Creek", 2025, 1200, status="preliminary")
    history(season, {2020: 5, 2021: 5}, method="Schaefer")
    history(season, {2024: 900}, hatchery=400, is_preliminary=True)
    page = signed_in(manager).get("/").text
    for words in (
        "may cover only part of the season",
        "Another method in 2020–2021.",
        "Method not recorded in 2024.",
        "Hatchery returns are not shown now, and were counted in 2024.",
        "Not final in 2024.",
    ):
        assert words in page


def test_a_manager_sees_that_an_estimate_waits_and_only_a_biologist_its_number(
    reported, program, manager, crew, biologist, signed_in
):
    reported("Alder Creek", 2024, 4321, status="")
    reported("Birch Creek", 2025, 8765, status="")
    seasons.start_season(program, "Cedar Creek", "fall", 2025)
    EstimateRun.objects.update(finished_at=noon(3))
    for user in (manager, crew):
        page = signed_in(user).get("/rivers/").text
        assert page.count("An estimate, since 3 Nov 2025") == 2
        assert (page.count("Awaits approval"), page.count("No estimate yet")) == (1, 1)
        assert "4,321" not in page
        assert "8,765" not in page
    assert "An estimate of 8,765, since" in signed_in(biologist).get("/rivers/").text


def test_the_wait_dates_from_the_first_estimate_since_the_last_approval(
    reported, manager, signed_in
):
    season, client = reported("Alder Creek", 2025, 1200, status="preliminary"), signed_in(manager)
    EstimateRun.objects.update(finished_at=noon(1))
    Approval.objects.update(approved_at=noon(2))
    assert "since" not in client.get("/").text
    for day in (10, 17):
        chops(season, {f"2025-11-{day}": 3})
        run_jobs()
        EstimateRun.objects.filter(pk=runs.latest_estimate(season).pk).update(finished_at=noon(day))
    assert "A newer estimate has waited since 10 Nov 2025" in client.get("/").text
    approvals.approve(runs.latest_estimate(season), "preliminary", None)
    assert "since" not in client.get("/").text


def test_more_rivers_take_no_more_queries(reported, manager, signed_in):
    client, counts = signed_in(manager), []
    for name in ("Alder", "Birch"):
        history(reported(f"{name} Creek", 2025, 100, status="preliminary"), {2024: 50})
        reported(f"{name} River", 2025, 100, status="")
        client.get("/")
        with CaptureQueriesContext(connection) as queries:
            client.get("/")
        counts.append(len(queries))
    assert counts[0] == counts[1]


def test_help_on_a_managers_home_opens_the_managers_guide(reported, manager, signed_in):
    assert "/manual/managers/#reading-the-figures" in signed_in(manager).get("/").text
