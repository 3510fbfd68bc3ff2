"""The surveys and counts that use no tags. Each says how its own interval was made."""

from collections.abc import Callable, Iterator

from estimates.methods.live import GAUSSIAN, PEAK, TRAPEZOID
from estimates.run_parts import Part
from reports import references as works
from reports.document import Block, Equation, Text

_SPLINE = (
    "Passage during outages was predicted by a negative binomial model with a penalized spline "
    "through the daily counts"
)
_FILLS = {
    "spline": f"{_SPLINE}.",
    "bayesian": f"{_SPLINE}, averaged over the posterior of its smoothness.",
    "linear": "Outages were filled along a straight line between the days on either side.",
    "none": "Outages were not filled.",
}
_PART_DAYS = {
    "expand": "A day that was watched for most of its hours was expanded in proportion.",
    "model": "The unwatched hours of a day were treated as an outage.",
}
_REPEATS = {"mean": "the mean", "peak": "the highest", "latest": "the latest"}


def _if_interval(part: Part, words: str) -> Iterator[Block]:
    if part.result.lower is not None:
        yield Text(words)


def _redds(part: Part) -> Iterator[Block]:
    yield Text(
        "Each redd was counted once, on the survey that first found it, and the new redds were "
        "summed over surveys and reaches."
    )
    yield Equation(
        r"r = \sum_a \sum_j r_{aj}",
        "where r counts the new redds, in all or in reach a on survey j.",
    )


def _by_area(part: Part) -> Iterator[Block]:
    details = part.result.details
    yield Equation(
        r"\hat{E} = \frac{F}{L\, v}",
        f"where E is the escapement, L is the survey life ({details['survey_life']:g} days), and v "
        f"is the observer efficiency ({details['efficiency']:g}).",
    )
    yield from _if_interval(
        part,
        "The interval is log-normal. Its squared CV is the sum of those of fish-days, survey life "
        "and observer efficiency, as far as they were known.",
    )


def _trapezoid(part: Part) -> Iterator[Block]:
    has_tails = any(notice.code == "tails-added" for notice in part.result.notices)
    yield Text(
        "Fish-days were taken as the area under straight lines between each reach's counts of "
        f"live fish ({works.ENGLISH})."
        + " A first or last count above zero was given a tail of that count times half the "
        "survey life." * has_tails
    )
    yield Equation(
        r"F = \sum_j (t_{j+1} - t_j)\, \frac{n_j + n_{j+1}}{2}",
        "where F is fish-days, and n live fish were counted on day t of survey j.",
    )
    yield from _by_area(part)


def _gaussian(part: Part) -> Iterator[Block]:
    yield Text(
        "Fish-days were taken as the area under a Gaussian curve, fitted to the counts of live "
        f"fish by quasi-Poisson regression ({works.MILLAR}). Reaches shared the curve's timing, "
        "and each had its own height."
    )
    yield Equation(
        r"\ln \mu_t = b_0 + b_1 t + b_2 t^2, \qquad "
        r"F = \sqrt{\frac{-\pi}{b_2}}\, \exp\left(b_0 - \frac{b_1^2}{4 b_2}\right)",
        "where μ is the count expected on day t, the b are the fitted coefficients, and F is "
        "fish-days.",
    )
    yield from _by_area(part)


def _peak(part: Part) -> Iterator[Block]:
    factor = part.result.details.get("factor")
    yield Text(
        "The peak count is the greatest number of live and dead fish seen in one survey of all "
        "reaches." + ("" if factor else " It was not expanded.")
    )
    if factor:
        yield Equation(
            r"\hat{E} = f\, \max_j (n_j + d_j)",
            "where E is the escapement, n live and d dead fish were counted on survey j, and f is "
            f"the number of spawners for each fish in the peak count ({factor:g}).",
        )
    yield from _if_interval(part, "The interval is log-normal, from the CV of the factor alone.")


