"""Fill an empty database with many years of one simulated season.

It uses only names that 0.1.0 has, so that each version can make the archive in its own schema.
"""

import os
from dataclasses import replace
from datetime import timedelta
from typing import Any

import numpy as np

STREAMS, YEARS = map(int, os.environ.get("LOAD_SIZE", "20x25").split("x"))
LAST_YEAR, USERS = 2025, 20
PASSWORD = "a-benchmark-password"
_FISH = 7100  # which makes just over 4,000 encounters
_GAP = 100_000  # between the ids of one copy and the next
_OF_A_STREAM = ("stream", "reach")
_OF_A_SEASON = [
    "season",
    "seasonreach",
    "lengthcutoff",
    "surveyperiod",
    "survey",
    "upload",
    "uploadfile",
    "carcass",
    "encounter",
    "tally",
    "flag",
    "historicalcarcass",
    "historicalencounter",
    "runinput",
    "estimaterun",
    "approval",
    "seasonreport",
]
# For each database: how to copy without checking keys, how to finish, and how to vary a UUID.
_DIALECTS = {
    "postgresql": (
        ["SET session_replication_role = replica"],
        "VACUUM ANALYZE",
        "md5({}::text || n)::uuid",
    ),
    "sqlite": (
        ["PRAGMA foreign_keys=OFF", "PRAGMA journal_mode=OFF", "PRAGMA cache_size=-500000"],
        "PRAGMA journal_mode=WAL",
        "printf('%04x', n) || substr({0}, 5, 8) || '0' || substr({0}, 14)",  # no UUID has that 0
    ),
}


def main() -> None:
    from django.apps import apps
    from django.core.management.color import no_style
    from django.db import connection, transaction

    from surveys.database import prepare_database

    prepare_database(migrate=True)
    _first_season()
    models = {model._meta.model_name: model for model in apps.get_models()}
    copied = [models[name] for name in (*_OF_A_STREAM, *_OF_A_SEASON)]
    before, after, new_uuid = _DIALECTS[connection.vendor]
    with connection.cursor() as cursor:
        for statement in before:
            cursor.execute(statement)
        with transaction.atomic():
            for model in copied:
                cursor.execute(_copies(model._meta, new_uuid))
            move_to_their_years()
        for statement in (*connection.ops.sequence_reset_sql(no_style(), copied), after):
            cursor.execute(statement)


def move_to_their_years() -> None:
    """Every copy has the last year's dates, which would stretch a chart of years over decades."""
    from django.db.models import DateField, F
    from django.db.models.functions import Cast

    from surveys.models import Survey, SurveyPeriod

    for age in range(1, YEARS):
        for model, names in ((SurveyPeriod, ("start_date", "end_date")), (Survey, ("date",))):
            moved = {name: Cast(F(name) - timedelta(365 * age), DateField()) for name in names}
            model.objects.filter(season__year=LAST_YEAR - age).update(**moved)


def _first_season() -> None:
    from django.contrib.auth.hashers import make_password

    from estimates import runs
    from estimates.examples import loading, simulated
    from estimates.methods.simulate import simulate
    from surveys import jobs, people, seasons
    from surveys.models import Membership, User

    program, password = people.make_program("River Office"), make_password(PASSWORD)
    for number in range(USERS):
        user = User.objects.create(username=f"biologist-{number}", password=password)
        Membership.objects.create(program=program, user=user, role="biologist")
    season = seasons.start_season(program, "Creek 0", "fall", LAST_YEAR)
    for code, name, upper, lower in simulated.REACHES:
        loading.add_reach(
            season, ["carcasses"], code=code, name=name, upstream=upper, downstream=lower
        )
    seasons.add_periods(season, simulated.FIRST_DAY, simulated.SCENARIO.periods, 7, None)
    rng = np.random.default_rng(1)
    rows = simulated.sheet_rows(simulate(replace(simulated.SCENARIO, fish=_FISH), rng), rng)
    loading.import_file(season, "carcasses", "simulated.csv", simulated.as_sheet(rows))
    jobs.execute(runs.runs_of(season).get())
    loading.approve(season.estimaterun_set.get(), "preliminary")


def _copies(about: Any, new_uuid: str) -> str:
    """Copy n is of stream n / YEARS, and n % YEARS years old."""
    is_season = about.model_name in _OF_A_SEASON
    stream = f"(n / {YEARS})" if is_season else "n"
    values = {}
    for field in about.concrete_fields:
        value = column = f'"{field.column}"'
        target = field.related_model._meta.model_name if field.is_relation else ""
        if field.primary_key or field.name == "id" or target in _OF_A_SEASON:
            value = f"{column} + n * {_GAP}"
        elif target in _OF_A_STREAM:
            value = f"{column} + {stream} * {_GAP}"
        elif field.get_internal_type() == "UUIDField":
            value = new_uuid.format(column)
        values[column] = value
    if about.model_name == "stream":
        values |= {'"name"': "'Creek ' || n", '"slug"': "'creek-' || n"}
    if about.model_name == "season":
        year = f"({LAST_YEAR} - n % {YEARS})"
        values |= {'"year"': year, '"slug"': f"'creek-' || {stream} || '-fall-' || {year}"}
    copies = STREAMS * (YEARS if is_season else 1) - 1
    return (
        f"WITH RECURSIVE copies(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM copies WHERE n < {copies}) "
        f"INSERT INTO {about.db_table} ({', '.join(values)}) SELECT {', '.join(values.values())} "
        f"FROM copies CROSS JOIN {about.db_table} ORDER BY n"
    )
