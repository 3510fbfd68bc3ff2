"""A result as plain text, for the command line."""

import textwrap
from collections.abc import Iterator, Sequence
from typing import Any

from surveys.templatetags.formats import figure, percent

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
}


def as_text(label: str, result: dict[str, Any]) -> str:
    return "\n".join(_lines(label, result))


def _lines(label: str, result: dict[str, Any]) -> Iterator[str]:
    yield f"{figure(result['estimate'])} fish"
    if result["lower"] is not None:
        interval = f"{figure(result['lower'])} to {figure(result['upper'])}"
        yield f"{percent(result['level'])} interval {interval}; standard error {figure(result['se'])}"
    yield label
    if steps := result["tables"].get("steps"):
        rows = [
            [*(figure(row[name]) for name in ("estimate", "lower", "upper")), _step(result, row)]
            for row in steps
        ]
        yield from _table(["fish", "lower", "upper", ""], rows)
    elif (periods := result["periods"]) and result["recoveries"]:
        shown = [name for name in _PERIOD_COLUMNS if any(row[name] is not None for row in periods)]
        yield from _table(
            shown, [[figure(row[name], _PERIOD_COLUMNS[name]) for name in shown] for row in periods]
        )
    if len(models := result["models"]) > 1:
        score = "qaicc" if any(model["qaicc"] for model in models) else "aicc"
        rows = [
            [
                m["capture"],
                m["survival"],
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


def _table(header: Sequence[str], rows: list[list[str]]) -> Iterator[str]:
    """Right-aligned, except a column with no heading."""
    widths = [
        max(map(len, column)) if column[0] else 0 for column in zip(header, *rows, strict=True)
    ]
    yield ""
    for row in (header, *rows):
        yield "  ".join(text.rjust(width) for text, width in zip(row, widths, strict=True)).rstrip()


def _step(result: dict[str, Any], row: dict[str, Any]) -> str:
    counts = f" ({row['counts']})" if row["counts"] else ""
    return f"{result['components'][row['component']]['name']}: {row['label']}{counts}"
