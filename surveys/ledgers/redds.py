"""Counts of new redds by reach, and visits to single redds."""

from collections.abc import Iterator

from django.db.models import Count

from surveys.changes.journal import Journal
from surveys.ledgers import columns as c
from surveys.ledgers.base import Finding, Ledger, Values
from surveys.models import ReachUse, ReddCount, ReddFlight, ReddSighting, Season
from surveys.sheets.carcass_columns import YES_NO
from surveys.sheets.columns import Column, codes
from surveys.sheets.problems import refusal
from surveys.sheets.values import UNKNOWN, whole, words
from surveys.sheets.values import label as short_text

_FLIGHT = ("date", "method", "observer")


class ReddCounts(Ledger):
    kind = "redd-counts"
    label = "Redd counts"
    group = "Redds"
    intro = (
        "New redds by reach, from the air or the ground. A reach with no count was not surveyed."
    )
    model = ReddCount
    columns = (
        c.DATE,
        Column(
            "method",
            "Method (air or ground)",
            aliases="surveytype surveymethod",
            codes=codes(air="aerial|flight|plane|helicopter|drone", ground="foot|boat|walk|raft"),
        ),
        c.OBSERVER,
        c.REACH,
        Column(
            "new_redds",
            "New redds",
            whole(0, 1_000_000),
            "redds count reddcount newreddcount numberofredds",
            unknown=UNKNOWN | {"ns", "n/s", "not surveyed", "no survey"},
        ),
        Column("visibility", "Visibility", words(80)),
        c.COMMENT,
    )
    sheet_columns = (c.RUN,)
    needs = ("date", "reach", "new_redds")
    key = (*_FLIGHT, "reach")
    paths = {name: f"flight__{name}" for name in _FLIGHT}
    reach_use = ReachUse.REDDS
    many_seasons = True

    def tidy(self, values: Values) -> list[Values]:
        return [values] if "new_redds" in values else []  # not surveyed

    def is_unsurveyed(self, values: Values) -> bool:
        return values.get("new_redds") is None

    def model_fields(self, values: Values, season: Season, journal: Journal) -> Values:
        day = {name: values[name] for name in _FLIGHT}
        if (flight := season.reddflight_set.filter(**day).first()) is None:
            journal.save(flight := ReddFlight(season=season, **day))
        return {n: value for n, value in values.items() if n not in _FLIGHT} | {"flight": flight}

    def clear_up(self, season: Season, journal: Journal) -> None:
        for flight in season.reddflight_set.filter(counts=None):
            journal.delete(flight)


class Redds(Ledger):
    kind = "redds"
    label = "Single redds"
    group = "Redds"
    intro = "One row for each visit to a redd. A redd that is seen on several visits counts once."
    model = ReddSighting
    columns = (
        c.DATE,
        Column("redd_id", "Redd ID", short_text, "redd reddno reddnumber id waypoint"),
        c.REACH,
        c.RIVER_MILE,
        c.LATITUDE,
        c.LONGITUDE,
        Column("fish_on_redd", "Fish on the redd", aliases="fishpresent", codes=YES_NO),
        c.COMMENT,
    )
    sheet_columns = (c.RUN,)
    needs = ("date", "redd_id")
    key = ("date", "redd_id")
    reach_use = ReachUse.REDDS
    many_seasons = True
    checks = ("redd-moved",)

    def tidy(self, values: Values) -> list[Values]:
        if ("latitude" in values) != ("longitude" in values):
            message = "Give both latitude and longitude, or neither."
            raise refusal("missing-value", message, column="latitude")
        return [values]

    def findings(self, season: Season) -> Iterator[Finding]:
        spread = season.reddsighting_set.values("redd_id").annotate(n=Count("reach", distinct=True))
        for redd in spread.filter(n__gt=1).values_list("redd_id", flat=True):
            message = f"Redd {redd} was seen in two reaches. It counts once, in the first."
            yield "redd-moved", redd, message
