"""The tables of Access 97. Pages are laid out as the mdbtools project documents them."""

from collections.abc import Iterator
from struct import unpack_from
from typing import NamedTuple

from pyopenvba.access import _pages, _rows, _tdef

from surveys.sheets.unpacking.access import values
from surveys.sheets.unpacking.access.tables import (
    LINKED_TABLES,
    LOCAL_TABLE,
    Column,
    Table,
    is_users,
)

_PAGE_SIZE = 2048
_CATALOGUE_PAGE = 2
_INDEXES_AT, _INDEX_SIZE, _FIELD_SIZE = 43, 8, 18  # in a table's definition


class _Field(NamedTuple):
    """How a column is stored."""

    kind: int
    number: int  # its bit in a row's list of nulls
    place: int  # among the columns of varying length
    flags: int
    offset: int  # among the bytes of fixed length
    length: int

    @property
    def varies(self) -> bool:
        return not self.flags & _tdef.COLUMN_FIXED and self.kind != _tdef.TYPE_BOOLEAN


class _Entry(NamedTuple):
    """A line of the catalogue."""

    name: str
    kind: int
    page: int


class Jet3:
    def __init__(self, content: bytes) -> None:
        if len(content) % _PAGE_SIZE:
            raise ValueError("cut short")
        self._content = content
        self._header = _pages.toggle_definition_mask(content[:_PAGE_SIZE])
        self._encoding = f"cp{unpack_from('<H', self._header, _pages.OFFSET_CODE_PAGE)[0] or 1252}"

    def is_locked(self) -> bool:
        # The key that encrypts the pages comes just before the password's first letter.
        return any(self._header[_pages.OFFSET_ENCODING_KEY : _pages.OFFSET_PASSWORD + 1])

    def catalogue(self) -> Table:
        return self._table_at(_CATALOGUE_PAGE, "MSysObjects")

    def table_names(self) -> list[str]:
        return [entry.name for entry in self._entries() if entry.kind == LOCAL_TABLE]

    def link_names(self) -> list[str]:
        return [entry.name for entry in self._entries() if entry.kind in LINKED_TABLES]

    def table(self, name: str) -> Table:
        pages = {e.name: e.page for e in self._entries() if e.kind == LOCAL_TABLE}
        return self._table_at(pages[name], name)

    def _entries(self) -> Iterator[_Entry]:
        table = self.catalogue()
        names = [column.name for column in table.columns]
        for row in table.rows:
            cells = {name: value or b"" for name, value in zip(names, row, strict=True)}
            kind, flags, page = (
                int.from_bytes(cells[name], "little") for name in ("Type", "Flags", "Id")
            )
            if is_users(name := self._text(cells["Name"]), flags):
                yield _Entry(name, kind, page)

    def _table_at(self, page: int, name: str) -> Table:
        definition = self._definition(page)
        stated_rows, width, indexes = unpack_from("<I9xH4xI", definition, 12)
        at = _INDEXES_AT + indexes * _INDEX_SIZE
        fields = [
            _Field(*unpack_from("<BHH8xBHH", definition, at + number * _FIELD_SIZE))
            for number in range(width)
        ]
        at += width * _FIELD_SIZE
        columns: list[Column] = []
        for field in fields:
            end = at + 1 + definition[at]
            read = self._memo if field.kind == _tdef.TYPE_MEMO else self._text
            columns.append(values.column(self._text(definition[at + 1 : end]), field.kind, read))
            at = end
        rows = (_split(row, fields) for row in self._rows(page, page_map=definition[35:39]))
        return Table(name, columns, rows, stated_rows)

    def _page(self, number: int, kind: int) -> bytes:
        page = self._content[number * _PAGE_SIZE : (number + 1) * _PAGE_SIZE]
        if not page or page[0] != kind:
            raise ValueError("a page is missing")
        return page

    def _definition(self, number: int) -> bytes:
        """It may run over several pages, each of which names the next."""
        parts: dict[int, bytes] = {}
        while number and number not in parts:
            page = self._page(number, _pages.PAGE_TDEF)
            parts[number] = page[8:] if parts else page
            number = unpack_from("<I", page, 4)[0]
        return b"".join(parts.values())

    def _rows(self, owner: int, page_map: bytes) -> Iterator[bytes]:
        for number in self._mapped_pages(self._pointed_at(page_map)):
            start = number * _PAGE_SIZE
            if unpack_from("<B3xI", self._content, start) != (_pages.PAGE_DATA, owner):
                continue
            for flags, row in _slots(self._page(number, _pages.PAGE_DATA)):
                if not flags & _pages.ROW_DELETED:
                    yield self._pointed_at(row) if flags & _pages.ROW_OVERFLOW else row

    def _mapped_pages(self, page_map: bytes) -> Iterator[int]:
        """A map is a first page and a bit for each from there, or a list of pages of such bits."""
        if page_map[0] == _pages.USAGE_MAP_INLINE:
            yield from _set_bits(page_map[5:], unpack_from("<I", page_map, 1)[0])
            return
        for index, number in enumerate(unpack_from(f"<{(len(page_map) - 1) // 4}I", page_map, 1)):
            if number:
                bits = self._page(number, _pages.PAGE_USAGE_BITMAP)[4:]
                yield from _set_bits(bits, index * len(bits) * 8)

    def _pointed_at(self, pointer: bytes) -> bytes:
        slot, page = _pages.row_pointer(pointer)
        slots = _slots(self._page(page, _pages.PAGE_DATA))
        if slot >= len(slots):
            raise ValueError("a row is missing")
        return slots[slot][1]

    def _text(self, raw: bytes) -> str:
        return raw.decode(self._encoding, errors="replace")

    def _memo(self, raw: bytes) -> str:
        memo, pointer = _rows.decode_long_value_ref(raw), raw[4:8]
        if memo.kind == memo.KIND_INLINE:
            return self._text(memo.inline)
        if memo.kind == memo.KIND_SINGLE_PAGE:
            text = self._pointed_at(pointer)
        else:
            parts: dict[bytes, bytes] = {}
            while any(pointer) and pointer not in parts:
                part = self._pointed_at(pointer)
                parts[pointer], pointer = part[4:], part[:4]
            text = b"".join(parts.values())
        if len(text) < memo.length:
            raise ValueError("part of a memo is missing")
        return self._text(text[: memo.length])


