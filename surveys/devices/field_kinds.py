"""The ledgers that a device takes. Their controls follow from their columns: see kit.py."""

from typing import NamedTuple

from surveys.ledgers.base import Ledger
from surveys.ledgers.kinds import LEDGERS


class FieldKind(NamedTuple):
    ledger: Ledger
    tab: str  # its button on the entry page
    start: str  # the button that begins its survey
    form: str = "counter"  # or "redd"
    observer_help: str = ""
    left_off: tuple[str, ...] = ()  # columns that are filled in at the office


FIELD_KINDS = {
    kind.ledger.kind: kind
    for kind in (
        FieldKind(
            LEDGERS["redds"],
            "Single redds",
            "Enter redds",
            form="redd",
            left_off=("dewater_flow_cfs", "emergence_date"),
        ),
        FieldKind(
            LEDGERS["redd-counts"],
            "Redd count",
            "Count redds",
            observer_help="Only if someone else counts the same redds.",
        ),
        FieldKind(
            LEDGERS["live-counts"],
            "Live, dead",
            "Count fish",
            observer_help="Two observers' counts of one reach are repeats, and are not added up.",
        ),
        FieldKind(LEDGERS["snorkel"], "Snorkel", "Count fish", left_off=("outlier",)),
    )
}

# A visit with one of these says that nobody has seen the redd before.
FIRST_VISITS = ("new", "test dig")


def counters_of(ledger: Ledger) -> list[str]:
    """The columns that hold a survey's totals."""
    return [name for name in ledger.amounts if name in ledger.names]
