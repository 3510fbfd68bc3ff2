import pytest

from reports.annual.summary import Year, annual_summary
from surveys import people
from surveys.models import AnnualFigure
from tests.support import tables_of


def summary(*programs):
    return annual_summary(Year(programs, 2025))


def test_zero_no_estimate_and_not_surveyed_stay_apart_and_preliminary_is_marked(program, reported):
    reported("Alder Creek", 2025, 0)
    birch = reported("Birch Creek", 2025, 500, status="preliminary")
    reported("Cedar Creek", 2025, 999, status="")
    AnnualFigure.objects.create(
        stream=birch.stream, run="spring", year=2025, coverage="not-surveyed"
    )
    document, marked = summary(program), {"value": 500, "mark": "*"}
    assert tables_of(document.sections)["Streams by run"] == {
        "Alder Creek": [None, 0, 0],
        "Birch Creek": ["not surveyed", marked, marked],
        "Cedar Creek": [None, "no estimate", "no estimate"],
        "All streams": ["not surveyed", marked, marked],
    }
    assert document.details[0] == "Preliminary"


def test_a_totals_interval_adds_variances_and_names_the_parts_with_none(program, reported):
    reported("Alder Creek", 2025, 100_000, limits="97000,103000,0.9")
    reported("Birch Creek", 2025, 100_000, limits="96000,104000,0.9")
    reported("Cedar Creek", 2025, 700)
    document = summary(program)
    total, lower, upper = tables_of(document.sections)["Totals by run"]["All runs"][:3]
    assert (total, total - lower, upper - total) == pytest.approx((200_700, 5000, 5000), rel=0.1)
    assert "too narrow: Cedar Creek fall." in str(document)


def test_a_few_streams_change_does_not_pass_for_the_totals(program, reported):
    reported("Alder Creek", 2024, 100)
    reported("Alder Creek", 2025, 150)
    year = Year([program], 2025)
    assert year.changes(year.figures) == [0.5, None]
    reported("Birch Creek", 2025, 5000)
    year = Year([program], 2025)
    assert year.changes(year.figures) == [None, None]


def test_examples_and_other_species_never_swell_a_total(program, reported):
    examples = people.make_program("Examples")
    reported("Alder Creek", 2025, 9000, owner=examples)
    alder = reported("Alder Creek", 2025, 100)
    AnnualFigure.objects.create(stream=alder.stream, species="coho", run="fall", year=2025, total=7)
    found = tables_of(summary(program, examples).sections)
    assert [found[f"Totals by run: {name}"]["All runs"][0] for name in ("Chinook", "coho")] == [
        100,
        7,
    ]


def test_a_managers_home_is_their_own_rivers_with_the_download_one_click_away(
    signed_in, manager, outsider, reported
):
    reported("Alder Creek", 2024, 1000)
    reported("Alder Creek", 2025, 1200, status="preliminary")
    reported("Coast Creek", 2025, 77, owner=outsider.memberships.get().program)
    client = signed_in(manager)
    page = client.get("/").text
    for words in (
        "Rivers in 2025",
        "1,200*",
        "Preliminary",
        "+20% on last year",
        'class="spark"',
        '"/summary/2025/download.pdf"',
    ):
        assert words in page
    assert "Coast Creek" not in page + client.get("/summary/2025/download.csv").text
    assert client.get("/summary/2025/download.pdf").content.startswith(b"%PDF")
    assert client.get("/summary/2025/", {"program": "coast-office"}).status_code == 404


def test_publishing_is_off_until_an_admin_turns_it_on_and_shows_only_approved_figures(
    client, signed_in, program_admin, program, reported
):
    reported("Alder Creek", 2025, 1200)
    reported("Birch Creek", 2025, 4321, status="")
    url = f"/public/{program.slug}/"
    assert client.get(url).status_code == client.get(f"{url}2025/download.csv").status_code == 404
    signed_in(program_admin).post(
        f"/programs/{program.slug}/",
        {"name": program.name, "is_published": "on", "seen_version": 1},
    )
    page = client.get(url).text
    assert "1,200" in page
    assert "4,321" not in page
    assert "Alder Creek,fall,1200" in client.get(f"{url}2025/download.csv").text
