"""What a worksheet holds besides its values. Rows count from 1, and columns from 0."""

from dataclasses import dataclass, field

from surveys.sheets.unpacking import Span


@dataclass
class Marks:
    merged: list[Span] = field(default_factory=list)
    hidden_rows: list[range] = field(default_factory=list)
    hidden_columns: list[range] = field(default_factory=list)
    # Errors, and formulas with no result.
    errors: list[Span] = field(default_factory=list)
    # Formulas that hold 0 or nothing, in a file that no spreadsheet has calculated.
    placeholders: list[Span] = field(default_factory=list)
    # Columns in which some formula has a true result.
    calculated_columns: set[int] = field(default_factory=set)

    def failed(self) -> list[Span]:
        """The cells that have no value, whatever the parser makes of them."""
        return self.errors + [s for s in self.placeholders if s.left not in self.calculated_columns]

    def doubtful_rows(self) -> list[int]:
        """A script that gave the other formulas of a column their results may have meant its 0."""
        return sorted({s.top for s in self.placeholders if s.left in self.calculated_columns})


def one_cell(row: int, column: int) -> Span:
    return Span(row, column, row, column)
