"""Outage filling on Yuba's counts, and yearly totals beside the agencies'."""

import datetime as dt
from collections.abc import Iterable

import numpy as np
import pandas as pd

from benchmarks.pages import shared_file, table
from estimates.methods.arrays import Array
from estimates.methods.options import Options
from estimates.methods.passage import Count, Records, Settings, run
from estimates.methods.passage.days import gather
from estimates.methods.passage.simulate import CounterDesign, simulate_counter
from estimates.methods.passage.timing import daily_totals
from estimates.methods.results import Result

SEED = 20_110_513
BLANKINGS = 40
FEWER_BLANKINGS = 8
SIMULATED_SEASONS = 150
SEASONS_WITH_NO_OUTAGE = 600
LEAST_OPERATED = 0.97
LONG_PATTERNS = (2004, 2005, 2006, 2016)
NO_INTERVAL = Options(replicates=0)


def yuba_years() -> dict[int, list[Count]]:
    rows = pd.read_csv(shared_file("data/counters/yuba_daily_uncorrected_passage.csv"))
    years: dict[int, list[Count]] = {}
    for date, year, ladder, fish, clipped, operated in rows.itertuples(index=False):
        day = dt.date.fromisoformat(date)
        count = Count(day, fish, counter=ladder, clipped=clipped, fraction=operated)
        years.setdefault(year, []).append(count)
    return years


def operated(counts: Iterable[Count]) -> float:
    return float(np.mean([count.fraction or 0 for count in counts]))


def counted(counts: Iterable[Count]) -> float:
    return sum(count.up or 0 for count in counts)


def blanked(counts: list[Count], ladders: set[str], rng: np.random.Generator) -> list[Count]:
    """Five weeks off. The year's own few outages count as watched, so the truth is known."""
    first = min(count.date for count in counts)
    weeks = set(rng.choice(52, 5, replace=False).tolist())
    return [
        count._replace(up=0, fraction=0)
        if count.counter in ladders and (count.date - first).days // 7 in weeks
        else count._replace(fraction=1)
        for count in counts
    ]


def trials(
    years: dict[int, list[Count]], ladders: set[str], fill: str, each: int, seed: int
) -> Array:
    """For each blanking: the fill's relative error, the straight line's, covered, and width."""
    rows = []
    for year, counts in years.items():
        truth, rng = counted(counts), np.random.default_rng([seed, year])
        for index in range(each):
            records = Records(blanked(counts, ladders, rng))
            result = run(records, Settings(fill=fill), Options(replicates=500, seed=index))
            line = run(records, Settings(fill="linear"), NO_INTERVAL)
            lower, upper = result.lower or 0, result.upper or 0
            errors = [result.estimate / truth - 1, line.estimate / truth - 1]
            rows.append([*errors, lower <= truth <= upper, (upper - lower) / truth])
    return np.array(rows)


def summary(name: str, rows: Array) -> list[list[object]]:
    def errors(values: Array) -> list[str]:
        size = np.abs(values)
        return [f"{np.median(size):.2%}", f"{size.mean():.2%}", f"{values.mean():+.2%}"]

    gain = np.abs(rows[:, 1]) - np.abs(rows[:, 0])
    margin = 1.96 * gain.std(ddof=1) / np.sqrt(len(gain))
    verdict = (
        "beats it"
        if gain.mean() > margin
        else "loses"
        if gain.mean() < -margin
        else "does not clearly beat it"
    )
    interval = [f"{rows[:, 2].mean():.1%}", f"{np.median(rows[:, 3]):.1%}"]
    against = f"{verdict}: {100 * gain.mean():+.2f} ± {100 * margin:.2f}; closer in {(gain > 0).mean():.0%}"
    return [
        [name, len(rows), *errors(rows[:, 0]), *interval, against],
        ["Straight line, same weeks", len(rows), *errors(rows[:, 1]), "none", "", ""],
    ]


def filling(years: dict[int, list[Count]]) -> str:
    good = {year: counts for year, counts in years.items() if operated(counts) >= LEAST_OPERATED}
    both = {"north", "south"}
    main = trials(good, both, "spline", BLANKINGS, SEED)
    rows = [
        *summary("Spline, both ladders off", main),
        *summary(
            "Bayesian, both ladders off", trials(good, both, "bayesian", FEWER_BLANKINGS, SEED)
        ),
        *summary(
            "Spline, north ladder off", trials(good, {"north"}, "spline", FEWER_BLANKINGS, SEED)
        ),
    ]
    header = ["Fill", "Trials", "Median error", "Mean error", "Bias", "Coverage", "Median width"]
    by_year = [
        [
            year,
            *(f"{np.median(np.abs(part[:, i])):.2%}" for i in (0, 1)),
            f"{part[:, 2].mean():.0%}",
        ]
        for year, part in zip(good, np.split(main, len(good)), strict=True)
    ]
    return f"""
## Filling five blanked weeks

The years are those in which Yuba's two counters ran at least {LEAST_OPERATED:.0%} of the time. Each trial blanks
five random weeks and fills them. Errors and widths are shares of the year's full count. The targets
are a median error under 5%, and a 90% interval that holds the full count in 85% of trials or more.
The last column is the mean error saved against a straight line, in points, with its 95% margin.
The model was developed on these years, but with other blanked weeks.

{table([*header, "Against the straight line"], rows)}

{table(["Year", "Spline's median error", "Straight line's", "Coverage"], by_year)}
"""


