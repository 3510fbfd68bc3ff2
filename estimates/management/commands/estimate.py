import json
from datetime import date
from typing import Any

from django.core.management import CommandError, CommandParser

from estimates import inputs
from estimates.management import counters, histories, live_counts, sheets, stored
from estimates.management.stored import Worked
from estimates.methods import live
from estimates.methods.notices import EstimateError
from estimates.methods.options import AGE_TERMS, INTERVALS, STRATA
from estimates.methods.registry import METHODS
from estimates.methods.subsets import CHOICES
from estimates.methods.table import SeasonData
from estimates.printing import as_text
from estimates.settings import SEED, RunSettings, label_for
from surveys.database import prepare_database
from surveys.management import base
from surveys.sheets.matrix import read_matrix
from surveys.sheets.problems import InputError

_COMPANIONS = {
    ("histories",): histories.FLAGS,
    ("season",): ("table",),
    ("passage",): counters.FLAGS,
    ("passage", "live_counts"): sheets.FLAGS,
    ("live_counts", "season"): live_counts.FLAGS,
}


class Command(base.Command):
    help = "Estimate escapement from files, with no database, or from a stored season."

    def add_arguments(self, parser: CommandParser) -> None:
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
        histories.add_flags(parser)
        add = parser.add_argument
        add("--table", metavar="NAME", help="one of the stored season's mark-recovery tables")
        add("--json", action="store_true", help="print one JSON object")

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

        live_counts.add_flags(parser)
        counters.add_flags(parser)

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

    def handle(self, *args: Any, **options: Any) -> None:
        _check_companions(options)
        try:
            label, result, standing = (
                _from_season(options) if options["season"] else _from_files(options)
            )
        except EstimateError as error:
            raise CommandError(str(error)) from None
        self.stdout.write(
            json.dumps(result | {"label": label}, allow_nan=False)
            if options["json"]
            else as_text(label, result, standing)
        )


def _check_companions(options: dict[str, Any]) -> None:
    for sources, companions in _COMPANIONS.items():
        extra = [name for name in companions if _is_given(options[name])]
        if extra and not any(options[source] for source in sources):
            raise CommandError(f"{_flag(extra[0])} goes with {' or '.join(map(_flag, sources))}.")


def _flag(name: str) -> str:
    return f"--{name.replace('_', '-')}"


def _from_season(options: dict[str, Any]) -> Worked:
    prepare_database()
    return stored.estimate(base.find_season(options["season"]), options)


def _from_files(given: dict[str, Any]) -> Worked:
    options = given | {"seed": SEED if given["seed"] is None else given["seed"]}
    if options["live_counts"]:
        return Worked(*live_counts.from_file(options))
    if live_counts.is_asked_for(options):
        raise CommandError("The methods for live counts go with --live-counts or --season.")
    settings = RunSettings.from_dict(options)
    if options["passage"]:
        return Worked(*counters.estimate(settings, options))
    result = histories.with_unused_files(settings.apply(_data(options)), options).to_dict()
    return Worked(label_for(settings, result), result)


def _is_given(value: object) -> bool:
    """A count of 0 is given, though a switch that is off is not."""
    return bool(value) or type(value) is int


def _data(options: dict[str, Any]) -> SeasonData:
    if options["histories"]:
        return histories.read(options)
    file = base.read_file(options["matrix"])
    try:
        matrix = read_matrix(file.content)
    except InputError as error:
        raise error.within(file.name) from None
    return inputs.from_table(matrix.periods, matrix.warnings)
