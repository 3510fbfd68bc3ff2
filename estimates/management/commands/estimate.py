"""Histories and tables are estimated without starting Django, which takes longer than they do.

So whatever needs the models is imported only by the branch that uses it.
"""

import json
import sys
from typing import Any

from django.core.management import CommandError, CommandParser

from estimates.management import carcass_files, flags
from estimates.methods.notices import EstimateError
from estimates.printing import Worked, as_text
from estimates.settings import SEED, RunSettings
from surveys.management import base


class Command(base.Command):
    help = "Estimate escapement from files, with no database, or from a stored season."

    def add_arguments(self, parser: CommandParser) -> None:
        flags.add_flags(parser)

    def run_alone(self, arguments: list[str]) -> bool:
        """Returns False, having done nothing, if these arguments need Django to be started."""
        self._called_from_command_line = True
        options = self.create_parser("escapement", "estimate").parse_args(arguments)
        if options.traceback or not (options.histories or options.matrix):
            return False
        try:
            self.execute(**vars(options))
        except CommandError as error:
            sys.exit(f"CommandError: {error}")
        return True

    def handle(self, *args: Any, **options: Any) -> None:
        flags.check_companions(options)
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


def _from_season(options: dict[str, Any]) -> Worked:
    from estimates.management import stored
    from surveys.database import prepare_database

    prepare_database()
    return stored.estimate(base.find_season(options["season"]), options)


def _from_files(given: dict[str, Any]) -> Worked:
    options = given | {"seed": SEED if given["seed"] is None else given["seed"]}
    if options["live_counts"]:
        from estimates.management import live_counts

        return Worked(*live_counts.from_file(options))
    if flags.asks_for_live_counts(options):
        raise CommandError("The methods for live counts go with --live-counts or --season.")
    settings = RunSettings.from_dict(options)
    if options["passage"]:
        from estimates.management import counters

        return Worked(*counters.estimate(settings, options))
    return carcass_files.estimate(settings, options)
