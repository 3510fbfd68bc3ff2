"""Find total, subtotal and average rows, check them against the rows that they sum, and drop them.

A label shows most of them. A row with an odd label or none is known by its sum, and where that
could be chance, it is a question.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

from surveys.intake.kind import SheetKind
from surveys.intake.rows.dated_sums import judge_dated_sums
from surveys.intake.rows.day_totals import judge_day_totals
from surveys.intake.rows.labels import Label, figures_named, has_ratings, label_in
from surveys.intake.rows.odd_labels import judge_ends, judge_odd_labels
from surveys.intake.rows.sums import Summable, number_in
from surveys.intake.rows.suspects import NOTHING, Columns, Found, lacked, named
from surveys.intake.scope import Scope
from surveys.sheets.columns import COUNT, LEAVE_OUT
from surveys.sheets.grid import Row
from surveys.sheets.problems import Problem, rows_named
from surveys.sheets.sheet import Sheet

BARE_TOTAL = "bare-total"


class _Labelled(NamedTuple):
    row: Row
    column: int
    label: Label


def without_totals(
    kind: SheetKind[Any], sheet: Sheet, rows: list[Row], scope: Scope | None
) -> list[Row]:
    columns, found = Columns(kind, sheet, rows), Found()
    _judge_labelled(sheet, columns, rows, found)
    if kind.is_export(sheet):
        found.doubtful.clear()
    elif columns.amounts:
        judge_odd_labels(sheet, columns, found.others(rows), found, scope)
        _judge_unlabelled(columns, rows, found)
        judge_dated_sums(columns, found.others(rows), found)
        judge_ends(sheet, columns, found.others(rows), found, scope)
        judge_day_totals(kind, sheet, columns, rows, found)
    _settle_doubts(sheet, found)
    if not found.totals:
        return rows
    numbers = sorted(found.totals)
    sheet.account.leave_out(numbers, "a total or average of other rows")
    message = f"Left out, as a total or average of other rows: {rows_named(numbers)}."
    if found.presumed & found.totals:
        message += " If a sum is only chance, say that rows which add up others count."
    sheet.warnings.append(Problem("total-row", message, numbers[0], rows=tuple(numbers)))
    return [row for row in rows if row.number not in found.totals]


def _settle_doubts(sheet: Sheet, found: Found) -> None:
    if sheet.reading.bare_totals != COUNT:
        found.totals.update(found.presumed)
    if sheet.reading.bare_totals == LEAVE_OUT:
        found.totals.update(found.doubtful)
    elif sheet.reading.bare_totals != COUNT:
        for number, doubt in found.doubtful.items():
            sheet.error(BARE_TOTAL, f"{doubt} Say whether it is a total or a record.", number)


# Rows that say what they are.


def _judge_labelled(sheet: Sheet, columns: Columns, rows: list[Row], found: Found) -> None:
    labelled = {each.row.number: each for each in _labelled(sheet, columns, rows)}
    if not labelled:
        return
    summable = Summable([row for row in rows if row.number not in labelled], labelled)
    for row, index, label in labelled.values():
        text, name = row.cells[index], columns.names.get(index, "")
        is_no_value = index in columns.read and not sheet.can_read(name, text)
        is_plain = label.says_total and label.says_only_that and index in columns.read
        may_be_total = label.says_total and (index in columns.read or label.says_only_that)
        figures = _figures_in(row, index, columns)
        if (is_no_value and label.is_spread) or (
            figures and _adds_up(row, index, label, figures, columns, summable)
        ):
            is_a_remark = index in columns.remarks and not label.says_only_that
            (found.presumed if is_a_remark else found.totals).add(row.number)
        elif is_plain or (is_no_value and label.says_total):
            found.totals.add(row.number)
            _warn_of_mismatch(sheet, row, label, figures, summable)
        elif figures and (is_no_value or may_be_total):
            found.doubtful[row.number] = f"This row says “{text}”, but is not the sum of others."


def _labelled(sheet: Sheet, columns: Columns, rows: list[Row]) -> Iterator[_Labelled]:
    """A label in a column that is read comes last, so that it prevails over one in a remark."""
    for index in (*sorted(columns.remarks), *sorted(columns.read - columns.titles)):
        codes = sheet.layout.by_name[columns.names[index]].codes if index in columns.read else None
        labels = {
            text: label
            for text, count in sheet.cells[index].items()
            if not text.isdigit() and count < max(sheet.size * 0.6, 1) and (label := label_in(text))
            if text.casefold() not in (codes or ())
        }
        if labels and has_ratings(sheet.cells[index]):
            labels = {text: label for text, label in labels.items() if not label.is_mean}
        for row in rows if labels else ():
            has_id = any(
                i != index and row.cells[i] and not label_in(row.cells[i]) for i in columns.ids
            )
            if (label := labels.get(row.cells[index])) and not (
                index in columns.remarks
                and (has_id or _tells_of_another_total(row, index, columns))
            ):
                yield _Labelled(row, index, label)


def _tells_of_another_total(row: Row, index: int, columns: Columns) -> bool:
    """A dated row's remark may give a figure of its own, as “277 steelhead in total” does."""
    is_dated = any(row.cells[i] for i in columns.days)
    return is_dated and bool(
        figures_named(row.cells[index]) - {row.cells[i] for i in columns.amounts}
    )


