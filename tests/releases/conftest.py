import uuid
import zipfile
from contextlib import contextmanager

import pytest

from tests.processes.installation import Installation
from tests.processes.services import Postgres
from tests.releases import RELEASES
from tests.releases.stored import BACKUP, DATA_FOLDER
from tests.releases.stored.showing import TIME_ZONE
from tests.releases.stored.upgraded import Upgraded

# How the release's data come to this version, and on which database.
WAYS = ("data-folder", "backup-sqlite", "backup-postgres")


@contextmanager
def database_for(way):
    if way != "backup-postgres":
        yield {}
        return
    with Postgres() as server:
        yield {"DATABASE_URL": server.create(f"upgraded_{uuid.uuid4().hex}")}


@pytest.fixture(
    scope="module",
    params=[
        pytest.param(
            (release, way),
            id=f"{release.name}-{way}",
            marks=pytest.mark.xdist_group(f"{release.name}-{way}"),
        )
        for release in RELEASES
        for way in WAYS
    ],
)
def upgraded(request, tmp_path_factory):
    """This version, serving what a release stored."""
    (release, way), home = request.param, tmp_path_factory.mktemp("upgraded")
    with (
        database_for(way) as database,
        Installation(home, ESCAPEMENT_TIME_ZONE=TIME_ZONE, **database) as site,
    ):
        if way == "data-folder":
            with zipfile.ZipFile(release / DATA_FOLDER) as folder:
                folder.extractall(home)
        else:
            site.run("restore", release / BACKUP)
        site.serve()
        yield Upgraded(site, release)
