"""Each section's text: the season's own, or else the standing text of its stream or its program."""

import hashlib
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from enum import StrEnum

from django.db.models import Q

from reports.models import ReportText, StandingText
from reports.outline import OUTLINE
from reports.writing.markup import from_plain
from surveys.changes.journal import Journal
from surveys.changes.writing import conflict, holding
from surveys.models import Program, Season, User
from surveys.sheets.problems import refusal


class Scope(StrEnum):
    """Which reports a text is for, from the narrowest. A narrower text hides a wider one."""

    SEASON = "season"
    STREAM = "stream"
    PROGRAM = "program"


_SCOPES = {"": [Scope.SEASON], "stream": [Scope.SEASON, Scope.STREAM], "program": list(Scope)}


@dataclass(frozen=True)
class Layer:
    scope: Scope
    row: ReportText | StandingText

    @property
    def text(self) -> str:
        is_plain = isinstance(self.row, ReportText) and self.row.is_plain
        return from_plain(self.row.text) if is_plain else self.row.text


@dataclass(frozen=True)
class SectionText:
    key: str
    layers: list[Layer]  # from the narrowest

    @property
    def scopes(self) -> list[Scope]:
        return _SCOPES[OUTLINE[self.key].standing]

    @property
    def in_force(self) -> list[Layer]:
        """The one that is shown, and then those that it hides. Blank plain text hides nothing."""
        return [
            layer
            for layer in self.layers
            if layer.scope in self.scopes
            and (layer.text or not getattr(layer.row, "is_plain", False))
        ]

    @property
    def shown(self) -> Layer | None:
        return next(iter(self.in_force), None)

    @property
    def hidden(self) -> Layer | None:
        return next(iter(self.in_force[1:]), None)

    @property
    def text(self) -> str:
        return self.shown.text if self.shown else ""

    @property
    def stamp(self) -> str:
        """Changes whenever anyone saves or removes one of the layers."""
        state = [(layer.scope, layer.row.version, layer.row.text) for layer in self.layers]
        return hashlib.sha256(repr(state).encode()).hexdigest()[:16]


def texts_of(season: Season) -> dict[str, SectionText]:
    """For every section, in the report's order."""
    standing = StandingText.objects.filter(
        Q(stream=season.stream_id) | Q(stream=None), program=season.stream.program_id
    )
    layers = [Layer(Scope.SEASON, row) for row in ReportText.objects.filter(season=season)]
    layers += [
        Layer(Scope.STREAM if row.stream_id else Scope.PROGRAM, row)
        for row in sorted(standing, key=lambda row: row.stream_id is None)
    ]
    return {
        key: SectionText(key, [layer for layer in layers if layer.row.section == key])
        for key in OUTLINE
    }


def write(season: Season, key: str, text: str, *, scope: Scope, seen: str, user: User) -> None:
    """Make this the text that the season shows. `seen` is the stamp that the writer began from."""
    journal = Journal(user)
    text = "\n".join(text.strip().splitlines())
    with _unchanged(season, key, seen) as stored:
        if scope not in stored.scopes:
            raise refusal("not-standing", "This section's text cannot be shared that widely.")
        rows = {layer.scope: layer.row for layer in stored.layers}
        place = stored.scopes.index(scope)
        for narrower in stored.scopes[:place]:
            if narrower in rows:
                journal.delete(rows[narrower])
        # A blank is kept only to leave out a wider text.
        if text or any(wider in rows for wider in stored.scopes[place + 1 :]):
            row = rows.get(scope) or _new_row(season, key, scope)
            row.text = text
            if isinstance(row, ReportText):
                row.is_plain = False
            journal.save(row)
        elif scope in rows:
            journal.delete(rows[scope])


def follow_standing(season: Season, key: str, *, seen: str, user: User) -> None:
    """Remove the text that is shown, in favour of the one that it hides."""
    with _unchanged(season, key, seen) as stored:
        if stored.shown and stored.hidden:
            Journal(user).delete(stored.shown.row)


def streams_named(program: Program, text: str) -> list[str]:
    """People write "the American" as often as "American River"."""

    def is_named(name: str) -> bool:
        short = re.sub(r"\s+(River|Creek)$", "", name)
        return name.casefold() in text.casefold() or bool(
            re.search(rf"\b{re.escape(short)}\b", text)
        )

    return list(filter(is_named, program.streams.values_list("name", flat=True)))


@contextmanager
def _unchanged(season: Season, key: str, seen: str) -> Iterator[SectionText]:
    with holding(season):
        # Standing text is shared with other seasons, which this season's lock does not hold.
        programs = Program.objects.select_for_update(no_key=True).order_by()
        programs.get(pk=season.stream.program_id)
        stored = texts_of(season)[key]
        if stored.stamp != seen:
            raise conflict(
                "stale-edit",
                "Someone changed this text after you opened it, so yours was not saved. Theirs is "
                "shown below. Take what you need from it, and save again to replace it.",
            )
        yield stored


def _new_row(season: Season, key: str, scope: Scope) -> ReportText | StandingText:
    if scope == Scope.SEASON:
        return ReportText(season=season, section=key)
    stream = season.stream if scope == Scope.STREAM else None
    return StandingText(program=season.stream.program, stream=stream, section=key)
