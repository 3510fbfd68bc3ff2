"""A file of lines: what it would do to the stream, and then doing it. Pages, API and command agree."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import timedelta
from pathlib import PurePath
from typing import NamedTuple

from django.utils import timezone

from surveys.carcasses.flags import refresh_season
from surveys.changes.journal import Journal
from surveys.changes.writing import mark_changed, writing
from surveys.geo import NO_CHOICES, Choices, Marker, Shape
from surveys.geo.drafting import MOST_LINES, Draft, draft
from surveys.geo.files import read_lines
from surveys.geo.markers import Pinning, pin
from surveys.geo.reading import Drawing, too_large
from surveys.geo.river import River, bare_name
from surveys.intake.checks import Reaches
from surveys.maps import saving
from surveys.maps.describing import notes_on_fit
from surveys.models import RiverFile, Season, User
from surveys.rivers.loading import markers_of, tolerance_of
from surveys.sheets.escapemr import File
from surveys.sheets.problems import InputError, Problem, counted, refusal, some
from surveys.sheets.values import MOST_PLACE_LENGTH, tag_key

_WAITS = timedelta(days=1)  # before a file that was never saved is forgotten


class Options(NamedTuple):
    choices: Choices = NO_CHOICES
    keep: bool = False  # the lines that the stream has, but for those of the same names
    add_reaches: tuple[str, ...] = ()  # the uses for which the season gets the file's reaches


@dataclass(frozen=True)
class Preview:
    """`river` is the stream as it would be. Nothing is saved."""

    river: River
    drawing: Drawing
    draft: Draft
    notes: list[Problem]

    @property
    def reaches(self) -> list[str]:
        codes = (reach.code for shape in self.draft.shapes for reach in shape.reaches[::-1])
        return sorted(set(codes))


def receive(season: Season, file: File, user: User | None) -> RiverFile:
    files = season.stream.river_files
    files.filter(used_at=None, created_at__lt=timezone.now() - _WAITS).delete()
    return files.create(name=file.name[-255:], content=file.content, created_by=user)


def preview(season: Season, file: File, options: Options) -> Preview:
    """Raises InputError. One that a choice would answer has that choice as its column."""
    stream, found = season.stream, read_lines(file.content, options.choices)
    stored = saving.shapes_of(stream)
    kept = stored if options.keep else []
    known = [text for pair in stream.reaches.values_list("code", "name") for text in pair if text]
    unnamed = PurePath(file.name).stem if kept else stream.name
    new = draft(found.drawing, unnamed, options.choices, known, kept)
    shapes = _together(kept, new.shapes)
    pinned = _pinned(season, shapes, stored, found.markers)
    river = River(pinned.shapes, pinned.markers)
    notes = [*new.notes, *pinned.notes, *_replaced(stored, shapes, new.shapes)]
    made = Preview(river, found.drawing, new, notes)
    notes += _unknown_reaches(made.reaches, known) if not options.add_reaches else ()
    notes += notes_on_fit(season, river)
    return made


def save(season: Season, file: RiverFile, options: Options, user: User | None) -> Preview:
    stream = season.stream
    seen = _state(season)
    made = preview(season, File(file.name, bytes(file.content)), options)
    with saving.changing(stream, user, f"The river's line came from {file.name}.") as journal:
        if _state(season) != seen:  # reading a file takes too long to do under the lock
            raise refusal("stale-edit", "Someone changed the river a moment ago. Try again.")
        saving.store(stream, made.river.shapes, made.river.markers, journal, file.name)
        if options.add_reaches:
            _add_reaches(season, made.reaches, options.add_reaches, journal)
        file.used_at = timezone.now()
        file.save(update_fields=["used_at"])
    return made


def _state(season: Season) -> object:
    return list(season.stream.lines.values_list("digest")), markers_of(season.stream_id)


def _together(kept: list[Shape], new: list[Shape]) -> list[Shape]:
    main = next((shape.name for shape in (*kept, *new) if shape.is_main), "")
    by_name = {shape.name: shape for shape in (*kept, *new)}
    if len(by_name) > MOST_LINES:
        raise too_large(f"{MOST_LINES} lines, with those that the stream has")
    return [shape._replace(is_main=name == main) for name, shape in by_name.items()]


def _pinned(
    season: Season, shapes: list[Shape], stored: list[Shape], given: list[Marker]
) -> Pinning:
    """The file's own markers must fit. Stored ones follow their line, as far as they still fit it."""
    tolerance = tolerance_of(season.stream_id)
    own = pin(shapes, given, tolerance)
    if own.errors:
        raise InputError(*own.errors)
    before = markers_of(season.stream_id)
    heirs, remarked = _heirs(stored, shapes), {marker.line for marker in own.markers}
    carried = [
        marker._replace(line=heir)
        for marker in before
        if (heir := heirs.get(marker.line)) and heir not in remarked
    ]
    pinned = pin(shapes, [*own.markers, *carried], tolerance)
    notes = list(dict.fromkeys([*own.notes, *pinned.notes]))
    if lost := len(before) + len(own.markers) - len(pinned.markers):
        why = f" {pinned.errors[0].message}" if pinned.errors else ""
        message = f"Of the stream's markers, {lost:,} will be removed or replaced.{why}"
        notes.append(Problem("markers-removed", message))
    return pinned._replace(notes=notes)


def _heirs(stored: list[Shape], shapes: list[Shape]) -> dict[str, str]:
    """For each stored line, the one that takes its place: its namesake, or the new main line."""
    by_name = {bare_name(shape.name): shape.name for shape in shapes[::-1]}
    names = {shape.name for shape in shapes}
    main = next(shape.name for shape in shapes if shape.is_main)
    return {
        old.name: old.name
        if old.name in names
        else by_name.get(bare_name(old.name), main * old.is_main)
        for old in stored
    }


def _replaced(stored: list[Shape], after: list[Shape], new: list[Shape]) -> Iterator[Problem]:
    staying = {shape.name for shape in after} - {shape.name for shape in new}
    if going := [shape.name for shape in stored if shape.name not in staying]:
        message = f"This takes the place of {counted(len(going), 'line')}: {some(going, 10)}."
        yield Problem("lines-replaced", message)


def _unknown_reaches(codes: list[str], known: list[str]) -> Iterator[Problem]:
    keys = {*map(tag_key, known), *map(bare_name, known)}
    if unknown := [code for code in codes if not keys & {tag_key(code), bare_name(code)}]:
        message = f"These count once the season has reaches of their codes: {some(unknown, 10)}."
        yield Problem("unknown-reaches", message)


def _add_reaches(season: Season, codes: list[str], uses: tuple[str, ...], journal: Journal) -> None:
    if long := [code for code in codes if len(code) > MOST_PLACE_LENGTH]:
        message = f"“{long[0]}” is too long for a reach's code. Choose another property."
        raise refusal("bad-value", message, column="reach_by")
    with writing(season):
        for use in uses:
            reaches = Reaches(season, use, create=True)
            for code in codes:
                reaches.find(code)
            reaches.save(journal)
        refresh_season(season, journal)
        mark_changed(season)
