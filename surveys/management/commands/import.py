import json
from typing import Any

from django.core.management import CommandError, CommandParser
from django.db import transaction

from surveys import jobs, seasons
from surveys.database import prepare_database
from surveys.imports import uploads
from surveys.imports.base import Report
from surveys.imports.kinds import ONE_FILE_KINDS
from surveys.management import base
from surveys.models import Season
from surveys.records.matching import ASK, OVERLAPS
from surveys.sheets.columns import Reading
from surveys.sheets.dates import ORDERS
from surveys.sheets.problems import InputError, Problem

_PRINTED = (
    "added",
    "unchanged",
    "changed",
    "removed",
    "errors",
    "warnings",
    "error_count",
    "warning_count",
    "differences",
    "creates",
    "ignored_columns",
)
_FLAGS = {
    "ambiguous-date": "--date-order",
    "ambiguous-unit": "--length-unit",
    "ambiguous-adipose": "--map",
    "ambiguous-column": "--map",
    "missing-column": "--map",
    "unknown-code": "--code",
    "which-sheet": "--sheet",
    "ambiguous-overlap": "--overlap",
    "unknown-period": "--create",
    "unknown-reach": "--create",
}


class Command(base.Command):
    help = "Import a sheet (CSV, TSV, xlsx, xls or ods) into a season. It is all or nothing."

    def add_arguments(self, parser: CommandParser) -> None:
        add = parser.add_argument
        add("file")
        add("--season", required=True, metavar="SLUG", help="such as sacramento-fall-2003")
        add(
            "--create",
            action="store_true",
            help="make a missing stream, season, reaches and periods",
        )
        add("--dry-run", action="store_true", help="report what would happen, and save nothing")
        add("--json", action="store_true", help="print one JSON object")
        add("--kind", choices=ONE_FILE_KINDS, default="carcasses", help="what the file holds")
        add("--name", default="", help="what to call a mark-recovery table")
        add("--part", action="store_true", help="the table is of one sex, size or reach")
        add("--program", metavar="SLUG", help="which program a new season belongs to")
        add(
            "--map",
            action="append",
            default=[],
            metavar="HEADER=COLUMN",
            help="what a header means; HEADER= ignores it",
        )
        add(
            "--code",
            action="append",
            default=[],
            metavar="COLUMN:TEXT=CODE",
            help="what a code means, such as condition:F2=fresh",
        )
        add("--date-order", choices=ORDERS, default="", help="for dates like 01/02/2025")
        add("--length-unit", choices=("mm", "cm"), default="")
        add(
            "--encoding",
            default="",
            help="such as cp850, if it is neither Unicode nor Western Windows",
        )
        add("--sheet", default="", help="which sheet of a workbook")
        add(
            "--overlap",
            choices=OVERLAPS,
            default=ASK,
            help="how the sheet relates to stored rows of the same surveys",
        )

    def handle(self, *args: Any, **options: Any) -> None:
        reading = _reading(options)
        try:
            file = base.read_file(options["file"])
            prepare_database()
            with transaction.atomic():
                upload = uploads.receive(
                    _season(options),
                    options["kind"],
                    {"sheet": file},
                    None,
                    reading=reading,
                    options=_upload_options(options),
                    confirmed=not options["dry_run"],
                )
                jobs.execute(upload)
                transaction.set_rollback(not upload.imported_at)
            if upload.error:
                raise CommandError(upload.error)
            report = upload.report
        except InputError as error:
            report = Report(errors=list(error.problems)).to_dict()
        if report["errors"]:
            report |= dict.fromkeys(("added", "changed", "removed"), 0)
        if options["json"]:
            self.stdout.write(json.dumps({name: report[name] for name in _PRINTED}, indent=1))
        else:
            self._describe(report, options["dry_run"])
        if report["errors"]:
            flags = sorted(
                {
                    _FLAGS[problem["code"]]
                    for problem in report["errors"]
                    if problem["code"] in _FLAGS
                }
            )
            lines = [
                str(Problem(**problem | {"file": options["file"]})) for problem in report["errors"]
            ]
            raise CommandError(
                "\n".join(
                    [
                        "Nothing was saved.",
                        *lines,
                        *([f"See {', '.join(flags)} in --help."] if flags else []),
                    ]
                )
            )

    def _describe(self, report: dict[str, Any], dry_run: bool) -> None:
        for problem in report["warnings"]:
            self.stdout.write(f"Warning: {Problem(**problem)}")
        for difference in report["differences"]:
            self.stdout.write(f"Differs: {difference['record']}: {difference['change']}")
        if report["ignored_columns"]:
            self.stdout.write(f"Ignored columns: {', '.join(report['ignored_columns'])}")
        if not report["errors"]:
            counts = ", ".join(f"{report[name]:,} {name}" for name in _PRINTED[:4])
            new = f" New: {'; '.join(report['creates'])}." if report["creates"] else ""
            self.stdout.write(
                f"{'Dry run, nothing saved' if dry_run else 'Imported'}. Rows: {counts}.{new}"
            )


def _upload_options(options: dict[str, Any]) -> dict[str, Any]:
    if (options["name"] or options["part"]) and options["kind"] != "table":
        raise CommandError("--name and --part go with --kind table.")
    chosen = {name: options[name] for name in ("create", "overlap")}
    table = {"name": options["name"][:80]} | ({"is_whole_run": False} if options["part"] else {})
    return chosen | (table if options["kind"] == "table" else {})


def _season(options: dict[str, Any]) -> Season:
    slug = options["season"]
    if not options["create"] or Season.objects.filter(slug=slug).exists():
        return base.find_season(slug, "Add --create to make it.")
    return seasons.make_season(base.find_program(options["program"]), slug)


def _reading(options: dict[str, Any]) -> Reading:
    layout = ONE_FILE_KINDS[options["kind"]].layout
    known = layout.by_name if layout else {}
    columns: dict[str, str] = {}
    codes: dict[str, dict[str, str]] = {}
    for text in options["map"]:
        header, equals, name = text.rpartition("=")
        if not equals or (name and name not in known):
            raise CommandError(
                f"Write --map HEADER=COLUMN, with a column from: {', '.join(known)}."
            )
        columns[header] = name
    for text in options["code"]:
        name, _, rest = text.partition(":")
        spelling, equals, code = rest.rpartition("=")
        choices = known[name].choices if name in known else []
        if not equals or not choices or code not in ("", *choices):
            raise CommandError(
                f"Write --code COLUMN:TEXT=CODE. The codes of {name} are: {', '.join(choices) or 'none'}."
            )
        codes.setdefault(name, {})[spelling] = code
    return Reading(
        columns,
        codes,
        *(options[name] for name in ("date_order", "length_unit", "encoding", "sheet")),
    )
