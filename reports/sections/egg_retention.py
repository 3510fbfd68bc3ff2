"""Spawning success: whether females died with their eggs."""

from collections.abc import Iterator

from estimates.composition.fish import Frame, fresh, totals
from estimates.composition.shares import share
from reports.document import Block, Cell, Figure, Heading, Series, Table, Text
from reports.sections.subject import Subject
from reports.sections.tabulating import (
    PERIOD,
    TOTAL,
    ending_in_total,
    handled,
    left_out,
    noting_exclusions,
    numbers_and_shares,
    percent,
    percent_with_limits,
    periods_of,
    sample_note,
    sentences,
    with_total,
)
from surveys.sheets.problems import counted

_STATUSES = {"spawned": "Spawned", "partial": "Partly spawned", "unspawned": "Unspawned"}
_COLUMNS = ["period", "sex", "condition", "spawn_status", "count", "rate", "fish"]


def spawning(subject: Subject) -> Iterator[Block]:
    """Only a fresh female shows whether she died with her eggs."""
    every = subject.fish[_COLUMNS]
    females = (fish := fresh(every))[fish["sex"] == "F"]
    checked = females[females["spawn_status"] != ""]
    if checked.empty:
        return
    noun = "fresh female" if (checked["condition"] == "fresh").any() else "female"
    shares = {status: share(checked, checked["spawn_status"] == status) for status in _STATUSES}
    subject.facts["unspawned"] = shares["unspawned"].value
    spawned, partly = (percent(shares[status].value or 0) for status in ("spawned", "partial"))
    figures = list(_by_period(subject, checked, noun))
    yield Text(
        f"Of {counted(handled(checked), noun)} checked for egg retention, {spawned} had spawned "
        f"completely and {partly} partly. Pre-spawn mortality, the share that died unspawned, was "
        f"{percent_with_limits(shares['unspawned'])}.",
        cites=["egg-retention", *(figure.key for figure in figures)],
    )
    stale = every[(every["sex"] == "F") & (every["spawn_status"] != "")].drop(checked.index)
    yield from noting_exclusions(subject, [_table(females, checked, stale, noun)])
    yield from figures


def _table(females: Frame, checked: Frame, stale: Frame, noun: str) -> Table:
    """Snider's table 8."""
    statuses = numbers_and_shares(checked, "spawn_status", _STATUSES)
    found, examined = (totals(f, "period") | {TOTAL: handled(f)} for f in (females, checked))
    unchecked: list[Cell] = [0, None] * len(_STATUSES)
    rows: list[list[Cell]] = [
        [name, found[name], examined[name], *statuses.get(name, unchecked)]
        for name in with_total(periods_of(females))
    ]
    headings = [PERIOD, Heading(f"{noun.capitalize()}s"), Heading("Checked for eggs")]
    headings += [h for name in _STATUSES.values() for h in (Heading(name), Heading("%", "%0"))]
    return Table(
        "Spawning success",
        headings,
        rows,
        sentences(
            "Percentages are of the females checked.",
            left_out(stale, "checked for eggs but not recorded as fresh"),
            sample_note(checked),
        ),
        ending_in_total(rows),
        key="egg-retention",
        caption=f"Spawning completion (egg retention) of {noun} carcasses, by survey period",
    )


def _by_period(subject: Subject, checked: Frame, noun: str) -> Iterator[Figure]:
    found = {n: share(f, f["spawn_status"] == "unspawned") for n, f in checked.groupby("period")}
    subject.profiles["unspawned-by-period"] = {str(n): each.value for n, each in found.items()}
    if len(found) < 2:
        return
    _, values, lower, upper = map(list, zip(*found.values(), strict=True))
    yield Figure(
        "Pre-spawn mortality by period",
        "Survey period",
        "Died unspawned (%)",
        list(found),
        [Series("Unspawned", values, "line", lower, upper)],
        y_kind="%1",
        has_table=False,
        key="unspawned-by-period",
        caption=f"Percentage of {noun}s that died unspawned in each survey period, with 90% "
        "confidence intervals",
    )
