"""Find total, subtotal and average rows, check them against the rows that they sum, and drop them.

A label shows most of them. A row with an odd label or none is known by its sum, and where that
could be chance, it is a question.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from surveys.intake.kind import SheetKind
from surveys.intake.rows.labels import Label, label_in
from surveys.intake.rows.sums import Summable, number_in
from surveys.intake.scope import Scope
from surveys.sheets.columns import COUNT, LEAVE_OUT
from surveys.sheets.grid import Row
from surveys.sheets.problems import Problem, rows_named
from surveys.sheets.sheet import Sheet
from surveys.sheets.values import DASHES, NO_NAME

BARE_TOTAL = "bare-total"
_NOTHING = DASHES | {""}
_LEAST_TO_ASK = 10  # smaller counts add up by chance all the time


class _Columns:
    """The sheet's columns, by the part that each plays in a total."""

    def __init__(self, kind: SheetKind[Any], sheet: Sheet) -> None:
        def indexes(names: Sequence[str]) -> list[int]:
            return [sheet.positions[name] for name in names if name in sheet.positions]

        self.names = {index: name for name, index in sheet.positions.items()}
        self.amounts = indexes(kind.amounts)
        self.days = indexes(("date", "period"))
        self.days = self.days or indexes(kind.identity.survey[:1])
        self.ids = indexes([kind.identity.name])
        self.anchors = indexes([*kind.identity.survey, "action"])  # what a record seldom lacks
        self.read = set(self.names) - set(indexes(("comment", "source")))
        self.describing = self.read - set(self.amounts)
        self.remarks = set(range(len(sheet.headers))) - self.read
        self.titles = set(indexes(kind.titles))


class _Labelled(NamedTuple):
    row: Row
    column: int
    label: Label


@dataclass
class _Found:
    """Row numbers, by what is known of each."""

    totals: set[int] = field(default_factory=set)
    doubtful: dict[int, str] = field(default_factory=dict)  # with the words of the question

    def __contains__(self, row: Row) -> bool:
        return row.number in self.totals or row.number in self.doubtful


def without_totals(
    kind: SheetKind[Any], sheet: Sheet, rows: list[Row], scope: Scope | None
) -> list[Row]:
    columns, found = _Columns(kind, sheet), _Found()
    _judge_labelled(sheet, columns, rows, found)
    if kind.is_export(sheet):
        found.doubtful.clear()
    elif columns.amounts:
        _judge_odd_labels(sheet, columns, [r for r in rows if r not in found], found, scope)
        _judge_unlabelled(columns, rows, found)
    _settle_doubts(sheet, found)
    if not found.totals:
        return rows
    numbers = sorted(found.totals)
    sheet.account.leave_out(numbers, "a total or average of other rows")
    message = f"Left out, as a total or average of other rows: {rows_named(numbers)}."
    sheet.warnings.append(Problem("total-row", message, numbers[0], rows=tuple(numbers)))
    return [row for row in rows if row.number not in found.totals]


def _settle_doubts(sheet: Sheet, found: _Found) -> None:
    if sheet.reading.bare_totals == LEAVE_OUT:
        found.totals.update(found.doubtful)
    elif sheet.reading.bare_totals != COUNT:
        for number, doubt in found.doubtful.items():
            sheet.error(BARE_TOTAL, f"{doubt} Say whether it is a total or a record.", number)


# Rows that say what they are.


def _judge_labelled(sheet: Sheet, columns: _Columns, rows: list[Row], found: _Found) -> None:
    labelled = {each.row.number: each for each in _labelled(sheet, columns, rows)}
    if not labelled:
        return
    summable = Summable([row for row in rows if row.number not in labelled], labelled)
    for row, index, label in labelled.values():
        text, name = row.cells[index], columns.names.get(index, "")
        is_no_value = index in columns.read and not sheet.can_read(name, text)
        is_plain = label.says_total and label.says_only_that and index in columns.read
        figures = _figures_in(row, index, columns)
        if (is_no_value and label.is_spread) or (
            figures and _adds_up(row, index, label, figures, columns, summable)
        ):
            found.totals.add(row.number)
        elif is_plain or (is_no_value and label.says_total):
            found.totals.add(row.number)
            _warn_of_mismatch(sheet, row, label, figures, summable)
        elif label.says_total and figures and (index in columns.read or label.says_only_that):
            found.doubtful[row.number] = f"This row says “{text}”, but is not the sum of others."


