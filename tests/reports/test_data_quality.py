"""What a report says of its records, and of a large doubt about its figure."""

from estimates import approvals, runs
from estimates.models import EstimateRun
from estimates.settings import RunSettings
from reports.annual.summary import Year, annual_summary
from reports.references import words_of
from reports.seasons import draft_report
from surveys.carcasses.editing import set_excluded
from surveys.models import Encounter
from tests.support import carcass_sheet, run_jobs, simulated_sheet, upload


def sections_of(season):
    season.refresh_from_db()
    return {section.key: section for section in draft_report(season).sections}


def test_gaps_and_the_records_left_out_are_given_with_their_reasons(season, biologist):
    upload(season, carcass_sheet({"F,800,fresh,no,": 3, "F,long,fresh,no,": 2}), hold=True)
    set_excluded(season, Encounter.objects.first().uuid, True, biologist, "It was a trout.")
    quality = sections_of(season)["data-quality"]
    held, excluded = next(b for b in quality.blocks if getattr(b, "key", "") == "set-aside").rows
    assert (held[0], "long" in held[1], held[2]) == ("Held for review", True, 2)
    assert excluded == ["Excluded", "It was a trout.", 1]
    assert "reach R1 in period 1; reach R2 in periods 1 and 2" in words_of([quality])


def test_a_large_doubt_stands_beside_the_figure_everywhere(season, biologist, manager, signed_in):
    upload(season, simulated_sheet())
    runs.start(season, RunSettings.from_dict({"method": "cjs", "replicates": 0}), biologist)
    run_jobs()
    run = runs.latest_estimate(season)
    message = "If they were overlooked while fresh, the total is nearer 13,143 (-44%)."
    notice = {"code": "unmeasured-chops", "message": message, "remedy": "", "level": "warning"}
    as_stored = run.result | {"estimate": 23497, "warnings": [notice]}
    EstimateRun.objects.filter(pk=run.pk).update(
        estimate=23497,
        result=as_stored,
        totals=run.totals | {"in-river": 23497, "warnings": ["unmeasured-chops"]},
    )
    sections = sections_of(season)
    lead, caution = sections["summary"].blocks[:2]
    assert "Chinook salmon (Oncorhynchus tshawytscha)" in lead.text
    assert ("23,497" in lead.text, "13,143" in caution.text) == (True, True)
    assert "23,497 fish, but it may be nearer 13,143." in sections["results"].blocks[0].text
    for tab in ("", "runs/"):
        assert (
            "may be nearer 13,143" in signed_in(biologist).get(f"/seasons/{season.slug}/{tab}").text
        )
    approvals.approve(EstimateRun.objects.get(pk=run.pk), "preliminary", biologist)
    summary = annual_summary(Year([season.stream.program], season.year))
    rows = [" ".join(row) for table in summary.tables() for row in table.texts()]
    assert any("Alder Creek" in row and "13,143" in row for row in rows)
    for page in ("/", "/summary/2025/"):
        assert "13,143" in signed_in(manager).get(page).text, page
