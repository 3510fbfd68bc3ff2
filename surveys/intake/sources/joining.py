"""Give each row its header's cells, and put labels in the place of look-up codes."""

from collections.abc import Sequence
from dataclasses import dataclass, field, fields, replace

from surveys.intake.sources.links import Link, is_like_a_key, is_named_for, links_of, stem_of
from surveys.intake.sources.loose import Key, Loose, Rules
from surveys.sheets.columns import Column, Reading, header_key
from surveys.sheets.grid import MOST_COLUMNS, Grid, Row
from surveys.sheets.headers import target_of
from surveys.sheets.problems import Problem, refusal
from surveys.sheets.row_numbers import numbering
from surveys.sheets.tables import Table
from surveys.sheets.values import UNKNOWN

NO_HEADER = "no-header"
_LONGEST_CHAIN = 8  # tables
_MOST_JOINED_COLUMNS = 2 * MOST_COLUMNS
_MOST_RIVALS = 5  # of the rows that share a key, enough for a message
_NEVER_PASSED_ON = {"comment", "record_id", "action", "chopped"}
_POSITION = {"latitude", "longitude", "river_mile"}


@dataclass(eq=False)
class Reference:
    """What some table took from this one."""

    is_header: bool  # or else a look-up
    keys: tuple[int, ...]  # the columns that name its rows
    rows: set[int]
    columns: dict[int, str] = field(default_factory=dict)  # with what each was used for


@dataclass
class Joined:
    loose: Loose
    headers: list[str]
    rows: list[Row]  # in the order of the loose table's, and as wide as `headers`
    names: list[str]
    inherited: dict[int, str] = field(default_factory=dict)
    mapped: dict[str, str] = field(default_factory=dict)  # what the joins show a header to mean
    notes: dict[int, str] = field(default_factory=dict)
    faults: list[Problem] = field(default_factory=list)
    references: list[tuple[Loose, Reference]] = field(default_factory=list)  # through any chain
    keys: set[int] = field(default_factory=set)
    has_header_table: bool = False
    chain_length: int = 1  # in tables, with this one

    def reading(self) -> Reading:
        said = self.loose.rules.reading_for(self.loose.name, self.headers)
        return said.over(Reading(columns=self.mapped))

    def table(self, is_numbered: bool, only: set[int] | None = None) -> Table:
        """`only` picks some of its rows, and leaves out its title."""
        loose, grid = self.loose, self.loose.grid
        number = numbering(loose.place, loose.name) if is_numbered else int
        body = {row.number: row.cells for row in self.rows}
        listed = []
        for at, cells in loose.all_rows:
            if at == loose.header.number or only is None or at in only:
                is_header = at >= loose.header.number and at not in body
                extra = cells[len(loose.headers) :] if grid.typed and at in body else []
                listed.append(
                    Row(number(at), self.headers if is_header else body.get(at, cells) + extra)
                )
        as_given = {each.name: getattr(grid, each.name) for each in fields(Grid)}
        return replace(
            Table(**as_given),
            warnings=tuple(replace(p, row=p.row and number(p.row)) for p in grid.warnings),
            merged=tuple(
                s._replace(top=number(s.top), bottom=number(s.bottom)) for s in grid.merged
            ),
            hidden_rows=frozenset(map(number, grid.hidden_rows)),
            listed=tuple(listed),
            header_number=number(loose.header.number),
            is_joined=self.has_header_table,
            inherited=self.inherited,
            keys=frozenset(self.keys),
            faults={number(p.row): replace(p, row=number(p.row)) for p in self.faults if p.row},
        )


class Joiner:
    def __init__(self, tables: Sequence[Loose], rules: Rules) -> None:
        self.tables, self.rules = tables, rules
        self._done: dict[Loose, Joined] = {}

    def joined(self, table: Loose, below: tuple[Loose, ...] = ()) -> Joined:
        """`below` are the tables that wait for this one, and that it must not refer back to."""
        if table not in self._done:
            joined = _as_it_stands(table)
            for link in links_of(table, self.tables):
                if link.parent in below:
                    continue
                parent = self.joined(link.parent, (*below, table))
                if parent.chain_length < _LONGEST_CHAIN:
                    _follow(joined, link, parent)
            _distrust_bare_codes(joined)
            self._done[table] = joined
        return self._done[table]


