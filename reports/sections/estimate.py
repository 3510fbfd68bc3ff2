"""The estimate's working: the matrix, the models, the expansion steps and the eggs."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from estimates import inputs
from estimates.methods.arrays import divide
from estimates.methods.cjs import terms as model_terms
from estimates.methods.registry import METHODS
from estimates.models import EstimateRun
from estimates.rounding import whole_parts, whole_periods, whole_steps, whole_totals
from reports.document import Block, Figure, Heading, Series, Table, Text, text_column, with_interval
from reports.sections.subject import Subject
from reports.sections.trust import trust_blocks

_GROUPS = {
    ("F", "adult"): "Adult females",
    ("M", "adult"): "Adult males",
    ("", "adult"): "Adults, not split by sex",
    ("F", "grilse"): "Female grilse",
    ("M", "grilse"): "Male grilse",
    ("", "grilse"): "Grilse, not split by sex",
    ("F", ""): "Females, not split by size",
    ("M", ""): "Males, not split by size",
    ("", ""): "Not split by sex or size",
}
_TOTALS = {
    "adult": "All adults",
    "grilse": "All grilse",
    "in-river": "In-river",
    "hatchery": "Hatchery",
    "harvest": "Harvest",
}
_BY_PERIOD = {
    "examined": "0",
    "marked": "0",
    "recaptured": "0",
    "chopped": "0",
    "capture": "2",
    "survival": "2",
    "abundance": "0",
    "arrivals": "0",
}


def limits(row: dict[str, Any]) -> list[Any]:
    return [row["estimate"], row["lower"], row["upper"]]


def _as_shown(row: Mapping[str, Any], fish: int) -> list[Any]:
    return [fish, row["lower"], row["upper"]]


def _named(title: str, run: EstimateRun, subject: Subject) -> str:
    return f"{title}: {run.label.partition(':')[0]}" if len(subject.bases) > 1 else title


def matrix(subject: Subject) -> Iterator[Block]:
    """The runs' own tables. With no such run, the tables that the season stores."""
    runs = [run for run in subject.bases if run.is_mark_recapture]
    for run in runs:
        title = _named("Mark-recovery matrix", run, subject)
        yield _matrix(title, run.result["periods"], run.result["recoveries"])
    for stored in () if runs else subject.season.recoverytable_set.all():
        recoveries = inputs.from_table(stored.rows).observed.recoveries.tolist()
        yield _matrix(f"Mark-recovery matrix: {stored.name}", stored.rows, recoveries)


def _matrix(title: str, periods: list[dict[str, Any]], recoveries: list[list[float]]) -> Table:
    marking = range(len(periods) - 1)
    headings = [Heading("Period", "id"), *map(Heading, ("Examined", "Marked"))]
    headings += [Heading(str(periods[marked]["period"])) for marked in marking]
    rows = [
        [row["period"], row["examined"], row["marked"]]
        + [recoveries[marked][found] if marked < found else None for marked in marking]
        for found, row in enumerate(periods)
    ]
    rows.append(["All", *(sum(row[i] or 0 for row in rows) for i in range(1, len(headings)))])
    note = (
        "A row is a period of recovery. Each numbered column is the period in which those "
        "carcasses were last released with a tag. Marked includes recaptures that were released "
        "again."
    )
    return Table(title, headings, rows, note, [len(rows) - 1], blank="")


def estimate(subject: Subject) -> Iterator[Block]:
    for run in subject.bases:
        if not run.is_mark_recapture:
            continue
        result = run.result
        yield Text(
            f"{subject.units.restate(run.label)}: {in_fish(result)}, from {result['handled']:,.0f} carcasses handled."
        )
        yield from trust_blocks(result, _named("", run, subject))
        yield from _by_period(_named("Estimates by period", run, subject), whole_periods(result))
        if result["method"] == "schaefer":
            yield _schaefer_cells(_named("Schaefer's estimate for each cell", run, subject), result)
        if result["models"]:
            yield _models(_named("Models", run, subject), result)
        if compared := [row for row in run.comparison if row["estimate"] is not None]:
            rows = [[METHODS[row["method"]].label, *limits(row), row["note"]] for row in compared]
            headings = [
                text_column("Method"),
                *with_interval("Fish", level=run.level),
                text_column("Caution"),
            ]
            note = f"All but {METHODS[result['method']].label} are comparisons, which differ from it in method alone."
            yield Table(
                _named("Every method on the same data", run, subject), headings, rows, note
            ).without_empty_columns()