def _set_bits(bits: bytes, first: int) -> Iterator[int]:
    return (first + at for at in range(len(bits) * 8) if bits[at // 8] >> at % 8 & 1)


def _slots(page: bytes) -> list[tuple[int, bytes]]:
    """Each row's flags and bytes. Rows are laid down from the end of the page."""
    entries = unpack_from(f"<{unpack_from('<H', page, 8)[0]}H", page, 10)
    bounds = [_PAGE_SIZE, *(entry & _pages.ROW_OFFSET_MASK for entry in entries)]
    return [(entry, page[bounds[at + 1] : bounds[at]]) for at, entry in enumerate(entries)]


def _split(row: bytes, fields: list[_Field]) -> list[bytes | None]:
    """A row is its number of columns, its values, where they start, and a bit for each not null."""
    width = row[0]
    nulls_at = len(row) - (width + 7) // 8
    filled = set(_set_bits(row[nulls_at:], 0)) & set(range(width))
    has_varying = any(field.varies and field.number in filled for field in fields)
    starts = _starts(row, nulls_at) if has_varying else []
    cells: list[bytes | None] = []
    for field in fields:
        if field.number not in filled:
            cells.append(None)
        elif field.kind == _tdef.TYPE_BOOLEAN:
            cells.append(b"")
        elif field.varies:
            cells.append(_within(row, starts[field.place], starts[field.place + 1]))
        else:
            cells.append(_within(row, 1 + field.offset, 1 + field.offset + field.length))
    return cells


def _within(row: bytes, start: int, end: int) -> bytes:
    if not 1 <= start <= end <= len(row):
        raise ValueError("a value lies outside its row")
    return row[start:end]


def _starts(row: bytes, nulls_at: int) -> list[int]:
    """Where each value of varying length starts, and the last ends. They are listed backwards.

    Each is one byte, so a long row also lists the first column past each multiple of 256.
    """
    count, jump_count = row[nulls_at - 1], (len(row) - 1) // 256
    first_at = nulls_at - 2 - jump_count
    needed = min(jump_count, (first_at - count) // 256)  # the last can be a placeholder
    jumps = [row[nulls_at - 2 - jump] for jump in range(needed)]
    return [
        row[first_at - place] + 256 * sum(jump <= place for jump in jumps)
        for place in range(count + 1)
    ]
