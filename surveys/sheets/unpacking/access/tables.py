"""What the readers of both generations of Access file give."""

from collections.abc import Callable, Iterator
from typing import NamedTuple, Protocol

from pyopenvba.access_read import AccessError

# The kinds of object in a database's catalogue.
LOCAL_TABLE = 1
LINKED_TABLES = (4, 6)  # by ODBC, and to another file

_SYSTEM_FLAGS = 0x80000002


class Column(NamedTuple):
    name: str
    decode: Callable[[bytes], str]
    null: str = ""

    def text(self, value: bytes | None) -> str | None:
        """None if the value is damaged."""
        try:
            return self.null if value is None else self.decode(value)
        except (AccessError, ValueError, OverflowError):
            return None


class Table(NamedTuple):
    name: str
    columns: list[Column]
    rows: Iterator[list[bytes | None]]
    stated_rows: int
    count_keys: Callable[[], int | None] = lambda: None  # the entries in its primary key


class Database(Protocol):
    def is_locked(self) -> bool: ...

    def catalogue(self) -> Table:
        """The system table that lists the others."""

    def table_names(self) -> list[str]: ...

    def link_names(self) -> list[str]: ...

    def table(self, name: str) -> Table: ...


def is_users(name: str, flags: int) -> bool:
    """Access keeps a deleted table for a while, under a name that starts with ~TMP."""
    return not flags & _SYSTEM_FLAGS and not name.lower().startswith(("msys", "usys", "~tmp"))
