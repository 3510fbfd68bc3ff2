"""The working of a fish counter, a snorkel count or an angler survey."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from estimates.models import EstimateRun
from estimates.rounding import whole_steps
from reports.document import Block, Figure, Heading, Series, Table, Text, day
from reports.sections.estimate import in_fish
from reports.sections.subject import Subject
from reports.sections.wording import ONLY, Of, paragraph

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
_CATCH = "Estimated angler effort, and fish kept and released, by"
# For each table, by its title: its caption, and the sentence that cites it.
_WORDS = {
    "Passage by counter": (
        "Net passage at each counter, as counted, corrected and filled, with its days of operation",
        "Each counter's net count was corrected and filled by itself."),
    "Detection models": (
        "Models of the counter's detection rate, compared by AICc",
        "The validation trials were used to choose a model of detection."),
    "The selected detection model": (
        "Coefficients of the selected model of the device's count over the true count",
        "That model gave each day's correction."),
    "Power of the validation trials": (
        "Power of the validation trials to detect a counting error",
        "The number of trials sets how small an error could have been detected."),
    "Variation within each reader": (
        "Coefficient of variation (CV) of each reader's repeat counts of the test files",
        "Readers' consistency was checked by repeat counts of test files."),
    "Variation between readers": (
        "Coefficient of variation (CV) between readers' counts of each test file",
        "Agreement between readers was checked on the test files."),
    "Snorkel counts by reach": (
        "Snorkel counts by reach and date, with the mean and range among observers",
        "The figure is the sum of the reaches' mean counts."),
    "Effort and catch by section": (
        f"{_CATCH} section of river", "Effort and catch were summed by section."),
    "Effort and catch by month": (f"{_CATCH} month", "They were also summed by month."),
    "Effort and catch by day type": (
        f"{_CATCH} type of day", "Weekdays were sampled apart from weekends and holidays."),
    "Effort and catch by stratum": (
        f"{_CATCH} section, month and type of day", "Each stratum was estimated by itself."),
}  # fmt: skip


def counts(subject: Subject) -> Iterator[Block]:
    for base in subject.bases:
        alike = sum(each.result["method"] == base.result["method"] for each in subject.bases)
        yield from count_blocks(_as_in_the_total(subject, base), Of.part(base, alike))


def _as_in_the_total(subject: Subject, base: EstimateRun) -> _Result:
    """Parts are rounded so that they add up, and a part must have one figure all through a report."""
    if base.part is None or subject.working is None or not subject.working.is_recipe:
        return dict(base.result)
    start = whole_steps(subject.working.result)[base.part][0]
    is_same = abs(start.fish - base.result["estimate"]) < 1
    return {**base.result, "estimate": start.fish} if is_same else dict(base.result)


def count_blocks(result: _Result, of: Of = ONLY) -> Iterator[Block]:
    method = result["method"]
    if method not in _TABLES:
        return
    opening = f"For “{of.name}”, the" if of.name else "The"
    yield Text(f"{opening} {_finding(result)}")
    if method == "passage":
        yield from _passage(result, of)
    for name, (title, columns) in _TABLES[method].items():
        if rows := result["periods"] if name == "periods" else result["tables"].get(name):
            (caption, sentence), key = _WORDS[title], of.key(f"{method}-{name}".replace("_", "-"))
            yield Text(sentence, cites=[key])
            yield Table(
                of.title(title),
                [Heading(*column) for column in columns.values()],
                [[_cell(column, row[column]) for column in columns] for row in rows],
                key=key,
                caption=of.caption(caption),
            ).without_empty_columns()


def _finding(result: _Result) -> str:
    """A sentence without its first word."""
    details = result["details"]
    if result["method"] == "passage":
        return f"estimate of passage at the counter was {in_fish(result)}."
    if result["method"] == "snorkel":
        return (
            f"snorkel count was {in_fish(result)}. The observers' lowest counts add up to "
            f"{details['range_low']:,.0f}, and their highest to {details['range_high']:,.0f}."
        )
    effort = f", in {details['effort']:,.0f} angler-hours" if details.get("effort") else ""
    return f"angler survey gave a catch of {in_fish(result)}{effort}."


def _cell(key: str, value: Any) -> Any:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if key == "date":
        return day(date.fromisoformat(value))
    if key == "month" and value:
        return f"{date.fromisoformat(f'{value}-01'):%b %Y}"
    return _STATUSES[value] if key == "status" else value


def _passage(result: _Result, of: Of) -> Iterator[Block]:
    days, details = result["periods"], result["details"]
    keys = (of.key("daily-passage"), of.key("cumulative-passage"))
    yield from paragraph(*_passage_in_words(result), cites=keys)
    dates = [each["date"] for each in days]
    parts = {"Observed": "observed", "Filled": "filled", "Trapped": "trapped"}
    series = [
        Series(name, [each[key] for each in days])
        for name, key in parts.items()
        if key != "trapped" or details[key]
    ]
    yield Figure(
        of.title("Daily passage"),
        "Date",
        "Fish a day, net",
        dates,
        series,
        "date",
        "1",
        has_table=False,
        key=keys[0],
        caption=of.caption(
            "Net daily passage at the counter", "Filled fish are those estimated for outages"
        ),
    )
    series = [
        Series("Fish so far", [each["cumulative"] for each in days], "line"),
        Series(
            "Filled days", [d["cumulative"] if d["is_filled"] else None for d in days], "points"
        ),
    ]
    yield Figure(
        of.title("Cumulative passage"),
        "Date",
        "Fish so far",
        dates,
        series,
        "date",
        has_table=False,
        key=keys[1],
        caption=of.caption("Cumulative passage at the counter", "Points mark days with an outage"),
    )


def _passage_in_words(result: _Result) -> Iterator[str]:
    days, details = result["periods"], result["details"]
    counted, observed = round(details["counted"]), round(details["observed"])
    corrected = f", or {observed:,} after corrections" * (observed != counted)
    yield f"The counter recorded a net {counted:,} fish moving upstream{corrected}."
    if details["days_filled"]:
        yield (
            f"It was off for some or all of {details['days_filled']:,.0f} of the "
            f"{details['days']:,.0f} days, for which {details['filled']:,.0f} fish were added "
            f"({details['filled_share']:.1%} of the total)."
        )
    further = {
        "trapped": "passed through a trap",
        "below_weir": "spawned below the weir",
        "clipped": "were ad-clipped",
    }
    if said := [f"{details[n]:,.0f} {words}" for n, words in further.items() if details.get(n)]:
        yield f"Of the fish, {', and '.join(said)}."
    middle = next((d for d in days if d["cumulative"] >= days[-1]["cumulative"] / 2 > 0), None)
    if middle:
        yield f"Half had passed by {day(date.fromisoformat(middle['date']))}."
