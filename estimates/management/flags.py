"""The flags of `escapement estimate`, and which go together."""

from dataclasses import fields
from datetime import date
from typing import Any

from django.core.management import CommandError, CommandParser

from estimates.methods import live
from estimates.methods.live.settings import REPEATS
from estimates.methods.options import AGE_TERMS, INTERVALS, STRATA
from estimates.methods.passage.records import FILLS, PART_DAYS
from estimates.methods.registry import METHODS
from estimates.methods.subsets import CHOICES
from estimates.settings import SEED
from surveys.management import reading
from surveys.sheets import escapemr

COUNTER_SETTINGS = ("fill", "part_days", "species", "run")
COUNTER_FLAGS = ("trials", "other_years", *COUNTER_SETTINGS)
# --reaches is a flag of every kind of estimate.
LIVE_FLAGS = tuple(each.name for each in fields(live.Settings) if each.name != "reaches")
_HISTORY_FLAGS = (*escapemr.ROLES, "flow", "one_tag_left")
_SHEET_FLAGS = ("map", "set", "code", "date_order", "encoding", "sheet", "only", "bare_totals")
_COMPANIONS = {
    ("histories",): _HISTORY_FLAGS,
    ("season",): ("table",),
    ("passage",): COUNTER_FLAGS,
    ("passage", "live_counts"): _SHEET_FLAGS,
    ("live_counts", "season"): LIVE_FLAGS,
}


def add_flags(parser: CommandParser) -> None:
    _add_source_flags(parser)
    _add_method_flags(parser)
    _add_live_flags(parser)
    add_counter_flags(parser)
    _add_subset_flags(parser)


def check_companions(options: dict[str, Any]) -> None:
    for sources, companions in _COMPANIONS.items():
        extra = [name for name in companions if _is_given(options[name])]
        if extra and not any(options[source] for source in sources):
            raise CommandError(f"{_flag(extra[0])} goes with {' or '.join(map(_flag, sources))}.")


def _flag(name: str) -> str:
    return f"--{name.replace('_', '-')}"


def _is_given(value: object) -> bool:
    """A count of 0 is given, though a switch that is off is not."""
    return bool(value) or type(value) is int


def asks_for_live_counts(options: dict[str, Any]) -> bool:
    has_flags = any(options[name] is not None and options[name] is not False for name in LIVE_FLAGS)
    return bool(options["live_counts"]) or options["method"] in live.LABELS or has_flags


def _add_source_flags(parser: CommandParser) -> None:
    source = parser.add_mutually_exclusive_group(required=True).add_argument
    source("--histories", metavar="FILE", help="escapeMR's capture histories")
    source("--matrix", metavar="FILE", help="a mark-recovery table")
    source("--passage", metavar="FILE", help="a counter's date,count,fraction_operated")
    source("--live-counts", metavar="FILE", help="date,live[,dead,reach]")
    source(
        "--season",
        metavar="SLUG",
        help="a stored season: its figure, or with --method a comparison from its carcasses or live counts",
    )
    _add_history_flags(parser)
    add = parser.add_argument
    add("--table", metavar="NAME", help="one of the stored season's mark-recovery tables")
    add("--json", action="store_true", help="print one JSON object")


def _add_history_flags(parser: CommandParser) -> None:
    add = parser.add_argument
    for role in escapemr.ROLES[1:]:
        add(f"--{role}", metavar="FILE", help=f"escapeMR's {role} file")
    add("--flow", metavar="FILE", help="a header, and one row with a flow reading for each period")
    add(
        "--one-tag-left",
        type=int,
        metavar="N",
        help="every tagged carcass had two tags, and N recaptures had lost one; "
        "or give second_tag and tags_left in the covariates",
    )


def _add_method_flags(parser: CommandParser) -> None:
    add = parser.add_argument_group("method").add_argument
    add(
        "--method",
        choices=[*METHODS, *live.LABELS],
        help="default: auto; cjs if a model is named; jolly-seber for a table; "
        "live-trapezoid for live counts",
    )
    add("--capture", metavar="TERMS", help="1, sex, length, sex+length, period, …")
    add("--survival", metavar="TERMS", help="with neither, cjs selects its model")
    add("--replicates", type=int, help="0 for no interval; default: 1000, or the season's")
    add("--level", type=float, help="default: 0.90, or the season's")
    add("--seed", type=int, help=f"default: {SEED}, or the season's")
    add("--interval", choices=INTERVALS, help="percentile is the plan's plain bootstrap")
    add(
        "--repeat-first-interval",
        action="store_true",
        help="jolly-seber, as some printed totals had it",
    )
    add("--strata", choices=STRATA, help="what petersen is summed over")
    add("--age-terms", choices=AGE_TERMS, help="of smooth; by default the data decide")


def _add_live_flags(parser: CommandParser) -> None:
    add = parser.add_argument_group("live counts").add_argument
    cv = "its standard error over its value, such as 0.15"
    add("--survey-life", type=float, metavar="DAYS", help="how long a fish is there to be counted")
    add("--survey-life-cv", type=float, metavar="CV", help=cv)
    add("--survey-life-source", metavar="TEXT")
    add("--efficiency", type=float, metavar="SHARE", help="of the fish that are seen; default: 1")
    add("--efficiency-cv", type=float, metavar="CV", help=cv)
    add("--efficiency-source", metavar="TEXT")
    add("--tails", action="store_true", help="add count × survey life / 2 at an end above zero")
    add("--factor", type=float, help="live-peak: spawners for each fish in the peak count")
    add("--factor-cv", type=float, metavar="CV", help=cv)
    add("--factor-source", metavar="TEXT", help="where the factor comes from; it is required")
    add("--repeats", choices=REPEATS, help="what to take of rows of one day, reach and observer")


def add_counter_flags(parser: CommandParser) -> None:
    add = parser.add_argument_group("counter").add_argument
    add("--trials", metavar="FILE", help="validation trials: device_count,true_count")
    add(
        "--other-years",
        metavar="FILE",
        help="the stream's other years, in the same form, to help fill long outages",
    )
    add("--fill", choices=FILLS, help="how outages are filled; default: spline")
    add("--part-days", choices=PART_DAYS, help="default: expand")
    add("--species", help="default: chinook")
    add("--run", help="only fish marked as of this run")
    reading.add_flags(parser, "reading a file of passage or of live counts")


def _add_subset_flags(parser: CommandParser) -> None:
    add = parser.add_argument_group("subset").add_argument
    for setting, (_, choices) in CHOICES.items():
        add(f"--{setting.replace('_', '-')}", choices=choices)
    add("--min-length", type=float, metavar="MM", help="this long or longer")
    add("--max-length", type=float, metavar="MM", help="shorter than this")
    add(
        "--reaches",
        type=lambda text: [code.strip() for code in text.split(",")],
        metavar="R1,R2",
        help="where first found, or counted",
    )
    add("--first-period", type=int, metavar="N")
    add("--last-period", type=int, metavar="N")
    add(
        "--start-date",
        type=date.fromisoformat,
        metavar="YYYY-MM-DD",
        help="periods that start on or after it",
    )
    add(
        "--end-date",
        type=date.fromisoformat,
        metavar="YYYY-MM-DD",
        help="periods that start on or before it",
    )
    add(
        "--fresh-tags-only",
        action="store_true",
        help="count every carcass, but use only fresh ones' tags",
    )