def _as_it_stands(table: Loose) -> Joined:
    width = len(table.headers)
    if not table.grid.typed:
        width = max([width, *(len(row.cells) for row in table.rows)])
    padding = [""] * width
    rows = [Row(number, (cells + padding)[:width]) for number, cells in table.rows]
    return Joined(table, (table.headers + padding)[:width], rows, (table.names + padding)[:width])


def _follow(child: Joined, link: Link, parent: Joined) -> None:
    by_key: dict[Key, list[Row]] = {}
    for key, row in zip(link.parent.keys_in(link.parent_columns), parent.rows, strict=True):
        by_key.setdefault(key, []).append(row)
    keys = child.loose.distinct_keys(link.columns)
    referred_to = {row.number for key in keys for row in by_key.get(key, ())}
    different = {key: _different_rows(by_key.get(key, [])) for key in keys}
    found = [different.get(key, []) for key in child.loose.keys_in(link.columns)]
    is_header = link.parent.is_dated or parent.has_header_table
    reference = Reference(is_header, link.parent_columns, referred_to)
    if not is_header and len(link.columns) == 1:
        _put_labels(child, link, parent, found, reference)
    if is_header or is_like_a_key(child.headers[link.columns[0]]):
        _pass_on_cells(child, link, parent, found, reference)
    if reference.columns:
        reference.columns |= dict.fromkeys(
            link.parent_columns, "It names the row, for other tables"
        )
        references = [*child.references, (link.parent, reference), *parent.references]
        child.references = list(dict.fromkeys(references))
        child.chain_length = max(child.chain_length, parent.chain_length + 1)


def _different_rows(rows: list[Row]) -> list[Row]:
    """A row that was entered twice over is no rival to itself."""
    return list({tuple(row.cells): row for row in rows}.values())[:_MOST_RIVALS]


# Header tables.


def _pass_on_cells(
    child: Joined, link: Link, parent: Joined, found: list[list[Row]], reference: Reference
) -> None:
    kind, key_name = child.loose.rules.kind, child.names[link.columns[0]]
    gives_date = reference.is_header and not (child.loose.is_dated or child.has_header_table)
    withheld = {*_NEVER_PASSED_ON, *kind.amounts, *kind.marks_one, kind.identity.name} - {""}
    if not key_name or key_name != kind.identity.name:
        withheld |= _POSITION
    if not gives_date:  # a row with a day of its own is a later sighting of that fish or redd
        withheld.discard(kind.identity.name)
    passed = [
        index
        for index, (header, name) in enumerate(zip(parent.headers, parent.names, strict=True))
        if header and name not in withheld and (name or reference.is_header)
        if index not in (*link.parent_columns, *reference.columns)
    ]
    gained = {parent.names[index] for index in passed} - set(child.names)
    is_needed = bool(gained & {*kind.identity.survey, *kind.belongs_by})
    for index in _copy_columns(child, parent, passed, found):
        reference.columns[index] = f"It is passed on to the rows of “{child.loose.name}”"
    if gives_date or is_needed:
        _note_rows_with_no_header(child, link, parent, found, reference.is_header)
    if gives_date:
        child.has_header_table = True
        child.keys.update(link.columns)
        reference.columns.setdefault(link.parent_columns[0], "")
        for index in link.columns:
            child.notes[index] = f"It joins each row to its header in “{link.parent.name}”"
            child.mapped[child.headers[index]] = ""
            child.names[index] = ""


def _copy_columns(
    child: Joined, parent: Joined, indexes: list[int], found: list[list[Row]]
) -> list[int]:
    """Where the detail table has a column too, the header only fills its blanks."""
    own_names, own_keys = list(child.names), set(map(header_key, child.headers))
    copied = []
    for index in indexes:
        header, name = parent.headers[index], parent.names[index]
        if name and name in own_names:
            at = own_names.index(name)
        elif header_key(header) not in own_keys:
            at = _add_column(child, header, name, parent.inherited.get(index, parent.loose.name))
        else:
            continue
        for row, rows in zip(child.rows, found, strict=True):
            if len(rows) == 1 and not row.cells[at]:
                row.cells[at] = rows[0].cells[index]
        copied.append(index)
    return copied


def _add_column(child: Joined, header: str, name: str, origin: str) -> int:
    at, rules = len(child.headers), child.loose.rules
    if at >= _MOST_JOINED_COLUMNS:
        message = f"With its headers' columns, “{child.loose.name}” has over {at:,}. Remove some."
        raise refusal("too-large", message)
    child.inherited[at] = origin
    if name and name != target_of(header, rules.layout, rules.reading).name:
        child.mapped[header] = name
    child.headers.append(header)
    child.names.append(name)
    for row in child.rows:
        row.cells.append("")
    return at


