"""Run as a script: store one very large simulated season, or download one of its files."""

import sys
import uuid
from datetime import date

import django
import numpy as np

CARCASSES, PERIODS = 750_000, 11
SLUG = "large-creek-fall-2025"
_FISH_PER_CARCASS = 2.3  # a little more than the simulated survey needs
_AT_ONCE = 50_000


def fill() -> None:
    from django.core.management import call_command
    from django.db import transaction

    from estimates.methods.simulate import Scenario, simulate
    from surveys import people, seasons, setup
    from surveys.changes.writing import insert_in_bulk
    from surveys.models import Carcass, Encounter, Reach, Survey, User

    call_command("migrate", verbosity=0)
    program = people.make_program("River Office", User.objects.create_user("biologist"))
    season = seasons.start_season(program, "Large Creek", "fall", 2025)
    reach = Reach(stream=season.stream, code="R1")
    setup.save_reach(season, reach, ["carcasses"], True, None)
    seasons.add_periods(season, date(2025, 9, 29), PERIODS, 7, None)
    surveys = [
        Survey.objects.create(season=season, period=period, reach=reach, date=period.start_date)
        for period in season.periods.all()
    ]
    fish = simulate(Scenario(int(CARCASSES * _FISH_PER_CARCASS), PERIODS), np.random.default_rng(1))

    def carcass(row: int) -> dict[str, object]:
        tag = str(row + 1) if fish.fresh[row] else ""
        return {
            "season_id": season.pk,
            "tag": tag,
            "tag_key": tag,
            "sex": "F" if fish.female[row] else "M",
            "fork_length_mm": float(fish.length[row]),
            "condition": "fresh" if fish.fresh[row] else "decayed",
            "ad_clip": "no",
            "scale_sample": f"S{row + 1}" if row % 5 == 0 else "",
        }

    def encounter(row: int, period: int) -> dict[str, object]:
        return {
            "season_id": season.pk,
            "uuid": uuid.uuid4(),
            "carcass_id": row + 1,
            "period_id": surveys[period].period_id,
            "survey_id": surveys[period].pk,
            "action": "tagged" if fish.histories[row, period] == 1 else "chopped",
        }

    with transaction.atomic():
        for start in range(0, CARCASSES, _AT_ONCE):
            insert_in_bulk(Carcass, [carcass(row) for row in range(start, start + _AT_ONCE)])
            seen = np.argwhere(fish.histories[start : start + _AT_ONCE]).tolist()
            insert_in_bulk(Encounter, [encounter(start + row, period) for row, period in seen])


def download(path: str) -> None:
    """Through the whole of Django, as the web server would. Prints the number of bytes."""
    from django.test import Client

    from surveys.models import User

    client = Client(headers={"Host": "localhost"})
    client.force_login(User.objects.get(), "django.contrib.auth.backends.ModelBackend")
    reply = client.get(f"/seasons/{SLUG}/{path}")
    assert reply.status_code == 200
    print(sum(map(len, reply)))


if __name__ == "__main__":
    import escapement_site  # noqa: F401 - names the settings

    django.setup()
    download(sys.argv[1]) if sys.argv[1:] else fill()
