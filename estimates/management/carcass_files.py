"""`estimate --histories` and `--matrix`: carcass data from escapeMR's files, or from a table."""

from dataclasses import replace
from typing import Any

from django.core.management import CommandError

from estimates import conversion
from estimates.methods.carcasses import Carcasses
from estimates.methods.results import Result
from estimates.methods.table import RecoveryTable
from estimates.methods.unused import unused_flow, unused_intervals
from estimates.printing import Worked
from estimates.settings import RunSettings, label_for
from surveys.management import base
from surveys.sheets import escapemr, values
from surveys.sheets.histories import Histories
from surveys.sheets.matrix import read_matrix
from surveys.sheets.period_row import read_period_row
from surveys.sheets.problems import InputError, Problem, in_file


def estimate(settings: RunSettings, options: dict[str, Any]) -> Worked:
    data = _read_histories(options) if options["histories"] else _read_table(options["matrix"])
    result = with_unused_files(settings.apply(data), options).to_dict()
    return Worked(label_for(settings, result), result)


def _read_table(name: str) -> RecoveryTable:
    file = base.read_file(name)
    try:
        matrix = read_matrix(file.content)
    except InputError as error:
        raise error.within(file.name) from None
    return conversion.from_table(matrix.periods, matrix.warnings)


def _read_histories(options: dict[str, Any]) -> Carcasses:
    files = {role: base.read_file(options[role]) for role in escapemr.ROLES if options[role]}
    found = escapemr.read_files(files)
    if options["flow"]:
        _read_flow(found, base.read_file(options["flow"]))
    data = conversion.from_histories(found)
    if options["one_tag_left"] is None:
        return data
    if data.records("second-tag"):
        raise CommandError("The covariates already give second tags. Leave out --one-tag-left.")
    return data.with_two_tags(options["one_tag_left"])


def with_unused_files(result: Result, options: dict[str, Any]) -> Result:
    """Notes each file that was given, and that the method has no use for."""
    checks = {"flow": unused_flow, "intervals": unused_intervals}
    notes = [note for flag, check in checks.items() if options[flag] for note in check(result)]
    return replace(result, warnings=(*result.warnings, *notes))


def _read_flow(found: Histories, file: escapemr.File) -> None:
    what = "a flow reading, or NA, for each period"
    try:
        row = read_period_row(file.content, file.name, found.periods, _reading, what)
    except InputError as error:
        raise error.within(file.name) from None
    found.flow = row.values
    found.warnings += in_file(row.books.warnings, file.name)
    if len(readings := set(row.values) - {None}) < 2:
        has = "only one value" if readings else "no readings"
        message = f"Flow is not used, since {file.name} has {has}."
        found.warnings.append(Problem("flow-unused", message))


def _reading(text: str) -> float | None:
    """Gauges write -9999 and the like for no reading, so a negative flow is refused."""
    return None if text.casefold() in values.UNKNOWN else values.between(0, 1e7)(text)
