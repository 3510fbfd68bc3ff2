"""Run as a script: adds empty seasons to a seeded site, and prints their slugs."""

from datetime import date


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


if __name__ == "__main__":
    import django

    import escapement_site  # noqa: F401 - names the settings

    django.setup()
    main()
