from typing import Any

from django.db import transaction

from estimates import approvals, runs
from estimates.examples import simulated
from estimates.methods.options import Options
from estimates.models import Standing
from estimates.settings import RunSettings
from surveys import jobs, people
from surveys.database import prepare_database
from surveys.management import base
from surveys.models import Membership, Program, Role, User


class Command(base.Command):
    help = (
        "Load the example seasons into a program of their own. Those already there are left alone."
    )

    def handle(self, *args: Any, **options: Any) -> None:
        prepare_database()
        with transaction.atomic():
            program, is_new = Program.objects.get_or_create(
                slug=people.EXAMPLES_PROGRAM, defaults={"name": "Examples"}
            )
            for admin in User.objects.filter(is_superuser=True) if is_new else ():
                Membership.objects.create(program=program, user=admin, role=Role.ADMIN)
            if not program.streams.filter(slug="simulated-creek").exists():
                season = simulated.load(program)
                run = runs.start(
                    season, RunSettings("cjs", Options(seed=simulated.SEED)), None, send=False
                )
                jobs.execute(run)
                approvals.approve(run, Standing.PRELIMINARY, None)
        if options["verbosity"]:
            slugs = program.streams.values_list("seasons__slug", flat=True)
            self.stdout.write(f"The program “{program}” has: {', '.join(slugs)}")
