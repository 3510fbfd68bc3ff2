"""Hatchery fish by tag code, brood year and reach."""

from collections.abc import Iterator

from estimates.composition.fish import Frame
from estimates.composition.hatchery import Contribution, Release
from estimates.composition.shares import LEVEL
from estimates.methods.river.figures import with_limits
from reports.document import (
    Block,
    Cell,
    Figure,
    Heading,
    Series,
    Table,
    Text,
    text_column,
    with_interval,
)
from reports.sections.strays import strays
from reports.sections.subject import Subject
from surveys.sheets.problems import counted, some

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
    text = f"Fish of hatchery origin made up {overall['estimate']:.1%} of the carcasses examined"
    if overall["lower"] is not None:
        text += f" (90% interval {overall['lower']:.1%} to {overall['upper']:.1%})"
    fish = f", or about {in_run[0]:,.0f} of the in-river spawners" if in_run is not None else ""
    yield Text(f"{text}{fish}.", "lead")
    if found.unknown_codes:
        yield Text(
            f"This is too low. These codes have no release record, so each tag counts only as "
            f"itself: {some(found.unknown_codes)}. Upload RMIS's release file.",
            "caution",
        )
    if (overall["estimate"] or 0) > 1:
        yield Text(
            "That is over 100%, as large multipliers can give. Check the release records.",
            "caution",
        )
    yield from _sample(found)
    if not found.read.empty:
        yield from _by_release(found)
        yield from _by_reach(subject, found)
        yield from strays(subject.season, found)


def _sample(found: Contribution) -> Iterator[Block]:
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
    examined, clipped, heads, _, read = (row[1] for row in rows)
    yield Text(
        f"Of {examined:,.0f} carcasses examined, {clipped:,.0f} were ad-clipped. The lab processed "
        f"{heads:,.0f} of their heads, and read {read:,.0f} coded-wire tags.",
        cites=["tag-sample"],
    )
    caption = (
        "Carcasses examined for an adipose fin clip (ad-clip), and the heads and coded-wire tags "
        "recovered from them"
    )
    yield Table(
        "The coded-wire tag sample", headings, rows, note, key="tag-sample", caption=caption
    )


def _figures(tags: Frame, among: Contribution) -> list[Cell]:
    fish = among.in_run(tags)
    in_run = [None] * 3 if fish is None else with_limits(fish, LEVEL).values()
    return [len(tags), *with_limits(among.share(tags), LEVEL).values(), *in_run]


def _key(by: str) -> str:
    return f"hatchery-by-{by.replace(' ', '-')}"


def _table(
    found: Contribution, by: str, first: list[Heading], rows: list[list[Cell]], note: str = ""
) -> Table:
    rows = [*rows, ["All", *[None] * (len(first) - 1), *_figures(found.read, found)]]
    return Table(
        f"Hatchery fish by {by}",
        [*first, Heading("Tags"), *with_interval("Share", "%1"), *with_interval("Fish")],
        rows,
        note,
        [len(rows) - 1],
        key=_key(by),
        caption=(
            f"Spawners of hatchery origin by {by}: coded-wire tags read, their expanded share of "
            "the carcasses examined, and in-river fish, with 90% intervals"
        ),
    ).without_empty_columns()


def _by_release(found: Contribution) -> Iterator[Block]:
    read = found.read
    releases = {code: found.releases.get(code, _UNKNOWN) for code in read["tag_code"]}
    broods = dict(list(read.groupby(read["tag_code"].map(lambda c: releases[c].brood_year or 0))))
    fish = {year: found.in_sample(tags)[0] for year, tags in broods.items()}
    most = max(fish, key=fish.__getitem__)
    brood = f"The {most} brood" if most else "Codes of unknown brood year"
    yield Text(
        f"The tags were of {counted(len(releases), 'release group')}. {brood} gave "
        f"{fish[most] / sum(fish.values()):.0%} of the hatchery fish.",
        cites=[_key("tag code"), _key("brood year")],
    )
    first = [text_column("Code"), Heading("Brood year", "id"), text_column("Hatchery")]
    yield _table(
        found,
        "tag code",
        [*first, Heading("Multiplier", "2")],
        [
            [code, *releases[code], *_figures(tags, found)]
            for code, tags in read.groupby("tag_code")
        ],
        "The multiplier is the fish released for each that was clipped and tagged.",
    )
    rows = [[year or "Unknown", *_figures(tags, found)] for year, tags in broods.items()]
    yield _table(found, "brood year", [Heading("Brood year", "id")], rows)


def _by_reach(subject: Subject, found: Contribution) -> Iterator[Block]:
    reaches = {code: found.in_reach(code) for code in sorted(set(found.examined["reach"]) - {""})}
    rows = [
        [code, *(_figures(here.read, here) if here else [0, *[None] * 6])]
        for code, here in reaches.items()
    ]
    subject.profiles["hatchery-by-reach"] = {row[0]: row[2] for row in rows}
    shares = {row[0]: row[2] for row in rows if row[2] is not None}
    if len(rows) < 2 or not shares:
        return
    least, most = (pick(shares, key=shares.__getitem__) for pick in (min, max))
    said = f"The hatchery share was {shares[most]:.1%} in reach {most}"
    if least != most:
        said = (
            f"The hatchery share was highest in reach {most}, at {shares[most]:.1%}, and lowest "
            f"in reach {least}, at {shares[least]:.1%}"
        )
    yield Text(f"{said}.", cites=[_key("reach"), "hatchery-share-by-reach"])
    values, lower, upper = ([row[i] for row in rows] for i in (2, 3, 4))
    yield Figure(
        "Hatchery share by reach",
        "Reach",
        "Hatchery share (%)",
        list(reaches),
        [Series("Hatchery share", values, "bar", lower, upper)],
        "category",
        "%1",
        key="hatchery-share-by-reach",
        caption="Share of carcasses that were of hatchery origin in each reach, with 90% intervals",
    )
    note = "Each reach is worked out from its own carcasses and heads. A dash means that none was read."
    yield _table(found, "reach", [text_column("Reach")], rows, note)
