import re

import pytest
from django.core.cache import cache

from estimates import approvals, runs
from estimates.settings import RunSettings
from reports.models import ReportFile
from reports.seasons import approved_report, draft_report
from tests.support import carcass_sheet, run_jobs, simulated_sheet, tables_of, upload

URL = "/seasons/alder-creek-fall-2025/report/"


@pytest.fixture
def client(signed_in, biologist):
    return signed_in(biologist)


@pytest.fixture
def approved(season, biologist):
    season.periods.filter(number=6).update(sampling_rate=2)
    upload(season, simulated_sheet())
    settings = {"method": "cjs", "capture": "sex", "replicates": 50, "level": 0.8, "seed": 7}
    runs.start(season, RunSettings.from_dict(settings), biologist)
    run_jobs()
    approvals.approve(runs.latest_estimate(season), "preliminary", biologist)
    return season


def test_it_states_its_status_and_its_real_settings_and_leaves_out_empty_sections(approved):
    document, run = approved_report(approved), runs.latest_estimate(approved)
    assert document.details[:2] == ["Preliminary", f"Estimate {run.pk}"]
    assert document.details[2].startswith("Approved by biologist on ")
    sections = {section.key: section for section in document.sections}
    assert not {"redds", "hatchery", "eggs", "spawning", "earlier", "expansion"} & sections.keys()
    assert f"{run.estimate:,.0f} fish (80% interval" in sections["summary"].blocks[0].text
    for words in (
        "capture by sex, constant survival",
        "period 6 (1 in 2)",
        "50 replicates",
    ):
        assert words in str(sections["methods"])
    assert "seed 7" in str(sections["software"])


def test_an_approved_report_does_not_change_when_records_do(signed_in, manager, approved):
    before = signed_in(manager).get(f"{URL}download.csv").content
    handled = tables_of(draft_report(approved).sections)["Carcasses by reach"]["R1"][0]
    upload(approved, carcass_sheet({"F,800,fresh,no,": 40}))
    run_jobs()
    assert tables_of(draft_report(approved).sections)["Carcasses by reach"]["R1"][0] == handled + 40
    assert signed_in(manager).get(f"{URL}download.csv").content == before


def test_the_biologists_text_reaches_the_approved_report_only_when_they_say(client, approved):
    figures = tables_of(approved_report(approved).sections)
    client.post(f"{URL}text/lengths/", {"text": "A flood <b>came</b>.\nThen went.", "version": 0})
    assert "A flood &lt;b&gt;came" in client.get(f"{URL}draft/").text
    assert "A flood" not in client.get(URL).text
    upload(approved, carcass_sheet({"F,800,fresh,no,": 40}))
    for _ in range(2):
        client.post(f"{URL}reissue/")
    assert client.get(URL).text.count("Then went.") == 1
    assert tables_of(approved_report(approved).sections) == figures


def test_a_pdf_is_a_job_that_is_done_once(signed_in, manager, reported):
    reported("Alder Creek", 2025, 1200)
    client = signed_in(manager)
    waiting = client.get(f"{URL}download.pdf", follow=True)
    assert "<progress" in waiting.text
    run_jobs()
    file = client.get(f"{URL}download.pdf", follow=True)
    assert file.content.startswith(b"%PDF")
    assert "alder-creek-fall-2025-final.pdf" in file["Content-Disposition"]
    assert ReportFile.objects.count() == 1


def test_a_manager_gets_no_draft(client, signed_in, manager, reported):
    reported("Alder Creek", 2025, 1200, status="")
    file = client.get(f"{URL}draft/download.docx").url
    reader = signed_in(manager)
    assert "No approved report yet" in reader.get(URL).text
    assert [
        reader.get(url).status_code for url in (f"{URL}draft/", f"{URL}download.csv", file)
    ] == [403, 404, 404]


def test_a_season_with_nothing_in_it_has_a_draft(client, bare_season):
    assert (
        "has no estimate yet"
        in client.get(f"/seasons/{bare_season.slug}/report/", follow=True).text
    )


def test_it_is_set_against_earlier_seasons(reported):
    for year, fish in ((2022, 400), (2024, 1000)):
        reported("Alder Creek", year, fish)
    text = str(approved_report(reported("Alder Creek", 2025, 1400)))
    assert "40% above that of 2024 (1,000)" in text
    assert re.search(r"100% above the mean of [^.]*\(700\)", text)


def test_the_page_loads_each_equation_afterwards_and_says_it_in_words(season, biologist, signed_in):
    upload(season, simulated_sheet(300))
    runs.start(season, RunSettings.from_dict({"method": "petersen", "replicates": 0}), biologist)
    run_jobs()
    client, path = signed_in(biologist), f"/seasons/{season.slug}/report/draft/"
    query, words = re.search(
        r'"equation"><img src="(.*?)" alt="(.*?)"', client.get(path).text
    ).groups()
    assert words == "Equation: E hat = ((T + 1)(n + 1)) over (R + 1) − 1"
    cache.clear()
    assert b"<svg" in client.get(path + query.replace("&amp;", "&")).content
