"""Length, sex, age and spawning success."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from estimates.composition import shares
from estimates.composition.ages import SCALE_TARGET, aged_fish
from estimates.composition.fish import Frame, cutoffs_of, fresh
from estimates.composition.lengths import BIN_MM, bin_edges, frequencies
from estimates.composition.shares import mean, share
from estimates.methods.river.figures import with_limits
from estimates.methods.river.ratios import Draws
from reports.document import (
    Block,
    Figure,
    Heading,
    Series,
    Table,
    Text,
    in_words,
    text_column,
    with_interval,
)
from reports.sections.carcasses import SEXES, weighting_note
from reports.sections.subject import Subject
from surveys.units import Unit

_CLASSES = {"adult": "Adult", "grilse": "Grilse"}
_STATUSES = {"spawned": "Spawned", "partial": "Partly spawned", "unspawned": "Unspawned"}


def _points(label: str, figures: list[shares.Figure]) -> Series:
    values, lower, upper = ([figure[i] for figure in figures] for i in (1, 2, 3))
    return Series(label, values, "line", lower, upper)


def lengths(subject: Subject) -> Iterator[Block]:
    fish = subject.fish[subject.fish["length"].notna()]
    if fish.empty:
        return
    unit = subject.units.length
    kind = "0" if unit.is_stored else "1"
    cutoffs = cutoffs_of(subject.season) or cutoffs_of(subject.seen.carcass_season)
    if cutoffs:
        origins = {"": "", "yes": "ad-clipped ", "no": "unclipped "}
        rules = (
            f"{origins[c]}{SEXES[s].lower()} under {unit.words(mm)}"
            for (s, c), mm in sorted(cutoffs.items())
        )
        yield Text(f"Grilse are {in_words(rules)}.")
    by_sex = {name: fish[fish["sex"] == sex] for sex, name in SEXES.items()}
    groups = by_sex | {
        f"{size} {name.lower()}": each[each["age_class"] == key]
        for name, each in by_sex.items()
        for key, size in _CLASSES.items()
    }
    if 0 < len(only_fresh := fresh(fish)) < len(fish):
        groups |= {
            f"Fresh {n.lower()}": only_fresh[only_fresh["sex"] == s] for s, n in SEXES.items()
        }
    rows = [
        [
            name,
            *mean(each, unit.of(each["length"])),
            shares.deviation(each, unit.of(each["length"])),
            unit.of(each["length"].min()),
            unit.of(each["length"].max()),
        ]
        for name, each in (groups | {"All": fish}).items()
        if not each.empty
    ]
    headings = [text_column("Fish"), Heading("Measured"), *with_interval("Mean", kind)]
    headings += [Heading(name, kind) for name in ("Standard deviation", "Shortest", "Longest")]
    yield Table(
        unit.label("Fork length (mm)"), headings, rows, weighting_note(fish), [len(rows) - 1]
    )
    by_sex = {name: each for name, each in by_sex.items() if not each.empty} or {"All fish": fish}
    subject.facts |= {f"{n.lower()}_length": mean(e, e["length"]).value for n, e in by_sex.items()}
    edges = bin_edges(fish)
    for name, each in by_sex.items():
        cutoff = cutoffs.get((name[0], ""))
        yield Figure(
            f"Length frequency: {name.lower()}",
            f"Fork length ({unit.symbol}, middle of {unit.words(BIN_MM)} classes)",
            "Carcasses",
            [unit.shown(edge + BIN_MM / 2) for edge in edges[:-1]],
            [Series(name, list(frequencies(each, edges)))],
            marks=[(unit.shown(cutoff), f"Cut-off, {unit.words(cutoff)}")] if cutoff else [],
            has_table=False,
        )
    yield from _lengths_by_period(sorted(set(fish["period"])), by_sex, unit, kind)


def _lengths_by_period(
    periods: list[int], by_sex: dict[str, Frame], unit: Unit, kind: str
) -> Iterator[Block]:
    if len(periods) < 2:
        return
    headings, series = [Heading("Period", "id")], []
    rows: list[list[Any]] = [[period] for period in periods]
    for name, fish in by_sex.items():
        parts = [fish[fish["period"] == period] for period in periods]
        means = [mean(part, unit.of(part["length"])) for part in parts]
        for row, part, figure in zip(rows, parts, means, strict=True):
            row += [*figure, unit.of(part["length"].min()), unit.of(part["length"].max())]
        headings += [Heading(name), *with_interval("Mean", kind)]
        headings += [Heading("Shortest", kind), Heading("Longest", kind)]
        steady = [m if m.size >= 5 else shares.Figure(m.size, m.value) for m in means]
        series.append(_points(name, steady))
    title = "Mean fork length by period"
    yield Figure(
        title, "Survey period", unit.label("Fork length (mm)"), periods, series, from_zero=False
    )
    yield Table(
        f"{title} ({unit.symbol})",
        headings,
        rows,
        "The chart has intervals where five or more were measured.",
    )


def sex_and_age(subject: Subject) -> Iterator[Block]:
    fish = subject.fish
    sexed, sized = fish[fish["sex"] != ""], fish[fish["age_class"] != ""]
    questions = {
        "Females, of all sexed carcasses": (sexed, "sex", "F"),
        "Females, of adults": (sexed[sexed["age_class"] == "adult"], "sex", "F"),
        "Females, of grilse": (sexed[sexed["age_class"] == "grilse"], "sex", "F"),
        "Grilse, of all sized carcasses": (sized, "age_class", "grilse"),
        "Grilse, of females": (sized[sized["sex"] == "F"], "age_class", "grilse"),
        "Grilse, of males": (sized[sized["sex"] == "M"], "age_class", "grilse"),
        "Ad-clipped, of those examined": (fish[fish["ad_clip"] != ""], "ad_clip", "yes"),
    }
    found = {name: share(f, f[column] == value) for name, (f, column, value) in questions.items()}
    counts = {
        name: int(f["count"][f[c] == value].sum()) for name, (f, c, value) in questions.items()
    }
    if rows := [[name, counts[name], *figure] for name, figure in found.items() if figure.size]:
        subject.facts["females"] = found["Females, of all sexed carcasses"].value
        subject.facts["grilse"] = found["Grilse, of all sized carcasses"].value
        headings = [
            text_column("Group"),
            Heading("Carcasses"),
            Heading("Out of"),
            *with_interval("Share", "%1"),
        ]
        yield Table("Sex, size and ad-clips", headings, rows, weighting_note(fish))
    returned = [r for r in subject.seen.rows("counts") if r["kind"] == "hatchery" and r["sex"]]
    if total := sum(row["count"] for row in returned):
        part = sum(row["count"] for row in returned if row["sex"] == "F") / total
        subject.facts["hatchery_females"] = part
        yield Text(f"Of {total:,} sexed fish at the hatchery, {part:.1%} were females.")
    if 0 < (females := subject.facts.get("females") or 0) < 1:
        yield Text(
            f"There were {(1 - females) / females:.2f} male carcasses for each female. The "
            "run may have more, if males leave the study area before they die."
        )
    if not sexed.empty:
        yield from _by(sexed, "period", Heading("Period", "id"))
        yield from _by(sexed[sexed["reach"] != ""], "reach", text_column("Reach"))
    yield from _scale_ages(subject)


def _by(sexed: Frame, column: str, heading: Heading) -> Iterator[Block]:
    parts = dict(list(sexed.groupby(column)))
    if len(parts) < 2 or len(sexed.groupby(["sex", "age_class"])) < 2:
        return
    sizes = (_CLASSES | {"": "Unsized"}) if (sexed["age_class"] != "").any() else {"": ""}
    counts = {
        f"{size} {name.lower()}".strip().capitalize(): [
            part["fish"][(part["sex"] == sex) & (part["age_class"] == key)].sum()
            for part in parts.values()
        ]
        for key, size in sizes.items()
        for sex, name in SEXES.items()
    }
    counts = {name: values for name, values in counts.items() if any(values)}
    title = f"Sex and size by {column}"
    if column == "period":
        yield Figure(
            title,
            "Survey period",
            "Sexed carcasses",
            list(parts),
            [Series(*c) for c in counts.items()],
        )
    rows = [
        [
            key,
            *values,
            *share(part, part["sex"] == "F")[1:],
            share(sized, sized["age_class"] == "grilse").value,
        ]
        for (key, part), *values in zip(parts.items(), *counts.values(), strict=True)
        for sized in [part[part["age_class"] != ""]]
    ]
    headings = [heading, *map(Heading, counts), *with_interval("Share female", "%0")]
    yield Table(title, [*headings, Heading("Share grilse", "%0")], rows).without_empty_columns()


def _scale_ages(subject: Subject) -> Iterator[Block]:
    readings = subject.seen.rows("ages")
    taken = max(int((subject.fish["scale_sample"] != "").sum()), len(readings))
    aged = aged_fish(subject.fish, readings)
    if taken:
        yield Text(
            f"Scales: {taken:,} samples, which is {taken / SCALE_TARGET:.0%} of the target of "
            f"{SCALE_TARGET}. The lab has aged {len(aged):,}."
        )
    if aged.empty:
        return
    spawners = subject.spawners
    draws = Draws(np.random.default_rng(0), 1000)
    cells = {key: (n, key[1]) for key, n in aged.groupby(["age", "rate"])["count"].sum().items()}
    rows = []
    for age in sorted(set(aged["age"])):
        row = [age, int((aged["age"] == age).sum()), *share(aged, aged["age"] == age)[1:]]
        row += [share(f := aged[aged["sex"] == sex], f["age"] == age).value for sex in SEXES]
        if spawners is not None:
            run = np.append(spawners[0], np.resize(spawners[len(spawners) > 1 :], draws.size))
            own, every = (
                draws.total({str(k): c for k, c in cells.items() if only in (None, k[0])})
                for only in (age, None)
            )
            row += with_limits(run * own / every, shares.LEVEL).values()
            subject.profiles.setdefault("fish-by-age", {})[str(age)] = row[-3]
        rows.append(row)
    headings = [Heading("Age", "id"), Heading("Scales"), *with_interval("Share", "%1")]
    headings += [Heading(f"Of {name.lower()}", "%1") for name in SEXES.values()]
    headings += with_interval("In-river fish") if spawners is not None else []
    yield Table("Age from scales", headings, rows).without_empty_columns()


def spawning(subject: Subject) -> Iterator[Block]:
    """Only a fresh female shows whether she died with her eggs."""
    fish = fresh(subject.fish)
    females = fish[(fish["sex"] == "F") & (fish["spawn_status"] != "")]
    if females.empty:
        return
    rows = [
        [name, int(females["count"][chosen].sum()), *share(females, chosen)[1:]]
        for status, name in _STATUSES.items()
        for chosen in [females["spawn_status"] == status]
    ]
    subject.facts["unspawned"] = share(females, females["spawn_status"] == "unspawned").value
    headings = [text_column("Status"), Heading("Females"), *with_interval("Share", "%1")]
    yield Table("Spawning success of fresh females", headings, rows, weighting_note(females))
    weeks = {
        n: share(part, part["spawn_status"] == "unspawned") for n, part in females.groupby("period")
    }
    subject.profiles["unspawned-by-period"] = {str(n): each.value for n, each in weeks.items()}
    if len(weeks) > 1:
        title = "Pre-spawn mortality by period"
        series = [_points("Unspawned", list(weeks.values()))]
        yield Figure(
            title,
            "Survey period",
            "Died unspawned (%)",
            list(weeks),
            series,
            y_kind="%1",
        )
        headings = [Heading("Period", "id"), Heading("Females"), *with_interval("Unspawned", "%1")]
        yield Table(title, headings, [[number, *figure] for number, figure in weeks.items()])