def _note_rows_with_no_header(
    child: Joined, link: Link, parent: Joined, found: list[list[Row]], needs_a_key: bool
) -> None:
    """A row whose header has no header of its own has none either."""
    table, header = link.parent.name, child.headers[link.columns[-1]]
    parents_faults = {problem.row: problem.message for problem in parent.faults}
    keys = child.loose.keys_in(link.columns)
    for row, has_key, headers in zip(child.rows, keys, found, strict=True):
        if len(headers) == 1:
            message = parents_faults.get(headers[0].number, "")
        elif has_key or needs_a_key:
            key = ", ".join(f"{child.headers[i]} {row.cells[i] or 'blank'}" for i in link.columns)
            message = (
                f"“{table}” has several rows with {key}, so this row's survey is not known."
                if headers
                else f"“{table}” has no row with {key}, so this row has no survey."
            )
        else:
            message = ""
        if message:
            child.faults.append(Problem(NO_HEADER, message, row.number, header))


# Look-up tables.


def _put_labels(
    child: Joined, link: Link, parent: Joined, found: list[list[Row]], reference: Reference
) -> None:
    at, rules = link.columns[0], child.loose.rules
    header = child.headers[at]
    name = child.names[at] or target_of(stem_of(header), rules.layout, rules.reading).name
    column = rules.layout.by_name.get(name)
    codes = child.loose.texts_in(at)
    is_look_up = link.authority or is_named_for(link.parent, header) or len(parent.headers) == 2
    # A reach's own code, such as R1, is what its other files will call it too.
    says_enough = column and column.codes is None and not is_like_a_key(header)
    if (
        says_enough
        or not is_look_up
        or name in (*rules.kind.amounts, rules.kind.identity.name or None)
    ):
        return
    if (label := _label_column(link, parent, column)) is None or not codes:
        return
    identity = rules.kind.identity
    if not name and parent.names[label] in {*identity.survey, *rules.kind.belongs_by} - {
        *child.names
    }:
        name = parent.names[label]  # as a SiteID stands for its site's reach
        column = rules.layout.by_name[name]
    if name in identity.survey and name != identity.who:
        _note_rows_with_no_header(child, link, parent, found, needs_a_key=False)
    for row, rows in zip(child.rows, found, strict=True):
        if labels := {each.cells[label] for each in rows} - {""}:
            row.cells[at] = " or ".join(sorted(labels))
        elif _is_bare_code(row.cells[at], column):
            row.cells[at] = f"code {row.cells[at]}"
    reference.columns[label] = f"It gives the meanings of “{header}”"
    child.notes[at] = f"looked up in “{link.parent.name}”"
    if name and not child.names[at] and header_key(header) not in rules.reading.columns:
        child.mapped[header] = child.names[at] = name


def _label_column(link: Link, parent: Joined, column: Column | None) -> int | None:
    """The column whose words we can read best, or else the one that is named for the table."""

    def merit(index: int) -> tuple[int, bool, bool, int]:
        texts, header = link.parent.texts_in(index), parent.headers[index]
        words = [text.casefold() for text in texts if not text.isdigit()]
        known = sum(
            1 + (len(word) > 2) for word in words if column and word in (column.codes or ())
        )
        is_named = is_named_for(link.parent, header) or "name" in header.casefold()
        return known, bool(words), is_named and not is_like_a_key(header), -index

    others = [
        index
        for index, header in enumerate(link.parent.headers)
        if header and index not in link.parent_columns and "active" not in header.casefold()
    ]
    return max(others, key=merit, default=None)


def _is_bare_code(text: str, column: Column | None) -> bool:
    """A look-up's 1 must never be read as our own 1, which means yes."""
    if column is None or text.casefold() in UNKNOWN or not text.lstrip("-").isdigit():
        return False
    if column.codes is None:
        return column.name == "sampling_rate"
    return len(text) < 6 or text not in column.codes  # a long number is a species' ITIS number


def _distrust_bare_codes(joined: Joined) -> None:
    """Where the look-up table that a profile names is missing, each code must be asked about."""
    rules = joined.loose.rules
    for header in rules.profile.look_ups:
        at = joined.loose.by_key.get(header_key(header))
        if at is not None and at not in joined.notes:
            column = rules.layout.by_name.get(joined.names[at])
            for _, cells in joined.rows:
                if _is_bare_code(cells[at], column):
                    cells[at] = f"code {cells[at]}"
