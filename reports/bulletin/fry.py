"""The share of the redds found so far whose fry have emerged."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

from estimates.composition.redds import counted_once, single_redds
from estimates.gravel import water
from estimates.gravel.outlook import Basis, Outlook
from estimates.methods.redds.incubation import incubate
from reports.bulletin.to_date import ToDate
from reports.document import Text, day
from surveys.templatetags.formats import amount


class Fry(NamedTuple):
    """`redds` are those whose day of emergence can be worked out."""

    by: date
    emerged: float
    redds: float
    basis: str

    @property
    def share(self) -> float:
        return self.emerged / self.redds


def fry_of(so_far: ToDate) -> Fry | None:
    """From single redds if there are any, as on their own pages, or else from the redd counts."""
    if so_far.day is None or not so_far.redds:
        return None
    fry = _of_single_redds(so_far, so_far.day) or _of_counts(so_far, so_far.day)
    return fry if fry and fry.redds else None


def fry_blocks(fry: Fry | None) -> Iterator[Text]:
    if fry:
        yield Text(
            f"By {day(fry.by)}, fry had emerged from {fry.share:.0%} of the redds: "
            f"{amount(fry.emerged)} of {amount(fry.redds)}. {fry.basis}"
        )


def _of_single_redds(so_far: ToDate, by: date) -> Fry | None:
    every = single_redds(so_far.seen.redd_season)
    redds = [redd for redd in every if redd.found_on <= by and so_far.seen.holds(redd.found_on)]
    if not redds:
        return None
    outlook = Outlook(so_far.season, redds)
    bases = {fate.basis for fate in outlook.fates}
    words = ["These are the redds that were followed singly."]
    if Basis.OWN_ESTIMATE in bases:
        words.append("The program's own dates of emergence are used where it gave them.")
    if bases - {Basis.OWN_ESTIMATE, Basis.UNKNOWN}:
        words += _basis(so_far, outlook.readings, by)
        if outlook.readings and not outlook.thermometer.days:
            words.append("The temperatures are the crews' daytime readings, which run warm.")
    days = outlook.emergences
    return Fry(by, sum(each <= by for each in days), len(days), " ".join(words))


def _of_counts(so_far: ToDate, by: date) -> Fry | None:
    season, counts = so_far.season, counted_once(so_far.redds)
    days = [each.day for each in counts]
    readings = water.temperatures(season, water.Span.of(days)).days
    if not readings and season.assumed_temp_c is None:
        return None
    stages = (season.hatch_degree_days, season.emergence_degree_days)
    timed = zip(counts, incubate(days, readings, season.assumed_temp_c, *stages), strict=True)
    known = [(count.redds, when.emergence) for count, when in timed if when.emergence]
    emerged = sum(redds for redds, emergence in known if emergence <= by)
    total = sum(redds for redds, _ in known)
    return Fry(by, emerged, total, " ".join(_basis(so_far, readings, by)))


def _basis(so_far: ToDate, readings: water.Daily, by: date) -> Iterator[str]:
    units = so_far.season.units
    needed = units.degree_days.of(so_far.season.emergence_degree_days)
    yield (
        "Fry are taken to emerge once the daily water temperatures since a redd was found add up "
        f"to {needed:,.0f} degree-days ({units.temperature.symbol})."
    )
    first = min(each.day for each in so_far.redds)
    days, read = (by - first).days, sum(first < each <= by for each in readings)
    if read < days:
        yield f"{days - read:,} of the {days:,} days had no reading, and were filled in or assumed."
