"""Name a stream's gauges, and say how each is doing."""

from typing import NamedTuple

from django.db import transaction

from surveys.changes.journal import Journal
from surveys.gauges.stations import Station
from surveys.models import GaugeFetch, Season, Status, Stream, StreamGauge, User


class State(NamedTuple):
    """Of one gauge in one season. `failed` is a failure since the last fetch that `worked`."""

    gauge: StreamGauge
    worked: GaugeFetch | None
    failed: GaugeFetch | None
    is_pending: bool


@transaction.atomic
def name_gauge(stream: Stream, kind: str, station: Station | None, user: User | None) -> None:
    """With no station, the stream has no such gauge. The days that were fetched stay."""
    journal, old = Journal(user), stream.gauges.filter(kind=kind).first()
    if old and station == (old.service, old.station, old.series):
        return
    if old:
        journal.delete(old)  # with its fetches, so one that is under way stores nothing
    if station:
        service, name, series = station
        journal.save(
            StreamGauge(stream=stream, kind=kind, service=service, station=name, series=series)
        )


def states_of(season: Season) -> list[State]:
    fetches = list(GaugeFetch.objects.filter(season=season))
    return [
        _state(gauge, [each for each in fetches if each.gauge_id == gauge.pk])
        for gauge in season.stream.gauges.all()
    ]


def _state(gauge: StreamGauge, newest_first: list[GaugeFetch]) -> State:
    ended = [each for each in newest_first if not each.is_pending]
    worked = next((each for each in ended if each.status == Status.DONE), None)
    failed = ended[0] if ended and ended[0].status == Status.FAILED else None
    return State(gauge, worked, failed, len(ended) < len(newest_first))
