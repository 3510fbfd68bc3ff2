import pytest
from django.core.management import CommandError, call_command
from django.utils import timezone

from estimates import approvals, runs
from reports.document import Document, Section, Text
from reports.models import SeasonReport
from reports.seasons import approved_report, draft_report, save_text
from tests.reports.writing.reading import own_text
from tests.support import run_jobs, upload


@pytest.fixture
def issued(reported):
    return reported("Alder Creek", 2025, 1400, "preliminary")


def estimate_again(season, fish):
    sheet = f"name,estimate,source\nRun,{fish},A report"
    season.reportedfigure_set.all().delete()
    upload(season, sheet, "figures")
    run_jobs()
    assert runs.latest_estimate(season).estimate == fish


def test_each_page_says_what_the_download_lacks_until_it_is_revised(writer, issued):
    writer.write(issued, "discussion", "A flood came.")
    writer.write(issued, "methods", "By boat.", scope="stream")
    writer.client.post(f"/seasons/{issued.slug}/report/cover/", {"number": "7", "seen_version": 0})
    lacks = "the standing text of “Methods”, the text of “Discussion” and the cover"
    for page in ("", "draft/", "text/summary/"):
        text = writer.get(issued, page).text
        assert lacks in text
        assert "ssue revision 1</button>" in text
    assert "A flood" not in writer.get(issued, "download.csv").text
    page = writer.revise(issued, note="Adds the flood").text
    assert "download is revision 1 of the preliminary report, issued by biologist" in page
    assert "It has every saved edit" in page
    file = writer.get(issued, "download.csv")
    assert "A flood came." in file.text
    assert f"preliminary-revision-1-{timezone.localdate()}.csv" in file["Content-Disposition"]
    document = approved_report(issued)
    assert document.details[-1].startswith("Revision 1, issued by biologist on ")
    assert document.details[-1].endswith(": Adds the flood")
    assert document.cover.citation.endswith("Report 7. Preliminary, revision 1.")
    assert "needs no revision" in writer.revise(issued).text


def test_a_revision_keeps_the_approved_figures_and_the_earlier_ones_stay(
    writer, issued, signed_in, manager, biologist
):
    first, before = SeasonReport.objects.get(), writer.get(issued, "download.csv").content
    estimate_again(issued, 1900)
    preview = writer.write(issued, "discussion", "{estimate} fish", action="preview").text
    assert "<p>1,900 fish</p>" in preview
    assert "keeps the approved report&#x27;s {estimate}: 1,400" in preview
    writer.write(issued, "discussion", "{estimate} fish", action="issue")
    assert own_text(approved_report(issued), "discussion") == ["1,400 fish"]
    assert own_text(draft_report(issued), "discussion") == ["1,900 fish"]
    earlier = f"/seasons/{issued.slug}/report/download.csv?issued={first.pk}"
    assert signed_in(manager).get(earlier).content == before

    approvals.approve(runs.latest_estimate(issued), "final", biologist)
    assert own_text(approved_report(issued), "discussion") == ["1,900 fish"]
    assert signed_in(manager).get(earlier).status_code == 404
    assert writer.client.get(earlier).content == before
    assert "issue revision 2" in writer.get(issued, "text/summary/").text


def test_edits_that_the_issuer_has_not_seen_are_not_issued(writer, issued):
    writer.write(issued, "discussion", "Mine.")
    opened = writer.open(issued, "summary")
    writer.write(issued, "lengths", "Half a thought")
    assert "no revision was issued" in writer.revise(issued, wording=opened["wording"]).text
    writer.write(issued, "summary", "More.", opened, action="issue")
    assert SeasonReport.objects.count() == 1
    assert own_text(draft_report(issued), "summary") == ["More."]


def test_a_reopening_keeps_the_issued_text_and_the_later_edits_still_wait(writer, reported):
    season = reported("Alder Creek", 2025, 1400)
    writer.write(season, "discussion", "Issued.", action="issue")
    writer.write(season, "discussion", "Later.")
    approvals.reopen(season, None, "A late sheet")
    assert own_text(approved_report(season), "discussion") == ["Issued."]
    assert approved_report(season).cover.citation.endswith("Preliminary.")
    assert "lacks the edits to the text of “Discussion”" in writer.get(season).text


def test_a_report_of_the_first_release_stays_as_issued_and_can_be_revised(
    writer, issued, biologist
):
    save_text(issued, "summary", "Low *water* {year}.", 0, biologist)
    old = [
        Section("summary", "Summary", [Text("It is 1,400."), Text("Low *water* {year}.", "own")]),
        Section("carcasses", "Carcasses", [Text("Crews handled 1,021 carcasses. Each counts.")]),
    ]
    stored = Document("Alder", ["Preliminary", "Estimate 1"], old)
    SeasonReport.objects.update(document=stored.to_dict(), wording=None, live_figures=None)
    assert approved_report(issued) == stored
    assert "It has every saved edit" in writer.get(issued).text
    writer.write(issued, "discussion", "{carcasses} of {estimate}; {last year}", action="issue")
    revised = approved_report(issued)
    assert own_text(revised, "summary") == ["Low *water* {year}."]
    assert own_text(revised, "discussion") == ["1,021 of 1,400; [last year: not available]"]
    assert [b.text for b in revised.sections[0].blocks if isinstance(b, Text)] == ["It is 1,400."]


def test_the_command_says_which_revision_it_wrote_and_what_that_lacks(
    writer, issued, tmp_path, capsys
):
    def report(*flags):
        call_command("report", "--season", issued.slug, "--output", tmp_path / "r.csv", *flags)
        return "".join(capsys.readouterr()), (tmp_path / "r.csv").read_text()

    writer.write(issued, "discussion", "One.", action="issue")
    writer.write(issued, "discussion", "Two.")
    said, written = report()
    assert "It is revision 1 of the preliminary report" in said
    assert "lacks the edits to the text of “Discussion”. Issue revision 2" in said
    assert "One." in written
    assert "One." not in report("--revision", "0")[1]
    with pytest.raises(CommandError, match="no revision 5"):
        report("--revision", "5")
