"""The cast that tests share: one program with each role, an outsider, and a season."""

import gc
import os
from datetime import date

import pytest
from django.core.cache import cache
from django.core.management.commands import migrate
from django.test import Client

from surveys import people, seasons, setup
from surveys.backups import schema
from surveys.models import Membership, Reach, User
from tests.support import SHARED

PASSWORD = "a-test-password"
NO_SHARED = "The agencies' files are not in ../shared"


def pytest_collection_finish():
    """As the command does. Searching the libraries for garbage takes much of a test's time."""
    gc.freeze()
    gc.set_threshold(10_000)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item, call):
    """CI installs every service, so a skip there hides a fault. It cannot install ../shared."""
    report = yield
    if not report.skipped or hasattr(report, "wasxfail"):
        return report
    is_excused = NO_SHARED in report.longrepr[-1] and not SHARED.exists()
    if os.environ.get("CI") and not is_excused:
        report.outcome, report.longrepr = "failed", f"A skip fails in CI: {report.longrepr[-1]}"
    return report


@pytest.fixture(scope="session")
def _tables_at_once():
    """As the product makes a new database. tests/releases replays the migrations."""
    replay = migrate.Command.handle

    def handle(command, *args, **options):
        patch.undo()
        schema.make_current_tables()
        return replay(command, *args, **options)

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(migrate.Command, "handle", handle)
        yield patch


@pytest.fixture(scope="session")
def django_db_setup(_tables_at_once, django_db_setup):
    _tables_at_once.undo()


@pytest.fixture(scope="session")
def shared():
    if not (SHARED / "data").is_dir():
        pytest.skip(NO_SHARED)
    return SHARED


@pytest.fixture
def program(db):
    return people.make_program("River Office")


def _member(program, name, role):
    user = User.objects.create_user(name, password=PASSWORD)
    Membership.objects.create(program=program, user=user, role=role)
    return user


@pytest.fixture
def crew(program):
    return _member(program, "crew", "crew")


@pytest.fixture
def other_crew(program):
    return _member(program, "other-crew", "crew")


@pytest.fixture
def biologist(program):
    return _member(program, "biologist", "biologist")


@pytest.fixture
def manager(program):
    return _member(program, "manager", "manager")


@pytest.fixture
def program_admin(program):
    return _member(program, "program-admin", "admin")


@pytest.fixture
def outsider(db):
    """An admin of another program."""
    return _member(people.make_program("Coast Office"), "outsider", "admin")


@pytest.fixture
def bare_season(program):
    """american-fall-2021, with no reaches or periods."""
    return seasons.start_season(program, "American River", "fall", 2021)


@pytest.fixture
def season(program):
    """alder-creek-fall-2025: reaches R1 and R2, and twelve weeks from Monday 29 September."""
    season = seasons.start_season(program, "Alder Creek", "fall", 2025)
    for code, upstream, downstream in (("R1", 300, 295), ("R2", 295, 285)):
        reach = Reach(stream=season.stream, code=code, upstream=upstream, downstream=downstream)
        setup.save_reach(season, reach, ["carcasses", "redds"], True, None)
    seasons.add_periods(season, date(2025, 9, 29), 12, 7, None)
    return season


@pytest.fixture
def signed_in():
    """A test client for a user."""

    def client_for(user):
        client = Client()
        client.force_login(user, backend="django.contrib.auth.backends.ModelBackend")
        return client

    return client_for


@pytest.fixture(autouse=True)
def _empty_cache():
    """Ids are used again from test to test, and cache keys hold them."""
    cache.clear()
