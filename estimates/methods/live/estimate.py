"""From counts to spawners, with the uncertainty of each thing that they are expanded by."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from math import ceil, floor, hypot, sqrt
from typing import Any, NamedTuple

import numpy as np

from estimates.methods.arrays import Array
from estimates.methods.live import findings, gaussian, peak, trapezoid
from estimates.methods.live.counts import Count, Survey, gather
from estimates.methods.live.settings import LABELS, PEAK, TRAPEZOID, Settings
from estimates.methods.notices import EstimateError, Notice, warnings_first
from estimates.methods.options import Options
from estimates.methods.results import Result
from estimates.methods.strata import interval

_KNOWN = 1e9  # the degrees of freedom of a CV that is given


@dataclass(frozen=True, eq=False)
class LiveResult(Result):
    fish_days: float | None = None  # None for a peak count

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | {"fish_days": self.fish_days}


class _Term(NamedTuple):
    """One of the figures that are multiplied or divided to give spawners."""

    name: str
    value: float
    cv: float | None
    source: str
    freedom: float = _KNOWN


class _Working(NamedTuple):
    estimate: float
    se: float
    terms: list[_Term]
    curve: dict[int, float]  # the whole stream's fish, by day
    by_reach: dict[str, float]  # fish-days
    notices: list[Notice]
    details: dict[str, float]


def run(
    method: str, counts: Sequence[Count], settings: Settings, options: Options | None = None
) -> LiveResult:
    """Estimate spawners from counts of live fish.

    By area, spawners = fish-days / (survey life × observer efficiency), and their squared CVs are
    added. Fish-days are under straight lines, or under the Gaussian curve of Millar et al. (2012).
    By peak, spawners = the greatest live plus dead count × a factor.

    Parameters:
        method: `live-trapezoid`, `live-gaussian` or `live-peak`.
        counts: in any order. Several of one reach and day are repeats, and are averaged.
        settings: survey life and efficiency, or the peak's factor.
        options: the interval's level, replicates and seed.

    Returns:
        A `Result` with `fish_days`. Its tables are the counts (`periods`), the figures that were
        multiplied (`terms`), each reach's fish-days (`reaches`) and the daily `curve`.

    Raises:
        EstimateError: if the counts cannot support the method. It names another.

    >>> counts = [Count(270, 0), Count(280, 100), Count(290, 60), Count(300, 0)]
    >>> result = run("live-trapezoid", counts, Settings(survey_life=10, efficiency=0.8))
    >>> result.fish_days, result.estimate
    (1600.0, 200.0)
    """
    if method not in LABELS:
        remedy = f"Choose from: {', '.join(LABELS)}."
        raise EstimateError("bad-setting", f"“{method}” is no method for live counts.", remedy)
    options, survey = options or Options(), gather(counts, settings)
    working = _by_peak(survey, settings) if method == PEAK else _by_area(survey, method, settings)
    variances = np.array([((term.cv or 0) * working.estimate) ** 2 for term in working.terms])
    freedoms = np.array([term.freedom for term in working.terms])
    replicates, lower, upper = interval(working.estimate, variances, freedoms, options)
    notices = [*survey.notices, *working.notices, *_unused(method, settings)]
    return LiveResult(
        method,
        working.estimate,
        None if lower is None else working.se,
        lower,
        upper,
        options.level,
        replicates,
        len(replicates),
        handled=0,
        warnings=warnings_first(notices),
        details=working.details,
        tables=_tables(survey, working),
        fish_days=working.details.get("fish_days"),
    )


def _by_area(survey: Survey, method: str, settings: Settings) -> _Working:
    if (life := settings.survey_life) is None:
        raise EstimateError(
            "no-survey-life",
            "Fish-days need a survey life: the mean days that a fish is there to be counted.",
            f"Give one, or use {PEAK}.",
        )
    is_lines = method == TRAPEZOID
    area = trapezoid.area(survey, life, settings.tails) if is_lines else gaussian.area(survey)
    fish_days, efficiency = area.fish_days, settings.efficiency or 1.0
    cv = sqrt(area.for_interval.value) / fish_days if fish_days else None
    terms = [
        _Term("Fish-days", fish_days, cv, "The counts", area.for_interval.freedom),
        _Term("Survey life (days)", life, settings.survey_life_cv, settings.survey_life_source),
        _Term(
            "Observer efficiency", efficiency, settings.efficiency_cv, settings.efficiency_source
        ),
    ]
    days = np.arange(floor(area.span[0]), ceil(area.span[1]) + 1)
    notices = [*area.notices, *findings.about(survey, method, life), *_assumed(settings)]
    if not is_lines:
        notices += findings.about_stretched_reaches(survey, area.by_reach)
    details = {"fish_days": fish_days, "fish_days_se": sqrt(area.variance)}
    details |= {"survey_life": life, "efficiency": efficiency, **area.details}
    curve = _by_day(days, area.curve(days))
    estimate = fish_days / (life * efficiency)
    of_counts = sqrt(area.variance) / (life * efficiency)
    se = hypot(of_counts, *(estimate * (term.cv or 0) for term in terms[1:]))
    return _Working(estimate, se, terms, curve, dict(area.by_reach), notices, details)


def _assumed(settings: Settings) -> Iterator[Notice]:
    if settings.efficiency is None:
        message = "No observer efficiency was given, so observers are taken to see every fish."
        yield Notice("full-efficiency", message, "If they miss some, the estimate is low.", "note")
    elif settings.efficiency > 1:
        message = "An efficiency above 1 says that observers count more fish than are there."
        yield Notice("overcounting", message, "Give the share that is seen, and not its inverse.")
    cvs = {"survey life": settings.survey_life_cv, "observer efficiency": settings.efficiency_cv}
    if unknown := [name for name, cv in cvs.items() if cv is None]:
        yield Notice(
            "no-variance",
            f"The interval leaves out the uncertainty of {' and of '.join(unknown)}, so it is "
            "too narrow.",
            "Give a CV for each.",
            "note",
        )


def _by_peak(survey: Survey, settings: Settings) -> _Working:
    found, factor = peak.find(survey), settings.factor
    terms = [_Term("Peak count", found.fish, None, f"The survey on {survey.when(found.day)}")]
    notices, details = list(found.notices), {"peak_count": found.fish}
    if factor is None:
        message = "No factor was given, so this is the peak count itself, and not the whole run."
        notices.insert(0, Notice("not-expanded", message, "Give a factor, with its source."))
    else:
        terms.append(_Term("Factor", factor, settings.factor_cv, settings.factor_source))
        details["factor"] = factor
    if factor is not None and settings.factor_cv is None:
        message = "The factor's uncertainty is not given, so there is no interval."
        notices.append(Notice("no-variance", message, "Give its CV between years.", "note"))
    curve, estimate = _by_day(found.days, found.totals), found.fish * (factor or 1)
    return _Working(
        estimate, estimate * (settings.factor_cv or 0), terms, curve, {}, notices, details
    )


def _unused(method: str, settings: Settings) -> Iterator[Notice]:
    if unused := [name.replace("_", " ") for name in settings.unused_by(method)]:
        yield Notice("unused-setting", f"{method} does not use: {', '.join(unused)}.")


def _by_day(days: Array, fish: Array) -> dict[int, float]:
    return dict(zip(days.tolist(), fish.tolist(), strict=True))


def _tables(survey: Survey, working: _Working) -> dict[str, list[dict[str, Any]]]:
    def dated(day: int) -> dict[str, str | int | None]:
        return {"date": survey.date_of(day)} if survey.is_dated else {"day": day}

    visits = sorted(survey.visits, key=lambda visit: visit.day)
    return {
        "periods": [
            dated(v.day) | {"reach": v.reach, "live": v.live, "dead": v.dead, "rows": v.rows}
            for v in visits
        ],
        "terms": [
            {"name": term.name, "value": term.value, "cv": term.cv, "source": term.source}
            for term in working.terms
        ],
        "reaches": [{"reach": r, "fish_days": own} for r, own in working.by_reach.items()],
        "curve": [dated(day) | {"fish": fish} for day, fish in working.curve.items()],
    }
