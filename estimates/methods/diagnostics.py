"""Named checks on a season and its estimate, each in plain words with a remedy."""

from collections.abc import Iterator

import numpy as np

from estimates.methods.arrays import Array, divide
from estimates.methods.carcasses import Carcasses
from estimates.methods.notices import AUTO_OR_SMOOTH, EstimateError, Notice, listed
from estimates.methods.results import AgeTest, GoodnessOfFit
from estimates.methods.schedule import Schedule
from estimates.methods.table import Cells, RecoveryTable, SeasonData

FEW_RECAPTURES = 25
LONGEST_GAP_DAYS = 7
_BUSY = 0.2  # of the peak period's count
_STILL_ARRIVING = 0.1  # of the peak period's fresh carcasses
_SURE_RECAPTURES = 3  # where this many are expected, a survey finds none one time in twenty


def require(table: RecoveryTable, *, periods: int, recaptures: int) -> None:
    """Refuse a season with fewer periods or recaptures than a method needs."""
    cells = table.observed
    found = cells.recoveries.sum()
    surveyed = np.count_nonzero(cells.examined + cells.marked)
    if not surveyed:
        raise EstimateError(
            "no-carcasses", "There are no carcasses to estimate from.", "Enter or upload some."
        )
    if found == 0:
        raise EstimateError(
            "no-recaptures",
            "No tagged carcass was recaptured, so no mark-recapture method can give an estimate.",
            f"Report the {table.handled:,.0f} carcasses handled as a minimum count, "
            "or wait for recaptures.",
        )
    if surveyed < periods:
        raise EstimateError(
            "too-few-periods",
            f"This method needs carcasses from at least {periods} periods, and there are "
            f"{surveyed}.",
            "Use Petersen, which needs only two.",
        )
    if found < recaptures:
        raise EstimateError(
            "too-few-recaptures",
            f"This method needs at least {recaptures} recaptures, and the season has {found:.3g}.",
            "Use Petersen for a rough figure, or report the carcasses handled as a minimum count.",
        )


def survey_notices(data: SeasonData, table: RecoveryTable) -> Iterator[Notice]:
    """What the survey itself says, whatever the method."""
    cells = table.observed
    if (found := cells.recoveries.sum()) < FEW_RECAPTURES:
        yield Notice(
            "few-recaptures",
            f"With only {found:.0f} recaptured, the estimate is rough and its interval uncertain.",
            "Pool reaches or sexes. In the field, tag every sound carcass and release recaptures.",
        )
    yield from _gaps(table.schedule)
    yield from _empty_periods(cells, table.schedule)
    yield from _run_coverage(data, table)


def _gaps(schedule: Schedule) -> Iterator[Notice]:
    if len(schedule) < 2:
        return
    days = np.diff(schedule.days)
    if np.isnan(days).any():
        usual = np.median(schedule.intervals)
        long = (schedule.intervals >= 1.5 * usual) | (schedule.intervals > LONGEST_GAP_DAYS)
        text = "The interval after {} is long: over seven days, if the surveys were weekly."
    else:
        long = days > LONGEST_GAP_DAYS
        text = f"Over seven days passed after {{}} (the longest gap was {days.max():.0f} days)."
    if long.any():
        yield Notice(
            "long-gap",
            text.format(listed("period", schedule.numbers[:-1][long]))
            + " Carcasses can come and go unseen in such a gap.",
            "Survey at least weekly. The smooth and Cormack-Jolly-Seber methods allow for unequal intervals.",
        )


def seem_unsurveyed(cells: Cells) -> Array:
    """Periods with nothing at all, though any survey should have found the last one's tags."""
    prompt_share = divide(np.trace(cells.recoveries, 1), cells.marked.sum())
    expected = np.append(0, cells.marked[:-1]) * prompt_share
    return np.asarray((cells.examined + cells.marked == 0) & (expected >= _SURE_RECAPTURES))


def found_nothing(cells: Cells) -> Array:
    """Periods with nothing at all, though tagged carcasses were in the river."""
    missed_tags = (cells.examined + cells.marked == 0) & (cells.missed > 0)
    return np.asarray(missed_tags | seem_unsurveyed(cells))


def _empty_periods(cells: Cells, schedule: Schedule) -> Iterator[Notice]:
    if (empty := found_nothing(cells)).any():
        yield Notice(
            "empty-period",
            f"Nothing was found in {listed('period', schedule.numbers[empty])}, though tagged "
            "carcasses were in the river.",
            "If there was no survey then, leave the period out and lengthen the interval.",
        )


def _run_coverage(data: SeasonData, table: RecoveryTable) -> Iterator[Notice]:
    cells, sampling = table.observed, table.schedule.sampling
    new = np.maximum(cells.examined - cells.recaptured, cells.marked * (cells.examined == 0))
    new = new * sampling
    if new[0] >= _BUSY * new.max():
        yield Notice(
            "late-start",
            f"The first survey already found {new[0] / new.max():.0%} as many new carcasses as "
            "the peak, so fish may have died and gone before it.",
            "No method counts those, so report this as the part of the run that was surveyed. "
            f"Prefer {AUTO_OR_SMOOTH} to Cormack-Jolly-Seber, which also leaves out the carcasses that had gone "
            "by the second survey. Start earlier next season.",
        )
    if isinstance(data, Carcasses) and data.records("freshness"):
        fresh, what, limit = data.fresh_finds() * sampling, "fresh", _STILL_ARRIVING
    else:
        fresh, what, limit = new, "new", _BUSY
    if fresh[-1] > 0 and fresh[-1] >= limit * fresh.max():
        yield Notice(
            "early-stop",
            f"The last survey still found {fresh[-1] / fresh.max():.0%} as many {what} carcasses "
            "as the peak, so fish were still arriving.",
            f"Report this as the run so far. Prefer {AUTO_OR_SMOOTH} to Cormack-Jolly-Seber, which leaves out the "
            "fish that died in the last interval. Survey until none are fresh.",
        )


