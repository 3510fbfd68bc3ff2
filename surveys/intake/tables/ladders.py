"""A row may count several ladders, reaches or observers, each under headers that name it."""

import re
from typing import Any

from surveys.intake.kind import SheetKind
from surveys.intake.tables.header_words import count_different_fish, said_by, words_of
from surveys.intake.tables.signs import Unread, unread_columns, word_set
from surveys.sheets.columns import Target
from surveys.sheets.sheet import Sheet
from surveys.sheets.values import simplified

# Not "upper" and "lower": two such ladders may pass the same fish.
_BANKS = word_set("north south east west left right")
_STRUCTURES = word_set("ladder fishway bank chute counter side")
_A_REACH = re.compile(r"(?:reach|section)[ _#]*(\d{1,3}[a-z]?|[a-z]\d?)", re.IGNORECASE)
_FIGURE = re.compile(r"-?[\d,]+(\.\d+)?")
_GOING_DOWN = word_set("down downstream")


def find(kind: SheetKind[Any], sheet: Sheet) -> None:
    """“North Count” beside “South Count” is plain enough to need no question. So are species."""
    unread = [column for column in unread_columns(sheet) if column.index not in sheet.inherited]
    for target_for in (_by_bank, _by_number, _by_group):
        found = {c.index: target for c in unread if (target := target_for(kind, c))}
        if target_for is _by_group and _may_overlap(sheet, found):
            return
        if len({target.implied for target in found.values()}) > 1:
            for index, target in found.items():
                sheet.shared.setdefault(target.name, {})[index] = target
            return


def _by_bank(kind: SheetKind[Any], column: Unread) -> Target | None:
    banks = [word for word in words_of(column.header) if word.casefold() in _BANKS]
    if not kind.side_by_side or column.has_column(kind.side_by_side) or len(banks) != 1:
        return None
    name = _named_besides(column.sheet, column.header, banks)
    return (
        Target(name, ((kind.side_by_side, _as_a_name(banks[0])),), True)
        if name in kind.amounts
        else None
    )


def _by_number(kind: SheetKind[Any], column: Unread) -> Target | None:
    """A column for each reach, in a sheet that has no other place for its reaches or its counts."""
    found = _A_REACH.fullmatch(column.header)
    if not found or kind.side_by_side != "reach" or column.has_column("reach", *kind.amounts):
        return None
    return Target(kind.amounts[0], (("reach", found[1]),), True)


def _by_group(kind: SheetKind[Any], column: Unread) -> Target | None:
    """For “Chinook”, “Coho Up” or “Wild Males”, in a sheet that has no other count."""
    sheet, said = column.sheet, said_by(column.header)
    counts_fish = kind.side_by_side or (
        kind.amounts[:1] in (("count",), ("fish",)) and not kind.marks_one
    )
    is_free = "species" in sheet.layout.by_name and not column.has_column("species", *kind.amounts)
    if not (counts_fish and is_free and column.texts and all(map(_FIGURE.fullmatch, column.texts))):
        return None
    traits = {name: text for name, text in said.traits.items() if name in sheet.layout.by_name}
    others = [word for word in said.others if "origin" not in said_by(word).traits]
    name = _named_besides(sheet, " ".join(others), []) if others else kind.amounts[0]
    is_a_group = "species" in traits or {"origin", "sex"} <= traits.keys()
    return (
        Target(name, tuple(traits.items()), True) if is_a_group and name in kind.amounts else None
    )


def _may_overlap(sheet: Sheet, found: dict[int, Target]) -> bool:
    """“Chinook” may or may not take in “Clipped Chinook”."""
    by_name: dict[str, list[str]] = {}
    for index, target in found.items():
        by_name.setdefault(target.name, []).append(sheet.headers[index])
    return not all(map(count_different_fish, by_name.values()))


def names_in(kind: SheetKind[Any], sheet: Sheet, name: str) -> dict[int, dict[str, str]]:
    """For counts that were mapped to one column: what tells each from the others."""
    others = {index: said_by(sheet.headers[index]).others for index in sheet.shared[name]}
    folded = {index: {word.casefold() for word in words} for index, words in others.items()}
    common = set.intersection(*folded.values()) if folded else set()
    has_directions = "direction" in sheet.layout.by_name and name == "count"
    has_directions = has_directions and any(words & _GOING_DOWN for words in folded.values())
    names: dict[int, dict[str, str]] = {}
    for index, words in others.items():
        names[index] = {}
        own = [_as_a_name(word) for word in words if word.casefold() not in common]
        if has_directions:
            names[index]["direction"] = "down" if folded[index] & _GOING_DOWN else "up"
            own = [word for word in own if not sheet.value_of("direction", word)]
        if own and kind.side_by_side and kind.side_by_side not in sheet.positions:
            is_numbered = all(word.isdigit() for word in own)
            names[index][kind.side_by_side] = sheet.headers[index] if is_numbered else " ".join(own)
    return names


def _as_a_name(word: str) -> str:
    """NORTH in one week's header is North in the next."""
    return word.capitalize() if word.casefold() in _BANKS else word


def add_their_other_columns(kind: SheetKind[Any], sheet: Sheet) -> None:
    """“North Operation” goes with “North Count”."""
    implied = {target.implied for targets in sheet.shared.values() for target in targets.values()}
    sides = {each[0][1] for each in implied if len(each) == 1 and each[0][0] == kind.side_by_side}
    taken = {index for targets in sheet.shared.values() for index in targets}
    for column in (column for column in unread_columns(sheet) if column.index not in taken):
        for side in sorted(
            side for side in sides if _folded_words(side) <= _folded_words(column.header)
        ):
            name = _named_besides(sheet, column.header, words_of(side))
            if name and (name in sheet.shared or name not in sheet.positions):
                target = Target(name, ((kind.side_by_side, side),), True)
                sheet.shared.setdefault(name, {})[column.index] = target


def _folded_words(text: str) -> set[str]:
    return {word.casefold() for word in words_of(text)}


def _named_besides(sheet: Sheet, header: str, side: list[str]) -> str:
    """The column that a header names, once the name of its side is taken out."""
    dropped = {word.casefold() for word in side} | _STRUCTURES
    rest = "".join(word for word in words_of(header) if word.casefold() not in dropped)
    return sheet.layout.by_header.get(simplified(rest), "")
