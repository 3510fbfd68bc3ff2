import io
import json
import os
import subprocess
import sys

import pytest
from django.core.management import CommandError, call_command

from surveys import people
from surveys.models import RecoveryTable, Season, Stream, Tally, Upload
from tests.support import ROOT
from tests.surveys.office import SAMPLE, codes

SLUG = "sacramento-fall-2025"


@pytest.fixture
def run(db, tmp_path):
    def run_import(content, *options, season=SLUG):
        (path := tmp_path / "week.csv").write_text(content)
        call_command(
            "import", str(path), "--season", season, *options, stdout=(out := io.StringIO())
        )
        return json.loads(out.getvalue()) if "--json" in options else out.getvalue()

    return run_import


def test_create_makes_the_stream_season_reaches_and_periods(run):
    report = run(SAMPLE, "--create", "--json")
    assert (report["added"], report["unchanged"], report["errors"]) == (4, 0, [])
    assert codes(report["warnings"]) == ["missed-reach"]
    season = Season.objects.get(slug=SLUG)
    assert [(p.number, str(p.start_date)) for p in season.periods.all()] == [
        (3, "2025-10-14"),
        (4, "2025-10-21"),
        (5, "2025-10-28"),
    ]
    assert [reach.code for reach in season.stream.reaches.all()] == ["R1", "R2"]
    again = run(SAMPLE, "--json")
    assert (again["added"], again["unchanged"]) == (0, 4)


def test_a_dry_run_reports_the_same_and_saves_nothing(run):
    report = run(SAMPLE, "--create", "--dry-run", "--json")
    assert (Stream.objects.count(), Upload.objects.count()) == (0, 0)
    assert report == run(SAMPLE, "--create", "--json")


def test_rows_with_only_dates_get_weekly_periods(run):
    run("date,action,count\n2025-10-14,C,1\n2025-10-16,C,2\n2025-10-27,C,3", "--create")
    run("date,action,count\n2025-11-04,C,4", "--create")
    assert list(Tally.objects.order_by("count").values_list("period__number", flat=True)) == [
        1,
        1,
        3,
        4,
    ]


def test_rows_with_only_periods_are_given_no_date_or_reach(run):
    run("week,action,count\n2,C,1", "--create")
    tally = Tally.objects.get()
    assert (tally.survey, tally.period.start_date) == (None, None)


def test_an_error_names_its_row_and_the_option_that_answers_it(run):
    with pytest.raises(CommandError, match="--map") as raised:
        run("week,tag,Adipose\n3,1,Y", "--create")
    assert "row 1, column “Adipose”" in str(raised.value)
    assert not Stream.objects.exists()
    options = ["--map", "Adipose=ad_clip", "--code", "sex:W=F", "--create"]
    assert "1 added" in run("week,tag,Adipose,sex\n3,1,Y,W", *options)


def test_a_correction_prints_its_differences(run):
    run(SAMPLE, "--create")
    assert "count 37 → 39" in run(SAMPLE.replace(",37,", ",39,"))


@pytest.mark.parametrize(
    ("options", "season", "message"),
    [
        ([], SLUG, "Add --create"),
        (["--create"], "sacramento", "like sacramento-fall-2003"),
        (["--create"], "sacramento-fall-2019", "another year or run than Sacramento fall 2019"),
        (["--create", "--map", "a=b"], SLUG, "HEADER=COLUMN"),
        (["--create", "--program", "nobody"], SLUG, "--program"),
        (["--create", "--encoding", "hex"], SLUG, "encoding"),
    ],
)
def test_bad_options_get_a_plain_message(run, options, season, message):
    with pytest.raises(CommandError, match=message):
        run(SAMPLE, *options, season=season)


def test_with_two_programs_a_new_season_needs_one_named(run, program):
    people.make_program("Coast Office")
    with pytest.raises(CommandError, match="coast-office, river-office"):
        run(SAMPLE, "--create")
    run(SAMPLE, "--create", "--program", "river-office")
    assert Season.objects.get().stream.program == program


def test_a_table_can_be_named(run):
    table = "period,examined,marked,from_1\n1,,26,\n2,328,0,15"
    run(table, "--create", "--kind", "table", "--name", "Grilse", "--part")
    assert RecoveryTable.objects.values_list("name", "is_whole_run").get() == ("Grilse", False)


@pytest.mark.no_database
@pytest.mark.slow
def test_the_real_command_makes_its_database_and_fails_with_json_and_a_message(tmp_path):
    (path := tmp_path / "week.csv").write_text(SAMPLE.replace("recaptured", "tagged"))
    environment = os.environ | {"ESCAPEMENT_HOME": str(tmp_path), "DATABASE_URL": ""}
    environment.pop("DJANGO_SETTINGS_MODULE")
    command = [sys.executable, ROOT / "manage.py", "import", path, "--season", SLUG]
    done = subprocess.run([*command, "--create", "--json"], env=environment, capture_output=True)
    (error,) = json.loads(done.stdout)["errors"]
    assert (done.returncode, error["row"], error["column"], error["code"]) == (
        1,
        3,
        "tag",
        "reused-tag",
    )
    assert b"Nothing was saved" in done.stderr
    assert b"Traceback" not in done.stderr
