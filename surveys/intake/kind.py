"""What a kind of record tells the way in: its columns, its identity and its checks."""

from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import TYPE_CHECKING, Any, Generic, NamedTuple, Protocol, TypeAlias, TypeVar
from uuid import UUID

from surveys.sheets import belonging
from surveys.sheets.columns import Layout
from surveys.sheets.grid import Row
from surveys.sheets.own_values import OwnValues
from surveys.sheets.problems import Problem
from surveys.sheets.sheet import Sheet

if TYPE_CHECKING:
    from surveys.changes.journal import Journal
    from surveys.intake.checks import Placement
    from surveys.intake.commit import Store
    from surveys.intake.plan.types import Plan, Terms
    from surveys.intake.tables.signs import Sign
    from surveys.models import Season, Upload

Values: TypeAlias = dict[str, Any]  # one row's values, by the kind's column names


class Record(Protocol):
    row: int | None
    uuid: UUID | None
    own: OwnValues


R = TypeVar("R", bound=Record)
RowReader: TypeAlias = Callable[[Row, Values], Iterable[R]]


class Origin(Protocol):
    """Where a stored record came from."""

    @property
    def upload_id(self) -> int | None: ...
    @property
    def digest(self) -> str: ...
    @property
    def version(self) -> int: ...


class LeftOut(Exception):
    """A sound row that gives no record. `warning` is for a row that someone may miss."""

    def __init__(self, reason: str, warning: Problem | None = None) -> None:
        self.reason, self.warning = reason, warning


@dataclass(frozen=True)
class Identity:
    """Which columns say that two rows are about the same thing."""

    survey: tuple[str, ...]  # together, which count a row is part of. Those of `when` come first
    when: tuple[str, ...] = ()
    who: str = ""  # the crew, observer or device. One's sheet says nothing of another's work
    site: str = ""  # the ladder, trap or gauge, where each has its own fish or readings
    name: str = ""  # a tag or ID, if a row can have one
    one_a_survey: bool = False  # the database keeps a single record for each survey


class Spot(NamedTuple):
    """Where a record stands in the season's totals."""

    period: int | None
    day: date | None
    where: str


class Net(NamedTuple):
    """The fish that went up, less those that went down."""

    species: str  # blank if it is not given
    fish: float


class SheetKind(Generic[R]):
    """A kind's columns: all that reading a sheet needs."""

    identity: Identity
    amounts: tuple[str, ...] = ()  # columns that hold a count
    rows_add_up = True  # whether two rows of one survey are more fish, and not the same ones again
    catch: tuple[str, ...] = ()  # if a row's species is that of these columns alone
    timed_by: str = ""  # a column without which a row is a whole day's total
    titles: tuple[str, ...] = ()  # columns in which “Total” is a name like any other
    written_once: tuple[str, ...] = ()  # columns that people leave blank for "as above"
    belongs_by: tuple[str, ...] = belonging.NAMES  # what can make a row another season's
    many_seasons = False  # whether a row's date alone can do so
    signs: Sequence["Sign"] = ()  # how its columns are known by their values
    surveys_spawning = False  # whether its dates must fall in the spawning months

    # For files of several tables, and for rows with several counts side by side.
    marks_one: tuple[str, ...] = ()  # columns that make a row a single fish
    describes_one: tuple[str, ...] = ()  # in such a row, these say nothing of the counts beside it
    side_by_side: str = ""  # the column that the headers of several counts may be values of
    table_words = ""  # parts of the names that people give to tables of this kind
    stores_zeros = True  # whether a count of 0 beside others is a record
    empty_survey: Mapping[str, str] = {}  # the cells of a survey that has no detail rows

    @property
    def layout(self) -> Layout:
        raise NotImplementedError

    def as_sheet(self, content: bytes) -> tuple[bytes, list[Problem]] | None:
        """Another service's format as a plain sheet, with its warnings. None if it is a sheet."""
        return None

    def is_export(self, sheet: Sheet) -> bool:
        """Whether Escapement wrote the sheet, so that its blanks and sums mean just what they say."""
        return False

    def combine_columns(self, sheet: Sheet) -> None:
        """Make one column of several, where only this kind knows how."""

    def complement_each_other(self, first: Sheet, second: Sheet) -> bool:
        """Whether two tables of the same days plainly hold different records."""
        return False

    def question_columns(self, sheet: Sheet) -> None:
        """Note the errors and warnings that whole columns deserve."""

    def row_reader(self, sheet: Sheet, file: str) -> RowReader[R]:
        """A function from one row to its records. It raises InputError or LeftOut."""
        raise NotImplementedError

    def stated(self, sheet: Sheet, records: list[R]) -> dict[str, str]:
        """The records' fields that the sheet speaks for, each with the column that gave it."""
        raise NotImplementedError

    def combined(self, records: list[R], sheet: Sheet) -> list[R]:
        """The records as the database can keep them, where it has one for several rows."""
        return records


