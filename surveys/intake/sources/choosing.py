"""Which of a file's tables hold records, and what becomes of the others."""

import re
from dataclasses import replace
from itertools import islice

from surveys.intake.scope import Scope
from surveys.intake.sources import tab_names
from surveys.intake.sources.joining import Joined, Joiner, Reference
from surveys.intake.sources.links import is_a_row_number, possible_links, shares_a_key
from surveys.intake.sources.loose import Loose, Rules
from surveys.intake.sources.overlaps import in_doubt
from surveys.intake.sources.source import Part, Source
from surveys.intake.tables import open_table
from surveys.intake.tables.signs import UNDECIDED, Unread
from surveys.sheets.account import Account, ColumnFate, Fate, TableFate, Use
from surveys.sheets.columns import READ, SKIP, Reading, header_key
from surveys.sheets.grid import Grid
from surveys.sheets.problems import Problem, refusal, rows_named, some
from surveys.sheets.profiles import MOST_TABLES
from surveys.sheets.row_numbers import numbering
from surveys.sheets.sheet import Sheet

WHICH_SHEET = "which-sheet"
_OF_FISH = re.compile(r"chop|tall(y|ies)|recap|recover|carcass|fish|skel|redd")
_OF_SOME_KIND = re.compile(r"redd|carcass|\blive|snorkel|holding|environ|weather|flow|temperature")


def open_one(table: Grid, rules: Rules, reading: Reading, scope: Scope | None) -> Sheet:
    """With what the profile says of the table's own headers."""
    sheet = open_table(rules.kind, table, reading, scope)
    keys = {header_key(header): index for index, header in enumerate(sheet.given_headers)}
    said = Reading(only=_without(sheet, keys, rules))
    if "date" in sheet.layout.by_name and not sheet.positions.keys() & {"date", "period"}:
        fallbacks = [h for h in rules.profile.date_fallbacks if header_key(h) in keys]
        said = replace(said, columns=dict.fromkeys(fallbacks[:1], "date"))
    return open_table(rules.kind, table, reading.over(said), scope) if said != Reading() else sheet


def _without(sheet: Sheet, keys: dict[str, int], rules: Rules) -> dict[str, list[str]]:
    only = {}
    for header, unwanted in rules.profile.without.items():
        texts = sheet.cells[keys[header_key(header)]] if header_key(header) in keys else ()
        folded = {text.casefold() for text in unwanted}
        if any(text.casefold() in folded for text in texts):
            only[header] = sorted({"", *(text for text in texts if text.casefold() not in folded)})
    return only


def _is_whole(sheet: Sheet) -> bool:
    return all(problem.code != "missing-column" for problem in sheet.errors)


