"""The Klamath's results by year, from the tables of Gough, Romberger and Som (2018)."""

import csv
from collections.abc import Iterator
from importlib.resources import files

from estimates.examples.loading import add_rows
from estimates.examples.printed import GOUGH
from surveys.models import Measure, Season

_CARCASS_AREA = "Iron Gate Dam to the Shasta River"
_YEARS_WITHOUT_C1 = range(2002, 2006)  # figure 5's caption
# Each file has a row for each year, and a column for each measure, or measure:group.
_SOURCES = {
    "carcasses": "table 3, of fresh and partly decayed carcasses",
    "lengths": (
        "table 4, which tells adults by length until 2016 and by scales in 2017. A grilse is at or "
        "under the cut-off"
    ),
    "ages": "table 6",
    "basin": "table 7",
    "eggs": "table 9",
    "sexes": "appendix C",
    "hatchery": "table 8 and appendix G, which use ad-clips until 2010 and tags from 2011",
    "redds": "appendix H",
}


def load(season: Season) -> None:
    rows = [*_escapements(), *(row for name in _SOURCES for row in _results(name))]
    add_rows(season, "yearly-results", rows)


def _table(name: str) -> Iterator[dict[str, str]]:
    text = (files("estimates.examples") / "tables" / f"klamath-{name}.csv").read_text()
    return csv.DictReader(text.splitlines())


def _escapements() -> Iterator[dict[str, object]]:
    shared = {"measure": Measure.SPAWNERS, "level": 0.95, "covers": _CARCASS_AREA}
    for row in _table("escapement"):
        yield {**row, **shared, "source": f"{GOUGH}, table 5"}


def _results(name: str) -> Iterator[dict[str, object]]:
    for row in _table(name):
        year = int(row.pop("result_year"))
        for column, value in row.items():
            measure, _, group = column.partition(":")
            if value:
                place = {"result_year": year, "measure": measure, "group": group}
                source = f"{GOUGH}, {_SOURCES[name]}"
                yield {**place, "value": value, "covers": _covers(measure, year), "source": source}


def _covers(measure: str, year: int) -> str:
    """The redd reaches are the season's own, and the hatchery is not a stretch of river."""
    if measure == Measure.REDDS_BY_REACH or measure.startswith(Measure.RETURNS):
        return ""
    if measure == Measure.BASIN_SHARE:
        return f"Adults, {_CARCASS_AREA}"
    if measure == Measure.CARCASSES_BY_WEEK and year in _YEARS_WITHOUT_C1:
        return f"{_CARCASS_AREA}, without reach C1"
    return _CARCASS_AREA
