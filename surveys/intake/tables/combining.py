"""Several columns as one: alternatives to choose from, counts to add up, or counts side by side."""

from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

from surveys.intake.kind import SheetKind
from surveys.intake.scope import Scope
from surveys.intake.tables import ladders, other_counts
from surveys.intake.tables.header_words import UNKNOWN, said_by
from surveys.sheets.carcass_columns import NO_FISH
from surveys.sheets.columns import Target
from surveys.sheets.derived import Side
from surveys.sheets.problems import Problem, some
from surveys.sheets.sheet import Sheet
from surveys.sheets.values import DASHES

_NAMES = ("reach", "section", "place", "counter", "crew", "observer", "redd_id")


def combine(kind: SheetKind[Any], sheet: Sheet, scope: Scope | None) -> None:
    _join_twins(kind, sheet)
    kind.combine_columns(sheet)
    ladders.find(kind, sheet)
    _take_in_mapped_columns(kind, sheet)
    for name in sheet.shared.keys() & {*kind.amounts, *kind.catch}:
        other_counts.set_totals_aside(sheet, name)
        _read_headers(kind, sheet, name, scope)
    ladders.add_their_other_columns(kind, sheet)
    other_counts.question(kind, sheet)
    side_by_side = {}
    for name, targets in sheet.shared.items():
        if any(target.implied for target in targets.values()):
            side_by_side[name] = targets
        if name in (*kind.amounts, *kind.catch):
            _add_up(sheet, name, list(targets))
            if name not in side_by_side:
                _warn_of_missing_parts(sheet, name, list(targets))
        elif name in _NAMES and _are_parts_of_a_name(sheet, list(targets)):
            _join_parts(sheet, name, list(targets))
        else:
            take_whichever(sheet, name, list(targets), must_agree=name not in side_by_side)
    _set_side_by_side(sheet, side_by_side)


def _take_in_mapped_columns(kind: SheetKind[Any], sheet: Sheet) -> None:
    """To map one more count is to add it to those that were recognised, and not to choose it."""
    for name in sheet.shared.keys() & set(kind.amounts) & sheet.positions.keys():
        if sheet.is_mapped(index := sheet.positions[name]):
            sheet.shared[name].setdefault(index, Target(name, shared=True))


def take_whichever(
    sheet: Sheet, name: str, indexes: Sequence[int], must_agree: bool = True
) -> None:
    """Each row has its value in one of these columns."""
    is_free_text = name == "comment"

    def make(cells: list[str]) -> str:
        texts = _different_values(sheet, name, [cells[index] for index in indexes])
        if len(texts) > 1 and must_agree and not is_free_text:
            raise ValueError(f"These columns disagree: {some(texts)}.")
        return "; ".join(texts if is_free_text else texts[:1])

    sheet.derive(name, make, indexes, "from whichever column has it")


def _are_parts_of_a_name(sheet: Sheet, indexes: list[int]) -> bool:
    filled = ({sheet.cell(row, index) for index in indexes} - {""} for row in sheet.rows())
    return 2 * sum(len(texts) > 1 for texts in filled) > sheet.size


def _join_parts(sheet: Sheet, name: str, indexes: list[int]) -> None:
    """A stream and a reach's number may together name the reach."""
    sheet.derive(
        name, lambda cells: " ".join(filter(None, (cells[i] for i in indexes))), indexes, "joined"
    )


def _different_values(sheet: Sheet, name: str, texts: list[str]) -> list[str]:
    by_value: dict[object, str] = {}
    for text in filter(None, texts):
        by_value.setdefault(
            sheet.value_of(name, text) if sheet.can_read(name, text) else text, text
        )
    by_value.pop(None, None)
    return list(by_value.values())


