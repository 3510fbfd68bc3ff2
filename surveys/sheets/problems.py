"""What is wrong with a file or a record, and where."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

_MOST_SHOWN = 20


@dataclass(frozen=True, slots=True)
class Problem:
    """`row` is as a spreadsheet numbers it. `code` is stable, for programs."""

    code: str
    message: str
    row: int | None = None
    column: str | None = None
    file: str = ""

    def __str__(self) -> str:
        place = [
            self.file,
            self.row and f"row {self.row}",
            self.column and f"column “{self.column}”",
        ]
        where = ", ".join(part for part in place if part)
        return f"{where}: {self.message}" if where else self.message

    def to_dict(self) -> dict[str, Any]:
        return {"row": self.row, "column": self.column, "code": self.code, "message": self.message}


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