def _figures_in(row: Row, label_at: int, columns: Columns) -> list[int]:
    """The columns in which a total row gives a figure: its counts, or else any other number."""
    numbers = {i for i in columns.read - {label_at} if number_in(row.cells[i]) is not None}
    others = numbers - set(columns.days) - set(columns.anchors) | numbers & set(columns.ids)
    return sorted(numbers & set(columns.amounts) or others)


def _adds_up(
    row: Row, label_at: int, label: Label, figures: list[int], columns: Columns, summable: Summable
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


# Rows with no label at all.


def _judge_unlabelled(columns: Columns, rows: list[Row], found: Found) -> None:
    """Such totals share their blanks. Most rows with those blanks must add up, or it is chance."""
    records = found.others(rows)
    describing = sorted(columns.describing)
    by_blanks: dict[tuple[bool, ...], list[Row]] = {}
    counting = {row.number for i in columns.amounts for row in records if row.cells[i]}
    for row in records:
        cells = row.cells
        if row.number in counting and not any(cells[i] for i in columns.ids):
            by_blanks.setdefault(tuple([cells[i] in NOTHING for i in describing]), []).append(row)
    for blanks, alike in sorted(by_blanks.items(), key=lambda item: sum(item[0])):
        if any(blanks) and 2 * len(alike) <= len(records):
            _judge_alike(columns, records, alike, found)
            records = found.others(records)


def _judge_alike(columns: Columns, records: list[Row], alike: list[Row], found: Found) -> None:
    numbers = {row.number for row in alike}
    others = [row for row in records if row.number not in numbers]
    summable = Summable(others, {*numbers, *found.totals, *found.presumed, *found.doubtful})
    tried = columns.with_an_amount(alike)[:200]
    blocks = {row.number: _summed_by(row, columns, summable) for row in tried}
    if 2 * sum(len(block) > 1 for block in blocks.values()) < max(
        sum(len(b) != 1 for b in blocks.values()), 1
    ):
        return
    for row in alike:
        block = blocks.get(row.number) or []
        found.summed.update(each.number for each in block)
        has_remark = any(
            row.cells[i] and not any(r.cells[i] for r in block) for i in columns.remarks
        )
        if block and has_remark and lacked(row, block, columns.anchors[:3]):
            found.totals.add(row.number)
        elif block:
            found.doubtful[row.number] = (
                f"This row has no label, and has the sum of {named(block)}."
            )
        elif columns.amount_of(row):
            found.doubtful[row.number] = "This row has the same blanks as rows that sum others."


def _summed_by(row: Row, columns: Columns, summable: Summable) -> list[Row]:
    given = [index for index in columns.amounts if number_in(row.cells[index]) is not None]
    stated = [index for index in columns.describing if row.cells[index] not in NOTHING]
    for rows in (*summable.agreeing(row, stated), *_last_surveys(row, columns, summable)):
        figures = [summable.figures(rows, index) for index in given]
        amounts = [number_in(row.cells[index]) for index in given]
        is_total = [each.total for each in figures] == amounts
        if not rows or not (is_total or [each.handled for each in figures] == amounts):
            continue
        # A tally of two beside two measured fish is no total, unless it also lacks its reach or day.
        counted = columns.with_an_amount(rows) if is_total else rows
        if counted and lacked(row, counted, columns.anchors):
            return counted
        if is_total and sum(each.total for each in figures) > len(counted) > 0:
            return counted
    return []


def _last_surveys(row: Row, columns: Columns, summable: Summable) -> Iterator[list[Row]]:
    """For a row with no date: the last days, crews or reaches above it that come to its amount."""
    block, amount, total = summable.block_above(row), columns.amount_of(row), 0.0
    if any(row.cells[index] for index in columns.days):
        return
    for start in range(len(block) - 1, 0, -1):
        first, before = block[start].cells, block[start - 1].cells
        total += columns.amount_of(block[start])
        if not any(first[index] for index in columns.days) or total > amount:
            return
        if total == amount and any(
            first[i] != before[i] for i in (*columns.days, *columns.anchors)
        ):
            yield block[start:]
