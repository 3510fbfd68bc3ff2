"""Names for the tables of one upload, which are short and differ from one another."""

import posixpath
from collections import Counter


def choices(path: str, table: str) -> list[str]:
    """From shortest to fullest. `path` is within a zip, and `table` is within that file."""
    if not path:
        return [table]
    without_extension = posixpath.splitext(path)[0]
    files = [posixpath.basename(without_extension), without_extension, path]
    return [table, *(f"{file}/{table}" for file in files)] if table else files


def distinct(tables: list[list[str]]) -> list[str]:
    """Each table's first choice that is no other table's, or else its last with a number."""
    wanted = Counter(name for names in tables for name in set(map(str.casefold, names)))
    chosen = []
    for number, names in enumerate(tables, 1):
        unshared = (name for name in names if wanted[name.casefold()] == 1)
        name = next(unshared, "")
        if not name:
            name = f"{names[-1]} ({number})"
            while name.casefold() in wanted:
                name += "+"
        chosen.append(name)
    return chosen
