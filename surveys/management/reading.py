"""The flags that answer a sheet's questions, for any command that reads one."""

from collections.abc import Iterable
from typing import Any

from django.core.management import CommandError, CommandParser

from surveys.sheets.columns import (
    BARE_TOTALS,
    KEEP,
    READ,
    SKIP,
    Layout,
    Reading,
    Target,
    header_key,
)
from surveys.sheets.dates import ORDERS
from surveys.sheets.own_columns import TEXT, TYPES, is_own
from surveys.sheets.problems import Problem
from surveys.sheets.settings import check_target

_FLAGS = {
    "ambiguous-date": "--date-order",
    "ambiguous-unit": "--length-unit",
    "ambiguous-adipose": "--map",
    "ambiguous-column": "--map",
    "missing-column": "--map, --set",
    "unknown-code": "--code",
    "which-sheet": "--sheet, --table",
    "needs-utm-zone": "--set",
    "needs-hemisphere": "--set",
    "ambiguous-overlap": "--overlap",
    "several-streams": "--only",
    "undecided-column": "--map, --only",
    "bare-total": "--bare-totals",
    "unknown-period": "--create",
    "unknown-season": "--create",
    "unknown-reach": "--create",
}


def add_flags(parser: CommandParser, title: str) -> None:
    add = parser.add_argument_group(title).add_argument
    add(
        "--map",
        action="append",
        default=[],
        metavar="HEADER=COLUMN",
        help="what a header means. Several headers may share a column, and HEADER= ignores one",
    )
    add(
        "--set",
        action="append",
        default=[],
        metavar="COLUMN=VALUE",
        help="one value for the whole file; also utm_zone=10, hemisphere=W and time_zone=ZONE",
    )
    add(
        "--code",
        action="append",
        default=[],
        metavar="COLUMN:TEXT=CODE",
        help="what a code means, such as condition:F2=fresh",
    )
    add(
        "--only",
        action="append",
        default=[],
        metavar="HEADER=VALUE",
        help="take only these rows; repeat it for more values or columns",
    )
    add(
        "--bare-totals",
        choices=BARE_TOTALS,
        default="",
        help="what to do with rows that add up others, and have no label",
    )
    add("--date-order", choices=ORDERS, default="", help="for dates like 01/02/2025")
    add(
        "--encoding", default="", help="such as cp850, if it is neither Unicode nor Western Windows"
    )
    add("--sheet", default="", help="the one sheet or table to read")


def add_source_flags(parser: CommandParser) -> None:
    """For a command that reads a file into a season, where it may have several tables."""
    add = parser.add_argument_group("tables and profiles").add_argument
    add(
        "--table",
        dest="tables",
        action="append",
        default=[],
        metavar="NAME=read|skip",
        help="whether to read one of several sheets or tables",
    )
    add(
        "--link",
        action="append",
        default=[],
        metavar="TABLE:COLUMN=TABLE:COLUMN",
        help="how a table of details names the rows of its header table",
    )
    add("--profile", default="", metavar="NAME", help="read it with this profile, or with “none”")
    add(
        "--keep",
        action="append",
        default=[],
        metavar="HEADER[=TYPE]",
        help=f"keep a column as one of the program's own fields: {', '.join(TYPES)}",
    )


def from_flags(options: dict[str, Any], layout: Layout | None) -> Reading:
    layout = layout or Layout((), ())
    others = ("date_order", "length_unit", "encoding", "sheet", "bare_totals", "profile")
    return Reading(
        columns=_columns(options["map"], layout) | _kept(options.get("keep", [])),
        codes=_codes(options["code"], layout),
        only=_filters(options.get("only", [])),
        values=dict(_pairs(options.get("set", []), "--set COLUMN=VALUE")),
        tables=_tables(options.get("tables", [])),
        links=_links(options.get("link", [])),
        **{name: options.get(name, "") for name in others},
    )


def _pairs(texts: list[str], form: str) -> list[tuple[str, str]]:
    pairs = [text.partition("=") for text in texts]
    if not all(name and equals for name, equals, _ in pairs):
        raise CommandError(f"Write {form}.")
    return [(name, value) for name, _, value in pairs]


def _columns(texts: list[str], layout: Layout) -> dict[str, str]:
    columns = {}
    for text in texts:
        header, equals, target = text.rpartition("=")
        try:
            check_target(Target.parse(target if equals else "?"), layout)
        except ValueError as error:
            raise CommandError(f"Write --map HEADER=COLUMN. {error}") from None
        columns[header] = target
    return columns


def _kept(texts: list[str]) -> dict[str, str]:
    pairs = [text.rpartition("=")[::2] if "=" in text else (text, TEXT) for text in texts]
    if any(type not in TYPES for _, type in pairs):
        raise CommandError(f"Write --keep HEADER=TYPE, with a type from: {', '.join(TYPES)}.")
    return {header: KEEP + type for header, type in pairs}


def _codes(texts: list[str], layout: Layout) -> dict[str, dict[str, str]]:
    codes: dict[str, dict[str, str]] = {}
    for text in texts:
        *name_parts, rest = text.split(":", 1 + is_own(text))
        name, (spelling, equals, code) = ":".join(name_parts), rest.rpartition("=")
        choices = layout.by_name[name].choices if name in layout.by_name else []
        if not equals or not (is_own(name) or (choices and code in ("", *choices))):
            listed = ", ".join(choices) or "none"
            raise CommandError(f"Write --code COLUMN:TEXT=CODE. The codes of {name} are: {listed}.")
        codes.setdefault(name, {})[spelling] = code
    return codes


def _tables(texts: list[str]) -> dict[str, str]:
    tables = dict(text.rpartition("=")[::2] for text in texts)
    if "" in tables or set(tables.values()) - {READ, SKIP}:
        raise CommandError("Write --table NAME=read or --table NAME=skip.")
    return tables


def _links(texts: list[str]) -> dict[str, list[str]]:
    form, links = "--link TABLE:COLUMN=TABLE:COLUMN", {}
    for detail, header in _pairs(texts, form):
        (table, _, column), (parent, _, key) = detail.partition(":"), header.partition(":")
        if not all((table, column, parent, key)):
            raise CommandError(f"Write {form}.")
        links[table] = [column, parent, key]
    return links


def _filters(texts: list[str]) -> dict[str, list[str]]:
    only: dict[str, list[str]] = {}
    for header, value in _pairs(texts, "--only HEADER=VALUE"):
        only.setdefault(header_key(header), []).append(value)
    return only


def explain(problems: Iterable[Problem]) -> str:
    """The problems, and the flags that would settle them."""
    problems = list(problems)
    flags = sorted(
        {f for problem in problems for f in _FLAGS.get(problem.code, "").split(", ") if f}
    )
    hint = [f"See {', '.join(flags)} in --help."] if flags else []
    return "\n".join([*map(str, problems), *hint])