def _passage(part: Part) -> Iterator[Block]:
    settings, details = part.component.settings, part.result.details
    sentences = [
        f"Passage was estimated after appendix A of {works.BERGMAN.by_name}. Where validation "
        "trials were made, the ratio of the device's count to the true count was regressed on "
        "flow, turbidity and reader, and the model with the least AICc gave each day's detection "
        "rate. A counter with no trials was taken to be exact."
    ]
    if details["days_filled"]:
        sentences.append(_PART_DAYS.get(settings.get("part_days", "expand"), ""))
        sentences.append(_FILLS[settings.get("fill", "spline")])
    yield Text(" ".join(filter(None, sentences)))
    has_trap, has_redds = bool(details.get("trapped")), bool(settings.get("redds_below"))
    yield Equation(
        r"\hat{E} = \sum_t \left(\frac{u_t - d_t}{\hat{q}_t} + \hat{m}_t\right)"
        + " + T" * has_trap
        + r" + f\, r" * has_redds,
        "where E is the escapement, u and d are the fish of this run counted moving up and down "
        "on day t, after any correction for species or origin, q is the detection rate, and m is "
        "the number that passed unwatched."
        + " T fish were passed upstream from the trap." * has_trap
        + " Each of the r redds below the weir stands for f fish." * has_redds,
    )
    yield from _if_interval(
        part,
        "The interval is from replicates of the season's total, in which the detection model, the "
        "corrections and the modelled passage were drawn afresh.",
    )


def _snorkel(part: Part) -> Iterator[Block]:
    chosen = _REPEATS.get(part.component.settings.get("repeats", ""))
    yield Text(
        "The observers' counts of each reach were averaged, without any marked as outliers, and "
        "the reaches were summed."
        + (f" Where a reach was counted on several dates, {chosen} was used." if chosen else "")
    )
    yield Equation(
        r"\hat{I} = \sum_a \frac{1}{m_a} \sum_{o=1}^{m_a} n_{ao}",
        "where I is the index of abundance, and observer o, one of m, counted n fish in reach a.",
    )
    yield from _if_interval(
        part, "The interval reflects only the differences between observers' counts."
    )


def _anglers(part: Part) -> Iterator[Block]:
    yield Text(
        f"The fishery was stratified by section, month and type of day ({works.POLLOCK}; "
        f"{works.BERGMAN}). Effort came from roving counts of anglers. Catch per hour was the mean "
        "of the ratios for roving interviews, and the ratio of the means for access interviews."
    )
    yield Equation(
        r"\hat{H} = \sum_s \frac{D_s}{d_s} \sum_{t=1}^{d_s} \hat{e}_{st}\, \hat{R}_{st}",
        "where H is the catch, stratum s had D open days of which d were sampled, e is the "
        "angler-hours on day t, and R is the catch per hour.",
    )
    yield from _if_interval(
        part, "The interval is log-normal, from the variance within and between sampled days."
    )


def _count(part: Part) -> Iterator[Block]:
    yield Text("Fish that were counted directly were taken as counted, with no sampling error.")


def _figure(part: Part) -> Iterator[Block]:
    yield Text(
        "A reported figure was taken as its source gives it."
        + " Its limits were carried through as a log-normal distribution on each side."
        * (part.result.lower is not None)
    )


# By the name of the base, with a heading for each. Carcasses have a write-up for each estimator.
COUNTS: dict[str, tuple[str, Callable[[Part], Iterator[Block]]]] = {
    "redds": ("Redd count", _redds),
    TRAPEZOID: ("Area under the live counts", _trapezoid),
    GAUSSIAN: ("Area under a curve fitted to the live counts", _gaussian),
    PEAK: ("Peak count", _peak),
    "passage": ("Passage at the counter", _passage),
    "snorkel": ("Snorkel count", _snorkel),
    "anglers": ("Angler harvest", _anglers),
    "count": ("Direct counts", _count),
    "figure": ("Reported figures", _figure),
}
