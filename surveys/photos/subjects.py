"""The records that photographs are of. Any kind of record is found by its UUID alone."""

from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple
from uuid import UUID

from django.db.models import Exists, OuterRef, QuerySet
from django.urls import reverse

from surveys.carcasses import loading
from surveys.ledgers.kinds import LEDGERS
from surveys.models import (
    Encounter,
    Outcome,
    Photograph,
    ReddFlight,
    Season,
    Submission,
    Survey,
    Tally,
)
from surveys.models.base import Record
from surveys.sheets.writing import cell

_WHY_UNATTACHED = {
    Outcome.WITHDRAWN.value: "Its record was undone on the device.",
    Outcome.DISCARDED.value: "Its record was discarded by a biologist.",
    Outcome.SAVED.value: "Its record has been removed.",
}
_NEVER_HEARD_OF = "Its record has not arrived, or has been removed."


class Subject(NamedTuple):
    uuid: UUID
    description: str
    url: str
    is_held: bool = False  # then only a biologist can open its page


class Shown(NamedTuple):
    photograph: Photograph
    subject: Subject | None
    why_unattached: str  # where there is no subject


def find(season: Season, uuid: UUID) -> Subject | None:
    return next(_subjects(season, [uuid]), None)


def with_subjects(season: Season, photographs: Iterable[Photograph]) -> list[Shown]:
    listed = list(photographs)
    records = {each.record for each in listed}
    found = {subject.uuid: subject for subject in _subjects(season, records)}
    receipts = season.submissions.filter(uuid__in=records).values_list("uuid", "outcome")
    why = {uuid: _WHY_UNATTACHED.get(outcome, "") for uuid, outcome in receipts}
    return [
        Shown(each, found.get(each.record), why.get(each.record, _NEVER_HEARD_OF))
        for each in listed
    ]


def _subjects(season: Season, uuids: Collection[UUID]) -> Iterator[Subject]:
    def subject(uuid: UUID | None, description: str, *page: str) -> Subject:
        assert uuid is not None
        route, *within = page
        return Subject(uuid, description, reverse(route, args=[season.slug, *within, uuid]))

    for entry in loading.by_uuid(season, uuids):
        yield subject(entry.uuid, f"Carcasses: {entry.describe()}", "record")
    for survey in season.survey_set.filter(uuid__in=uuids).select_related("period", "reach"):
        yield subject(survey.uuid, f"Survey: {survey}", "survey")
    for flight in season.reddflight_set.filter(uuid__in=uuids):
        yield subject(flight.uuid, f"Redd survey: {flight}", "flight")
    for kind, ledger in LEDGERS.items():
        for line in ledger.lines(ledger.rows(season).filter(uuid__in=uuids)):
            description = f"{ledger.label}: {ledger.describe(line.values)}"
            yield subject(line.uuid, description, "ledger-row", kind)
    for held in season.submissions.filter(uuid__in=uuids, outcome=Outcome.HELD):
        url = reverse("held", args=[season.slug, held.pk])
        yield Subject(held.uuid, f"Held for review: {as_sent(held)}", url, is_held=True)


def as_sent(submission: Submission) -> str:
    """A device's record in words, whatever its kind."""
    given = ((name, value) for name, value in submission.fields.items() if value not in (None, ""))
    return ", ".join(
        f"{name.replace('_', ' ')} {value if isinstance(value, str) else cell(value)}"
        for name, value in given
    )


def unattached(season: Season) -> QuerySet[Photograph]:
    """The photographs whose record has not arrived, or has gone."""
    if not season.photographs.exists():  # the query below is slow to write
        return season.photographs.none()
    models: list[type[Record]] = [Encounter, Tally, Survey, ReddFlight]
    models += [ledger.model for ledger in LEDGERS.values()]
    its_record = {"season": season, "uuid": OuterRef("record")}
    return season.photographs.filter(
        *(~Exists(model._default_manager.filter(**its_record)) for model in models),
        ~Exists(Submission.objects.filter(outcome=Outcome.HELD, **its_record)),
        removed_at=None,
    )
