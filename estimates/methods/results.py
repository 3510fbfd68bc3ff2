"""The one shape that every method returns."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import Any

import numpy as np

from estimates.methods.arrays import Array
from estimates.methods.notices import Notice

_SIGNIFICANT = 0.05


@dataclass(frozen=True)
class PeriodRow:
    """`survival` is to the next period. `arrivals` is this period's share of the estimate."""

    period: int
    examined: float
    marked: float
    recaptured: float
    chopped: float
    sampling_rate: float
    interval: float | None
    capture: float | None = None
    survival: float | None = None
    abundance: float | None = None
    arrivals: float | None = None
    arrivals_lower: float | None = None
    arrivals_upper: float | None = None


@dataclass(frozen=True)
class Coefficient:
    """On the logit scale. `se` is None where the fit cannot give one."""

    part: str
    term: str
    value: float
    se: float | None


@dataclass(frozen=True)
class ModelRow:
    """One CJS model. `excluded` says why it could not be selected."""

    capture: str
    survival: str
    parameters: int | None = None
    loglik: float | None = None
    aicc: float | None = None
    qaicc: float | None = None
    delta: float | None = None
    weight: float = 0.0
    estimate: float | None = None
    excluded: str = ""
    coefficients: tuple[Coefficient, ...] = ()


@dataclass(frozen=True)
class GoodnessOfFit:
    """TEST 2 plus TEST 3. With no degrees of freedom, `c_hat` and `p_value` are None."""

    chi_square: float
    df: int
    c_hat: float | None
    p_value: float | None

    @property
    def inflation(self) -> float:
        """The factor on variances: ĉ where it is 1.1 or more."""
        return self.c_hat if self.c_hat is not None and self.c_hat >= 1.1 else 1.0

    @property
    def is_significant(self) -> bool:
        return self.p_value is not None and self.p_value < _SIGNIFICANT


@dataclass(frozen=True)
class AgeTest:
    """The directional TEST 3.SR. `old` and `new` are the shares of such tags that were found again."""

    old: float
    new: float
    z: float  # below 0 where old tags are found less often
    p_value: float

    @property
    def is_significant(self) -> bool:
        return self.p_value < _SIGNIFICANT


@dataclass(frozen=True)
class WhatIf:
    """The estimate under an assumption that the design cannot test, and the protocol that could."""

    code: str
    assumption: str
    estimate: float | None
    change: float | None
    remedy: str


@dataclass(frozen=True)
class Candidate:
    method: str
    estimate: float | None = None
    lower: float | None = None
    upper: float | None = None

    @classmethod
    def of(cls, result: "Result") -> "Candidate":
        return cls(result.method, result.estimate, result.lower, result.upper)


@dataclass(frozen=True)
class Choice:
    """Which method `auto` took and why, in one sentence, and what each gave."""

    reason: str
    candidates: tuple[Candidate, ...]


@dataclass(frozen=True, eq=False)
class Result:
    """`replicates` are calibrated: their quantiles are the interval, and expansions act on them."""

    method: str
    estimate: float
    se: float | None
    lower: float | None
    upper: float | None
    level: float
    replicates: Array = field(repr=False)
    replicates_requested: int
    handled: float
    periods: tuple[PeriodRow, ...] = field(default=(), repr=False)
    # [period marked, period recovered]
    recoveries: Array = field(default_factory=lambda: np.zeros((0, 0)), repr=False)
    warnings: tuple[Notice, ...] = ()
    model: ModelRow | None = None
    models: tuple[ModelRow, ...] = field(default=(), repr=False)
    goodness_of_fit: GoodnessOfFit | None = None
    details: Mapping[str, float] = field(default_factory=dict)
    # The working of a method with no marks, by name. Its table by period is "periods".
    tables: Mapping[str, list[dict[str, Any]]] = field(default_factory=dict, repr=False)
    age_test: AgeTest | None = None
    what_if: tuple[WhatIf, ...] = ()
    choice: Choice | None = None

    @property
    def replicates_failed(self) -> int:
        return self.replicates_requested - len(self.replicates)

    def to_dict(self) -> dict[str, Any]:
        """Everything but the replicates themselves, for JSON."""
        simple = ("method", "estimate", "se", "lower", "upper", "level", "handled")
        return {name: getattr(self, name) for name in simple} | {
            "replicates": {
                "requested": self.replicates_requested,
                "failed": self.replicates_failed,
            },
            "warnings": [asdict(notice) for notice in self.warnings],
            "model": self.model and asdict(self.model),
            "models": [asdict(model) for model in self.models],
            "goodness_of_fit": self.goodness_of_fit and asdict(self.goodness_of_fit),
            "age_test": self.age_test and asdict(self.age_test),
            "what_if": [asdict(row) for row in self.what_if],
            "choice": self.choice and asdict(self.choice),
            "details": dict(self.details),
            "periods": [asdict(row) for row in self.periods] or self.tables.get("periods", []),
            "tables": {name: rows for name, rows in self.tables.items() if name != "periods"},
            "recoveries": self.recoveries.tolist(),
        }
