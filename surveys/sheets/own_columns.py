"""A program's own fields as columns. Each is named `own:KEY`, and is recognised by its label."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from surveys.sheets.columns import Column, Layout
from surveys.sheets.dates import parse_date
from surveys.sheets.problems import refusal
from surveys.sheets.values import NO_NAME, number, simplified, words
from surveys.sheets.writing import cell

PREFIX = "own:"
TEXT, NUMBER, DATE, CHOICE = "text", "number", "date", "choice"
TYPES = {TEXT: "Text", NUMBER: "Number", DATE: "Date", CHOICE: "Choice"}
MOST_LABEL_LENGTH, MOST_TEXT_LENGTH, MOST_CHOICES = 80, 2000, 200

_NO_VALUE = NO_NAME - {"none"}  # "none" is an observation, such as of fungus
_short, _long = words(MOST_LABEL_LENGTH), words(MOST_TEXT_LENGTH)


def is_own(name: str) -> bool:
    return name.startswith(PREFIX)


def key_of(label: str) -> str:
    """Its letters and digits. Keys are ASCII, since SQLite can miss any other in stored JSON."""
    return "".join(c if c.isascii() else f"u{ord(c):x}" for c in simplified(label))


def column_for(label: str, type: str, choices: Iterable[str] = ()) -> Column:
    """The column of a field that need not exist yet. Raises InputError."""
    label = checked_label(label)
    return own_column(key_of(label), [label], checked_type(type), checked_choices(choices))


def own_column(key: str, labels: Sequence[str], type: str, choices: Iterable[str]) -> Column:
    """`labels` are the field's label, and then those that it had before."""
    aliases = " ".join(map(simplified, labels))
    column = Column(PREFIX + key, labels[0], aliases=aliases, unknown=_NO_VALUE)
    if type == TEXT:
        return replace(column, parse=_text, unknown=frozenset())
    if type == CHOICE:  # an export puts an apostrophe before a choice such as “+1”
        codes = {text.casefold(): each for each in choices for text in (cell(each), each)}
        return replace(column, codes=codes)
    return replace(column, parse=number if type == NUMBER else parse_date)


def _text(text: str) -> str:
    """A browser sends line breaks its own way, which is no change to the text."""
    return _long(text.replace("\r\n", "\n").replace("\r", "\n"))


def is_text(column: Column) -> bool:
    return column.parse is _text


def checked_label(label: str) -> str:
    tidy = _one_line(label, "label")
    if not simplified(tidy):
        raise refusal("bad-value", "A field's name needs a letter or a digit.", column="label")
    return tidy


def checked_type(type: str) -> str:
    if type not in TYPES:
        message = f"“{type}” is not a type of field. Use: {', '.join(TYPES)}."
        raise refusal("bad-value", message, column="type")
    return type


def checked_choices(choices: Iterable[str]) -> list[str]:
    """Each choice once, in its first spelling."""
    found: dict[str, str] = {}
    for choice in filter(None, (_one_line(text, "choices") for text in choices)):
        found.setdefault(choice.casefold(), choice)
    if len(found) > MOST_CHOICES:
        message = f"A field can have at most {MOST_CHOICES} choices. Keep it as text."
        raise refusal("bad-value", message, column="choices")
    return list(found.values())


def _one_line(text: str, column: str) -> str:
    try:
        return _short(" ".join(text.split()))
    except ValueError as error:
        raise refusal("bad-value", str(error), column=column) from None


def extended(layout: Layout, columns: Sequence[Column]) -> Layout:
    """The layout with a program's own columns. None takes a header that the layout knows."""
    if not columns:
        return layout
    added = []
    for column in columns:
        aliases = column.aliases.split()
        free = [alias for alias in aliases if alias not in layout.by_header]
        marked = [simplified(PREFIX + alias) for alias in aliases if alias not in free]
        added.append(replace(column, aliases=" ".join([*free, *marked])))
    return replace(layout, columns=(*layout.columns, *added))


def heading_of(column: Column, layout: Layout) -> str:
    """Its header in an export: its label, marked if that alone would be read as another column."""
    return PREFIX + column.label if simplified(column.label) in layout.by_header else column.label
