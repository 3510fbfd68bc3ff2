"""Sex and size by origin, condition and reach, as the Upper Sacramento reports them."""

from collections.abc import Iterator

from estimates.composition.fish import Frame, totals
from estimates.composition.shares import share
from reports.document import Block, Cell, Heading, Table, Text, text_column, with_interval
from reports.sections.carcasses import by_freshness, reach_codes
from reports.sections.subject import Subject
from reports.sections.tabulating import (
    TOTAL,
    ending_in_total,
    handled,
    left_out,
    noting_exclusions,
    percent,
    sample_note,
    sentences,
)
from surveys.models import HeadStatus

_CLASSES = {
    ("F", "adult"): "Adult females",
    ("M", "adult"): "Adult males",
    ("F", "grilse"): "Female grilse",
    ("M", "grilse"): "Male grilse",
    ("F", ""): "Unsized females",
    ("M", ""): "Unsized males",
}
_COLUMNS = ["sex", "age_class", "condition", "ad_clip", "reach", "count", "rate", "fish"]


def composition_detail(subject: Subject) -> Iterator[Block]:
    if (subject.fish["sex"] != "").any():
        yield from noting_exclusions(subject, [*_by_origin(subject), *_by_reach(subject)])


def _classes(sexed: Frame) -> dict[tuple[str, str], str]:
    """The names of those that have any carcasses."""
    found = totals(sexed, "sex", "age_class")
    names = {key: name for key, name in _CLASSES.items() if key in found}
    if any(size for _, size in names):
        return names
    return {key: name.removeprefix("Unsized ").title() for key, name in names.items()}


def _by_origin(subject: Subject) -> Iterator[Block]:
    examined = subject.contribution.examined[[*_COLUMNS, "status"]]
    fish = examined[examined["sex"] != ""]
    if not (fish["ad_clip"] == "yes").any():
        return
    has_heads, names = (fish["status"] != "").any(), _classes(fish)
    parts = by_freshness(fish)
    rows: list[list[Cell]] = []
    groups, bold = [], []
    for title, part in (parts or {"": fish}).items():
        if title:
            groups.append(len(rows))
            rows.append([title, *[None] * 7])
        for key, each in sorted(part.groupby(["sex", "age_class"]), key=_in_order):
            rows.append([names[key], *_origin_cells(each, part, has_heads)])
        bold.append(len(rows))
        rows.append([f"{TOTAL} {title.lower()}".strip(), *_origin_cells(part, part, has_heads)])
    yield Text(_origin_in_words(fish, parts), cites=["origin-by-class"])
    headings = [text_column("Carcasses"), Heading("Examined"), Heading("Share of examined", "%1")]
    headings += [Heading("Unclipped"), Heading("Ad-clipped"), Heading("Share ad-clipped", "%1")]
    headings += [Heading("Coded-wire tags read"), Heading("Share with a tag read", "%1")]
    yield Table(
        "Ad-clips by sex, size and condition",
        headings,
        rows,
        sentences(
            "Unclipped fish include any hatchery fish that were released unmarked.",
            left_out(subject.fish.drop(fish.index), "not sexed, or not examined for a clip,"),
            sample_note(fish, "the shares"),
        ),
        bold,
        groups,
        key="origin-by-class",
        caption="Sex and size composition of the carcasses examined for an adipose fin clip "
        f"(ad-clip), with the number clipped{' and the coded-wire tags read' * bool(has_heads)}",
    ).without_empty_columns()


def _in_order(group: tuple[tuple[str, str], Frame]) -> int:
    return list(_CLASSES).index(group[0])


def _origin_cells(fish: Frame, whole: Frame, has_heads: bool) -> list[Cell]:
    is_clipped, is_read = fish["ad_clip"] == "yes", fish["status"] == HeadStatus.READ
    clipped = handled(fish[is_clipped])
    cells = [handled(fish), fish["fish"].sum() / whole["fish"].sum(), handled(fish) - clipped]
    cells += [clipped, share(fish, is_clipped).value]
    return cells + ([int(is_read.sum()), share(fish, is_read).value] if has_heads else [None, None])


def _origin_in_words(fish: Frame, parts: dict[str, Frame]) -> str:
    def clipped(part: Frame) -> str:
        return percent(share(part, part["ad_clip"] == "yes").value or 0)

    if "Fresh" in parts and "Not fresh" in parts:
        return (
            f"Among sexed carcasses, {clipped(parts['Fresh'])} of the fresh ones were ad-clipped, "
            f"against {clipped(parts['Not fresh'])} of those that were not fresh."
        )
    return f"Of the sexed carcasses that were examined for a clip, {clipped(fish)} were ad-clipped."


def _by_reach(subject: Subject) -> Iterator[Block]:
    sexed = subject.fish.loc[subject.fish["sex"] != "", _COLUMNS]
    fish = sexed[sexed["reach"] != ""]
    parts, names = dict(list(fish.groupby("reach"))), _classes(fish)
    if len(parts) < 2 or len(names) < 2:
        return
    parts = {code: parts[code] for code in reach_codes(subject, fish) if code in parts}
    females = {code: share(part, part["sex"] == "F").value or 0 for code, part in parts.items()}
    low, high = (end(females, key=females.__getitem__) for end in (min, max))
    words = f"ranged from {percent(females[low])} in reach {low} to {percent(females[high])} in reach {high}"
    if percent(females[low]) == percent(females[high]):
        words = f"was {percent(females[low])} in every reach"
    yield Text(f"The share of females among sexed carcasses {words}.", cites=["sex-by-reach"])
    rows = []
    for code, part in (*parts.items(), (TOTAL, fish)):
        found, sized = totals(part, "sex", "age_class"), part[part["age_class"] != ""]
        grilse = share(sized, sized["age_class"] == "grilse").value
        rows.append(
            [code, *(found[k] for k in names), *share(part, part["sex"] == "F")[1:], grilse]
        )
    headings = [text_column("Reach"), *map(Heading, names.values())]
    yield Table(
        "Sex and size by reach",
        [*headings, *with_interval("Share female", "%0"), Heading("Share grilse", "%0")],
        rows,
        sentences(
            left_out(sexed.drop(fish.index), "with no reach"), sample_note(fish, "the shares")
        ),
        ending_in_total(rows),
        key="sex-by-reach",
        caption="Sexed carcasses by reach, with the share of females and its 90% confidence limits",
    ).without_empty_columns()
