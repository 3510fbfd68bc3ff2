"""A figure that lacks some of the run's fish does not pass for one that has them."""

import pytest

from estimates import approvals, runs
from estimates.large_doubts import large_doubts
from estimates.methods.river.recipe import Component, Recipe, Step
from estimates.river.presets import count_of
from estimates.river.recipes import save_recipe
from reports.annual.rivers import River
from reports.annual.year import Year
from reports.seasons import approved_report, draft_findings
from surveys.models import AnnualFigure
from tests.support import run_jobs, simulated_sheet, upload

REDDS = Component("Spawners", "redds", steps=(Step("factor", value=2),))
QUICK = {"method": "schaefer"}


def estimated(season, *parts):
    save_recipe(season, Recipe(parts), 0, None)
    run_jobs()
    return runs.latest_estimate(season)


@pytest.mark.parametrize(
    ("parts", "words", "last_year"),
    [
        ((REDDS,), "600 fish was 50% above that of 2024 (400)", "400"),
        (
            (REDDS, count_of("hatchery", "Hatchery", "hatchery")),
            "900 fish was 10% below that of 2024 (1,000)",
            "1,000",
        ),
    ],
)
def test_hatchery_returns_are_in_both_years_or_in_neither(season, parts, words, last_year):
    AnnualFigure.objects.create(
        stream=season.stream, run="fall", year=2024, total=1000, in_river=400, hatchery=600
    )
    upload(season, "date,reach,new_redds\n2025-10-06,R1,200\n2025-10-06,R2,100", "redd-counts")
    upload(season, "kind,count\nhatchery,300", "counts")
    approvals.approve(estimated(season, *parts), "final", None)
    text = str(approved_report(season))
    assert words in text
    assert ("left out of earlier years too" in text) == (len(parts) == 1)
    assert draft_findings(season).figures["last year"] == last_year
    year = Year([season.stream.program], 2025)
    compared = year.comparison(year.figures[0])
    assert (f"{compared.last_year:,}", bool(compared.withheld)) == (last_year, len(parts) == 1)
    said = " ".join(River(compared, [], None).cautions)
    assert ("left out of earlier years too" in said) == (len(parts) == 1)


@pytest.mark.parametrize(
    ("males", "steps", "is_doubted"),
    [
        ("F", (), True),
        ("F", (Step("males", top=0, bottom=60),), True),
        ("F", (Step("males", top=40, bottom=60),), False),
        ("M", (), False),
    ],
)
def test_a_survey_of_females_alone_is_doubted_until_males_are_added(
    season, males, steps, is_doubted
):
    upload(season, simulated_sheet(300).replace(",M,", f",{males},"))
    part = Component("Survey", "carcasses", sex="F" if steps else "", settings=QUICK, steps=steps)
    run = estimated(season, part)
    codes = {doubt.code for doubt in large_doubts(run)}
    assert codes & {"one-sex", "parts-differ"} == ({"one-sex"} if is_doubted else set())
    if is_doubted:
        AnnualFigure.objects.create(stream=season.stream, run="fall", year=2024, total=1000)
        assert "also bears on its change" in str(draft_findings(season).sections)
