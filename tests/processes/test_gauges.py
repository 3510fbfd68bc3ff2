import sqlite3
from contextlib import closing

from tests.processes import MARKS
from tests.processes.services import wait_for
from tests.processes.template import DATABASE
from tests.surveys.gauges.service import serving, usgs_page

pytestmark = MARKS

SET_UP = """
from surveys import people, seasons
from surveys.gauges import naming, stations
program = people.make_program("Gauge Office")
program.fetches_gauges = True
program.save()
season = seasons.start_season(program, "Gauged Creek", "fall", 2024)
naming.name_gauge(season.stream, "flows", stations.station_of("11370500"), None)
"""


def flows_in(site):
    with closing(sqlite3.connect(site.home / DATABASE)) as database:
        query = "SELECT date, flow_cfs FROM surveys_dailyflow WHERE station = 'USGS-11370500'"
        return database.execute(query).fetchall()


def test_a_running_server_fetches_a_gauge_unasked(install):
    with serving() as service:
        service.answer = lambda request: usgs_page({"2024-10-01": "100"})
        site = install(ESCAPEMENT_GAUGE_TEST_ADDRESS=service.address)
        site.run("shell", "--no-imports", "-c", SET_UP)
        site.serve()
        assert wait_for(lambda: flows_in(site), "the gauge's flows") == [("2024-10-01", 100)]
