"""“I am starting a season”: its stream, its reaches, its weekly periods and its crews."""

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import QuerySet
from django.http import HttpResponse
from django.shortcuts import redirect
from django.views.decorators.cache import never_cache

from surveys import people, seasons, setup
from surveys.access import ADMINISTER, ANALYSE, Request, programs_for, require, role_in, season_view
from surveys.forms.people import PersonForm
from surveys.forms.setup import NewSeasonForm, PeriodsForm
from surveys.forms.starting import ReachRowsForm
from surveys.models import Program, Reach, Role, Season, Stream, User
from surveys.sheets.dates import in_words
from surveys.sheets.problems import refusal
from surveys.views.base import form_page, posted
from surveys.views.people import new_password

_STEPS = ("Stream", "Reaches", "Periods", "Crews")


def programs_to_start_in(user: User) -> QuerySet[Program]:
    if not (programs := programs_for(user, ANALYSE)):
        raise PermissionDenied("Only a biologist or an admin can set up a season.")
    return programs


def usual_program(programs: QuerySet[Program]) -> Program:
    return programs.exclude(slug=people.EXAMPLES_PROGRAM).first() or programs[0]


def stream_names(programs: QuerySet[Program]) -> list[str]:
    streams = Stream.objects.filter(program__in=programs)
    return list(streams.values_list("name", flat=True).distinct())


def _step(name: str) -> dict[str, object]:
    return {"steps": _STEPS, "step": name}


def new_season(request: Request) -> HttpResponse:
    programs = programs_to_start_in(request.user)
    form = NewSeasonForm(programs, posted(request), initial={"program": usual_program(programs)})

    def act() -> HttpResponse:
        season = seasons.start_season(user=request.user, **form.cleaned_data)
        return (
            redirect("start-reaches", season.slug) if "guided" in request.POST else redirect(season)
        )

    context = _step("Stream") | {"streams": stream_names(programs)}
    return form_page(request, form, act, "New season", "Next", "starting/stream.html", **context)


@season_view(ANALYSE)
def reaches(request: Request, season: Season) -> HttpResponse:
    form = ReachRowsForm(season, posted(request))
    used = Reach.objects.filter(uses__season=season).distinct()

    @transaction.atomic
    def act() -> HttpResponse:
        for reach in form.reaches():
            setup.save_reach(season, reach, form.cleaned_data["uses"], True, request.user)
        if not used.exists():
            raise refusal("missing-value", "Give at least one reach a code.", column="code_0")
        return redirect("start-reaches" if "more" in request.POST else "start-periods", season.slug)

    context = _step("Reaches") | {"reaches": used}
    return form_page(request, form, act, "Reaches", "Next", "starting/reaches.html", **context)


@season_view(ANALYSE)
def periods(request: Request, season: Season) -> HttpResponse:
    form = PeriodsForm(posted(request))

    def act() -> HttpResponse:
        if not season.periods.exists():  # someone who steps back and on again adds no more
            _check_start(season, form)
            seasons.add_periods(season, user=request.user, **form.cleaned_data)
        return redirect("start-crews", season.slug)

    context = _step("Periods") | {"periods": list(season.periods.all())}
    return form_page(request, form, act, "Periods", "Next", "starting/periods.html", **context)


def _check_start(season: Season, form: PeriodsForm) -> None:
    first, last = season.days
    if not first <= form.cleaned_data["start"] <= last:
        message = f"{season} lies between {in_words(first)} and {in_words(last)}."
        raise refusal("date-outside-season", message, column="start")


@never_cache
@season_view(ANALYSE)
def crews(request: Request, season: Season) -> HttpResponse:
    program = season.stream.program
    if request.method == "POST":
        require(season, ADMINISTER)
    form = PersonForm(program, posted(request))
    form.fields["role"].initial = Role.CREW
    context = _step("Crews") | {
        "members": program.memberships.select_related("user").order_by("user__username"),
        "invitations": program.invitations.select_related("user"),
        "is_local": request.get_host().startswith(("localhost", "127.", "[::1]")),
        "may_add": role_in(season) in ADMINISTER,
    }

    @transaction.atomic
    def act() -> HttpResponse:
        if form.person:
            people.invite(program, form.person, form.cleaned_data["role"], request.user)
            messages.success(request, f"{form.person} is invited, and can accept on signing in.")
            return redirect("start-crews", season.slug)
        names = {name: form.cleaned_data[name] for name in ("username", "first_name", "last_name")}
        person = people.make_account(program, form.cleaned_data["role"], request.user, **names)
        return new_password(request, person, request.path)

    return form_page(request, form, act, "Crews", "Add", "starting/crews.html", **context)
