"""When and where carcasses were found, and how long they lasted."""

from collections.abc import Iterator

import numpy as np

from estimates import inputs
from estimates.composition import persistence
from estimates.composition.fish import Frame
from estimates.composition.shares import quantile_with_limits, share
from estimates.methods.carcasses import Carcasses
from estimates.methods.notices import EstimateError
from estimates.methods.subsets import Subset
from reports.document import Block, Figure, Heading, Series, Table, Text, text_column, with_interval
from reports.sections.subject import Subject
from surveys.models import Encounter, Tally
from surveys.rivers.reaches import of_carcass_records
from surveys.sheets.problems import InputError, counted

SEXES = {"F": "Females", "M": "Males"}
_CONDITIONS = {"fresh": "Fresh", "decayed": "Decayed", "skeleton": "Skeletons", "": "Not recorded"}


def weighting_note(fish: Frame) -> str:
    weighted = (fish["rate"] > 1).any()
    return "A carcass from a period sampled 1 in k counts as k." if weighted else ""


def distribution(subject: Subject) -> Iterator[Block]:
    fish = subject.fish
    if fish.empty:
        return
    periods = sorted(set(fish["period"]))
    yield Text(
        f"Crews handled {fish['count'].sum():,.0f} carcasses. Each counts once, where and when it was first found."
    )
    by_period = fish.groupby("period")["fish"].sum()
    subject.profiles["carcasses-by-period"] = {str(n): float(v) for n, v in by_period.items()}
    groups = {
        "condition": _CONDITIONS,
        "reach": {code: code for code in subject.reach_lengths} | {"": "No reach"},
    }
    for column, names in groups.items():
        if fish[column].nunique() > 1 or column == "condition":
            found = {
                names.get(key, key): fish[fish[column] == key]
                for key in (*names, *set(fish[column]) - set(names))
            }
            yield from _by_period(
                f"Carcasses by period and {column}", periods, found, weighting_note(fish)
            )
    yield from _timing(fish)
    yield from _by_reach(subject, fish[fish["reach"] != ""])
    yield from _by_mile(fish[fish["river_mile"].notna()])


def _by_period(
    title: str, periods: list[int], groups: dict[str, Frame], note: str
) -> Iterator[Block]:
    counts = {
        name: fish.groupby("period")["fish"].sum().reindex(periods, fill_value=0).tolist()
        for name, fish in groups.items()
        if not fish.empty
    }
    if list(counts) == [_CONDITIONS[""]]:
        title, counts = "Carcasses by period", {"Carcasses": counts[_CONDITIONS[""]]}
    yield Figure(
        title, "Survey period", "New carcasses", periods, [Series(*pair) for pair in counts.items()]
    )
    columns = counts | (
        {"All": np.sum(list(counts.values()), axis=0).tolist()} if len(counts) > 1 else {}
    )
    rows = [list(row) for row in zip(periods, *columns.values(), strict=True)]
    rows.append(["All", *map(sum, columns.values())])
    yield Table(
        title, [Heading("Period", "id"), *map(Heading, columns)], rows, note, [len(rows) - 1]
    )


def _timing(fish: Frame) -> Iterator[Block]:
    """Fresh carcasses date the deaths best."""
    is_fresh = fish["condition"] == "fresh"
    dead = fish[is_fresh] if is_fresh.any() else fish
    dated = dead["date"].notna().all()
    values, kind = (dead["date"], "text") if dated else (dead["period"], "id")
    rows = [[f"{part:.0%}", *quantile_with_limits(dead, values, part)] for part in (0.1, 0.5, 0.9)]
    what = "fresh carcasses" if is_fresh.any() else "carcasses"
    headings = [
        text_column(f"Share of {what}"),
        *with_interval("Found by" if dated else "Found by period", kind),
    ]
    yield Table("Timing", headings, rows)


def _by_reach(subject: Subject, fish: Frame) -> Iterator[Block]:
    if fish.empty:
        return
    rows = []
    for code in dict.fromkeys([*subject.reach_lengths, *fish["reach"]]):
        here, km = fish["reach"] == code, subject.reach_lengths.get(code)
        total = fish["fish"][here].sum()
        rows.append([code, total, *share(fish, here)[1:], total / km if km else None])
    subject.profiles["density-by-reach"] = {r[0]: float(r[-1]) for r in rows if r[-1] is not None}
    density = subject.units.density
    rows = [[*row[:-1], density.of(row[-1])] for row in rows]
    headings = [text_column("Reach"), Heading("Carcasses"), *with_interval("Share", "%1")]
    table = Table(
        "Carcasses by reach",
        [*headings, Heading(f"Carcasses {density.symbol}", "1")],
        rows,
        weighting_note(fish),
    )
    yield table.without_empty_columns()
    season = subject.seen.carcass_season
    if found := sum(len(of_carcass_records(season, model)) for model in (Encounter, Tally)):
        yield Text(f"The reach of {counted(found, 'record')} was worked out from the position.")


def _by_mile(fish: Frame) -> Iterator[Block]:
    totals = fish["fish"].groupby(np.floor(fish["river_mile"])).sum()
    if len(totals) > 1:
        series = [Series("Carcasses", totals.tolist())]
        yield Figure(
            "Carcasses by river mile",
            "River mile",
            "Carcasses",
            list(totals.index),
            series,
            has_table=False,
        )


def survey_life(subject: Subject) -> Iterator[Block]:
    fish, recipe = subject.fish, subject.seen.recipe
    if fish["last_period"].isna().all():
        return
    try:
        dates = Subset(start_date=recipe.start_date, end_date=recipe.end_date)
        data = dates.apply(inputs.from_season(subject.seen.carcass_season))
    except (EstimateError, InputError):
        return
    assert isinstance(data, Carcasses)
    steps = np.diff(data.schedule.days) / data.schedule.intervals
    days = float(np.median(steps)) if len(steps) and not np.isnan(steps).any() else None
    lives, drifts = [], []
    for sex, name in (*SEXES.items(), ("", "All")):
        life = persistence.survey_life(data, sex == "F" if sex else None)
        if life.value is not None:
            lives.append([name, life.size, *(v * (days or 1) for v in life[1:] if v is not None)])
        if (moved := persistence.drift(fish[fish["sex"] == sex] if sex else fish)).size:
            drifts.append([name, *moved])
    if lives:
        headings = [
            text_column("Sex"),
            Heading("Recaptures"),
            *with_interval(f"Survey life ({'days' if days else 'periods'})", "1"),
        ]
        note = "The mean time that a carcass stays to be found, from each sex's own survival rate."
        yield Table("Carcass survey life", headings, lives, note)
    if lives and not drifts:
        yield Text(
            "Drift needs a river mile at both sightings of a fish, and none has that.", "note"
        )
    if drifts:
        headings = [
            text_column("Sex"),
            Heading("Carcasses"),
            *with_interval("Mean drift (miles)", "2"),
        ]
        yield Table(
            "Carcass drift", headings, drifts, "Downstream, from the first sighting to the last."
        )
