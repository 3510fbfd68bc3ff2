"""Each check of stored data notices damage. The damage is done to the first release's database."""

import sqlite3
import zipfile
from contextlib import closing

import pytest

from tests.processes.installation import Installation
from tests.releases import RELEASES
from tests.releases.stored import DATA_FOLDER, checks
from tests.releases.stored.showing import TIME_ZONE
from tests.releases.stored.upgraded import Upgraded

pytestmark = [pytest.mark.no_database, pytest.mark.slow, pytest.mark.xdist_group("damaged")]

# For each check: the damage, and what the check then says.
DAMAGE = {
    checks.records_are_as_they_were: (
        "UPDATE surveys_carcass SET fork_length_mm = 790 WHERE tag = '0412'",
        "fork_length_mm was 700",
    ),
    checks.records_open: (
        "UPDATE surveys_dailyflow SET uuid = '00000000000000000000000000000001' WHERE id = 1",
        "answers 404",
    ),
    checks.history_is_whole: (
        "DELETE FROM surveys_historicalcarcass WHERE tag = '501' AND history_type = '~'",
        "The history of",
    ),
    checks.earlier_years_are_as_they_were: (
        "DELETE FROM surveys_annualfigure WHERE year = 2021",
        "Earlier years",
    ),
    checks.uploads_open: (
        "UPDATE surveys_uploadfile SET content = x'00' WHERE name = 'refused.csv'",
        "the original file is not as it was",
    ),
    checks.flags_stand_as_they_were_decided: (
        "UPDATE surveys_flag SET status = 'open' WHERE status = 'accepted'",
        "status was 'accepted'",
    ),
    checks.runs_and_approvals_are_as_they_were: (
        "UPDATE estimates_estimaterun SET estimate = estimate + 1 WHERE label = 'Schaefer'",
        "estimate was",
    ),
    checks.runs_recompute: (
        "UPDATE estimates_estimaterun SET result = json_set(result, '$.estimate', 1) WHERE label = 'Schaefer'",
        "unexplained",
    ),
    checks.approved_reports_render: (
        "UPDATE reports_seasonreport SET document = json_set(document, '$.sections', json('[]'))",
        "lacks",
    ),
}


@pytest.fixture(scope="module")
def damaged(tmp_path_factory):
    home = tmp_path_factory.mktemp("damaged")
    with zipfile.ZipFile(RELEASES[0] / DATA_FOLDER) as folder:
        folder.extractall(home)
    with closing(sqlite3.connect(home / "escapement.sqlite3")) as database, database:
        for statement, _ in DAMAGE.values():
            assert database.execute(statement).rowcount, statement
    with Installation(home, ESCAPEMENT_TIME_ZONE=TIME_ZONE) as site:
        site.serve()
        yield Upgraded(site, RELEASES[0])


@pytest.mark.parametrize("check", checks.CHECKS, ids=lambda check: check.__name__)
def test_damage_is_noticed(damaged, check):
    assert any(DAMAGE[check][1] in problem for problem in check(damaged))