def other_years(years: dict[int, list[Count]]) -> dict[int, list[Count]]:
    """For each year, the daily totals of the rest."""
    totals = {
        year: daily_totals(gather(Records(counts), Settings())) for year, counts in years.items()
    }
    return {
        year: [day for other, days in totals.items() if other != year for day in days]
        for year in years
    }


def with_outages_of(pattern: list[Count], counts: list[Count]) -> list[Count]:
    """Each counter is off on the dates when it was wholly off in the pattern's year."""
    off = {(c.date.month, c.date.day, c.counter) for c in pattern if c.fraction == 0}
    return [
        count._replace(up=0, fraction=0)
        if (count.date.month, count.date.day, count.counter) in off
        else count._replace(fraction=1)
        for count in counts
    ]


def long_outages(years: dict[int, list[Count]]) -> str:
    others, rows = other_years(years), []
    good = [year for year, counts in years.items() if operated(counts) >= LEAST_OPERATED]
    for pattern in LONG_PATTERNS:
        found = []
        for year in good:
            counts, truth = with_outages_of(years[pattern], years[year]), counted(years[year])
            helped = run(Records(counts, other_years=others[year]), Settings(), Options(seed=SEED))
            alone = [
                run(Records(counts), Settings(fill=f), NO_INTERVAL) for f in ("spline", "linear")
            ]
            errors = [abs(each.estimate / truth - 1) for each in (helped, *alone)]
            covered = (helped.lower or 0) <= truth <= (helped.upper or 0)
            found.append([1 - counted(counts) / truth, *errors, covered])
        *shares, covered_share = np.mean(found, axis=0)
        rows.append(
            [
                pattern,
                *(f"{share:.1%}" for share in shares),
                f"{covered_share * len(good):.0f} of {len(good)}",
            ]
        )
    header = [
        "Outages of",
        "Fish hidden",
        "With other years",
        "Spline alone",
        "Straight line",
        "Intervals that held",
    ]
    return f"""
## Filling real, long outages

Each row lays one year's real outages over those {len(good)} years, and gives the mean size of the error in the
year's total. In 2004 both counters were off from late November to the end of February. "With other years" takes
the run's usual timing from the other {len(years) - 1} years, and the last column is of its 90% interval. The
model was developed on the outages of 2004 and 2016, and so few trials cannot rank close results.

{table(header, rows)}
"""


def with_interval(result: Result) -> str:
    limits = "" if result.lower is None else f" ({result.lower:,.0f} to {result.upper:,.0f})"
    return f"{result.estimate:,.0f}{limits}"


def yuba_totals(years: dict[int, list[Count]]) -> str:
    corrected = pd.read_csv(shared_file("data/counters/yuba_daily_corrected_passage.csv"))
    agency = corrected.groupby("biological_year")["count"].sum()
    others, rows, januaries = other_years(years), [], {}
    for year, counts in years.items():
        records = Records(counts, other_years=others[year])
        ours = run(records, Settings(), Options(seed=SEED))
        januaries[year] = sum(
            d["passage"] for d in ours.tables["periods"] if d["date"][5:7] == "01"
        )
        whole = run(records, Settings(part_days="as-counted"), Options(seed=SEED))
        off = {c.date.isoformat() for c in counts if c.fraction == 0}
        on_off_days = corrected["date"].str[:10].isin(off)
        added = corrected["count"][on_off_days].sum() - counted(
            c for c in counts if c.date.isoformat() in off
        )
        rows.append(
            [
                year,
                f"{operated(counts):.0%}",
                f"{counted(counts):,.0f}",
                f"{agency[year]:,}",
                with_interval(ours),
                f"{ours.estimate / agency[year] - 1:+.0%}",
                with_interval(whole),
                f"{added:,.0f}",
                f"{whole.details['filled']:,.0f}",
            ]
        )
    header = [
        "Year",
        "Operated",
        "Counted",
        "Agency",
        "Ours",
        "Difference",
        "Ours, part-days as counted",
    ]
    most_in_january = max(counted(c for c in each if c.date.month == 1) for each in years.values())
    return f"""
## Yuba's yearly totals

A year runs from 1 March, and its long outages are filled with the help of the other years.
The last two columns are the fish added on days with a counter wholly off.

{table([*header, "Agency added", "We added"], rows)}

{part_days(years)}
- **Outages.** Both sides fill with a smooth count model, but the agency adds far fewer fish, as the
  last two columns show. Its files do not say why. We take a ladder to be open while its counter is
  off, which overstates passage if it was shut: the file does not record closures.
- **2004.** The north counter stops near the peak of the run, and both are then off for three months.
  The agency adds almost nothing. Our fill follows the usual timing, and its interval shows how little is known.
  It puts {januaries[2004]:,.0f} fish in January. The most counted in any January is {most_in_january:,.0f}.
- **2016 and 2017.** The agency's totals equal the raw counts. Its notes on the data say that outages
  were too many for its model. In 2016 the north counter is off through most of the autumn run.
- **Whole days.** Neither side corrects for detection, so well-observed years agree closely unless a
  part-day falls on a pulse of fish, as in 2014 and 2019.
"""


