import uuid
from contextlib import ExitStack

import pytest

from tests.processes.installation import Installation
from tests.processes.services import Postgres, Redis
from tests.processes.template import seeded_home

STALLING = {"DJANGO_SETTINGS_MODULE": "tests.processes.stalling"}
QUICK_SWEEP = {"ESCAPEMENT_JOB_SILENCE_SECONDS": "4"}


@pytest.fixture(scope="package")
def postgres():
    with Postgres() as server:
        yield server


@pytest.fixture(scope="package")
def seeded_postgres(postgres, tmp_path_factory):
    """Gives the address of a fresh copy of the seeded database."""
    home = tmp_path_factory.mktemp("seeding")
    with Installation(home, DATABASE_URL=postgres.create("seeded")) as site:
        site.seed()
    return lambda: postgres.create(f"copy_{uuid.uuid4().hex}", template="seeded")


@pytest.fixture
def redis():
    with Redis() as server:
        yield server


@pytest.fixture
def install(request, tmp_path_factory):
    """Makes an installation, on "sqlite" or "postgres". Nothing of it is running yet."""
    with ExitStack() as stack:

        def make(database="sqlite", seeded=True, **env):
            fixture = request.getfixturevalue
            if database == "postgres":
                env["REDIS_URL"] = fixture("redis").url
                env["DATABASE_URL"] = (
                    fixture("seeded_postgres")()
                    if seeded
                    else fixture("postgres").create(f"empty_{uuid.uuid4().hex}")
                )
            is_copy = seeded and database == "sqlite"
            home = seeded_home(tmp_path_factory) if is_copy else tmp_path_factory.mktemp("home")
            return stack.enter_context(Installation(home, **STALLING | QUICK_SWEEP | env))

        yield make
