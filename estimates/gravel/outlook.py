"""Each single redd's hatching, emergence and dewatering, as recorded or under a proposed flow."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from enum import StrEnum
from functools import cached_property

from estimates.gravel import water
from estimates.methods.redds.dewatering import FlowStep, Nest, Outcome, Verdict, judge
from estimates.methods.redds.incubation import Incubation, incubate, recent_mean, share_emerged
from surveys.ledgers.redd_visits import Redd
from surveys.models import Season

_UNKNOWN = Incubation(None, None, 0, 0)


class Basis(StrEnum):
    """What a date of emergence rests on."""

    MEASURED = "measured"
    FILLED = "gaps filled"
    PROJECTED = "projected"
    OWN_ESTIMATE = "own estimate"
    SEEN = "marked emerged"
    UNKNOWN = "unknown"


@dataclass(frozen=True)
class Fate:
    redd: Redd
    incubation: Incubation
    basis: Basis
    nest: Nest
    verdict: Verdict

    def is_in_gravel(self, day: date) -> bool:
        """On that day or later."""
        return self.nest.emergence is None or self.nest.emergence >= day


class Outlook:
    """`assumed_c` takes the place of the season's assumed temperature. `redds` may not be empty.

    Where they are only some of the season's, `among` has all, so that the same gauges are chosen.
    """

    def __init__(
        self,
        season: Season,
        redds: Sequence[Redd],
        proposal: Sequence[FlowStep] = (),
        assumed_c: float | None = None,
        among: Sequence[Redd] = (),
    ) -> None:
        self.season, self.redds, self.proposal = season, redds, sorted(proposal)
        self.assumed_c = season.assumed_temp_c if assumed_c is None else assumed_c
        span = water.Span.of(redd.found_on for redd in among or redds)
        self.flows = water.flows(season, span)
        self.thermometer = water.temperatures(season, span)
        self.readings = self.thermometer.days or water.survey_temperatures(season, span)

    @property
    def later_c(self) -> float | None:
        """The temperature of the days after the last reading."""
        if self.assumed_c is None and self.readings:
            return recent_mean(self.readings)
        return self.assumed_c

    @cached_property
    def fates(self) -> list[Fate]:
        timed = list(map(self._timing, self.redds, self._incubations()))
        nests = [
            Nest(r.found_on, when.emergence, r.latest("dewater_flow_cfs"), self._dry_on(r, when))
            for r, (when, _) in zip(self.redds, timed, strict=True)
        ]
        verdicts = judge(nests, self.flows.days, self.proposal)
        return [
            Fate(redd, *timing, nest, verdict)
            for redd, timing, nest, verdict in zip(self.redds, timed, nests, verdicts, strict=True)
        ]

    @cached_property
    def counts(self) -> Counter[Outcome]:
        return Counter(fate.verdict.outcome for fate in self.fates)

    @property
    def emergences(self) -> list[date]:
        return sorted(fate.nest.emergence for fate in self.fates if fate.nest.emergence)

    def share_emerged(self, by: date) -> float | None:
        return share_emerged(self.emergences, by)

    @property
    def exposed(self) -> list[Fate]:
        """Those that are not dry already, and whose fry the proposal would pass over."""
        start = self.proposal[0].start if self.proposal else date.min
        still_in = (fate for fate in self.fates if fate.is_in_gravel(start))
        return [fate for fate in still_in if fate.verdict.outcome is not Outcome.DEWATERED]

    @property
    def unjudged(self) -> int:
        """How many of those have no dewatering flow."""
        return sum(fate.nest.dewatering_cfs is None for fate in self.exposed)

    @property
    def safe_cfs(self) -> float | None:
        """The least steady flow that would dewater none of them."""
        needed = (fate.nest.dewatering_cfs for fate in self.exposed)
        return max((cfs for cfs in needed if cfs is not None), default=None)

    def _dry_on(self, redd: Redd, incubation: Incubation) -> date | None:
        """Where no visit gives the day, the flows do. Failing those, it is the earliest possible."""
        if not redd.went_dry_undated:
            return redd.seen_dry_on
        needed, last = redd.latest("dewater_flow_cfs") or 0, incubation.emergence or date.max
        low = (day for day, cfs in self.flows.days.items() if cfs < needed)
        return min((day for day in low if redd.found_on <= day <= last), default=redd.found_on)

    def _incubations(self) -> list[Incubation]:
        if self.later_c is None:
            return [_UNKNOWN] * len(self.redds)
        return incubate(
            [redd.found_on for redd in self.redds],
            self.readings,
            self.later_c,
            self.season.hatch_degree_days,
            self.season.emergence_degree_days,
        )

    def _timing(self, redd: Redd, incubation: Incubation) -> tuple[Incubation, Basis]:
        """A program's own estimate gives way to daily temperatures, but not to a few readings.

        A visit that marks the redd as emerged outranks only a projection.
        """
        own = redd.latest("emergence_date")
        if own and own > redd.found_on and not self.thermometer.days:
            return _UNKNOWN._replace(emergence=own), Basis.OWN_ESTIMATE
        seen, is_measured = redd.seen_emerged_on, not incubation.projected_days
        if seen and (not incubation.emergence or (seen < incubation.emergence and not is_measured)):
            return _UNKNOWN._replace(emergence=seen), Basis.SEEN
        if incubation.emergence is None:
            return incubation, Basis.UNKNOWN
        if incubation.projected_days:
            return incubation, Basis.PROJECTED
        return incubation, Basis.FILLED if incubation.filled_days else Basis.MEASURED
