"""Setting up a stream, its reaches, a season and its periods."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from surveys import seasons, setup
from surveys.access import ANALYSE, Request, season_view
from surveys.changes.writing import save
from surveys.forms.setup import (
    PeriodForm,
    PeriodsForm,
    ProtocolForm,
    ReachForm,
    StreamForm,
)
from surveys.models import Reach, Season, Stream, SurveyPeriod
from surveys.own_fields import KIND_LABELS
from surveys.views import gauges
from surveys.views.base import form_page, posted, reporting


@season_view(ANALYSE)
def overview(request: Request, season: Season) -> HttpResponse:
    uses: dict[int, list[str]] = {}
    for use in season.reach_uses.all():
        uses.setdefault(use.reach_id, []).append(
            use.use_in_words + ("" if use.in_study_area else " (outside the study area)")
        )
    context = {
        "reaches": [
            (reach, ", ".join(uses.get(reach.pk, []))) for reach in season.stream.reaches.all()
        ],
        "periods": season.periods.all(),
        **gauges.card_context(season),
        "cutoffs": season.cutoffs.order_by("ad_clip", "sex"),
        "own_fields": [
            (field, KIND_LABELS[field.kind])
            for field in season.stream.program.own_fields.order_by("kind", "pk")
        ],
    }
    return render(request, "setup/overview.html", context)


@season_view(ANALYSE)
def stream(request: Request, season: Season) -> HttpResponse:
    form = StreamForm(posted(request), instance=Stream.objects.get(pk=season.stream_id))

    def act() -> HttpResponse:
        save(form.instance, request.user)
        return redirect("setup", season.slug)

    return form_page(
        request,
        form,
        act,
        "Stream",
        intro="These apply to all of the stream's seasons.",
    )


@season_view(ANALYSE)
def protocol(request: Request, season: Season) -> HttpResponse:
    form = ProtocolForm(posted(request), instance=season)

    def act() -> HttpResponse:
        if form.has_changed():
            setup.save_protocol(season, form.cutoffs(), request.user)
        return redirect("setup", season.slug)

    return form_page(request, form, act, "Protocol")


@season_view(ANALYSE)
def reach(request: Request, season: Season, pk: int | None = None) -> HttpResponse:
    instance = (
        get_object_or_404(season.stream.reaches, pk=pk)
        if pk is not None
        else Reach(stream=season.stream)
    )
    form = ReachForm(season, posted(request), instance=instance)

    def act() -> HttpResponse:
        setup.save_reach(
            season, instance, form.uses(), form.cleaned_data["in_study_area"], request.user
        )
        messages.success(request, f"Reach {instance.code} is saved.")
        return redirect("new-reach" if "another" in request.POST else "setup", season.slug)

    intro = (
        "Other seasons may share this reach. If its bounds have changed, add a new reach instead."
        if pk
        else ""
    )
    return form_page(
        request,
        form,
        act,
        f"Reach {instance.code}" if pk else "Add a reach",
        intro=intro,
        another=not pk,
    )


@season_view(ANALYSE)
def add_periods(request: Request, season: Season) -> HttpResponse:
    form = PeriodsForm(posted(request))

    def act() -> HttpResponse:
        seasons.add_periods(season, user=request.user, **form.cleaned_data)
        return redirect("setup", season.slug)

    intro = "A period is one pass of all reaches. Periods that are never surveyed do no harm."
    return form_page(request, form, act, "Add weekly periods", "Add periods", intro=intro)


@season_view(ANALYSE)
def period(request: Request, season: Season, pk: int | None = None) -> HttpResponse:
    instance = (
        get_object_or_404(season.periods, pk=pk) if pk is not None else SurveyPeriod(season=season)
    )
    form = PeriodForm(posted(request), instance=instance)

    def act() -> HttpResponse:
        setup.save_period(instance, request.user)
        return redirect("setup", season.slug)

    return form_page(
        request,
        form,
        act,
        str(instance) if pk else "Add a period",
        template="setup/period.html",
    )


@require_POST
@season_view(ANALYSE)
def remove_period(request: Request, season: Season, pk: int) -> HttpResponse:
    with reporting(request, "The period is removed."):
        setup.remove_period(get_object_or_404(season.periods, pk=pk), request.user)
    return redirect("setup", season.slug)
