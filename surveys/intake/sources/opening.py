"""From a file's tables to the rows that are this season's."""

from dataclasses import replace
from typing import Any

from surveys.intake.kind import SheetKind
from surveys.intake.rows import shape_rows
from surveys.intake.rows.choosing import OTHER_SEASONS, OTHER_SPECIES
from surveys.intake.scope import Scope
from surveys.intake.sources.choosing import Chooser, open_one
from surveys.intake.sources.joining import Joiner
from surveys.intake.sources.loose import Loose, Rules
from surveys.intake.sources.source import Part, Source
from surveys.intake.tables.signs import UNDECIDED
from surveys.sheets.account import Use
from surveys.sheets.columns import Reading, header_key
from surveys.sheets.grid import Grid
from surveys.sheets.own_columns import extended
from surveys.sheets.problems import Problem, some
from surveys.sheets.profiles import Profile
from surveys.sheets.sheet import Sheet
from surveys.sheets.values import tag_key

_NO_ROW_CHOSEN = (OTHER_SEASONS, OTHER_SPECIES, "unknown-filter")


def open_source(
    kind: SheetKind[Any], grids: list[Grid], reading: Reading, profile: Profile, scope: Scope
) -> Source:
    rules = Rules(kind, extended(kind.layout, scope.own_columns), reading, profile)
    if profile.many_years:
        scope = replace(scope, is_one_of_many=True)
    source = (
        Chooser(grids, rules, scope).choose() if len(grids) > 1 else _of_one(grids[0], rules, scope)
    )
    if profile.asks_about_new_columns:
        _question_new_columns(source, profile)
    _filter_only_where_possible(source)
    for name in ("species", "run"):
        _follow_tags(kind, source, name)
    for part in source.parts:
        part.rows = shape_rows(kind, part.sheet, scope, part.elsewhere)
    _allow_tables_of_other_seasons(source)
    return source


def _of_one(grid: Grid, rules: Rules, scope: Scope) -> Source:
    table = Loose(grid, 0, rules)
    if rules.profile.look_ups and table.size:
        grid = Joiner([table], rules).joined(table).table(is_numbered=False)
    sheet = open_one(grid, rules, rules.reading_for(grid.name, table.headers), scope)
    return Source([Part(sheet)], headers_read=[list(filter(None, table.headers))])


def _question_new_columns(source: Source, profile: Profile) -> None:
    known = {header_key(header) for headers in profile.headers for header in headers}
    for sheet in (part.sheet for part in source.parts if not part.is_of_empty_surveys):
        asked = {header_key(problem.column or "") for problem in sheet.errors}
        decided = known | asked | sheet.reading.columns.keys()
        for fate in (fate for fate in sheet.column_fates() if fate.use is Use.IGNORED):
            index = sheet.headers.index(fate.header)
            examples = [text[:20] for text in sheet.cells[index] if text][:5]
            if examples and sheet.header.cells[index] and header_key(fate.header) not in decided:
                message = (
                    f"“{fate.header}” is new to the profile “{profile.name}”, and holds {some(examples)}. "
                    "Say what it is, keep it as a field of your own, or have it ignored."
                )
                sheet.errors.append(sheet.problem_in(index, UNDECIDED, message))


def _filter_only_where_possible(source: Source) -> None:
    """A filter need not name a column of every table, but a table that escapes it is named."""

    def unfiltered(sheet: Sheet) -> list[Problem]:
        return [problem for problem in sheet.errors if problem.code == "unknown-filter"]

    filtered = {header_key(header) for sheet in source.sheets for header in sheet.given_headers}
    for sheet in source.sheets if source.is_numbered else ():
        missing = sheet.reading.only.keys() - map(header_key, sheet.headers)
        if missing and missing <= filtered:
            sheet.errors = [problem for problem in sheet.errors if problem not in unfiltered(sheet)]
            message = f"This table has no column “{min(missing)}” to choose rows by, so all of them are read."
            sheet.warn("unfiltered-table", message)


def _follow_tags(kind: SheetKind[Any], source: Source, name: str) -> None:
    """A recovery seldom says the species or run again, so it takes its tag's."""
    tag = kind.identity.name
    tagged = [sheet for sheet in source.sheets if tag in sheet.positions and not sheet.errors]
    lacking = [sheet for sheet in tagged if "" in sheet.texts.get(name, ("",))]
    stated = {text for sheet in tagged for text in sheet.texts.get(name, ()) if text}
    if name not in kind.belongs_by or len(stated) < 2 or not lacking:
        return
    said: dict[str, set[str]] = {}
    for sheet in (sheet for sheet in tagged if name in sheet.positions):
        for row in sheet.rows():
            if sheet.value_of(tag, text := sheet.text_of(row, tag)) and sheet.text_of(row, name):
                said.setdefault(tag_key(text), set()).add(sheet.text_of(row, name))
    known = {key: min(texts) for key, texts in said.items() if len(texts) == 1}
    for sheet in lacking:
        _derive_from_tags(sheet, name, sheet.positions[tag], known)


def _derive_from_tags(sheet: Sheet, name: str, at: int, known: dict[str, str]) -> None:
    own = [sheet.positions[name]] if name in sheet.positions else []

    def make(cells: list[str]) -> str:
        return (cells[own[0]] if own else "") or known.get(tag_key(cells[at]), "")

    sheet.derive(name, make, own, "or its tag's, where it is blank")


def _allow_tables_of_other_seasons(source: Source) -> None:
    """A tab of last year's rows is no error, if another tab has this year's."""
    has_rows = any(part.rows for part in source.parts if not part.is_of_empty_surveys)
    for part in source.parts:
        sheet = part.sheet
        if not part.rows and (has_rows or part.is_of_empty_surveys) and not sheet.account.unsettled:
            sheet.warnings += [
                problem for problem in sheet.errors if problem.code in _NO_ROW_CHOSEN
            ]
            sheet.errors = [
                problem for problem in sheet.errors if problem.code not in _NO_ROW_CHOSEN
            ]
