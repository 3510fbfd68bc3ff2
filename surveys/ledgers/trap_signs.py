"""Know the columns of a trap's or a weir's sheet: origins, tags and recaptures."""

import re

from surveys.intake.tables.signs import (
    COUNT_WORDS,
    Guess,
    Unread,
    ask,
    count_sign,
    figures_in,
    word_set,
)
from surveys.ledgers import count_groups
from surveys.sheets.columns import codes, header_key
from surveys.sheets.sheet import Sheet
from surveys.sheets.traits import NO, YES

ORIGINS = codes(
    hatchery="h|hor|ho|hos|hat|hatch|hatchery origin|hatchery-origin",
    natural="n|w|nor|nos|nat|wild|natural origin|natural-origin|wild/natural|natural/wild",
    unknown="u|und|undetermined|unknown origin",
)
_AGAIN = "r|recap|recapture|recaptured|re-capture|re-cap"
RECAPTURES = codes(
    yes=f"{YES}|{_AGAIN}", no=f"{NO}|new|first|initial|first capture|new capture", unknown="u"
)
COUNTS = ("count", *count_groups.NAMES)

_RECAPTURE_WORDS = word_set("recap recaps recapture recaptures recaptured")
_TAG_WORDS = word_set("tag floy spaghetti jaw radio acoustic disc disk anchor tagid tagno floytag")
# A coded-wire tag's code is shared by a whole release.
_NOT_ONE_FISH = word_set(
    "cwt wire coded batch lot group type color colour status date time site location loss scar by"
)
_OF_ONE_FISH = word_set("weight wt kg g lb lbs fork poh mehp mef girth eggs fecundity pit floy")
_FLAGS = word_set("tagged marked clipped sampled scanned scales punched passed spawned injured")
_how_many = count_sign("count", count_groups.NAMES, "fish salmon")


def origin(column: Unread) -> Guess | None:
    if column.has_column("origin") or column.share_in(ORIGINS) < 1:
        return None
    is_headed_so = column.words & {"origin", "rear", "rearing", "wild"}
    # N and W may be sides of the river, and “Hatchery” a place.
    has_both = {ORIGINS[text] for text in column.texts} >= {"hatchery", "natural"}
    is_plain = has_both or (is_headed_so and column.texts.keys() != {"n"})
    return Guess("origin", "give each fish's origin") if is_plain else None


def recapture(column: Unread) -> Guess | None:
    could, again = "say which fish were counted before", set(_AGAIN.split("|")) - {"r"}
    is_headed_so = column.words & _RECAPTURE_WORDS
    if not is_headed_so and not (again & column.texts.keys() and len(column.texts) <= 8):
        return None
    # Under “First capture or recap?”, a Y could be either.
    is_plain = again & column.texts.keys() or column.words <= _RECAPTURE_WORDS | {"y", "n", "fish"}
    can_read = is_plain and column.share_in(RECAPTURES) == 1 and not column.has_column("recapture")
    if can_read:
        return Guess("recapture", could)
    return None if all(RECAPTURES.get(text) == "no" for text in column.texts) else Guess("", could)


def tag(column: Unread) -> Guess | None:
    is_pit = column.words & {"pit", "pittag", "pitcode"}
    name = "pit_tag" if is_pit else "tag_number"
    if not (is_pit or column.words & _TAG_WORDS) or column.words & _NOT_ONE_FISH:
        return None
    numbers = {text for text in column.texts if re.search(r"[1-9]", text)}
    if numbers <= {"1", "-1"} or (_has_tallies(column, numbers) and column.whole_numbers):
        return None  # it says whether fish had tags, or how many did
    rows = sum(column.texts[text] for text in numbers)
    may_be_shared = rows > 3 * len(numbers) or (not is_pit and "code" in column.words)
    is_plain = not (may_be_shared or _has_tallies(column, numbers) or column.has_column(name))
    return Guess(name if is_plain else "", "be each fish's own tag, which shows a recapture")


def how_many(column: Unread) -> Guess | None:
    """With no count, each row would be one fish. So anything that may be a count is asked about."""
    if column.has_column(*COUNTS) or column.words & _OF_ONE_FISH:
        return None
    if column.whole_numbers in ([0], [1], [0, 1]) and column.words & _FLAGS:
        return None
    is_named = column.words & COUNT_WORDS - {"no", "number", "num", "#"}
    has_figures = column.share_in(set(filter(str.isdigit, column.texts))) > 0.5
    asked = Guess(could="say how many each row counts") if is_named and has_figures else None
    return _how_many(column) or asked


def question_recapture_tallies(sheet: Sheet) -> None:
    """Beside a count of 25, a 1 may be one recapture, and not 25."""
    if (index := sheet.positions.get("recapture")) is None:
        return
    column = Unread(sheet, index)
    decided = {*sheet.reading.columns, *sheet.reading.only}
    may_count = max(column.whole_numbers, default=0) > 1 or _has_tallies(column, {"1"})
    if may_count and header_key(column.header) not in decided:
        del sheet.positions["recapture"]
        ask(column, "mark whole rows as recaptures, or count the recaptures")


def _has_tallies(column: Unread, texts: set[str]) -> bool:
    """Whether a row with one of these texts counts more than one fish."""
    sheet = column.sheet
    counts = [figures_in(sheet, sheet.positions[n]) for n in COUNTS if n in sheet.positions]
    return any(
        text.casefold() in texts and sum(n for n in figures if n > 0) > 1
        for (text, _), *figures in zip(column.beside(), *counts, strict=True)
    )
