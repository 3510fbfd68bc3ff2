"""Know a column by its values, where its header was not recognised.

A column that could change what the rows mean is read if the signs are plain, and asked about if
they are not. It is never ignored unless someone says so.
"""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import accumulate
from typing import NamedTuple, TypeAlias

from surveys.sheets.columns import header_key
from surveys.sheets.problems import Problem, some
from surveys.sheets.sheet import Sheet
from surveys.sheets.summaries import figure
from surveys.sheets.values import UNKNOWN, simplified

UNDECIDED = "undecided-column"
BY_VALUES = "known by its values"
_WHOLE = re.compile(r"\d{1,3}(,\d{3}){0,4}(\.0+)?|\d{1,7}(\.0+)?")
_HEADER_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|#")


def word_set(text: str) -> frozenset[str]:
    return frozenset(text.split())


COUNT_WORDS = word_set("count counts cnt number num no n nbr # total totals tally qty quantity")
_OTHER_MEASURES = word_set(
    "id row line page record sample survey form sheet tag disc disk head scale dna otolith cwt code "
    "temp temperature flow cfs depth width length fl mm cm m ft mile rm km gps waypoint wpt time "
    "hour hours minutes week day month year crew boat observer observers people staff reach section "
    "site station age visibility clarity turbidity weather percent pct photo effort pass trip "
    "cumulative cum running ytd julian doy boats vehicles trailers cars forklength forklgth"
)
_WHERE = word_set("boat reach section site station")  # “Boat anglers” are anglers, and no boats


@dataclass(frozen=True)
class Unread:
    """A column that nobody has given a meaning yet."""

    sheet: Sheet
    index: int

    @property
    def header(self) -> str:
        return self.sheet.headers[self.index]

    @cached_property
    def words(self) -> frozenset[str]:
        return frozenset(word.casefold() for word in _HEADER_WORD.findall(self.header))

    @cached_property
    def texts(self) -> Counter[str]:
        """Its known values in lower case, with their numbers of rows."""
        found: Counter[str] = Counter()
        for text, rows in self.sheet.cells[self.index].items():
            if (folded := " ".join(text.casefold().split())) not in UNKNOWN:
                found[folded] += rows
        return found

    def share_in(self, known: Collection[str]) -> float:
        return sum(rows for text, rows in self.texts.items() if text in known) / self.texts.total()

    @cached_property
    def whole_numbers(self) -> list[int]:
        """Its different values, if they are all whole numbers."""
        if not all(map(_WHOLE.fullmatch, self.texts)):
            return []
        return sorted({int(float(text.replace(",", ""))) for text in self.texts})

    @property
    def varies(self) -> bool:
        return len(self.texts) > 1 or self.texts.total() < self.sheet.size

    def has_column(self, *names: str) -> bool:
        """Whether the sheet has one of these columns already."""
        return any(name in self.sheet.positions for name in names)

    def beside(self, *names: str) -> Iterator[tuple[str, bool]]:
        """Each row's cell, and whether the row has a value in one of the named columns."""
        others = [self.sheet.positions[name] for name in names if name in self.sheet.positions]
        for _, cells in self.sheet.rows():
            known = {i for i, text in enumerate(cells) if text.casefold() not in UNKNOWN}
            yield cells[self.index] if self.index in known else "", not known.isdisjoint(others)


class Guess(NamedTuple):
    """With a `column`, the guess is plain enough to act on. Without, it is a question."""

    column: str = ""
    could: str = ""  # what it could mean, to follow “may”


Sign: TypeAlias = Callable[[Unread], Guess | None]


def recognise(sheet: Sheet, signs: Iterable[Sign]) -> None:
    unread = [column for column in unread_columns(sheet) if column.texts]
    for sign in signs:
        guesses = [(column, guess) for column in unread if (guess := sign(column))]
        rivals = Counter(guess.column for _, guess in guesses)
        for column, guess in guesses:
            unread.remove(column)
            if guess.column and rivals[guess.column] == 1:
                _read_as(column, guess.column)
            else:
                ask(column, guess.could)


