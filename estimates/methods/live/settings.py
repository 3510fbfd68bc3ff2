"""What a biologist must say before live counts can become spawners."""

from dataclasses import dataclass, fields

from estimates.methods.notices import EstimateError

TRAPEZOID, GAUSSIAN, PEAK = "live-trapezoid", "live-gaussian", "live-peak"
LABELS = {
    TRAPEZOID: "Live-count area (trapezoid)",
    GAUSSIAN: "Live-count area (Gaussian)",
    PEAK: "Peak count of live and dead fish",
}
REPEATS = ("mean", "sum")

_OF_AN_AREA = (
    *("survey_life", "survey_life_cv", "survey_life_source"),
    *("efficiency", "efficiency_cv", "efficiency_source"),
)
SETTINGS_OF = {
    TRAPEZOID: (*_OF_AN_AREA, "tails", "reaches", "repeats"),
    GAUSSIAN: (*_OF_AN_AREA, "reaches", "repeats"),
    PEAK: ("factor", "factor_cv", "factor_source", "reaches", "repeats"),
}
_A_CV = "is a standard error over its value, from 0 to 1, such as 0.15"
_RANGES = {
    "survey_life": (0.1, 365, "Survey life is in days, from 0.1 to 365"),
    "efficiency": (0.01, 2, "Observer efficiency is the share of fish seen, such as 0.8"),
    "factor": (0.01, 1000, "The peak's factor is from 0.01 to 1,000"),
    "survey_life_cv": (0, 1, f"The CV of survey life {_A_CV}"),
    "efficiency_cv": (0, 1, f"The CV of efficiency {_A_CV}"),
    "factor_cv": (0, 1, f"The CV of the factor {_A_CV}"),
}


@dataclass(frozen=True)
class Settings:
    """A CV of None is unknown, and one of 0 says that the value is exact.

    `repeats` says what several counts of one reach, day and observer are.
    """

    survey_life: float | None = None  # the days that a fish is there to be counted
    survey_life_cv: float | None = None
    survey_life_source: str = ""
    efficiency: float | None = None  # the share of the fish present that observers see
    efficiency_cv: float | None = None
    efficiency_source: str = ""
    tails: bool = False
    factor: float | None = None  # spawners for each fish in the peak count
    factor_cv: float | None = None
    factor_source: str = ""
    reaches: tuple[str, ...] = ()  # if not all of them
    repeats: str = ""

    def __post_init__(self) -> None:
        for name, (low, high, rule) in _RANGES.items():
            if (value := getattr(self, name)) is not None and not low <= value <= high:
                raise EstimateError("bad-setting", f"{rule}, and cannot be {value:g}.")
        if self.repeats not in ("", *REPEATS):
            raise EstimateError("bad-setting", f"Repeats must be one of: {', '.join(REPEATS)}.")
        if self.factor is not None and not self.factor_source.strip():
            raise EstimateError(
                "bad-setting",
                "The peak's factor needs its source.",
                "Name the report, or the years of weir counts, that it comes from.",
            )
        if self.factor is None and (self.factor_cv is not None or self.factor_source):
            raise EstimateError("bad-setting", "Give the factor that this CV or source is of.")

    @property
    def implied_method(self) -> str:
        """The trapezoid assumes no shape for the run, so it is the default."""
        return TRAPEZOID if self.factor is None else PEAK

    def unused_by(self, method: str) -> list[str]:
        given = (each.name for each in fields(self) if getattr(self, each.name) != each.default)
        return [name for name in given if name not in SETTINGS_OF[method]]
