"""surveys.ledgers.matching, as 0.1.0 had it."""

from collections.abc import Collection

from surveys.intake.plan.sheets import plan_records
from surveys.intake.plan.types import ASK, Plan, Terms
from surveys.ledgers.base import Ledger, Line, Values
from surveys.models import Season


def match(
    ledger: Ledger,
    season: Season,
    lines: list[Line],
    stated: Collection[str],
    create: bool = False,
    overlap: str = ASK,
) -> Plan[Line]:
    given = {n for line in lines for n, value in line.values.items() if value != ledger.blanks[n]}
    terms = Terms(frozenset({*stated, *given}), create=create, overlap=overlap)
    return plan_records(ledger, season, lines, terms)


def describe_changes(ledger: Ledger, old: Values, new: Values) -> str:
    return ledger.describe_changes(Line(old), Line(new))
