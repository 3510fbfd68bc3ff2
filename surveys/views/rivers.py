"""Set-up of a stream's lines and mile markers. The geometry loads NumPy, so it is imported late."""

import json
from typing import TYPE_CHECKING, Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from surveys.access import ANALYSE, Request, season_view
from surveys.forms import rivers as forms
from surveys.geo import Choices
from surveys.geo.reading import ALL_LAYERS, WhichLayerError
from surveys.maps.tiles import with_tiles
from surveys.models import RiverLine, Season
from surveys.rivers.loading import river_of
from surveys.rivers.outline import outline_of
from surveys.sheets.escapemr import File
from surveys.sheets.problems import InputError, counted
from surveys.views.base import form_page, page_of, posted, reporting, warn

if TYPE_CHECKING:
    from surveys.geo.river import River
    from surveys.maps.uploading import Preview

_MOST_CHANGES_SHOWN = 30
_ACTS = {"+": "Added", "~": "Changed", "-": "Removed"}


@season_view(ANALYSE)
def overview(request: Request, season: Season) -> HttpResponse:
    from surveys.maps import describing, saving

    stream, river = season.stream, river_of(season.stream_id)
    pks = dict(stream.lines.values_list("name", "pk"))
    form = forms.MarkerForm(list(pks), posted(request))
    changes = RiverLine.history.filter(stream=stream).defer("points").select_related("history_user")
    context: dict[str, Any] = {
        "markers": page_of(request, stream.markers.all(), 20),
        "files": stream.river_files.exclude(used_at=None).defer("content"),
        "changes": [(_ACTS[each.history_type], each) for each in changes[:_MOST_CHANGES_SHOWN]],
    }
    if river:
        context |= _drawn(river, season) | {
            "lines": [(facts, pks.get(facts.name, 0)) for facts in describing.facts_of(river)],
            "notes": list(describing.notes_on_reaches(season, river)),
        }

    def act() -> HttpResponse:
        warn(request, saving.add_markers(stream, [form.marker()], request.user))
        messages.success(request, "The marker is saved.")
        return redirect("river", season.slug)

    return with_tiles(form_page(request, form, act, "River", template="maps/river.html", **context))


def _drawn(river: "River", season: Season) -> dict[str, object]:
    pins = [(each.longitude, each.latitude, each.mile) for each in river.markers]
    return {"drawn": {"outline": outline_of(river, season), "markers": pins}}


@season_view(ANALYSE)
def upload(request: Request, season: Season) -> HttpResponse:
    from surveys.maps import uploading

    form = forms.LineFileForm(posted(request), request.FILES or None)

    def act() -> HttpResponse:
        file = uploading.receive(season, form.cleaned_data["file"], request.user)
        return redirect("river-file", season.slug, file.pk)

    intro = f"A centre line, a network, or a line for each reach. It serves all seasons of {season.stream}."
    return form_page(request, form, act, "Upload the river's line", "Preview", intro=intro)


@season_view(ANALYSE)
def preview(request: Request, season: Season, pk: int) -> HttpResponse:
    """Nothing is saved but what was last shown: `shown` holds the options of that preview."""
    from surveys.maps import uploading

    stored = get_object_or_404(season.stream.river_files, pk=pk)
    form = forms.LineOptionsForm(request.POST)
    context: dict[str, object] = {
        "file": stored,
        "form": form,
        "turn": request.POST.getlist("turn"),
    }
    made, layers = None, []
    try:
        if form.is_valid():
            given, choices = form.cleaned_data, form.choices(request.POST.getlist("turn"))
            options = uploading.Options(choices, given["keep"], tuple(given["add_reaches"]))
            context["shown"] = shown = json.dumps(choices) + str(options.keep)
            if "save" in request.POST and request.POST.get("shown") == shown:
                uploading.save(season, stored, options, request.user)
                messages.success(request, "The river's line is saved.")
                return redirect("river", season.slug)
            made = uploading.preview(season, File(stored.name, bytes(stored.content)), options)
            context |= _previewed(made, season) | {"is_changed": "save" in request.POST}
    except InputError as error:
        context |= {
            "problems": error.lines(),
            "is_question": error.problems[0].column in (*form.fields, "turn"),
        }
        layers = error.layers if isinstance(error, WhichLayerError) else []
    _offer(form, made, made.drawing.layers if made else layers)
    if not season.stream.lines.exists():
        form.offer("keep", ())
    return with_tiles(render(request, "maps/preview.html", context))


def _offer(form: forms.LineOptionsForm, made: "Preview | None", layers: list[str]) -> None:
    from surveys.geo.naming import properties_of

    each = [(name, name) for name in layers]
    form.offer("layer", [*each, (ALL_LAYERS, "All of them")] if len(layers) > 1 else ())
    properties = [(name, name) for name in properties_of(made.drawing.features)] if made else []
    for name in ("name_by", "reach_by"):
        found = made and getattr(made.draft, name)
        usual = [("", f"As found: {found or 'no property'}"), (forms.NO_PROPERTY, "No property")]
        form.offer(name, [*usual, *properties] if properties or form.data.get(name) else ())
    if not (made and made.reaches):
        del form.fields["add_reaches"]


def _previewed(made: "Preview", season: Season) -> dict[str, object]:
    from surveys.maps.describing import facts_of

    new = {shape.name for shape in made.draft.shapes}
    lines = [(facts, facts.name in new) for facts in facts_of(made.river)]
    return _drawn(made.river, season) | {"preview": made, "lines": lines}


@season_view(ANALYSE)
def upload_markers(request: Request, season: Season) -> HttpResponse:
    from surveys.geo.files import read_markers
    from surveys.maps import saving

    form = forms.MarkerFileForm(posted(request), request.FILES or None)

    def act() -> HttpResponse:
        given = form.cleaned_data
        choices = Choices(given["projection"], given["layer"])
        markers, notes = read_markers(given["file"].content, choices)
        notes += saving.add_markers(season.stream, markers, request.user, given["replace"])
        warn(request, notes)
        messages.success(
            request, f"The river has {counted(season.stream.markers.count(), 'marker')}."
        )
        return redirect("river", season.slug)

    return form_page(request, form, act, "Upload mile markers", "Pin the markers")


@require_POST
@season_view(ANALYSE)
def remove_markers(request: Request, season: Season, pk: int | None = None) -> HttpResponse:
    from surveys.maps import saving

    pks = None if pk is None else [get_object_or_404(season.stream.markers, pk=pk).pk]
    with reporting(request, "The marker is removed." if pks else "The markers are removed."):
        saving.remove_markers(season.stream, request.user, pks)
    return redirect("river", season.slug)


@require_POST
@season_view(ANALYSE)
def change_line(request: Request, season: Season, pk: int, action: str) -> HttpResponse:
    from surveys.maps import saving

    line = get_object_or_404(season.stream.lines, pk=pk)
    act, done = {
        "turn": (saving.turn, f"The other end of {line} is now downstream."),
        "main": (saving.make_main, f"{line} is now the main line."),
        "remove": (saving.remove_line, f"{line} is removed."),
    }[action]
    with reporting(request, done):
        act(line, request.user)
    return redirect("river", season.slug)


@season_view(ANALYSE)
def tolerance(request: Request, season: Season) -> HttpResponse:
    from surveys.maps import saving

    form = forms.ToleranceForm(season, posted(request))

    def act() -> HttpResponse:
        if form.has_changed():
            saving.set_tolerance(season.stream, form.cleaned_data["metres"], request.user)
        return redirect("river", season.slug)

    return form_page(request, form, act, "Distance from the river")
