"""Mark-recovery matrices, laid out as Snider's tables 9 and 11."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from estimates import inputs
from estimates.methods.arrays import Array
from estimates.models import EstimateRun
from reports.document import Block, Cell, Heading, Table, Text
from reports.sections.subject import Subject
from reports.sections.tabulating import (
    TOTAL,
    carcasses,
    part_of,
    percent,
    periods_in_words,
    sentences,
)
from surveys.models import RecoveryTable


class _Matrix(NamedTuple):
    name: str
    periods: list[int]
    examined: list[float | None]
    tagged: Array
    recoveries: Array  # by period of tagging, then of recovery
    has_ratios: bool = False  # Schaefer's estimate is worked from them
    note: str = ""

    def holds_the_same(self, other: "_Matrix") -> bool:
        return np.array_equal(self.tagged, other.tagged) and np.array_equal(
            self.recoveries, other.recoveries
        )


def matrices(subject: Subject) -> Iterator[Block]:
    """Those that the estimate used, and then any others that the season stores."""
    runs = [run for run in subject.bases if run.is_mark_recapture]
    found = [_of_run(run, is_named=len(subject.bases) > 1) for run in runs]
    for table in subject.season.recoverytable_set.all():
        stored = _of_table(table)
        same = [
            index for index, used in enumerate(found[: len(runs)]) if used.holds_the_same(stored)
        ]
        for index in same:
            found[index] = found[index]._replace(name=stored.name, note=stored.note)
        if not same:
            unused = "The estimate was not made from this table." * bool(subject.bases)
            found.append(stored._replace(note=sentences(stored.note, unused)))
    for number, matrix in enumerate(found, 1):
        key = "matrix" if number == 1 else f"matrix-{number}"
        yield Text(_in_words(matrix), cites=[key])
        yield _table(matrix, key)


def _of_run(run: EstimateRun, is_named: bool) -> _Matrix:
    rows = run.result["periods"]
    sampled = [row["period"] for row in rows if row["sampling_rate"] > 1]
    return _Matrix(
        run.label.partition(":")[0] if is_named else "",
        [row["period"] for row in rows],
        [row["examined"] for row in rows],
        np.array([row["marked"] or 0 for row in rows], float),
        np.array(run.result["recoveries"], float),
        run.result["method"] == "schaefer",
        sentences(
            "A recaptured carcass that was released again counts as tagged in that period.",
            f"Counts are not expanded for subsampling in {periods_in_words(sampled)}."
            if sampled
            else "",
        ),
    )


def _of_table(table: RecoveryTable) -> _Matrix:
    return _Matrix(
        table.name,
        [row["period"] for row in table.rows],
        [row["examined"] for row in table.rows],
        np.array([row["marked"] or 0 for row in table.rows], float),
        inputs.from_table(table.rows).observed.recoveries,
        note=f"Source: {table.source.removesuffix('.')}." if table.source else "",
    )


def _in_words(matrix: _Matrix) -> str:
    tagged, recovered = matrix.tagged[:-1].sum(), matrix.recoveries.sum()
    words = f"In “{matrix.name}”, crews" if matrix.name else "Crews"
    words += f" released {carcasses(tagged, 'tagged')}"
    words += " before the last period" * bool(matrix.tagged[-1])
    if not recovered:
        return f"{words}, and recaptured none."
    at_once = np.trace(matrix.recoveries, offset=1) / recovered
    return (
        f"{words} and recaptured {recovered:,.0f} ({percent(recovered / tagged)}). Of the "
        f"recaptures, {percent(at_once)} were made in the next period surveyed."
    )


def _table(matrix: _Matrix, key: str) -> Table:
    """A row for each period of recovery, and a column for each in which tags could be recovered."""
    marking = np.flatnonzero(matrix.tagged[:-1])
    cells, tagged = matrix.recoveries[marking], matrix.tagged[marking]
    rows: list[list[Cell]] = []
    for index, (period, examined) in enumerate(zip(matrix.periods, matrix.examined, strict=True)):
        if index or examined:
            found = cells[:, index]
            ratio = part_of(examined or 0, found.sum())
            rows.append([period, *(n or None for n in found), found.sum(), examined, ratio])
    totals, counted = cells.sum(axis=1), sum(filter(None, matrix.examined))
    bold = [len(rows), len(rows) + 1]
    rows.append([TOTAL, *totals, totals.sum(), counted, None])
    rows.append(["Carcasses tagged", *tagged, None, None, None])
    headings = [
        Heading("Period of recovery", "id"),
        *(Heading(str(matrix.periods[i])) for i in marking),
    ]
    headings += [Heading("Tags recovered"), Heading("Carcasses counted")]
    if matrix.has_ratios:
        headings.append(Heading("Counted / recovered", "2"))
        # As text, since these columns otherwise hold whole numbers.
        ratios = [f"{t / r:.2f}" if r else None for t, r in zip(tagged, totals, strict=True)]
        rows.append(["Tagged / recovered", *ratios, None, None, None])
    return Table(
        "Mark-recovery matrix" + f": {matrix.name}" * bool(matrix.name),
        headings,
        [row[: len(headings)] for row in rows],
        sentences(
            "Numbered columns are periods of tagging, and an empty cell is no recoveries. Carcasses "
            "counted include recaptures.",
            _ends_note(matrix),
            matrix.note,
        ),
        bold,
        blank="",
        key=key,
        caption="Tagging and recapture of carcasses by survey period"
        + f" (“{matrix.name}”)" * bool(matrix.name),
    )


def _ends_note(matrix: _Matrix) -> str:
    first, second = matrix.periods[:2] if len(matrix.periods) > 1 else (None, None)
    late = matrix.tagged[-1]
    return sentences(
        f"Period {first} has no count of its own, and is taken to be in period {second}'s."
        * (second is not None and not matrix.examined[0]),
        f"The last period's releases ({late:,.0f}) could not be recovered, and have no column."
        * bool(late),
    )
