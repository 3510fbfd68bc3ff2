"""A ledger's lines as database rows."""

from typing import TYPE_CHECKING

from surveys.changes.journal import Journal
from surveys.intake.commit import Fields, Store
from surveys.intake.plan.types import Plan
from surveys.ledgers.lines import Line
from surveys.models import Season
from surveys.models.base import LedgerRow
from surveys.review import refresh_findings

if TYPE_CHECKING:
    from surveys.ledgers.base import Ledger


class LineStore(Store[Line]):
    def __init__(self, ledger: "Ledger", plan: Plan[Line], journal: Journal) -> None:
        super().__init__(plan, journal)
        self.ledger = ledger

    def row_of(self, stored: Line) -> LedgerRow:
        return self.ledger.model._default_manager.get(pk=stored.pk or 0)

    def model_of(self, record: Line) -> type[LedgerRow]:
        return self.ledger.model

    def fields_of(self, record: Line) -> Fields:
        fields = dict(self.ledger.model_fields(record.values, self.season, self.journal))
        fields["own_values"] = record.own.to_json()
        if self.ledger.reach_use:
            reach = self.plan.placement.reaches.known.get(fields.pop("reach"))
            fields["reach_id"] = reach and reach.pk
        return fields

    def finish(self) -> None:
        settle(self.ledger, self.season, self.journal)


def settle(ledger: "Ledger", season: Season, journal: Journal) -> None:
    """Bring the review queue into step with the ledger."""
    ledger.clear_up(season, journal)
    if ledger.checks:
        refresh_findings(season, ledger.checks, ledger.findings(season), journal)
