import json
from typing import Any

from django.core.management import CommandError, CommandParser
from django.db import transaction

from surveys import jobs, seasons
from surveys.database import prepare_database
from surveys.imports import other_kinds, uploads, years
from surveys.imports.base import Report
from surveys.imports.importers import ONE_FILE_KINDS
from surveys.imports.other_seasons import SPECIES, YEARS, must_be_named
from surveys.intake.plan.types import ASK, OVERLAPS
from surveys.management import base, printing, reading
from surveys.models import Season
from surveys.sheets.columns import LENGTH_UNITS, Target
from surveys.sheets.problems import InputError


class Command(base.Command):
    help = "Import a sheet, workbook, zip or Access database into a season. It is all or nothing, unless rows are held."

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
        add("--kind", choices=ONE_FILE_KINDS, help="what it holds, if not carcasses or live counts")
        add(
            "--every-year",
            action="store_true",
            help="share a file of many years among the seasons of this stream and run",
        )
        add(
            "--every-species",
            action="store_true",
            help="share a file of several species or runs among this stream's seasons",
        )
        add(
            "--save-profile",
            default="",
            metavar="NAME",
            help="keep these answers under a name, for this source's next file",
        )
        add("--name", default="", help="what to call a mark-recovery table")
        add("--part", action="store_true", help="the table is of one sex, size or reach")
        add("--program", metavar="SLUG", help="which program a new season belongs to")
        add("--length-unit", choices=LENGTH_UNITS, default="")
        add(
            "--overlap",
            choices=OVERLAPS,
            default=ASK,
            help="how the sheet relates to stored rows of the same surveys",
        )
        add(
            "--replaces",
            metavar="UPLOAD",
            help="the number or file name of the upload that this sheet takes the place of",
        )
        add(
            "--hold", action="store_true", help="import the good rows, and hold the rest for review"
        )
        reading.add_flags(parser, "reading the sheet")
        reading.add_source_flags(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        kind = options["kind"] or _kind_mapped_to(options["map"])
        report = _reported(options | {"kind": kind})
        if (
            report["errors"]
            and not options["kind"]
            and kind != other_kinds.LIVE_COUNTS
            and _holds_live_counts(options)
        ):
            kind = other_kinds.LIVE_COUNTS
            report = _reported(options | {"kind": kind})
        if report["errors"]:
            report |= dict.fromkeys(("added", "changed", "removed"), 0)
        if options["json"]:
            self.stdout.write(json.dumps(printing.for_programs(report) | {"kind": kind}, indent=1))
        else:
            if kind == other_kinds.LIVE_COUNTS and not options["kind"]:
                self.stdout.write("Read as live and dead counts.")
            outcome = "Preview, nothing saved" if options["dry_run"] else "Imported"
            self.stdout.write("\n".join(printing.for_people(report, outcome)))
        if report["errors"]:
            raise CommandError(f"Nothing was saved.\n{printing.refusal(report, options['file'])}")


def _kind_mapped_to(maps: list[str]) -> str:
    columns = {Target.parse(text.rpartition("=")[2]).name for text in maps}
    return other_kinds.LIVE_COUNTS if columns & {"live", "dead"} else other_kinds.CARCASSES


def _holds_live_counts(options: dict[str, Any]) -> bool:
    try:
        content = base.read_file(options["file"]).content
    except InputError:
        return False  # the first reading has said why
    return other_kinds.holds_live_counts(content, options["encoding"])


def _reported(options: dict[str, Any]) -> dict[str, Any]:
    try:
        return _import(options)
    except InputError as error:
        return Report(errors=list(error.problems)).to_dict()


def _import(options: dict[str, Any]) -> dict[str, Any]:
    kind, chosen = options["kind"], _upload_options(options)
    answers = reading.from_flags(options, ONE_FILE_KINDS[kind].layout)
    file = base.read_file(options["file"])
    prepare_database()

    def into(season: Season) -> dict[str, Any]:
        shared = {"must_be_named": must_be_named(season, model)} if season != model else {}
        upload = uploads.receive(
            season,
            kind,
            {"sheet": file},
            None,
            reading=answers,
            options=chosen | shared | _replaced(season, kind, options["replaces"]),
            confirmed=not options["dry_run"],
        )
        jobs.execute(upload)
        if upload.error:
            raise CommandError(upload.error)
        return dict(upload.report)

    with transaction.atomic():
        model = _season(options)
        if among := [YEARS] * options["every_year"] + [SPECIES] * options["every_species"]:
            report = years.import_each(model, kind, file, answers, options["create"], into, among)
        else:
            report = into(model)
        transaction.set_rollback(options["dry_run"] or bool(report["errors"]))
    return report


def _upload_options(options: dict[str, Any]) -> dict[str, Any]:
    if (options["name"] or options["part"]) and options["kind"] != "table":
        raise CommandError("--name and --part go with --kind table.")
    if (options["hold"] or options["replaces"]) and options["kind"] == "table":
        raise CommandError("A table is imported whole, in place of the one that has its --name.")
    chosen = {name: options[name] for name in ("create", "overlap")}
    chosen |= {name: True for name in ("every_year", "hold") if options[name]}
    chosen |= {"profile_name": options["save_profile"]} if options["save_profile"] else {}
    table = {"name": options["name"][:80]} | ({"is_whole_run": False} if options["part"] else {})
    return chosen | (table if options["kind"] == "table" else {})


def _replaced(season: Season, kind: str, named: str | None) -> dict[str, int]:
    return {} if named is None else {"replaces": uploads.find_replaced(season, kind, named).pk}


def _season(options: dict[str, Any]) -> Season:
    slug = options["season"]
    if not options["create"] or Season.objects.filter(slug=slug).exists():
        return base.find_season(slug, "Add --create to make it.")
    return seasons.make_season(base.find_program(options["program"]), slug)
