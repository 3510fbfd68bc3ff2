"""Fish, recoveries and chops are often kept in a table each, and those add up to one season."""

from collections import Counter
from weakref import WeakKeyDictionary

from surveys.carcasses.reading import WIDE_TALLIES
from surveys.carcasses.several_columns import CHOP_WORDS
from surveys.intake.tables.header_words import words_of
from surveys.sheets.entries import CHOPPED, RECAPTURED
from surveys.sheets.sheet import Sheet
from surveys.sheets.trait_cells import LENGTH_COLUMNS

_NEW_TAGS, _RECOVERIES, _TALLIES, _UNCLEAR = "new tags", "recoveries", "tallies", "unclear"
_TALLY_WORDS = CHOP_WORDS | {"tally", "tallies", "untagged", "unmarked"}
# Each table is compared with every other, so its rows are gone through only once.
_ROLES: WeakKeyDictionary[Sheet, set[str]] = WeakKeyDictionary()


def complement_each_other(first: Sheet, second: Sheet) -> bool:
    for sheet in {first, second}.difference(_ROLES):
        _ROLES[sheet] = _roles(sheet)
    roles = [_ROLES[first], _ROLES[second]]
    if roles[0] & roles[1] or {_UNCLEAR} in roles:
        return False
    return not (_sums_up(first, second) or _sums_up(second, first))


def _roles(sheet: Sheet) -> set[str]:
    tags = Counter(
        filter(None, (sheet.value_of("tag", sheet.text_of(r, "tag")) for r in sheet.rows()))
    )
    counts = [name for name in ("count", *WIDE_TALLIES) if name in sheet.positions]
    has_tallies = any((sheet.value_of(n, text) or 0) > 1 for n in counts for text in sheet.texts[n])
    if not tags:
        words = {
            w.casefold() for text in (sheet.grid.name, *sheet.given_headers) for w in words_of(text)
        }
        says_chops = words & _TALLY_WORDS or _actions(sheet, with_tag=False) == {CHOPPED}
        is_measured = bool(sheet.positions.keys() & LENGTH_COLUMNS.keys())
        return {_TALLIES} if says_chops or (is_measured and not counts) else {_UNCLEAR}
    actions = _actions(sheet, with_tag=True)
    is_named_so = any(word in sheet.grid.name.casefold() for word in ("recap", "recover"))
    has_new_tags = bool(actions - {RECAPTURED, CHOPPED}) and not is_named_so
    has_recoveries = not has_new_tags or RECAPTURED in actions or max(tags.values()) > 1
    found = {_NEW_TAGS: has_new_tags, _RECOVERIES: has_recoveries, _TALLIES: has_tallies}
    return {role for role, has_it in found.items() if has_it}


def _actions(sheet: Sheet, with_tag: bool) -> set[str | None]:
    name = "action" if "action" in sheet.positions else "chopped"
    return {
        sheet.value_of(name, sheet.text_of(row, name))
        for row in sheet.rows()
        if bool(sheet.value_of("tag", sheet.text_of(row, "tag"))) is with_tag
    }


def _sums_up(tallies: Sheet, fish: Sheet) -> bool:
    """Whether one table's counts come to the other's rows, or to its chopped or untagged ones."""
    texts = tallies.texts.get("count", Counter())
    total = sum((tallies.value_of("count", text) or 0) * rows for text, rows in texts.items())
    if total < 3 or "tag" in tallies.positions:
        return False
    rows = [
        (
            fish.value_of("tag", fish.text_of(row, "tag")),
            fish.value_of("action", fish.text_of(row, "action")),
        )
        for row in fish.rows()
    ]
    chopped = sum(action == CHOPPED for _, action in rows)
    return total in (len(rows), chopped, sum(not tag for tag, _ in rows))
