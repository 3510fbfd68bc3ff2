"""Columns that show why a sheet has several rows for one count, and whether those may be added up."""

from surveys.intake.tables.header_words import said_by
from surveys.intake.tables.signs import Guess, Unread, word_set
from surveys.sheets.sheet import Sheet

FISHING_FROM = word_set("bank shore boat wade wading pier dock kayak")
_OF_NO_GEAR = word_set(
    "reader reviewer viewer observer crew initials comment comments note notes period shift"
)


def two_gears(column: Unread) -> Guess | None:
    """A sonar and a fish wheel at one site count the same fish, and each has a row for the day."""
    sheet = column.sheet
    if (
        not 2 <= len(column.texts) <= 4
        or column.has_column("counter", "time")
        or column.words & _OF_NO_GEAR
    ):
        return None
    if any(said_by(text).traits or not text[:1].isalpha() for text in column.texts):
        return None
    keys = sheet.positions.keys() & {"date", "species", "run", "direction", "ad_clip"}
    days = [tuple(sheet.text_of(row, name) for name in keys) for row in sheet.rows()]
    split = {(day, text) for day, (text, _) in zip(days, column.beside(), strict=True)}
    has_totals = any(
        text not in ("", "0", "1") for n in ("count", "up") for text in sheet.texts.get(n, ())
    )
    if has_totals and len(split) > max(len(set(days)), 0.9 * len(days)):
        return Guess(could="name two counters or methods that count the same fish")
    return None


def one_interview_twice(column: Unread) -> Guess | None:
    """A row for each fish of the catch repeats the party's hours."""
    is_an_id = column.words & {"interview", "party"} and column.words & {"id", "no", "number", "#"}
    if not is_an_id or column.words & {"of", "in", "size"}:
        return None
    sheet = column.sheet
    cells = zip(sheet.rows(), column.beside(), strict=True)
    keys = [
        (sheet.text_of(r, "date"), sheet.text_of(r, "section"), text)
        for r, (text, _) in cells
        if text
    ]
    is_repeated = len(set(keys)) < len(keys)
    return (
        Guess(could="show that several rows are one interview, whose hours would count twice")
        if is_repeated
        else None
    )


def has_a_row_for_each_mode(sheet: Sheet) -> bool:
    """Whether some column says of each row that its anglers were on the bank, or in boats."""
    columns = (
        Unread(sheet, index)
        for index in range(len(sheet.given_headers))
        if index not in sheet.targets
    )
    return any(len(column.texts) > 1 and column.texts.keys() <= FISHING_FROM for column in columns)
