"""A season as the stages that need no database see it."""

from typing import Any

from django.conf import settings

from surveys.intake.kind import Kind
from surveys.intake.scope import Scope
from surveys.models import Reach, Season
from surveys.models.own_fields import own_columns_of


def scope_of(season: Season, kind: Kind[Any], is_one_of_many: bool = False) -> Scope:
    periods = season.periods.values_list("start_date", "end_date")
    reaches = Reach.objects.filter(uses__season=season).values_list("code", "name")
    return Scope(
        str(season),
        season.stream.name,
        season.species,
        season.run,
        season.year,
        *season.days,
        tuple(day for days in periods for day in days if day),
        tuple(sorted(kind.known_dates(season))),
        frozenset(text.casefold() for texts in reaches for text in texts if text),
        is_one_of_many,
        own_columns=own_columns_of(season, kind.kind),
        time_zone=settings.TIME_ZONE,
        days_beyond=0 if is_one_of_many else kind.days_beyond(season),
    )