def _join_twins(kind: SheetKind[Any], sheet: Sheet) -> None:
    """Two columns that could each be the date need no question if they never disagree."""
    for name, indexes in list(sheet.rivals.items()):
        rows = {tuple(sheet.cell(row, index) for index in indexes) for row in sheet.rows()}
        never_disagree = all(len(_different_values(sheet, name, list(row))) < 2 for row in rows)
        is_one_header = len({sheet.headers[index] for index in indexes}) == 1
        is_copy = all(len(set(row)) == 1 for row in rows)
        if name not in kind.amounts and never_disagree and (is_one_header or is_copy):
            take_whichever(sheet, name, indexes)


def _read_headers(kind: SheetKind[Any], sheet: Sheet, name: str, scope: Scope | None) -> None:
    """Each count takes what its header says, unless the answer that mapped it says more."""
    targets = sheet.shared[name]
    names = ladders.names_in(kind, sheet, name)
    for index, target in list(targets.items()):
        said = said_by(sheet.headers[index]).traits | names.get(index, {})
        implied = dict(target.implied) or {
            column: text
            for column, text in said.items()
            if column in sheet.layout.by_name and text != UNKNOWN
        }
        species = implied.pop("species", "") if "species" in kind.belongs_by else ""
        targets[index] = target._replace(implied=tuple(implied.items()))
        if species:
            sheet.species_in_headers.add(sheet.value_of("species", species))
        elif scope and "species" in scope.must_be_named and "species" not in sheet.positions:
            del targets[index]
            sheet.notes[index] = "It does not say which species it counts"
        if species and scope and sheet.value_of("species", species) != scope.species:
            del targets[index]
            sheet.notes[index] = "It counts another species"
            message = (
                f"This column counts another species than {scope.species}, so it was left out."
            )
            sheet.warnings.append(sheet.problem_in(index, "other-species", message))


def _add_up(sheet: Sheet, name: str, indexes: list[int]) -> None:
    def make(cells: list[str]) -> str:
        texts = [cells[index] for index in indexes if cells[index]]
        # A cell that is no number is passed on, to be reported as it would be alone.
        unreadable = [text for text in texts if not sheet.can_read(name, text)]
        numbers = [value for text in texts if (value := sheet.value_of(name, text)) is not None]
        if unreadable or len(numbers) < 2:
            known = [text for text in texts if sheet.value_of(name, text) is not None]
            return (unreadable or known or texts or [""])[0]
        return f"{sum(numbers):.12g}"

    sheet.derive(name, make, indexes, "added up")


def _warn_of_missing_parts(sheet: Sheet, name: str, indexes: list[int]) -> None:
    """A blank or a dash stands for none, unless the column writes its zeros."""
    is_unknown = cache(
        lambda text: sheet.can_read(name, text) and sheet.value_of(name, text) is None
    )
    message = "This count is not known, so the row's sum has only its other columns."
    for index in indexes:
        for_none = NO_FISH if "0" in sheet.cells[index] else {"", *DASHES, *NO_FISH}
        gaps = {t for t in sheet.cells[index] if is_unknown(t) and t.casefold() not in for_none}
        for row in sheet.rows() if gaps else ():
            has_a_sum = not is_unknown(sheet.text_of(row, name))
            if has_a_sum and sheet.cell(row, index) in gaps:
                sheet.warnings.append(
                    Problem("partial-sum", message, row.number, sheet.headers[index])
                )


def _set_side_by_side(sheet: Sheet, shared: Mapping[str, Mapping[int, Target]]) -> None:
    """Columns whose headers say the same make one side, and each side gives a record."""
    for name, targets in shared.items():
        for index, target in targets.items():
            implied = {
                column: text for column, text in target.implied if column in sheet.layout.by_name
            }
            fitting = (s for s in sheet.sides if s.implied == implied and name not in s.cells)
            if (side := next(fitting, None)) is None:
                sheet.sides.append(side := Side({}, implied))
            side.cells[name] = index
            sheet.feeds[index] = target
            sheet.notes[index] = f"of: {', '.join(implied.values())}" if implied else ""
    for name in {name: None for side in sheet.sides for name in side.implied}:
        if name not in sheet.positions:
            sheet.derive(name, lambda cells: "", (), "")
