"""A season's report: the draft, which follows the records, and the approved one, which does not."""

import hashlib
from dataclasses import replace

from django.core.cache import cache
from django.db.models import Max, Sum
from django.utils import timezone

from estimates.figure import SeasonFigure, figure_of
from estimates.figure import recomputation as recomputation
from estimates.models import Approval, EstimateRun
from reports.document import Document, Section, Text, day
from reports.models import ReportText, SeasonReport
from reports.outline import SECTIONS as SECTIONS
from reports.outline import build_sections as build_sections
from reports.sections.quality import review_state
from reports.sections.subject import Subject
from reports.writing.assembly import Findings, Imprint, about, assemble
from reports.writing.live_figures import figures_now
from reports.writing.revisions import issue_revision, issues_of
from reports.writing.wording import Wording
from surveys.changes.journal import Journal
from surveys.changes.writing import check_version, holding
from surveys.models import AnnualFigure, Reach, Season, TagRelease, User


def live_sections(season: Season, run: EstimateRun | None, keys: tuple[str, ...]) -> list[Section]:
    return _live_findings(season, run, keys).sections


def _live_findings(season: Season, run: EstimateRun | None, keys: tuple[str, ...]) -> Findings:
    """Kept in memory until something that they draw on changes."""
    working = recomputation(run)
    # History only grows, so its last row says whether anything has changed.
    borrowed = [model.history.aggregate(Max("pk")) for model in (TagRelease, AnnualFigure, Reach)]
    # Another season of the stream may lend its flows, temperatures and observer trials.
    borrowed.append(Season.objects.filter(stream=season.stream_id).aggregate(Sum("revision")))
    # The share of the basin reads other streams' approved figures.
    approved = Approval.objects.filter(season__stream__program=season.stream.program_id).aggregate(
        Max("pk")
    )
    state = (
        season.pk,
        str(season),
        season.revision,
        season.version,
        season.units,
        keys,
        borrowed,
        approved,
        review_state(season) if "data-quality" in keys else None,
    )
    key = hashlib.sha256(repr((state, run, working)).encode()).hexdigest()
    found: Findings | None = cache.get(f"findings:{key}")
    if found is None:
        found = _findings(Subject(season, run, working), keys)
        cache.set(f"findings:{key}", found, 3600)
    return found


def _findings(subject: Subject, keys: tuple[str, ...] = tuple(SECTIONS)) -> Findings:
    sections = build_sections(subject, keys)
    # A tab that shows a few sections has no text, so it needs no live figures.
    figures = figures_now(subject) if keys == tuple(SECTIONS) else {}
    return Findings(sections, figures, about(subject.season))


def draft_findings(season: Season) -> Findings:
    return _live_findings(season, figure_of(season).run, tuple(SECTIONS))


def draft_report(season: Season) -> Document:
    figure, today = figure_of(season), timezone.localdate()
    details = ["Draft", *_run_details(figure.run), f"Made on {day(today)}"]
    findings = _live_findings(season, figure.run, tuple(SECTIONS))
    if words := both_figures(figure):
        first, *rest = findings.sections
        first = replace(first, blocks=[*first.blocks, Text(words)])
        findings = findings._replace(sections=[first, *rest])
    return assemble(season, findings, Wording.now(season), Imprint(details, today))


def both_figures(figure: SeasonFigure) -> str:
    """Names each for what it is, where the current estimate is not the approved one."""
    approval = figure.superseded_approval
    if approval is None or figure.run is None:
        return ""
    return (
        f"The current estimate, {figure.run.estimate:,.0f} fish, is not yet approved. Managers see "
        f"the {approval.status} figure, {approval.run.estimate:,.0f} fish, which was approved on "
        f"{day(timezone.localdate(approval.approved_at))}."
    )


def approved_report(season: Season) -> Document | None:
    """Its latest revision."""
    return issues[-1].document() if (issues := issues_of(season)) else None


def issue_report(approval: Approval, **signal: object) -> None:
    season, run = approval.season, approval.run
    run.season = season
    when = timezone.localdate(approval.approved_at)
    by = f" by {approval.approved_by}" if approval.approved_by else ""
    act = "Reopened" if approval.is_reopening else "Approved"
    details = [approval.get_status_display(), *_run_details(run), f"{act}{by} on {day(when)}"]
    if approval.is_reopening and (issues := issues_of(season)):
        _issue_as_it_stood(approval, issues[-1].report, Imprint(details, when))
        return
    subject = Subject(season, run, recomputation(run), approval.status)
    findings, wording = _findings(subject), Wording.now(season)
    SeasonReport.objects.create(
        approval=approval,
        document=assemble(season, findings, wording, Imprint(details, when)).to_dict(),
        facts=subject.to_compare,
        wording=wording.to_dict(),
        live_figures=findings.figures,
    )


def _issue_as_it_stood(reopening: Approval, earlier: SeasonReport, imprint: Imprint) -> None:
    """A reopening keeps the report that stood, and only makes it preliminary."""
    season = reopening.season
    document = replace(Document.from_dict(earlier.document), details=imprint.details_of(season))
    if document.cover:
        publication = Wording.as_issued(season, earlier).publication
        document.cover = publication.cover(imprint.issued, imprint.edition)
    SeasonReport.objects.create(
        approval=reopening,
        document=document.to_dict(),
        facts=earlier.facts,
        wording=earlier.wording,
        live_figures=earlier.live_figures,
    )


def reissue_with_text(season: Season) -> None:
    """The approved report takes the present text and cover. Its figures stay as they were."""
    issue_revision(season, user=None)


def save_text(season: Season, section: str, text: str, version: int | None, user: User) -> None:
    """Plain text, for this season alone. `reports.writing.texts.write` takes marked-up text."""
    with holding(season):
        stored = season.report_texts.filter(section=section).first()
        check_version(stored.version if stored else 0, version)
        stored = stored or ReportText(season=season, section=section)
        stored.text, stored.is_plain = text, True
        Journal(user).save(stored)


def _run_details(run: EstimateRun | None) -> list[str]:
    return [f"Estimate {run.pk}"] if run else []
