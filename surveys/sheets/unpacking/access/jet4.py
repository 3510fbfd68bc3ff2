"""The tables of Access 2000 and later, through pyOpenVBA.

Its own `Table.rows` fails on a calculated column, on one damaged cell, and on a row that is older
than the table's first text column. So each row is taken from it as bytes.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from pyopenvba import access
from pyopenvba.access import _lval, _rows, _tdef

from surveys.sheets.unpacking.access import values
from surveys.sheets.unpacking.access.tables import (
    LINKED_TABLES,
    LOCAL_TABLE,
    Column,
    Table,
    is_users,
)

_CALCULATED = 0xC0


class Jet4:
    def __init__(self, content: bytes) -> None:
        self._database = access.AccessDatabase(content)

    def is_locked(self) -> bool:
        header = self._database.header
        return bool(header.encoding_key) or any(header.password[:2])

    def catalogue(self) -> Table:
        return self.table("MSysObjects")

    def table_names(self) -> list[str]:
        return self._names(LOCAL_TABLE)

    def link_names(self) -> list[str]:
        return self._names(*LINKED_TABLES)

    def _names(self, *kinds: int) -> list[str]:
        entries = self._database.catalog()
        return [e.name for e in entries if e.type in kinds and is_users(e.name, e.flags)]

    def table(self, name: str) -> Table:
        table = self._database.table(name)
        columns = [self._column(table, column) for column in table.columns]
        return Table(name, columns, _stored_rows(table), table.row_count, partial(_keys, table))

    def _column(self, table: access.Table, column: _tdef.ColumnDef) -> Column:
        if column.misc_flags & _CALCULATED == _CALCULATED:
            kind = table.column_properties(column.name).get("ResultType")
            kind = kind if isinstance(kind, int) else column.type_code
            return values.calculated(column.name, kind, self._reader(kind))
        if column.type_code == _tdef.TYPE_COMPLEX:
            choices = self._choices(table, column)
            return Column(column.name, lambda key: "; ".join(choices.get(key, [])))
        read = self._reader(column.type_code)
        return values.column(
            column.name, column.type_code, lambda raw: _rows.decode_text(read(raw)), column.scale
        )

    def _reader(self, kind: int) -> Callable[[bytes], bytes]:
        """A row may hold only a pointer to its memo."""
        return self._long_value if kind == _tdef.TYPE_MEMO else bytes

    def _long_value(self, raw: bytes) -> bytes:
        return _lval.read_long_value(self._database.store, _rows.decode_long_value_ref(raw))

    def _choices(self, table: access.Table, column: _tdef.ColumnDef) -> dict[bytes, list[str]]:
        """A column that allows several values keeps them in a hidden table, under each row's key."""
        listed = self._database.complex_columns(table.name)
        hidden = self.table(next(c.flat_table for c in listed if c.column == column.name))
        names = [each.name for each in hidden.columns]
        if "Value" not in names:  # attachments, or a memo's earlier versions
            return {}
        key_at = next(at for at, name in enumerate(names) if name.startswith("_"))
        value_at = names.index("Value")
        choices: dict[bytes, list[str]] = {}
        for row in hidden.rows:
            if (key := row[key_at]) and (value := row[value_at]):
                choices.setdefault(key, []).append(hidden.columns[value_at].decode(value))
        return choices


def _stored_rows(table: access.Table) -> Iterator[list[bytes | None]]:
    definition = table.definition
    # A row from before the first column of varying length has no list of those columns' places.
    all_fixed = replace(definition, var_column_count=0)
    varying = [column.number for column in definition.columns if not column.is_fixed]
    first_varying = min(varying, default=definition.max_columns)
    for _page, _slot, row in table.raw_rows():
        width = int.from_bytes(row[:2], "little")
        if not 0 < width <= definition.max_columns:
            raise ValueError("not one of this table's rows")
        cells = _rows.split_row(definition if width > first_varying else all_fixed, row).values
        yield [cells[column.number] for column in definition.columns]


def _keys(table: access.Table) -> int | None:
    key = table.primary_key
    return sum(1 for _ in key.entries()) if key else None
