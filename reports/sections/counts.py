"""The working of a fish counter, a snorkel count or an angler survey."""

from collections.abc import Iterator
from typing import Any

from reports.document import Block, Figure, Heading, Series, Table, Text
from reports.sections.estimate import in_fish
from reports.sections.subject import Subject

_Result = dict[str, Any]
_TEXT = "text"
_ANGLER_FIGURES = {
    key + suffix: (words, "0")
    for key, name in (("effort", "Angler-hours"), ("kept", "Kept"), ("released", "Released"))
    for suffix, words in (("", name), ("_se", "Standard error"))
}
_STATUSES = {
    "estimated": "",
    "one-day": "one day only: no variance",
    "not-sampled": "not sampled",
    "no-interviews": "no interviews",
}
# For each method: its tables, with each one's title and columns.
_TABLES: dict[str, dict[str, tuple[str, dict[str, tuple[str, str]]]]] = {
    "passage": {
        "counters": ("Passage by counter", {
            "counter": ("Counter", _TEXT), "counted": ("Counted", "0"), "observed": ("Corrected", "0"),
            "filled": ("Filled", "0"), "days_operated": ("Days operated", "1"),
            "days_missed": ("Days missed", "1")}),
        "detection_models": ("Detection models", {
            "model": ("Model", _TEXT), "counter": ("Counter", _TEXT), "parameters": ("Parameters", "0"),
            "aicc": ("AICc", "1"), "weight": ("Weight", "2"), "selected": ("Selected", _TEXT),
            "excluded": ("Why it was not eligible", _TEXT)}),
        "detection_coefficients": ("The selected detection model", {
            "term": ("Term", _TEXT), "counter": ("Counter", _TEXT), "value": ("Value", "3"),
            "se": ("Standard error", "3")}),
        "trial_power": ("Power of the validation trials", {
            "counter": ("Counter", _TEXT), "trials": ("Trials", "0"), "slope": ("Device over true", "3"),
            "slope_se": ("Standard error", "3"), "power": ("Power", "%0"),
            "trials_needed": ("Trials needed", "0")}),
        "readers": ("Variation within each reader", {
            "reader": ("Reader", _TEXT), "files": ("Files", "0"), "cv": ("CV", "3"),
            "flagged": ("Above 0.10", _TEXT)}),
        "reader_files": ("Variation between readers", {
            "file": ("Test file", _TEXT), "readers": ("Readers", "0"), "mean": ("Mean count", "1"),
            "cv": ("CV", "3"), "flagged": ("Above 0.10", _TEXT)}),
    },
    "snorkel": {
        "periods": ("Snorkel counts by reach", {
            "reach": ("Reach", _TEXT), "date": ("Date", _TEXT), "mean": ("Mean", "1"),
            "lowest": ("Lowest", "0"), "highest": ("Highest", "0"), "observers": ("Observers", "0"),
            "outliers": ("Outliers left out", "0"), "used": ("Used", _TEXT)}),
    },
    "anglers": {
        **{
            f"{key}s": (f"Effort and catch by {name.lower()}", {
                key: (name, _TEXT), **_ANGLER_FIGURES, "complete": ("Every stratum estimated", _TEXT)})
            for key, name in (("section", "Section"), ("month", "Month"), ("day_type", "Day type"))
        },
        "periods": ("Effort and catch by stratum", {
            "section": ("Section", _TEXT), "month": ("Month", _TEXT), "day_type": ("Day type", _TEXT),
            "days_sampled": ("Days sampled", "0"), **_ANGLER_FIGURES, "status": ("Note", _TEXT)}),
    },
}  # fmt: skip


def counts(subject: Subject) -> Iterator[Block]:
    for base in subject.bases:
        yield from count_blocks(base.label, base.result)


def count_blocks(label: str, result: _Result) -> Iterator[Block]:
    if result["method"] not in _TABLES:
        return
    yield Text(f"{label}: {in_fish(result)}.")
    if result["method"] == "passage":
        yield from _passage(result)
    for name, (title, columns) in _TABLES[result["method"]].items():
        if rows := result["periods"] if name == "periods" else result["tables"].get(name):
            cells = [[_cell(key, row[key]) for key in columns] for row in rows]
            yield Table(
                title, [Heading(*c) for c in columns.values()], cells
            ).without_empty_columns()


def _cell(key: str, value: Any) -> Any:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return _STATUSES[value] if key == "status" else value


def _passage(result: _Result) -> Iterator[Block]:
    days, details = result["periods"], result["details"]
    yield Text(
        f"The counter recorded {details['counted']:,.0f} fish, net, which corrections make "
        f"{details['observed']:,.0f}. Outages on {details['days_filled']:,.0f} of {details['days']:,.0f} days "
        f"were filled with {details['filled']:,.0f}, or {details['filled_share']:.1%} of the total."
    )
    further = {
        "trapped": "passed through a trap",
        "below_weir": "spawned below the weir",
        "clipped": "were ad-clipped",
    }
    if said := [
        f"{details[name]:,.0f} {words}" for name, words in further.items() if details.get(name)
    ]:
        yield Text(f"Of the fish, {', and '.join(said)}.")
    dates = [day["date"] for day in days]
    parts = {"Observed": "observed", "Filled": "filled", "Trapped": "trapped"}
    series = [
        Series(name, [day[key] for day in days])
        for name, key in parts.items()
        if key != "trapped" or details[key]
    ]
    yield Figure(
        "Daily passage", "Date", "Fish a day, net", dates, series, "date", "1", has_table=False
    )
    series = [
        Series("Fish so far", [day["cumulative"] for day in days], "line"),
        Series(
            "Filled days",
            [day["cumulative"] if day["is_filled"] else None for day in days],
            "points",
        ),
    ]
    yield Figure(
        "Cumulative passage", "Date", "Fish so far", dates, series, "date", has_table=False
    )
