"""On a disk that is really full: the cause is named, the data are kept, and no partial file stays."""

import shutil
import uuid
from contextlib import ExitStack, contextmanager

import psycopg
import pytest

from tests.processes import MARKS, seed
from tests.processes.conftest import QUICK_SWEEP
from tests.processes.disks import SmallDisk
from tests.processes.installation import Installation, sheet, sign_in, tags, web_session
from tests.processes.services import wait_for
from tests.surveys.photos.pictures import jpeg

pytestmark = MARKS


@pytest.fixture
def disk():
    with SmallDisk() as small:
        yield small


def seeded(home, **env):
    with Installation(home, **env) as site:
        site.run("-m", "tests.processes.seed", "--no-examples", program="python")
    return home


@pytest.fixture(scope="module")
def template(tmp_path_factory):
    return seeded(tmp_path_factory.mktemp("template"))


@pytest.fixture(scope="module")
def postgres_template(postgres, tmp_path_factory):
    seeded(tmp_path_factory.mktemp("seeding"), DATABASE_URL=postgres.create("bare"))
    return "bare"


@pytest.fixture
def site(request, disk, tmp_path):
    """An installation whose database is on the small disk. On SQLite, its data folder is too."""
    fixture = request.getfixturevalue
    with ExitStack() as stack:
        if getattr(request, "param", "sqlite") == "sqlite":
            home, url = shutil.copytree(fixture("template"), disk.path / "home"), ""
        else:
            copying = database_on(disk, fixture("postgres"), fixture("postgres_template"))
            home, url = tmp_path / "home", stack.enter_context(copying)
        yield stack.enter_context(Installation(home, DATABASE_URL=url))


@pytest.fixture
def roomy_site(template, tmp_path):
    """An installation that is not on the small disk."""
    with Installation(shutil.copytree(template, tmp_path / "home"), **QUICK_SWEEP) as site:
        yield site


@contextmanager
def database_on(disk, postgres, template):
    """Its tables but not its log, since PostgreSQL stops outright if that has no room."""
    (folder := disk.path / "tables").mkdir()
    shutil.chown(folder, postgres.folder.owner())
    with psycopg.connect(postgres.url(), autocommit=True) as server:
        server.execute(f"CREATE TABLESPACE small LOCATION '{folder}'")
        server.execute(f"CREATE DATABASE cramped TEMPLATE {template} TABLESPACE small")
        yield postgres.url("cramped")
        server.execute("DROP DATABASE cramped WITH (FORCE)")
        server.execute("DROP TABLESPACE small")


on_both_databases = pytest.mark.parametrize("site", ["sqlite", "postgres"], indirect=True)


def health(site):
    reply = web_session().get(f"{site.url}/healthz")
    return reply.status_code, reply.json()["status"]


def names_the_cause(text):
    return "disk is full" in text and "Traceback" not in text and "memory" not in text


def batch(numbers):
    fish = {"date": "2025-09-30", "reach": "R1", "action": "tagged", "comment": "x" * 400}
    return {"records": [fish | {"id": str(uuid.uuid4()), "tag": tag} for tag in numbers]}


def until_it_fails(attempt):
    """A database has some room inside its own files. Gives the reply and how many went before."""
    for number in range(200):
        if not (reply := attempt(number)).ok:
            return reply, number
    raise AssertionError("The disk never filled")


@on_both_databases
def test_a_device_is_told_to_try_again_and_loses_nothing(site, disk):
    site.serve("--no-worker")
    api, web = site.api(site.unused_season(), "crew"), web_session()
    sign_in(web, site.url, "crew", seed.PASSWORD)
    assert health(site) == (200, "ok")
    disk.fill()
    assert health(site) == (503, "disk full")

    batches = [batch(tags(1000 + 25 * number, 25)) for number in range(200)]
    reply, saved = until_it_fails(lambda n: api.request("POST", "records/", json=batches[n]))
    assert (reply.status_code, reply.json()["code"]) == (507, "disk-full")
    disk.fill()
    form = {"name": "x" * 80, "csrfmiddlewaretoken": web.cookies["csrftoken"]}
    upload = {"file": ("week.csv", sheet(tags(1, 400), large=True) + uuid.uuid4().bytes)}
    page, _ = until_it_fails(lambda n: web.post(f"{site.url}/account/", form))
    for failed in (
        page,
        until_it_fails(lambda n: api.request("POST", "uploads/", files=upload))[0],
        until_it_fails(lambda n: api.attach(uuid.uuid4(), jpeg((1600, 1200))))[0],
    ):
        assert failed.status_code == 507
        assert names_the_cause(failed.text)
    assert web.get(f"{site.url}/seasons/{api.season}/records/export.csv").ok

    disk.make_room()
    assert health(site) == (200, "ok")
    receipts = api.post("records/", batches[saved])["receipts"]
    assert {receipt["outcome"] for receipt in receipts} == {"saved"}
    assert api.get("records/")["count"] == 25 * (saved + 1)
    assert "Traceback" not in site.server.output


