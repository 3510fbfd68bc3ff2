"""What is wrong with a file or a record, and where."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from surveys.sheets.row_numbers import in_its_table

_MOST_SHOWN = 20


@dataclass(frozen=True, slots=True)
class Problem:
    """`row` is as a spreadsheet numbers it. `code` is stable, for programs.

    A problem that many rows share lists them all in `rows`, and has the first as its `row`.
    """

    code: str
    message: str
    row: int | None = None
    column: str | None = None
    file: str = ""
    rows: tuple[int, ...] = ()

    def __str__(self) -> str:
        place = [
            self.file,
            self.row and f"row {self.row}",
            self.column and f"column “{self.column}”",
        ]
        where = ", ".join(part for part in place if part)
        return f"{where}: {self.message}" if where else self.message

    def to_dict(self) -> dict[str, Any]:
        told = {"row": self.row, "column": self.column, "code": self.code, "message": self.message}
        return told | {"rows": list(self.rows)} if self.rows else told


class InputError(ValueError):
    """Input that was refused whole. Nothing was saved."""

    def __init__(self, *problems: Problem) -> None:
        self.problems = problems
        super().__init__("\n".join(self.lines()))

    def lines(self) -> list[str]:
        lines = [str(problem) for problem in self.problems[:_MOST_SHOWN]]
        more = len(self.problems) - _MOST_SHOWN
        return [*lines, f"… and {more:,} more."] if more > 0 else lines

    def within(self, file: str) -> "InputError":
        return InputError(*in_file(self.problems, file))


def refusal(
    code: str, message: str, row: int | None = None, column: str | None = None
) -> InputError:
    return InputError(Problem(code, message, row, column))


def in_file(problems: Iterable[Problem], file: str) -> list[Problem]:
    return [replace(problem, file=file) for problem in problems]


def some(items: Iterable[object], most: int = 20) -> str:
    names = [str(item) for item in items]
    more = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(names[:most]) + more


def counted(count: float, noun: str) -> str:
    return f"{count:,.10g} {noun}{'' if count == 1 else 's'}"


def runs_of(numbers: Iterable[int]) -> list[tuple[int, int]]:
    """The first and last of each unbroken run: 2, 3, 4, 7 gives (2, 4), (7, 7)."""
    ordered = sorted(numbers)
    breaks = [index for index in range(1, len(ordered)) if ordered[index] > ordered[index - 1] + 1]
    bounds = zip([0, *breaks], [*breaks, len(ordered)], strict=True)
    return [(ordered[start], ordered[end - 1]) for start, end in bounds if ordered]


def rows_named(numbers: Sequence[int]) -> str:
    """Like “rows 2–4, 7”."""
    runs = runs_of(map(in_its_table, numbers))
    shown = ", ".join(str(a) if a == b else f"{a}–{b}" for a, b in runs[:6])
    return f"row{'s' * (len(numbers) > 1)} {shown}{' and others' * (len(runs) > 6)}"


def one_for_each_habit(problems: Iterable[Problem]) -> list[Problem]:
    """Problems of one kind in one column become one, which names the other rows."""
    alike: dict[object, list[Problem]] = {}
    for problem in problems:
        ungrouped = problem.row is None or problem.rows
        key = problem if ungrouped else (problem.code, problem.column, problem.file)
        alike.setdefault(key, []).append(problem)
    return [_as_one(group) for group in alike.values()]


def _as_one(alike: list[Problem]) -> Problem:
    first = min(alike, key=lambda problem: problem.row or 0)
    rows = sorted({problem.row for problem in alike if problem.row})
    if len(rows) < 2:
        return first
    more = f"Likewise in {counted(len(rows) - 1, 'more row')}: {rows_named(rows[1:])}."
    return replace(first, message=f"{first.message} {more}", rows=tuple(rows))