def _schaefer_cells(title: str, result: dict[str, Any]) -> Table:
    periods, recoveries = result["periods"], np.array(result["recoveries"])
    marked, examined = (
        np.array([row[n] or 0 for row in periods], float) for n in ("marked", "examined")
    )
    expansions = np.outer(divide(marked, recoveries.sum(1)), divide(examined, recoveries.sum(0)))
    table = _matrix(title, periods, (recoveries * expansions).tolist())
    table.note += " A cell is its recoveries × marked / recovered × examined / recaptured."
    return table


def in_fish(result: dict[str, Any]) -> str:
    interval = (
        f" ({result['level']:.0%} interval {result['lower']:,.0f} to {result['upper']:,.0f})"
        if result["lower"] is not None
        else ""
    )
    return f"{result['estimate']:,.0f} fish{interval}"


def _by_period(title: str, periods: list[dict[str, Any]]) -> Iterator[Block]:
    numbers = [row["period"] for row in periods]
    new = np.maximum([row["examined"] - row["recaptured"] for row in periods], 0).tolist()
    arrivals = Series("Estimated arrivals", [row["arrivals"] for row in periods])
    band = {end: [row.get(f"arrivals_{end}") for row in periods] for end in ("lower", "upper")}
    if any(band["upper"]):
        arrivals = Series(arrivals.label, arrivals.values, "line", band["lower"], band["upper"])
    series = [
        arrivals,
        Series("New carcasses found", new, "line"),
    ]
    yield Figure(title, "Survey period", "Fish", numbers, series)
    headings = [
        Heading("Period", "id"),
        *(Heading(n.capitalize(), k) for n, k in _BY_PERIOD.items()),
    ]
    headings += [Heading(end.capitalize()) for end in band]
    rows = [
        [row["period"], *(row[name] for name in _BY_PERIOD), lower, upper]
        for row, lower, upper in zip(periods, *band.values(), strict=True)
    ]
    note = (
        "Arrivals add up to the estimate. They are the fish that died since the survey before, "
        "with any allowance for those that came and went unseen. Where the first period has none, "
        "its fish are in the second's. Marked and chopped include recaptured fish. Survival is to "
        "the next period."
    )
    yield Table(title, headings, rows, note).without_empty_columns()


def _models(title: str, result: dict[str, Any]) -> Table:
    score = "qaicc" if any(model["qaicc"] for model in result["models"]) else "aicc"
    headings = [
        text_column("Capture"),
        text_column("Survival"),
        Heading("Fish"),
        Heading("Weight", "2"),
    ]
    headings += [Heading("QAICc" if score == "qaicc" else "AICc", "1"), Heading("Difference", "1")]
    headings += [Heading("Parameters"), text_column("Why it was not eligible")]
    rows = [
        [
            model_terms.in_words(m["capture"]),
            model_terms.in_words(m["survival"]),
            m["estimate"],
            None if m["delta"] is None else m["weight"],
            m[score],
            m["delta"],
            m["parameters"],
            m["excluded"],
        ]
        for m in result["models"]
    ]
    fit = result["goodness_of_fit"]
    note = f"The lack of fit, ĉ, is {fit['c_hat']:.2f}." if fit and fit["df"] else ""
    if result["method"] == "smooth":
        note += (
            " These Cormack-Jolly-Seber models are for comparison: the estimate is the smooth one."
        )
    return Table(
        title, headings, rows, note.strip(), [0] if result["model"] else []
    ).without_empty_columns()


def expansion(subject: Subject) -> Iterator[Block]:
    run = subject.working
    if run is None or not run.is_recipe:
        return
    blocks = list(recipe_blocks(run))
    if blocks and run != subject.run:
        yield Text(f"These are the steps of Escapement's recomputation, estimate {run.pk}.")
    yield from blocks


