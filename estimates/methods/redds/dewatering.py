"""Which redds the river has left dry, and which a proposed flow would."""

from collections.abc import Mapping, Sequence
from datetime import date, timedelta
from enum import StrEnum
from typing import NamedTuple

import numpy as np

from estimates.methods.arrays import Array
from estimates.methods.redds.incubation import LONGEST_DAYS


class Outcome(StrEnum):
    WOULD_BE_DEWATERED = "would be dewatered"
    DEWATERED = "dewatered"
    NO_DEWATERING_FLOW = "no dewatering flow"
    NO_FLOWS = "no flows"
    WET = "wet"


class FlowStep(NamedTuple):
    """It holds from its day until the next step, or for good."""

    start: date
    cfs: float


class Nest(NamedTuple):
    found: date
    emergence: date | None  # if it is not known, the fry are taken to be in the gravel still
    dewatering_cfs: float | None
    seen_dry: date | None = None


class Verdict(NamedTuple):
    outcome: Outcome
    dry_on: date | None = None
    lowest_cfs: float | None = None
    days_without_flow: int = 0  # in the gravel, with neither a recorded flow nor a proposed one


def judge(
    nests: Sequence[Nest], recorded: Mapping[date, float], proposal: Sequence[FlowStep] = ()
) -> list[Verdict]:
    """Whether each redd is dewatered.

    Parameters: `recorded` has daily mean flows in cfs. From its first day, `proposal` takes the
    place of what was recorded and seen.

    Returns a Verdict for each nest. A redd is dewatered if the lowest flow from its first visit to
    its emergence, both included, is under its dewatering flow, or if it was seen dry in that time.

    >>> nests = [Nest(date(2025, 7, 1), date(2025, month, 1), 6000) for month in (9, 11)]
    >>> verdicts = judge(nests, {date(2025, 7, 1): 9000}, [FlowStep(date(2025, 10, 1), 5000)])
    >>> [verdict.outcome.value for verdict in verdicts]
    ['wet', 'would be dewatered']
    """
    if not nests:
        return []
    first = min(nest.found for nest in nests)
    flows = _daily_flows(first, max(map(_last_day, nests)), recorded, proposal)
    proposed_from = min((step.start for step in proposal), default=date.max)
    return [
        _verdict(
            nest,
            flows[(nest.found - first).days : (_last_day(nest) - first).days + 1],
            proposed_from,
        )
        for nest in nests
    ]


def _last_day(nest: Nest) -> date:
    return nest.emergence or nest.found + timedelta(days=LONGEST_DAYS)


def _daily_flows(
    first: date, last: date, recorded: Mapping[date, float], proposal: Sequence[FlowStep]
) -> Array:
    days = (first + timedelta(days=n) for n in range((last - first).days + 1))
    flows = np.array([recorded.get(day, np.nan) for day in days], dtype=float)
    for start, cfs in sorted(proposal):
        flows[max((start - first).days, 0) :] = cfs
    return flows


def _verdict(nest: Nest, flows: Array, proposed_from: date) -> Verdict:
    known = flows[~np.isnan(flows)]
    lowest = float(known.min()) if len(known) else None
    dry_on = _first_dry_day(nest, flows, proposed_from)
    if dry_on:
        outcome = Outcome.DEWATERED if dry_on < proposed_from else Outcome.WOULD_BE_DEWATERED
    elif nest.dewatering_cfs is None:
        outcome = Outcome.NO_DEWATERING_FLOW
    else:
        outcome = Outcome.NO_FLOWS if lowest is None else Outcome.WET
    return Verdict(outcome, dry_on, lowest, len(flows) - len(known))


def _first_dry_day(nest: Nest, flows: Array, proposed_from: date) -> date | None:
    days = []
    if nest.dewatering_cfs is not None and (is_under := flows < nest.dewatering_cfs).any():
        days.append(nest.found + timedelta(days=int(is_under.argmax())))
    if nest.seen_dry and nest.seen_dry < proposed_from and nest.seen_dry <= _last_day(nest):
        days.append(nest.seen_dry)
    return min(days, default=None)
