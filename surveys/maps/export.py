"""A season's map as GeoJSON, made a few features at a time."""

import json
from collections.abc import Collection, Iterator, Mapping
from datetime import date
from itertools import chain, groupby
from operator import itemgetter

from surveys.geo.river import River
from surveys.intake.commit import batches
from surveys.maps.describing import facts_of
from surveys.maps.listing import Listed, Lister
from surveys.maps.periods import Periods
from surveys.maps.sightings import CARCASS, REDD, TALLY, Find, Sighting, finds_of
from surveys.models import Action, ReachUse, Season
from surveys.rivers.loading import river_of, surveyed_on

LAYERS = ("lines", "reaches", "markers", "carcasses", "recaptures", "redds")
_LAYER_OF = {CARCASS: "carcasses", TALLY: "carcasses", REDD: "redds"}
_NAMED_AS = {CARCASS: "tag", TALLY: "colour", REDD: "redd_id"}
_WARNING = "Positions of redds are not for publication."


def geojson_pieces(season: Season, layers: Collection[str] = LAYERS) -> Iterator[bytes]:
    """A record that cannot be placed has no geometry, so that the file still counts it."""
    about = {"type": "FeatureCollection", "name": season.slug, "note": _WARNING}
    whose = {"is_simulated": season.is_simulated, "credit": season.credit}
    yield json.dumps(about | whose).removesuffix("}").encode() + b', "features": [\n'
    river = river_of(season.stream_id)
    features = chain(
        river_features(season, river, layers) if river else (), _records(season, layers)
    )
    for number, batch in enumerate(batches(features)):
        yield (",\n" * bool(number) + ",\n".join(batch)).encode()
    yield b"\n]}\n"


def river_features(season: Season, river: River, layers: Collection[str]) -> Iterator[str]:
    for shape, facts in (
        zip(river.shapes, facts_of(river), strict=True) if "lines" in layers else ()
    ):
        told = {"line": shape.name, "length_km": facts.length_km, "is_pinned": bool(facts.markers)}
        miles = {"low_mile": facts.low_mile, "high_mile": facts.high_mile}
        # Downstream, as lines are usually drawn, and as an upload assumes.
        yield _feature("lines", "LineString", shape.points[::-1], told | miles)
    for use in (ReachUse.CARCASSES, ReachUse.REDDS) if "reaches" in layers else ():
        for stretch in surveyed_on(river, season, use).stretches:
            told = {
                "reach": stretch.code,
                "use": use.value,
                "line": river.shapes[stretch.line].name,
            }
            miles = {"low_mile": round(stretch.low, 3), "high_mile": round(stretch.high, 3)}
            points = river.course_of(stretch)[::-1].round(7).tolist()
            yield _feature("reaches", "LineString", points, told | miles)
    for marker in river.markers if "markers" in layers else ():
        point = (marker.longitude, marker.latitude)
        yield _feature("markers", "Point", point, {"line": marker.line, "river_mile": marker.mile})


def _records(season: Season, layers: Collection[str]) -> Iterator[str]:
    lister, periods, river = Lister(season), Periods(season), river_of(season.stream_id)
    lines = [shape.name for shape in river.shapes] if river else []

    def features(finds: Iterator[Find], layer: str = "") -> Iterator[str]:
        for listed in (each for batch in batches(finds) for each in lister.listed(batch)):
            told = _properties(listed, periods.of(listed.find.first).key, lines)
            yield _feature(
                layer or _LAYER_OF[listed.find.kind], "Point", listed.located.point, told
            )

    if {"carcasses", "redds"} & set(layers):
        yield from features(find for find in finds_of(season) if _LAYER_OF[find.kind] in layers)
    if "recaptures" in layers:
        yield from features(_recaptures(season), "recaptures")


def _recaptures(season: Season) -> Iterator[Find]:
    """Every sighting of a carcass but its first."""
    rows = season.encounter_set.filter(excluded=False, carcass__tag__gt="").values_list(
        "carcass", "action", "pk", "period__number", "survey__date", "survey__reach__code",
        "river_mile", "longitude", "latitude",
    )  # fmt: skip
    for _, own in groupby(rows.order_by("carcass_id", "pk").iterator(5000), itemgetter(0)):
        ordered = sorted(own, key=lambda row: (row[3], row[4] or date.max, row[1] != Action.TAGGED))
        for _, _, pk, period, day, reach, *where in ordered[1:]:
            sighting = Sighting(pk, period, day, reach or "", *where)
            yield Find(CARCASS, 1, sighting, sighting)


def _properties(listed: Listed, period: str, lines: list[str]) -> dict[str, object]:
    find, located = listed.find, listed.located
    return {
        "id": str(listed.uuid),
        _NAMED_AS[find.kind]: listed.name or None,
        "count": find.amount,
        "period": int(period) if period.isdigit() else None,
        "date": find.first.day and find.first.day.isoformat(),
        "reach": find.shown.reach or None,
        "river_mile": find.shown.river_mile,
        "placed_by": located.placed_by or None,
        "line": None if located.line is None else lines[located.line],
        "mile_from_position": None if located.mile is None else round(located.mile, 3),
        "reach_from_position": located.reach or None,
        "metres_from_line": None if located.off is None else round(located.off),
    }


def _feature(layer: str, shape: str, coordinates: object, told: Mapping[str, object]) -> str:
    geometry = coordinates and {"type": shape, "coordinates": coordinates}
    feature = {"type": "Feature", "geometry": geometry, "properties": {"layer": layer, **told}}
    return json.dumps(feature, separators=(",", ":"))
