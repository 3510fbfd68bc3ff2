"""“I have last year's files”: the files come first, and the season is made from them."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRedirect

from surveys.access import ANALYSE, Request, season_view
from surveys.forms.starting import FilesSeasonForm
from surveys.forms.uploads import SHEET_ENDINGS
from surveys.imports import first_files
from surveys.imports.recognising import recognise
from surveys.models import Season, Upload
from surveys.sheets.escapemr import File
from surveys.sheets.grid import check_size
from surveys.sheets.problems import InputError, counted, refusal
from surveys.views.base import form_page, reporting
from surveys.views.starting import programs_to_start_in, stream_names, usual_program

_MOST_FILES = 30
_ABANDONED = "The files are discarded, and no season was made."


def from_files(request: Request) -> HttpResponse:
    """The files stay in the browser's form until the season is confirmed, so nothing is stored."""
    programs = programs_to_start_in(request.user)
    is_part = bool(request.headers.get("HX-Request"))
    template = f"starting/{'which_season' if is_part else 'files'}.html"
    context = {"endings": SHEET_ENDINGS, "streams": stream_names(programs)}
    if request.method != "POST":
        return render(request, template, context)
    answers = request.POST if "confirm" in request.POST else None
    try:
        files, program = _files(request), usual_program(programs)
        form = FilesSeasonForm(programs, files, answers, initial={"program": program})
        if answers is None:
            form.suggest(recognise(files, program))
    except InputError as error:
        return render(request, template, context | {"errors": list(map(str, error.problems[:5]))})

    def act() -> HttpResponse:
        program, stream = form.cleaned_data["program"], form.cleaned_data["stream"]
        upload = first_files.begin(program, stream, form.key(), form.given(), request.user)
        if not upload.season.is_draft:
            messages.info(request, f"You have {upload.season} already. This would add to it.")
        url = upload.get_absolute_url()
        return HttpResponseClientRedirect(url) if is_part else redirect(url)

    return form_page(request, form, act, "Start from files", "Preview", template, **context)


def _files(request: Request) -> list[File]:
    chosen = request.FILES.getlist("files")
    if not 1 <= len(chosen) <= _MOST_FILES:
        raise refusal("missing-value", f"Choose the season's files, up to {_MOST_FILES} at once.")
    for file in chosen:
        check_size(file.size or 0)
    return [File(file.name or "", file.read()) for file in chosen]


@require_POST
@season_view(ANALYSE)
def abandon(request: Request, season: Season) -> HttpResponse:
    with reporting(request):
        if first_files.abandon(season, request.user):
            messages.success(request, _ABANDONED)
        else:
            messages.info(request, f"{season} is in use, so it is kept.")
    return redirect("seasons")


def after_discarding(request: Request, upload: Upload) -> HttpResponse:
    season = upload.season
    if first_files.discard(upload, request.user):
        messages.success(request, _ABANDONED)
        return redirect("from-files")
    return redirect(first_files.waiting(season).first() or season)


def after_importing(request: Request, upload: Upload) -> str:
    """Where to go on to: the next file, and after the last, the estimate."""
    messages.success(request, f"Imported {upload.name}.")
    if held := upload.report.get("held"):
        messages.warning(request, f"{counted(held, 'row')} could not be read. See Review.")
    if upload.options.get("fills"):
        messages.info(request, "Its other seasons are being filled. They are under Seasons.")
    return (first_files.next_preview(upload.season) or upload.season).get_absolute_url()
