"""Run as a script, by the release's own Python: the people, and their empty seasons."""

from datetime import date

PASSWORD = "a-test-password"  # and each API token is NAME-test-token, as in tests/processes
PROGRAM = "river-office"
SHEETS = "simulated-alder-creek-fall-2025"  # sheets, devices, every ledger and a recipe
ESCAPEMR = "simulated-birch-creek-fall-2025"
FINAL = "simulated-alder-creek-fall-2024"  # a table, approved as final


def main():
    # By their paths in 0.1.0, which every release answers to.
    from django.core.management import call_command  # noqa: I001

    from surveys import people, seasons
    from surveys.models import ApiToken, Membership, Reach, Season, User
    from surveys.records import setup

    call_command("migrate", verbosity=0)
    office = people.make_program("River Office")
    for role in ("crew", "biologist", "manager", "admin"):
        user = User.objects.create_user(role, password=PASSWORD, is_superuser=role == "admin")
        ApiToken.objects.create(user=user, digest=ApiToken.digest_of(f"{role}-test-token"))
        Membership.objects.create(program=office, user=user, role=role)
    seasons.start_season(office, "Simulated Alder Creek", "fall", 2024)
    seasons.start_season(office, "Simulated Birch Creek", "fall", 2025)
    season = seasons.start_season(office, "Simulated Alder Creek", "fall", 2025)
    for code, upstream, downstream in (("R1", 300, 295), ("R2", 295, 285)):
        reach = Reach(stream=season.stream, code=code, upstream=upstream, downstream=downstream)
        setup.save_reach(season, reach, ["carcasses", "redds", "snorkel"], True, None)
    seasons.add_periods(season, date(2025, 9, 29), 8, 7, None)
    Season.objects.update(is_simulated=True)


if __name__ == "__main__":
    import django

    import escapement_site  # noqa: F401 - names the settings

    django.setup()
    main()
