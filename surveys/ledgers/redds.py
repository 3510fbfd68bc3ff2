"""Counts of new redds by reach, and visits to single redds."""

import re
from collections.abc import Collection, Iterable, Iterator

from django.db.models import Count

from surveys.changes.journal import Journal
from surveys.intake.kind import Spot
from surveys.intake.tables.signs import (
    Guess,
    Unread,
    count_sign,
    further_count_sign,
    running_total_sign,
    word_set,
)
from surveys.ledgers import columns as c
from surveys.ledgers.base import Finding, Ledger, Line, Values
from surveys.models import ReachUse, ReddCount, ReddFlight, ReddSighting, Season
from surveys.sheets.carcass_columns import YES_NO
from surveys.sheets.columns import Column, codes, name_column
from surveys.sheets.problems import refusal
from surveys.sheets.sheet import Sheet
from surveys.sheets.values import UNKNOWN, tag_key, whole, words
from surveys.sheets.values import label as short_text

_FLIGHT = ("date", "method", "observer")


def _new_or_old(column: Unread) -> Guess | None:
    """A redd that was counted on an earlier visit must not be counted again."""
    seen_before = word_set("old previous existing visible recount repeat") | {"still visible"}
    mixes = "new" in column.texts and seen_before & column.texts.keys()
    return Guess(could="say which redds are new") if mixes else None


def _test_digs(column: Unread) -> Guess | None:
    """A dig that the fish abandoned is no redd."""
    digs = {text for text in column.texts if re.match(r"(test|false|practice)\b", text)}
    is_sorted_so = digs and len(digs) < len(column.texts) <= 6 and column.share_in(digs) < 1
    return (
        Guess(could="say which rows are true redds") if is_sorted_so and digs != {"false"} else None
    )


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
            "redds count reddcount newreddcount numberofredds numberredds",
            unknown=UNKNOWN | {"ns", "n/s", "not surveyed", "no survey"},
        ),
        Column("visibility", "Visibility", words(80)),
        c.COMMENT,
    )
    needs = ("date", "reach", "new_redds")
    key = (*_FLIGHT, "reach")
    paths = {name: f"flight__{name}" for name in _FLIGHT}
    reach_use = ReachUse.REDDS
    total_of, total_label, amounts = "new_redds", "New redds", ("new_redds",)
    written_once = ("date", "method", "observer", "reach")
    signs = (
        count_sign("new_redds", (), "redd redds"),
        running_total_sign("new_redds"),
        _new_or_old,
        _test_digs,
    )
    many_seasons = surveys_spawning = True

    def prepare(self, values: Values, stated: Collection[str], file: str) -> Values | None:
        if "method" in stated and "method" not in values:
            message = "Say whether these redds were counted from the air or the ground."
            raise refusal("missing-value", message, column="method")
        return values

    def question_columns(self, sheet: Sheet) -> None:
        if "method" not in sheet.positions:
            message = "No column gives the method, so these are read as counts from the air."
            sheet.warn("assumed-method", message)

    def tidy(self, values: Values) -> list[Values]:
        return [values] if "new_redds" in values else []  # not surveyed

    def is_unsurveyed(self, values: Values) -> bool:
        return values.get("new_redds") is None

    def model_fields(self, values: Values, season: Season, journal: Journal) -> Values:
        day = {name: values[name] for name in _FLIGHT}
        if (flight := season.reddflight_set.filter(**day).first()) is None:
            journal.save(flight := ReddFlight(season=season, **day))
        return {n: v for n, v in values.items() if n not in _FLIGHT} | {"flight_id": flight.pk}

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
        name_column(
            "redd_id", "Redd ID", short_text, "redd reddno reddnumber reddname id waypoint"
        ),
        c.REACH,
        c.RIVER_MILE,
        c.LATITUDE,
        c.LONGITUDE,
        Column("fish_on_redd", "Fish on the redd", aliases="fishpresent", codes=YES_NO),
        c.COMMENT,
    )
    needs = ("date", "redd_id")
    key = ("date", "redd_id")
    reach_use = ReachUse.REDDS
    total_label = "Redds"
    written_once = ("date", "reach")
    signs = (further_count_sign("redds"), _test_digs)
    many_seasons = surveys_spawning = True
    checks = ("redd-moved",)

    def amount_of(self, record: Line) -> float:
        return 1

    def counted(self, records: Iterable[Line], season: Season) -> Iterator[tuple[Spot, float]]:
        latest_first = sorted(records, key=lambda line: line.values["date"], reverse=True)
        first_visits = {tag_key(line.values["redd_id"]): line for line in latest_first}
        return ((self.spot_of(line), 1) for line in first_visits.values())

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
