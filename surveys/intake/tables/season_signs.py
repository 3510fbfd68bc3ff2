"""Know the columns that say which season a row belongs to: species, run, year and stream."""

import re
from difflib import get_close_matches
from functools import partial
from operator import itemgetter
from typing import Any

from surveys.intake.kind import SheetKind
from surveys.intake.scope import Scope
from surveys.intake.tables.signs import Guess, Sign, Unread, word_set
from surveys.sheets.belonging import RUN, SPECIES, SPECIES_CODES
from surveys.sheets.columns import header_key
from surveys.sheets.own_columns import is_own
from surveys.sheets.problems import Problem
from surveys.sheets.sheet import Sheet
from surveys.sheets.values import simplified

# These describe a hatchery fish's past, and not where it was counted.
_OF_ITS_PAST = word_set("cwt brood by release released birth origin hatchery stock tag tagged age")
_SPECIES_WORDS = word_set("species spp sp taxon specie")
_YEAR_WORDS = word_set("year yr season")
_STREAM_WORDS = word_set(
    "stream river creek population pop watershed tributary trib waterbody watercourse drainage"
)
_NOT_A_STREAM = word_set("mile miles km kilometer kilometre flow temp temperature width depth side")
_NOT_A_STREAM |= word_set("bank section reach stage level condition conditions clarity height")
STREAM_NAME = re.compile(r".+ (river|creek|cr|ck|crk|fork|brook|slough)\.?|rio .+|río .+")
_MAY_MEAN_SPECIES = re.compile(
    r"(fish|salmon|animal|redd|carcass)?"
    r"((type|kind|category|cat|class|taxa|spec|spc|spcs|itis|tsn)(code|cd|id|no|num)?|codes?|cd)"
)
_SHORT_CODE = re.compile(r"\d{1,7}(\.0)?|[a-z0-9]{1,4}")
_A_YEAR = re.compile(r"((?:19|20)\d\d)(\.0| ?[-/–] ?(\d\d){1,2})?")


def signs_for(kind: SheetKind[Any], scope: Scope | None) -> list[Sign]:
    known: list[tuple[str, Sign]] = [
        ("species", _species),
        ("target", partial(_own_species, scope=scope)),
        ("run", _run),
        ("year", partial(_year, scope=scope)),
        ("stream", _several_streams),
        ("stream", _one_stream),
    ]
    return [sign for name, sign in known if name in kind.layout.by_name]


def read_own_fields(sheet: Sheet, kind: SheetKind[Any]) -> None:
    """A column of species or runs still says whose each row is, once it is kept as a field."""
    for index in [index for name, index in sheet.positions.items() if is_own(name)]:
        column = Unread(sheet, index)
        for name, sign in (("species", _species), ("run", _run)) if column.texts else ():
            if name in kind.layout.by_name and (guess := sign(column)) and guess.column:
                sheet.derive(name, itemgetter(index), (), "")


def drop_unreadable_constants(sheet: Sheet, kind: SheetKind[Any]) -> None:
    """A species or run code of a program's own needs no meaning when every row has it."""
    for name in {SPECIES.name, RUN.name} & sheet.positions.keys() & set(kind.belongs_by):
        column = Unread(sheet, sheet.positions[name])
        known = {*(sheet.layout.by_name[name].codes or ()), *sheet.reading.codes.get(name, ())}
        is_mapped = header_key(column.header) in sheet.reading.columns
        if len(column.texts) == 1 and not column.share_in(known) and not is_mapped:
            del sheet.positions[name]
            sheet.notes[column.index] = "Every row has the same"
            message = f"“{next(iter(column.texts))}” is taken to be this season's {name}."
            sheet.warnings.append(
                Problem(f"assumed-{name}", message, sheet.header.number, column.header)
            )


