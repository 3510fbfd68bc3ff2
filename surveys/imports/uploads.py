"""An upload's life: stored, previewed, answered, confirmed, imported, and perhaps undone."""

import hashlib
import re
from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone

from surveys import jobs
from surveys.access import ANALYSE, Roles
from surveys.changes.audit import IMPORTED
from surveys.changes.journal import Journal
from surveys.changes.writing import check_unlocked, conflict, writing
from surveys.imports import other_kinds, other_seasons
from surveys.imports.bare_totals import answers_about_totals
from surveys.imports.base import Importer, Report
from surveys.imports.importers import KINDS
from surveys.imports.progress import noting
from surveys.imports.repeats import report_repeat
from surveys.imports.undo import take_back
from surveys.models import Season, Status, Upload, UploadFile, User
from surveys.sheets.columns import Reading
from surveys.sheets.escapemr import File
from surveys.sheets.grid import check_size
from surveys.sheets.problems import InputError, Problem, refusal, some
from surveys.sheets.workbook import is_packed

# A crew's week is read on the spot, so it needs no worker. Workbooks and zips are compressed.
_INLINE_BYTES, _INLINE_WORKBOOK_BYTES = 200_000, 60_000


@transaction.atomic
def receive(
    season: Season,
    kind: str,
    files: Mapping[str, File],
    user: User | None,
    *,
    reading: Reading | None = None,
    options: Mapping[str, Any] | None = None,
    confirmed: bool = False,
) -> Upload:
    """Store the files. With `confirmed`, a sound upload is imported with no preview."""
    if not (options or {}).get("rereads"):  # a final season's files can still be checked
        check_unlocked(season)
    for file in files.values():
        check_size(len(file.content))
    upload = Upload.objects.create(
        season=season,
        kind=kind,
        name=", ".join(file.name for file in files.values())[:300],
        reading=asdict(reading or Reading()),
        options=dict(options or {}),
        confirmed=confirmed,
        created_by=user,
    )
    for role, (name, content) in files.items():
        digest = hashlib.sha256(content).hexdigest()
        UploadFile.objects.create(
            upload=upload, role=role, name=name[:255], sha256=digest, content=content
        )
    return upload


def start(upload: Upload) -> None:
    contents = [bytes(content) for content in upload.files.values_list("content", flat=True)]
    limit = _INLINE_WORKBOOK_BYTES if any(map(is_packed, contents)) else _INLINE_BYTES
    if sum(map(len, contents)) <= limit:
        jobs.execute(upload)
    else:
        jobs.enqueue(upload)


def roles_to_handle(upload: Upload, user: User) -> Roles:
    """A crew member confirms, discards or undoes only their own uploads, of their own records."""
    is_biologists = any(map(upload.options.get, ("create", "by_biologist", "rereads", "fills")))
    own = upload.created_by == user and not is_biologists
    return KINDS[upload.kind].roles if own else ANALYSE


def standing(season: Season, kind: str) -> QuerySet[Upload]:
    """The imports of one kind that have not been undone, newest first."""
    return season.upload_set.filter(kind=kind, imported_at__isnull=False, undone_at=None)


def find_replaced(season: Season, kind: str, named: str) -> Upload:
    """An import that still stands, by its number or its file's name."""
    imports = standing(season, kind).defer("report", "journal")
    found = list(
        imports.filter(pk=int(named))
        if re.fullmatch(r"[0-9]{1,15}", named)
        else imports.filter(name=named)
    )
    if len(found) != 1:
        listed = some(f"{each.pk} ({each.name})" for each in found or imports) or "there is none"
        message = f"Name the upload to replace by its number: {listed}."
        raise refusal("unknown-upload", message, column="replaces")
    return found[0]


def answer(upload: Upload, reading: Reading, options: Mapping[str, Any]) -> None:
    """Preview again, with the user's answers."""
    _again(
        upload,
        reading=asdict(reading.over(Reading(**upload.reading))),
        options=upload.options | dict(options),
        confirmed=False,
    )


def tried(upload: Upload, reading: Reading) -> Report:
    """What the file comes to with these further answers. Nothing is stored, and no plan is made."""
    importer = KINDS[upload.kind](upload, lambda share, stage: None)
    importer.reading = reading.over(Reading(**upload.reading)).grouped()
    try:
        importer.read()
    except InputError as error:
        importer.report.errors += error.problems
    return importer.report


