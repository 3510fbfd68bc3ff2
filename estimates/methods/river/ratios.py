"""Each step's ratio, with its replicates.

A count is a sum of cells, and each cell is drawn once, from a gamma distribution. Steps that
count the same fish therefore move together, and no replicate has a zero denominator.
"""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from estimates.methods.arrays import Array
from estimates.methods.notices import EstimateError, Notice
from estimates.methods.redds.observer_error import Trial, observer_error
from estimates.methods.river.detection import detection
from estimates.methods.river.recipe import Component, Step
from estimates.methods.river.steps import kind_of

# From the records, a step's evidence is one of:
#   {"top": Cells, "bottom": Cells}, {"flights": [[inside, all], …]}, {"repeats": [[count, …], …]},
#   {"trials": [Trial, …], "surveys": [[reach, redds], …], "elsewhere": where they were made, or ""},
#   {"inside": {"redds": Cells, "repeats": …}, "outside": the same}, or {} if it needs none.
# Any may also have "warnings".
Cells: TypeAlias = Mapping[str, Sequence[float]]  # a cell's name: its count and its weight
Evidence: TypeAlias = Mapping[str, Any]
_Span: TypeAlias = tuple[float, float]


class Ratio(NamedTuple):
    values: Array  # the estimate, and then the replicates
    counts: str  # in words
    is_exact: bool = False
    notices: tuple[Notice, ...] = ()


class Draws:
    def __init__(self, rng: np.random.Generator, replicates: int) -> None:
        self.rng, self.size = rng, replicates
        self._cells: dict[str, Array] = {}

    def total(self, cells: Cells) -> Array:
        total = np.zeros(self.size + 1)
        for name, (count, weight) in sorted(cells.items()):
            if name not in self._cells:
                self._cells[name] = np.append(count, self.rng.gamma(count, size=self.size))
            total += weight * self._cells[name]
        return total

    def exact(self, value: float) -> Array:
        return np.full(self.size + 1, float(value))


def typed_evidence(components: Sequence[Component]) -> dict[tuple[int, int], Evidence]:
    """Cells for the typed counts, by component and step.

    The fish of one sample stand in a line, large and unclipped first, and each count is a stretch
    of it. Two steps are of one sample if they count the same kind of fish and agree in a number.
    """
    samples: list[tuple[object, set[float], dict[tuple[int, int], tuple[_Span, _Span]]]] = []
    for number, component in enumerate(components):
        for index, step in enumerate(component.steps):
            if (spans := _spans(step)) is None:
                continue
            kind = kind_of(step)
            sex = component.sex if step.kind == "ad-clips" else step.sex
            family = (kind.sample or step.kind, sex)
            ends, members = {end for span in spans for end in span} - {0}, {(number, index): spans}
            for twin in [each for each in samples if each[0] == family and each[1] & ends]:
                samples.remove(twin)
                ends, members = ends | twin[1], members | twin[2]
            samples.append((family, ends, members))
    return {
        place: {
            side: {
                f"typed {number} {high}": (high - low, 1)
                for low, high in pairwise(sorted({0, *ends}))
                if start <= low and high <= end
            }
            for side, (start, end) in zip(("top", "bottom"), spans, strict=True)
        }
        for number, (_, ends, members) in enumerate(samples)
        for place, spans in members.items()
    }


def _spans(step: Step) -> tuple[_Span, _Span] | None:
    nesting, top, bottom = kind_of(step).nesting, step.top, step.bottom
    if step.value is not None and step.sample_size:
        top, bottom = (step.sample_size * part for part in _parts(nesting, step.value))
    if top is None or bottom is None or step.kind == "eggs":
        return None
    if nesting == "apart":
        return (bottom, bottom + top), (0, bottom)
    return (bottom - top, bottom) if step.kind == "split-size" else (0, top), (0, bottom)


