"""Hatchery fish by tag code, brood year and reach."""

from collections.abc import Iterator
from typing import Any

from estimates.composition.fish import Frame
from estimates.composition.hatchery import Contribution, Release
from estimates.composition.shares import LEVEL
from estimates.methods.river.figures import with_limits
from reports.document import Block, Figure, Heading, Series, Table, Text, text_column, with_interval
from reports.sections.subject import Subject
from surveys.sheets.problems import some

_UNKNOWN = Release(None, "", None)


def hatchery(subject: Subject) -> Iterator[Block]:
    if not (readings := subject.seen.rows("heads")):
        return
    found = subject.contribution
    if outside := len(readings) - (found.clipped["status"] != "").sum():
        yield Text(
            f"{outside:,} of the lab's {len(readings):,} readings are left out, because no examined, "
            "ad-clipped carcass has their head tag.",
            "note",
        )
    if found.processed.empty:
        return
    if found.tagged.size and found.read.empty:
        yield Text("Some heads held a tag, but none could be read, so there is no estimate.")
        return
    overall = with_limits(found.share(found.read), LEVEL)
    subject.facts["hatchery"] = overall["estimate"]
    if (in_run := found.in_run(found.read)) is not None:
        subject.facts["hatchery_fish"] = float(in_run[0])
    text = f"Hatchery fish were {overall['estimate']:.1%} of the carcasses examined"
    if overall["lower"] is not None:
        text += f" (90% interval {overall['lower']:.1%} to {overall['upper']:.1%})"
    yield Text(f"{text}.", "lead")
    if found.unknown_codes:
        yield Text(
            f"This is too low. These codes have no release record, so each tag counts only as "
            f"itself: {some(found.unknown_codes)}. Upload RMIS's release file."
        )
    if (overall["estimate"] or 0) > 1:
        yield Text("That is over 100%, as large multipliers can give. Check the release records.")
    yield _sample(found)
    if not found.read.empty:
        yield from _tables(subject, found)


def _sample(found: Contribution) -> Table:
    counts = {
        "Examined for an ad-clip": found.examined,
        "Ad-clipped": found.clipped,
        "Heads processed": found.processed,
        "Heads with a tag": found.tagged,
        "Tags read": found.read,
    }
    rows = [[name, fish["count"].sum(), fish["fish"].sum()] for name, fish in counts.items()]
    headings = [text_column("Carcasses"), Heading("Handled"), Heading("Weighted for sampling")]
    note = f"Each tag that was read stands for {found.expansion[0]:.3f} tagged carcasses."
    return Table("The coded-wire tag sample", headings, rows, note)


def _tables(subject: Subject, found: Contribution) -> Iterator[Block]:
    def figures(tags: Frame, among: Contribution = found) -> list[Any]:
        fish = among.in_run(tags)
        in_run = [None] * 3 if fish is None else with_limits(fish, LEVEL).values()
        return [len(tags), *with_limits(among.share(tags), LEVEL).values(), *in_run]

    def table(by: str, first: list[Heading], rows: list[list[Any]], note: str = "") -> Table:
        rows = [*rows, ["All", *[None] * (len(first) - 1), *figures(found.read)]]
        headings = [*first, Heading("Tags"), *with_interval("Share", "%1"), *with_interval("Fish")]
        return Table(
            f"Hatchery fish by {by}", headings, rows, note, [len(rows) - 1]
        ).without_empty_columns()

    read = found.read
    releases = {code: found.releases.get(code, _UNKNOWN) for code in read["tag_code"]}
    first = [
        text_column("Code"),
        Heading("Brood year", "id"),
        text_column("Hatchery"),
        Heading("Multiplier", "2"),
    ]
    rows = [[code, *releases[code], *figures(tags)] for code, tags in read.groupby("tag_code")]
    yield table(
        "tag code",
        first,
        rows,
        "The multiplier is the fish released for each that was clipped and tagged.",
    )
    broods = read["tag_code"].map(lambda code: releases[code].brood_year or 0)
    yield table(
        "brood year",
        [Heading("Brood year", "id")],
        [[year or "Unknown", *figures(tags)] for year, tags in read.groupby(broods)],
    )
    reaches = [(code, found.in_reach(code)) for code in sorted(set(found.examined["reach"]) - {""})]
    rows = [
        [code, *(figures(here.read, here) if here else [0, *[None] * 6])] for code, here in reaches
    ]
    subject.profiles["hatchery-by-reach"] = {row[0]: row[2] for row in rows}
    if len(rows) > 1:
        values, lower, upper = ([row[i] for row in rows] for i in (2, 3, 4))
        series = [Series("Hatchery share", values, "bar", lower, upper)]
        names = [code for code, _ in reaches]
        yield Figure(
            "Hatchery share by reach",
            "Reach",
            "Hatchery share (%)",
            names,
            series,
            "category",
            "%1",
        )
        yield table(
            "reach",
            [text_column("Reach")],
            rows,
            "Each reach is worked out from its own carcasses and heads. A dash means that none was read.",
        )
