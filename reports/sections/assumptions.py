"""Each assumption of the methods used, with its test, the result, and a verdict."""

from collections.abc import Callable, Iterator
from enum import StrEnum
from typing import NamedTuple

from estimates.methods.diagnostics import FEW_RECAPTURES
from estimates.methods.live import GAUSSIAN, PEAK, TRAPEZOID
from estimates.run_parts import Part, StoredResult
from reports.write_ups.steps import STEP_WRITE_UPS, counts_in_words


class Verdict(StrEnum):
    HOLDS = "No sign of failure"
    ALLOWED_FOR = "Not met, but allowed for"
    MINOR = "Minor departure"
    FAILS = "In doubt"
    UNTESTED = "Not tested"
    UNTESTABLE = "Not testable with these data"


class Assumption(NamedTuple):
    claim: str
    test: str
    result: str
    verdict: Verdict
    codes: tuple[str, ...] = ()  # the notices whose findings it gives


class SecondTags(NamedTuple):
    """Of the recovered carcasses that were given two tags."""

    checked: int
    one_left: int


def assumptions_of(part: Part, second_tags: SecondTags) -> list[Assumption]:
    if part.result.periods:
        own = [_tag_loss(part.result, second_tags), *_of_carcasses(part.result)]
    else:
        own = list(OF_COUNTS[part.component.base](part))
    claims = dict.fromkeys(STEP_WRITE_UPS[taken.step.kind].assumption for taken in part.steps)
    return [*own, *map(_untestable, claims)]


def _untestable(claim: str, why: str = "", *codes: str) -> Assumption:
    return Assumption(claim, "None", why, Verdict.UNTESTABLE, codes)


def _checked(result: StoredResult, claim: str, test: str, clean: str, *codes: str) -> Assumption:
    """By the method's own notices. `clean` is the result if it raised none of them."""
    found = [notice for notice in result.notices if notice.code in codes]
    if not found:
        return Assumption(claim, test, clean, Verdict.HOLDS)
    verdict = Verdict.FAILS if any(n.level == "warning" for n in found) else Verdict.MINOR
    return Assumption(claim, test, " ".join(notice.message for notice in found), verdict, codes)


def _raised(result: StoredResult, *codes: str) -> bool:
    return any(notice.code in codes for notice in result.notices)


def _chance(p_value: float) -> str:
    return "P < 0.001" if p_value < 0.001 else f"P = {p_value:.3f}"


def _of_carcasses(result: StoredResult) -> Iterator[Assumption]:
    yield _equal_chances(result)
    yield _age(result)
    yield _checked(
        result,
        "The surveys span the run",
        "First and last catches against the peak",
        "Both were small.",
        *("late-start", "early-stop", "run-outside-surveys", "run-not-spanned"),
    )
    yield _checked(
        result,
        "Surveys are regular and effective",
        "Gaps between surveys, and falls in the catch",
        "No long gap or empty survey was found.",
        *("long-gap", "empty-period", "poor-survey"),
    )
    yield _checked(
        result,
        "Enough tags are recovered",
        f"At least {FEW_RECAPTURES} recoveries",
        f"There were {sum(row.recaptured for row in result.periods):,.0f}.",
        "few-recaptures",
    )
    if _raised(result, "unmeasured-chops"):
        claim = "Unmeasured carcasses are of average length"
        yield _checked(result, claim, "A second total, with other lengths", "", "unmeasured-chops")
    if _raised(result, "closed-population"):
        why = "Fish die and carcasses leave all through a season, so the method tends to be high."
        claim = "No carcass arrives or leaves"
        yield Assumption(claim, "None needed", why, Verdict.FAILS, ("closed-population",))
    yield _untestable("Tagged carcasses mix with the rest, and every tag is noticed")


def _tag_loss(result: StoredResult, tags: SecondTags) -> Assumption:
    claim = "Tags stay on"
    if not tags.checked:
        return _untestable(claim, "No second tag was checked at recovery.")
    found = f"{tags.one_left:,} of {tags.checked:,} recovered carcasses had lost one."
    is_allowed_for = result.method == "smooth" and result.details.get("tag_loss")
    failure = Verdict.ALLOWED_FOR if is_allowed_for else Verdict.FAILS
    return Assumption(
        claim, "Two tags a carcass", found, failure if tags.one_left else Verdict.HOLDS
    )


def _equal_chances(result: StoredResult) -> Assumption:
    claim, fit = "Carcasses are equally likely to remain and be found", result.goodness_of_fit
    if fit is None:
        return Assumption(claim, "None", "This method has no test of fit.", Verdict.UNTESTED)
    if fit.p_value is None:
        return _untestable(claim, "Too few tags were missed and found later.")
    found = f"χ² = {fit.chi_square:.1f}, {fit.df} df, {_chance(fit.p_value)}; ĉ = {fit.c_hat:.2f}."
    failure = Verdict.ALLOWED_FOR if result.has_age_terms else Verdict.FAILS
    verdict = failure if fit.is_significant else Verdict.HOLDS
    return Assumption(claim, "Goodness of fit", found, verdict, ("lack-of-fit",))


