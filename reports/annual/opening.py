"""The summary's opening page: the year's total, and what changed."""

from collections.abc import Iterator

from reports.annual.comparing import Comparison, change, is_other_method
from reports.annual.figures import YearFigure
from reports.annual.particulars import Particulars
from reports.annual.sums import interval_of
from reports.annual.year import Year, by_run, counted
from reports.document import Block, Heading, Table, Text, in_words, shown, text_column
from surveys.sheets.problems import counted as how_many

_MOST_MOVERS = 3


def opening(
    year: Year, figures: list[YearFigure], particulars: Particulars, of: str
) -> Iterator[Block]:
    """`figures` are of one species, and `of` names it in titles if the year has several."""
    known = counted(figures)
    if not known:
        yield Text(f"No stream has an estimate of {figures[0].species_name} for {year.year}.")
        return
    yield from _total(year, known)
    for figure in known:
        for doubt in year.doubts(figure):
            yield Text(f"{figure.name}, {figure.total:,}: {doubt.sentence}", "caution")
    comparisons = [year.comparison(figure) for figure in known if figure.spawners is not None]
    like = [each for each in comparisons if each.last]
    yield from _against_last_year(year, like, known, of)
    yield from _movers(like)
    lists = _differences(year, figures, comparisons) | _standing(known, particulars)
    yield from (Text(f"{words}: {'; '.join(names)}.") for words, names in lists.items() if names)


def _total(year: Year, known: list[YearFigure]) -> Iterator[Text]:
    lower, upper = interval_of(known)
    interval = f" (90% interval {lower:,.0f} to {upper:,.0f})" if lower is not None else ""
    streams = how_many(len({figure.stream for figure in known}), "stream")
    yield Text(
        f"An estimated {_fish(known):,} {known[0].species_name} returned in {year.year}{interval}, "
        f"in the {streams} with an estimate.",
        "lead",
    )
    if len(runs := by_run(known)) > 1:
        largest_first = sorted(runs.items(), key=lambda run: -_fish(run[1]))
        each = (f"{_fish(part):,} {run}-run" for run, part in largest_first)
        yield Text(f"They were {in_words(each)} fish.")
    if harvest := sum(figure.harvest or 0 for figure in known):
        yield Text(f"Of these, {harvest:,} were harvested. Changes leave those out.")
    if parts := [f"{f.name} ({f.extent.name}, {f.total:,})" for f in known if f.is_part]:
        yield Text(
            f"The total includes figures that cover only part of a river: {'; '.join(parts)}. "
            "Fish elsewhere in those rivers are not in it."
        )
    # Nothing shows whether two parts of a river overlap, so only the first is in the total.
    others = [each for f in known if f.is_part for each in counted(f.others)]
    if left := [f"{f.name} ({f.extent.name}, {f.total:,})" for f in others]:
        yield Text(
            f"These other parts are not added in, since parts may overlap: {'; '.join(left)}.",
            "caution",
        )


def _fish(figures: list[YearFigure]) -> int:
    return sum(figure.total or 0 for figure in figures)


def _against_last_year(
    year: Year, like: list[Comparison], known: list[YearFigure], of: str
) -> Iterator[Block]:
    last, key = year.year - 1, f"like-{known[0].species}"
    if not like:
        yield Text(f"No stream has a figure of like extent for {last}, so no change is given.")
        return
    runs = {run.capitalize(): part for run, part in by_run(known).items()}
    rows = [_like_row(name, part, like) for name, part in runs.items()]
    rows += [_like_row("All runs", known, like)] * (len(runs) > 1)
    now, then = _both_years(like)
    moved = change(now, then)
    yield Text(
        f"Of the {how_many(len(known), 'figure')}, {len(like)} can be set beside one of like extent "
        f"for {last}. Together, that is {now:,} fish against {then:,}"
        + ("." if moved is None else f", a change of {shown(moved, '+%')}."),
        cites=[key],
    )
    headings = [text_column("Run"), Heading("Streams compared"), Heading(str(last))]
    headings += [
        Heading(str(year.year)),
        Heading("Change", "+%"),
        Heading(f"Share of {year.year}'s fish", "%0"),
    ]
    yield Table(
        f"Change on {last}{of}",
        headings,
        rows,
        totals=[len(runs)] * (len(runs) > 1),
        key=key,
        caption=(
            f"Spawners in {last} and {year.year}, in the streams that have figures of like extent for "
            f"both years{of}. Harvest is left out."
        ),
    )


def _both_years(like: list[Comparison]) -> tuple[int, int]:
    return sum(c.now.spawners or 0 for c in like), sum(c.last_year or 0 for c in like)


def _like_row(
    name: str, figures: list[YearFigure], like: list[Comparison]
) -> list[str | float | None]:
    series = {figure.series for figure in figures}
    own = [each for each in like if each.now.series in series]
    if not own:
        return [name, 0, None, None, None, None]
    (now, then), every = _both_years(own), sum(figure.spawners or 0 for figure in figures)
    streams = len({each.now.stream for each in own})
    return [name, streams, then, now, change(now, then), now / every if every else None]


def _movers(like: list[Comparison]) -> Iterator[Text]:
    """By fish, since a small stream's percentage swings widely."""
    moves = sorted(((c.now.spawners or 0) - (c.last_year or 0), i) for i, c in enumerate(like))
    rises = [(fish, like[i]) for fish, i in reversed(moves) if fish > 0]
    falls = [(fish, like[i]) for fish, i in moves if fish < 0]
    for word, found in (("rise", rises[:_MOST_MOVERS]), ("fall", falls[:_MOST_MOVERS])):
        if found:
            names = "; ".join(_move(fish, each) for fish, each in found)
            yield Text(f"Largest {word}{'s' * (len(found) > 1)}: {names}.")


def _move(fish: int, comparison: Comparison) -> str:
    moved = comparison.on_last_year
    share = "" if moved is None else f" ({shown(moved, '+%')})"
    return f"{comparison.now.name}, {'up' if fish > 0 else 'down'} {abs(fish):,}{share}"


def _differences(
    year: Year, figures: list[YearFigure], comparisons: list[Comparison]
) -> dict[str, list[str]]:
    last = year.year - 1
    had = {f.series: then for f in figures if (then := year.by_year[f.series].get(last))}
    had = {series: then for series, then in had.items() if then.total is not None}
    return {
        "The method changed": [
            f"{c.now.name}, from {then.method} to {c.now.method}"
            for c in comparisons
            if (then := c.last) and is_other_method(c.now, then)
        ],
        "The extent changed, so these are not compared": [
            f"{c.now.name}, from {then.extent.in_words} to {c.now.extent.in_words}"
            for c in comparisons
            if (then := c.unlike_last)
        ],
        f"Missing, though they had a figure in {last}": [
            f"{f.name} ({had[f.series].total:,} then)"
            for f in figures
            if f.total is None and f.series in had
        ],
        # In a program's first year every stream is new, which is no news.
        f"New, or with no figure here for {last}": [
            f.name for f in counted(figures) if had and f.series not in had
        ],
    }


def _standing(known: list[YearFigure], particulars: Particulars) -> dict[str, list[str]]:
    return {
        "Revised since first given": [
            f"{f.name}, from {was:,} to {f.total:,}"
            for f in known
            if (was := particulars.revised_from(f)) is not None
        ],
        "Still preliminary": [f.name for f in known if f.status == "preliminary"],
    }
