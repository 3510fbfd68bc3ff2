import pytest

from surveys import seasons
from surveys.gauges import fetching, naming
from surveys.gauges.stations import station_of
from surveys.models import GaugeFetch
from tests.support import run_jobs
from tests.surveys.gauges.service import serving


@pytest.fixture
def service(settings):
    with serving() as server:
        settings.GAUGE_TEST_ADDRESS = server.address
        yield server


@pytest.fixture
def elsewhere():
    """A second server, which the product must never ask."""
    with serving() as server:
        yield server


@pytest.fixture
def gauged(program, service):
    """A season of 2024, in a program that has turned fetching on."""
    program.fetches_gauges = True
    program.save()
    return seasons.start_season(program, "Alder Creek", "fall", 2024)


@pytest.fixture
def fetched(gauged, service):
    """Fetch now from a service that gives this answer. Returns the finished job."""

    def fetch(answer, station="11370500", kind="flows", series=""):
        service.answer = answer if callable(answer) else lambda request: answer
        naming.name_gauge(gauged.stream, kind, station_of(station, series), None)
        fetching.fetch_now(gauged, None)
        run_jobs()
        return GaugeFetch.objects.first()

    return fetch