def _species(column: Unread) -> Guess | None:
    if column.has_column("species") or column.words & _OF_ITS_PAST:
        return None
    # Two letters may be anyone's initials.
    names = {text for text in SPECIES.codes or () if len(text) > 2} - {"other", "pink", "silver"}
    if column.share_in(names) and column.share_in(SPECIES.codes or ()) > 0.5:
        return Guess("species", "say which species each row is")
    is_headed_so = column.words & _SPECIES_WORDS or get_close_matches(
        "species", column.words, 1, 0.8
    )
    if is_headed_so and len(column.texts) > 1:
        return Guess("species", "say which species each row is")
    species = {(SPECIES.codes or {}).get(text) for text in column.texts} - {None, "other"}
    if len(species) > 1 and column.share_in(SPECIES.codes or ()) > 0.8:
        return Guess(could="say which species each row is")
    return None


def _own_species(column: Unread, scope: Scope | None) -> Guess | None:
    """Of the columns that are headed with a species, the season's has the fish that are wanted."""
    is_own = SPECIES_CODES.get(column.header.casefold()) == (scope.species if scope else "chinook")
    is_wanted = is_own and not column.has_column("target")
    return Guess("target", "count the season's species") if is_wanted else None


def own_species_codes(column: Unread) -> Guess | None:
    """A program's own codes, such as 410 and 430. It is tried last, since it knows the least."""
    if "species" not in column.sheet.layout.by_name or column.has_column("species"):
        return None
    texts = column.texts
    if not _MAY_MEAN_SPECIES.fullmatch(simplified(column.header)) or not 2 <= len(texts) <= 8:
        return None
    repeats = texts.total() > len(texts) or len(texts) == 2
    are_codes = all(map(_SHORT_CODE.fullmatch, texts)) and not texts.keys() <= {
        "y",
        "n",
        "yes",
        "no",
    }
    return Guess(could="say which species each row is") if repeats and are_codes else None


def _run(column: Unread) -> Guess | None:
    if column.has_column("run") or column.words & _OF_ITS_PAST:
        return None
    could = "say which run each row is"
    if column.share_in({text for text in RUN.codes or () if len(text) > 3} - {"unknown"}) > 0.5:
        is_time_of_year = "season" in column.words and len(column.texts) > 1
        return Guess("" if is_time_of_year else "run", could)
    if column.words & {"run", "race"} and len(column.texts) > 1 and not column.words & _YEAR_WORDS:
        return Guess("run" if column.share_in(RUN.codes or ()) > 0.5 else "", could)
    return None


def _year(column: Unread, scope: Scope | None) -> Guess | None:
    years = [_A_YEAR.fullmatch(text) for text in column.texts]
    if column.has_column("year") or not all(years) or column.words & (_OF_ITS_PAST | {"water"}):
        return None
    could = "say which year each row is"
    if column.words & _YEAR_WORDS:
        return Guess("year", could)
    found = {int(year[1]) for year in years if year}
    repeats = column.texts.total() == column.sheet.size > len(found) > 1
    return Guess("year", could) if scope and scope.year in found and repeats else None


def _several_streams(column: Unread) -> Guess | None:
    """A file may name a basin, a river and a fork. Each that varies is asked about."""
    if len(column.texts) < 2 or column.words & (_NOT_A_STREAM | _OF_ITS_PAST):
        return None
    is_measured = any(re.fullmatch(r"\d*\.\d+", text) for text in column.texts)
    if _names_streams(column) or (column.words & _STREAM_WORDS and not is_measured):
        return Guess("" if column.has_column("stream") else "stream", "name several streams")
    return None


def _one_stream(column: Unread) -> Guess | None:
    """It is read so that another river's file can be pointed out."""
    is_wanted = column.header.casefold() in _STREAM_WORDS and not column.has_column("stream")
    is_only = sum(header.casefold() in _STREAM_WORDS for header in column.sheet.headers) == 1
    return Guess("stream") if is_wanted and is_only and _names_streams(column) else None


def _names_streams(column: Unread) -> bool:
    return column.share_in(set(filter(STREAM_NAME.fullmatch, column.texts))) > 0.5
