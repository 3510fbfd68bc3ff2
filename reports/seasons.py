"""A season's report: the draft, which follows the records, and the approved one, which does not."""

import hashlib
from dataclasses import replace
from typing import Any

from django.core.cache import cache
from django.db.models import Max, Sum
from django.utils import timezone

from estimates import approvals
from estimates.figure import SeasonFigure, figure_of
from estimates.figure import recomputation as recomputation
from estimates.models import Approval, EstimateRun
from reports.document import Block, Document, Section, Text, day
from reports.models import ReportText, SeasonReport
from reports.outline import SECTIONS as SECTIONS
from reports.outline import arranged
from reports.outline import build_sections as build_sections
from reports.sections.quality import review_state
from reports.sections.subject import Subject
from surveys.changes.journal import Journal
from surveys.changes.writing import check_version, conflict, holding
from surveys.models import AnnualFigure, Reach, Season, TagRelease, User


def live_sections(season: Season, run: EstimateRun | None, keys: tuple[str, ...]) -> list[Section]:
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
    found: list[Section] | None = cache.get(key)
    if found is None:
        cache.set(key, found := build_sections(Subject(season, run, working), keys), 3600)
    return found


def draft_report(season: Season) -> Document:
    figure = figure_of(season)
    details = ["Draft", *_run_details(figure.run), f"Made on {day(timezone.localdate())}"]
    sections = live_sections(season, figure.run, tuple(SECTIONS))
    if words := both_figures(figure):
        first, *rest = sections
        sections = [replace(first, blocks=[*first.blocks, Text(words)]), *rest]
    return _document(season, details, sections)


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
    report = _latest(season)
    return Document.from_dict(report.document) if report else None


def issue_report(approval: Approval, **signal: Any) -> None:
    """A reopening keeps the report that stood, and only makes it preliminary."""
    season, run = approval.season, approval.run
    run.season = season
    when = day(timezone.localdate(approval.approved_at))
    by = f" by {approval.approved_by}" if approval.approved_by else ""
    act = "Reopened" if approval.is_reopening else "Approved"
    details = [approval.get_status_display(), *_run_details(run), f"{act}{by} on {when}"]
    if approval.is_reopening and (earlier := _latest(season)):
        document, facts = (
            replace(Document.from_dict(earlier.document), details=details),
            earlier.facts,
        )
    else:
        subject = Subject(season, run, recomputation(run), approval.status)
        document, facts = _document(season, details, build_sections(subject)), subject.to_compare
    SeasonReport.objects.create(approval=approval, document=document.to_dict(), facts=facts)


def reissue_with_text(season: Season) -> None:
    """The approved report takes the biologist's present text. Its figures stay as they were."""
    with holding(season):
        if (report := _latest(season)) is None or approvals.current_approval(season) is None:
            raise conflict("not-approved", "The season has no approved report yet.")
        old = Document.from_dict(report.document)
        revised = f"Text revised on {day(timezone.localdate())}"
        details = [line for line in old.details if not line.startswith("Text revised")]
        sections = [replace(s, blocks=[b for b in s.blocks if not is_own(b)]) for s in old.sections]
        document = _document(season, [*details, revised], sections)
        SeasonReport.objects.create(
            approval=report.approval, document=document.to_dict(), facts=report.facts
        )


def save_text(season: Season, section: str, text: str, version: int | None, user: User) -> None:
    with holding(season):
        stored = season.report_texts.filter(section=section).first()
        check_version(stored.version if stored else 0, version)
        stored = stored or ReportText(season=season, section=section)
        stored.text = text
        Journal(user).save(stored)


def is_own(block: Block) -> bool:
    return isinstance(block, Text) and block.style == "own"


def _document(season: Season, details: list[str], sections: list[Section]) -> Document:
    own = {
        key: [Text(line.strip(), "own") for line in text.splitlines() if line.strip()]
        for key, text in season.report_texts.values_list("section", "text")
    }
    whole = arranged(sections, own)
    simulated = (
        ["Simulated data"] if season.is_simulated and "Simulated data" not in details else []
    )
    return Document(f"{season}: spawner escapement", [*details, *simulated], whole)


def _run_details(run: EstimateRun | None) -> list[str]:
    return [f"Estimate {run.pk}"] if run else []


def _latest(season: Season) -> SeasonReport | None:
    return SeasonReport.objects.filter(approval__season=season).order_by("-pk").first()
