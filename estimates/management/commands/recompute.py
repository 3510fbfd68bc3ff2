from typing import Any

from django.core.management import CommandError, CommandParser

from estimates import runs
from surveys.database import prepare_database
from surveys.management import base
from surveys.models import Season, Status


class Command(base.Command):
    help = "Queue a fresh estimate of each of a year's seasons. Approved figures do not change."

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--year", type=int, required=True)
        parser.add_argument("--program", metavar="SLUG", help="default: every program")

    def handle(self, *args: Any, **options: Any) -> None:
        prepare_database()
        seasons = Season.objects.filter(year=options["year"])
        if options["program"]:
            seasons = seasons.filter(stream__program=base.find_program(options["program"]))
        if not seasons:
            raise CommandError(f"There are no seasons in {options['year']}.")
        for season in seasons:
            runs.refresh_estimate(season, batch=True, estimate=None)
        queued = seasons.filter(estimaterun__status__in=[Status.QUEUED, Status.RUNNING]).distinct()
        self.stdout.write(f"{queued.count()} of {len(seasons)} seasons are with the workers.")