def recipe_blocks(run: EstimateRun) -> Iterator[Block]:
    tables, components = run.result["tables"], run.result["components"]
    if len(tables["steps"]) == 1:  # the base is the whole of it
        yield from _split(run)
        return
    rows: list[list[Any]] = []
    groups = []
    for component, steps in zip(components, whole_steps(run.result), strict=True):
        if len(components) > 1:
            groups.append(len(rows))
            rows.append(
                [("Minus: " if component["subtract"] else "") + component["name"], *[None] * 6]
            )
        for step, fish in steps:
            rows.append(
                [
                    step["label"],
                    *_as_shown(step, fish),
                    step["ratio"],
                    step["share"],
                    step["counts"],
                ]
            )
    rows.append(["Total", *_as_shown(run.result, round(run.result["estimate"])), None, None, None])
    headings = [text_column("Step"), *with_interval("Running total", level=run.level)]
    headings += [Heading("Ratio", "3"), Heading("Share of variance", "%0"), text_column("Counts")]
    yield Table(
        "Expansion steps", headings, rows, "", [len(rows) - 1], groups
    ).without_empty_columns()
    if len(varying := [step for step in tables["steps"] if step["share"]]) > 1:
        most = max(varying, key=lambda step: step["share"])
        yield Text(
            f"The most uncertainty comes from “{most['label']}”: {most['share']:.0%} of the total's variance."
        )
    yield from _split(run)
    at_dams = [row for row in tables["extras"] if row["kind"] == "dam"]
    if sides := [
        [f"{row['name']}: {row['label'].lower()}", *_as_shown(row, fish)]
        for pair in zip(at_dams[::2], at_dams[1::2], strict=True)
        for row, fish in zip(pair, whole_parts([side["estimate"] for side in pair]), strict=True)
    ]:
        yield Table(
            "Above and below the dam",
            [text_column("Part"), *with_interval("Fish", level=run.level)],
            sides,
        ).without_empty_columns()


def _split(run: EstimateRun) -> Iterator[Block]:
    tables = run.result["tables"]
    split = {(row["sex"], row["size"]): row for row in tables["split"]}
    totals = {row["name"]: row for row in tables["totals"]}
    whole = whole_totals({n: row["estimate"] for n, row in totals.items()}, run.result["estimate"])
    fish: dict[tuple[str, str], int] = {}
    for size in {size for _, size in split}:  # the sexes add up to their size, and those to all
        sexes = {group: row["estimate"] for group, row in split.items() if group[1] == size}
        fish |= zip(sexes, whole_parts([*sexes.values()], whole[size or "unsized"]), strict=True)
    rows = [[name, *_as_shown(split[g], fish[g])] for g, name in _GROUPS.items() if g in split]
    rows = rows if list(split) != [("", "")] else []
    sums = [n for n in ("adult", "grilse") if sum(size == n for _, size in split) > 1]
    places = [name for name in ("in-river", "hatchery", "harvest") if name in totals]
    sums += places if len(places) > 1 else []
    bold = list(range(len(rows), len(rows) + len(sums)))
    if rows := rows + [[_TOTALS[name], *_as_shown(totals[name], whole[name])] for name in sums]:
        headings = [text_column("Part"), *with_interval("Fish", level=run.level)]
        yield Table("Parts of the run", headings, rows, totals=bold).without_empty_columns()


def eggs(subject: Subject) -> Iterator[Block]:
    for table in egg_blocks(subject.working) if subject.working else ():
        subject.facts["eggs"] = sum(row[1] for row in table.rows)
        yield table


def egg_blocks(run: EstimateRun) -> Iterator[Table]:
    if found := [row for row in run.result["tables"].get("extras", []) if row["kind"] == "eggs"]:
        headings = [text_column("Part of the river"), *with_interval("Eggs", level=run.level)]
        note = "A partly spawned female lays half her eggs. Each redd stands for one female's eggs."
        yield Table(
            "Egg deposition", headings, [[r["name"], *limits(r)] for r in found], note
        ).without_empty_columns()
