"""Stage 4: check records against the season's set-up, and make what is missing if allowed."""

from collections.abc import Iterable
from typing import Generic

from surveys.changes.journal import Journal
from surveys.intake.kind import R
from surveys.models import Reach, ReachUse, Season, SeasonReach
from surveys.seasons import reaches_of
from surveys.sheets.problems import InputError, Problem, refusal, some
from surveys.sheets.values import tag_key

HOW_TO_CREATE = "A biologist can add it under Set-up, or upload the sheet and have it created."


class Reaches:
    """A season's reaches for one use, found by code or name."""

    def __init__(self, season: Season, use: str = ReachUse.CARCASSES, create: bool = False) -> None:
        self.season, self.use, self.create = season, use, create
        self.known = {reach.code: reach for reach in reaches_of(season, use)}
        self.new: list[Reach] = []

    def find(self, text: str) -> Reach:
        key = tag_key(text)
        for field in ("code", "name"):
            for reach in self.known.values():
                if tag_key(getattr(reach, field)) == key:
                    return reach
        if not self.create:
            known = f" It has: {some(self.known)}." if self.known else ""
            raise refusal(
                "unknown-reach",
                f"The season has no reach “{text}”.{known} {HOW_TO_CREATE}",
                column="reach",
            )
        if len(self.known) >= 200:
            raise refusal(
                "unknown-reach",
                "That makes over 200 reaches. Is this the right column?",
                column="reach",
            )
        stream = self.season.stream
        reach = stream.reaches.filter(code__iexact=text).last() or Reach(stream=stream, code=text)
        self.known[reach.code] = reach
        self.new.append(reach)
        return reach

    def save(self, journal: Journal) -> None:
        for reach in self.new:
            if reach.pk is None:
                journal.save(reach)
            journal.save(SeasonReach(season=self.season, reach=reach, use=self.use))


class Spellings:
    """One spelling for each crew or observer, so that “boat a” is not a second “Boat A”."""

    def __init__(self, stored: Iterable[str]) -> None:
        self._stored = set(stored)
        self._usual = {_folded(text): text for text in sorted(self._stored, reverse=True)}

    def of(self, text: str) -> str:
        return text if text in self._stored else self._usual.setdefault(_folded(text), text)


def _folded(text: str) -> str:
    return " ".join(text.casefold().split())


class Placement(Generic[R]):
    """Puts records in the season's reaches. Nothing that it makes is saved until `save`."""

    def __init__(self, season: Season, reach_use: str, create: bool = False) -> None:
        self.season, self.create = season, create
        self.reaches = Reaches(season, reach_use, create)
        self.errors: list[Problem] = []
        self.warnings: list[Problem] = []

    def place(self, records: list[R]) -> list[R]:
        """The records that fit. The others are in `errors`."""
        raise NotImplementedError

    @property
    def creates(self) -> list[str]:
        new = self.reaches.new
        return [f"reaches {some(reach.code for reach in new)}"] if new else []

    def save(self, journal: Journal) -> None:
        self.reaches.save(journal)

    def refuse(self, error: InputError, rows: Iterable[int | None]) -> None:
        self.errors += [
            Problem(problem.code, problem.message, row, problem.column)
            for row in rows
            for problem in error.problems
        ]
