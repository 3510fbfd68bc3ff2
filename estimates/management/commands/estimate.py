import json
from datetime import date
from typing import Any

from django.core.management import CommandError, CommandParser

from estimates import inputs, runs
from estimates.management import counters, histories
from estimates.methods.notices import EstimateError
from estimates.methods.options import AGE_TERMS, INTERVALS, STRATA
from estimates.methods.registry import METHODS
from estimates.methods.subsets import CHOICES
from estimates.methods.table import SeasonData
from estimates.printing import as_text
from estimates.settings import RunSettings, label_for
from surveys.database import prepare_database
from surveys.management import base
from surveys.sheets.matrix import read_matrix
from surveys.sheets.problems import InputError

_COMPANIONS = {
    "histories": histories.FLAGS,
    "season": ("table",),
    "passage": counters.FLAGS,
}


class Command(base.Command):
    help = "Estimate escapement from files, with no database, or from a stored season."

    def add_arguments(self, parser: CommandParser) -> None:
        source = parser.add_mutually_exclusive_group(required=True).add_argument
        source("--histories", metavar="FILE", help="escapeMR's capture histories")
        source("--matrix", metavar="FILE", help="a mark-recovery table")
        source("--passage", metavar="FILE", help="a counter's date,count,fraction_operated")
        source(
            "--season",
            metavar="SLUG",
            help="a stored season: its recipe, or with --method its carcasses",
        )
        histories.add_flags(parser)
        add = parser.add_argument
        add("--table", metavar="NAME", help="one of the stored season's mark-recovery tables")
        add("--json", action="store_true", help="print one JSON object")

        add = parser.add_argument_group("method").add_argument
        add(
            "--method",
            choices=METHODS,
            help="default: auto; cjs if a model is named; jolly-seber for a table",
        )
        add("--capture", metavar="TERMS", help="1, sex, length, sex+length, period, …")
        add("--survival", metavar="TERMS", help="with neither, cjs selects its model")
        add("--replicates", type=int, default=1000, help="0 for no interval")
        add("--level", type=float, default=0.90)
        add("--seed", type=int)
        add("--interval", choices=INTERVALS, help="percentile is the plan's plain bootstrap")
        add(
            "--repeat-first-interval",
            action="store_true",
            help="jolly-seber, as some printed totals had it",
        )
        add("--strata", choices=STRATA, help="what petersen is summed over")
        add("--age-terms", choices=AGE_TERMS, help="of smooth; by default the data decide")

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
            help="where first found",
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
        for source, companions in _COMPANIONS.items():
            extra = [name for name in companions if _is_given(options[name])]
            if extra and not options[source]:
                raise CommandError(f"--{extra[0].replace('_', '-')} goes with --{source}.")
        try:
            settings = RunSettings.from_dict(options)
            if options["season"]:
                prepare_database()
                season = base.find_season(options["season"])
                settings = runs.settled(season, settings)
                frozen = runs.read_season(season, settings)
                label, result = runs.work_out(*runs.as_kept(season, settings, frozen))
            elif options["passage"]:
                label, result = counters.estimate(settings, options)
            else:
                found = settings.apply(_data(options))
                result = histories.with_unused_files(found, options).to_dict()
                label = label_for(settings, result)
        except EstimateError as error:
            raise CommandError(str(error)) from None
        self.stdout.write(
            json.dumps(result | {"label": label}, allow_nan=False)
            if options["json"]
            else as_text(label, result)
        )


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
