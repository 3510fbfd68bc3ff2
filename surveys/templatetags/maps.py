"""Maps within other pages."""

from collections.abc import Sequence
from uuid import UUID

from django import template

from surveys.maps.tiles import tile_settings
from surveys.models import Season
from surveys.rivers.outline import season_outline
from surveys.sheets.entries import Entry

register = template.Library()
register.simple_tag(tile_settings)


@register.inclusion_tag("maps/small.html")
def carcass_map(season: Season, sightings: Sequence[Entry]) -> dict[str, object]:
    if all(each.latitude is None and each.river_mile is None for each in sightings):
        return {}
    from surveys.maps.tracks import of_carcass

    return {
        "season": season,
        "track": of_carcass(season, sightings),
        "drawn": {"outline": season_outline(season)},
    }


@register.inclusion_tag("maps/small.html")
def redd_map(season: Season, uuid: UUID) -> dict[str, object]:
    """`uuid` is that of any of its visits."""
    if not (visit := season.reddsighting_set.filter(uuid=uuid).first()):
        return {}
    from surveys.maps.tracks import of_redd

    return {
        "season": season,
        "track": of_redd(season, visit),
        "drawn": {"outline": season_outline(season)},
    }
