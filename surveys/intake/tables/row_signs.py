"""Know a column that says which rows count: their status, their direction, or what each is of."""

import re
from collections.abc import Iterable

from surveys.intake.tables.signs import Guess, Unread, word_set

_WHICH_ROWS = Guess(could="say which rows count")
_MOST_VALUES, _MOST_WORDS = 8, 4  # beyond these, a column holds remarks
_FILTER_WORDS = word_set(
    "recapture recaptured recaptures recap duplicate dup exclude excluded omit void deleted "
    "include included fallback ascent reascent reascension previously prev before repeat"
)
_REJECTS = word_set(
    "void voided duplicate dup deleted invalid exclude excluded omit rejected resurvey recount"
)
_LIVE = word_set("live alive")
_DEAD = word_set("dead carcass carcasses mort morts mortality mortalities")
_DOWN = word_set("down downstream")

# Each pair must never be added together.
_UNLIKE_FISH = (
    (_LIVE, _DEAD),
    (word_set("adult adults"), word_set("juvenile juveniles smolt smolts parr fry")),
)
_UNLIKE_THINGS = (
    (word_set("redd redds"), _LIVE | _DEAD),
    (word_set("angler anglers"), word_set("vehicle vehicles car cars trailer trailers boats")),
    (word_set("daily"), word_set("cumulative date ytd weekly")),
    (word_set("trapped captured"), word_set("released passed")),
)


def filter_sign(column: Unread) -> Guess | None:
    """For a count of fish, whose rows may be recaptures, or live and dead."""
    is_flag = column.words & _FILTER_WORDS and len(column.texts) <= 4 and column.varies
    is_live_or_dead = column.texts.keys() in ({"l", "d"}, {"a", "d"})
    return _WHICH_ROWS if is_flag or is_live_or_dead or _mixes(column, _UNLIKE_FISH) else None


def unlike_rows_sign(column: Unread) -> Guess | None:
    """For any count, whose rows may be rejected, or be of redds and of fish."""
    has_rejects = column.varies and any(words & _REJECTS for words in _words_of_values(column))
    return _WHICH_ROWS if has_rejects or _mixes(column, _UNLIKE_THINGS) else None


def direction_sign(column: Unread) -> Guess | None:
    """Fish that went down would be added to those that went up."""
    if column.has_column("direction", "down"):
        return None
    goes_down = {bool(words & _DOWN) for words in _words_of_values(column)}
    is_mixed = len(goes_down) == 2 or {"us", "ds"} <= column.texts.keys()
    return Guess(could="say which way the fish went") if is_mixed else None


def _mixes(column: Unread, pairs: Iterable[tuple[frozenset[str], frozenset[str]]]) -> bool:
    values = _words_of_values(column)
    return any(
        {(True, False), (False, True)} <= {(bool(v & first), bool(v & second)) for v in values}
        for first, second in pairs
    )


def _words_of_values(column: Unread) -> list[set[str]]:
    if len(column.texts) > _MOST_VALUES:
        return [{text} for text in column.texts]
    values = (set(re.findall(r"[a-z]+", text)) for text in column.texts)
    return [words for words in values if len(words) <= _MOST_WORDS]
