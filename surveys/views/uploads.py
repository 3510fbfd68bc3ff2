"""Upload, preview, confirm and undo."""

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRedirect

from surveys.access import ANALYSE, ENTER, Request, require, role_in, season_view
from surveys.forms.uploads import AnswersForm, EscapeMRForm, UploadForm
from surveys.imports import first_files, other_kinds, rechecking, uploads
from surveys.imports.originals import account_rows
from surveys.imports.progress import catch_up
from surveys.imports.report import rows_in
from surveys.imports.undo import undo
from surveys.intake.plan.questions import AMBIGUOUS_OVERLAP
from surveys.intake.rows.choosing import SEVERAL_STREAMS
from surveys.intake.rows.totals import BARE_TOTAL
from surveys.intake.sources.choosing import WHICH_SHEET
from surveys.intake.tables.positions import NEEDS_HEMISPHERE, NEEDS_ZONE
from surveys.intake.tables.signs import UNDECIDED
from surveys.models import Outcome, Season, Upload
from surveys.seasons import reaches_of
from surveys.sheets.escapemr import ROLES
from surveys.sheets.problems import InputError, Problem
from surveys.sheets.profiles import shipped
from surveys.sheets.template import template_workbook
from surveys.sheets.writing import to_csv
from surveys.views.base import XLSX, download, form_page, page_of, posted, reload_page, reporting
from surveys.views.first_files import after_discarding, after_importing

_QUESTIONS = (
    AMBIGUOUS_OVERLAP, BARE_TOTAL, SEVERAL_STREAMS, UNDECIDED, WHICH_SHEET, NEEDS_HEMISPHERE, NEEDS_ZONE,
    "redd-numbering", "ambiguous-column", "ambiguous-date", "ambiguous-adipose", "ambiguous-unit", "missing-column",
)  # fmt: skip
_MOST_ROWS_TRIED = 50_000  # a larger file takes too long to read at each answer
_PROBLEMS_SHOWN = 200


@season_view(ENTER)
def index(request: Request, season: Season) -> HttpResponse:
    form = UploadForm(
        role_in(season),
        posted(request),
        request.FILES or None,
        initial={"kind": request.GET.get("kind")},
    )

    def act() -> HttpResponse:
        said, files = form.cleaned_data["kind"], {"sheet": form.cleaned_data["sheet"]}
        kind = said or other_kinds.CARCASSES
        # A season that is not set up takes its reaches and periods from its first file.
        is_bare = not (season.periods if kind == "carcasses" else season.reach_uses).exists()
        options = {"create": True} if is_bare and role_in(season) in ANALYSE else {}
        options |= {} if said else {other_kinds.UNSAID: True}
        upload = uploads.receive(season, kind, files, request.user, options=options)
        uploads.start(upload)
        return redirect(upload)

    page = page_of(request, season.upload_set.select_related("created_by").defer("journal"), 25)
    context = {
        "page": page,
        "profiles": season.stream.program.profiles.defer("data"),
        "shipped": shipped(),
    }
    return form_page(request, form, act, "Upload", "Preview", "uploads/index.html", **context)


@season_view(ANALYSE)
def escapemr(request: Request, season: Season) -> HttpResponse:
    form = EscapeMRForm(posted(request), request.FILES or None)
    if not season.upload_set.filter(
        kind="escapemr", imported_at__isnull=False, undone_at=None
    ).exists():
        del form.fields["replace"]

    def act() -> HttpResponse:
        given = form.cleaned_data
        estimate = {"method": "" if given["model"] == "usual" else "cjs"} | (
            {"capture": "1", "survival": "1"} if given["model"] == "constant" else {}
        )
        files = {role: given[role] for role in ROLES if given[role]}
        options = {"replace": given.get("replace", False), "estimate": estimate}
        upload = uploads.receive(
            season, "escapemr", files, request.user, options=options, confirmed=True
        )
        uploads.start(upload)
        if upload.state == "refused" and not upload.error:
            uploads.discard(upload)
            raise InputError(*(Problem(**problem) for problem in upload.report["errors"]))
        return _after(request, upload)

    intro = "The same files that escapeMR takes. If anything is wrong with one, nothing is saved."
    return form_page(
        request,
        form,
        act,
        "Upload escapeMR files",
        "Upload and estimate",
        intro=intro,
    )


@season_view(ENTER)
def detail(request: Request, season: Season, pk: int) -> HttpResponse:
    upload = catch_up(get_object_or_404(season.upload_set.defer("journal"), pk=pk))
    if request.headers.get("HX-Request"):
        if upload.state == "imported" and first_files.is_one(upload):
            return HttpResponseClientRedirect(after_importing(request, upload))
        return (
            render(request, "parts/progress.html", {"job": upload, "url": request.path})
            if upload.is_pending
            else reload_page()
        )
    may_act = role_in(season) in uploads.roles_to_handle(upload, request.user)
    form = AnswersForm(upload, role_in(season) in ANALYSE, posted(request))

    def act() -> HttpResponse:
        require(season, uploads.roles_to_handle(upload, request.user))
        uploads.answer(upload, form.reading(), form.options())
        return redirect(upload)

    lists = {
        name: upload.report.get(name, [])[:_PROBLEMS_SHOWN]
        for name in ("errors", "warnings", "differences")
    }
    # The form shows each question beside its answers.
    questions = [each for each in lists["errors"] if each["code"] in _QUESTIONS]
    error_codes = {each["code"] for each in upload.report.get("errors", [])}
    only_asks = may_act and bool(error_codes) and error_codes <= {*_QUESTIONS, "unknown-code"}
    files = upload.files.defer("content")
    return form_page(
        request,
        form,
        act,
        upload.name,
        template="uploads/detail.html",
        upload=upload,
        files=files,
        questions=questions,
        only_asks=only_asks,
        lists_errors=not only_asks or len(questions) < upload.report["error_count"],
        may_act=may_act,
        reread=season.upload_set.filter(pk=upload.options.get("rereads"))
        .only("name", "season")
        .first(),
        differs=rechecking.differs(upload),
        doubts=rechecking.doubts(upload),
        held=upload.held_rows.filter(outcome=Outcome.HELD).count(),
        is_live=upload.report.get("account", {}).get("rows_read", 0) <= _MOST_ROWS_TRIED
        and form.columns,
        to_fill=_seasons_to_fill(upload),
        shared_with=Upload.objects.filter(
            season__stream=season.stream, options__shared_from=upload.pk
        )
        .select_related("season__stream")
        .defer("journal")
        if upload.options.get("fills")
        else (),
        **lists,
    )


