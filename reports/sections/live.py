"""The working of an estimate from live counts."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from datetime import date
from typing import Any

from estimates.methods.live import GAUSSIAN, LABELS, PEAK, TRAPEZOID
from reports.document import Block, Figure, Heading, Series, Table, Text, day, shown, text_column
from reports.sections.subject import Subject
from reports.sections.wording import ONLY, Of

_Result = Mapping[str, Any]
_CURVES = {TRAPEZOID: "Lines between counts", GAUSSIAN: "Fitted curve", PEAK: "Live plus dead"}


def live_counts(subject: Subject) -> Iterator[Block]:
    for base in subject.bases:
        yield from live_blocks(base.result, Of.part(base, len(subject.bases)))


def live_blocks(result: _Result, of: Of = ONLY) -> Iterator[Block]:
    if result["method"] not in LABELS:
        return
    chart, terms, counts = _chart(result, of), _terms(result, of), _counts(result, of)
    yield Text(_counts_in_words(result, of), cites=[chart.key, counts.key])
    for notice in (each for each in result["warnings"] if each["level"] == "warning"):
        yield Text(f"Warning: {notice['message']}")  # beside the chart that shows its cause
    yield from (chart, counts)
    yield Text(_sum_in_words(result), cites=[terms.key])
    yield terms


def _counts_in_words(result: _Result, of: Of) -> str:
    totals = {when: sum(counts.values()) for when, counts in _live_by_day(result).items()}
    if not totals:
        return "Only dead fish were counted."
    peak = max(totals, key=totals.__getitem__)
    opening = f"For “{of.name}”, the" if of.name else "The"
    return f"{opening} highest count of live fish was {totals[peak]:,.0f}, on {_day(peak)}."


def _sum_in_words(result: _Result) -> str:
    details, fish = result["details"], f"{result['estimate']:,.0f} fish"
    if result["method"] != PEAK:
        return (
            f"The area under the counts was {result['fish_days']:,.0f} fish-days. With a survey "
            f"life of {details['survey_life']:g} days and an observer efficiency of "
            f"{details['efficiency']:g}, that is {fish}."
        )
    peak = f"The peak count of live and dead fish was {details['peak_count']:,.0f}"
    if "factor" in details:
        return f"{peak}, which a factor of {details['factor']:g} expands to {fish}."
    return f"{peak}. It was not expanded."


def _day(stored: str) -> str:
    return day(date.fromisoformat(stored))


def _live_by_day(result: _Result) -> dict[str, dict[str, float]]:
    days: dict[str, dict[str, float]] = defaultdict(dict)
    for row in result["periods"]:
        if row["live"] is not None:
            days[row["date"]][row["reach"]] = row["live"]
    return days


def _chart(result: _Result, of: Of) -> Figure:
    """A day that lacks a reach is drawn apart, so that it does not look like a fall in the run."""
    curve = {row["date"]: row["fish"] for row in result["tables"]["curve"]}
    days = _live_by_day(result)
    reaches = {reach for counts in days.values() for reach in counts}
    whole = {when: sum(n.values()) for when, n in days.items() if len(n) == len(reaches)}
    partial = {when: sum(n.values()) for when, n in days.items() if when not in whole}
    dates = sorted({*curve, *days})
    series = [Series(_CURVES[result["method"]], [curve.get(when) for when in dates], "curve")]
    series += [
        Series(name, [counts.get(when) for when in dates], "points")
        for name, counts in (("Live fish counted", whole), ("Only some reaches", partial))
        if counts
    ]
    return Figure(
        of.title("Live counts"),
        "Date",
        "Fish",
        dates,
        series,
        "date",
        has_table=False,
        key=of.key("live-curve"),
        caption=of.caption("Live fish counted by date, with the curve that gave the estimate"),
    )


def _terms(result: _Result, of: Of) -> Table:
    rows = [
        [
            term["name"],
            shown(term["value"], "0") if term["value"] >= 1000 else f"{term['value']:.4g}",
            term["cv"],
            term["source"] or "Not given",
        ]
        for term in result["tables"]["terms"]
    ]
    headings = [text_column("Figure"), Heading("Value"), Heading("CV", "%0"), text_column("Source")]
    note = "A CV is a standard error over its value. The interval leaves out any that is not known."
    if tails := result["details"].get("tails"):
        note += f" Of the fish-days, {tails:,.0f} are in tails beyond the counts."
    return Table(
        of.title("From counts to spawners"),
        headings,
        rows,
        note,
        key=of.key("live-terms"),
        caption=of.caption("Terms of the estimate from live counts, with the source of each"),
    )


def _counts(result: _Result, of: Of) -> Table:
    """A row for each day, and a column for each reach's live fish."""
    live, dead = _live_by_day(result), defaultdict[str, float](float)
    for row in (row for row in result["periods"] if row["dead"] is not None):
        dead[row["date"]] += row["dead"]
    reaches = sorted({row["reach"] for row in result["periods"]})
    rows = [
        [_day(when), *(live[when].get(reach) for reach in reaches), dead.get(when)]
        for when in dict.fromkeys(row["date"] for row in result["periods"])
    ]
    totals = []
    if areas := {row["reach"]: row["fish_days"] for row in result["tables"]["reaches"]}:
        totals.append(len(rows))
        rows.append(["Fish-days", *map(areas.get, reaches), ""])
    headings = [Heading(f"Live, {reach}" if reach else "Live") for reach in reaches]
    note = (
        "A dash was not counted, and is not zero. Repeat counts of a reach and day are one figure."
    )
    return Table(
        of.title("Live and dead fish counted"),
        [text_column("Date"), *headings, Heading("Dead")],
        rows,
        note,
        totals,
        key=of.key("live-by-date"),
        caption=of.caption("Live fish counted by date and reach, and dead fish in all reaches"),
    ).without_empty_columns()
