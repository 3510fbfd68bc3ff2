"""One version of Escapement runs on many versions of a library, which has migrations of its own."""

import json
import sqlite3
import zipfile
from contextlib import closing

import pytest

from tests.processes.installation import Installation
from tests.releases import RELEASES
from tests.releases.stored import BACKUP

pytestmark = [pytest.mark.no_database, pytest.mark.slow]


def as_if_axes_were_later(original, path):
    """It has added a column and a table, and dropped a column and a table."""
    with zipfile.ZipFile(original) as source:
        parts = {name: source.read(name).decode() for name in source.namelist()}
    manifest = json.loads(parts["manifest.json"])
    tables = manifest["tables"]
    manifest["migrations"].append(["axes", "0099_later"])
    tables["axes_accesslog"]["columns"].insert(0, "country")
    logins = [["US", *json.loads(line)] for line in parts["axes_accesslog.jsonl"].splitlines()]
    parts["axes_accesslog.jsonl"] = "".join(json.dumps(row) + "\n" for row in logins)
    tables["axes_later"], parts["axes_later.jsonl"] = tables.pop("axes_accessfailurelog"), ""
    del parts["axes_accessfailurelog.jsonl"]
    tables["axes_accessattempt"]["columns"].remove("get_data")
    with zipfile.ZipFile(path, "w") as copy:
        for name, text in (parts | {"manifest.json": json.dumps(manifest)}).items():
            copy.writestr(name, text)
    return tables


def test_a_later_librarys_backup_and_database_are_not_taken_for_a_later_escapements(tmp_path):
    tables = as_if_axes_were_later(RELEASES[-1] / BACKUP, tmp_path / "later.zip")
    with Installation(tmp_path) as site:
        assert "axes_accessattempt was saved by a later library" in site.run("restore", "later.zip")
        with closing(sqlite3.connect(tmp_path / "escapement.sqlite3")) as database, database:
            for name in ("axes_accesslog", "surveys_encounter"):
                (count,) = database.execute(f"SELECT count(*) FROM {name}").fetchone()
                assert count == tables[name]["rows"] > 0
            database.execute(
                "INSERT INTO django_migrations (app, name, applied) VALUES ('axes', '0099_later', '2099-01-01')"
            )
        site.run("backup", "again.zip")
        site.run("restore", "again.zip", "--overwrite")
