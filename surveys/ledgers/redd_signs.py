"""Know the columns that say which rows are new redds, and how many."""

import re
from datetime import date
from itertools import pairwise

from surveys.intake.tables.signs import (
    Guess,
    Unread,
    ask,
    count_sign,
    figures_in,
    further_count_sign,
    word_set,
)
from surveys.sheets.columns import header_key
from surveys.sheets.sheet import Sheet

ID_COLUMNS = ("redd_id", "redd_in_reach", "redd_in_stream")

_SEEN_BEFORE = re.compile(
    r"(old|previous(ly)?|prev|existing|recount|repeat|revisit(ed)?|re-?sight(ed)?|still visible"
    r"|(not |no longer )?visible|sv|nv|nlv)( \w+)?"
)
TEST_DIG = re.compile(r"(test|false|practice)\b")
_STATUS_WORDS = word_set("new old previous previously prev revisit resight repeat visit status age")
_ID_WORDS = word_set(
    "id flag tag name label marker stake nest waypoint wpt wp gps point no number #"
)
_OF_SOMETHING_ELSE = word_set(
    "object objectid global globalid parent fid oid uuid key row line record survey form page sheet "
    "crew observer observers surveyor boat reach section site location stream river creek species "
    "photo picture image date time week color colour comment comments"
)
_NOT_REDDS = word_set(
    "fish salmon live dead male males female females jack jacks adults carcass carcasses spawners "
    "substrate gravel cobble fines boulder velocity elevation accuracy area easting northing utm "
    "zone x y lat latitude lon longitude width length depth mile meter flowmeter start end secs"
)
_LIKE_AN_ID = re.compile(r"(?=.*\d)(?=.*[a-z_-])[a-z0-9][a-z0-9_#-]{1,29}")
_A_DATE = re.compile(r"\d{4}-\d\d-\d\d|\d\d?-\w+-\d{2,4}")
_how_many = count_sign("new_redds", (), "redd redds")
_more_redds = further_count_sign("redds")


def new_or_old(column: Unread) -> Guess | None:
    """A redd that was counted on an earlier visit must not be counted again."""
    has_old = any(map(_SEEN_BEFORE.fullmatch, column.texts))
    has_new = any(re.fullmatch(r"new( \w+)?", text) for text in column.texts)
    return Guess(could="say which redds are new") if has_old and has_new else None


def test_digs(column: Unread) -> Guess | None:
    """A dig that the fish abandoned is no redd."""
    digs = {text for text in column.texts if TEST_DIG.match(text)}
    is_sorted_so = digs and len(digs) < len(column.texts) <= 6 and column.share_in(digs) < 1
    return (
        Guess(could="say which rows are true redds") if is_sorted_so and digs != {"false"} else None
    )


def revisits(column: Unread) -> Guess | None:
    """Without IDs, only a status could show that a row is a second visit to a redd."""
    if len(column.texts) > 8 or column.words & _NOT_REDDS or not lacks_ids(column.sheet):
        return None
    if re.search(r"(?<!\d)[2-9](?!\d)", column.header):
        return None  # “Age 2” is of a later visit, which has columns and no row of its own
    if column.whole_numbers and column.words & {"count", "redds", "total"}:
        return None  # a count of old redds, beside the new
    is_headed_so = column.words & _STATUS_WORDS and (
        column.varies or column.texts.keys() <= {"no", "false", "yes", "y", "true"}
    )
    has_old = any(map(_SEEN_BEFORE.fullmatch, column.texts.keys() - {"visible"}))
    if is_headed_so or has_old or column.texts.keys() == {"n", "o"}:
        return Guess(could="say which redds are new. With no ID, a revisit would count twice")
    return None


def unread_ids(column: Unread) -> Guess | None:
    if column.has_column(*ID_COLUMNS) or column.words & (_OF_SOMETHING_ELSE | _NOT_REDDS):
        return None
    if any(re.fullmatch(r"-?\d*\.\d+", text) or _A_DATE.fullmatch(text) for text in column.texts):
        return None
    is_headed_so = column.words & _ID_WORDS or column.words == {"redd", "code"}
    looks_so = column.share_in(set(filter(_LIKE_AN_ID.fullmatch, column.texts))) > 0.8
    if "redds" in column.words or not (is_headed_so or (looks_so and len(column.texts) > 1)):
        return None
    could = "be the redds' IDs. Without them, a revisit would count twice"
    return Guess(could=could) if _differs_within_surveys(column) else None


def how_many(column: Unread) -> Guess | None:
    if column.has_column("new_redds"):
        return None
    if column.has_column(*ID_COLUMNS):
        return _more_redds(column)
    return None if column.words & (_NOT_REDDS | _OF_SOMETHING_ELSE) else _how_many(column)


def visits_in(sheet: Sheet) -> set[tuple[str | None, date | None]]:
    """Each row's redd ID and day."""
    return {
        (
            sheet.value_of("redd_id", sheet.text_of(row, "redd_id")),
            sheet.value_of("date", sheet.text_of(row, "date")),
        )
        for row in sheet.rows()
    }


def question_ids_and_counts(sheet: Sheet) -> None:
    """“# Redd” may be a count, and “Redds” may number them."""
    for name, may_be_the_other in (("redd_id", _may_count), ("new_redds", _may_number)):
        if name in sheet.positions and not {"redd_id", "new_redds"} <= sheet.positions.keys():
            column = Unread(sheet, sheet.positions[name])
            if header_key(column.header) not in sheet.reading.columns and may_be_the_other(column):
                ask(column, "be each redd's ID, or a number of redds")


def _may_count(column: Unread) -> bool:
    numbers = column.whole_numbers
    return bool(numbers) and column.header.startswith("#") and len(numbers) < column.texts.total()


def _may_number(column: Unread) -> bool:
    figures = figures_in(column.sheet, column.index)
    steps = [second - first for first, second in pairwise(figures)]
    least = 0.75 if column.words == {"redds"} else 1  # “#Redds” says more plainly that it counts
    is_serial = len(steps) > 3 and steps.count(1) >= least * len(steps)
    return is_serial and not column.has_column(*ID_COLUMNS)


def lacks_ids(sheet: Sheet) -> bool:
    ids = [Unread(sheet, sheet.positions[name]) for name in ID_COLUMNS if name in sheet.positions]
    return not ids or any(not text and is_dated for text, is_dated in ids[0].beside("date"))


def _differs_within_surveys(column: Unread) -> bool:
    """An ID is seldom written twice for one day and reach."""
    sheet = column.sheet
    cells = [
        (sheet.text_of(row, "date"), sheet.text_of(row, "reach"), text)
        for row, (text, _) in zip(sheet.rows(), column.beside(), strict=True)
        if text
    ]
    return len(set(cells)) >= 0.8 * len(cells)
