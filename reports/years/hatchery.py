"""Fish of hatchery origin, in the river and at the hatchery, against earlier years."""

from collections.abc import Iterator

from reports.document import Block
from reports.years.profiles import REACH, Profile, against_earlier
from reports.years.results import Results
from reports.years.tables import YearColumn, by_year, each_group, trend
from surveys.models import Measure

_BY_REACH = Profile(
    "hatchery-reach",
    "Hatchery share by reach",
    REACH,
    "Carcasses of hatchery origin (%)",
    "The hatchery share was highest in",
    "%1",
    "box",
)


def hatchery_years(results: Results) -> Iterator[Block]:
    share = YearColumn("Share of spawners", results.of(Measure.HATCHERY_SHARE), "%1")
    returned = YearColumn("Share of returns", results.of(Measure.RETURNS_SHARE), "%1")
    drawn = [share._replace(label="In the river"), returned._replace(label="At the hatchery")]
    shares = trend("hatchery-trend", "Share of hatchery origin", "Hatchery origin (%)", drawn)
    yield from by_year(
        "hatchery-years",
        "Hatchery fish by year",
        "Spawners of hatchery origin by year, with the carcasses and coded-wire tags sampled",
        [
            *each_group(results.of(Measure.TAG_SAMPLE)),
            share._replace(says="The share of spawners that were of hatchery origin was"),
            YearColumn("Hatchery fish", results.of(Measure.HATCHERY_FISH)),
        ],
        shares if share.can_compare else None,
    )
    yield from against_earlier(_BY_REACH, results.of(Measure.HATCHERY_BY_REACH))
    returns = YearColumn("Fish of hatchery origin", results.of(Measure.RETURNS))
    yield from by_year(
        "returns-years",
        "Returns to the hatchery by year",
        "Fish of hatchery origin that returned to the hatchery, and their share of its returns, by year",
        [
            returns._replace(says="Returns of hatchery-origin fish to the hatchery numbered"),
            returned._replace(says="Their share of all its returns was"),
        ],
        trend("returns-trend", "Hatchery-origin returns to the hatchery", "Fish", [returns]),
        None if share.can_compare else shares,
    )
