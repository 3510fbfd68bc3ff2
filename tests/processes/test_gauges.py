import sqlite3
from contextlib import closing

import pytest

from tests.processes import MARKS
from tests.processes.installation import Installation
from tests.processes.services import wait_for
from tests.support import ROOT
from tests.surveys.gauges.service import serving, usgs_page

pytestmark = [*MARKS, pytest.mark.slow]

SET_UP = """
from surveys import database, people, seasons
from surveys.gauges import naming, stations
database.prepare_database()
program = people.make_program("River Office")
program.fetches_gauges = True
program.save()
season = seasons.start_season(program, "Alder Creek", "fall", 2024)
naming.name_gauge(season.stream, "flows", stations.station_of("11370500"), None)
"""


def test_a_running_server_fetches_a_gauge_unasked(tmp_path):
    def stored():
        with closing(sqlite3.connect(tmp_path / "escapement.sqlite3")) as database:
            return database.execute("SELECT date, flow_cfs FROM surveys_dailyflow").fetchall()

    with serving() as service:
        service.answer = lambda request: usgs_page({"2024-10-01": "100"})
        env = {"ESCAPEMENT_GAUGE_TEST_ADDRESS": service.address, "PYTHONPATH": str(ROOT)}
        with Installation(tmp_path, **env) as site:
            site.run("shell", "--no-imports", "-c", SET_UP)
            site.serve()
            assert wait_for(stored, "the gauge's flows") == [("2024-10-01", 100)]