def confirm(upload: Upload) -> None:
    if upload.state == "refused":
        raise conflict("has-errors", "The upload has errors, so it cannot be imported.")
    _again(upload, confirmed=True)


def discard(upload: Upload) -> None:
    if (
        not Upload.objects.filter(pk=upload.pk, imported_at=None)
        .exclude(status=Status.RUNNING)
        .delete()[0]
    ):
        raise conflict("not-a-preview", "This upload is imported, or is being read.")


def _again(upload: Upload, **changes: Any) -> None:
    waiting = Upload.objects.filter(
        pk=upload.pk, imported_at=None, status__in=[Status.DONE, Status.FAILED]
    )
    if not waiting.update(status=Status.QUEUED, progress=0, error="", attempts=0, **changes):
        raise conflict("not-a-preview", "This upload is imported already, or is being read.")
    upload.refresh_from_db()
    start(upload)


def perform(upload: Upload, progress: jobs.Progress) -> None:
    with noting(upload, progress) as noted:
        report = _run(importer := KINDS[upload.kind](upload, noted))
        if report and report.all_errors and _turns_out_to_be_live_counts(importer):
            upload.kind = other_kinds.LIVE_COUNTS
            Upload.objects.filter(pk=upload.pk).update(kind=upload.kind)
            report = _run(KINDS[upload.kind](upload, noted))
        if report:
            report.totals_answers = answers_about_totals(upload, report, noted)
            jobs.finish(upload, report=report.to_dict(), confirmed=False)


def _turns_out_to_be_live_counts(importer: Importer) -> bool:
    """Only a file that fails as carcasses is tried, so none that imports as them changes kind."""
    upload = importer.upload
    is_open = upload.kind == other_kinds.CARCASSES and upload.options.get(other_kinds.UNSAID)
    return bool(is_open) and other_kinds.holds_live_counts(
        importer.files["sheet"].content, importer.reading.encoding
    )


def _run(importer: Importer) -> Report | None:
    """The report of a preview or a refusal. An import finishes its job itself, under the lock."""
    upload = importer.upload
    try:
        repeated = report_repeat(importer)
        if not repeated:
            importer.read()
        if upload.confirmed:
            with writing(upload.season):
                if repeated or _planned(importer):
                    _import(importer, save_records=not repeated)
                    return None
        elif not repeated:
            importer.plan()
    except InputError as error:
        importer.report.errors += error.problems
    return importer.report


def _planned(importer: Importer) -> bool:
    """Plan afresh under the lock. Whether the import may go ahead."""
    importer.plan()
    report, previewed = importer.report, importer.upload.report
    if report.all_errors:
        return False
    if previewed and (previewed["changed"], previewed["removed"]) != (
        report.changed,
        report.removed,
    ):
        report.warnings.append(
            Problem("season-changed", "The season changed after the preview. Look over it again.")
        )
        return False
    return True


def _import(importer: Importer, save_records: bool) -> None:
    upload = importer.upload
    journal = Journal(upload.created_by, f"{IMPORTED}{upload.name}", upload)
    if save_records:
        for earlier in importer.replaces:
            take_back(earlier, upload.created_by)
        importer.save(journal)
        _share_out(importer)
    upload.builds_on.set(importer.report.builds_on)
    jobs.finish(
        upload,
        report=importer.report.to_dict(),
        journal=journal.to_dict(),
        imported_at=timezone.now(),
    )


def _share_out(importer: Importer) -> None:
    """Each other season gets an upload of its own, which asks its own questions and is undone alone."""
    upload = importer.upload
    for key in importer.other_seasons():
        season, _ = other_seasons.season_for(key, upload.season, True, upload.created_by)
        if season.is_locked:
            message = f"{season} is final, so its rows were not imported."
            importer.report.warnings.append(Problem("season-final", message))
            continue
        options = {
            "hold": bool(upload.options.get("hold")),
            "create": True,
            "every_year": other_seasons.YEARS in upload.options["fills"],
            "must_be_named": other_seasons.must_be_named(season, upload.season),
            "shared_from": upload.pk,
        }
        reading = Reading(**upload.reading)
        jobs.enqueue(
            receive(
                season,
                upload.kind,
                importer.files,
                upload.created_by,
                reading=reading,
                options=options,
                confirmed=True,
            )
        )