class Kind(SheetKind[R]):
    """A kind's identity and checks, and where it is stored."""

    kind: str
    total_label: str  # what the preview's total is of

    def days_beyond(self, season: "Season") -> int:
        """How long after the season's twelve months its records are still wanted."""
        return 0

    # Identity.

    def values_of(self, record: R) -> Values:
        raise NotImplementedError

    def compared_values(self, record: R) -> Values:
        """The values that a row of a sheet would give for it."""
        return self.values_of(record)

    def place_of(self, record: R) -> tuple[Any, ...]:
        """Its values for `identity.survey`."""
        raise NotImplementedError

    def name_of(self, record: R) -> Hashable:
        """What its tag or ID comes to, or None if it has none."""
        raise NotImplementedError

    def unique_key(self, record: R) -> Hashable:
        """What no two stored records may share, or None."""
        return None

    def is_named_once(self, record: R) -> bool:
        """Whether no other record can say the same of this name. Two boats can see one tag."""
        return True

    def may_restate(self, old: R, new: R) -> bool:
        """Whether two records of one name in one survey can be the same event."""
        return True

    def may_be_misnamed(self, old: R, new: R) -> bool:
        return True

    def shape_of(self, record: R) -> Hashable:
        """Unnamed records of different shapes are never taken for each other."""
        return None

    def lump_of(self, record: R) -> Hashable:
        """Records that were entered one tap at a time are compared by the total of their lump."""
        return None

    def amount_of(self, record: R) -> float | None:
        """How many it counts, or None for a kind that counts nothing."""
        raise NotImplementedError

    def net_of(self, record: R) -> Net:
        """For a kind with `timed_by`: what a day's total and its timed rows must agree in."""
        raise NotImplementedError

    def says_nothing_found(self, record: R) -> bool:
        """Such a record speaks for its survey, and is not stored as a row."""
        return False

    def outlasts_its_sheet(self, record: R) -> bool:
        """Whether a later version that lacks it leaves it for review, and does not ask."""
        return False

    def rows_of(self, record: R) -> Sequence[int]:
        return () if record.row is None else (record.row,)

    def digests_of(self, record: R) -> tuple[str, ...]:
        """A new record's digest, and then any other that an earlier release gave it."""
        raise NotImplementedError

    def origin_of(self, record: R) -> Origin:
        raise NotImplementedError

    def corrected(self, old: R, new: R, given: Values) -> R:
        """The stored record, with the values that the new one gives for it."""
        raise NotImplementedError

    def restated(self, old: R, new: R) -> R:
        """A copy of the stored record, which stands for the new one's rows."""
        return self.corrected(old, new, {})

    def take_totals_apart(self, plan: "Plan[R]") -> None:
        """Where crews share a stored total, have the sheet compared with each one's share of it."""

    def describe_record(self, record: R) -> str:
        raise NotImplementedError

    def describe_changes(self, old: R, new: R) -> str:
        raise NotImplementedError

    def counted(self, records: Iterable[R], season: "Season") -> Iterator[tuple[Spot, float]]:
        """What each record adds to the season's total."""
        raise NotImplementedError

    # Checks.

    def placement(self, season: "Season", create: bool) -> "Placement[R]":
        raise NotImplementedError

    def fit_to(self, plan: "Plan[R]", terms: "Terms") -> None:
        """Settle what depends on both a sheet's records and the stored ones, before they are paired."""

    def check(self, plan: "Plan[R]") -> None:
        """Add what is wrong with the season as the plan would leave it."""

    def sheet_warnings(self, plan: "Plan[R]") -> list[Problem]:
        """What only a whole sheet deserves, such as a reach that it misses."""
        return []

    # Storage.

    def stored(self, season: "Season") -> list[R]:
        raise NotImplementedError

    def known_dates(self, season: "Season") -> Collection[date]:
        raise NotImplementedError

    def edited_by_hand(self, records: Sequence[R]) -> Mapping[UUID | None, Mapping[str, set[Any]]]:
        """By record and column, the values that someone has since edited away."""
        raise NotImplementedError

    def removed_by_hand(self, season: "Season") -> Iterable[tuple[UUID, int, str]]:
        """The ID, upload and digest of each uploaded record that someone removed."""
        return ()

    def entered_by(self, records: Sequence[R]) -> set[int | None]:
        """The users who first saved these records."""
        raise NotImplementedError

    def store(self, plan: "Plan[R]", journal: "Journal") -> "Store[R]":
        raise NotImplementedError

    def take_back(self, upload: "Upload", journal: "Journal") -> None:
        """Remove the records that an upload added."""
        raise NotImplementedError
