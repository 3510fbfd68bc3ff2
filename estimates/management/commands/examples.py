from typing import Any

from django.db import transaction

from estimates.examples import (
    mending,
    published,
    simulated,
    simulated_counts,
    simulated_live,
    simulated_redds,
    valley,
)
from surveys import people
from surveys.database import prepare_database
from surveys.management import base
from surveys.models import Membership, Program, Role, Season, User


class Command(base.Command):
    help = "Load the example seasons into a program of their own, unless they are there already."

    def handle(self, *args: Any, **options: Any) -> None:
        prepare_database()
        with transaction.atomic():
            program, is_new = Program.objects.get_or_create(
                slug=people.EXAMPLES_PROGRAM, defaults={"name": "Examples"}
            )
            for admin in User.objects.filter(is_superuser=True) if is_new else ():
                Membership.objects.create(program=program, user=admin, role=Role.ADMIN)
            if not program.streams.exists():
                valley.load(program)
                for example in published.EXAMPLES:
                    published.load(program, example)
                simulated.load(program)
                simulated_counts.load(program)
                simulated_live.load(program)
                simulated_redds.load(program)
            mending.mend(program)
        if options["verbosity"]:
            slugs = Season.objects.filter(stream__program=program).values_list("slug", flat=True)
            self.stdout.write(f"The program “{program}” has: {', '.join(slugs)}")