def _age(result: StoredResult) -> Assumption:
    claim, test = "Old carcasses are recovered as often as fresh ones", result.age_test
    if not result.is_age_tested:
        return Assumption(claim, "None", "This estimate made no such test.", Verdict.UNTESTED)
    if test is None:
        return _untestable(claim, "Too few recovered carcasses were released again.")
    found = (
        f"{test.old:.0%} of old tags and {test.new:.0%} of new ones were found again "
        f"({_chance(test.p_value)})."
    )
    verdict = Verdict.FAILS if test.is_significant else Verdict.HOLDS
    verdict = Verdict.ALLOWED_FOR if result.has_age_terms else verdict
    return Assumption(claim, "TEST 3.SR", found, verdict, ("carcass-age",))


def _every_reach(result: StoredResult) -> Assumption:
    return _checked(
        result,
        "Every reach is counted",
        "Reaches with counts",
        "No reach was found to lack a count.",
        *("reach-not-surveyed", "reach-left-out", "reach-missed", "reach-stretched"),
    )


def _of_redds(part: Part) -> Iterator[Assumption]:
    yield _every_reach(part.result)
    claim = "Every redd is seen, and none is false"
    tests = {
        "observer-error": "Observer trials",
        "redd-detection": "Repeat counts",
        "air-to-ground": "Ground counts",
    }
    corrections = [taken for taken in part.steps if taken.step.kind in tests]
    for taken in corrections:
        found = f"{counts_in_words(part, taken)}."
        yield Assumption(claim, tests[taken.step.kind], found, Verdict.ALLOWED_FOR)
    if not corrections:
        yield Assumption(claim, "None", "The count was not corrected.", Verdict.UNTESTED)


def _of_live_counts(part: Part) -> Iterator[Assumption]:
    result = part.result
    yield _every_reach(result)
    yield _checked(
        result,
        "The counts take in the peak" if result.method == PEAK else "The counts span the run",
        "First and last counts",
        "The counts rose and fell within the surveys.",
        *("open-ends", "tails-added", "peak-at-end"),
        *("area-outside-surveys", "peak-outside-surveys"),
    )
    if result.method == PEAK:
        yield _untestable("The peak count is the usual share of the run")
        return
    claim = "No fish come and go between counts"
    yield _checked(result, claim, "Gaps against survey life", "No gap was long.", "long-gap")
    if result.method == GAUSSIAN:
        claim = "The run has one peak"
        yield _checked(
            result, claim, "Shape of the counts", "No second peak was seen.", "two-peaks"
        )
    yield _untestable("Survey life and observer efficiency are as given, all season")


def _of_passage(part: Part) -> Iterator[Assumption]:
    result, claim = part.result, "The counter's error is known"
    if _raised(result, "no-trials"):
        yield _untestable(claim, "A counter with no trials was taken as exact.", "no-trials")
    else:
        weak = ("few-trials", "low-trial-power", "beyond-trials")
        clean = "The trials were enough, and spanned the season's conditions."
        yield _checked(result, claim, "Validation trials", clean, *weak)
    yield _checked(
        result,
        "Little of the run passes unwatched",
        "Outages, and the share filled",
        f"{result.details['filled_share']:.1%} of the total was filled, and no outage was long.",
        *("much-filled", "long-outage", "outage-at-edge", "outages-not-filled"),
    )
    if result.details["days_filled"]:
        yield _untestable("Outages are unrelated to the movement of fish")
    yield _untestable("No fish go around the counter")


def _of_snorkel(part: Part) -> Iterator[Assumption]:
    result, claim = part.result, "Observers agree"
    yield _every_reach(result)
    if _raised(result, "one-observer") and not _raised(result, "observers-disagree"):
        yield _untestable(claim, "Some reaches had only one count.", "one-observer")
    else:
        clean = "No counts were far apart."
        yield _checked(result, claim, "Counts of the same reach", clean, "observers-disagree")
    yield _untestable(
        "Every fish is seen, and only once", "The count is an index.", "snorkel-index"
    )


def _of_anglers(part: Part) -> Iterator[Assumption]:
    yield _checked(
        part.result,
        "Every stratum is sampled",
        "Days and interviews by stratum",
        "Each was sampled enough for a variance.",
        *("stratum-not-sampled", "stratum-no-interviews", "stratum-one-day"),
    )
    yield _untestable("Days and times are sampled at random, and anglers report their catch truly")


OF_COUNTS: dict[str, Callable[[Part], Iterator[Assumption]]] = {
    "redds": _of_redds,
    **dict.fromkeys((TRAPEZOID, GAUSSIAN, PEAK), _of_live_counts),
    "passage": _of_passage,
    "snorkel": _of_snorkel,
    "anglers": _of_anglers,
    "count": lambda part: iter([_untestable("The count is complete")]),
    "figure": lambda part: iter([_untestable("The source's own assumptions hold")]),
}
