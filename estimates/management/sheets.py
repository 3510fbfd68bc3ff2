"""A ledger's sheet, read for an estimate with no season and no database."""

from django.core.management import CommandError

from estimates.methods.notices import Notice
from surveys.intake.records import read_records
from surveys.intake.rows import shape_rows
from surveys.ledgers.base import Ledger, Values
from surveys.management import base, reading
from surveys.sheets.columns import Reading
from surveys.sheets.problems import InputError, one_for_each_habit


def read_rows(ledger: Ledger, name: str, answers: Reading, notices: list[Notice]) -> list[Values]:
    """What is doubtful in the file is added to `notices`."""
    file = base.read_file(name)
    try:
        sheet = ledger.open(file.content, answers)
        lines = read_records(ledger, sheet, shape_rows(ledger, sheet), file.name)
        if sheet.errors:
            raise InputError(*sheet.errors)
    except InputError as error:
        raise CommandError(reading.explain(error.within(file.name).problems)) from None
    notices += [
        Notice(problem.code, str(problem), "") for problem in one_for_each_habit(sheet.warnings)
    ]
    if sheet.ignored:
        message = f"These columns of {file.name} were ignored: {', '.join(sheet.ignored)}."
        notices.append(
            Notice("ignored-columns", message, "Use --map if one of them matters.", "note")
        )
    return [line.values for line in lines]
