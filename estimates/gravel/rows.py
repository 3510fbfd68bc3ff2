"""An outlook as one flat row for each redd, for pages, files and the API. It holds no position."""

from datetime import date
from typing import NamedTuple
from uuid import UUID

from estimates.gravel.outlook import Fate, Outlook
from estimates.methods.redds.dewatering import Outcome


class ReddRow(NamedTuple):
    redd_id: str
    reach: str
    outcome: str
    dry_on: date | None
    dewater_flow_cfs: float | None
    lowest_flow_cfs: float | None
    days_without_flow: int
    first_visit: date
    hatch: date | None
    emergence: date | None
    emergence_basis: str
    days_filled: int
    days_projected: int
    own_emergence: date | None
    last_status: str
    visit: UUID | None  # its first


def rows_of(outlook: Outlook) -> list[ReddRow]:
    """Those that would go dry come first."""
    order = list(Outcome)
    fates = sorted(outlook.fates, key=lambda fate: order.index(fate.verdict.outcome))
    return list(map(row_of, fates))


def row_of(fate: Fate) -> ReddRow:
    redd, verdict, incubation = fate.redd, fate.verdict, fate.incubation
    return ReddRow(
        redd.name,
        redd.reach,
        verdict.outcome.value,
        verdict.dry_on,
        fate.nest.dewatering_cfs,
        verdict.lowest_cfs,
        verdict.days_without_flow,
        redd.found_on,
        incubation.hatch,
        incubation.emergence,
        fate.basis.value,
        incubation.filled_days,
        incubation.projected_days,
        redd.latest("emergence_date"),
        redd.latest("status") or "",
        redd.visits[0].uuid,
    )
