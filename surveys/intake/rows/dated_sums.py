"""Weekly totals that have a date and no label, and so look just like the days that they sum.

One such sum may be chance. Several that between them cover much of the sheet are a question.
"""

from operator import itemgetter

from surveys.intake.rows.suspects import LEAST_TO_ASK, Columns, Found, named
from surveys.sheets.grid import Row


def judge_dated_sums(columns: Columns, rows: list[Row], found: Found) -> None:
    if not columns.days:
        return
    counting = columns.with_an_amount(rows)
    sums = _sums_of_whole_days(columns, counting)
    if len(sums) > 1 and 2 * sum(len(block) + 1 for _, block in sums) > len(counting):
        for row, block in sums:
            found.doubtful[row.number] = f"This row has a date, and has the sum of {named(block)}."


def _sums_of_whole_days(columns: Columns, rows: list[Row]) -> list[tuple[Row, list[Row]]]:
    """Each row that has the sum of the last few days, with their rows. No row is summed twice."""
    day_in = itemgetter(*columns.days)
    sums: list[tuple[Row, list[Row]]] = []
    day_starts: dict[float, int] = {}  # by the running total before each day's first row
    running, day = 0.0, None
    for at, row in enumerate(rows):
        amount = columns.amount_of(row)
        start = day_starts.get(running - amount) if amount >= LEAST_TO_ASK else None
        if start is not None and _is_a_week(columns, rows[start:at]):
            sums.append((row, rows[start:at]))
            day_starts, running, day = {}, 0.0, None
            continue
        if day != (day := day_in(row.cells)):
            day_starts[running] = at
        running += amount
    return sums


def _is_a_week(columns: Columns, block: list[Row]) -> bool:
    """Rows of one or two fish each can be made to add up to anything."""
    days = {tuple(row.cells[index] for index in columns.days) for row in block}
    return len(days) > 1 and len(set(map(columns.amount_of, block))) > 2
