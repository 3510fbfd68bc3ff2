"""A season that is made from its files. It is a draft, and in no list, until one is imported."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from django.db import transaction
from django.db.models import ProtectedError, QuerySet

from surveys import seasons
from surveys.changes.writing import sign
from surveys.imports import other_kinds, uploads
from surveys.imports.importers import KINDS
from surveys.imports.other_seasons import SeasonKey
from surveys.models import Program, Season, Stream, Upload, User
from surveys.sheets.columns import Reading
from surveys.sheets.escapemr import ROLES, File

# Options of an upload. They are stored, so never rename them.
_FIRST = "first_files"
_MADE_THE_STREAM = "made_stream"


class Given(NamedTuple):
    kind: str  # of upload, or one of escapeMR's roles
    file: File


def begin(
    program: Program, stream: str, key: SeasonKey, given: Sequence[Given], user: User
) -> Upload:
    """Preview every file, and return the first. A season that exists already takes them too."""
    with transaction.atomic():
        rivers = program.streams.filter(slug=seasons.stream_slug(stream))
        same = Season.objects.filter(stream__in=rivers, **key._asdict())
        if draft := same.filter(is_draft=True).first():
            abandon(draft, user)
        options = {_FIRST: True, _MADE_THE_STREAM: not rivers.exists()}
        season = same.first() or _draft(program, stream, key, user)
        received = [
            uploads.receive(season, kind, files, user, options=options | _options(season, kind))
            for kind, files in _as_uploads(given)
        ]
    for upload in received:
        uploads.start(upload)
    return received[0]


def _draft(program: Program, stream: str, key: SeasonKey, user: User) -> Season:
    season = seasons.start_season(program, stream, key.run, key.year, user, key.species)
    season.is_draft = True
    Season.objects.filter(pk=season.pk).update(is_draft=True)
    return season


def _options(season: Season, kind: str) -> dict[str, bool]:
    is_set_up = (season.periods if kind == other_kinds.CARCASSES else season.reach_uses).exists()
    is_sheet = KINDS[kind].layout is not None  # the other kinds always bring their own periods
    return {"create": is_sheet and (season.is_draft or not is_set_up)}


def _as_uploads(given: Sequence[Given]) -> Iterator[tuple[str, dict[str, File]]]:
    """escapeMR's files are one upload. Carcasses go first, since other records refer to them."""
    if by_role := {kind: file for kind, file in given if kind in ROLES}:
        yield "escapemr", {role: by_role[role] for role in ROLES if role in by_role}
    for kind, file in sorted(given, key=lambda each: each.kind != other_kinds.CARCASSES):
        if kind not in ROLES:
            yield kind, {"sheet": file}


def is_one(upload: Upload) -> bool:
    return bool(upload.options.get(_FIRST))


def waiting(season: Season) -> QuerySet[Upload]:
    """Those not yet imported or discarded, in their order."""
    unfinished = season.upload_set.filter(imported_at=None, options__has_key=_FIRST)
    return unfinished.defer("journal").order_by("pk")


def next_preview(season: Season) -> Upload | None:
    """The next file, previewed against the season as the last one left it."""
    upload = waiting(season).first()
    if upload and not upload.is_pending:
        uploads.answer(upload, Reading(), {})
    return upload


@transaction.atomic
def discard(upload: Upload, user: User) -> bool:
    """Whether the season went too, as it does with a draft's last file."""
    season = upload.season
    if season.is_draft and not season.upload_set.exclude(pk=upload.pk).exists():
        return abandon(season, user)
    uploads.discard(upload)
    return False


@transaction.atomic
def abandon(season: Season, user: User) -> bool:
    """Remove a draft, with its stream if that came with it. False if it has come into use."""
    made_stream = season.upload_set.filter(**{f"options__{_MADE_THE_STREAM}": True}).exists()
    stream = Stream.objects.get(pk=season.stream_id)
    is_gone = seasons.remove_draft(season, user)
    if is_gone and made_stream:
        with suppress(ProtectedError):  # it has since been given a season or a figure
            sign(stream, user, seasons.ABANDONED).delete()
    return is_gone
