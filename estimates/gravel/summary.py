"""An outlook in a few figures."""

from datetime import date
from typing import NamedTuple

from estimates.gravel.doubts import about_dewatering, about_emergence
from estimates.gravel.outlook import Outlook
from estimates.methods.notices import Notice, warnings_first
from estimates.methods.redds.dewatering import Outcome


class Summary(NamedTuple):
    """The five counts after `total` add up to it."""

    total: int
    would_be_dewatered: int
    dewatered: int  # by recorded flows, or seen dry
    wet: int
    no_dewatering_flow: int
    no_flows: int
    unjudged_in_gravel: int  # with no dewatering flow, and not yet emerged when the proposal starts
    least_safe_flow_cfs: float | None
    emerged_by: date
    share_emerged: float | None
    last_emergence: date | None
    warnings: tuple[Notice, ...]


def summarise(outlook: Outlook, emerged_by: date) -> Summary:
    counts = outlook.counts
    return Summary(
        len(outlook.fates),
        counts[Outcome.WOULD_BE_DEWATERED],
        counts[Outcome.DEWATERED],
        counts[Outcome.WET],
        counts[Outcome.NO_DEWATERING_FLOW],
        counts[Outcome.NO_FLOWS],
        outlook.unjudged,
        outlook.safe_cfs if outlook.proposal else None,
        emerged_by,
        outlook.share_emerged(emerged_by),
        max(outlook.emergences, default=None),
        warnings_first([*about_dewatering(outlook), *about_emergence(outlook)]),
    )