def part_days(years: dict[int, list[Count]]) -> str:
    rows = pd.DataFrame([count for counts in years.values() for count in counts])
    days = rows.groupby(["counter", "date"]).agg(fish=("up", "sum"), on=("fraction", "max"))
    whole = days["fish"].where(days["on"] == 1).groupby("counter")
    days["near"] = whole.transform(lambda fish: fish.rolling(9, center=True, min_periods=2).mean())
    part = days[(days["on"] > 0) & (days["on"] < 1)].dropna()
    return (
        f"- **Part-days.** We expand them by their hours. But Yuba's hold {part['fish'].sum():,} fish, where "
        f"whole days\n  within four days suggest {part['near'] @ part['on']:,.0f} in those hours, and "
        f"{part['near'].sum():,.0f} in whole days. So expanding\n  them probably adds too many, and "
        '"as counted" is the better setting for this file.'
    )


def clear_creek() -> str:
    rows = pd.read_csv(shared_file("data/counters/clear_upstream_passage_raw.csv"))
    agency = pd.read_csv(
        shared_file("data/counters/clear_upstream_passage_estimates.csv"), index_col="year"
    )
    years: dict[int, list[Count]] = {}
    for row in rows.itertuples():
        date, fish = dt.date.fromisoformat(row.date[:10]), None if pd.isna(row.count) else row.count
        up, down = (fish, 0) if row.passage_direction == "up" or fish is None else (0, fish)
        count = Count(date, up, down, dt.time.fromisoformat(row.time_block))
        years.setdefault(date.year, []).append(count)
    lines = [
        [
            year,
            f"{counted(counts):,.0f}",
            f"{sum(count.down for count in counts):,.0f}",
            with_interval(run(Records(counts), Settings(), NO_INTERVAL)),
            f"{agency['passage_estimate'][year]:,.0f}",
            agency["stat_method"][year],
        ]
        for year, counts in years.items()
    ]
    return f"""
## Clear Creek's spring run

{table(["Year", "Up", "Down", "Ours", "Agency", "Agency's method"], lines)}

The file lists fish and has no operating log, so ours is net passage with nothing filled and no
interval. Up to 2017 the agency's figure is a snorkel or redd index, and is not comparable. In 2020
and 2021 it is modelled, and higher than ours, as filling outages would make it. In 2022 it reports
a raw count that the rows do not add up to, and the files do not say why.
"""


def simulated() -> str:
    rows = []
    for name, design, settings in (
        ("Outages and detection", CounterDesign(), Settings()),
        ("The same, ad-clipped fish", CounterDesign(), Settings(origin="clipped")),
        ("Outages, perfect counter", CounterDesign(trials=0), Settings()),
        ("Ten trials, no outages", CounterDesign(trials=10, outages=0, part_days=0), Settings()),
        ("Five trials, no outages", CounterDesign(trials=5, outages=0, part_days=0), Settings()),
    ):
        found = []
        for seed in range(
            SEED, SEED + (SIMULATED_SEASONS if design.outages else SEASONS_WITH_NO_OUTAGE)
        ):
            season = simulate_counter(design, seed)
            truth = season.passage if settings.origin == "all" else season.clipped
            result = run(season.records, settings, Options(replicates=400, seed=seed))
            found.append(
                (result.estimate / truth - 1, (result.lower or 0) <= truth <= (result.upper or 0))
            )
        error, covered = np.array(found).T
        rows.append(
            [
                name,
                f"{error.mean():+.2%}",
                f"{np.median(np.abs(error)):.2%}",
                f"{covered.mean():.1%}",
            ]
        )
    return f"""
## Simulated seasons

Each row is {SIMULATED_SEASONS} simulated seasons of 4,000 fish, or {SEASONS_WITH_NO_OUTAGE} where there are no outages.
Detection depends on turbidity and reader.

{table(["Season", "Bias", "Median error", "Coverage of the 90% interval"], rows)}
"""


def measure() -> str:
    years = yuba_years()
    title = """
# Fish counters

The real counts are from Yuba Water Agency (EDI package edi.1707.2) and, for Clear Creek, the U.S.
Fish and Wildlife Service (edi.1865.1), both under CC BY 4.0. [The methods](../counts.md) have the formulas.
"""
    return "".join(
        [title, filling(years), long_outages(years), yuba_totals(years), clear_creek(), simulated()]
    )
