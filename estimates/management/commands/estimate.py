import json
from datetime import date
from typing import Any

from django.core.management import CommandError, CommandParser

from estimates import inputs, runs
from estimates.management import counters
from estimates.methods.notices import EstimateError
from estimates.methods.options import INTERVALS, STRATA
from estimates.methods.registry import METHODS
from estimates.methods.subsets import CHOICES
from estimates.methods.table import SeasonData
from estimates.printing import as_text
from estimates.settings import RunSettings, label_for
from surveys.database import prepare_database
from surveys.management import base
from surveys.sheets import escapemr
from surveys.sheets.matrix import read_matrix
from surveys.sheets.problems import InputError

_COMPANIONS = {
    "histories": escapemr.ROLES,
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
        add = parser.add_argument
        for role in escapemr.ROLES[1:]:
            add(f"--{role}", metavar="FILE", help=f"escapeMR's {role} file")
        add("--table", metavar="NAME", help="one of the stored season's mark-recovery tables")
        add("--json", action="store_true", help="print one JSON object")

        add = parser.add_argument_group("method").add_argument
        add("--method", choices=METHODS, help="default: cjs, or jolly-seber for a table")
        add("--capture", metavar="TERMS", help="1, sex, length, sex+length, period, …")
        add("--survival", metavar="TERMS", help="with neither, the model is selected")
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
            if not options[source] and (extra := [name for name in companions if options[name]]):
                raise CommandError(f"--{extra[0].replace('_', '-')} goes with --{source}.")
        try:
            settings = RunSettings.from_dict(options)
            if options["season"]:
                prepare_database()
                season = base.find_season(options["season"])
                settings = runs.settled(season, settings)
                label, result = runs.work_out(settings, runs.read_season(season, settings))
            elif options["passage"]:
                label, result = counters.estimate(settings, options)
            else:
                result = settings.apply(_data(options)).to_dict()
                label = label_for(settings, result)
        except EstimateError as error:
            raise CommandError(str(error)) from None
        self.stdout.write(
            json.dumps(result | {"label": label}, allow_nan=False)
            if options["json"]
            else as_text(label, result)
        )


def _data(options: dict[str, Any]) -> SeasonData:
    if options["histories"]:
        files = {role: base.read_file(options[role]) for role in escapemr.ROLES if options[role]}
        return inputs.from_histories(escapemr.read_files(files))
    file = base.read_file(options["matrix"])
    try:
        matrix = read_matrix(file.content)
    except InputError as error:
        raise error.within(file.name) from None
    return inputs.from_table(matrix.periods, matrix.warnings)
