"""A profile from another program, or an edited one, is checked against its kind of file."""

from surveys.imports import profiles
from surveys.imports.importers import KINDS
from surveys.models import Program, SourceProfile, User
from surveys.own_fields import columns_of
from surveys.sheets import own_columns
from surveys.sheets.columns import Layout, Reading, Target
from surveys.sheets.problems import refusal, some
from surveys.sheets.profiles import MOST_ITEMS, Profile, from_json
from surveys.sheets.settings import check_target, check_value


def add(program: Program, content: bytes, user: User | None) -> SourceProfile:
    """Raises InputError."""
    profile = from_json(content)
    if _size(profile) > MOST_ITEMS:
        message = f"A profile can have at most {MOST_ITEMS:,} headers, codes and other answers."
        raise refusal("bad-profile", message)
    check(profile, layout_of(program, profile.kind))
    return profiles.add(program, profile, user)


def _size(profile: Profile) -> int:
    """The fields on its page, and the rules that are tried on each of a file's tables."""
    headers = {*profile.columns, *profile.ignore}.union(*profile.headers)
    lists = [*profile.known_by, *profile.records, profile.date_fallbacks]
    named = [*profile.codes.values(), *profile.only.values(), *profile.keys]
    others = [profile.tables, profile.values, profile.links, profile.look_ups, profile.without]
    return len(headers) + sum(len(part) for parts in (lists, named, others) for part in parts)


def layout_of(program: Program, kind: str) -> Layout:
    layouts = {name: importer.layout for name, importer in KINDS.items() if importer.layout}
    if kind not in layouts:
        raise refusal("bad-profile", f"A profile's kind is one of: {', '.join(layouts)}.")
    return own_columns.extended(layouts[kind], columns_of(program, kind))


def check(profile: Profile, layout: Layout) -> None:
    """Refuse a column, code or value that this kind of file does not have."""
    try:
        for target in map(Target.parse, profile.columns.values()):
            check_target(target, layout)
        for name, meanings in profile.codes.items():
            choices = layout.by_name[name].choices if name in layout.by_name else []
            if (wrong := set(meanings.values()) - {"", *choices}) and not own_columns.is_own(name):
                raise ValueError(
                    f"“{min(wrong)}” is not a code of {name}. It has: {some(choices) or 'none'}."
                )
        for name, text in profile.values.items():
            check_value(name, text, layout, profile.reading("").over(Reading()))
    except ValueError as error:
        raise refusal("bad-profile", str(error)) from None
