"""The working of an estimate from live counts."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any

from estimates.methods.live import GAUSSIAN, LABELS, PEAK, TRAPEZOID
from reports.document import Block, Figure, Heading, Series, Table, Text, shown, text_column
from reports.sections.subject import Subject

_Result = Mapping[str, Any]
_BY_AREA = "Spawners are fish-days divided by survey life and by observer efficiency."
_HOW = {
    TRAPEZOID: f"Fish-days are the area under straight lines between each reach's live counts. {_BY_AREA}",
    GAUSSIAN: (
        "Fish-days are the area under a Gaussian curve, fitted to the live counts as quasi-Poisson "
        f"(Millar and others 2012). {_BY_AREA}"
    ),
    PEAK: "The peak is the greatest count of live plus dead fish in one survey of all reaches.",
}
_CURVES = {TRAPEZOID: "Lines between counts", GAUSSIAN: "Fitted curve", PEAK: "Live plus dead"}


def live_counts(subject: Subject) -> Iterator[Block]:
    for base in subject.bases:
        if base.result["method"] in LABELS:
            of = f": {base.label.partition(':')[0]}" * (len(subject.bases) > 1)
            yield from live_blocks(base.result, of)


def method_in_words(result: _Result) -> str:
    has_interval = result["lower"] is not None
    interval = " Its interval is log-normal, from the sum of the squared CVs that are known."
    return _HOW[result["method"]] + interval * has_interval


def live_blocks(result: _Result, of: str = "") -> Iterator[Block]:
    """`of` follows each title."""
    if result["method"] not in LABELS:
        return
    yield Text(f"{LABELS[result['method']]}: {_sum_in_words(result)}.")
    for notice in (each for each in result["warnings"] if each["level"] == "warning"):
        yield Text(f"Warning: {notice['message']}")  # beside the chart that shows its cause
    yield _chart(result, f"Live counts{of}")
    yield _terms(result, f"From counts to spawners{of}")
    yield _counts(result, f"Live and dead fish counted{of}")


def _sum_in_words(result: _Result) -> str:
    details, fish = result["details"], f"{result['estimate']:,.0f} fish"
    if result["method"] != PEAK:
        divisor = f"{details['survey_life']:g} days × {details['efficiency']:g}"
        return f"{result['fish_days']:,.0f} fish-days / ({divisor}) = {fish}"
    if "factor" in details:
        return f"{details['peak_count']:,.0f} × {details['factor']:g} = {fish}"
    return f"{fish}, not expanded"


def _live_by_day(result: _Result) -> dict[str, dict[str, float]]:
    days: dict[str, dict[str, float]] = defaultdict(dict)
    for row in result["periods"]:
        if row["live"] is not None:
            days[row["date"]][row["reach"]] = row["live"]
    return days


def _chart(result: _Result, title: str) -> Figure:
    """A day that lacks a reach is drawn apart, so that it does not look like a fall in the run."""
    curve = {row["date"]: row["fish"] for row in result["tables"]["curve"]}
    days = _live_by_day(result)
    reaches = {reach for counts in days.values() for reach in counts}
    whole = {day: sum(n.values()) for day, n in days.items() if len(n) == len(reaches)}
    partial = {day: sum(n.values()) for day, n in days.items() if day not in whole}
    dates = sorted({*curve, *days})
    series = [Series(_CURVES[result["method"]], [curve.get(day) for day in dates], "curve")]
    series += [
        Series(name, [counts.get(day) for day in dates], "points")
        for name, counts in (("Live fish counted", whole), ("Only some reaches", partial))
        if counts
    ]
    return Figure(title, "Date", "Fish", dates, series, "date", has_table=False)


def _terms(result: _Result, title: str) -> Table:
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
    return Table(title, headings, rows, note)


def _counts(result: _Result, title: str) -> Table:
    """A row for each day, and a column for each reach's live fish."""
    live, dead = _live_by_day(result), defaultdict[str, float](float)
    for row in (row for row in result["periods"] if row["dead"] is not None):
        dead[row["date"]] += row["dead"]
    reaches = sorted({row["reach"] for row in result["periods"]})
    rows = [
        [day, *(live[day].get(reach) for reach in reaches), dead.get(day)]
        for day in dict.fromkeys(row["date"] for row in result["periods"])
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
        title, [text_column("Date"), *headings, Heading("Dead")], rows, note, totals
    ).without_empty_columns()
