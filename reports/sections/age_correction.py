"""The age composition as read from scales, and as corrected for the readers' error."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from estimates.composition import ages
from estimates.composition.ages import AgePair
from estimates.composition.shares import LEVEL
from estimates.methods import age_error
from estimates.methods.arrays import Array
from estimates.methods.notices import EstimateError
from estimates.methods.river.figures import with_limits
from reports.document import Block, Cell, Heading, Table, Text, in_words, with_interval
from reports.sections.subject import Subject

_TEST, _CORRECTED = "known-ages", "corrected-ages"


def age_correction(subject: Subject) -> Iterator[Block]:
    readings = subject.seen.rows("ages")
    aged = ages.aged_fish(subject.fish, readings)
    known, whence = _known_ages(subject)
    if not known:
        if len(aged):
            yield Text(
                "Scale ages are as read. They are not corrected for the readers' error, as no "
                "scale came from a fish of known age."
            )
        return
    every = sorted({*aged["age"], *(age for pair in known for age in pair)})
    right = sum(scales for pair, scales in known.items() if pair.known == pair.read)
    yield Text(
        f"Readers gave the true age for {right:,} of {known.total():,} scales "
        f"({right / known.total():.0%}) {whence}.",
        cites=[_TEST],
    )
    yield _test_table(known, every)
    if aged.empty:
        return
    read = np.array([aged["fish"][aged["age"] == age].sum() for age in every]) / aged["fish"].sum()
    size = aged["fish"].sum() ** 2 / (aged["fish"] ** 2).sum()  # Kish's, for subsampled periods
    matrix = np.array([[known[AgePair(true, seen)] for true in every] for seen in every], float)
    try:
        found = age_error.correct(read, size, matrix)
    except EstimateError as error:
        yield Text(f"Scale ages are left as read. {error.reason}", "caution")
        return
    yield Text(_finding(every, read, found.shares), cites=[_CORRECTED])
    yield from _cautions(every, found)
    yield _corrected_table(every, read, found, subject.spawners)


def _known_ages(subject: Subject) -> tuple[Counter[AgePair], str]:
    """The lab's table may hold the survey's own tagged fish, so the two are never added."""
    if known := ages.known_from_tests(subject.seen.rows("known-ages")):
        return known, "in the lab's test on fish of known age"
    tags, readings = subject.contribution, subject.seen.rows("ages")
    known = ages.known_from_tags(tags.read, readings, tags.releases, subject.season.year)
    return known, "from carcasses whose age was known from a coded-wire tag"


def _test_table(known: Counter[AgePair], every: list[int]) -> Table:
    rows: list[list[Cell]] = []
    for true in sorted({pair.known for pair in known}):
        counts = [known[AgePair(true, read)] for read in every]
        rows.append([true, *counts, sum(counts), known[AgePair(true, true)] / sum(counts)])
    headings = [Heading("Known age", "id"), *(Heading(f"Read as {age}") for age in every)]
    return Table(
        "Scales of known age",
        [*headings, Heading("Scales"), Heading("Read rightly", "%0")],
        rows,
        key=_TEST,
        caption="Scales from fish of known age, by the age in years that the readers gave them",
    )


def _finding(every: list[int], read: Array, shares: Array) -> str:
    most, moved = int(shares.argmax()), int(np.abs(shares - read).argmax())
    said = f"After correction, age-{every[most]} fish were the most common, at {shares[most]:.1%}."
    if abs(shares[moved] - read[moved]) < 0.0005:
        return f"{said} No age's share changed."
    return (
        f"{said} The largest change was at age {every[moved]}, from {read[moved]:.1%} as read "
        f"to {shares[moved]:.1%}."
    )


def _cautions(every: list[int], found: age_error.Corrected) -> Iterator[Text]:
    if thin := [str(age) for age, ok in zip(every, found.is_tested, strict=True) if not ok]:
        yield Text(
            f"Fish of age {in_words(thin)} are assumed to be read rightly, as fewer than "
            f"{age_error.FEWEST_KNOWN} of known age were read. The intervals leave out that doubt.",
            "caution",
        )
    if found.is_bounded:
        yield Text(
            "Fewer scales were read as some age than misreading alone would give. The table has "
            "the most likely shares with none below zero.",
            "caution",
        )


def _corrected_table(
    every: list[int], read: Array, found: age_error.Corrected, spawners: Array | None
) -> Table:
    shares = np.vstack([found.shares, found.replicates])
    headings = [Heading("Age", "id"), Heading("As read", "%1"), *with_interval("Corrected", "%1")]
    rows: list[list[Cell]] = [
        [age, read[i], *with_limits(shares[:, i], LEVEL).values()] for i, age in enumerate(every)
    ]
    if spawners is not None:
        draws = spawners[1:] if len(spawners) > 1 else spawners
        run = np.append(spawners[0], np.resize(draws, len(found.replicates)))
        headings += [Heading("Fish, as read"), *with_interval("Fish, corrected")]
        for i, row in enumerate(rows):
            row += [run[0] * read[i], *with_limits(run * shares[:, i], LEVEL).values()]
    return Table(
        "Age, corrected for readers' error",
        headings,
        rows,
        "The season's estimate, and the other tables of age, use the ages as read.",
        key=_CORRECTED,
        caption=(
            "Age composition of in-river spawners as read from scales, and corrected for the "
            "readers' error on fish of known age, with 90% intervals"
        ),
    )
