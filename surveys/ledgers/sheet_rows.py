"""A sheet's rows as a ledger's Lines."""

from collections.abc import Hashable
from typing import TYPE_CHECKING

from surveys.intake.kind import LeftOut, Values
from surveys.ledgers.lines import Line
from surveys.sheets.grid import Row
from surveys.sheets.own_columns import MOST_TEXT_LENGTH, is_text
from surveys.sheets.own_values import OwnValues
from surveys.sheets.problems import Problem, some
from surveys.sheets.sheet import Sheet
from surveys.sheets.values import DASHES
from surveys.sheets.writing import cell

if TYPE_CHECKING:
    from surveys.ledgers.base import Ledger

_MOST_ROWS_FOR_AN_ID = 3  # a redd may have a row for each of a few measurements
_NOTES = ("comment", "visibility")


class RowReader:
    def __init__(self, ledger: "Ledger", sheet: Sheet, file: str) -> None:
        self.ledger, self.sheet, self.file = ledger, sheet, file
        self.amounts = [name for name in ledger.amounts if name in sheet.positions]
        # A blank in these columns is stored as something, which deserves a word.
        self.defaults = {
            name: blank
            for name, blank in ledger.blanks.items()
            if name in sheet.positions and blank not in (None, "")
        }
        has_reaches = ledger.reach_use and any(sheet.texts.get("reach", ()))
        self.needs_reach = has_reaches and not ledger.is_export(sheet)

    def __call__(self, row: Row, given: Values) -> list[Line]:
        ledger = self.ledger
        if missing := [name for name in self.amounts if name not in given]:
            self._question_missing_counts(row, given, missing)
        if ledger.is_unsurveyed(given):
            return [
                Line({n: given.get(n, blank) for n, blank in ledger.blanks.items()}, row.number)
            ]
        prepared = ledger.prepare(given, self.sheet.positions, self.file)
        if not (rows := ledger.complete(prepared) if prepared else []):
            raise LeftOut("no reading")
        for name in self.defaults.keys() - given.keys() - set(self.amounts):
            message = f"A blank was read as {cell(self.defaults[name])}."
            self.sheet.warn("blank-default", message, row.number, name)
        if self.needs_reach and not self.sheet.text_of(row, "reach"):
            self.sheet.warn("no-reach", "The row has no reach.", row.number, "reach")
        return [Line(values, row.number) for values in rows]

    def _question_missing_counts(self, row: Row, given: Values, missing: list[str]) -> None:
        """A dash or an NA is no count. A blank that a row cannot do without is an error, later."""
        ledger, written = self.ledger, [n for n in missing if self.sheet.text_of(row, n)]
        text = self.sheet.text_of(row, written[0]) if written else ""
        if len(missing) < len(self.amounts):
            message = (
                f"{f'“{text}”' if text else 'A blank'} adds nothing to the row's other counts."
            )
            if any(given.get(name) for name in self.amounts) and not set(missing) & set(
                ledger.needs
            ):
                self.sheet.warn("blank-count", message, row.number, (written or missing)[0])
        elif ledger.is_unsurveyed(given):
            if text.casefold() in DASHES:
                message = f"“{text}” was read as not surveyed. Write 0 if there were none."
                self.sheet.warn("dash-count", message, row.number, written[0])
        elif text and ledger.total_of in ledger.needs:
            message = f"“{text}” is no count, so the row was left out. Write 0 if there were none."
            raise LeftOut("no count", Problem("no-count", message, column=written[0]))


def one_for_each_key(ledger: "Ledger", lines: list[Line], sheet: Sheet) -> list[Line]:
    """Rows that count the same survey are added up. Rows that name the same thing must agree."""
    groups: dict[Hashable, list[Line]] = {}
    for line in lines:
        groups.setdefault(ledger.key_of(line.values), []).append(line)
    combined = []
    for group in groups.values():
        counted = [line for line in group if not ledger.is_unsurveyed(line.values)] or group[:1]
        for line in group if len(counted) < len(group) else ():
            if line not in counted:
                sheet.account.leave_out([line.row or 0], "not surveyed")
        combined.append(_as_one(ledger, counted, sheet) if len(counted) > 1 else counted[0])
    return combined


def _as_one(ledger: "Ledger", lines: list[Line], sheet: Sheet) -> Line:
    first, *others = lines
    summed = [first.row or 0]
    for other in others:
        given = {
            name: value
            for name, value in other.values.items()
            if value not in (None, "") and name not in (*ledger.key, ledger.total_of)
        }
        differing = [n for n, value in given.items() if first.values[n] not in (None, "", value)]
        is_at_odds = not ledger.total_of and first.own.at_odds_with(other.own)
        if is_at_odds or set(differing) - set(_NOTES if ledger.total_of else ()):
            message = f"Row {first.row} has other values for {ledger.describe(first.values)}."
            sheet.error("repeated-row", message, other.row, ledger.key[-1])
            continue
        first.values |= given | {name: _joined(ledger, name, first, other) for name in differing}
        first.own = _own_values_joined(first, other, sheet)
        if ledger.total_of:
            first.values[ledger.total_of] += other.values[ledger.total_of]
            summed.append(other.row or 0)
        else:
            sheet.account.leave_out([other.row or 0], "it has the ID of an earlier row")
            if len(lines) > _MOST_ROWS_FOR_AN_ID:
                message = "Many rows have this ID, and they count as one. Is it each one's own?"
                sheet.warn("repeated-id", message, other.row, ledger.key[-1])
    if len(summed) > 1:
        first.summed_rows = tuple(summed)
        for number in summed:
            message = f"Rows that are alike in {some(ledger.key)} were added up."
            sheet.warn("added-up", message, number, ledger.total_of)
    return first


def _own_values_joined(first: Line, other: Line, sheet: Sheet) -> OwnValues:
    """Rows that are added up are one record. It keeps every text, but one value of any other type."""
    texts = {}
    for name in first.own.at_odds_with(other.own):
        notes = dict.fromkeys([*str(first.own.get(name)).split("; "), str(other.own.get(name))])
        if (
            is_text(sheet.layout.by_name[name])
            and len(text := "; ".join(notes)) <= MOST_TEXT_LENGTH
        ):
            texts[name] = text
        else:
            message = f"This row is added to row {first.row}, whose value is the one that is kept."
            sheet.warn("own-values-differ", message, other.row, name)
    return first.own.filled_from(other.own).changed(texts, other.own.labels)


def _joined(ledger: "Ledger", name: str, first: Line, other: Line) -> str:
    notes = dict.fromkeys([*first.values[name].split("; "), other.values[name]])
    return "; ".join(notes)[: ledger.field(name).max_length or 2000]
