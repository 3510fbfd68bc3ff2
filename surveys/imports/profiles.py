"""Find the profile that suits a file, and keep an import's answers for the source's next file."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict, replace
from itertools import count, islice
from typing import NamedTuple

from surveys.changes.writing import save
from surveys.intake.sources.source import Source
from surveys.intake.tables.signs import BY_VALUES
from surveys.models import Program, Season, SheetMapping, SourceProfile, Upload, User
from surveys.models.own_fields import own_columns_of
from surveys.sheets import belonging, own_columns, profiles
from surveys.sheets.columns import BEST_PROFILE, NO_PROFILE, Layout, Reading, Target, header_key
from surveys.sheets.grid import Grid
from surveys.sheets.headers import TITLE_ROWS
from surveys.sheets.problems import Problem, refusal, some
from surveys.sheets.profiles import MOST_NAME_LENGTH, Profile
from surveys.sheets.settings import SETTINGS

MOST_PROFILES = 200  # of one program
# These say which fish a file is of, and next week's file may be of others.
_OF_ONE_FILE = {"species", "run", "sex", "size", "ad_clip", "origin"}


class Found(NamedTuple):
    own: SourceProfile | None = None
    shipped: Profile | None = None

    @property
    def profile(self) -> Profile:
        own = self.own.profile if self.own else Profile()
        return own.over(self.shipped) if self.shipped else own

    @property
    def names(self) -> list[str]:
        return [each.name for each in self if each]


def find(program: Program, kind: str, grids: Sequence[Grid], wanted: str = "") -> Found:
    """The program's own profile, and the shipped one that it may build on."""
    if wanted == NO_PROFILE:
        return Found()
    rows = {
        frozenset(map(header_key, filter(None, row.cells)))
        for grid in grids
        for row in islice(grid.rows(), TITLE_ROWS)
    }
    own = {each.profile.name: each for each in program.profiles.filter(kind=kind).order_by("-pk")}
    shipped = {each.name: each for each in profiles.shipped() if each.kind in ("", kind)}
    if wanted not in {"", BEST_PROFILE, *own, *shipped}:
        message = f"There is no profile “{wanted}” for this kind of file. There are: {some([*own, *shipped])}."
        raise refusal("unknown-profile", message)
    best_own = wanted if wanted in own else _best((each.profile for each in own.values()), rows)
    best_shipped = wanted if wanted in shipped else _best(shipped.values(), rows)
    return Found(own.get(best_own), shipped.get(best_shipped))


def _best(candidates: Iterable[Profile], rows: set[frozenset[str]]) -> str:
    fit, name = max(
        ((p.fit(rows), p.name) for p in candidates), key=lambda f: f[0], default=(0, "")
    )
    return name if fit else ""


def program_wide(program: Program, kind: str) -> Reading:
    """The columns and codes that were answered with no profile named."""
    mapping = SheetMapping.objects.filter(program=program, kind=kind).first()
    return Reading(**mapping.reading).lasting() if mapping else Reading()


def reading_with(answers: Reading, found: Found, season: Season, kind: str) -> Reading:
    """An upload's own answers come first, then its profile's, then the program's."""
    remembered = found.profile.reading(season.stream.name)
    remembered = remembered.over(program_wide(season.stream.program, kind))
    # A column that was once ignored is read from the day that it has a field.
    has_field = {
        alias for column in own_columns_of(season, kind) for alias in column.aliases.split()
    }
    columns = {
        h: target for h, target in remembered.columns.items() if target or h not in has_field
    }
    return answers.over(replace(remembered, columns=columns))


def assumptions(found: Found, answers: Reading, season: Season, layout: Layout) -> list[Problem]:
    """What a profile says of a file's rows, where the file itself could not show it to be wrong."""
    if not found.own:
        return []
    profile, given = found.own.profile, answers.over(Reading())
    said = [
        f"{layout.by_name[name].label.split(' (')[0].lower()} is “{text}” where the file has none"
        for name, text in profile.values.items()
        if text and name in layout.by_name and name not in given.values
    ]
    said += [
        f"only rows with {header} {some(values)} are taken"
        for header, values in profile.only.get(season.stream.name, {}).items()
        if header_key(header) not in given.only
    ]
    message = f"As the profile “{profile.name}” says, {'; '.join(said)}."
    return [Problem("from-profile", message)] if said else []


# Remembering.


def remember(upload: Upload, answers: Reading, source: Source, found: Found) -> None:
    """Named answers belong to their profile. Unnamed columns and codes hold for the whole program."""
    program, user = upload.season.stream.program, upload.created_by
    answers = _with_kept_fields(answers, source)
    name = " ".join(upload.options.get("profile_name", "").split())[:MOST_NAME_LENGTH]
    is_named = bool(name or (found.own and found.own.profile.asks_about_new_columns))
    general = _true_of_any_source(answers, program_wide(program, upload.kind))
    if not is_named and general != Reading():
        _remember_for_program(program, upload.kind, general, user)
    learnt = _learnt(answers, source, upload.season.stream.name if is_named else "")
    has_its_own = _true_of_any_source(answers, Reading()) != answers.lasting()
    needs_profile = has_its_own or replace(learnt, columns={}, codes={}) != Profile()
    if not (needs_profile or ((is_named or found.own) and learnt != Profile())):
        return
    stored = found.own or SourceProfile(program=program, kind=upload.kind)
    if not found.own and program.profiles.count() >= MOST_PROFILES:
        return
    known = found.own.profile if found.own else Profile()
    wanted = name or known.name or f"Files like {upload.name}"[:MOST_NAME_LENGTH]
    profile = replace(
        learnt.over(known),
        name=_free_name(stored, wanted),
        kind=upload.kind,
        headers=_merged(known.headers, source.headers_read),
        asks_about_new_columns=is_named,
    )
    _store(stored, profile, user)


