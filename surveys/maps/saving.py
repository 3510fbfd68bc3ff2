"""Every change to a stream's lines and markers. Each keeps history, and checks the records again."""

import hashlib
import json
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from django.db import transaction
from django.db.models import Max

from surveys.changes.journal import Journal
from surveys.changes.writing import conflict, delete_in_bulk, log_in_bulk
from surveys.geo import CHOSEN, MARKERS, Marker, Shape
from surveys.geo.markers import pin
from surveys.geo.network import Course
from surveys.intake.commit import batches
from surveys.models import MileMarker, RiverLine, Stream, User
from surveys.rivers.loading import markers_of, tolerance_of
from surveys.rivers.reaches import take_up_river
from surveys.sheets.problems import InputError, Problem, refusal


@contextmanager
def changing(stream: Stream, user: User | None, reason: str) -> Iterator[Journal]:
    """One change at a time to a stream. Afterwards each of its seasons is checked again."""
    with transaction.atomic():
        Stream.objects.select_for_update(no_key=True).order_by().get(pk=stream.pk)
        yield (journal := Journal(user, reason))
        for season in stream.seasons.order_by("pk"):
            take_up_river(season, journal)


def shapes_of(stream: Stream) -> list[Shape]:
    return [line.shape for line in stream.lines.all()]


def save_river(
    stream: Stream,
    shapes: Sequence[Shape],
    markers: Sequence[Marker] = (),
    user: User | None = None,
    source: str = "",
) -> list[Problem]:
    """Give the stream these lines and markers, and no others. Returns notes. Raises InputError."""
    with changing(stream, user, "The river's line was changed.") as journal:
        return store(stream, shapes, markers, journal, source)


def add_markers(
    stream: Stream, markers: Sequence[Marker], user: User | None, replace: bool = False
) -> list[Problem]:
    """With `replace`, the lines that get markers lose those that they had."""
    with changing(stream, user, "The river's mile markers were changed.") as journal:
        if not (shapes := shapes_of(stream)):
            raise refusal("no-line", "Upload the river's line first. Markers are pinned to it.")
        stored = markers_of(stream.pk)
        if replace:
            remarked = {each.line for each in pin(shapes, markers, tolerance_of(stream.pk)).markers}
            stored = [each for each in stored if each.line not in remarked]
        return store(stream, shapes, [*stored, *markers], journal)


def remove_markers(stream: Stream, user: User | None, pks: Sequence[int] | None = None) -> None:
    """None is all of them."""
    with changing(stream, user, "The river's mile markers were changed.") as journal:
        markers = stream.markers.all()
        delete_in_bulk(markers if pks is None else markers.filter(pk__in=pks), user, journal.reason)
        for line in stream.lines.filter(direction=MARKERS):
            if stream.markers.filter(line=line.name).count() < 2:
                _store_line(line, line.shape._replace(direction=CHOSEN), journal)


def turn(line: RiverLine, user: User | None) -> None:
    with changing(line.stream, user, "Its other end was made the downstream one.") as journal:
        line.refresh_from_db()
        if line.direction == MARKERS:
            message = f"The markers on {line} settle which end is downstream. Remove them first."
            raise conflict("settled-by-markers", message)
        _store_line(line, line.shape.turned(Course(line.shape.points).length, CHOSEN), journal)


def make_main(line: RiverLine, user: User | None) -> None:
    with changing(line.stream, user, "The main line was changed.") as journal:
        for each in line.stream.lines.all():
            _store_line(each, each.shape._replace(is_main=each.pk == line.pk), journal)


def remove_line(line: RiverLine, user: User | None) -> None:
    stream = line.stream
    with changing(stream, user, "A line of the river was removed.") as journal:
        shapes = [shape for shape in shapes_of(stream) if shape.name != line.name]
        _store_lines(stream, shapes, journal, "")
        delete_in_bulk(stream.markers.filter(line=line.name), user, journal.reason)


def set_tolerance(stream: Stream, metres: int, user: User | None) -> None:
    with changing(stream, user, "The distance allowed from the river was changed.") as journal:
        stream.refresh_from_db()
        stream.tolerance_m = metres
        journal.save(stream)


def store(
    stream: Stream,
    shapes: Sequence[Shape],
    markers: Sequence[Marker],
    journal: Journal,
    source: str = "",
) -> list[Problem]:
    """The caller is `changing` the stream."""
    pinned = pin(shapes, markers, tolerance_of(stream.pk))
    if pinned.errors:
        raise InputError(*pinned.errors)
    _store_lines(stream, pinned.shapes, journal, source)
    _store_markers(stream, pinned.markers, journal)
    return pinned.notes


def _store_lines(stream: Stream, shapes: Sequence[Shape], journal: Journal, source: str) -> None:
    stored = {line.name: line for line in stream.lines.all()}
    main = next((shape for shape in shapes if shape.is_main), shapes[0] if shapes else None)
    for shape in shapes:
        line = stored.pop(shape.name, None) or RiverLine(stream=stream)
        if source and (not line.pk or line.shape.points != shape.points):
            line.source = source[:255]
        _store_line(line, shape._replace(is_main=shape is main), journal)
    for line in stored.values():
        journal.delete(line)


def _store_line(line: RiverLine, shape: Shape, journal: Journal) -> None:
    digest = hashlib.blake2b(json.dumps(shape).encode(), digest_size=10).hexdigest()
    if digest != line.digest:
        vars(line).update(shape._asdict(), digest=digest)
        journal.save(line)


def _store_markers(stream: Stream, markers: Sequence[Marker], journal: Journal) -> None:
    rows = stream.markers.values_list("pk", "mile", "latitude", "longitude", "line")
    stored = {Marker(mile, lat, lon, line): pk for pk, mile, lat, lon, line in rows}
    wanted = {marker._replace(row=None) for marker in markers}
    for pks in batches(pk for marker, pk in stored.items() if marker not in wanted):
        delete_in_bulk(stream.markers.filter(pk__in=pks), journal.user, journal.reason)
    last = MileMarker.objects.aggregate(last=Max("pk"))["last"] or 0
    MileMarker.objects.bulk_create(
        MileMarker(stream=stream, line=line, mile=mile, latitude=latitude, longitude=longitude)
        for mile, latitude, longitude, line, _ in sorted(wanted - stored.keys())
    )
    log_in_bulk(stream.markers.filter(pk__gt=last), "+", journal.user, journal.reason)
