"""Load what earlier uploads were, and what later ones and people have done to their rows."""

from collections.abc import Collection, Iterator, Mapping
from operator import itemgetter
from typing import Any
from uuid import UUID

from surveys.intake.kind import Kind
from surveys.intake.plan.types import ADD, THIS_UPLOAD, Earlier, Past, Share
from surveys.models import Season, Upload
from surveys.sheets.own_values import OwnValues, from_json


def past_of(kind: Kind[Any], season: Season, alive: Collection[UUID | None]) -> Past:
    """`alive` are the IDs of the records that are stored now."""
    standing = season.upload_set.filter(kind=kind.kind, imported_at__isnull=False, undone_at=None)
    builds_on: dict[int, set[int]] = {}
    links = Upload.builds_on.through.objects.filter(from_upload__in=standing)
    for later, earlier in links.values_list("from_upload", "to_upload"):
        builds_on.setdefault(later, set()).add(earlier)
    past = Past()
    removed = {uuid: (upload, digest) for uuid, upload, digest in kind.removed_by_hand(season)}
    uploads = list(standing.values_list("pk", "name", "options", "journal", "imported_at"))
    for pk, name, options, journal, _ in uploads:
        is_further_work = options.get("overlap") == ADD
        past.uploads[pk] = Earlier(name, frozenset(builds_on.get(pk, ())), is_further_work)
        for uuid, own in _own_values_changed(journal):
            past.former_own.setdefault(uuid, []).append(own)
        for uuid, maker, digest in _records_changed(journal):
            past.former_digests.setdefault(uuid, []).append(digest)
            past.corrected_by.setdefault(uuid, []).append(pk)
            if uuid not in alive:
                removed.setdefault(uuid, (maker, digest))
                past.thinned_by.setdefault(maker, set()).add(pk)
    for pk, _, _, journal, _ in sorted(uploads, key=itemgetter(-1)):
        for survey, shares in journal.get("shares", []):
            past.shares.setdefault(survey, []).append([_share(each, pk) for each in shares])
    past.removed += [
        row for uuid, row in removed.items() if uuid not in alive and row[0] in past.uploads
    ]
    return past


def _own_values_changed(journal: Mapping[str, Any]) -> Iterator[tuple[UUID, OwnValues]]:
    """The ID and former own values of each record in which an import changed them."""
    for row in journal.get("rows", []):
        before, after = row["before"], row["after"]
        if before and after and before.get("own_values") != after.get("own_values"):
            yield UUID(before["uuid"]), from_json(before["own_values"])


def _share(stored: list[Any], noted_by: int) -> Share:
    share = Share(*stored)
    return share._replace(upload=noted_by) if share.upload == THIS_UPLOAD else share


def _records_changed(journal: Mapping[str, Any]) -> Iterator[tuple[UUID, int, str]]:
    """The ID, first upload and former digest of each record that an import corrected or removed."""
    for before in (row["before"] for row in journal.get("rows", [])):
        if before and before.get("digest"):
            yield UUID(before["uuid"]), before["upload"], before["digest"]
