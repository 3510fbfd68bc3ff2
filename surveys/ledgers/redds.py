"""Counts of new redds by reach."""

from collections.abc import Collection

from surveys.changes.journal import Journal
from surveys.intake.tables.header_signs import fallback_sign
from surveys.intake.tables.signs import (
    Unread,
    count_sign,
    further_count_sign,
    running_total_sign,
)
from surveys.ledgers import common_columns as c
from surveys.ledgers import mile_reaches, redd_signs, stream_names
from surveys.ledgers.base import Ledger, Values
from surveys.models import ReachUse, ReddCount, ReddFlight, Season
from surveys.sheets.columns import Column, codes
from surveys.sheets.problems import refusal
from surveys.sheets.sheet import Sheet
from surveys.sheets.values import UNKNOWN, whole, words

_FLIGHT = ("date", "method", "observer")


def _may_be_methods(column: Unread) -> bool:
    """In WDFW's files, a survey's type says why it was made, and not how."""
    return not column.share_in({"index", "indx", "supp", "supplemental", "spot", "partial"})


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
            aliases="surveymethod",
            codes=codes(air="aerial|flight|plane|helicopter|drone", ground="foot|boat|walk|raft"),
        ),
        c.OBSERVER,
        c.REACH,
        Column(
            "new_redds",
            "New redds",
            whole(0, 1_000_000),
            f"count {c.NEW_REDDS}",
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
    side_by_side, table_words = "reach", "redd"
    signs = (
        c.DATE_SIGN,
        c.REACH_SIGN,
        fallback_sign("method", "surveytype typesurvey typeofsurvey", _may_be_methods),
        count_sign("new_redds", (), "redd redds"),
        running_total_sign("new_redds"),
        further_count_sign("channel channels"),
        redd_signs.new_or_old,
        redd_signs.test_digs,
    )
    many_seasons = surveys_spawning = True

    def combine_columns(self, sheet: Sheet) -> None:
        stream_names.read_stream(sheet)
        mile_reaches.name_by_miles(sheet)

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
