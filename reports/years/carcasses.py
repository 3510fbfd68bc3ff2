"""What the carcass survey shows, against earlier years."""

from collections.abc import Iterator
from itertools import pairwise

from reports.document import Block, Cell, Figure, Heading, Series, Table, Text, text_column
from reports.years.own import FEWEST_FEMALES
from reports.years.profiles import REACH, WEEK, Profile, against_earlier, in_unit
from reports.years.results import OverYears, Results, table_note
from reports.years.tables import YearColumn, by_year, each_group, trend
from reports.years.water import CARCASSES_BY_PERIOD, UNSPAWNED_BY_PERIOD
from reports.years.wording import among_earlier
from surveys.models import Measure

_CARCASSES = Profile(
    "carcasses", "Carcasses", WEEK, "New carcasses", "New carcasses peaked in", has_total=True
)
_UNSPAWNED = Profile(
    "unspawned",
    "Pre-spawn mortality through the season",
    WEEK,
    "Pre-spawn mortality (%)",
    "Pre-spawn mortality was highest in",
    "%1",
    note=f"A week with fewer than {FEWEST_FEMALES} fresh females has no share.",
)


def study_area(results: Results) -> Iterator[Block]:
    """Only reports give this. A season's own figure is in the trend of its estimates."""
    run = results.of(Measure.SPAWNERS)
    if not run.can_compare:
        return
    found = [run.like[year, ""] for year in run.years]
    said = among_earlier(found[-1].value, run.earlier(), "0")
    keys = ["study-area-years", "study-area-trend"]
    yield Text(f"The escapement for {found[-1].covers} was {said}.", cites=keys)
    years = list(range(found[0].year, run.year + 1))
    every = [run.like.get((year, "")) for year in years]
    lower, upper = [v.lower if v else None for v in every], [v.upper if v else None for v in every]
    caption = f"Published escapement for {found[-1].covers} by year, with each year's interval"
    yield Figure(
        "Study area by year",
        "Year",
        "Fish",
        years,
        [Series("Fish", [run.at(year) for year in years], "line", lower, upper)],
        marks=[
            (b.year - 0.5, f"{b.year}: {b.method}")
            for a, b in pairwise(found)
            if a.method != b.method
        ],
        key=keys[1],
        caption=f"{caption}. A dotted line marks a change of method",
    )
    rows: list[list[Cell]] = [[v.year, v.value, v.lower, v.upper, v.level, v.method] for v in found]
    headings = [Heading("Year", "id"), *map(Heading, ("Fish", "Lower limit", "Upper limit"))]
    headings += [Heading("Level", "%0"), text_column("Method")]
    table = Table(
        "Study area by year", headings, rows, table_note(run), key=keys[0], caption=caption
    )
    yield table.without_empty_columns()


def timing_and_place(results: Results) -> Iterator[Block]:
    yield from _by_week_or_period(
        results, _CARCASSES, Measure.CARCASSES_BY_WEEK, CARCASSES_BY_PERIOD
    )
    unit = results.season.units.density
    label, peak = f"Carcasses {unit.symbol}", f"Carcasses {unit.symbol} were highest in"
    profile = Profile("density", "Carcass density", REACH, label, peak, "1")
    yield from against_earlier(profile, in_unit(results.of(Measure.DENSITY_BY_REACH), unit))


def _by_week_or_period(
    results: Results, profile: Profile, weekly: str, by_period: str
) -> Iterator[Block]:
    """Records with no dates have only periods, and so have reports approved under 0.1.0."""
    weeks, periods = results.of(weekly), results.of(by_period)
    if periods.can_compare and len(periods.years) > len(weeks.years):
        return against_earlier(profile._replace(by="Survey period", note=""), periods)
    return against_earlier(profile, weeks)


