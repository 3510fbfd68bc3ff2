"""The bare mark-recovery table: period,examined,marked,from_1,from_2,…"""

from collections.abc import Iterable, Iterator
from typing import TypedDict

from surveys.sheets.columns import Column, Layout
from surveys.sheets.problems import InputError, Problem
from surveys.sheets.sheet import Sheet
from surveys.sheets.values import simplified, whole
from surveys.sheets.writing import to_csv

MOST_PERIODS = 120


class TableRow(TypedDict):
    """`recovered` has a count for each earlier row: its marks that were found in this period."""

    period: int
    examined: int | None
    marked: int
    recovered: list[int]


_LAYOUT = Layout(
    columns=(
        Column("period", "Period", whole(0, 366), "week surveyperiod recoveryperiod surveyweek"),
        Column("examined", "Examined", whole(), "carcassesexamined observed handled"),
        Column("marked", "Marked", whole(), "tagged carcassesmarked"),
        *(Column(f"from_{number}", f"From period {number}", whole()) for number in range(367)),
    ),
    required=(("period",), ("examined",), ("marked",)),
    most_rows=MOST_PERIODS,
)


def read_table(content: bytes) -> list[TableRow]:
    sheet = Sheet(content, _LAYOUT)
    if not any(name.startswith("from_") for name in sheet.positions):
        sheet.error(
            "missing-column",
            "There are no columns of recoveries: from_1, from_2, …",
            sheet.header.number,
        )
    for header in sheet.ignored:
        if any(map(str.isdigit, simplified(header))):
            message = "Is this a column of recoveries? Name those from_1, from_2, …"
            sheet.errors.append(Problem("ambiguous-column", message, sheet.header.number, header))
    found = (
        [] if sheet.errors else sorted(sheet.records(), key=lambda pair: pair[1].get("period", 0))
    )
    rows: list[TableRow] = []
    for number, values in found:
        if "period" not in values:
            sheet.error("missing-value", "The row has no period.", number, "period")
    for number, values in found if not sheet.errors else ():
        earlier = [f"from_{row['period']}" for row in rows]
        for name, count in values.items():
            if name.startswith("from_") and name not in earlier and count:
                sheet.error(
                    "bad-value",
                    "Marks can only be recovered after their own period's row.",
                    number,
                    name,
                )
        if earlier and earlier[-1] not in sheet.positions and rows[-1]["marked"]:
            sheet.error("missing-column", f"There is no column {earlier[-1]}.", sheet.header.number)
        recovered = [values.get(name, 0) for name in earlier]
        rows.append(
            TableRow(
                period=values["period"],
                examined=values.get("examined"),
                marked=values.get("marked", 0),
                recovered=recovered,
            )
        )
    if sheet.errors:
        raise InputError(*sheet.errors)
    check_table(rows, [number for number, _ in found])
    return rows


def check_table(rows: list[TableRow], numbers: Iterable[int] | None = None) -> None:
    """Raises InputError. `numbers` are the rows' places in their file."""
    if not 2 <= len(rows) <= MOST_PERIODS:
        raise InputError(Problem("bad-layout", f"A table has from 2 to {MOST_PERIODS} periods."))
    places = list(numbers or range(1, len(rows) + 1))
    problems = [
        Problem(code, text, places[index], column) for index, code, column, text in _faults(rows)
    ]
    if problems:
        raise InputError(*problems)


def _faults(rows: list[TableRow]) -> Iterator[tuple[int, str, str, str]]:
    for index, row in enumerate(rows):
        period = row["period"]
        if index and period <= rows[index - 1]["period"]:
            yield index, "bad-value", "period", f"Period {period} is repeated or out of order."
        if index and row["examined"] is None:
            yield (
                index,
                "missing-value",
                "examined",
                f"Give the number examined in period {period}, even if 0.",
            )
        if len(row["recovered"]) != index:
            yield (
                index,
                "bad-layout",
                "recovered",
                f"Period {period} needs a count for each earlier period.",
            )
        found = sum(sum(later["recovered"][index : index + 1]) for later in rows[index + 1 :])
        if found > row["marked"]:
            yield (
                index,
                "bad-value",
                "marked",
                f"Period {period} has {row['marked']} marks, but {found} recoveries of them.",
            )


def write_table(rows: list[TableRow]) -> str:
    header: list[object] = [
        "period",
        "examined",
        "marked",
        *(f"from_{row['period']}" for row in rows[:-1]),
    ]
    lines = [[row["period"], row["examined"], row["marked"], *row["recovered"]] for row in rows]
    return to_csv([header, *(line + [None] * (len(header) - len(line)) for line in lines)])
