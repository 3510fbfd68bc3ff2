"""Run as a script: the examples, a program with each role, and empty seasons for tests to take."""

import sys
from datetime import date

PASSWORD = "a-test-password"
EXAMPLE = "simulated-creek-fall-2025"
*SEASONS, COLOURED = [f"creek-{number}-fall-2025" for number in range(1, 41)]
ROLES = {
    "crew": "crew",
    "other-crew": "crew",
    "biologist": "biologist",
    "other-biologist": "biologist",
    "manager": "manager",
}


def token_of(username):
    return f"{username}-test-token"


def main():
    from django.contrib.auth.hashers import make_password
    from django.core.management import call_command
    from django.db import connection, transaction

    from surveys import people, seasons, setup
    from surveys.database import apply_migrations
    from surveys.models import ApiToken, Membership, Program, Reach, User

    if "--no-examples" in sys.argv:
        apply_migrations()
    else:
        call_command("examples")
    with transaction.atomic():
        office, password = people.make_program("River Office"), make_password(PASSWORD)
        for name, role in ROLES.items():
            user = User.objects.create(username=name, password=password)
            ApiToken.objects.create(user=user, digest=ApiToken.digest_of(token_of(name)))
            for program in Program.objects.all():
                Membership.objects.create(program=program, user=user, role=role)
        for number in range(1, len(SEASONS) + 2):
            season = seasons.start_season(office, f"Creek {number}", "fall", 2025)
            for code in ("R1", "R2"):
                reach = Reach(stream=season.stream, code=code)
                setup.save_reach(season, reach, ["carcasses"], True, None)
            seasons.add_periods(season, date(2025, 9, 29), 4, 7, None)
        season.length_unit = "cm"  # the last is COLOURED
        season.save()
        for number, colour in enumerate(["red", "blue"], 1):
            season.periods.filter(number=number).update(tag_colour=colour)
    connection.close()


if __name__ == "__main__":
    import django

    import escapement_site  # noqa: F401 - names the settings

    django.setup()
    main()
