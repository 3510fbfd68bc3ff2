"""The flags that answer a sheet's questions, for any command that reads one."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from django.core.management import CommandError, CommandParser

from surveys.sheets.columns import BARE_TOTALS, Layout, Reading, header_key
from surveys.sheets.dates import ORDERS
from surveys.sheets.problems import Problem

_FLAGS = {
    "ambiguous-date": "--date-order",
    "ambiguous-unit": "--length-unit",
    "ambiguous-adipose": "--map",
    "ambiguous-column": "--map",
    "missing-column": "--map",
    "unknown-code": "--code",
    "which-sheet": "--sheet",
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
        help="what a header means; HEADER= ignores it",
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
    add("--sheet", default="", help="which sheet of a workbook")


def from_flags(options: dict[str, Any], layout: Layout | None) -> Reading:
    known = layout.by_name if layout else {}
    columns: dict[str, str] = {}
    codes: dict[str, dict[str, str]] = {}
    for text in options["map"]:
        header, equals, name = text.rpartition("=")
        if not equals or (name and name not in known):
            raise CommandError(
                f"Write --map HEADER=COLUMN, with a column from: {', '.join(known)}."
            )
        columns[header] = name
    for text in options["code"]:
        name, _, rest = text.partition(":")
        spelling, equals, code = rest.rpartition("=")
        choices = known[name].choices if name in known else []
        if not equals or not choices or code not in ("", *choices):
            listed = ", ".join(choices) or "none"
            raise CommandError(f"Write --code COLUMN:TEXT=CODE. The codes of {name} are: {listed}.")
        codes.setdefault(name, {})[spelling] = code
    others = ("date_order", "length_unit", "encoding", "sheet")
    answers = (options.get(name, "") for name in others)
    return replace(
        Reading(columns, codes, *answers),
        only=_filters(options.get("only", [])),
        bare_totals=options.get("bare_totals", ""),
    )


def _filters(texts: list[str]) -> dict[str, list[str]]:
    only: dict[str, list[str]] = {}
    for text in texts:
        header, equals, value = text.partition("=")
        if not (header and equals):
            raise CommandError("Write --only HEADER=VALUE.")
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
