"""Run as a script: adds empty seasons to a seeded site, and prints their slugs."""

import sys
from datetime import date

SEASONS_FOR_ALL_WORK = 18
OWN_FIELDS = [
    ("carcasses", "Gills", "choice", ["Red", "Pink", "White"]),
    ("carcasses", "Girth", "number", []),
    ("redds", "Flagged", "date", []),
    ("redd-counts", "Altitude", "number", []),
    ("live-counts", "Light", "choice", [f"{n} oktas" for n in range(9)]),
    ("snorkel", "Pool", "text", []),
]


def main():
    from django.db import transaction

    from surveys import seasons, setup
    from surveys.models import Program, Reach, Stream

    office, first = Program.objects.get(name="River Office"), Stream.objects.count()
    with transaction.atomic():
        for number in range(first, first + 40):
            season = seasons.start_season(office, f"Brook {number}", "fall", 2025)
            for code in ("R1", "R2"):
                reach = Reach(stream=season.stream, code=code)
                setup.save_reach(season, reach, ["carcasses"], True, None)
            seasons.add_periods(season, date(2025, 9, 29), 4, 7, None)
            print(season.slug)


def for_all_work():
    """A program of its own, since own fields are a program's. The last season has only redds."""
    from django.db import transaction

    from surveys import people, seasons, setup
    from surveys.models import Membership, OwnField, Reach, ReachUse, User
    from tests.processes.seed import ROLES

    with transaction.atomic():
        office = people.make_program("Whole Day Office")
        for name, role in ROLES.items():
            Membership.objects.create(
                program=office, user=User.objects.get(username=name), role=role
            )
        for kind, label, type_, choices in OWN_FIELDS:
            key = label.lower()
            OwnField.objects.create(
                program=office, kind=kind, key=key, label=label, type=type_, choices=choices
            )
        for number in range(SEASONS_FOR_ALL_WORK, -1, -1):
            season = seasons.start_season(office, f"Fork {number}", "fall", 2025)
            for code, top in (("R2", 20), ("R1", 30), ("R3", 10)):  # not in the river's order
                reach = Reach(stream=season.stream, code=code, upstream=top, downstream=top - 10)
                reach.name = f"Mile {top} to {top - 10}"
                setup.save_reach(
                    season, reach, ReachUse.values if number else ["redds"], True, None
                )
            if number:
                seasons.add_periods(season, date(2025, 9, 29), 4, 7, None)
            print(season.slug)


if __name__ == "__main__":
    import django

    import escapement_site  # noqa: F401 - names the settings

    django.setup()
    for_all_work() if "--all-work" in sys.argv else main()
