"""Sex and age. Length and spawning success have their own modules, and are offered here too."""

from collections.abc import Iterator

import numpy as np

from estimates.composition import shares
from estimates.composition.ages import SCALE_TARGET, aged_fish
from estimates.composition.shares import share
from estimates.methods.river.figures import with_limits
from estimates.methods.river.ratios import Draws
from reports.document import Block, Heading, Table, Text, with_interval
from reports.sections.egg_retention import spawning as spawning
from reports.sections.sexes import composition_blocks
from reports.sections.sizes import lengths as lengths
from reports.sections.subject import Subject
from reports.sections.tabulating import SEXES, noting_exclusions, percent, sample_note
from surveys.sheets.problems import counted


def sex_and_age(subject: Subject) -> Iterator[Block]:
    yield from noting_exclusions(subject, composition_blocks(subject))
    yield from _scale_ages(subject)


def _scale_ages(subject: Subject) -> Iterator[Block]:
    readings = subject.seen.rows("ages")
    taken = max(int((subject.fish["scale_sample"] != "").sum()), len(readings))
    aged = aged_fish(subject.fish, readings)
    progress = (
        f"Crews took {counted(taken, 'scale sample')}, {taken / SCALE_TARGET:.0%} of the target of "
        f"{SCALE_TARGET}, and the laboratory has aged {len(aged):,}."
    )
    if aged.empty:
        yield from [Text(progress)] if taken else []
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
    age, _, part, *_ = max(rows, key=lambda row: row[2])
    yield Text(
        f"{progress} The commonest age was {age:g}, at {percent(part)} of the fish aged.",
        cites=["scale-ages"],
    )
    yield Table(
        "Age from scales",
        headings,
        rows,
        sample_note(aged, "the shares"),
        key="scale-ages",
        caption="Age composition as read from scales, with 90% confidence limits",
    ).without_empty_columns()
