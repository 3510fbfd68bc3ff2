"""The reports that a season has issued, the edits that the latest lacks, and issuing a revision."""

from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property

from django.utils import timezone

from estimates.models import Approval
from reports.document import Document, day, in_words
from reports.models import SeasonReport
from reports.outline import OUTLINE
from reports.writing.assembly import Findings, Imprint, about, assemble, names_of, without_text
from reports.writing.live_figures import figures_as_approved
from reports.writing.names import Names
from reports.writing.texts import Scope, texts_of
from reports.writing.wording import Wording
from surveys.changes.writing import conflict, holding
from surveys.models import Season, User

_REVISED = ("Revision ", "Text revised")  # how a line of details begins, now and in 0.1.0


@dataclass(frozen=True)
class Issue:
    """A season never uses a revision's number twice, even after a new approval."""

    report: SeasonReport
    revision: int  # 0 for the report that an approval or a reopening itself issued

    @property
    def approval(self) -> Approval:
        return self.report.approval

    @property
    def issued(self) -> date:
        return timezone.localdate(self.report.issued_at)

    @property
    def author(self) -> User | None:
        return self.report.issued_by if self.revision else self.approval.approved_by

    @property
    def name(self) -> str:
        """Such as "revision 2 of the final report"."""
        whole = f"the {self.approval.status} report"
        if self.revision:
            return f"revision {self.revision} of {whole}"
        return f"{whole} as {'reopened' if self.approval.is_reopening else 'approved'}"

    @property
    def in_words(self) -> str:
        by = f" by {self.author}" if self.author else ""
        return f"{self.name}, issued{by} on {day(self.issued)}"

    def document(self) -> Document:
        edition = f"revision-{self.revision}-{self.issued}" if self.revision else ""
        return replace(Document.from_dict(self.report.document), edition=edition)


def issues_of(season: Season) -> list[Issue]:
    """Oldest first. A document is read only when it is asked for."""
    reports = (
        SeasonReport.objects.filter(approval__season=season)
        .select_related("approval__approved_by", "issued_by")
        .defer("document", "facts")
    )
    issues: list[Issue] = []
    revisions = 0
    for report in reports.order_by("pk"):
        is_revision = bool(issues) and issues[-1].approval == report.approval
        revisions += is_revision
        issues.append(Issue(report, revisions if is_revision else 0))
    return issues


class Published:
    """The report that a download gives, set against the wording as it stands."""

    def __init__(self, season: Season, issues: list[Issue]) -> None:
        self.season, self.latest = season, issues[-1]
        self.next_revision = max(issue.revision for issue in issues) + 1
        self.wording = Wording.now(season)
        self._as_issued = Wording.as_issued(season, self.latest.report)

    @cached_property
    def edited_sections(self) -> list[str]:
        now, then = self.wording.texts, self._as_issued.texts
        return [key for key in OUTLINE if now.get(key) != then.get(key)]

    @cached_property
    def edits(self) -> list[str]:
        """Each edit that the download lacks, such as "the text of Discussion"."""
        texts, edits = texts_of(self.season), []
        for key in self.edited_sections:
            shown = texts[key].shown
            kind = "standing text" if shown and shown.scope != Scope.SEASON else "text"
            edits.append(f"the {kind} of “{OUTLINE[key].title}”")
        return edits + ["the cover"] * (not self.wording.has_the_cover_of(self._as_issued))

    @property
    def lacks(self) -> str:
        return f"It lacks the edits to {in_words(self.edits)}." if self.edits else ""

    @cached_property
    def findings(self) -> Findings:
        document = self.latest.document()
        figures = figures_as_approved(self.season, self.latest.report)
        return Findings(without_text(document), figures, document.about or about(self.season))

    @cached_property
    def names(self) -> Names:
        return names_of(self.findings)

    @cached_property
    def gaps(self) -> list[str]:
        """The names that the approved figures cannot fill."""
        return self.wording.gaps(self.names) if self.wording.texts else []


def published(season: Season) -> Published | None:
    return Published(season, issues) if (issues := issues_of(season)) else None


def issue_revision(
    season: Season, *, user: User | None, note: str = "", seen: str = ""
) -> Issue | None:
    """None if there is nothing new. `seen` is the stamp of the wording that the user was shown."""
    with holding(season):
        if (state := published(season)) is None:
            raise conflict("not-approved", "The season has no approved report yet.")
        if not state.edits:
            return None
        if seen and seen != state.wording.stamp:
            raise conflict(
                "edited-meanwhile",
                "Someone changed the text or the cover while you were looking, so no revision "
                "was issued. Check the edits, and issue it again.",
            )
        imprint = _imprint(state, user, note)
        report = SeasonReport.objects.create(
            approval=state.latest.approval,
            document=assemble(season, state.findings, state.wording, imprint).to_dict(),
            facts=state.latest.report.facts,
            issued_by=user,
            note=note,
            wording=state.wording.to_dict(),
            live_figures=state.findings.figures,
        )
        return Issue(report, imprint.revision)


def _imprint(state: Published, user: User | None, note: str) -> Imprint:
    today, number = timezone.localdate(), state.next_revision
    kept = [
        line for line in state.latest.report.document["details"] if not line.startswith(_REVISED)
    ]
    by, why = f" by {user}" if user else "", f": {note}" if note else ""
    return Imprint([*kept, f"Revision {number}, issued{by} on {day(today)}{why}"], today, number)
