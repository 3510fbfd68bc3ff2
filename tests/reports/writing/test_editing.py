from datetime import date

from django.test import Client

from estimates import runs
from reports.document import Heading, Section, Table
from reports.publication import publication_of
from reports.seasons import approved_report, draft_report, save_text
from reports.writing.assembly import Findings, Imprint, assemble
from reports.writing.wording import Wording
from surveys.models import AnnualFigure
from tests.reports.writing.reading import own_text
from tests.support import carcass_sheet, upload


def test_live_figures_are_the_seasons(writer, reported):
    reported("Alder Creek", 2024, 1000)
    season = reported("Alder Creek", 2025, 1400, "", limits="1200,1650,90")
    writer.write(season, "discussion", "{Estimate} ({level}: {interval}) after {last year}, {year}")
    run = runs.latest_estimate(season)
    assert own_text(draft_report(season), "discussion") == [
        f"1,400 (90%: {run.lower:,.0f} to {run.upper:,.0f}) after 1,000, 2025"
    ]


def test_figures_of_the_carcasses_and_a_tables_number_follow_the_records(writer, season):
    upload(season, carcass_sheet({"F,800,fresh,no,": 30, "M,800,fresh,no,": 10}))
    table = next(table for table in draft_report(season).tables() if table.number)
    writer.write(season, "discussion", f"{{carcasses}}, {{females}} ({{table: {table.title}}})")
    assert own_text(draft_report(season), "discussion") == [f"40, 75.0% ({table.number})"]


def test_a_table_in_an_appendix_keeps_its_reference_when_text_adds_an_appendix(season):
    table = Table("Seeds", [Heading("Seed")], [[7]])
    findings = Findings([Section("software", "Software", [table])], {}, "")
    wording = Wording({"matrix": "See {table: Seeds}."}, publication_of(season))
    document = assemble(season, findings, wording, Imprint(["Draft"], date(2026, 1, 5)))
    assert own_text(document, "matrix") == ["See Table B1."]


def test_a_name_that_cannot_be_filled_is_flagged_and_stays_in_sight(writer, reported):
    season = reported("Alder Creek", 2025, 1400, "")
    AnnualFigure.objects.create(
        stream=season.stream, run="fall", year=2024, total=70, extent="Upper canyon"
    )
    text = "{last year} {estimat} {table: Gone}"
    preview = writer.write(season, "discussion", text, action="preview").text
    for words in ("{last year} is not available", "{estimat} is not a live", "Gone} is not the"):
        assert words in preview
    assert own_text(draft_report(season), "discussion") == []
    writer.write(season, "discussion", text)
    assert own_text(draft_report(season), "discussion") == [
        "[last year: not available] {estimat} [table: Gone: not available]"
    ]


def test_plain_text_keeps_its_marks_even_through_the_editor(writer, season, biologist):
    lines = ["*Five* {estimate} fish", "- or so"]
    save_text(season, "summary", "\n".join(lines), 0, biologist)
    assert own_text(draft_report(season), "summary") == lines
    shown = writer.get(season, "text/summary/").context["form"]["text"].value()
    assert writer.write(season, "summary", shown).status_code == 302
    assert own_text(draft_report(season), "summary") == lines


def test_the_second_of_two_editors_sees_both_texts_before_replacing_one(writer, season):
    opened = writer.open(season, "discussion")
    writer.write(season, "discussion", "The first.", opened)
    clash = writer.write(season, "discussion", "The second.", opened)
    assert "The first.</textarea>" in clash.text
    assert "The second.</textarea>" in clash.text
    assert own_text(draft_report(season), "discussion") == ["The first."]
    writer.write(season, "discussion", "Both.", {"seen": clash.context["form"]["seen"].value()})
    assert own_text(draft_report(season), "discussion") == ["Both."]


def test_typed_text_comes_back_after_a_sign_out_or_an_expired_form(season):
    for client in (Client(), Client(enforce_csrf_checks=True)):
        reply = client.post(f"/seasons/{season.slug}/report/text/summary/", {"text": "<An hour>"})
        assert reply.status_code == 403
        assert "&lt;An hour&gt;</textarea>" in reply.text


def test_too_much_text_is_refused_and_kept(writer, season):
    reply = writer.write(season, "discussion", "x" * 20_001)
    assert "this has 20,001" in reply.text
    assert "x" * 20_001 in reply.text


def test_the_menu_works_without_javascript(writer, season):
    reply = writer.write(season, "discussion", "On", action="insert", insert="{stream}")
    assert "On {stream}</textarea>" in reply.text
    assert "<p>On Alder Creek</p>" in reply.text


def test_standing_text_carries_over_on_its_own_stream_and_a_discussion_does_not(writer, reported):
    first = reported("Alder Creek", 2024, 1000)
    writer.write(first, "reaches", "A canyon.", scope="stream")
    writer.write(first, "methods", "We walked {stream}.", scope="program")
    writer.write(first, "discussion", "A dry year.")
    assert writer.write(first, "discussion", "Always.", scope="stream").status_code == 200
    assert writer.write(first, "reaches", "Everywhere.", scope="program").status_code == 200
    later, other = reported("Alder Creek", 2025, 900), reported("Birch Creek", 2025, 50)
    keys = ("reaches", "methods", "discussion")
    assert [[own_text(approved_report(s), key) for key in keys] for s in (first, later, other)] == [
        [[], [], []],
        [["A canyon."], ["We walked Alder Creek."], []],
        [[], ["We walked Birch Creek."], []],
    ]
    assert (
        "The standing text of Alder Creek. Saved by biologist" in writer.get(later, "draft/").text
    )


def test_text_that_names_a_stream_is_shared_with_others_only_when_confirmed(writer, season):
    form = {"text": "The Alder is cold.", "scope": "program"}
    assert "This text names Alder Creek" in writer.write(season, "introduction", **form).text
    assert writer.write(season, "introduction", **form, is_for_all="on").status_code == 302


def test_a_season_departs_from_standing_text_and_goes_back(writer, reported):
    first, second = (reported("Alder Creek", year, 100, "") for year in (2024, 2025))
    writer.write(first, "methods", "By boat.", scope="stream")
    for typed, form, shown in (
        ("On foot.", {"scope": "season"}, ["On foot."]),
        ("", {"scope": "season"}, []),
        ("", {"action": "follow"}, ["By boat."]),
    ):
        writer.write(second, "methods", typed, **form)
        assert own_text(draft_report(second), "methods") == shown
        assert own_text(draft_report(first), "methods") == ["By boat."]


def test_editors_in_two_seasons_do_not_overwrite_their_standing_text(writer, reported):
    first, second = (reported("Alder Creek", year, 100, "") for year in (2024, 2025))
    opened = writer.open(second, "methods")
    writer.write(first, "methods", "By boat.", scope="stream")
    assert "Someone changed" in writer.write(second, "methods", "No.", opened, scope="stream").text
