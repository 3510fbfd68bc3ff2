"""A sheet's rows as visits to single redds. A row may have no ID, and count several redds or none."""

import re
from collections import Counter, defaultdict
from collections.abc import Hashable
from dataclasses import replace
from typing import TYPE_CHECKING

from surveys.intake.kind import LeftOut, Values
from surveys.intake.tables.signs import Unread, ask
from surveys.ledgers import redd_columns, redd_ids, sheet_rows
from surveys.ledgers.lines import Line
from surveys.ledgers.redd_signs import ID_COLUMNS
from surveys.ledgers.redd_visits import REVISITS
from surveys.models.redds import ReddStatus
from surveys.sheets.grid import Row
from surveys.sheets.problems import Problem, counted, refusal, rows_named
from surveys.sheets.sheet import Sheet
from surveys.sheets.values import tag_key

if TYPE_CHECKING:
    from surveys.ledgers.base import Ledger

_NONE_FOUND = re.compile(
    r"(none|no (new )?redds?)( (were )?(found|seen|observed))?\.?|not surveyed|no survey", re.I
)


class NoRedds(Line):
    """A row that finds none. It is not stored, but may take back a redd that is."""

    __slots__ = ()


class ReddReader(sheet_rows.RowReader):
    def __init__(self, ledger: "Ledger", sheet: Sheet, file: str) -> None:
        super().__init__(ledger, sheet, file)
        self.id_column = next((name for name in ID_COLUMNS if name in sheet.positions), "redd_id")
        self._redds = 0

    def __call__(self, row: Row, given: Values) -> list[Line]:
        redd_id = given.get(self.id_column, "")
        _leave_out_if_no_redd(given, redd_id)
        number = self._number_of_redds(row, given, redd_id)
        (line,) = super().__call__(row, given)
        if not number:
            return [NoRedds(line.values | {"redd_id": ""}, row.number)]
        self._redds += number
        if self._redds > (most := self.sheet.layout.most_rows):
            raise refusal(
                "too-large", f"A sheet may count at most {most:,} redds.", column="new_redds"
            )
        if redd_id and number > 1:
            message = f"This ID stands for {number} redds, and each counts."
            self.sheet.warn("redds-share-an-id", message, row.number, "new_redds")
        others = (redd_id and redd_ids.fitted(redd_id, f" ({n})") for n in range(2, number + 1))
        return [
            replace(line, values=line.values | {"redd_id": each}) for each in (redd_id, *others)
        ]

    def _number_of_redds(self, row: Row, given: Values, redd_id: str) -> int:
        if "new_redds" in given:
            return int(given["new_redds"])
        remarks = (
            self.sheet.text_of(row, self.id_column),
            "" if redd_id else given.get("comment", ""),
        )
        if any(map(_NONE_FOUND.fullmatch, remarks)):
            return 0
        if "new_redds" in self.sheet.positions and not redd_id:
            message = "Give the number of redds. Write 0 if there were none."
            raise refusal("missing-value", message, column="new_redds")
        return 1


def _leave_out_if_no_redd(given: Values, redd_id: str) -> None:
    if given.keys() <= {*redd_columns.NAMES, *redd_columns.IN_OTHER_UNITS}:
        message = "The row has no date, reach or ID, so it was left out."
        raise LeftOut("details of no redd", Problem("empty-row", message))
    if not redd_id and given.get("status") in REVISITS:
        message = (
            f"The row is “{given['status']}” and has no ID, so it was left out. Its redd counts "
            "where it was new."
        )
        raise LeftOut("a later visit with no ID", Problem("revisit", message, column="status"))


def one_visit_a_day(ledger: "Ledger", lines: list[Line], sheet: Sheet) -> list[Line]:
    """Rows with one ID on one day are joined, unless their reaches differ. Others stay apart."""
    _question_reused_ids(sheet, lines)
    unnamed = [line for line in lines if not line.values["redd_id"]]
    _say_that_each_is_new(sheet, [line for line in unnamed if not isinstance(line, NoRedds)])
    visits: dict[Hashable, list[Line]] = defaultdict(list)
    for line in (line for line in lines if line.values["redd_id"]):
        visits[ledger.key_of(line.values)].append(line)
    redds_in = Counter(line.row for line in lines)
    joined = []
    for same in (same for visit in visits.values() for same in _by_reach(visit)):
        if len(same) > 1 and any(redds_in[line.row] > 1 for line in same):
            message = f"Row {same[0].row} has this ID too. Give each redd its own."
            sheet.errors += [Problem("repeated-row", message, line.row) for line in same[1:]]
            same = same[:1]
        for line in same[1:]:
            line.values["crew"] = ""  # two people may log one visit
            _keep_first_details(sheet, same[0], line)
        joined += sheet_rows.one_for_each_key(ledger, same, sheet)
    refused = {problem.row for problem in sheet.errors}
    joined = [line for line in joined if line.row not in refused]
    return sorted([*joined, *unnamed], key=lambda line: line.row or 0)


def _keep_first_details(sheet: Sheet, first: Line, other: Line) -> None:
    """A redd that is measured twice in a day seldom measures the same. It may have gone dry."""
    for name in redd_columns.NAMES:
        kept, given = first.values[name], other.values[name]
        if kept in (None, "") or (kept, given) == (ReddStatus.OK, ReddStatus.DEWATERED):
            first.values[name] = given
        elif given not in (None, "", kept):
            message = f"Row {first.row} is the same visit, and its value is the one that is kept."
            sheet.warn("details-differ", message, other.row, name)
        other.values[name] = first.values[name]


def _question_reused_ids(sheet: Sheet, lines: list[Line]) -> None:
    index = sheet.positions.get("redd_id")
    if index is not None and not sheet.is_mapped(index) and redd_ids.start_again_each_survey(lines):
        could = "start again on each survey, since most that come again are far from the first"
        ask(Unread(sheet, index), f"{could}. If it is ignored, each row is a new redd")


def _by_reach(lines: list[Line]) -> list[list[Line]]:
    reaches: dict[str, list[Line]] = defaultdict(list)
    for line in lines:
        reaches[tag_key(line.values["reach"])].append(line)
    return list(reaches.values()) if len(reaches.keys() - {""}) > 1 else [lines]


def _say_that_each_is_new(sheet: Sheet, lines: list[Line]) -> None:
    if rows := sorted({line.row or 0 for line in lines}):
        message = (
            f"With no ID, each row counts as new: {counted(len(lines), 'redd')} in {rows_named(rows)}. "
            "A redd that is listed again on a later visit would count twice."
        )
        sheet.warnings.append(Problem("no-redd-id", message, rows[0], rows=tuple(rows)))
