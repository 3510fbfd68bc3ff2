"""A season's photographs, for its archive."""

import zipfile
from collections.abc import Iterator
from itertools import chain
from uuid import UUID

from surveys.exports.files import open_member
from surveys.models import PhotographFile, Season
from surveys.photos import subjects
from surveys.sheets.writing import to_csv

LISTING = "photographs.csv"
MEANINGS = {
    "file": "The photograph's file in this archive",
    "record_id": "The ID of its record, as the API gives it",
    "record": "That record in words, or why there is none",
    "from": "The username of whoever attached it",
    "received_at": "When the server received it",
}
_AT_ONCE = 500


def add_photographs(archive: zipfile.ZipFile, season: Season) -> bool:
    """Only one picture is in memory at a time. False if the season has none."""
    files = PhotographFile.objects.filter(photograph__season=season)
    added = []
    for uuid, picture in files.values_list("photograph__uuid", "picture").iterator(1):
        with open_member(archive, _file_name(uuid), compress=False) as member:
            member.write(picture)
        added.append(uuid)
    if added:
        listing = to_csv(chain([MEANINGS], _rows(season, added)))
        archive.writestr(LISTING, listing.encode("utf-8-sig"))
    return bool(added)


def _file_name(uuid: UUID) -> str:
    return f"photographs/{uuid}.jpg"


def _rows(season: Season, uuids: list[UUID]) -> Iterator[list[object]]:
    for start in range(0, len(uuids), _AT_ONCE):
        batch = season.photographs.filter(uuid__in=uuids[start : start + _AT_ONCE])
        for photograph, subject, why in subjects.with_subjects(
            season, batch.select_related("user")
        ):
            yield [
                _file_name(photograph.uuid),
                photograph.record,
                subject.description if subject else f"{why} {photograph.record_was}".strip(),
                photograph.user.username,
                photograph.received_at.isoformat(timespec="seconds"),
            ]