def lengths(results: Results) -> Iterator[Block]:
    unit = results.season.units.length
    kind = "0" if unit.is_stored else "1"
    means = in_unit(results.of(Measure.MEAN_LENGTH), unit)
    spreads = in_unit(results.of(Measure.LENGTH_SD), unit)
    compared = [column for column in each_group(means, kind) if column.can_compare]
    # The means of all sizes together only stand in where the size classes cannot be compared.
    has_classes = any(not column.group.startswith("All ") for column in compared)
    columns = []
    for mean in each_group(means, kind):
        if not (has_classes and mean.group.startswith("All ")):
            says = f"The mean fork length of {mean.group.lower()} was" * ("female" in mean.group)
            columns.append(mean._replace(says=says, unit=unit.symbol))
            columns.append(YearColumn("SD", spreads, kind, mean.group))
    cutoffs = each_group(in_unit(results.of(Measure.CUTOFF), unit), kind, "Cut-off, {}")
    # A season's own cut-offs are in its methods, so they stand here only beside earlier ones.
    has_cutoffs = any(column.run.earlier(column.group) for column in cutoffs)
    columns += [c._replace(label=c.label.capitalize()) for c in cutoffs if has_cutoffs]
    caption = (
        f"Mean fork length of carcasses ({unit.symbol}) by year, with its standard deviation (SD)"
    ) + " and the cut-off between grilse and adults" * has_cutoffs
    return by_year("length-years", "Fork length by year", caption, columns)


def sexes(results: Results) -> Iterator[Block]:
    def column(label: str, measure: str, says: str = "") -> YearColumn:
        return YearColumn(label, results.of(measure), "%1", says=says)

    adults = column("Females, of adults", Measure.ADULT_FEMALES, "The female share of adults was")
    every = column("Females, of all", Measure.FEMALES)
    returned = column("Hatchery: females, of adults", Measure.RETURNS_ADULT_FEMALES)
    columns = [
        adults,
        every,
        column("Grilse, of all", Measure.GRILSE, "The share of grilse was"),
        returned._replace(says="Among adults at the hatchery, the female share was"),
        column("Hatchery: females, of all", Measure.RETURNS_FEMALES),
        column("Hatchery: grilse, of all", Measure.RETURNS_GRILSE),
    ]
    drawn = [adults._replace(label="Carcasses"), returned._replace(label="Hatchery returns")]
    return by_year(
        "sex-years",
        "Sex and size by year",
        "Shares of females and grilse among carcasses, and among fish that entered the hatchery, by year",
        columns,
        trend("sex-trend", "Female share of adults", "Females (%)", drawn),
    )


def ages(results: Results) -> Iterator[Block]:
    fish = results.of(Measure.FISH_BY_AGE)
    totals = {y: sum(fish.at(y, age) or 0 for age in fish.groups) for y in fish.years}
    parts = {
        key: each._replace(value=each.value / totals[each.year])
        for key, each in fish.like.items()
        if totals[each.year]
    }
    counts = sorted(each_group(fish, label="Age {}"), key=lambda column: column.group)
    most = max(fish.groups, key=lambda age: fish.now(age) or 0, default="")
    shares = [
        YearColumn(
            f"{column.label}, share",
            OverYears(fish.year, parts),
            "%1",
            column.group,
            f"Age-{most} fish were the most common. Their share was" * (column.group == most),
        )
        for column in counts
    ]
    return by_year(
        "age-years",
        "Age by year",
        "Spawners of each age in years, as numbers of fish and as shares of each year's run",
        counts + shares,
        trend("age-trend", "Spawners by age", "Fish", counts, is_stacked=True),
    )


def spawning(results: Results) -> Iterator[Block]:
    unspawned = YearColumn("Unspawned", results.of(Measure.UNSPAWNED), "%1")
    columns = [
        unspawned._replace(says="Pre-spawn mortality was"),
        YearColumn("Partly spawned", results.of(Measure.PARTLY_SPAWNED), "%1"),
    ]
    yield from by_year(
        "spawning-years",
        "Spawning success by year",
        "Shares of female carcasses that were unspawned or partly spawned, by year",
        columns,
        trend("spawning-trend", "Females that did not fully spawn", "Females (%)", columns),
    )
    yield from _by_week_or_period(
        results, _UNSPAWNED, Measure.UNSPAWNED_BY_WEEK, UNSPAWNED_BY_PERIOD
    )
    eggs = results.of(Measure.EGGS)
    yield from by_year(
        "egg-years",
        "Eggs by year",
        "Eggs laid in each year, with the females and the eggs for each female where those are given",
        [
            *each_group(results.of(Measure.SPAWNED_FEMALES), label="{} females"),
            YearColumn("Eggs a female", results.of(Measure.EGGS_A_FEMALE)),
            YearColumn("Eggs", eggs, says="The number of eggs laid was"),
        ],
    )
