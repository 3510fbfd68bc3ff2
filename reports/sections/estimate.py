"""The estimate's working: the periods, the expansion steps and the eggs."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from estimates.methods.arrays import divide
from estimates.methods.registry import METHODS
from estimates.methods.river.steps import STEPS
from estimates.models import EstimateRun
from estimates.rounding import whole_parts, whole_periods, whole_steps, whole_totals
from estimates.run_parts import Part, parts_of
from reports.document import Block, Figure, Heading, Series, Table, Text, text_column, with_interval
from reports.sections.recoveries import matrices
from reports.sections.subject import Subject
from reports.sections.trust import trust_blocks
from reports.sections.wording import Of, paragraph, with_limits_in_words
from reports.write_ups.steps import counts_in_words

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
_ROUNDED = "The parts are rounded to add up to the total, so may differ by one from other tables."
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


def limits(row: Mapping[str, Any]) -> list[Any]:
    return [row["estimate"], row["lower"], row["upper"]]


def _as_shown(row: Mapping[str, Any], fish: int) -> list[Any]:
    return [fish, row["lower"], row["upper"]]


def matrix(subject: Subject) -> Iterator[Block]:
    """The name under which 0.1.0 offered `matrices`."""
    return matrices(subject)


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
    for run in (run for run in subject.bases if run.is_mark_recapture):
        result, of = run.result, Of.part(run, len(subject.bases))
        periods = whole_periods(result)
        cites = (of.key("by-period"), of.key("arrivals"))
        yield from paragraph(_marks_in_words(result, of), _peak_in_words(periods), cites=cites)
        yield from _by_period(of, periods, run.level)
        yield from trust_blocks(result, of)
        yield from _compared(run, of)


def _marks_in_words(result: Mapping[str, Any], of: Of) -> str:
    marked, found = (
        sum(row[n] or 0 for row in result["periods"]) for n in ("marked", "recaptured")
    )
    opening = f"For “{of.name}”, the analysis" if of.name else "The analysis"
    return (
        f"{opening} used {result['handled']:,.0f} carcasses and {marked:,.0f} releases of "
        f"tagged ones, of which {found:,.0f} ({found / max(marked, 1):.0%}) were recovered. The "
        f"{METHODS[result['method']].label} estimate from these was {in_fish(result)}."
    )


def _peak_in_words(periods: Sequence[Mapping[str, Any]]) -> str:
    known = [row for row in periods if row["arrivals"] is not None]
    if len(known) < 2:
        return ""
    peak = max(known, key=lambda row: row["arrivals"])
    return f"Period {peak['period']} added the most, {peak['arrivals']:,} fish."


def _compared(run: EstimateRun, of: Of) -> Iterator[Block]:
    compared = [row for row in run.comparison if row["estimate"] is not None]
    if len(compared) < 2:
        return
    fish, key = [row["estimate"] for row in compared], of.key("every-method")
    yield Text(
        f"On the same data, {len(compared)} methods gave from {min(fish):,.0f} to "
        f"{max(fish):,.0f} fish.",
        cites=[key],
    )
    yield Table(
        of.title("Every method on the same data"),
        [text_column("Method"), *with_interval("Fish", level=run.level), text_column("Caution")],
        [[METHODS[row["method"]].label, *limits(row), row["note"]] for row in compared],
        f"All but {METHODS[run.result['method']].label} are comparisons, which differ from it in "
        "method alone.",
        key=key,
        caption=of.caption("Estimates by each mark-recapture method, before any expansion"),
    ).without_empty_columns()


def schaefer_cells(subject: Subject) -> Iterator[Block]:
    for run in (run for run in subject.bases if run.result["method"] == "schaefer"):
        of = Of.part(run, len(subject.bases))
        table = _schaefer_cells(of.title("Schaefer's estimate for each cell"), run.result)
        table.key = of.key("schaefer-cells")
        table.caption = of.caption("Schaefer estimates by period of tagging and of recovery")
        words = "The Schaefer estimate is built from each pair of tagging and recovery periods."
        yield from (Text(words, cites=[table.key]), table)


def _schaefer_cells(title: str, result: dict[str, Any]) -> Table:
    periods, recoveries = result["periods"], np.array(result["recoveries"])
    marked, examined = (
        np.array([row[n] or 0 for row in periods], float) for n in ("marked", "examined")
    )
    expansions = np.outer(divide(marked, recoveries.sum(1)), divide(examined, recoveries.sum(0)))
    table = _matrix(title, periods, (recoveries * expansions).tolist())
    table.note += " A cell is its recoveries × marked / recovered × examined / recaptured."
    table.note += (
        f" The cells add up to {(recoveries * expansions).sum():,.0f}. The estimate, "
        f"{result['estimate']:,.0f}, leaves out the carcasses tagged after the first period, and "
        "adds those of any period with no recaptures."
    )
    return table


def in_fish(result: Mapping[str, Any]) -> str:
    return with_limits_in_words(*(result[name] for name in ("estimate", "lower", "upper", "level")))


def _by_period(of: Of, periods: list[dict[str, Any]], level: float) -> Iterator[Block]:
    title = of.title("Estimates by period")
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
    caption = of.caption(
        "Estimated arrivals of carcasses, and new carcasses found, by survey period",
        f"The limits are the {level:.0%} interval" if any(band["upper"]) else "",
    )
    yield Figure(
        title, "Survey period", "Fish", numbers, series, key=of.key("arrivals"), caption=caption
    )
    headings = [
        Heading("Period", "id"),
        *(Heading(n.capitalize(), k) for n, k in _BY_PERIOD.items()),
    ]
    headings += [Heading(f"{end.capitalize()} {level:.0%}") for end in band]
    rows = [
        [row["period"], *(row[name] for name in _BY_PERIOD), lower, upper]
        for row, lower, upper in zip(periods, *band.values(), strict=True)
    ]
    note = (
        "Arrivals add up to the estimate. They are the fish that died since the survey before, "
        "with any allowance for those that came and went unseen. Where the first period has none, "
        "its fish are in the second's. Marked and chopped include recaptured fish."
    )
    has_rates = any(row["survival"] is not None for row in periods)
    note += " Survival is to the next period." * has_rates
    caption = of.caption(
        "Mark-recapture counts and estimates by survey period",
        "Capture is the chance that a carcass was found, and survival the chance that it remained"
        * has_rates,
    )
    table = Table(title, headings, rows, note, key=of.key("by-period"), caption=caption)
    yield table.without_empty_columns()


def expansion(subject: Subject) -> Iterator[Block]:
    run = subject.working
    if run is None or not run.is_recipe:
        return
    blocks = list(recipe_blocks(run))
    if blocks and run != subject.run:
        yield Text("This section shows our recomputation, and not the published working.")
    yield from blocks


def recipe_blocks(run: EstimateRun) -> Iterator[Block]:
    if len(run.result["tables"]["steps"]) > 1:  # otherwise the base is the whole of it
        yield from _steps(run)
    yield from _split(run)
    yield from _at_dams(run)


def _steps(run: EstimateRun) -> Iterator[Block]:
    parts = parts_of(run)
    rows: list[list[Any]] = []
    groups = []
    for part, steps in zip(parts, whole_steps(run.result), strict=True):
        if len(parts) > 1:
            groups.append(len(rows))
            rows.append(["Minus: " * part.component.subtract + part.component.name, *[None] * 6])
        counts = ["", *(counts_in_words(part, taken) for taken in part.steps)]
        rows += [
            [_step_label(step, part), *_as_shown(step, fish), step["ratio"], step["share"], words]
            for (step, fish), words in zip(steps, counts, strict=True)
        ]
    rows.append(["Total", *_as_shown(run.result, round(run.result["estimate"])), None, None, None])
    headings = [text_column("Step"), *with_interval("Running total", level=run.level)]
    headings += [Heading("Ratio", "3"), Heading("Share of variance", "%0"), text_column("Counts")]
    yield from paragraph(
        f"With every part and step, the total came to {in_fish(run.result)}.",
        _most_uncertain(run.result["tables"]["steps"]),
        cites=("expansion-steps",),
    )
    yield Table(
        "Expansion steps",
        headings,
        rows,
        totals=[len(rows) - 1],
        groups=groups,
        key="expansion-steps",
        caption="Steps from the surveys to the total, with the number of fish after each",
    ).without_empty_columns()


def _step_label(step: Mapping[str, Any], part: Part) -> str:
    """The form's one label serves for any fixed number."""
    if step["label"] != STEPS["factor"].label:
        return str(step["label"])
    return "Multiply by " + (
        "fish per redd" if part.component.base == "redds" else "a fixed number"
    )


