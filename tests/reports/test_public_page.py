"""The public sees approved figures and imported history, and no sign of anything else."""

import re

import pytest
from django.utils import timezone

from surveys import seasons

PUBLIC = "/public/river-office/"


@pytest.fixture(autouse=True)
def _published(program):
    program.is_published = True
    program.save()


def test_a_program_with_nothing_approved_names_no_stream(client, program):
    year = timezone.localdate().year
    seasons.start_season(program, "Hidden Creek", "fall", year)
    page = client.get(PUBLIC).text
    assert "There are no figures" in page
    assert "Hidden" not in page
    assert client.get(PUBLIC, {"year": year}).status_code == 404


def test_no_year_parameter_or_file_shows_a_season_that_is_not_approved(
    client, program, reported, signed_in, manager
):
    reported("Alder Creek", 2024, 1200)
    for year in (2023, 2024, 2025):
        seasons.start_season(program, "Hidden Creek", "fall", year)
    for year in (2023, 2025, "0000"):
        for path in (f"?year={year}", f"{year}/", f"{year}/download.csv"):
            assert client.get(PUBLIC + path).status_code == 404
    files = ["2024/download.csv", "2024/download.html"]
    for path in ["", "?year=2024", "?year=x", "2024/?year=2025&program=river-office", *files]:
        page = client.get(PUBLIC + path).text
        assert "Alder Creek" in page
        assert "Hidden" not in page
    assert "Hidden Creek" in signed_in(manager).get("/summary/2024/").text


def test_it_draws_its_own_charts_and_not_those_of_private_pages(
    client, outsider, reported, signed_in
):
    for stream in ("Alder Creek", "Birch Creek"):
        reported(stream, 2025, 1200)
    for stream in ("Elk Creek", "Fir Creek"):
        reported(stream, 2025, 500, owner=outsider.memberships.get().program)
    pages = {200: client.get(PUBLIC), 404: signed_in(outsider).get("/summary/2025/")}
    for status, page in pages.items():
        chart = {"chart": re.search(r"chart=(\w+)", page.text)[1], "size": "narrow"}
        assert client.get(PUBLIC, chart).status_code == status
