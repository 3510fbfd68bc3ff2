"""Trends, and the earlier years behind them."""

import base64
import binascii
from collections import defaultdict

from django.contrib import messages
from django.db import transaction
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse

from reports.annual.figures import YearFigure, program_figures, stream_figures
from reports.annual.forms import StreamOrderForm
from reports.annual.grandtab import grandtab_sheet
from reports.annual.trends import trend_blocks
from reports.document import Section
from reports.forms import AnnualFigureForm, HistoryForm
from reports.views.charts import sections_page
from surveys.access import ANALYSE, READ, Request, find_program, programs_for
from surveys.changes import audit
from surveys.changes.journal import Journal
from surveys.forms.setup import StreamForm
from surveys.history import import_history
from surveys.models import AnnualFigure, Run, Species, Stream
from surveys.sheets.escapemr import File
from surveys.sheets.grandtab import read_grandtab
from surveys.sheets.problems import refusal
from surveys.stream_order import StreamOrder
from surveys.views.base import download, form_page, posted


def index(request: Request) -> HttpResponse:
    programs, editable = programs_for(request.user), set(programs_for(request.user, ANALYSE))
    series: dict[object, list[YearFigure]] = defaultdict(list)
    for figure in program_figures(programs):
        series[figure.series].append(figure)
    bare = Stream.objects.filter(program__in=programs, seasons=None, annual_figures=None)
    shown = []
    for program in programs:
        own = [each for each in series.values() if each[0].stream.program == program]
        order = StreamOrder(each[0].stream for each in own)
        own.sort(key=lambda each: (order.place(each[0].stream), each[0].run_name))
        runs = {each[0].run_name: each[0] for each in own}
        spans = [(each[0], each[-1]) for each in own]
        unused = [stream for stream in bare if stream.program_id == program.pk]
        shown.append((program, program in editable, spans, runs, unused))
    return render(request, "reports/history.html", {"programs": shown})


def trend(request: Request, program: str, stream: str, species: str, run: str) -> HttpResponse:
    owner = find_program(request.user, program, READ)
    river = get_object_or_404(owner.streams, slug=stream)
    if not (figures := stream_figures(river, species, run)):
        raise Http404("The stream has no figures for this run.")
    context = {
        "title": f"{river}, {figures[0].run_name} run",
        "program": owner,
        "figures": [each for figure in figures for each in figure.every_extent],
        "may_edit": owner in programs_for(request.user, ANALYSE),
    }
    sections = [Section("trend", "Trend", list(trend_blocks(figures, len(figures))))]
    return sections_page(request, "reports/trend.html", lambda: sections, lambda: dict(context))


def export(request: Request, program: str, species: str, run: str) -> HttpResponse:
    owner = find_program(request.user, program, READ)
    if run not in Run.values or species not in Species.values:
        raise Http404("There is no such run.")
    return download(grandtab_sheet([owner], species, run), f"{owner.slug}-{run}-grandtab.csv")


def upload(request: Request, program: str) -> HttpResponse:
    owner = find_program(request.user, program, ANALYSE)
    form = HistoryForm(posted(request), request.FILES or None)

    def act() -> HttpResponse:
        given = form.cleaned_data
        file, confirmed = given["sheet"] or _previewed(given), "confirm" in request.POST
        if len(file.content) > form.MOST_BYTES:
            raise refusal("too-large", "A table of earlier years may be 1 MB at most.")
        history = read_grandtab(file.content, given["run"], given["species"])
        outcome = import_history(
            owner, history, file.name, request.user, not confirmed, given["species"]
        )
        if confirmed:
            messages.success(
                request,
                f"Imported {file.name}: {outcome.added:,} figures added, {len(outcome.differences):,} changed.",
            )
            return redirect("history")
        context = {"outcome": outcome, "history": history, "given": given, "name": file.name}
        context["previewed"] = base64.b64encode(file.content).decode()
        return render(request, "reports/history_preview.html", context)

    intro = "Bracketed years are preliminary, and a blank is not zero. You see what it would change before it is saved."
    return form_page(
        request, form, act, f"Import earlier years into {owner}", "Preview", intro=intro
    )


def _previewed(given: dict[str, str]) -> File:
    try:
        if content := base64.b64decode(
            given["previewed"].encode("ascii", "replace"), validate=True
        ):
            return File(given["name"], content)
    except binascii.Error:
        pass
    raise refusal("missing-value", "Choose a file.", column="sheet")


def new_stream(request: Request, program: str) -> HttpResponse:
    owner = find_program(request.user, program, ANALYSE)
    form = StreamForm(posted(request), instance=Stream(program=owner))

    def act() -> HttpResponse:
        Journal(request.user).save(form.instance)
        messages.success(request, f"{form.instance} is added. Give it a year's figure.")
        return redirect(f"{reverse('new-figure', args=[program])}?stream={form.instance.pk}")

    intro = "For a stream whose earlier figures you want to keep. A season adds its own stream."
    return form_page(request, form, act, f"Add a stream to {owner}", "Add", intro=intro)


def stream_order(request: Request, program: str) -> HttpResponse:
    owner = find_program(request.user, program, ANALYSE)
    form = StreamOrderForm(owner, posted(request))

    @transaction.atomic
    def act() -> HttpResponse:
        for stream in form.moved():
            Journal(request.user).save(stream)
        messages.success(request, "Tables now give the streams in this order.")
        return redirect("history")

    intro = (
        "Number the streams as tables should give them. Those with no number follow from north to "
        "south, if their name or their line on the map places them. A basin's streams stay together."
    )
    return form_page(request, form, act, f"Order of streams in {owner}", intro=intro)


def figure(request: Request, program: str, pk: int | None = None) -> HttpResponse:
    owner = find_program(request.user, program, ANALYSE)
    stored = (
        get_object_or_404(AnnualFigure, stream__program=owner, pk=pk)
        if pk is not None
        else AnnualFigure()
    )
    if request.method == "GET" and not owner.streams.exists():
        return redirect("new-stream", program)
    form = AnnualFigureForm(
        owner, posted(request), instance=stored, initial={} if pk else request.GET.dict()
    )

    def act() -> HttpResponse:
        if pk and "remove" in request.POST:
            Journal(request.user).delete(stored)
            return redirect("history")
        Journal(request.user).save(stored)
        return redirect("trend", owner.slug, stored.stream.slug, stored.species, stored.run)

    return form_page(
        request,
        form,
        act,
        "A year's figure",
        template="ledgers/row.html" if pk else "form_page.html",
        intro=(
            "For a year with no records here, or to say that a stream was not surveyed. A "
            "season's approved estimate of like extent takes its place."
        ),
        history=audit.history_of([AnnualFigure.history.filter(id=pk or 0)]),
    )
