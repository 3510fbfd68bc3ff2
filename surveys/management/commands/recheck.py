import json
from typing import Any

from django.core.management import CommandError, CommandParser
from django.db import transaction

from surveys import jobs
from surveys.database import prepare_database
from surveys.imports import rechecking
from surveys.imports.importers import KINDS
from surveys.intake.plan.types import OVERLAPS
from surveys.management import base, printing, reading
from surveys.models import Season, Upload


class Command(base.Command):
    help = (
        "Read each kept file again, and list what would differ from what it stored. "
        "Nothing changes without --accept."
    )

    def add_arguments(self, parser: CommandParser) -> None:
        add = parser.add_argument
        add("--season", metavar="SLUG", help="only this season's uploads")
        add("--upload", type=int, metavar="NUMBER", help="only this upload")
        add("--accept", action="store_true", help="store the new reading; it can be undone")
        add("--json", action="store_true", help="print one JSON list")
        add("--overlap", choices=OVERLAPS, default="", help="if one upload's check asks")
        add("--length-unit", choices=("mm", "cm"), default="")
        reading.add_flags(parser, "answers about one upload's file")
        reading.add_source_flags(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        if options["accept"] and not (options["season"] or options["upload"]):
            raise CommandError("--accept needs a --season or an --upload.")
        prepare_database()
        checks = [_check(upload, options) for upload in _chosen(options)]
        if options["json"]:
            self.stdout.write(json.dumps([_for_programs(*each) for each in checks], indent=1))
            return
        for upload, check in checks:
            self.stdout.write("\n  ".join(_for_people(upload, check)))
        differing = sum(_state(check) != "same" for _, check in checks)
        self.stdout.write(
            f"Uploads checked: {len(checks):,}. Not the same, or in doubt: {differing:,}."
        )


def _chosen(options: dict[str, Any]) -> list[Upload]:
    seasons = [base.find_season(options["season"])] if options["season"] else Season.objects.all()
    found = [
        u for season in seasons for u in rechecking.checkable(season).defer("report", "journal")
    ]
    if options["upload"] is None:
        if any(
            options[name] for name in ("map", "code", "only", "overlap", "sheet", "bare_totals")
        ):
            raise CommandError("Answers are about one file, so they need an --upload.")
        return found
    if not (chosen := [upload for upload in found if upload.pk == options["upload"]]):
        raise CommandError(f"No import that still stands has the number {options['upload']}.")
    return chosen


def _check(upload: Upload, options: dict[str, Any]) -> tuple[Upload, Upload]:
    answers = reading.from_flags(options, KINDS[upload.kind].layout)
    is_accepted = options["accept"] and not upload.season.is_locked
    with transaction.atomic():
        check = rechecking.receive_again(upload, None, answers, options["overlap"], is_accepted)
        jobs.execute(check)
        if check.error:
            raise CommandError(f"Upload {upload.pk}, {upload.name}: {check.error}")
        transaction.set_rollback(_state(check) != "accepted")
    return upload, check


def _state(check: Upload) -> str:
    if check.report["errors"]:
        return "question"
    if not rechecking.differs(check):
        return "doubt" if rechecking.doubts(check) else "same"
    return "accepted" if check.imported_at else "differs"


def _for_programs(upload: Upload, check: Upload) -> dict[str, Any]:
    told = {"upload": upload.pk, "name": upload.name, "season": upload.season.slug}
    return told | {"state": _state(check)} | printing.for_programs(check.report)


def _for_people(upload: Upload, check: Upload) -> list[str]:
    title, state = f"Upload {upload.pk}, {upload.name}, in {upload.season.slug}", _state(check)
    if state == "same":
        return [f"{title}: the same."]
    if state == "doubt":
        return [f"{title}: it needs a look.", *rechecking.doubts(check)]
    if state == "question":
        lines = printing.refusal(check.report, upload.name).splitlines()[-30:]
        return [f"{title}: it needs an answer, with --upload {upload.pk}.", *lines]
    remedy = (
        "reopen the season first"
        if upload.season.is_locked
        else f"add --upload {upload.pk} --accept"
    )
    outcome = (
        "Accepted" if state == "accepted" else f"Nothing was changed: to accept this, {remedy}"
    )
    return [f"{title}: it is read differently now.", *printing.for_people(check.report, outcome)]
