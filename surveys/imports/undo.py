"""Take an import back, whatever has come in since."""

from django.db import IntegrityError, transaction
from django.utils import timezone

from surveys.carcasses import flags
from surveys.changes.audit import UNDID
from surveys.changes.journal import Journal, remove_created, restore
from surveys.changes.writing import conflict, delete_in_bulk, mark_changed, writing
from surveys.imports.importers import KINDS
from surveys.models import Survey, Upload, User
from surveys.rivers import flags as position_flags


def undo(upload: Upload, user: User | None) -> None:
    """Remove what an import added, and put back what it changed. The file and the history stay."""
    with writing(upload.season):
        upload.refresh_from_db(fields=["imported_at", "undone_at", "journal"])
        if upload.state != "imported":
            raise conflict("not-imported", "Only an import that still stands can be undone.")
        try:
            with transaction.atomic():
                take_back(upload, user)
        except IntegrityError:
            raise conflict(
                "edited-since",
                "A tag that this import corrected has since been put on another fish.",
            ) from None
        if did_anything(upload):
            mark_changed(upload.season, batch=True)


def did_anything(upload: Upload) -> bool:
    counts = (upload.report.get(name) for name in ("added", "changed", "removed", "newly_held"))
    return any(counts) or bool(upload.journal.get("rows"))


def take_back(upload: Upload, user: User | None) -> None:
    for later in upload.built_on_by.filter(undone_at=None):
        if did_anything(later):
            raise conflict(
                "built-on", f"“{later.name}” repeats or corrects these rows. Undo that first."
            )
        take_back(later, user)  # a mere repeat goes with it, or it would still claim the rows
    upload.undone_at, upload.undone_by = timezone.now(), user
    upload.save(update_fields=["undone_at", "undone_by"])
    journal = Journal(user, f"{UNDID}{upload.name}")
    restore(upload.journal, user, journal.reason)
    surveys = {
        *upload.encounter_set.values_list("survey", flat=True).distinct(),
        *upload.tally_set.values_list("survey", flat=True).distinct(),
    }
    KINDS[upload.kind].take_back(upload, journal)
    delete_in_bulk(upload.held_rows.all(), user, journal.reason)
    _remove_unused(upload, surveys, journal)
    flags.refresh_season(upload.season, journal)
    position_flags.refresh(upload.season, journal)


def _remove_unused(upload: Upload, surveys: set[int], journal: Journal) -> None:
    """A survey left empty would say “surveyed, none found”, and that moves the estimate."""
    uploads = upload.season.upload_set.filter(imported_at__isnull=False)
    declared = uploads.filter(undone_at=None).values_list("journal__empty_surveys", flat=True)
    kept = {pk for pks in declared for pk in pks or ()}
    for survey in Survey.objects.filter(season=upload.season, encounter=None, tally=None):
        if survey.pk in surveys - kept and not survey.has_conditions:
            journal.delete(survey)
    # What earlier undos had to leave may be free now. Newest first, since it rests on the older.
    upload.journal["left"] = upload.journal.get("rows", [])
    waiting = uploads.filter(journal__has_key="left").exclude(pk=upload.pk)
    for each in sorted([upload, *waiting], key=lambda each: -each.pk):
        left = remove_created(each.journal.pop("left"), journal.user, journal.reason, kept)
        each.journal |= {"left": left} if left else {}
        each.save(update_fields=["journal"])