def open_population_notices(
    table: RecoveryTable, arrivals: Array, fit: GoodnessOfFit
) -> Iterator[Notice]:
    """For the methods that estimate survival and arrivals."""
    if fit.p_value is not None and fit.is_significant:
        yield Notice(
            "lack-of-fit",
            f"Tagged carcasses differ more in their fates than the model allows "
            f"(ĉ = {fit.c_hat:.2f}, {_chance(fit.p_value)}).",
            "Look for misread tags, and estimate unlike groups (size, sex or reach) separately.",
        )
    if not table.observed.missed.any():
        yield Notice(
            "none-missed",
            "No tagged carcass was missed in one survey and found in a later one, so the data "
            "cannot tell a carcass that was overlooked from one that had gone.",
            "Treat the estimate as a minimum, and its interval as too narrow.",
        )
    negative = np.nan_to_num(arrivals) <= -1
    if negative.any():
        deficit = -arrivals[negative].sum()
        yield Notice(
            "negative-recruitment",
            f"Estimated arrivals are negative in {listed('period', table.schedule.numbers[negative])}"
            f" ({deficit:,.0f} fish in all). They are kept, since dropping them biases the total.",
            "A little is sampling noise. If it is much, check for a poor survey or a flood then.",
            "warning" if deficit > 0.05 * np.nansum(arrivals) else "note",
        )


def _chance(p_value: float) -> str:
    return "P < 0.001" if p_value < 0.001 else f"P = {p_value:.3f}"


def carcass_age_notices(test: AgeTest | None, allowed_for: bool) -> Iterator[Notice]:
    if test is None or not test.is_significant:
        return
    found = (
        f"Old tags were found again {test.old:.0%} of the time, and new ones {test.new:.0%} "
        f"(TEST 3.SR, {_chance(test.p_value)})."
    )
    if allowed_for:
        effect = "The estimate has age terms for this, and so rests on their form."
        remedy = "Read it with its interval, and go on releasing recaptures."
    else:
        effect = f"This estimate takes no account of age, and is probably too {'high' if test.z < 0 else 'low'}."
        remedy = (
            f"Use {AUTO_OR_SMOOTH}, which add age terms where they can. Release recaptures, "
            "since age terms need many."
        )
    yield Notice("carcass-age", f"{found} {effect}", remedy)


def tag_loss_notices(data: Carcasses, allowed_for: bool) -> Iterator[Notice]:
    if (checks := data.tag_checks) is None or not (checks.one_left or allowed_for):
        return
    found = (
        f"Of {checks.total:,.0f} recaptures that had two tags, {checks.one_left:,.0f} had lost one."
    )
    if allowed_for:
        effect = (
            f"The estimate allows for {checks.loss().share:.1%} of tags coming off between surveys."
        )
        remedy = "It takes the two tags to come off independently, so attach them apart."
        yield Notice("tag-loss", f"{found} {effect}", remedy, "note")
    else:
        effect = "This estimate takes every tag to stay on, and so tends to be high."
        remedy = f"Use {AUTO_OR_SMOOTH}, which allow for it. Check how the tags are attached."
        yield Notice("tag-loss", f"{found} {effect}", remedy)


def replicate_notices(requested: int, usable: int, has_interval: bool) -> Iterator[Notice]:
    if failed := requested - usable:
        serious = failed > 0.01 * requested
        effect = "The interval uses the rest" + (", and may be too narrow." if serious else ".")
        yield Notice(
            "failed-replicates",
            f"{failed:,} of {requested:,} replicates gave no usable estimate. "
            + (effect if has_interval else "That is too many for an interval."),
            "If many fail, use a simpler model or pool groups to gain recaptures.",
            "warning" if serious else "note",
        )
    if 0 < requested < 200:
        yield Notice(
            "few-replicates",
            f"With {requested} replicates the interval's ends are unsteady.",
            "Use 1,000 for a figure that you report.",
            "note",
        )


def below_handled(estimate: float, handled: float) -> Iterator[Notice]:
    if estimate < handled - 0.5:
        yield Notice(
            "below-handled",
            f"The estimate ({estimate:,.0f}) is below the {handled:,.0f} carcasses handled, "
            "so it is certainly too low.",
            "Compare the complete Cormack-Jolly-Seber, and report at least the number handled.",
            change=float(handled / estimate - 1) if estimate > 0 else None,
        )


def closed_population(name: str) -> Notice:
    return Notice(
        "closed-population",
        f"{name} assumes that no carcass arrives or leaves. On an open population it tends to be high, "
        "as the monitoring plan's simulations found (Bergman et al. 2012).",
        "Use it to trace old figures; report the automatic choice, or Jolly-Seber for a bare table.",
    )