def _true_of_any_source(answers: Reading, earlier: Reading) -> Reading:
    """Another crew's 0 may mean the opposite, and a column that one ignores may be another's count.

    Such an answer is kept for the program only where it takes back an `earlier` one.
    """
    columns = {
        header: target
        for header, target in answers.columns.items()
        if (target and not Target.parse(target).shared) or header_key(header) in earlier.columns
    }
    codes = {
        name: {
            t: code
            for t, code in each.items()
            if not t.isdigit() or t in earlier.codes.get(name, ())
        }
        for name, each in answers.codes.items()
    }
    return Reading(
        columns, {name: each for name, each in codes.items() if each or not answers.codes[name]}
    )


def _remember_for_program(program: Program, kind: str, answers: Reading, user: User | None) -> None:
    mapping = SheetMapping.objects.filter(program=program, kind=kind).first()
    lasting = answers.lasting().over(program_wide(program, kind))
    mapping = mapping or SheetMapping(program=program, kind=kind)
    mapping.reading = asdict(lasting)
    save(mapping, user)


def _with_kept_fields(answers: Reading, source: Source) -> Reading:
    """A kept column is a field by now, so a choice that it gains later is asked about."""
    kept = {
        header_key(sheet.headers[index]): name
        for sheet in source.sheets
        for name, index in sheet.positions.items()
        if own_columns.is_own(name)
    }
    columns = {h: kept.get(header_key(h), target) for h, target in answers.columns.items()}
    return replace(answers, columns=columns)


def _learnt(answers: Reading, source: Source, stream: str) -> Profile:
    """The answers that describe the source, and not just this file. Filters need a `stream`."""
    layout = source.sheets[0].layout
    written = {header_key(h): h for sheet in source.sheets for h in sheet.given_headers}
    lasting = {
        *SETTINGS,
        *(n for n, column in layout.by_name.items() if column.codes),
    } - _OF_ONE_FILE
    only = {written.get(key, key): list(values) for key, values in answers.only.items()}
    columns = {written.get(header_key(h), h): target for h, target in answers.columns.items()}
    return Profile(
        columns=(_known_by_values(source) if stream and columns else {}) | columns,
        codes={name: dict(codes) for name, codes in answers.codes.items() if codes},
        values={name: text for name, text in answers.values.items() if name in lasting},
        tables={name: answer for name, answer in answers.tables.items() if answer},
        links=answers.links,
        length_unit=answers.length_unit,
        only={stream: only} if stream and only else {},
    )


def _known_by_values(source: Source) -> dict[str, str]:
    """A quiet week may have too few values to tell such a column by."""
    return {
        sheet.headers[index]: name
        for sheet in source.sheets
        for name, index in sheet.positions.items()
        if sheet.notes.get(index) == BY_VALUES and name not in belonging.NAMES
    }


def _merged(known: Sequence[Sequence[str]], read: Iterable[Sequence[str]]) -> list[list[str]]:
    """A column that has come and gone is not asked about when it comes again."""
    merged = [list(headers) for headers in known]
    for headers in read:
        keys = frozenset(map(header_key, headers))
        if alike := next((old for old in merged if Profile(headers=[old]).fit([keys])), None):
            has = set(map(header_key, alike))
            alike += [header for header in headers if header_key(header) not in has]
        else:
            merged.append(list(headers))
    return merged


def _free_name(stored: SourceProfile, wanted: str) -> str:
    others = stored.program.profiles.exclude(pk=stored.pk).values_list("name", flat=True)
    taken = {*others, BEST_PROFILE, NO_PROFILE, *(each.name for each in profiles.shipped())}
    wanted = " ".join(wanted.split())
    stem = wanted[: MOST_NAME_LENGTH - 4].rstrip()
    names = (f"{stem} {n}" if n > 1 else wanted for n in count(1))
    return next(name for name in names if name not in taken)


def _store(stored: SourceProfile, profile: Profile, user: User | None) -> None:
    stored.name, stored.kind, stored.data = profile.name, profile.kind, profile.trimmed().to_data()
    vars(stored).pop("profile", None)
    save(stored, user)


# Editing, and profiles from elsewhere.


def add(program: Program, profile: Profile, user: User | None) -> SourceProfile:
    """It never takes the place of one of the same name. The caller has checked it."""
    if program.profiles.count() >= MOST_PROFILES:
        raise refusal("too-many-profiles", f"A program can have at most {MOST_PROFILES} profiles.")
    stored = SourceProfile(program=program)
    _store(stored, replace(profile, name=_free_name(stored, profile.name)), user)
    return stored


def change(stored: SourceProfile, profile: Profile, user: User | None) -> None:
    if _free_name(stored, profile.name) != profile.name:
        raise refusal("bad-value", "Another profile has this name.", column="name")
    _store(stored, profile, user)