def unread_columns(sheet: Sheet) -> Iterator[Unread]:
    decided = {*sheet.reading.columns, *sheet.reading.only}
    for index, header in enumerate(sheet.given_headers):
        taken = index in sheet.positions.values() or index in sheet.notes
        if header and not taken and header_key(header) not in decided:
            yield Unread(sheet, index)


def _read_as(column: Unread, name: str) -> None:
    column.sheet.claim(name, column.index, BY_VALUES)


def ask(column: Unread, could: str) -> None:
    sheet = column.sheet
    examples = some([text for text in sheet.cells[column.index] if text][:5])
    message = (
        f"“{column.header}” holds {examples}, and may {could}. Say what it is, take only some of its "
        "rows, or have it ignored."
    )
    sheet.notes[column.index] = "It waits for an answer"
    sheet.errors.append(Problem(UNDECIDED, message, sheet.header.number, column.header))


def count_sign(name: str, unless: Collection[str], things: str) -> Sign:
    """For a column that says how many. `things` are the words for what is counted."""
    nouns = word_set(things)

    def sign(column: Unread) -> Guess | None:
        if column.has_column(name, *unless) or not could_be_a_count(column):
            return None
        says_how_many = column.words <= COUNT_WORDS | nouns | {"of", "observed", "new", "daily"}
        return Guess(name if says_how_many and column.words else "", "say how many each row counts")

    return sign


def further_count_sign(things: str) -> Sign:
    """For a column of counts that the kind has no place for, such as jacks beside a tally."""
    nouns = word_set(things)

    def sign(column: Unread) -> Guess | None:
        counts_them = column.words & nouns and "total" not in column.words
        if (
            counts_them
            and could_be_a_count(column, names_the_fish=True)
            and column.whole_numbers[-1] > 1
        ):
            return Guess(could="count more than the other columns do")
        return None

    return sign


def running_total_sign(*names: str) -> Sign:
    """For a column that a count column is the running total of, and so may be the true count."""

    def sign(column: Unread) -> Guess | None:
        sheet = column.sheet
        if not could_be_a_count(column) or sheet.size < 3:
            return None
        running = list(accumulate(figures_in(sheet, column.index)))
        for index in (sheet.positions[name] for name in names if name in sheet.positions):
            if len(set(running)) > 2 and running == figures_in(sheet, index):
                header = sheet.headers[index]
                return Guess(could=f"be the count, since “{header}” is its running total")
        return None

    return sign


def figures_in(sheet: Sheet, index: int) -> list[float]:
    """A column's numbers, row by row. NaN where a row has none."""
    read = cache(figure)
    return [read(cells[index] if index < len(cells) else "") for _, cells in sheet.rows()]


def could_be_a_count(column: Unread, names_the_fish: bool = False) -> bool:
    numbers = column.whole_numbers
    other_measures = _OTHER_MEASURES - _WHERE if names_the_fish else _OTHER_MEASURES
    if not numbers or column.words & other_measures or "%" in column.header:
        return False
    if column.index in column.sheet.inherited:
        return False
    is_serial = len(numbers) == column.sheet.size == numbers[-1] - numbers[0] + 1 > 1
    numbers_the_rows = is_serial and [text for text, _ in column.beside()] == [*map(str, numbers)]
    is_named = names_the_fish or bool(column.words & COUNT_WORDS - {"no", "number", "#"})
    return is_named or not numbers_the_rows


def second_block_sign(names: Collection[str]) -> Sign:
    """For “Count2” beside “Count”: a second table may stand to the right of the first."""

    def sign(column: Unread) -> Guess | None:
        stem = simplified(re.sub(r"[\W_]*\d{1,2}\)?$", "", column.header))
        sheet = column.sheet
        first = {
            simplified(sheet.headers[sheet.positions[n]]) for n in names if n in sheet.positions
        }
        return Guess(could="belong to a second table, beside the first") if stem in first else None

    return sign
