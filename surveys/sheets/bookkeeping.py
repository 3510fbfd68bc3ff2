"""The account of a small table whose reader takes it whole: escapeMR's, GrandTab's, a matrix."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence

import numpy as np

from surveys.sheets import summaries, values
from surveys.sheets.account import ColumnFate, Fate, RowGroup, Use
from surveys.sheets.grid import ERROR, Grid, Row, Span
from surveys.sheets.problems import InputError, Problem, refusal, some
from surveys.sheets.summaries import Figures, Fit

ROW_NUMBERS = "Row numbers"

_DITTO = re.compile(r"""["“”„″〃]+|''|’’|,,|-?"-?|ditto|do\.?|same( as above)?""", re.IGNORECASE)
_COUNTER_HEADER = re.compile(r"|x1?|no|row|rown(ame|um|umber)s?|index|unnamed0")


def cell(row: Row, index: int) -> str:
    return row.cells[index] if index < len(row.cells) else ""


def is_ditto(text: str) -> bool:
    return bool(_DITTO.fullmatch(text))


def check_written(text: str) -> str:
    """Raises ValueError for a cell that only stands for a value."""
    if text == ERROR:
        raise ValueError(values.FORMULA_FAILED)
    if is_ditto(text):
        raise ValueError(f"“{text}” is a ditto mark. Write out the value that it stands for.")
    return text


def may_number_rows(header: str) -> bool:
    """As R, pandas and people head such a column."""
    return header == "...1" or bool(_COUNTER_HEADER.fullmatch(values.simplified(header)))


def numbers_rows(header: str, texts: Iterable[str]) -> bool:
    """R keeps each row's first number when others are dropped, so there may be gaps."""
    found = summaries.figures(text for text in texts if text)
    steps = np.diff(found)
    return may_number_rows(header) and bool(len(found) and found[0] <= 2 and (steps >= 1).all())


class Books:
    """Gathers each row's and column's fate, and `close` checks that none was passed over."""

    def __init__(self, grid: Grid, header: Row, file: str = "") -> None:
        self.grid, self.header, self.file = grid, header, file
        self.warnings: list[Problem] = []
        self.taken: list[int] = []
        self._left_out: dict[str, list[int]] = defaultdict(list)
        self._columns: dict[int, ColumnFate] = {}
        self._read = 0

    def body(self, rows: Iterable[Row]) -> Iterable[Row]:
        """Of all the grid's rows, those below the header, without repeats of it."""
        for row in rows:
            self._read += row.number != self.header.number
            if row.number < self.header.number:
                self.leave_out(row.number, "above the header")
            elif row.cells != self.header.cells:
                yield row
            elif row.number != self.header.number:
                self.leave_out(row.number, "the header again")

    def take(self, row: int) -> None:
        self.taken.append(row)

    def leave_out(self, row: int, reason: str) -> None:
        self._left_out[reason].append(row)

    def leave_out_summary(self, row: int, label: str, fit: Fit, names: Sequence[str]) -> None:
        self.leave_out(row, summaries.article(fit.kind))
        self.warnings += fit.warnings(label, names, row)

    def name(self, index: int) -> str:
        return cell(self.header, index) or f"column {index + 1}"

    def use(self, index: int, note: str) -> None:
        self._columns[index] = ColumnFate(self.name(index), Use.USED, note, self.file)

    def ignore(self, index: int, note: str) -> None:
        self._columns[index] = ColumnFate(self.name(index), Use.IGNORED, note, self.file)

    def ignore_summary(self, index: int, fit: Fit, names: Sequence[str]) -> None:
        self.ignore(index, f"{summaries.article(fit.kind).capitalize()} of other columns")
        self.warnings += fit.warnings(self.name(index), names, None, self.name(index))

    def ignore_unheaded(self, index: int, texts: Sequence[str]) -> None:
        """Row numbers and notes need no header. Figures do."""
        if not any(texts):
            return
        if index == 0 and numbers_rows("", texts):
            self.ignore(index, ROW_NUMBERS)
        elif np.isnan(summaries.figures(texts)).all() and ERROR not in texts:
            self.ignore(index, "It has no header, and no figures")
        else:
            raise refusal(
                "ambiguous-column",
                "This column has figures but no header. Is it a total? Then head it Total. "
                "If not, give it its own header.",
                self.header.number,
                self.name(index),
            )

    @property
    def rows(self) -> tuple[RowGroup, ...]:
        groups = [(Fate.ADDED, "", self.taken)]
        groups += [(Fate.LEFT_OUT, reason, rows) for reason, rows in self._left_out.items()]
        return tuple(
            RowGroup(fate, reason, tuple(sorted(rows)), self.file)
            for fate, reason, rows in groups
            if rows
        )

    @property
    def columns(self) -> tuple[ColumnFate, ...]:
        return tuple(fate for _, fate in sorted(self._columns.items()))

    def close(self) -> None:
        """Refuses merged figures, and warns of what a person looking at the sheet would not see."""
        settled = [row for group in self.rows for row in group.rows]
        headed = {index for index, text in enumerate(self.header.cells) if text}
        if not self._read == len(settled) == len(set(settled)) or headed - self._columns.keys():
            raise AssertionError("A row or a column of the file is not accounted for.")
        self._check_merges()
        self.warnings += self._unseen()

    def _check_merges(self) -> None:
        if not self.grid.merged:
            return
        rows = {self.header.number, *self.taken}
        used = {index for index, fate in self._columns.items() if fate.use is Use.USED}
        by_top = defaultdict(list)
        for span in self.grid.merged:
            if _covers_another(span, rows, used):
                by_top[span.top].append(span)
        problems = [
            Problem(
                "merged-cells",
                f"“{cell(row, span.left)}” is in a merged cell, so it could belong to one row or "
                f"column, or to each. Unmerge it, and fill in every cell.",
                row.number,
                self.name(span.left),
            )
            for row in self.grid.rows()
            for span in by_top.get(row.number, ())
            if cell(row, span.left)
        ]
        if problems:
            raise InputError(*problems)

    def _unseen(self) -> list[Problem]:
        grid, found = self.grid, []
        if rows := sorted(grid.hidden_rows.intersection(self.taken)):
            message = f"These rows are hidden or filtered out, and were read: {some(rows)}."
            found.append(Problem("hidden-rows", message))
        if names := [self.name(index) for index in sorted(grid.hidden_columns)]:
            message = f"These columns are hidden, and were treated like the others: {some(names)}."
            found.append(Problem("hidden-columns", message))
        if grid.hidden_sheets:
            message = f"These hidden sheets were not read: {some(grid.hidden_sheets)}."
            found.append(Problem("ignored-sheets", message))
        return found


def _covers_another(span: Span, rows: set[int], columns: set[int]) -> bool:
    """Whether a merge hides a cell that is read, besides its own first one."""
    inside = [column for column in columns if span.left <= column <= span.right]
    return any(
        (row, column) != (span.top, span.left)
        for row in range(span.top, span.bottom + 1)
        if row in rows
        for column in inside
    )


def settle_summary_row(
    books: Books,
    row: Row,
    label: str,
    columns: Sequence[int],
    groups: Iterable[Figures],
    what: str,
) -> None:
    """Leave out a row that has no `what` (a year, say) as a note or a summary, or refuse it."""
    texts = [cell(row, index) for index in columns]
    given, named = summaries.figures(texts), summaries.kind_named(label)
    if np.isnan(given).all() and (named or ERROR not in texts):
        books.leave_out(row.number, summaries.article(named) if named else "a note")
        return
    fit = summaries.best_fit(given, groups, named)
    is_unlabelled = not named and (values.is_unknown(label) or is_ditto(label) or label == ERROR)
    # Words below the last row cannot be a mistyped year or period.
    is_footer = not re.search(r"\d", label) and row.number > max(books.taken, default=row.number)
    is_proven = fit.evidence and fit.agrees.sum() > fit.differs.sum()
    if is_unlabelled or not (named or is_footer or is_proven):
        raise _which_row(row, label, fit, what)
    books.leave_out_summary(row.number, label, fit, [books.name(index) for index in columns])


def _which_row(row: Row, label: str, fit: Fit, what: str) -> InputError:
    try:
        start = (
            f"“{label}” is not a {what}." if check_written(label) else f"This row has no {what}."
        )
    except ValueError as error:
        return refusal("bad-value", str(error), row.number)
    if fit.evidence and not fit.differs.any():
        start += f" Its figures are the {fit.kind} of other rows."
    return refusal(
        "unlabelled-total" if not label else "bad-value",
        f"{start} Is it a total or an average? Then label it so. If not, give its {what}.",
        row.number,
    )