def _seasons_to_fill(upload: Upload) -> dict[str, int]:
    fills = set(upload.options.get("fills", ()))
    others = (
        each for each in upload.report.get("elsewhere", []) if fills >= set(each["differs_in"])
    )
    rows = [each["rows"] for each in others]
    return {"seasons": len(rows), "rows": sum(rows)}


@require_POST
@season_view(ENTER)
def try_answers(request: Request, season: Season, pk: int) -> HttpResponse:
    """The file's total with the answers as they stand on the page. Nothing is stored."""
    upload = get_object_or_404(season.upload_set.defer("journal"), pk=pk)
    require(season, uploads.roles_to_handle(upload, request.user))
    form = AnswersForm(upload, role_in(season) in ANALYSE, request.POST)
    if (
        not (form.columns and form.is_valid())
        or upload.report["account"]["rows_read"] > _MOST_ROWS_TRIED
    ):
        return HttpResponse(status=204)
    running = uploads.tried(upload, form.reading()).to_dict()
    context = {
        "running": running,
        "is_update": True,
        "late_codes": form.late_codes(running["code_rows"]),
    }
    return render(request, "uploads/running.html", context)


@require_POST
@season_view(ENTER)
def act_on(request: Request, season: Season, pk: int, action: str) -> HttpResponse:
    upload = get_object_or_404(season.upload_set, pk=pk)
    require(season, uploads.roles_to_handle(upload, request.user))
    with reporting(request):
        if action == "confirm":
            uploads.confirm(upload)
            if upload.state == "imported" and first_files.is_one(upload):
                return redirect(after_importing(request, upload))
        elif action == "undo":
            undo(upload, request.user)
        elif first_files.is_one(upload) or season.is_draft:
            return after_discarding(request, upload)
        else:
            uploads.discard(upload)
            return redirect("uploads", season.slug)
    return redirect(upload)


@require_POST
@season_view(ANALYSE)
def recheck(request: Request, season: Season, pk: int) -> HttpResponse:
    upload = get_object_or_404(season.upload_set, pk=pk)
    with reporting(request):
        uploads.start(check := rechecking.receive_again(upload, request.user))
        return redirect(check)
    return redirect(upload)


@season_view(ENTER)
def rows(request: Request, season: Season, pk: int, line: int) -> HttpResponse:
    """The rows behind one line of the account, as the file has them."""
    upload = get_object_or_404(season.upload_set.defer("journal"), pk=pk)
    groups = upload.report.get("account", {}).get("rows", [])
    if line >= len(groups):
        raise Http404("The account has no such line.")
    page = page_of(request, rows_in(groups[line]))
    header, found = account_rows(upload, groups[line]["file"], list(page))
    context = {
        "upload": upload,
        "group": groups[line],
        "page": page,
        "header": header,
        "rows": found,
    }
    return render(request, "uploads/rows.html", context)


@season_view(ENTER)
def original(request: Request, season: Season, pk: int, role: str) -> HttpResponse:
    file = get_object_or_404(
        get_object_or_404(season.upload_set.only("pk"), pk=pk).files, role=role
    )
    return download(bytes(file.content), file.name, "application/octet-stream")


@season_view(ENTER)
def problems(request: Request, season: Season, pk: int) -> HttpResponse:
    report = get_object_or_404(season.upload_set, pk=pk).report
    has_tables = bool(report.get("readings"))
    rows = [
        [level, p["row"], p["column"], p["code"], p["message"], *[p.get("file")] * has_tables]
        for level in ("error", "warning")
        for p in report.get(f"{level}s", [])
    ]
    rows += [
        [
            "difference",
            d["row"],
            None,
            None,
            f"{d['record']}: {d['change']}",
            *[d.get("table")] * has_tables,
        ]
        for d in report.get("differences", [])
    ]
    return download(
        to_csv([["level", "row", "column", "code", "message", *["table"] * has_tables], *rows]),
        f"upload-{pk}-problems.csv",
    )


@season_view(ENTER)
def template(request: Request, season: Season) -> HttpResponse:
    reaches, periods = (
        [reach.code for reach in reaches_of(season)],
        [period.number for period in season.periods.all()],
    )
    return download(
        template_workbook(reaches, periods, season.crews_measure_in),
        f"{season.slug}-template.xlsx",
        XLSX,
    )


@season_view(ENTER)
def paper_sheet(request: Request, season: Season) -> HttpResponse:
    return render(
        request,
        "uploads/paper.html",
        {
            "tagged": range(1, 19),
            "chopped": range(1, 7),
            "recaptures": range(24),
            "thirds": range(3),
        },
    )


def _after(request: Request, upload: Upload) -> HttpResponse:
    if upload.state != "imported":
        return redirect(upload)
    messages.success(request, f"Imported {upload.name}.")
    for problem in upload.report["warnings"][:5]:
        messages.warning(request, str(Problem(**problem)))
    return redirect(upload.season)
