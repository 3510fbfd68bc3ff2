"""A count that stands beside a group of counts is their total, or else someone must say what it is."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from itertools import compress
from typing import Any

import numpy as np

from surveys.intake.kind import SheetKind
from surveys.intake.tables.header_words import count_different_fish, said_by, words_of
from surveys.intake.tables.signs import Unread, ask, could_be_a_count, figures_in, unread_columns
from surveys.sheets.columns import Target, header_key
from surveys.sheets.headers import target_of
from surveys.sheets.problems import Problem
from surveys.sheets.sheet import Sheet
from surveys.sheets.summaries import Figures
from surveys.sheets.total_words import SUMS

_CHECKED = "It is the total of other columns, and was checked against them"
_DIFFERS = "This total is not the sum of the row's other columns, and only they count."


def question(kind: SheetKind[Any], sheet: Sheet) -> None:
    groups = {name: targets for name, targets in sheet.shared.items() if name in kind.amounts}
    members = [target for targets in groups.values() for target in targets.values()]
    if len(members) < 2 and not any(target.implied for target in members):
        _warn_of_displaced_counts(kind, sheet)
        _warn_of_counts_beside_a_mapped_one(kind, sheet)
        return
    net = np.zeros(sheet.size)
    for name, targets in groups.items():
        net += sum(_figures_or_zeros(sheet, index) for index in targets) * (
            -1 if name == "down" else 1
        )
    for column in list(_counts_outside(kind, sheet, {*groups, "count"})):
        sheet.positions = {
            n: index for n, index in sheet.positions.items() if index != column.index
        }
        wrong = _rows_that_differ(sheet, _figures_or_zeros(sheet, column.index), net)
        if 2 * len(wrong) < sheet.size:
            sheet.notes[column.index] = _CHECKED
            sheet.warnings += [
                Problem("total-differs", _DIFFERS, row, column.header) for row in wrong
            ]
        elif column.texts:
            ask(column, "count more than the other columns do")


def _counts_outside(kind: SheetKind[Any], sheet: Sheet, names: set[str]) -> Iterator[Unread]:
    members = {index for targets in sheet.shared.values() for index in targets}
    # Where a row can be a single fish, its other numbers are more likely to be of that fish.
    is_of_counts = sheet.positions.keys().isdisjoint(kind.marks_one)
    unread = {c.index for c in unread_columns(sheet) if is_of_counts and could_be_a_count(c)}
    for index, header in enumerate(sheet.given_headers):
        is_a_count = index in unread or target_of(header, sheet.layout, sheet.reading).name in names
        if is_a_count and index not in members and sheet.notes.get(index) != _CHECKED:
            yield Unread(sheet, index)


def _warn_of_displaced_counts(kind: SheetKind[Any], sheet: Sheet) -> None:
    """Someone who maps a second count may mean to add it to the first."""
    for index, header in enumerate(sheet.given_headers):
        name = target_of(header, sheet.layout, sheet.reading).name
        at = sheet.positions.get(name, index)
        if (
            name in kind.amounts
            and at != index
            and sheet.is_mapped(at)
            and not sheet.is_mapped(index)
        ):
            message = f"This column is not counted, since “{sheet.headers[at]}” is. To add the two up, map both."
            sheet.warnings.append(sheet.problem_in(index, "count-displaced", message))


def _warn_of_counts_beside_a_mapped_one(kind: SheetKind[Any], sheet: Sheet) -> None:
    """“JChin” beside “Chin” may be more fish of the same species."""
    mapped = [
        i for name, i in sheet.positions.items() if name in kind.amounts and sheet.is_mapped(i)
    ]
    if len(mapped) != 1 or not sheet.positions.keys().isdisjoint(kind.marks_one):
        return
    counted = sheet.headers[mapped[0]]
    for column in unread_columns(sheet):
        if header_key(counted) in header_key(column.header) and could_be_a_count(column):
            message = (
                f"This column is not counted, and “{counted}” is. To add the two up, map both."
            )
            sheet.warnings.append(sheet.problem_in(column.index, "count-displaced", message))


def set_totals_aside(sheet: Sheet, name: str) -> None:
    """A column that totals the others is checked against them, and never added to them."""
    targets = sheet.shared[name]
    figures = cache(lambda index: _figures_or_zeros(sheet, index))
    sums = sum(map(figures, targets), np.zeros(sheet.size))
    for index, header in enumerate(sheet.given_headers):
        is_part = index in targets
        is_free = is_part or index not in sheet.targets or sheet.positions.get(name) == index
        is_headed_so = bool(SUMS & {word.casefold() for word in words_of(header)})
        if len(targets) - is_part < 2 or not is_free or not (is_headed_so or is_part):
            continue
        others = sums - figures(index) if is_part else sums
        wrong = _rows_that_differ(sheet, figures(index), others)
        if is_headed_so and 2 * len(wrong) <= sheet.size:
            sheet.warnings += [Problem("total-differs", _DIFFERS, row, header) for row in wrong]
        elif not wrong and others.any() and not _counts_its_own(sheet, index, targets):
            message = "This column is the sum of the others in every row, so it was not added."
            sheet.warnings.append(sheet.problem_in(index, "total-column", message))
        else:
            continue
        targets.pop(index, None)
        sums = others
        sheet.notes[index] = _CHECKED


def _counts_its_own(sheet: Sheet, index: int, targets: Mapping[int, Target]) -> bool:
    """Females may come to as many as the males and jacks by chance. In one row, anything may."""
    header = sheet.headers[index]
    others = (sheet.headers[each] for each in targets if each != index)
    if targets[index].implied or sheet.size < 2:
        return True
    return bool(said_by(header).traits) and any(count_different_fish([header, h]) for h in others)


def rows_not_summed(sheet: Sheet, total: int, parts: Sequence[int]) -> list[int]:
    sums = sum((_figures_or_zeros(sheet, index) for index in parts), np.zeros(sheet.size))
    return _rows_that_differ(sheet, _figures_or_zeros(sheet, total), sums)


def _figures_or_zeros(sheet: Sheet, index: int) -> Figures:
    figures = np.array(figures_in(sheet, index), dtype=float)
    return np.where(np.isnan(figures), 0, figures)


def _rows_that_differ(sheet: Sheet, given: Figures, sums: Figures) -> list[int]:
    return [row.number for row in compress(sheet.rows(), abs(given - sums) > 1e-6)]
