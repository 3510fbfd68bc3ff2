"""A season's report: read it, revise it, and download it."""

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from reports import files, formats, seasons
from reports.archive import write_archive
from reports.document import Document, Section, in_words
from reports.formats import FORMATS
from reports.formats.web import shown_sections
from reports.models import ReportFile
from reports.publication import lacking
from reports.views.charts import sections_page
from reports.writing.assembly import names_of
from reports.writing.forms import RevisionForm
from reports.writing.places import places_of, with_room_to_write
from reports.writing.revisions import Issue, Published, issue_revision, issues_of
from surveys.access import ANALYSE, ENTER, READ, Request, require, role_in, season_view
from surveys.exports.files import file_download, written
from surveys.models import Season, Status
from surveys.views.base import download, reload_page, reporting


@season_view(READ)
def report(request: Request, season: Season, draft: bool) -> HttpResponse:
    if draft:
        require(season, ANALYSE)
    if request.GET.get("chart"):
        return sections_page(request, "", lambda: _sections(season, draft))
    issues, can_write = issues_of(season), role_in(season) in ANALYSE
    if not issues and can_write and not draft:
        return redirect("draft-report", season.slug)
    state = Published(season, issues) if issues and can_write else None
    context: dict[str, object] = {
        "draft": draft,
        "formats": FORMATS,
        "published": state,
        "issues": _visible(season, issues)[::-1],
        "lacking": in_words(lacks) if draft and (lacks := lacking(season)) else "",
    }
    if draft:
        document = seasons.draft_report(season)
        places = places_of(season, names_of(seasons.draft_findings(season)), state)
        shown = shown_sections(with_room_to_write(document))
        sections = [{**section, "place": places[section["key"]]} for section in shown]
        context |= {"document": document, "sections": sections}
    elif issues:
        document = issues[-1].document()
        context |= {"document": document, "sections": shown_sections(document.sections)}
    return render(request, "reports/season.html", context)


def _sections(season: Season, draft: bool) -> list[Section]:
    document = seasons.draft_report(season) if draft else seasons.approved_report(season)
    return document.sections if document else []


def _visible(season: Season, issues: list[Issue]) -> list[Issue]:
    """Crews and managers see only the figure that is approved now, in each of its revisions."""
    if role_in(season) in ANALYSE:
        return issues
    return [issue for issue in issues if issue.approval.run_id == issues[-1].approval.run_id]


def _asked_for(request: Request, season: Season, draft: bool) -> tuple[Document, bool]:
    """The document, and whether everyone in the program may have its file."""
    if draft:
        require(season, ANALYSE)
        return seasons.draft_report(season), False
    issues, wanted = _visible(season, issues_of(season)), request.GET.get("issued")
    for issue in reversed(issues):
        if wanted in (None, str(issue.report.pk)):
            return issue.document(), issue.approval.run_id == issues[-1].approval.run_id
    raise Http404("There is no such report.")


@season_view(READ)
def report_file(request: Request, season: Season, draft: bool, kind: str) -> HttpResponse:
    if kind not in FORMATS:
        raise Http404("There is no such report.")
    document, is_approved = _asked_for(request, season, draft)
    if not FORMATS[kind].has_charts:
        name = files.file_name(season, document, kind)
        return download(formats.render(document, kind), name, FORMATS[kind].content_type)
    file = files.request_file(season, document, kind, is_approved, request.user)
    return redirect("file-content" if file.status == Status.DONE else "file", season.slug, file.pk)


def _file(season: Season, pk: int, *deferred: str) -> ReportFile:
    visible = ReportFile.objects.filter(season=season).defer("document", *deferred)
    return get_object_or_404(
        visible if role_in(season) in ANALYSE else visible.filter(is_approved=True), pk=pk
    )


@season_view(READ)
def file(request: Request, season: Season, pk: int) -> HttpResponse:
    job = _file(season, pk, "content")
    context = {"job": job, "url": request.path}
    if request.headers.get("HX-Request"):
        return render(request, "parts/progress.html", context) if job.is_pending else reload_page()
    return render(request, "reports/file.html", context)


@season_view(READ)
def file_content(request: Request, season: Season, pk: int) -> HttpResponse:
    made = _file(season, pk)
    if made.status != Status.DONE:
        return redirect("file", season.slug, pk)
    return download(bytes(made.content), made.name, FORMATS[made.format].content_type)


@require_POST
@season_view(ANALYSE)
def reissue(request: Request, season: Season) -> HttpResponse:
    form = RevisionForm(request.POST)
    if not form.is_valid():
        messages.error(request, "A revision's note is plain text of at most 200 characters.")
        return redirect("report", season.slug)
    with reporting(request):
        note, seen = form.cleaned_data["note"], request.POST.get("wording", "")
        if issue := issue_revision(season, user=request.user, note=note, seen=seen):
            messages.success(
                request, f"Revision {issue.revision} is issued. Its figures are as approved."
            )
        else:
            messages.info(request, "The approved report has every edit, so it needs no revision.")
    return redirect("report", season.slug)


@season_view(ENTER)
def archive(request: Request, season: Season) -> HttpResponse:
    file = written(lambda output: write_archive(season, output))
    return file_download(file, f"{season.slug}-data.zip", "application/zip")
