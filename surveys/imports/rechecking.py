"""Read a kept file again, to see whether today's reading differs from what it stored.

The check is an ordinary preview, so it changes nothing until a biologist imports it, and can be undone.
"""

from django.db.models import QuerySet

from surveys.changes.writing import conflict
from surveys.imports import uploads
from surveys.imports.other_seasons import YEARS
from surveys.imports.overwritten import OVERWROTE
from surveys.intake.plan.types import ADD
from surveys.models import Season, Status, Upload, User
from surveys.sheets.columns import Reading
from surveys.sheets.escapemr import File

_CARRIED_OVER = ("every_year", "must_be_named", "hold", "name", "is_whole_run")


def checkable(season: Season) -> QuerySet[Upload]:
    """Oldest first. An accepted check is covered by checking its original again."""
    standing = season.upload_set.filter(imported_at__isnull=False, undone_at=None)
    return standing.exclude(options__has_key="rereads").order_by("pk")


def receive_again(
    upload: Upload,
    user: User | None,
    reading: Reading | None = None,
    overlap: str = "",
    confirmed: bool = False,
) -> Upload:
    """A new upload of the same files, with the answers that were given, and then these."""
    if not checkable(upload.season).filter(pk=upload.pk).exists():
        raise conflict("not-imported", "Only an import that still stands can be checked again.")
    accepted = uploads.standing(upload.season, upload.kind).filter(options__rereads=upload.pk)
    latest = accepted.first() or upload
    options = {name: latest.options[name] for name in _CARRIED_OVER if name in latest.options}
    if YEARS in latest.options.get("fills", ()):
        options["every_year"] = True
    if overlap or latest.options.get("overlap") == ADD:
        options["overlap"] = overlap or ADD
    _discard_earlier_checks(upload, user)
    return uploads.receive(
        upload.season,
        upload.kind,
        {file.role: File(file.name, bytes(file.content)) for file in upload.files.all()},
        user,
        reading=(reading or Reading()).over(Reading(**latest.reading)),
        options=options | {"rereads": upload.pk, "create": True},
        confirmed=confirmed,
    )


def _discard_earlier_checks(upload: Upload, user: User | None) -> None:
    """Someone else may be in the middle of answering theirs, so it stays."""
    own = upload.season.upload_set.filter(options__rereads=upload.pk, created_by=user)
    own.filter(imported_at=None).exclude(status=Status.RUNNING).delete()


def doubts(check: Upload) -> list[str]:
    """What may be wrong, though the new reading would change nothing."""
    return [
        each["message"] for each in check.report.get("warnings", ()) if each["code"] == OVERWROTE
    ]


def differs(check: Upload) -> bool:
    return any(check.report.get(name) for name in ("added", "changed", "removed", "newly_held"))
