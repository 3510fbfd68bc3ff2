"""A page asks the database as many questions of a large program as of a small one."""

from uuid import uuid4

import pytest
from django.core.cache import cache
from django.db import connection
from django.test.utils import CaptureQueriesContext

from estimates import approvals, runs
from estimates.methods.options import Options
from estimates.settings import RunSettings
from surveys import people, seasons
from surveys.models import AnnualFigure, Membership, User
from surveys.photos.attaching import attach
from tests.access.office import SHEETS
from tests.access.routes import every_route
from tests.support import run_jobs, upload
from tests.surveys.office import Desk, sheet, tagged, tally
from tests.surveys.photos.pictures import jpeg

pytestmark = [pytest.mark.xdist_group("access"), pytest.mark.slow]


def query_counts(office):
    counts = {}
    for name, pattern, methods in every_route():
        if "get" in methods and not name.startswith(("admin:", "api:schema")):
            path = office.path(pattern)
            cache.clear()
            with CaptureQueriesContext(connection) as queries:
                office.clients["admin"].get(path)
            counts[path] = len(queries)
    return counts


def grow(office, size):
    """More of everything that a page lists."""
    season, crew = office.season, office.users["crew"]
    for n in size:
        other = seasons.start_season(office.program, f"Creek {n}", "fall", 2025)
        AnnualFigure.objects.create(stream=season.stream, run="fall", year=2000 + n, total=n)
        upload(other, SHEETS["table"], "table")
        upload(season, SHEETS["table"], "table", name=f"Table {n}")
        odd = tagged(f"Y{n}", fork_length_mm=1700, crew=f"Boat {n}")
        upload(season, sheet(odd, tally(n, crew=f"Boat {n}")), user=crew)
        upload(season, f"date,reach,new_redds\n2025-11-{n:02},R1,3", "redd-counts", crew)
        upload(season, f"kind,place,adult_males\ntrap,Trap {n},3", "counts", crew)
        Desk(season, crew).send(tagged(f"Y{n}", 2))
        for record in (season.tally_set.last().uuid, season.survey_set.last().uuid, uuid4()):
            attach(season, record, jpeg(), crew)
        runs.start(season, RunSettings("petersen", Options(replicates=0)), crew, send=False)
        run_jobs()
        approvals.approve(runs.latest_estimate(other), "preliminary", crew)
        person = User.objects.create_user(f"crew-{n}")
        Membership.objects.create(program=office.program, user=person, role="crew")
        people.make_token(office.users["admin"], f"Token {n}")


def test_no_page_or_list_asks_more_of_a_larger_program(office):
    grow(office, [1])
    small = query_counts(office)
    grow(office, [2, 3, 4])
    large = query_counts(office)
    assert {path: (small[path], n) for path, n in large.items() if n > small[path]} == {}
