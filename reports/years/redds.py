"""Redds against earlier years. Totals are compared only over the same reaches."""

from collections.abc import Iterator

from reports.document import Block, Text, in_words, years_in_words
from reports.years.profiles import REACH, WEEK, Profile, against_earlier
from reports.years.results import OverYears, Results, YearValue
from reports.years.tables import YearColumn, by_year, each_group, trend
from reports.years.water import REDDS, REDDS_BY_RUN_WEEK
from surveys.models import Measure

_BY_REACH = Profile(
    "redds-reach", "Redds by reach", REACH, "New redds", "Redds were most numerous in"
)
_SO_FAR = Profile(
    "redds-so-far",
    "Cumulative redds",
    WEEK,
    "Redds so far",
    "The running count of redds ended in",
    "0",
    "running",
)


def redd_years(results: Results) -> Iterator[Block]:
    reaches = results.of(Measure.REDDS_BY_REACH)
    if reaches.can_compare:
        yield from _by_reach(reaches)
        yield from against_earlier(_BY_REACH, reaches, has_table=False)
    else:
        total = YearColumn("Redds", results.of(REDDS), says="The redd count was")
        yield from by_year("redd-years", "Redds by year", "New redds counted in each year", [total])
    weeks, of_the_run = results.of(Measure.REDDS_SO_FAR), results.of(REDDS_BY_RUN_WEEK)
    if len(of_the_run.years) > len(weeks.years):  # reports approved under 0.1.0 have only these
        yield from against_earlier(_SO_FAR._replace(by="Week of the run's year"), of_the_run)
    else:
        yield from against_earlier(_SO_FAR, weeks)


def _by_reach(run: OverYears) -> Iterator[Block]:
    shared = _shared_reaches(run)
    whole = [year for year in run.years if all((year, reach) in run.like for reach in shared)]
    totals = {
        (year, ""): YearValue(
            year,
            "",
            sum(run.like[year, reach].value for reach in shared),
            "",
            run.like[year, shared[0]].source,
        )
        for year in whole
    }
    named = f"{'reach' if len(shared) == 1 else 'reaches'} {in_words(shared)}"
    total = YearColumn(
        "Compared total", OverYears(run.year, totals), says=f"The redd count in {named} was"
    )
    # A bar that lacked a reach would look like a poor year.
    stacked = {key: each for key, each in run.like.items() if key[0] in whole and key[1] in shared}
    yield from by_year(
        "redd-years",
        "Redds by year",
        f"New redds by reach and year. The last column adds up {named}, and a dash is not a zero",
        [*sorted(each_group(run), key=lambda column: _natural(column.group)), total],
        trend(
            "redd-trend",
            f"Redds in {named}",
            "New redds",
            each_group(OverYears(run.year, stacked)),
            True,
        ),
    )
    if short := set(run.years) - set(whole):
        yield Text(
            f"No total is compared for {years_in_words(short)}, for lack of a reach.", "note"
        )


def _shared_reaches(run: OverYears) -> list[str]:
    """This year's reaches with at least half as many earlier years as the best-known one."""
    years = {reach: len(run.earlier(reach)) for reach in run.groups if run.now(reach) is not None}
    return [reach for reach, count in years.items() if 2 * count >= max(years.values())]


def _natural(code: str) -> tuple[int, str]:
    """So that R10 follows R9."""
    return len(code), code
