"""The import command, run on files that a test writes, and what the season then holds."""

import io
import json
from contextlib import suppress

from django.core.management import CommandError, call_command

from surveys import models as m

SEASON = "trial-creek-fall-2025"


def run(command, *arguments):
    """What it printed, as JSON if it was asked for, and its refusal if any."""
    out, refusal = io.StringIO(), None
    try:
        call_command(command, *map(str, arguments), stdout=out, stderr=io.StringIO())
    except CommandError as error:
        refusal = str(error)
    with suppress(ValueError):
        return json.loads(out.getvalue()), refusal
    return out.getvalue(), refusal


def import_file(path, *options):
    season = [] if "--season" in options else ["--season", SEASON]
    return run("import", path, "--create", "--json", *season, *options)


def _sum(rows, field):
    return sum(getattr(row, field) for row in rows)


def _handlings():
    return [*m.Encounter.objects.filter(excluded=False), *m.Tally.objects.filter(excluded=False)]


def _passage():
    return m.PassageCount.objects.exclude(up=None)


MEASURES = {
    "handled": lambda: sum(getattr(row, "count", 1) for row in _handlings()),
    "tags": lambda: m.Carcass.objects.exclude(tag="").count(),
    "tag_sightings": lambda: m.Encounter.objects.exclude(carcass__tag="").count(),
    "tags_chopped": lambda: (
        m.Encounter.objects.exclude(carcass__tag="").filter(action="chopped").count()
    ),
    "lengths": lambda: sorted(
        map(round, filter(None, m.Carcass.objects.values_list("fork_length_mm", flat=True)))
    ),
    "no_reach": lambda: sum(not (row.survey and row.survey.reach) for row in _handlings()),
    "reaches": lambda: sorted(m.Reach.objects.values_list("code", flat=True)),
    "dates": lambda: sorted({str(survey.date) for survey in m.Survey.objects.exclude(date=None)}),
    "redds": lambda: (
        _sum(m.ReddCount.objects.all(), "new_redds")
        + len(set(m.ReddSighting.objects.values_list("redd_id")))
    ),
    "redd_methods": lambda: sorted(set(m.ReddFlight.objects.values_list("method", flat=True))),
    "counted": lambda: _sum(m.FishCount.objects.all(), "count"),
    "snorkel": lambda: _sum(m.SnorkelCount.objects.all(), "fish"),
    "passage": lambda: _sum(_passage(), "up") - _sum(_passage(), "down"),
    "passage_days": lambda: len({row.date for row in _passage()}),
    "longitudes": lambda: sorted(
        round(row.longitude, 4)
        for model in (m.ReddSighting, m.Encounter)
        for row in model.objects.exclude(longitude=None)
    ),
    "anglers": lambda: _sum(m.AnglerCount.objects.all(), "anglers"),
    "angler_hours": lambda: _sum(m.AnglerInterview.objects.all(), "hours"),
    "seasons": lambda: m.Season.objects.count(),
    "heads": lambda: m.HeadReading.objects.count(),
    "years": lambda: sorted(
        f"{row.stream.name} {row.year} {row.total}".lower() for row in m.AnnualFigure.objects.all()
    ),
}


def stored(*names):
    return {name: MEASURES[name]() for name in names or MEASURES}
