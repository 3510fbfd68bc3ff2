"""What capture and survival may depend on, and the columns that each term adds."""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from estimates.methods.arrays import Array, pool
from estimates.methods.carcasses import Carcasses
from estimates.methods.notices import EstimateError
from estimates.methods.storms import poor_surveys

CARCASS_TERMS = ("sex", "length", "freshness", "ad-clip", "otolith")
PERIOD_TERMS = ("period", "flow", "clarity", "storm")
TERMS = CARCASS_TERMS + PERIOD_TERMS
PARTS = ("capture", "survival")

# A period with fewer recaptures shares its rate with a neighbour. Left alone, a thin week's
# capture rate goes to zero, and the estimate to millions.
POOLED_RECAPTURES = 10

_LEVELS = {
    "sex": "female",
    "freshness": "fresh",
    "ad-clip": "ad-clipped",
    "otolith": "otolith taken",
}
_ALIASES = {
    "fresh": "freshness",
    "condition": "freshness",
    "adclip": "ad-clip",
    "ad_clip": "ad-clip",
}


@dataclass(frozen=True)
class Model:
    capture: tuple[str, ...] = ()
    survival: tuple[str, ...] = ()

    @classmethod
    def parse(cls, capture: str | None, survival: str | None) -> Self:
        return cls(parse_terms(capture), parse_terms(survival))

    def plus(self, part: str, term: str) -> Self:
        terms = {name: formula(getattr(self, name)) for name in PARTS}
        terms[part] += f"+{term}"
        return self.parse(**terms)

    @property
    def traits(self) -> tuple[str, ...]:
        return tuple(term for term in CARCASS_TERMS if term in self.capture + self.survival)


def in_words(formula: str) -> str:
    """What a rate depends on, from a formula as a result stores it.

    >>> in_words("1"), in_words("sex+length+flow")
    ('constant', 'by sex, length and flow')
    """
    *first, last = formula.split("+")
    if first:
        return f"by {', '.join(first)} and {last}"
    return "constant" if last == "1" else f"by {last}"


def parse_terms(text: str | None) -> tuple[str, ...]:
    words = [word.strip().lower() for word in (text or "1").split("+")]
    words = [_ALIASES.get(word, word) for word in words if word != "1"]
    for word in words:
        if word not in TERMS:
            raise EstimateError(
                "bad-setting",
                f"“{word}” is not a model term.",
                f"Use 1 for a constant, or join these with +: {', '.join(TERMS)}.",
            )
    return tuple(term for term in TERMS if term in words)


def formula(terms: tuple[str, ...]) -> str:
    return "+".join(terms) or "1"


class Scale(NamedTuple):
    """Continuous terms are centred and scaled: in raw mm an optimiser stops short."""

    centre: float
    spread: float

    @classmethod
    def of(cls, values: Array, weights: Array | None = None) -> "Scale":
        centre = np.average(values, weights=weights)
        return cls(
            float(centre), float(np.sqrt(np.average((values - centre) ** 2, weights=weights)))
        )

    def label(self, term: str, unit: str = "") -> str:
        return f"{term}, per {self.spread:.3g}{unit} above {self.centre:,.4g}{unit}"


def length_scale(data: Carcasses) -> Scale:
    known = ~np.isnan(data.traits["length"])
    return Scale.of(data.traits["length"][known], data.counts[known])


def carcass_label(term: str, data: Carcasses) -> str:
    return length_scale(data).label(term, " mm") if term == "length" else _LEVELS[term]


def period_columns(term: str, part: str, data: Carcasses) -> dict[str, Array]:
    """Columns over the intervals. Capture's are for the period that ends each interval."""
    if term == "storm":
        return _storm_columns(data) if part == "survival" else {}  # capture's is an offset
    if term != "period":
        values = getattr(data.schedule, term)
        values = values[1:] if part == "capture" else (values[:-1] + values[1:]) / 2
        scale = Scale.of(values)
        return (
            {scale.label(term): (values - scale.centre) / scale.spread}
            if scale.spread > 1e-9
            else {}
        )
    rows, released, found = data.recaptures
    interval = found - 1 if part == "capture" else released
    counts = np.bincount(interval, data.counts[rows], len(data.schedule) - 1)
    blocks = pool(counts, POOLED_RECAPTURES)
    if part == "survival":
        # The last interval's survival cannot be told from the last period's capture.
        blocks = np.minimum(blocks, blocks[-2])
    numbers = data.schedule.numbers[1:] if part == "capture" else data.schedule.numbers[:-1]
    columns = {}
    for block in np.unique(blocks)[1:]:
        first, last = numbers[blocks == block][[0, -1]]
        label = f"period {first}" if first == last else f"periods {first} to {last}"
        columns[label] = (blocks == block).astype(float)
    return columns


def _storm_columns(data: Carcasses) -> dict[str, Array]:
    """A washout comes in the interval that leads to a poor survey, or to a run of them."""
    poor, intervals = poor_surveys(data), np.eye(len(data.schedule) - 1)
    return {
        f"before period {data.schedule.numbers[interval + 1]}": intervals[interval]
        for interval in np.flatnonzero(poor[1:] & ~poor[:-1])
    }


def unsupported(term: str, part: str, data: Carcasses) -> str:
    """Why the data cannot estimate this term at all, or nothing if they can."""
    if term == "period":
        return (
            "" if period_columns(term, part, data) else "Too few recaptures to tell periods apart."
        )
    if term == "storm":
        return "" if poor_surveys(data).any() else "No survey was far poorer than its neighbours."
    if term in PERIOD_TERMS:
        if np.isnan(getattr(data.schedule, term)).any():
            return f"Some periods have no {term} reading."
        return (
            "" if period_columns(term, part, data) else f"The {term} is the same in every period."
        )
    if not data.records(term):
        return f"No carcass has a recorded {term}."
    released = (data.histories[:, :-1] == 1).any(axis=1)
    values = data.traits[term][released]
    if len(np.unique(values[~np.isnan(values)])) < 2:
        return f"The tagged carcasses do not differ in {term}."
    return ""


def worth_trying(term: str, part: str, data: Carcasses) -> bool:
    """Whether selection should add a term: each of its levels needs some recaptures."""
    if unsupported(term, part, data):
        return False
    if term not in _LEVELS:
        return True
    rows = data.recaptures[0]
    values, counts = data.traits[term][rows], data.counts[rows]
    return bool(min(counts[values == 0].sum(), counts[values == 1].sum()) >= POOLED_RECAPTURES)
