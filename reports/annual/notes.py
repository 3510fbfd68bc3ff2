"""What a reader must know about a year's totals."""

from collections import Counter
from collections.abc import Iterable, Iterator

from reports.annual.figures import YearFigure, marked
from reports.annual.trends import PRELIMINARY_NOTE
from reports.document import Text, in_words

# A run with one of these warnings leaves out fish.
_PARTIAL = {
    "stratum-not-sampled",
    "stratum-no-interviews",
    "reach-not-surveyed",
    "reach-left-out",
    "outages-not-filled",
}
TOO_LOW = _PARTIAL | {"open-ends", "not-expanded", "held-rows"}


def notes(imported_totals: list[YearFigure], figures: list[YearFigure]) -> Iterator[Text]:
    counted = [figure for figure in figures if figure.total is not None]
    exact = [f for f in counted if f.upper is None and f.total]
    if exact and len(exact) == len([f for f in counted if f.total]):
        yield Text("No part has an interval, so the totals have none.", "note")
        exact = []
    lists = {
        "These parts have no interval, so each total's interval is too narrow": _named(exact),
        "These have an interval that leaves out some of their parts": _named(
            f for f in counted if f.upper is not None and "no-variance" in f.caveats
        ),
        "These are too low, since some places or days were not surveyed": _named(
            f for f in counted if _PARTIAL & set(f.caveats)
        ),
        "These are too low, since the live counts began or ended with fish in the stream": _named(
            f for f in counted if "open-ends" in f.caveats
        ),
        "These are peak counts that were not expanded to the whole run": _named(
            f for f in counted if "not-expanded" in f.caveats
        ),
        "These leave out rows that were held for review": _named(
            f for f in counted if "held-rows" in f.caveats
        ),
        "These cover only part of their river, and are added in": [
            f"{f.stream} {f.run} ({f.extent})" for f in counted if f.is_part
        ],
        "Not in the totals": [
            f"{f.stream} {f.run} ({f.words})" for f in figures if f.total is None
        ],
        "These imported totals hold fish that no stream here accounts for, and are not added in": [
            f"{whole.stream} {whole.run}, {whole.total:,}"
            for whole in imported_totals
            if whole.species == figures[0].species
            and (whole.total or 0) > sum(f.total or 0 for f in counted if f.run == whole.run)
        ],
    }
    yield from (
        Text(f"{words}: {'; '.join(names)}.", "note") for words, names in lists.items() if names
    )
    reports = Counter((figure.stream.slug, figure.run) for figure in counted)
    if twice := [f"{slug} {run}" for (slug, run), programs in reports.items() if programs > 1]:
        yield Text(
            f"More than one program reports {in_words(twice)}. Each is added in: check that they are different fish."
        )


def marks_note(figures: list[YearFigure]) -> str:
    return f"{PRELIMINARY_NOTE} " * isinstance(marked(0, figures), dict)


def _named(figures: Iterable[YearFigure]) -> list[str]:
    return [f"{figure.stream} {figure.run}" for figure in figures]
