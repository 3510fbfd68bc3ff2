"""A result as plain text, for the command line."""

import textwrap
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from estimates.methods.cjs import terms as model_terms
from estimates.methods.registry import METHODS
from estimates.rounding import whole_periods, whole_steps
from surveys.numerals import figure, percent

_PERIOD_COLUMNS = {
    "period": 0,
    "examined": 0,
    "marked": 0,
    "recaptured": 0,
    "chopped": 0,
    "capture": 3,
    "survival": 3,
    "abundance": 0,
    "arrivals": 0,
    "arrivals_lower": 0,
    "arrivals_upper": 0,
}


WHAT_IF_NOTE = (
    "This survey's design cannot tell whether any of these is so, and the interval allows for none."
)


def shares_in_words(result: Mapping[str, Any]) -> str:
    """How much of the estimate was in the crews' hands, and how much of the run lies outside it."""
    details = result["details"]
    if "handled_share" not in details:
        return ""
    words = (
        f"Crews handled {details['handled_share']:.0%} of this estimate, and the other "
        f"{details['inferred_share']:.0%} is inferred."
    )
    if "share_outside" not in details:
        return words
    if result["method"] == "smooth":
        return f"{words} {_outside_in_words(details)}"
    share = _roughly(details["share_outside"])
    return f"{words} The smooth model puts {share} of the run outside the surveys."


def _roughly(share: float) -> str:
    return f"about {share:.0%}" if share >= 0.01 else "under 1%"


def _outside_in_words(details: Mapping[str, float]) -> str:
    outside = details["share_outside"]
    if details.get("share_outside_upper") == 1:
        least = details["share_outside_lower"]
        return f"At least {least:.0%} of the run, and perhaps far more, fell outside the surveys."
    words = f"{_roughly(outside).capitalize()} of the run is estimated to fall outside the surveys"
    if outside - (missed := details.get("share_missed", outside)) < 0.01:
        return f"{words}, and is not included."
    return (
        f"{words}. Some early carcasses were still there to count, so {missed:.0%} is not included."
    )


def remedies_in_words(result: Mapping[str, Any]) -> str:
    return " ".join(dict.fromkeys(row["remedy"] for row in result["what_if"]))


class Worked(NamedTuple):
    label: str
    result: dict[str, Any]  # as --json prints it
    standing: tuple[str, ...] = ()  # what it is to its season, in words


def as_text(label: str, result: dict[str, Any], standing: Sequence[str] = ()) -> str:
    """`standing` says what the result is to its season."""
    return "\n".join(_lines(label, result, standing))


def _lines(label: str, result: dict[str, Any], standing: Sequence[str]) -> Iterator[str]:
    yield f"{figure(result['estimate'])} fish"
    if result["lower"] is not None:
        interval = f"{figure(result['lower'])} to {figure(result['upper'])}"
        yield f"{percent(result['level'])} interval {interval}; standard error {figure(result['se'])}"
    yield label
    if standing:
        yield from ("", *(textwrap.fill(line, 100) for line in standing))
    for base in [each["result"] for each in result.get("components", [])] or [result]:
        yield from _trust(base)
    if "components" in result:
        rows = [
            [*map(figure, (fish, row["lower"], row["upper"])), _step(result, row)]
            for steps in whole_steps(result)
            for row, fish in steps
        ]
        yield from _table(["fish", "lower", "upper", ""], rows)
    elif result["periods"] and result["recoveries"]:
        periods = whole_periods(result)
        shown = [
            name for name in _PERIOD_COLUMNS if any(row.get(name) is not None for row in periods)
        ]
        yield from _table(
            [name.removeprefix("arrivals_") for name in shown],
            [[figure(row[name], _PERIOD_COLUMNS[name]) for name in shown] for row in periods],
        )
    if len(models := result["models"]) > 1:
        if result["method"] == "smooth":
            yield from ("", "The Cormack-Jolly-Seber models, for comparison:")
        score = "qaicc" if any(model["qaicc"] for model in models) else "aicc"
        rows = [
            [
                model_terms.in_words(m["capture"]),
                model_terms.in_words(m["survival"]),
                figure(m[score], 2),
                figure(m["weight"], 3),
                figure(m["estimate"]),
                m["excluded"],
            ]
            for m in models
        ]
        yield from _table(
            [
                "capture",
                "survival",
                "QAICc" if score == "qaicc" else "AICc",
                "weight",
                "estimate",
                "",
            ],
            rows,
        )
    for notice in result["warnings"]:
        yield ""
        yield textwrap.fill(
            f"{notice['level'].title()}: {notice['message']} {notice['remedy']}", 100
        )


def _trust(result: Mapping[str, Any]) -> Iterator[str]:
    if choice := result.get("choice"):
        yield from ("", textwrap.fill(choice["reason"], 100))
        rows = [
            [
                *(figure(row[name]) for name in ("estimate", "lower", "upper")),
                METHODS[row["method"]].label,
            ]
            for row in choice["candidates"]
        ]
        yield from _table(["fish", "lower", "upper", ""], rows)
    if words := shares_in_words(result):
        yield from ("", textwrap.fill(words, 100))
    if what_if := result.get("what_if"):
        yield from ("", f"What if? {WHAT_IF_NOTE}")
        rows = [
            [
                figure(row["estimate"]),
                "" if row["change"] is None else f"{row['change']:+.0%}",
                row["assumption"],
            ]
            for row in what_if
        ]
        yield from _table(["fish", "change", ""], rows)
        yield from ("", textwrap.fill(remedies_in_words(result), 100))


def _table(header: Sequence[str], rows: list[list[str]]) -> Iterator[str]:
    """Right-aligned, except a column with no heading."""
    widths = [
        max(map(len, column)) if column[0] else 0 for column in zip(header, *rows, strict=True)
    ]
    yield ""
    for row in (header, *rows):
        yield "  ".join(text.rjust(width) for text, width in zip(row, widths, strict=True)).rstrip()


def _step(result: dict[str, Any], row: Mapping[str, Any]) -> str:
    counts = f" ({row['counts']})" if row["counts"] else ""
    return f"{result['components'][row['component']]['name']}: {row['label']}{counts}"
