"""What a plan is asked, and what it holds."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Generic, NamedTuple
from uuid import UUID

from surveys.checks.findings import Finding
from surveys.intake.kind import Kind, R
from surveys.sheets.own_values import OwnValues
from surveys.sheets.problems import Problem

if TYPE_CHECKING:
    from surveys.intake.checks import Placement
    from surveys.models import Season

ASK, CORRECT, REPLACE, ADD = "ask", "correct", "replace", "add"
THIS_UPLOAD = 0  # stands for its number, in the shares that an upload notes
OVERLAPS = {
    ASK: "Work it out, and ask me if it is unclear",
    ADD: "It is further work: add it to what is stored",
    CORRECT: "It corrects the stored rows, and those that it lacks stay",
    REPLACE: "It takes their place over its dates, and those that it lacks go",
}


@dataclass(frozen=True)
class Terms:
    """How a sheet is to be compared with what is stored."""

    stated: frozenset[str]  # the columns that the sheet speaks for. It leaves the others as stored
    file: str = ""
    create: bool = False
    overlap: str = ASK
    replaces: int | None = None  # the upload that it is a version of, on the user's word
    rereads: bool = False  # it is that upload's own file, read again


class Earlier(NamedTuple):
    """An import that still stands."""

    name: str
    builds_on: frozenset[int]
    was_further_work: bool  # someone said that it adds to the uploads that it overlaps


class Share(NamedTuple):
    """What one upload has in a total that several have added to."""

    upload: int | None  # None if it was entered by hand
    amount: float
    digest: str


@dataclass
class Past:
    """What earlier uploads were, and what has become of their rows since."""

    uploads: dict[int, Earlier] = field(default_factory=dict)
    former_digests: dict[UUID | None, list[str]] = field(default_factory=dict)  # by record
    removed: list[tuple[int, str]] = field(default_factory=list)  # upload and digest
    corrected_by: dict[UUID | None, list[int]] = field(default_factory=dict)  # by record
    thinned_by: dict[int, set[int]] = field(default_factory=dict)  # the uploads that removed rows
    former_own: dict[UUID | None, list[OwnValues]] = field(default_factory=dict)  # by record
    shares: dict[str, list[list[Share]]] = field(default_factory=dict)  # by survey, oldest first
    sharing: dict[UUID | None, list[int | None]] = field(default_factory=dict)  # a share's fellows


class Doubt(NamedTuple, Generic[R]):
    """A stored record and a new one that may or may not be the same. With no new one, it is lacking."""

    upload: int | None
    old: R
    new: R | None


@dataclass
class Matches(Generic[R]):
    added: list[R] = field(default_factory=list)
    unchanged: list[R] = field(default_factory=list)  # incoming
    changed: list[tuple[R, R]] = field(default_factory=list)  # stored, and as it will be
    removed: list[R] = field(default_factory=list)
    missing: list[R] = field(default_factory=list)  # stored, not in the sheet, and kept
    dropped: list[R] = field(default_factory=list)  # those of them that a version took out
    outdated: list[R] = field(default_factory=list)  # unchanged, since a later sheet corrected them
    withdrawn: list[R] = field(default_factory=list)  # incoming, and removed since they first came
    day_totals: list[R] = field(default_factory=list)  # incoming, and the sum of stored rows
    beside: list[R] = field(default_factory=list)  # unnamed, added to another crew's survey
    doubts: list[Doubt[R]] = field(default_factory=list)  # they must be answered
    resemblances: list[Doubt[R]] = field(default_factory=list)  # too slight to ask about
    repeats: list[Doubt[R]] = field(default_factory=list)  # identical, though in few rows
    digests: dict[R, str] = field(default_factory=dict)  # of the rows behind `changed`
    uploads: set[int] = field(default_factory=set)  # whose rows were matched


class Answer(NamedTuple):
    """One way to settle a sheet's doubts, with the season's total if it is chosen."""

    overlap: str
    replaces: int | None
    label: str
    total: float


@dataclass
class Plan(Generic[R]):
    """What some records would do to a season, and everything wrong with that. Nothing is saved."""

    kind: Kind[R]
    season: "Season"
    placement: "Placement[R]"
    matches: Matches[R]
    placed: list[R] = field(default_factory=list)  # every sound record, even if it finds nothing
    stored: list[R] = field(default_factory=list)  # at least those that the plan touches
    past: Past = field(default_factory=Past)  # loaded only for a sheet
    errors: list[Problem] = field(default_factory=list)
    warnings: list[Problem] = field(default_factory=list)
    answers: list[Answer] = field(default_factory=list)
    shares: dict[str, list[Share]] = field(default_factory=dict)  # by survey, as they will be
    # For carcasses, the sightings of each fish that is touched, as they will be.
    fish: dict[object, list[R]] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)  # all that the checks say of those fish

    @property
    def added(self) -> list[R]:
        return self.matches.added

    @property
    def unchanged(self) -> list[R]:
        return self.matches.unchanged

    @property
    def changed(self) -> list[tuple[R, R]]:
        return self.matches.changed

    @property
    def removed(self) -> list[R]:
        return self.matches.removed

    @property
    def uploads(self) -> set[int]:
        return self.matches.uploads

    @property
    def incoming(self) -> list[R]:
        return [*self.added, *(new for _, new in self.changed)]

    @property
    def outgoing(self) -> list[R]:
        return [*self.removed, *(old for old, _ in self.changed)]
