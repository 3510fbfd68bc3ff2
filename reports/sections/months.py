"""Carcasses by month and reach, as the Upper Sacramento reports them."""

from collections.abc import Iterator
from datetime import date

from estimates.composition.fish import Frame, totals
from reports.document import Block, Cell, Heading, Table, Text, text_column
from reports.sections.carcasses import reach_codes
from reports.sections.subject import Subject
from reports.sections.tabulating import (
    TOTAL,
    ending_in_total,
    noting_exclusions,
    part_of,
    percent,
    reach_name,
    sentences,
    weighting_note,
)
from surveys.models import SurveyPeriod

_UNKNOWN = date.max  # sorts last


def by_month(subject: Subject) -> Iterator[Block]:
    fish = subject.fish[["period", "date", "reach", "rate", "fish"]]
    fish = fish.assign(month=_months(subject, fish))
    every = totals(fish, "month", of="fish")
    months = sorted(set(fish["month"]))
    if not (known := [month for month in months if month != _UNKNOWN]):
        return
    peak = max(known, key=every.__getitem__)
    unknown = every[_UNKNOWN] / sum(every.values())
    yield Text(
        sentences(
            f"{percent(unknown)} of the carcasses could not be given a month." * (unknown > 0),
            f"{peak:%B %Y} had {'the most carcasses, ' * (len(known) > 1)}"
            f"{percent(every[peak] / sum(every.values()))} of the season's total.",
        ),
        cites=["carcasses-by-month"],
    )
    yield from noting_exclusions(subject, [_table(subject, fish, months)])


def _months(subject: Subject, fish: Frame) -> list[date]:
    of_periods = {number: _only_month(period) for number, period in subject.periods.items()}
    return [
        when.replace(day=1) if isinstance(when, date) else of_periods[period]
        for when, period in zip(fish["date"], fish["period"], strict=True)
    ]


def _only_month(period: SurveyPeriod) -> date:
    months = {when.replace(day=1) for when in (period.start_date, period.end_date) if when}
    return months.pop() if len(months) == 1 else _UNKNOWN


def _table(subject: Subject, fish: Frame, months: list[date]) -> Table:
    codes, found = reach_codes(subject, fish), totals(fish, "month", "reach", of="fish")
    columns = {reach_name(code): [found[month, code] for month in months] for code in codes}
    every = [sum(row) for row in zip(*columns.values(), strict=True)]
    columns = columns | {"All reaches": every} if len(codes) > 1 else {"Carcasses": every}
    names = ["Not known" if month == _UNKNOWN else f"{month:%b %Y}" for month in months]
    rows: list[list[Cell]] = [[name] for name in (*names, TOTAL)]
    headings = [text_column("Month")]
    for name, numbers in columns.items():
        headings += [Heading(name), Heading("%", "%0")]
        for row, number in zip(rows, [*numbers, sum(numbers)], strict=True):
            row += [number, part_of(number, sum(numbers))]
    undated = "A record with no date takes its period's month, if the period lies within one."
    return Table(
        "Carcasses by month",
        headings,
        rows,
        sentences(undated * bool(fish["date"].isna().any()), weighting_note(fish)),
        ending_in_total(rows),
        key="carcasses-by-month",
        caption="Number and percentage of carcasses first found in each month"
        + ", by reach" * (len(codes) > 1),
    )