@on_both_databases
def test_an_import_that_fills_the_disk_says_so_and_can_be_made_again(site, disk):
    site.serve()
    api, content = site.api(site.unused_season()), sheet(tags(1, 3000), large=True)
    api.enter("A1")
    disk.fill(leave=900_000)  # room for the file, but not for its records
    failed = api.finished_upload(api.upload(content))
    assert names_the_cause(failed["error"])
    assert api.tags() == ["A1"]
    disk.make_room()
    assert api.finished_upload(api.upload(content))["state"] == "imported"
    assert api.get("records/")["count"] == 3001
    assert "Traceback" not in site.server.output


def test_an_estimate_with_no_room_for_its_result_says_so(site, disk):
    site.serve()
    api = site.api(site.unused_season())
    table = "period,examined,marked,from_1,from_2\n1,200,100,,\n2,300,120,40,\n3,250,0,20,50"
    api.post("uploads/", files={"file": ("t.csv", table)}, data={"confirm": True, "kind": "table"})
    assert api.finished_run(api.get("runs/")["results"][0])["status"] == "done"
    disk.fill(leave=300_000)
    settings = {"method": "latent", "replicates": 100_000}  # each replicate is stored
    run = api.post("runs/", settings)
    assert names_the_cause(api.finished_run(run)["error"])
    disk.make_room()
    assert api.finished_run(api.post("runs/", settings))["status"] == "done"


def test_a_full_temporary_folder_turns_an_upload_away_and_leaves_nothing(roomy_site, disk):
    site = roomy_site
    site.env["TMPDIR"] = str(disk.path)
    site.serve("--no-worker")
    api, web = site.api(site.unused_season()), web_session()
    sign_in(web, site.url, "biologist", seed.PASSWORD)
    assert health(site) == (200, "ok")
    upload = {"file": ("week.csv", b"x" * 3_000_000)}
    form = {"csrfmiddlewaretoken": web.cookies["csrftoken"]}
    # The web server keeps the request in one file, and then Django keeps the upload in another.
    for room in (4_000_000, 1_000_000, 0):
        disk.fill(leave=room)
        for reply in (
            api.request("POST", "uploads/", files=upload),
            web.post(f"{site.url}/seasons/{api.season}/uploads/", form, files=upload),
        ):
            assert reply.status_code == 507
            assert names_the_cause(reply.text)
        assert disk.files() == set()
    assert health(site) == (503, "disk full")
    api.enter("A1")
    assert "Traceback" not in site.server.output


def test_a_job_waits_while_its_queue_is_full(roomy_site, disk):
    site = roomy_site
    (site.home / "queue").symlink_to(disk.path)
    disk.fill()
    site.serve()
    api = site.api(site.unused_season())
    upload = api.upload(sheet(tags(1, 200), large=True))
    site.server.printed("No space left")
    wait_for(lambda: disk.files() == set(), "the draft of the message to go")
    disk.make_room()
    assert api.finished_upload(upload)["state"] == "imported"


@pytest.mark.parametrize(
    "command", [["backup"], ["report", "--season", seed.COLOURED, "--format", "zip", "--output"]]
)
def test_a_commands_file_is_whole_or_as_it_was(roomy_site, disk, command):
    site, earlier = roomy_site, disk.path / "earlier.zip"
    site.run(*command, earlier)
    content = earlier.read_bytes()
    disk.fill()
    for path in (earlier, disk.path / "new.zip"):
        said = site.run(*command, path, status=1)
        assert names_the_cause(said)
        assert str(path) in said
    assert disk.files() == {"earlier.zip"}
    assert earlier.read_bytes() == content


def test_output_that_is_sent_to_a_full_disk_is_an_error(roomy_site, disk):
    site = roomy_site
    disk.fill()
    command = f"{site.programs}/escapement showmigrations > {disk.path}/out.txt"
    assert names_the_cause(site.run("-c", command, program="/bin/sh", status=1))


@on_both_databases
def test_an_import_or_a_restore_with_no_room_changes_nothing(site, disk, tmp_path):
    (tmp_path / "week.csv").write_bytes(sheet(tags(1, 3000)))
    site.run("backup", tmp_path / "all.zip")
    before = site.contents()
    importing = ("import", tmp_path / "week.csv", "--season", site.unused_season())
    restoring = ("restore", tmp_path / "all.zip", "--overwrite")
    for room, command in ((300_000, importing), (0, restoring)):
        disk.fill(leave=room)
        assert names_the_cause(site.run(*command, status=1))
    disk.make_room()
    assert site.contents() == before
    assert not any(name.endswith((".partial", ".zip")) for name in disk.files())


def test_a_first_start_with_no_room_leaves_nothing_that_stops_the_next(disk):
    with Installation(disk.path / "home") as site:
        for room in (0, 300_000):
            disk.fill(leave=room)
            assert names_the_cause(site.run("serve", "--port", 0, status=1))
        disk.fill()
        code = "from django.conf import settings; import escapement_site; str(settings.SECRET_KEY)"
        assert "No space left" in site.run("-c", code, program="python", status=1)
        assert disk.files() <= {"escapement.sqlite3", "migration-lock"}
        disk.make_room()
        password = site.serve("--no-worker").printed(r"Password: (\S+)")[1]
        assert "Sign out" in sign_in(web_session(), site.url, "admin", password).text
