"""escapeMR's files as an upload, and a stored season as escapeMR's files."""

import io
import json
import random
import zipfile

import pytest
from django.core.management import call_command

from surveys.models import Upload
from tests.support import run_jobs
from tests.surveys.office import Desk, file, row, seen, tagged, tally, untagged

HISTORIES = "DiscTag,1,2,3\n0411,1,0,2\n412,0,1,1\n"
CHOPS = "SurveyMetaID,1,2,3\n1,10,42,5\n"


@pytest.fixture
def office(bare_season, biologist):
    return Desk(bare_season, biologist)


def send(desk, replace="", **texts):
    files = {role: file(text, f"{role}.csv") for role, text in texts.items()}
    return desk.submit("uploads/escapemr/", model="constant", replace=replace, **files)


def estimate(*options):
    call_command("estimate", *options, "--replicates", "0", "--json", stdout=(out := io.StringIO()))
    return json.loads(out.getvalue())["estimate"]


def exported(desk, folder):
    archive = zipfile.ZipFile(io.BytesIO(desk.page("records/escapemr.zip").content))
    archive.extractall(folder)
    return [f"--{name.split('-')[-1][:-4]}={folder / name}" for name in archive.namelist()]


@pytest.mark.parametrize("name", ["demo", "AR_2021"])
def test_the_files_the_upload_and_its_export_give_one_estimate(office, shared, tmp_path, name):
    roles = {
        "histories": "CH",
        "chops": "Chops",
        "covariates": "Covariates",
        "intervals": "Intervals",
    }
    paths = {role: shared / f"data/escapemr/{name}_{part}.csv" for role, part in roles.items()}
    paths = {role: path for role, path in paths.items() if path.exists()}
    send(office, **{role: path.read_bytes() for role, path in paths.items()})
    if Upload.objects.get().is_pending:
        run_jobs()
    model = ["--capture", "sex", "--survival", "length"]
    from_files = estimate(*(f"--{role}={path}" for role, path in paths.items()), *model)
    assert estimate("--season", office.season.slug, *model) == pytest.approx(from_files, rel=1e-6)
    assert estimate(*exported(office, tmp_path), *model) == pytest.approx(from_files, rel=1e-6)


def test_a_season_from_sheets_exports_its_gaps_sampling_and_untagged_fish(desk, tmp_path):
    rng, rows = random.Random(4), [row("no fish", 6)]
    desk.season.periods.filter(number=3).update(sampling_rate=2)
    for period, later in ((2, [3, 5]), (3, [5]), (5, [])):  # nobody went out in period 4
        rows += [tally(9, period), tally(4, period, sex="M"), untagged(640, period)]
        for number in range(30):
            tag = f"{period}{number:02}"
            rows.append(
                tagged(tag, period, sex=rng.choice("FM"), fork_length_mm=rng.randint(600, 900))
            )
            rows += [seen(tag, each) for each in later if rng.random() < 0.4]
    desk.load(*rows)
    model = ["--capture", "sex", "--survival", "1"]
    stored = estimate("--season", desk.season.slug, *model)
    assert estimate(*exported(desk, tmp_path), *model) == pytest.approx(stored, rel=1e-6)


@pytest.mark.parametrize(
    ("role", "text", "message"),
    [
        ("histories", HISTORIES + "413,0,3,0", "histories.csv, row 4, column “2”: “3” is not 0"),
        ("histories", HISTORIES + "413,0,1", "histories.csv, row 4: The header has 4 cells"),
        ("histories", HISTORIES + "411,0,1,0", "histories.csv, row 4: Tag 411 is also in row 2"),
        ("histories", "Tag,1,x,2,3\n1,1,0,0,0", "histories.csv, row 1, column “x”"),
        ("chops", "id,1,2\n1,4,5", "chops.csv, row 2: The histories call for 3 values"),
        ("chops", "id,1,2,3\n1,4,-5,6", "chops.csv, row 2, column “2”"),
        ("covariates", "DiscTag,sex,length\n412,F,long", "covariates.csv, row 2, column “length”"),
        ("covariates", "DiscTag,sex,length\n9,F,800", "covariates.csv, row 2: None of these tags"),
        ("intervals", "1,2\n1,0", "intervals.csv, row 2, column “2”"),
        ("subsampling", "1,2,3\n1,0.5,1", "subsampling.csv, row 2, column “2”"),
    ],
)
def test_a_malformed_file_is_named_with_its_row_and_nothing_is_saved(office, role, text, message):
    assert message in send(office, **{"histories": HISTORIES, role: text}).content.decode()
    assert (Upload.objects.count(), office.season.periods.count(), office.fish()) == (0, 0, 0)


def test_the_files_again_add_nothing_and_others_replace_them_only_when_told(office):
    for _ in range(2):
        send(office, histories=HISTORIES, chops=CHOPS)
    assert office.fish() == 4 + 57
    assert b"would double them" in send(office, histories=HISTORIES).content
    send(office, histories=HISTORIES, replace="on")
    assert office.fish() == 4
    send(office, histories=HISTORIES, chops=CHOPS, replace="on")
    assert office.fish() == 4 + 57
    assert {(each["date"], each["reach"]) for each in office.records()} == {(None, "")}


def test_the_api_takes_and_gives_the_files_and_undoes_them(office):
    upload = office.upload(HISTORIES, kind="escapemr", chops=file(CHOPS))
    archive = zipfile.ZipFile(io.BytesIO(office.get("records/", download="escapemr").content))
    assert [archive.read(name).decode() for name in archive.namelist()[:2]] == [HISTORIES, CHOPS]
    office.undo(upload)
    assert (office.season.periods.count(), office.fish()) == (0, 0)
    assert office.get("records/", download="escapemr").status_code == 400