def _labelled(sheet: Sheet, columns: _Columns, rows: list[Row]) -> Iterator[_Labelled]:
    """A label in a column that is read comes last, so that it prevails over one in a remark."""
    for index in (*sorted(columns.remarks), *sorted(columns.read - columns.titles)):
        codes = sheet.layout.by_name[columns.names[index]].codes if index in columns.read else None
        labels = {
            text: label
            for text, count in sheet.cells[index].items()
            if not text.isdigit() and count < max(sheet.size * 0.6, 1) and (label := label_in(text))
            if text.casefold() not in (codes or ())
        }
        for row in rows if labels else ():
            has_id = any(
                i != index and row.cells[i] and not label_in(row.cells[i]) for i in columns.ids
            )
            if row.cells[index] in labels and not (has_id and index in columns.remarks):
                yield _Labelled(row, index, labels[row.cells[index]])


def _figures_in(row: Row, label_at: int, columns: _Columns) -> list[int]:
    """The columns in which a total row gives a figure: its counts, or else any other number."""
    numbers = {i for i in columns.read - {label_at} if number_in(row.cells[i]) is not None}
    others = numbers - set(columns.days) - set(columns.anchors) | numbers & set(columns.ids)
    return sorted(numbers & set(columns.amounts) or others)


def _adds_up(
    row: Row, label_at: int, label: Label, figures: list[int], columns: _Columns, summable: Summable
) -> bool:
    """A weak label needs a true sum of several rows, and of counts rather than of rows."""
    is_weak = not (label.says_total and label.says_only_that)
    if is_weak and not set(figures) <= set(columns.amounts) and label_at in columns.remarks:
        return False
    describing = columns.describing - {*figures}
    unlabelled = Row(row.number, [*row.cells[:label_at], "", *row.cells[label_at + 1 :]])
    return any(
        len(rows) > is_weak
        and all(summable.figures(rows, i).gives(row.cells[i], label.is_mean) for i in figures)
        for rows in summable.any_set(unlabelled, describing, row.cells[label_at])
    )


def _warn_of_mismatch(
    sheet: Sheet, row: Row, label: Label, figures: list[int], summable: Summable
) -> None:
    rows = summable.block_above(row) or summable.records
    for index in figures:
        if not (found := summable.figures(rows, index)).gives(row.cells[index], label.is_mean):
            true = found.mean if label.is_mean else found.total if found.filled else found.rows
            message = (
                f"This row gives {row.cells[index]}, but {rows_named([r.number for r in rows])} "
                f"come to {true:,.6g}. It was left out. Is a row missing, or mistyped?"
            )
            sheet.warnings.append(
                Problem("total-differs", message, row.number, sheet.headers[index])
            )
            return


# Rows with a label that is not in our list, such as “Week 1” in the date column.


def _judge_odd_labels(
    sheet: Sheet, columns: _Columns, rows: list[Row], found: _Found, scope: Scope | None
) -> None:
    candidates: dict[tuple[int, str], list[tuple[Row, list[Row]]]] = {}
    for row, block in _sums_of_the_rows_above(columns, rows):
        for index in columns.describing:
            text = row.cells[index]
            if text and _could_be_label(sheet, columns.names[index], text, scope):
                candidates.setdefault((index, text), []).append((row, block))
    for (index, text), sums in candidates.items():
        if len(sums) < sheet.cells[index][text]:
            continue  # elsewhere the same text is on a record
        for row, block in sums:
            if len(sums) > 1 or _stands_out(sheet, columns, index, row, block):
                found.totals.add(row.number)
            elif _amount(row, columns) >= _LEAST_TO_ASK and not re.search(r"\d", text):
                found.doubtful[row.number] = f"“{text}” has the sum of {_named(block)}."


def _sums_of_the_rows_above(columns: _Columns, rows: list[Row]) -> Iterator[tuple[Row, list[Row]]]:
    """Each row that has the sum of the day above it, or of all the rows since the last such sum."""
    starts, sums, counts, day = [0, 0], [0.0, 0.0], [0, 0], None
    for at, row in enumerate(rows):
        if not (amount := _amount(row, columns)):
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


