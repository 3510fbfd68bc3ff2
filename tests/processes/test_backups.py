import itertools
import json
import shutil
import sqlite3
import threading
import zipfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from tests.processes import MARKS
from tests.processes.installation import Installation, sheet, tags
from tests.processes.services import wait_for
from tests.processes.template import DATABASE, seeded_home
from tests.surveys.photos.pictures import jpeg

pytestmark = MARKS


@pytest.fixture(scope="module")
def backup(tmp_path_factory):
    """The file, and what was in the database."""
    with Installation(seeded_home(tmp_path_factory)) as site:
        site.serve("--no-worker")
        api = site.api(site.unused_season())
        api.enter("9001", comment='Żółć \\N "quoted",\ta second\nline', fork_length_mm=790.5)
        assert api.attach(api.records()[0]["id"], jpeg()).ok
        api.post("records/", {"records": [{"id": api.enter("9002"), "undo": True}]})
        site.server.stop()
        site.run("backup", "all.zip")
        return site.home / "all.zip", site.contents()


def in_table(path, table):
    with zipfile.ZipFile(path) as archive:
        columns = json.loads(archive.read("manifest.json"))["tables"][table]["columns"]
        lines = archive.read(f"{table}.jsonl").splitlines()
    return [dict(zip(columns, json.loads(line), strict=True)) for line in lines]


def test_everything_goes_from_sqlite_to_postgres_and_back(install, backup):
    path, original = backup
    kept = ("uploadfile", "historicalencounter", "photographfile")
    assert all(original[f"surveys_{table}"] for table in kept)
    server, laptop = install("postgres", seeded=False), install(seeded=False)

    server.run("restore", path)
    assert server.contents() == original
    server.run("backup", "back.zip")
    laptop.run("restore", server.home / "back.zip")
    assert laptop.contents() == original

    undone = max(row["id"] for row in original["surveys_historicalcarcass"])
    assert undone not in [row["id"] for row in original["surveys_carcass"]]
    for site in (server, laptop):
        site.serve("--no-worker")
        site.api(site.unused_season()).enter("9003")
        newest = site.contents()["surveys_carcass"][-1]
        assert newest["id"] == undone + 1  # so it does not inherit the undone fish's history


@pytest.mark.parametrize("database", ["sqlite", "postgres"])
def test_restore_overwrites_data_only_when_told_to(install, backup, database):
    path, original = backup
    site = install(database)
    before = site.contents()
    assert "--overwrite" in site.run("restore", path, status=1)
    assert site.contents() == before != original

    site.run("restore", path, "--overwrite")
    assert site.contents() == original
    if database == "sqlite":
        (kept,) = site.home.glob("backups/*-before-restore.zip")
        assert len(in_table(kept, "surveys_carcass")) == len(before["surveys_carcass"])


@pytest.mark.parametrize("database", ["sqlite", "postgres"])
def test_a_row_that_the_database_refuses_changes_nothing(install, backup, database, tmp_path):
    orphaned = tmp_path / "orphaned.zip"
    with zipfile.ZipFile(backup[0]) as source, zipfile.ZipFile(orphaned, "w") as copy:
        for name in source.namelist():
            content = source.read(name)
            if name == "surveys_carcass.jsonl":
                content = b"[999999" + content[content.index(b",") :]
            copy.writestr(name, content)
    site = install(database)
    before = site.contents()
    assert "Nothing was changed" in site.run("restore", orphaned, "--overwrite", status=1)
    assert site.contents() == before


@pytest.mark.parametrize("database", ["sqlite", "postgres"])
def test_a_backup_made_while_fish_arrive_is_of_one_moment(install, database):
    site = install(database)
    site.serve("--no-worker")
    api, saved, enough = site.api(site.unused_season()), [], threading.Event()

    def keep_entering():
        for number in itertools.takewhile(lambda _: not enough.is_set(), range(10_000, 20_000)):
            saved.append(api.enter(str(number)))

    with ThreadPoolExecutor() as pool:
        entering = pool.submit(keep_entering)
        try:
            acknowledged = wait_for(saved.copy, "the first fish")
            site.run("backup", "busy.zip")
        finally:
            enough.set()
        entering.result()

    path = site.home / "busy.zip"
    receipts = {row["uuid"] for row in in_table(path, "surveys_submission")}
    assert receipts >= set(acknowledged)
    for table in ("surveys_encounter", "surveys_historicalencounter"):
        assert {row["uuid"] for row in in_table(path, table)} & set(saved) == receipts
    assert sum(len(row["tag"]) == 5 for row in in_table(path, "surveys_carcass")) == len(receipts)


def test_a_backup_neither_waits_for_an_import_nor_holds_part_of_it(install):
    site = install()
    site.serve()
    site.stall_next_job()
    site.api(site.unused_season()).upload(sheet(tags(10_000, 200), large=True))
    site.stalled_process()
    site.run("backup", "during.zip")
    kept = {row["tag"] for row in in_table(site.home / "during.zip", "surveys_carcass")}
    assert kept
    assert kept.isdisjoint(tags(10_000, 200))


@pytest.mark.parametrize("database", ["sqlite", "postgres"])
def test_serve_backs_up_before_migrating_and_that_backup_is_brought_forward(install, database):
    site = install()
    current = site.contents()
    site.run("migrate", "axes", "0006")  # as an earlier version would have left it
    assert "backed up" in site.serve("--no-worker").output
    (path,) = site.home.glob("backups/*-before-upgrade.zip")
    assert "session_hash" not in zipfile.Path(path, "manifest.json").read_text()

    other = install(database, seeded=False)
    other.run("restore", path)
    assert other.contents() == current


def test_backup_leaves_an_earlier_versions_postgres_as_it_is(install):
    site = install("postgres")
    site.run("migrate", "axes", "0006")
    site.run("backup", "old.zip")
    assert "earlier version" in site.run("examples", status=1)


def test_a_database_from_a_later_version_is_not_served(install):
    site = install()
    with closing(sqlite3.connect(site.home / DATABASE)) as database, database:
        database.execute(
            "INSERT INTO django_migrations (app, name, applied) VALUES ('surveys', '9999_x', '2099-01-01')"
        )
    assert "later version" in site.run("serve", "--port", 0, status=1)


def test_a_ruined_database_file_gets_advice_that_works(install, backup):
    site = install(seeded=False)
    (site.home / DATABASE).write_bytes(b"not a database" * 1000)
    assert "Move that file" in site.run("restore", backup[0], "--overwrite", status=1)
    shutil.move(site.home / DATABASE, site.home / "ruined")
    site.run("restore", backup[0])
    assert site.contents() == backup[1]
