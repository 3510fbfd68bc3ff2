"""Save a held row with a biologist's corrections, or discard it."""

import csv
import io
from collections.abc import Mapping
from typing import Any

from surveys.changes.journal import Journal
from surveys.changes.writing import conflict, mark_changed, need_reason, save, writing
from surveys.imports.importers import KINDS
from surveys.imports.sheets import SheetImporter
from surveys.intake.commit import commit
from surveys.intake.plan.sheets import plan_records
from surveys.intake.plan.types import ADD, Plan, Terms
from surveys.intake.records import read_records
from surveys.intake.rows import shape_rows
from surveys.intake.seasons import scope_of
from surveys.intake.tables import open_table
from surveys.models import HeldRow, Outcome, User
from surveys.sheets.columns import COUNT, Reading
from surveys.sheets.problems import InputError, Problem, refusal


def settle(
    held: HeldRow, texts: Mapping[str, str] | None, user: User, reason: str, create: bool = False
) -> list[Problem]:
    """`texts` are the cells to change, by column name. None discards the row. Returns the warnings."""
    need_reason(reason)
    with writing(held.season):
        held.refresh_from_db()
        if held.outcome != Outcome.HELD:
            raise conflict("already-decided", "This row is no longer held.")
        warnings = (
            []
            if texts is None
            else _save_mended(held, texts, Journal(user, reason, held.upload), create)
        )
        held.outcome = Outcome.DISCARDED if texts is None else Outcome.SAVED
        held.reason, held.resolved_by = reason, user
        save(held, user, reason)
        mark_changed(held.season, batch=True)
        return warnings


def _save_mended(
    held: HeldRow, texts: Mapping[str, str], journal: Journal, create: bool
) -> list[Problem]:
    cells = {column: text for _, column, text in held.cells if column}
    for column in texts.keys() - cells.keys():
        raise refusal("bad-value", "The row has no such column.", column=column)
    held.mended = {name: text for name, text in texts.items() if text != cells[name]}
    plan = _plan(held, cells | held.mended, create)
    commit(plan, journal)
    # Undoing the upload must take back what its mended rows did too.
    upload, done = held.upload, journal.to_dict()
    upload.refresh_from_db(fields=["journal"])
    upload.journal |= {name: upload.journal.get(name, []) + rows for name, rows in done.items()}
    upload.save(update_fields=["journal"])
    return [
        problem for problem in plan.warnings if problem.code not in ("missed-reach", "may-correct")
    ]


def _plan(held: HeldRow, cells: Mapping[str, str], create: bool) -> Plan[Any]:
    """The row goes in as a sheet of its own, read as its file was."""
    importer = KINDS[held.upload.kind]
    assert issubclass(importer, SheetImporter)
    kind, report = importer.of, held.upload.report
    was_read = report["readings"][held.table] if held.table else report["reading"]
    reading = Reading(
        # One of several counts in a row has its target for a name: see Sheet.cell_keys.
        columns={name: name.rpartition(" #")[0] for name in cells if " #" in name},
        codes=was_read["codes"],
        date_order=was_read["date_order"],
        length_unit=was_read["length_unit"],
        bare_totals=COUNT,
    )
    scope = scope_of(held.season, kind)
    sheet = open_table(kind, _as_file(cells), reading, scope)
    records = read_records(kind, sheet, shape_rows(kind, sheet, scope), held.upload.name)
    if sheet.errors:
        raise InputError(*(Problem(p.code, p.message, column=p.column) for p in sheet.errors))
    if not records:
        raise refusal("missing-value", "That leaves nothing to save. Discard the row instead.")
    terms = Terms(frozenset(kind.stated(sheet, records)), create=create, overlap=ADD)
    plan = plan_records(kind, held.season, records, terms)
    plan.errors = [Problem(p.code, p.message, column=p.column) for p in plan.errors]
    return plan


def _as_file(cells: Mapping[str, str]) -> bytes:
    text = io.StringIO("sep=,\n")
    text.seek(0, io.SEEK_END)
    csv.writer(text, quoting=csv.QUOTE_ALL).writerows([cells.keys(), cells.values()])
    return text.getvalue().encode()
