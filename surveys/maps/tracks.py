"""One carcass's or redd's sightings on the river, and how far a carcass drifted."""

from collections.abc import Sequence
from typing import NamedTuple

from django.urls import reverse

from surveys.geo import in_words
from surveys.geo.network import over_ground, steps_of
from surveys.maps.locating import BY_MILE, Located, locate
from surveys.maps.sightings import Sighting
from surveys.models import ReachUse, ReddSighting, Season
from surveys.rivers.loading import surveyed
from surveys.sheets.entries import Entry, first_sighting
from surveys.sheets.values import tag_key
from surveys.sheets.writing import cell
from surveys.unit_factors import METRES_PER_MILE
from surveys.units import Units


class Stop(NamedTuple):
    what: str
    sighting: Sighting
    located: Located
    drift: str = ""

    @property
    def where(self) -> str:
        """It says which figures were recorded, and which come from the position."""
        sighting, located, sentences = self.sighting, self.located, []
        if sighting.river_mile is not None:
            drawn = ", and drawn there" if located.placed_by == BY_MILE else ""
            sentences.append(f"Recorded at river mile {cell(sighting.river_mile)}{drawn}.")
        if located.words:
            reach = f", in reach {located.reach}" if located.reach else ""
            sentences.append(f"By its position: {located.words}{reach}.")
        return " ".join(sentences) or ("" if located.point else "No position.")


class Track(NamedTuple):
    title: str
    url: str
    stops: list[Stop]
    is_redd: bool = False

    @property
    def points(self) -> list[tuple[float, float, int]]:
        """Longitude, latitude and the stop's number."""
        numbered = enumerate(self.stops, 1)
        return [(*stop.located.point, number) for number, stop in numbered if stop.located.point]


def of_carcass(season: Season, entries: Sequence[Entry]) -> Track:
    """`entries` are one fish's sightings, or one tally."""
    counted = [entry for entry in entries if not (entry.stored and entry.stored.excluded)]
    entries = sorted(counted or entries, key=lambda entry: entry.order)
    sightings = [
        Sighting(0, *entry.place.spot, entry.river_mile, entry.longitude, entry.latitude)
        for entry in entries
    ]
    located = locate(sightings, surveyed(season, ReachUse.CARCASSES))
    whats = (f"{entry.action.capitalize()} in {entry.place}" for entry in entries)
    stops, first = list(map(Stop, whats, sightings, located)), first_sighting(entries)
    start = entries.index(first)
    for at in range(start + 1, len(stops)):
        stops[at] = stops[at]._replace(drift=_drift(stops[start], stops[at], season.units))
    untagged = f"Tally of {first.count:,}" if first.is_tally else "Untagged carcass"
    title = f"Tag {first.tag}" if first.tag else untagged
    return Track(title, reverse("record", args=[season.slug, first.uuid]), stops)


def of_redd(season: Season, visit: ReddSighting) -> Track:
    name = visit.redd_id
    rows = season.reddsighting_set.filter(redd_id__iendswith=name.lstrip("0") or name)
    ordered = rows.select_related("reach").order_by("date")
    visits = [each for each in ordered if tag_key(each.redd_id) == tag_key(name)]
    sightings = [
        Sighting(
            v.pk,
            None,
            v.date,
            v.reach.code if v.reach else "",
            v.river_mile,
            v.longitude,
            v.latitude,
        )
        for v in visits
    ]
    whats = (
        ", ".join(filter(None, (str(v.date), f"reach {v.reach.code}" if v.reach else "", v.status)))
        for v in visits
    )
    located = locate(sightings, surveyed(season, ReachUse.REDDS))
    url = reverse("redd", args=[season.slug, visit.uuid])
    return Track(f"Redd {name}", url, list(map(Stop, whats, sightings, located)), is_redd=True)


def _drift(start: Stop, end: Stop, units: Units) -> str:
    """Along the river where both are on one line. Recorded miles are used only if positions lack."""
    first, last = start.located, end.located
    miles = start.sighting.river_mile, end.sighting.river_mile
    has_positions = start.sighting.has_position and end.sighting.has_position
    if miles[0] is not None and miles[1] is not None and not has_positions:
        return _moved((miles[0] - miles[1]) * METRES_PER_MILE, "by its recorded river miles", units)
    if first.line is not None and first.line == last.line:
        return _moved(first.along - last.along, "along the river", units)
    if first.point and last.point:
        metres = over_ground(steps_of([first.point, last.point]))[0]
        return f"{_distance(metres, units)} from where it was first found, in a straight line."
    return ""


def _moved(downstream: float, how: str, units: Units) -> str:
    if abs(downstream) < 1:
        return f"No drift, {how}."
    way = "downstream" if downstream > 0 else "upstream"
    return f"{_distance(abs(downstream), units)} {way} of where it was first found, {how}."


def _distance(metres: float, units: Units) -> str:
    near = in_words(metres) if units.distance.is_stored else f"{units.distance.of(metres):,.0f} ft"
    return f"{near} ({metres / METRES_PER_MILE:,.2f} mi)"
