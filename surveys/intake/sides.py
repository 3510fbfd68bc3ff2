"""A row with counts side by side, as one row for each count."""

from collections.abc import Mapping
from typing import Any

from surveys.intake.kind import SheetKind
from surveys.sheets.derived import Side
from surveys.sheets.grid import Row
from surveys.sheets.sheet import Sheet


class Splitter:
    """Each part keeps the row's number, so the row still has one fate."""

    def __init__(self, kind: SheetKind[Any], sheet: Sheet) -> None:
        self.kind, self.sheet = kind, sheet
        self.of_sides = {name for side in sheet.sides for name in side.cells}
        # What a row says of one fish, or counts outside the sides, must not be repeated for each.
        own = {*kind.amounts, *kind.marks_one} - self.of_sides
        self.own = {name: index for name, index in sheet.positions.items() if name in own}
        self.described = self._indexes(set(kind.describes_one))

    def __call__(self, row: Row) -> list[Row]:
        has_its_own = self._has_values(row, self.own) and (
            self.kind.stores_zeros or not self._is_zero(row, self.own)
        )
        sides = [side for side in self.sheet.sides if self._has_values(row, side.cells)]
        if not self.kind.stores_zeros:
            counting = [side for side in sides if not self._is_zero(row, side.cells)]
            sides = counting if counting or has_its_own else sides[:1]
        rest = self._blanked(row, self._indexes(self.of_sides))
        if not sides:
            return [rest if has_its_own else row]
        shared = self._blanked(rest, {*self.own.values(), *(self.described if has_its_own else ())})
        return [rest] * has_its_own + [self._with_side(shared, side) for side in sides]

    def _indexes(self, names: set[str]) -> set[int]:
        return {index for name, index in self.sheet.positions.items() if name in names}

    def _has_values(self, row: Row, columns: Mapping[str, int]) -> bool:
        """A cell that cannot be read counts, so that its error is reported."""
        return any(
            self.sheet.value_of(name, row.cells[index]) is not None
            or not self.sheet.can_read(name, row.cells[index])
            for name, index in columns.items()
        )

    def _is_zero(self, row: Row, columns: Mapping[str, int]) -> bool:
        """Whether every cell is 0 or blank."""
        cells = [(name, row.cells[index]) for name, index in columns.items()]
        return all(self.sheet.can_read(*cell) and not self.sheet.value_of(*cell) for cell in cells)

    @staticmethod
    def _blanked(row: Row, indexes: set[int]) -> Row:
        return Row(row.number, ["" if i in indexes else text for i, text in enumerate(row.cells)])

    def _with_side(self, row: Row, side: Side) -> Row:
        cells, positions = list(row.cells), self.sheet.positions
        for name, index in side.cells.items():
            cells[positions[name]] = cells[index]
        for name, text in side.implied.items():
            cells[positions[name]] = text
        return Row(row.number, cells)
