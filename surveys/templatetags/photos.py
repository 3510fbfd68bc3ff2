"""Photographs, on the page of any record."""

from collections.abc import Iterable
from typing import Protocol
from uuid import UUID

from django import template

from surveys.models import Season
from surveys.photos import subjects

register = template.Library()


class _Identified(Protocol):
    uuid: UUID


@register.inclusion_tag("photos/of_record.html")
def photographs_of(
    season: Season, record: UUID, related: Iterable[_Identified] = ()
) -> dict[str, object]:
    """A new one goes on `record`. Those of `related`, such as a fish's other sightings, show too."""
    found = season.photographs.filter(record__in=[record, *(each.uuid for each in related)])
    photographs = list(found.select_related("user", "removed_by"))
    return {
        "season": season,
        "record": record,
        "photographs": [each for each in photographs if not each.removed_at],
        "removed": [each for each in photographs if each.removed_at],
    }


@register.inclusion_tag("photos/unattached.html")
def unattached_photographs(season: Season) -> dict[str, object]:
    return {"season": season, "count": subjects.unattached(season).count()}
