"""An upload's report, as a command prints it."""

from collections.abc import Iterator, Mapping
from typing import Any

from surveys.imports.report import rows_in
from surveys.intake.plan.questions import AMBIGUOUS_OVERLAP
from surveys.intake.plan.types import ASK
from surveys.management import reading
from surveys.sheets.problems import Problem, counted, rows_named, some

_FOR_PROGRAMS = (
    "added", "unchanged", "changed", "removed", "held", "left_out", "total", "account", "answers",
    "errors", "warnings", "error_count", "warning_count", "differences", "creates", "ignored_columns",
    "totals_answers", "profiles", "elsewhere",
)  # fmt: skip


def for_programs(report: Mapping[str, Any]) -> dict[str, Any]:
    return {name: report[name] for name in _FOR_PROGRAMS}


def for_people(report: Mapping[str, Any], outcome: str) -> Iterator[str]:
    if report["profiles"]:
        yield f"Read with the profile: {'; '.join(report['profiles'])}."
    if total := report["total"]:
        yield f"{total['label']} in the season: {total['before']:,.10g} before, {total['after']:,.10g} after."
    if not report["errors"]:
        yield from _account(report["account"])
    for problem in report["warnings"]:
        yield f"Warning: {Problem(**problem)}"
    for difference in report["differences"] if not report["errors"] else ():
        yield f"Differs: {difference['record']}: {difference['change']}"
    if report["ignored_columns"]:
        yield f"Ignored columns: {', '.join(report['ignored_columns'])}"
    if not report["errors"]:
        counts = ", ".join(f"{report[name]:,} {name}" for name in _FOR_PROGRAMS[:4])
        new = f" New: {'; '.join(report['creates'])}." if report["creates"] else ""
        yield f"{outcome}. Rows: {counts}.{new}"


def _account(account: Mapping[str, Any]) -> Iterator[str]:
    yield f"{counted(account['rows_read'], 'row')} read:"
    for group in account["rows"]:
        reason = f", {group['reason']}" if group["reason"] else ""
        where = " ".join(filter(None, (group["file"], rows_named(rows_in(group)))))
        yield f"  {group['count']:,} {group['fate'].replace('-', ' ')}{reason} ({where})"
    for table in account["tables"]:
        if table["use"] == "ignored" and table["rows"]:
            yield f"Table “{table['name']}” ({counted(table['rows'], 'row')}) was not read. {table['note']}."
    for column in account["columns"]:
        if column["use"] == "used" and column["note"].endswith(("values", "season")):
            yield f"Column “{column['header']}” was read as: {column['note']}."


def refusal(report: Mapping[str, Any], file: str) -> str:
    places = (", ".join(filter(None, (file, each.get("file")))) for each in report["errors"])
    errors = (
        Problem(**each | {"file": at}) for each, at in zip(report["errors"], places, strict=True)
    )
    lines = [reading.explain(errors)]
    for name, codes in report["code_rows"].items():
        listed = some(f"{code} ({counted(rows, 'row')})" for code, rows in codes.items())
        lines.append(f"Unknown codes for --code {name}: {listed}.")
    for table, links in report["links"].items():
        lines += [
            f"Perhaps: --link '{table}:{own}={parent}:{key}'" for own, parent, key in links[:3]
        ]
    for answer in report["answers"] if report["errors"][0]["code"] == AMBIGUOUS_OVERLAP else ():
        flags = {
            "overlap": answer["overlap"] != ASK and answer["overlap"],
            "replaces": answer["replaces"],
        }
        typed = " ".join(f"--{name} {value}" for name, value in flags.items() if value)
        lines.append(f"  {typed}: a total of {answer['total']:,.10g}. {answer['label']}.")
    for answer in report["totals_answers"]:
        total = (
            "more to settle" if answer["total"] is None else f"a total of {answer['total']:,.10g}"
        )
        lines.append(f"  --bare-totals {answer['bare_totals']}: {total}. {answer['label']}.")
    if report["can_hold"]:
        lines.append("To import the other rows and hold these for review, add --hold.")
    return "\n".join(lines)
