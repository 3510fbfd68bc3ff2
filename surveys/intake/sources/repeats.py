"""A record that the season can keep only once may stand in two of a file's tables."""

from collections.abc import Hashable

from surveys.intake.kind import Kind, R
from surveys.intake.sources.source import Source
from surveys.sheets.problems import Problem


def without_repeats(kind: Kind[R], records: list[R], source: Source) -> list[R]:
    """The later row is an error. Within one table, the kind has combined such rows already."""
    if len(source.parts) < 2:
        return records
    first_of: dict[Hashable, R] = {}
    faulty: set[int] = set()
    for record in records:
        key = kind.unique_key(record)
        if key is not None and (first := first_of.setdefault(key, record)) is not record:
            message = f"Row {first.row} is of the same thing: {kind.describe_record(first)}."
            faulty.update(rows := kind.rows_of(record))
            source.errors += [Problem("repeated-row", message, row) for row in rows]
    return [record for record in records if faulty.isdisjoint(kind.rows_of(record))]