class Chooser:
    def __init__(self, grids: list[Grid], rules: Rules, scope: Scope | None) -> None:
        if len(grids) > MOST_TABLES:
            raise refusal("too-large", f"The file has over {MOST_TABLES} tables. Split it.")
        self.rules, self.scope = rules, scope
        self.tables = [Loose(grid, place, rules) for place, grid in enumerate(grids)]
        self.source = Source([], [grid.name for grid in grids])
        self._check_names()
        self.open = [t for t in self.tables if self._said_of(t) != SKIP and t.size]
        if not self.open:
            raise refusal("empty-file", "No table that is read has any rows.")
        # A table that is skipped as records may still be the header of others.
        headers = [t for t in self.tables if t not in self.open and t.is_dated and t.size]
        self.joiner = Joiner([*self.open, *headers], rules)
        self.joined = {table: self.joiner.joined(table) for table in self.open}
        # Each table that another refers to, with the headers of its keys.
        self.parents = {
            parent: [parent.headers[index] for index in reference.keys]
            for each in self.joined.values()
            for parent, reference in each.references
        }

    def choose(self) -> Source:
        sheets = self._tables_of_records()
        if len(sheets) == 1 and not self.joined[table := next(iter(sheets))].references:
            sheets = {table: self._open(self.joined[table], is_numbered=False)}
        self._share_date_order(sheets)
        self.source.parts = [Part(sheet) for sheet in sheets.values()]
        self._question_overlaps(list(sheets.values()))
        self._account_for_other_tables(sheets)
        self.source.possible_links = {
            table.name: links
            for table, sheet in sheets.items()
            if not sheet.positions.keys() & {"date", "period"}
            or table.name in self.rules.reading.links
            if (links := list(islice(possible_links(table, self.open), 50)))
        }
        return self.source

    def _check_names(self) -> None:
        reading, names = self.rules.reading, [table.name for table in self.tables]
        named = [reading.sheet, *reading.tables]
        for name in filter(None, named):
            if not name.endswith("*") and name.casefold() not in map(str.casefold, names):
                message = (
                    f"There is no sheet “{name}”. Choose one of the sheets: {', '.join(names)}."
                )
                self.source.errors.append(Problem(WHICH_SHEET, message))

    def _said_of(self, table: Loose) -> str:
        is_the_one = table.name.casefold() == self.rules.reading.sheet.casefold()
        return READ if is_the_one else self.rules.said_of(table.name)

    def _open(self, joined: Joined, is_numbered: bool = True, over: Reading | None = None) -> Sheet:
        table = joined.loose
        said = tab_names.values_in(table.name, self.rules.layout, joined.names, self.scope)
        names = dict(zip(joined.headers, joined.names, strict=True))
        bare_keys = [
            header
            for header in self.parents.get(table, ())
            if not names[header] or (is_a_row_number(header) and not self._is_named_for_kind(table))
        ]
        unsaid = Reading(columns=dict.fromkeys(bare_keys, ""), values=said)
        reading = (over or Reading()).over(joined.reading()).over(unsaid)
        sheet = open_one(joined.table(is_numbered), self.rules, reading, self.scope)
        sheet.notes |= {i: note for i, note in joined.notes.items() if not sheet.notes.get(i)}
        return sheet

    def _tables_of_records(self) -> dict[Loose, Sheet]:
        named = [t for t in self.open if t.name.casefold() == self.rules.reading.sheet.casefold()]
        sheets = {table: self._open(self.joined[table]) for table in named or self.open}
        plain = [
            t for t, s in sheets.items() if self._said_of(t) == READ or self._has_records(t, s)
        ]
        likely = [table for table, sheet in sheets.items() if self._may_have_records(table, sheet)]
        # A week's tab may lack only the date, which the other weeks have from their names.
        shapes = {tuple(table.headers) for table in plain if not self.joined[table].references}
        likely += [
            table
            for table, sheet in sheets.items()
            if tuple(table.headers) in shapes and self._has_own_values(table, sheet)
        ]
        if not (plain or likely):
            details = [table for table in sheets if table not in self.parents] or list(sheets)
            best = max(details, key=lambda table: (len(sheets[table].positions), table.size))
            likely = [table for table in details if table.headers == best.headers]
            # A row of either could be a redd, so they are asked about together.
            likely += [
                t for t, _ in self.joined[best].references if t in sheets and _is_whole(sheets[t])
            ]
        chosen = [table for table in sheets if table in (*plain, *likely)]
        has_its_own = any(map(self._is_named_for_kind, chosen))
        return {t: sheets[t] for t in chosen if not (has_its_own and self._is_of_another_kind(t))}

    def _is_named_for_kind(self, table: Loose) -> bool:
        return any(word in table.name.casefold() for word in self.rules.kind.table_words.split())

    def _is_of_another_kind(self, table: Loose) -> bool:
        is_wanted = self._said_of(table) == READ or self._is_named_for_kind(table)
        return not is_wanted and bool(_OF_SOME_KIND.search(table.name.casefold()))

    def _own_columns(self, table: Loose, sheet: Sheet) -> set[str]:
        """Of those that can make a row a record. A header table's tag colour cannot."""
        own = {
            t.name
            for i, t in sheet.targets.items()
            if i < len(sheet.given_headers) and i not in sheet.inherited
        }
        telling = self.rules.telling
        return own & (telling if table in self.parents else {*telling, *sheet.layout.required[-1]})

    def _has_records(self, table: Loose, sheet: Sheet) -> bool:
        return _is_whole(sheet) and self._has_own_values(table, sheet)

    def _has_own_values(self, table: Loose, sheet: Sheet) -> bool:
        return any(text for name in self._own_columns(table, sheet) for text in sheet.texts[name])

    def _may_have_records(self, table: Loose, sheet: Sheet) -> bool:
        """Its columns need an answer, and it is tied to the other tables or named for fish."""
        is_dated = bool(sheet.positions.keys() & {"date", "period"})
        is_of_fish = bool(_OF_FISH.search(table.name.casefold()))
        if not is_dated:
            has_records = bool(self._own_columns(table, sheet)) and table not in self.parents
            return has_records and (
                is_of_fish
                or shares_a_key(table, self.open)
                or any(possible_links(table, self.open))
            )
        asked = {p.column for p in sheet.errors if p.code == UNDECIDED}
        own = [
            Unread(sheet, index)
            for index, header in enumerate(sheet.given_headers)
            if header in asked and index not in sheet.inherited
        ]
        if table in self.parents and not is_of_fish:
            # A question about a survey's status is asked of its details, and makes it no record.
            return any(text[:1].isdigit() for column in own for text in column.texts)
        return bool(own) and (is_of_fish or sheet.is_joined)

    def _share_date_order(self, sheets: dict[Loose, Sheet]) -> None:
        """One tab's 10/14 shows how the same workbook's 10/07 is meant."""
        orders = {sheet.reading.date_order for sheet in sheets.values()} - {""}
        for table, sheet in sheets.items():
            if len(orders) == 1 and any(p.code == "ambiguous-date" for p in sheet.errors):
                sheets[table] = self._open(self.joined[table], over=Reading(date_order=min(orders)))

    def _question_overlaps(self, sheets: list[Sheet]) -> None:
        if names := [sheet.grid.name for sheet in in_doubt(sheets, self.rules)]:
            message = (
                f"These may hold the same records, as a copy or a summary would: {some(names)}. "
                "Say of each whether to read it or skip it."
            )
            self.source.errors.append(Problem(WHICH_SHEET, message))
            self.source.doubted_tables = names

    def _account_for_other_tables(self, sheets: dict[Loose, Sheet]) -> None:
        references: dict[Loose, list[Reference]] = {}
        for parent, reference in (
            each for table in sheets for each in self.joined[table].references
        ):
            references.setdefault(parent, []).append(reference)
        unread = []
        for table in self.tables:
            if table in sheets:
                fate = Use.USED, "Its rows are records"
            elif table in references:
                fate = Use.USED, self._account_for_parent(table, references[table])
            else:
                fate = Use.IGNORED, self._why_unread(table)
                unread += [table.name] * (table in self.open and table not in self.parents)
            if table in sheets or any(each.is_header for each in references.get(table, ())):
                self.source.headers_read.append(list(filter(None, table.headers)))
            self.source.tables.append(TableFate(table.name, *fate, table.size))
        if unread:
            read = some(f"“{table.name}”" for table in sheets)
            message = (
                f"Only {read} {'was' if len(sheets) == 1 else 'were'} read, not: {some(unread)}."
            )
            self.source.warnings.append(Problem("ignored-sheets", message))

    def _why_unread(self, table: Loose) -> str:
        if not table.size:
            return "It is empty"
        if table in self.open and not self.rules.reading.sheet:
            return "No records were recognised in it"
        return "It is set to be skipped"

    def _account_for_parent(self, table: Loose, references: list[Reference]) -> str:
        is_header = any(reference.is_header for reference in references)
        used = {index: why for reference in references for index, why in reference.columns.items()}
        self.source.other_columns += [
            ColumnFate(header, Use.USED, used[index], table.name)
            if index in used
            else ColumnFate(header, Use.IGNORED, "It is not passed on to other tables", table.name)
            for index, header in enumerate(table.headers)
            if header
        ]
        body = {row.number for row in table.rows}
        referred_to = {row for reference in references for row in reference.rows}
        joined = referred_to if is_header or table.counts_things else body
        empty = self._read_as_empty_surveys(table, body - joined)
        number = numbering(table.place, table.name)
        others = {row.number for row in table.all_rows} - body - {table.header.number}
        account = Account(map(number, (body - empty) | others))
        why = "the header of other rows" if is_header else "the meaning of a code"
        account.enter(map(number, joined), Fate.JOINED, why)
        account.leave_out(map(number, body - joined - empty), "a header with no rows")
        account.leave_out(map(number, others), "above the header, or the header again")
        self.source.account.take_in(account)
        if lone := sorted(body - joined - empty):
            message = f"No other table refers to {rows_named(lone)} of “{table.name}”, so nothing comes of them."
            self.source.warnings.append(Problem("unused-headers", message))
        return (
            "It holds the headers of other rows" if is_header else "It holds the meanings of codes"
        )

    def _read_as_empty_surveys(self, table: Loose, childless: set[int]) -> set[int]:
        """A survey of a reach that has no detail rows was made, and found nothing."""
        joined, nothing = self.joiner.joined(table), self.rules.kind.empty_survey
        if not (childless and nothing and {"date", "reach"} <= set(joined.names)):
            return set()
        withheld = {"latitude", "longitude", "river_mile", "colour", "", *self.rules.kind.amounts}
        unread = {
            h: "" for h, name in zip(joined.headers, joined.names, strict=True) if name in withheld
        }
        reading = Reading(columns=unread, values=nothing).over(joined.reading())
        sheet = open_one(
            replace(joined.table(True, childless), is_joined=True), self.rules, reading, self.scope
        )
        self.source.parts.append(Part(sheet, is_of_empty_surveys=True))
        return childless
