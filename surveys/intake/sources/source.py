"""All the tables that are read from one file, with one account and one list of problems."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date

from surveys.intake.records import stops_reading
from surveys.sheets.account import Account, ColumnFate, RowGroup, TableFate
from surveys.sheets.grid import Row
from surveys.sheets.problems import Problem
from surveys.sheets.row_numbers import in_its_table, table_index
from surveys.sheets.sheet import Sheet


@dataclass
class Part:
    """A table of records."""

    sheet: Sheet
    rows: list[Row] = field(default_factory=list)  # those of this season
    elsewhere: list[Row] = field(default_factory=list)  # those of other species, runs or years
    is_of_empty_surveys: bool = False


@dataclass
class Source:
    """Row numbers are the file's (see `row_numbers`) until `placed` gives each its table."""

    parts: list[Part]
    table_names: Sequence[str] = ()
    account: Account = field(default_factory=lambda: Account(()))
    errors: list[Problem] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)
    tables: list[TableFate] = field(default_factory=list)
    other_columns: list[ColumnFate] = field(default_factory=list)  # of header and look-up tables
    headers_read: list[list[str]] = field(default_factory=list)  # of record and header tables
    doubted_tables: list[str] = field(default_factory=list)
    possible_links: dict[str, list[tuple[str, str, str]]] = field(default_factory=dict)

    @classmethod
    def of(cls, sheet: Sheet) -> "Source":
        return cls([Part(sheet)], (), sheet.account, sheet.errors, sheet.warnings)

    @property
    def sheets(self) -> list[Sheet]:
        return [part.sheet for part in self.parts]

    @property
    def is_numbered(self) -> bool:
        return any(table_index(sheet.header.number) >= 0 for sheet in self.sheets)

    @property
    def unchosen_days(self) -> set[date]:
        dated = (sheet for sheet in self.sheets if "date" in sheet.positions)
        return {
            day for s in dated for text in s.unchosen_dates if (day := s.value_of("date", text))
        }

    def gather(self) -> None:
        """Take over the tables' problems and accounts, once their rows have been read."""
        for sheet in self.sheets:
            self.errors += self._of_its_table(sheet, sheet.errors)
            self.warnings += self._of_its_table(sheet, sheet.warnings)
            self.account.take_in(sheet.account)
        self.warnings = list(dict.fromkeys(self.warnings)) if self.is_numbered else self.warnings

    def _of_its_table(self, sheet: Sheet, problems: list[Problem]) -> list[Problem]:
        if not self.is_numbered:
            return problems
        of_file = {*sheet.grid.warnings, *(p for p in problems if p.code == "hidden-sheets")}
        name = sheet.grid.name
        return [p if p.row or p in of_file else replace(p, file=name) for p in problems]

    def sheet_of(self, row: int | None) -> Sheet:
        index = table_index(row or 0)
        return next(
            (s for s in self.sheets if table_index(s.header.number) == index), self.sheets[0]
        )

    def table_of(self, row: int | None) -> str:
        return self.table_names[index] if (index := table_index(row or 0)) >= 0 else ""

    def stops(self, problem: Problem) -> bool:
        """Whether an error is a whole table's, and not one row's."""
        return stops_reading(problem, self.sheet_of(problem.row))

    @property
    def is_stopped(self) -> bool:
        return any(map(self.stops, self.errors))

    def placed(self, problem: Problem) -> Problem:
        if not (table := self.table_of(problem.row)):
            return problem
        rows = tuple(in_its_table(row) for row in problem.rows if self.table_of(row) == table)
        return replace(problem, file=table, row=in_its_table(problem.row or 0), rows=rows)

    def by_table(self, groups: Iterable[RowGroup]) -> Iterator[RowGroup]:
        for group in groups:
            tables: dict[str, list[int]] = {}
            for row in group.rows if self.is_numbered else ():
                tables.setdefault(self.table_of(row), []).append(in_its_table(row))
            split = [replace(group, rows=tuple(rows), file=name) for name, rows in tables.items()]
            yield from split or [group]

    def column_fates(self) -> list[ColumnFate]:
        """A header table's column has the fate that its detail rows give it."""
        fates: dict[tuple[str, str], ColumnFate] = {
            (f.file, f.header): f for f in self.other_columns
        }
        own = []
        for part in sorted(self.parts, key=lambda part: not part.is_of_empty_surveys):
            sheet = part.sheet
            table = sheet.grid.name if self.is_numbered else ""
            indexes = (index for index, header in enumerate(sheet.given_headers) if header)
            for index, fate in zip(indexes, sheet.column_fates(), strict=True):
                if index in sheet.inherited:
                    fates[sheet.inherited[index], fate.header] = replace(
                        fate, file=sheet.inherited[index]
                    )
                elif not part.is_of_empty_surveys:
                    own.append(replace(fate, file=table))
        listed = {(fate.file, fate.header) for fate in own}
        return own + [fate for key, fate in fates.items() if key not in listed]
