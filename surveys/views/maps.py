"""The map, its table and its export. Positions of redds are for the program's members alone."""

from typing import cast

from django.http import FileResponse, Http404, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.gzip import gzip_page

from surveys.access import ENTER, Request, season_view
from surveys.carcasses import loading
from surveys.exports.files import spooled
from surveys.maps.periods import Periods
from surveys.maps.sightings import CARCASS, REDD, Find, finds_of
from surveys.maps.tiles import with_tiles
from surveys.models import Encounter, Season, Tally
from surveys.rivers.loading import markers_of
from surveys.rivers.outline import season_outline
from surveys.views.base import page_of

GEOJSON = "application/geo+json"


@season_view(ENTER)
def page(request: Request, season: Season) -> HttpResponse:
    outline = season_outline(season)
    pins = [(each.longitude, each.latitude, each.mile) for each in markers_of(season.stream_id)]
    context = {
        "drawn": {"outline": outline, "markers": pins},
        "has_line": bool(outline),
        "unpinned": [line["name"] for line in outline["lines"] if not line["is_pinned"]]
        if outline
        else [],
    }
    return with_tiles(render(request, "maps/map.html", context))


@gzip_page
@season_view(ENTER)
def points(request: Request, season: Season) -> HttpResponse:
    from surveys.maps.points import points_of_season

    return JsonResponse(points_of_season(season), json_dumps_params={"separators": (",", ":")})


@season_view(ENTER)
def record(request: Request, season: Season, kind: str, pk: int) -> HttpResponse:
    """The part of the map's page that a click fills."""
    from surveys.maps import tracks

    if kind == REDD:
        track = tracks.of_redd(season, get_object_or_404(season.reddsighting_set, pk=pk))
    elif kind == CARCASS:
        carcass = get_object_or_404(season.encounter_set, pk=pk).carcass_id
        sightings = loading.sightings(Encounter.objects.filter(carcass=carcass))
        track = tracks.of_carcass(season, list(sightings))
    else:
        tally = Tally.objects.filter(pk=get_object_or_404(season.tally_set, pk=pk).pk)
        track = tracks.of_carcass(season, list(loading.tallies(tally)))
    return render(request, "maps/chosen.html", {"track": track})


@season_view(ENTER)
def table(request: Request, season: Season) -> HttpResponse:
    from surveys.maps.listing import Lister

    periods, every = Periods(season), list(finds_of(season))
    kind, period = request.GET.get("kind", ""), request.GET.get("period", "")

    def is_chosen(find: Find) -> bool:
        is_of_kind = kind in ("", "redds" if find.kind == REDD else "carcasses")
        return is_of_kind and period in ("", periods.of(find.first).key)

    page = page_of(request, list(filter(is_chosen, every)))
    context = {
        "page": page,
        "rows": [(each, periods.of(each.find.first)) for each in Lister(season).listed(list(page))],
        "periods": sorted({periods.of(find.first) for find in every}),
        "kind": kind,
        "period": period,
    }
    return render(request, "maps/table.html", context)


@season_view(ENTER)
def export(request: Request, season: Season) -> HttpResponse:
    return geojson_download(season, request.GET.getlist("layer"))


def geojson_download(season: Season, layers: list[str]) -> HttpResponse:
    """With no layers named, all of them."""
    from surveys.maps.export import LAYERS, geojson_pieces

    if not set(layers) <= set(LAYERS):
        raise Http404(f"The layers are: {', '.join(LAYERS)}.")
    file = spooled(geojson_pieces(season, layers or LAYERS))
    name = "-".join([season.slug, *sorted(set(layers))]) + ".geojson"
    reply = FileResponse(file, as_attachment=True, filename=name, content_type=GEOJSON)
    return cast(HttpResponse, reply)
