"""Counts of live and dead fish on the spawning grounds."""

from surveys.ledgers import columns as c
from surveys.ledgers.base import Ledger, Line, Values
from surveys.models import LiveCount, ReachUse
from surveys.models.live_counts import MOST_FISH
from surveys.sheets.columns import Column
from surveys.sheets.problems import refusal
from surveys.sheets.values import UNKNOWN, whole, words

_NOT_COUNTED = UNKNOWN | {"ns", "n/s", "nc", "not surveyed", "no survey", "not counted"}


class LiveCounts(Ledger):
    kind = "live-counts"
    label = "Live and dead counts"
    group = "Other counts"
    intro = (
        "The live and dead fish seen in a reach on one day. Write 0 if there were none: a blank "
        "was not counted. Two counts of one reach and day are repeats, and are not added up."
    )
    model = LiveCount
    columns = (
        c.DATE,
        c.REACH,
        c.OBSERVER,
        Column("live", "Live fish", whole(0, MOST_FISH), "livetotal", unknown=_NOT_COUNTED),
        Column("dead", "Dead fish", whole(0, MOST_FISH), "deadtotal", unknown=_NOT_COUNTED),
        Column("visibility", "Visibility", words(80)),
        c.COMMENT,
    )
    needs = ("date",)
    required = (("date",), ("live", "dead"))
    key = written_once = ("date", "reach", "observer")
    unique = False
    reach_use = ReachUse.LIVE
    total_of, total_label, amounts = "live", "Live fish seen, in all counts", ("live", "dead")
    signs = (c.DATE_SIGN, c.REACH_SIGN)
    many_seasons = True

    def tidy(self, values: Values) -> list[Values]:
        if self.is_unsurveyed(values):
            message = "Give the live fish, the dead fish, or both. Write 0 if there were none."
            raise refusal("missing-value", message, column="live")
        return [values]

    def is_unsurveyed(self, values: Values) -> bool:
        return values.get("live") is None and values.get("dead") is None

    def amount_of(self, record: Line) -> float:
        return float((record.values["live"] or 0) + (record.values["dead"] or 0))
