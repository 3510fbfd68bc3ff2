"""Totals with a label that is not in our list, such as “Wk 1” or “Mainstem” among the reaches.

An exact sum under a label that is unlike the others is left out. Anything less sure is a question.
"""

import re
from collections.abc import Iterator
from itertools import groupby, takewhile
from operator import itemgetter

from surveys.intake.rows.labels import label_in
from surveys.intake.rows.sums import Figures
from surveys.intake.rows.suspects import LEAST_TO_ASK, Columns, Found, lacked, named
from surveys.intake.scope import Scope
from surveys.sheets.grid import Row
from surveys.sheets.sheet import Sheet
from surveys.sheets.values import NO_NAME

_SPAN = re.compile(r"\w{1,3}(( ?[-–+&,/] ?| to | and )\w{1,3})+")  # such as 1-3, or R1+R2
_MOST_FOOTERS = 4  # undated rows at the end, each of which may total the sheet
_MISADDED = 0.25  # how far from its rows' sum a total may be, and still be asked about


def judge_odd_labels(
    sheet: Sheet, columns: Columns, rows: list[Row], found: Found, scope: Scope | None
) -> None:
    for _ in range(3):  # a month's total shows only once its weeks' totals are gone
        before = len(rows)
        _judge_exact_sums(sheet, columns, rows, found, scope)
        if len(rows := found.others(rows)) == before:
            break


def _judge_exact_sums(
    sheet: Sheet, columns: Columns, rows: list[Row], found: Found, scope: Scope | None
) -> None:
    candidates: dict[tuple[int, str], list[tuple[Row, list[Row]]]] = {}
    for row, block in _sums_of_the_rows_above(columns, rows):
        for index in _labels_of(sheet, columns, row, scope):
            candidates.setdefault((index, row.cells[index]), []).append((row, block))
    for (index, text), sums in candidates.items():
        if len(sums) < sheet.cells[index][text]:
            continue  # elsewhere the same text is on a record
        for row, block in sums:
            is_large, is_odd = (
                columns.amount_of(row) >= LEAST_TO_ASK,
                _is_unlike(row, block, index),
            )
            is_no_record = not sheet.can_read(columns.names[index], text) or lacked(
                row, block, columns.anchors
            )
            if is_no_record or len(sums) > 1 or (is_odd and is_large):
                found.presumed.add(row.number)
            elif is_odd or (is_large and len(text) > 2 and not re.search(r"\d", text)):
                found.doubtful[row.number] = f"“{text}” has the sum of {named(block)}."


def _sums_of_the_rows_above(columns: Columns, rows: list[Row]) -> Iterator[tuple[Row, list[Row]]]:
    """Each row that has the sum of the day above it, or of all the rows since the last such sum."""
    starts, sums, counts, day = [0, 0], [0.0, 0.0], [0, 0], None
    for at, row in enumerate(rows):
        if not (amount := columns.amount_of(row)):
            continue
        fitting = [
            start
            for start, total, n in zip(starts, sums, counts, strict=True)
            if total == amount and n > 1
        ]
        if fitting:
            yield row, rows[fitting[0] : at]
            starts, sums, counts = [at + 1] * 2, [0.0, 0.0], [0, 0]
            continue
        if day != (day := [row.cells[index] for index in columns.days]):
            starts[0], sums[0], counts[0] = at, 0.0, 0
        sums, counts = [total + amount for total in sums], [n + 1 for n in counts]


def _could_be_label(sheet: Sheet, name: str, text: str, scope: Scope | None) -> bool:
    if sheet.layout.by_name[name].unknown is NO_NAME:
        return text.casefold() not in (NO_NAME | (scope.reaches if scope else frozenset()))
    return name in ("date", "period") and not text[0].isdigit() and not sheet.can_read(name, text)


def _labels_of(sheet: Sheet, columns: Columns, row: Row, scope: Scope | None) -> list[int]:
    return [
        index
        for index in columns.describing
        if row.cells[index]
        and _could_be_label(sheet, columns.names[index], row.cells[index], scope)
    ]


def _is_unlike(row: Row, others: list[Row], index: int) -> bool:
    """Whether the others have codes, such as A or R2, and this row has words of another pattern."""
    text, codes = row.cells[index], {other.cells[index] for other in others}
    if _SPAN.fullmatch(text):
        return not any(map(_SPAN.fullmatch, codes))
    are_codes = all(re.search(r"\d", code) or 0 < len(code) < 3 for code in codes)
    return (
        are_codes
        and len(text) > 3
        and _letters(text) not in map(_letters, codes)
        and (" " in text or text.isalpha())
    )