def _stands_out(sheet: Sheet, columns: _Columns, index: int, row: Row, block: list[Row]) -> bool:
    """Whether the label is no date, or a word among codes, or the row lacks what the others have."""
    text = row.cells[index]
    is_word_among_codes = (
        text.replace(" ", "").isalpha()
        and len(text) > 3
        and all(
            re.search(r"\d", other.cells[index]) or len(other.cells[index]) < 3 for other in block
        )
    )
    is_no_value = not sheet.can_read(columns.names[index], text)
    return is_no_value or is_word_among_codes or bool(_lacked(row, block, columns.anchors))


# Rows with no label at all.


def _judge_unlabelled(columns: _Columns, rows: list[Row], found: _Found) -> None:
    """Such totals share their blanks. Most rows with those blanks must add up, or it is chance."""
    records = [row for row in rows if row not in found]
    describing = sorted(columns.describing)
    by_blanks: dict[tuple[bool, ...], list[Row]] = {}
    for row in records:
        cells = row.cells
        if any(cells[i] for i in columns.amounts) and not any(cells[i] for i in columns.ids):
            by_blanks.setdefault(tuple([cells[i] in _NOTHING for i in describing]), []).append(row)
    for blanks, alike in sorted(by_blanks.items(), key=lambda item: sum(item[0])):
        if any(blanks) and 2 * len(alike) <= len(records):
            _judge_alike(columns, records, alike, found)
            records = [row for row in records if row not in found]


def _judge_alike(columns: _Columns, records: list[Row], alike: list[Row], found: _Found) -> None:
    numbers = {row.number for row in alike}
    others = [row for row in records if row.number not in numbers]
    summable = Summable(others, {*numbers, *found.totals, *found.doubtful})
    tried = [row for row in alike if _amount(row, columns)][:200]
    blocks = {row.number: _summed_by(row, columns, summable) for row in tried}
    if 2 * sum(len(block) > 1 for block in blocks.values()) < max(
        sum(len(b) != 1 for b in blocks.values()), 1
    ):
        return
    for row in alike:
        block = blocks.get(row.number) or []
        has_remark = any(
            row.cells[i] and not any(r.cells[i] for r in block) for i in columns.remarks
        )
        if block and has_remark and _lacked(row, block, columns.anchors[:3]):
            found.totals.add(row.number)
        elif block:
            found.doubtful[row.number] = (
                f"This row has no label, and has the sum of {_named(block)}."
            )
        elif _amount(row, columns):
            found.doubtful[row.number] = "This row has the same blanks as rows that sum others."


def _summed_by(row: Row, columns: _Columns, summable: Summable) -> list[Row]:
    given = [index for index in columns.amounts if number_in(row.cells[index]) is not None]
    stated = [index for index in columns.describing if row.cells[index] not in _NOTHING]
    for rows in (*summable.agreeing(row, stated), *_last_days(row, columns, summable)):
        figures = [summable.figures(rows, index) for index in given]
        amounts = [number_in(row.cells[index]) for index in given]
        is_total = [each.total for each in figures] == amounts
        if not rows or not (is_total or [each.handled for each in figures] == amounts):
            continue
        # A tally of two beside two measured fish is no total, unless it also lacks its reach or day.
        counted = [each for each in rows if _amount(each, columns)] if is_total else rows
        if counted and _lacked(row, counted, columns.anchors):
            return counted
        if is_total and sum(each.total for each in figures) > len(counted) > 0:
            return counted
    return []


def _last_days(row: Row, columns: _Columns, summable: Summable) -> Iterator[list[Row]]:
    """For a row with no date: the last dated days above it, if they come to its amount."""
    block, amount, total = summable.block_above(row), _amount(row, columns), 0.0
    if any(row.cells[index] for index in columns.days):
        return
    for start in range(len(block) - 1, 0, -1):
        days, before = (
            [each.cells[i] for i in columns.days] for each in (block[start], block[start - 1])
        )
        total += _amount(block[start], columns)
        if not any(days) or total > amount:
            return
        if total == amount and days != before:
            yield block[start:]


def _lacked(row: Row, block: Sequence[Row], indexes: Sequence[int]) -> list[int]:
    """The columns that the row leaves blank, though the block's first row fills them."""
    return [i for i in indexes if row.cells[i] in _NOTHING and block[0].cells[i] not in _NOTHING]


def _amount(row: Row, columns: _Columns) -> float:
    return sum(number_in(row.cells[index]) or 0 for index in columns.amounts)


def _named(block: Sequence[Row]) -> str:
    return rows_named([row.number for row in block])