def _parts(nesting: str, share: float) -> tuple[float, float]:
    return {"bottom": (1.0, share), "top": (share, 1.0), "apart": (share, 1 - share)}[nesting]


def ratio_of(step: Step, evidence: Evidence, draws: Draws) -> Ratio:
    kind = kind_of(step)
    if flights := step.flights or evidence.get("flights"):
        return _mean_of_flights(np.array(flights, dtype=float), draws)
    if "repeats" in evidence:
        rate = detection(evidence["repeats"], draws.rng, draws.size)
        return Ratio(1 / rate, f"detection {rate[0]:.2f}, in {len(evidence['repeats'])} repeats")
    if "trials" in evidence:
        return _from_trials(evidence, draws)
    if "inside" in evidence:
        return _detected_redds(evidence, draws)
    if "top" in evidence:
        top, bottom = draws.total(evidence["top"]), draws.total(evidence["bottom"])
        names = ("spawned", "females") if step.kind == "eggs" else (kind.top, kind.bottom)
        if not bottom[0]:
            raise _zero(names[1])
        return Ratio(top / bottom, f"{_count(top[0])} {names[0]} / {_count(bottom[0])} {names[1]}")
    if step.kind == "eggs":
        return Ratio(draws.exact(1), "", True)
    assert step.value is not None
    above, below = _parts(kind.nesting, step.value) if kind.is_share else (step.value, 1.0)
    if not below:
        raise _zero(kind.bottom)
    return Ratio(draws.exact(above / below), f"{kind.value.lower()}: {step.value:g}", True)


def _mean_of_flights(flights: Array, draws: Draws) -> Ratio:
    """The plan's chapter 6. Flights are few, so the mean has a t distribution, on the log scale."""
    flights = flights[flights[:, 1] > 0]
    if not len(flights) or not flights[:, 0].all():
        raise _zero("redds in the study area on one of the flights")
    outside = flights[:, 1] / flights[:, 0] - 1
    counts = f"mean of {', '.join(f'{every:,.0f}/{inside:,.0f}' for inside, every in flights)}"
    if len(flights) == 1 or not outside.any():
        return Ratio(draws.exact(1 + outside.mean()), counts, True)
    spread = outside.std(ddof=1) / np.sqrt(len(flights)) / outside.mean()
    errors = draws.rng.standard_t(len(flights) - 1, draws.size).clip(-8, 8)
    return Ratio(1 + outside.mean() * np.exp(np.append(0, spread * errors)), counts)


def _detected_redds(evidence: Evidence, draws: Draws) -> Ratio:
    areas = [evidence["inside"], evidence["outside"]]
    inside, outside = (draws.total(area["redds"]) for area in areas)
    if not inside[0]:
        raise _zero("redds in the study area")
    near, far = (detection(area["repeats"], draws.rng, draws.size) for area in areas)
    counts = (
        f"{_count(outside[0])} redds outside, detected at {far[0]:.2f}; "
        f"{_count(inside[0])} inside, detected at {near[0]:.2f}"
    )
    return Ratio(1 + (outside / far) / (inside / near), counts)


def _from_trials(evidence: Evidence, draws: Draws) -> Ratio:
    trials = [Trial(*trial) for trial in evidence["trials"]]
    error = observer_error(trials, evidence["surveys"], evidence["elsewhere"])
    counts = (
        f"{error.visible:,} visible / {error.reported:,} reported in {len(trials):,} trials: "
        f"net error {error.net_error:+.1%}, standard error {error.se:.1%}"
    ).replace("-", "−")
    return Ratio(error.corrections(draws.rng, draws.size), counts, notices=error.notices)


def _zero(name: str) -> EstimateError:
    return EstimateError(
        "zero-denominator",
        f"Its ratio has a zero denominator: the count of “{name}” is 0.",
        "Enter those records, type the counts into the step, or remove it.",
    )


def _count(value: float) -> str:
    return f"{value:,.1f}".removesuffix(".0")