def _letters(text: str) -> str:
    return "".join(filter(str.isalpha, text.casefold()))


# A total that is on top, is added up wrongly, or is an average, shows only by where it stands.


def judge_ends(
    sheet: Sheet, columns: Columns, rows: list[Row], found: Found, scope: Scope | None
) -> None:
    for row, others in _ends(columns, rows):
        if row in found or row.number in found.summed:
            continue
        if doubt := _doubt(sheet, columns, row, others, scope):
            found.doubtful[row.number] = doubt


def _ends(columns: Columns, rows: list[Row]) -> Iterator[tuple[Row, list[Row]]]:
    """The last and first rows of the sheet and of each day, each with the rest."""
    days = []
    if columns.days:
        day_in = itemgetter(*columns.days)
        days = [list(day) for _, day in groupby(rows, lambda row: day_in(row.cells))]
    for block in [rows, *(days if len(days) > 1 else ())]:
        if len(block) > 2:
            yield block[-1], block[:-1]
            yield block[0], block[1:]
    footers = list(
        takewhile(lambda row: not any(row.cells[i] for i in columns.days), reversed(rows))
    )
    if 1 < len(footers) <= _MOST_FOOTERS < len(rows) - len(footers):
        yield from ((footer, rows[: -len(footers)]) for footer in footers)


def _doubt(sheet: Sheet, columns: Columns, row: Row, others: list[Row], scope: Scope | None) -> str:
    """The less exactly a row's amount fits the others', the more it must stand out from them."""
    if not (amount := columns.amount_of(row)) or any(row.cells[i] for i in columns.ids):
        return ""
    amounts = [columns.amount_of(other) for other in others]
    labels = [i for i in _labels_of(sheet, columns, row, scope) if _is_rare(sheet, row, others, i)]
    has_odd_label = any(_hints_at_total(row.cells[i]) or _is_unlike(row, others, i) for i in labels)
    if amount >= LEAST_TO_ASK and amount > max(amounts):
        stands_out = has_odd_label or _lacks_what_all_have(columns, row, others)
        if amount == sum(amounts) and (
            stands_out or _has_a_word(row, labels) or _repeats_the_last(columns, row, others)
        ):
            return f"This row has the sum of {named(others)}."
        if stands_out and _is_about_their_sum(amount, amounts):
            return f"This row is unlike {named(others)}, and has about their sum."
    if has_odd_label and _is_their_average(amount, amounts):
        return f"This row is unlike {named(others)}, and has their average."
    return ""


def _lacks_what_all_have(columns: Columns, row: Row, others: list[Row]) -> bool:
    return any(not row.cells[i] and all(r.cells[i] for r in others) for i in columns.anchors)


def _has_a_word(row: Row, labels: list[int]) -> bool:
    return any(len(row.cells[i]) > 3 and not re.search(r"\d", row.cells[i]) for i in labels)


def _repeats_the_last(columns: Columns, row: Row, others: list[Row]) -> bool:
    """A total may be made by copying the last row down, and changing only its count."""
    last = others[-1]
    is_below = row.number > last.number and len(others) > 2
    return is_below and all(row.cells[i] == last.cells[i] for i in columns.describing)


def _hints_at_total(text: str) -> bool:
    """Max is more often a person than a maximum."""
    return (label := label_in(text)) is not None and not label.is_spread


def _is_rare(sheet: Sheet, row: Row, others: list[Row], index: int) -> bool:
    text = row.cells[index]
    is_alone = sheet.cells[index][text] == 1 or label_in(text)
    return bool(is_alone) and all(other.cells[index] != text for other in others)


def _is_about_their_sum(amount: float, amounts: list[float]) -> bool:
    figures = _figures(amounts)
    return any(
        abs(amount - total) <= _MISADDED * total for total in (figures.total, figures.handled)
    )


def _is_their_average(amount: float, amounts: list[float]) -> bool:
    return len(set(amounts)) > 2 and amount > 2 and abs(amount - _figures(amounts).mean) <= 0.5


def _figures(amounts: list[float]) -> Figures:
    return Figures(sum(amounts), sum(map(bool, amounts)), len(amounts))
