"""The figures that were published for the season, each beside our own."""

from collections.abc import Iterator

from estimates.printed import Beside, in_words, interval_in_words, printed_beside
from reports.document import Block, Cell, Heading, Table, Text, text_column
from reports.sections.subject import Subject

_KEY = "published-figures"


def published_figures(subject: Subject) -> Iterator[Block]:
    if not (figures := printed_beside(subject.season, subject.working)):
        return
    yield Text(" ".join(_findings(figures)), cites=[_KEY])
    headings = [text_column("Figure and source"), *map(Heading, ("Printed", "Ours", "Difference"))]
    yield Table(
        "Published figures and ours",
        [*headings, text_column("Intervals, and why they differ")],
        [_row(each) for each in figures],
        "† marks our own sum of printed figures. The source does not print that total."
        if any(each.is_our_sum for each in figures)
        else "",
        key=_KEY,
        caption=(
            "Published figures beside those worked out here for the same fish and water, with the "
            "difference (ours less the printed one) and its cause"
        ),
    ).without_empty_columns()


def _findings(figures: list[Beside]) -> Iterator[str]:
    """The first printed figure, any sum of ours, and the widest gap."""
    first = next((each for each in figures if not each.is_our_sum), None)
    if first:
        yield in_words(first.figure)
        yield from _against_ours(first)
    for each in figures:
        if each.is_our_sum:
            yield (
                f"The figure of {each.figure.printed:,.0f} for “{each.figure.covers}” is our sum, "
                "and is not printed in the source."
            )
    gaps = [
        abs(each.difference) / each.figure.printed
        for each in figures
        if each.difference is not None and each.figure.printed
    ]
    if len(gaps) > 1:
        widest = f"by {max(gaps):.1%}" if max(gaps) >= 0.0005 else "by 0.1%"
        yield (
            f"The {len(gaps)} figures that were recomputed "
            f"{f'differ from the printed ones {widest} at most' if any(gaps) else 'all agree'}."
        )


def _against_ours(each: Beside) -> Iterator[str]:
    if each.ours is None or each.difference is None:
        yield each.why
    elif each.difference == 0:
        yield "Ours is the same."
    else:
        way = "more" if each.difference > 0 else "fewer"
        yield f"Ours is {each.ours.value:,.0f}, or {abs(each.difference):,} {way}. {each.why}"


def _row(each: Beside) -> list[Cell]:
    figure, ours = each.figure, each.ours if each.difference is not None else None
    intervals = {
        "Printed": interval_in_words(figure.lower, figure.upper, figure.level),
        "Our": interval_in_words(ours.lower, ours.upper, each.level) if ours else "",
    }
    return [
        f"{figure.covers}. {figure.source}",
        {"value": figure.printed, "mark": "†"} if each.is_our_sum else figure.printed,
        ours and ours.value,
        each.difference,
        "".join(f"{whose} {limits}. " for whose, limits in intervals.items() if limits) + each.why,
    ]