def _most_uncertain(steps: Sequence[Mapping[str, Any]]) -> str:
    if len(varying := [step for step in steps if step["share"]]) < 2:
        return ""
    most = max(varying, key=lambda step: step["share"])
    label = most["label"].replace("“", "‘").replace("”", "’")
    return (
        f"The most uncertainty comes from “{label}”: {most['share']:.0%} of the total's variance."
    )


def _at_dams(run: EstimateRun) -> Iterator[Block]:
    at_dams = [row for row in run.result["tables"]["extras"] if row["kind"] == "dam"]
    if not at_dams:
        return
    sides = [
        [f"{row['name']}: {row['label'].lower()}", *_as_shown(row, fish)]
        for pair in zip(at_dams[::2], at_dams[1::2], strict=True)
        for row, fish in zip(pair, whole_parts([side["estimate"] for side in pair]), strict=True)
    ]
    above, below = (sum(row[1] for row in sides[side::2]) for side in (0, 1))
    words = (
        f"By the redds on each side, {above:,} fish spawned above the dam and {below:,} below it."
    )
    yield Text(words, cites=["dam"])
    yield Table(
        "Above and below the dam",
        [text_column("Part"), *with_interval("Fish", level=run.level)],
        sides,
        key="dam",
        caption="Estimated spawners above and below the dam, divided in proportion to redds",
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
    groups = rows
    if rows := rows + [[_TOTALS[name], *_as_shown(totals[name], whole[name])] for name in sums]:
        headings = [text_column("Part"), *with_interval("Fish", level=run.level)]
        name, most, *_ = max(groups or rows, key=lambda row: row[1])
        name = name.replace(", not", " not") if groups else f"{name} fish"
        name = f"Fish {name.lower()}" if name == _GROUPS["", ""] else name
        yield Text(f"{name} were the largest group, at {most:,}.", cites=["parts"])
        yield Table(
            "Parts of the run",
            headings,
            rows,
            _ROUNDED * any(fish[group] != round(split[group]["estimate"]) for group in split),
            totals=bold,
            key="parts",
            caption="Estimated numbers of fish by sex, size and destination, as far as known",
        ).without_empty_columns()


def eggs(subject: Subject) -> Iterator[Block]:
    if subject.working is None:
        return
    for table in egg_blocks(subject.working):
        subject.facts["eggs"] = laid = sum(row["estimate"] for row in _eggs(subject.working))
        about = f"{laid / 1e6:,.1f} million" if laid >= 1e6 else f"{laid:,.0f}"
        yield Text(f"Females laid an estimated {about} eggs.", cites=[table.key])
        yield table


def _eggs(run: EstimateRun) -> list[Mapping[str, Any]]:
    return [row for row in run.result["tables"].get("extras", []) if row["kind"] == "eggs"]


def egg_blocks(run: EstimateRun) -> Iterator[Table]:
    if found := _eggs(run):
        headings = [text_column("Part of the river"), *with_interval("Eggs", level=run.level)]
        note = "A partly spawned female lays half her eggs. Each redd stands for one female's eggs."
        yield Table(
            "Egg deposition",
            headings,
            [[r["name"], *limits(r)] for r in found],
            note,
            key="eggs",
            caption="Estimated number of eggs laid, by part of the river",
        ).without_empty_columns()
