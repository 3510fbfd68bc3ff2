"""Attach, move and remove photographs. None of these changes a figure, or dates an estimate."""

import hashlib
from typing import NamedTuple
from uuid import UUID, uuid4

from django.core.exceptions import PermissionDenied
from django.utils import timezone

from surveys.access import ANALYSE, role_in
from surveys.changes.writing import conflict, holding, need_reason, save, writing
from surveys.models import Photograph, PhotographFile, Season, Submission, User
from surveys.photos import subjects
from surveys.photos.limits import MOST_FOR_A_RECORD
from surveys.photos.targets import Target, target_of


class Attached(NamedTuple):
    photograph: Photograph
    is_new: bool


def attach(
    season: Season, record: UUID, content: bytes, user: User, uuid: UUID | None = None
) -> Attached:
    """The record need not have arrived. Sending the same again is harmless, with or without `uuid`.

    A final season takes photographs too, since they follow their records by hours or days.
    """
    from surveys.photos.images import redraw  # Pillow is slow to import

    sha256 = hashlib.sha256(content).hexdigest()
    redrawn = redraw(content)  # before the lock, so that no record waits for it
    with holding(season):
        target = target_of(season, record)
        if earlier := _sent_before(season, uuid, sha256, target):
            if not target.was_undone and (target.is_stored or not _has_record(season, earlier)):
                _move(season, earlier, target, user)
            return Attached(earlier, is_new=False)
        _check_room(season, target)
        photograph = Photograph(
            season=season,
            uuid=uuid or uuid4(),
            record=target.record,
            sent_for=record,
            record_was=target.description,
            user=user,
            sha256=sha256,
            width=redrawn.width,
            height=redrawn.height,
        )
        save(photograph, user)
        PhotographFile.objects.create(
            photograph=photograph, picture=redrawn.picture, thumbnail=redrawn.thumbnail
        )
    return Attached(photograph, is_new=True)


def move(season: Season, photograph: Photograph, record: UUID, user: User) -> None:
    """Give a record to a photograph that has none, as when a fish is undone and entered again."""
    with holding(season):
        photograph.refresh_from_db()
        _move(season, photograph, target_of(season, record), user)


def follow_record(submission: Submission) -> None:
    """A device's record has arrived, moved or been settled. The caller holds the season's lock."""
    season = submission.season
    for photograph in season.photographs.filter(sent_for=submission.uuid):
        if (target := target_of(season, submission.uuid)).is_stored:
            _put_on(photograph, target, submission.resolved_by or submission.user)


def may_remove(season: Season, photograph: Photograph, user: User) -> bool:
    return photograph.user_id == user.pk or role_in(season) in ANALYSE


def remove(season: Season, photograph: Photograph, user: User, reason: str) -> None:
    """The picture is deleted. Who removed it, when and why are kept, and a resend adds nothing."""
    if not may_remove(season, photograph, user):
        raise PermissionDenied("Only whoever attached a photograph, or a biologist, can remove it.")
    need_reason(reason)
    with writing(season):
        photograph.refresh_from_db()
        if photograph.removed_at is None:
            photograph.removed_at, photograph.removed_by = timezone.now(), user
            photograph.reason = reason
            save(photograph, user, reason)
            PhotographFile.objects.filter(photograph=photograph).only("pk").delete()


def _sent_before(
    season: Season, uuid: UUID | None, sha256: str, target: Target
) -> Photograph | None:
    if uuid is None:
        return season.photographs.filter(
            record=target.record, sha256=sha256, removed_at=None
        ).first()
    earlier = Photograph.objects.filter(uuid=uuid).first()
    if earlier and (earlier.season_id, earlier.sha256) != (season.pk, sha256):
        raise conflict("id-in-use", "Another photograph has this ID. Send a new ID.")
    return earlier


def _has_record(season: Season, photograph: Photograph) -> bool:
    return subjects.find(season, photograph.record) is not None


def _move(season: Season, photograph: Photograph, target: Target, user: User) -> None:
    if photograph.record == target.record or photograph.removed_at:
        return
    if _has_record(season, photograph):
        raise conflict("already-attached", "This photograph is on another record already.")
    _check_room(season, target)
    _put_on(photograph, target, user)


def _put_on(photograph: Photograph, target: Target, user: User) -> None:
    placed = (target.sent_for, target.record, target.description)
    if placed != (photograph.sent_for, photograph.record, photograph.record_was):
        photograph.sent_for, photograph.record, photograph.record_was = placed
        save(photograph, user)


def _check_room(season: Season, target: Target) -> None:
    if (
        season.photographs.filter(record=target.record, removed_at=None).count()
        >= MOST_FOR_A_RECORD
    ):
        raise conflict(
            "too-many-photographs",
            f"The record has {MOST_FOR_A_RECORD} photographs already, which is the most.",
        )
