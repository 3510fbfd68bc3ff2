"""A season's report: read it, add to it, and download it."""

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from reports import files, formats, seasons
from reports.archive import write_archive
from reports.document import Document
from reports.formats import FORMATS
from reports.forms import TextForm
from reports.models import ReportFile
from reports.views.charts import sections_page
from surveys.access import ANALYSE, ENTER, READ, Request, require, role_in, season_view
from surveys.exports.files import file_download, written
from surveys.models import Season, Status
from surveys.views.base import download, form_page, posted, reload_page, reporting


def _document(season: Season, draft: bool) -> Document | None:
    if draft:
        require(season, ANALYSE)
        return seasons.draft_report(season)
    return seasons.approved_report(season)


@season_view(READ)
def report(request: Request, season: Season, draft: bool) -> HttpResponse:
    document = _document(season, draft)
    if document is None and role_in(season) in ANALYSE:
        return redirect("draft-report", season.slug)
    context = {
        "document": document,
        "draft": draft,
        "formats": FORMATS,
        "is_approved": season.approvals.exists(),
    }
    return sections_page(
        request,
        "reports/season.html",
        lambda: document.sections if document else [],
        lambda: dict(context),
    )


@season_view(READ)
def report_file(request: Request, season: Season, draft: bool, kind: str) -> HttpResponse:
    if kind not in FORMATS or (document := _document(season, draft)) is None:
        raise Http404("There is no such report.")
    if not FORMATS[kind].has_charts:
        name = files.file_name(season, document, kind)
        return download(formats.render(document, kind), name, FORMATS[kind].content_type)
    file = files.request_file(season, document, kind, not draft, request.user)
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


@season_view(ANALYSE)
def text(request: Request, season: Season, section: str) -> HttpResponse:
    if section not in seasons.SECTIONS:
        raise Http404("There is no such section.")
    initial = season.report_texts.filter(section=section).values("text", "version").first()
    form = TextForm(posted(request), initial=dict(initial or {"version": 0}))

    def act() -> HttpResponse:
        seasons.save_text(season, section, user=request.user, **form.cleaned_data)
        messages.success(request, "Your text is in the draft.")
        return redirect("draft-report", season.slug)

    return form_page(request, form, act, f"Text for “{seasons.SECTIONS[section][0]}”")


@require_POST
@season_view(ANALYSE)
def reissue(request: Request, season: Season) -> HttpResponse:
    with reporting(request, "The approved report now has your text. Its figures have not changed."):
        seasons.reissue_with_text(season)
    return redirect("report", season.slug)


@season_view(ENTER)
def archive(request: Request, season: Season) -> HttpResponse:
    file = written(lambda output: write_archive(season, output))
    return file_download(file, f"{season.slug}-data.zip", "application/zip")
