"""A column that someone has chosen to keep, as a field that the program does not have yet."""

from typing import NamedTuple

from surveys.sheets import own_columns
from surveys.sheets.columns import KEEP, Column, header_key
from surveys.sheets.problems import InputError
from surveys.sheets.sheet import Sheet
from surveys.sheets.values import NO_NAME, simplified


class Kept(NamedTuple):
    label: str
    type: str
    choices: list[str]


def kept_in(sheet: Sheet) -> dict[int, Kept]:
    found = {}
    for index, header in enumerate(sheet.given_headers):
        answer = sheet.reading.columns.get(header_key(header), "")
        if header and answer.startswith(KEEP):
            type = answer.removeprefix(KEEP)
            texts = [
                text for text in sheet.cells[index] if text.casefold() not in NO_NAME - {"none"}
            ]
            found[index] = Kept(
                _label(header, sheet), type, texts if type == own_columns.CHOICE else []
            )
    return found


def _label(header: str, sheet: Sheet) -> str:
    """An export could not tell a field called “Condition” from our own column."""
    return f"{header[:70]} (ours)" if sheet.layout.keeps_to_itself(header) else header


def read_kept(sheet: Sheet) -> None:
    for index, kept in kept_in(sheet).items():
        try:
            column = _column(kept, sheet)
        except InputError as error:
            sheet.errors += [sheet.problem_in(index, p.code, p.message) for p in error.problems]
        else:
            sheet.add_to_layout(column)
            sheet.claim(column.name, index, "one of the program's own fields")


def _column(kept: Kept, sheet: Sheet) -> Column:
    """A field that exists already keeps its key and its spellings, and may gain choices."""
    name = sheet.layout.by_header.get(simplified(kept.label), "")
    if not own_columns.is_own(name):
        return own_columns.column_for(*kept)
    known = sheet.layout.by_name[name]
    choices = own_columns.checked_choices([*known.choices, *kept.choices])
    key = name.removeprefix(own_columns.PREFIX)
    return own_columns.own_column(key, [known.label], own_columns.checked_type(kept.type), choices)
