"""Every release's backup restores whole. `make release-backup` adds this version's to releases/.

A migration that renames or rewrites stored values must say here what became of them.
"""

import hashlib
import json
import zipfile
from contextlib import suppress
from pathlib import Path

import pytest

from tests.processes import BOTH_DATABASES, MARKS
from tests.processes.installation import sign_in, web_session
from tests.releases.stored.checks import TEXT_OF, is_in_report
from tests.releases.stored.visitor import Visitor

pytestmark = MARKS

RELEASES = sorted((Path(__file__).parent / "releases").glob("*.zip"))


def tables_in(path):
    with zipfile.ZipFile(path) as archive:
        return {
            name: [
                dict(zip(table["columns"], map(parsed, json.loads(line)), strict=True))
                for line in archive.read(f"{name}.jsonl").splitlines()
            ]
            for name, table in json.loads(archive.read("manifest.json"))["tables"].items()
        }


def parsed(value):
    """PostgreSQL respaces and reorders JSON."""
    with suppress(ValueError):
        if isinstance(value, str) and value.startswith(("{", "[")):
            return json.loads(value)
    return value


def test_the_first_release_is_kept():
    assert "0.1.0.zip" in [path.name for path in RELEASES]


@pytest.mark.parametrize("database", BOTH_DATABASES)
@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.stem)
def test_a_releases_backup_restores_whole_and_works(install, release, database):
    site = install(database, seeded=False)
    site.run("restore", release)
    site.run("backup", "again.zip")

    then, now = tables_in(release), tables_in(site.home / "again.zip")
    for name, rows in then.items():
        # In order of id. Migrations may add columns, and rows such as permissions.
        kept = now[name][: len(rows)]
        assert [{column: row[column] for column in rows[0]} for row in kept] == rows, name
    files = site.contents()["surveys_uploadfile"]
    assert files
    assert all(hashlib.sha256(file["content"]).hexdigest() == file["sha256"] for file in files)

    site.serve("--no-worker")
    web = web_session()
    assert "Sign out" in sign_in(web, site.url, "biologist", "a-test-password").text
    slugs = {season["id"]: season["slug"] for season in then["surveys_season"]}
    finished = [run for run in then["estimates_estimaterun"] if run["status"] == "done"]
    assert finished
    for run in finished:
        slug = slugs[run["season_id"]]
        assert site.api(slug).get(f"runs/{run['id']}/")["estimate"] == run["estimate"]
        assert web.get(f"{site.url}/seasons/{slug}/").ok


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.stem)
def test_the_approved_examples_of_a_release_recompute_and_render(install, release):
    """They have the kinds of recipe that the small office in tests/releases lacks."""
    site = install(seeded=False)
    site.run("restore", release)
    then = tables_in(release)
    slugs = {season["id"]: season["slug"] for season in then["surveys_season"]}
    estimates = {run["id"]: run["estimate"] for run in then["estimates_estimaterun"]}
    approved = {
        slugs[approval["season_id"]]: f"{estimates[approval['run_id']]:,.0f}"
        for approval in then["estimates_approval"]
    }
    printed = site.run("recompute", "--approved")  # fails if a difference is unexplained
    assert approved
    assert [slug for slug in approved if f"{slug}, estimate " not in printed] == []

    site.serve()
    for slug, figure in approved.items():
        manager = Visitor(site, slug, "manager")
        for kind in TEXT_OF:
            assert is_in_report(figure, manager.report_file(kind).content, kind), (slug, kind)
