"""Seasons that 0.1.0 misread are found by a second check, and put right only when it is accepted."""

import json

import pytest

from tests.processes.installation import Installation
from tests.releases import misread

pytestmark = [pytest.mark.no_database, pytest.mark.slow, pytest.mark.xdist_group("misread")]

CASES = dict(misread.cases())
# Counted from the tables, and not from an upload's own report.
TOTALS = """
import json
from surveys import models as m
def totals(season):
    def total(model, field, **own):
        return sum(getattr(row, field) or 0 for row in model.objects.filter(**(own or {"season": season})))
    return {
        "handled": season.encounter_set.count() + total(m.Tally, "count"),
        "redds": total(m.ReddCount, "new_redds", flight__season=season)
        + len(set(season.reddsighting_set.values_list("redd_id"))),
        "snorkel": total(m.SnorkelCount, "fish"),
        "counted": total(m.FishCount, "count"),
        "passage": total(m.PassageCount, "up") - total(m.PassageCount, "down"),
    }
print(json.dumps({season.slug: totals(season) for season in m.Season.objects.all()}))
"""
ACCEPT = """
from django.core.management import call_command
for flags in {}:
    call_command("recheck", "--accept", *flags)
"""


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    with Installation(tmp_path_factory.mktemp("misread")) as site:
        site.run("restore", misread.BACKUP)
        yield site


def wrong_seasons(site):
    held = json.loads(site.run("shell", "-v0", "-c", TOTALS))
    return {
        season
        for season, totals in held.items()
        for name, right in CASES[season].get("stored", {}).items()
        if totals.get(name, right) != right
    }


def test_every_wrong_season_is_named_and_nothing_changes_until_it_is_accepted(site):
    wrong, before = wrong_seasons(site), site.contents()
    assert len(wrong) > 15
    checks = json.loads(site.run("recheck", "--json"))
    assert site.contents() == before
    assert wrong <= {each["season"] for each in checks if each["state"] != "same"}
    by_name = {CASES[each["season"]]["name"]: each["state"] for each in checks}
    assert by_name["two boats measure one fish alike"] == "doubt"
    assert by_name["next week under the same file name"] == "same"

    def flags(check):
        answer = CASES[check["season"]].get("answer", "--overlap replace")
        return ["--upload", str(check["upload"]), *(answer.split() if check["answers"] else ())]

    to_accept = [flags(each) for each in checks if each["state"] == "differs" or each["answers"]]
    site.run("shell", "-v0", "-c", ACCEPT.format(to_accept))
    # That file must be recalculated in a spreadsheet, and uploaded again.
    assert [CASES[season]["name"] for season in wrong_seasons(site)] == [
        "a formula that was never calculated"
    ]
    again = json.loads(site.run("recheck", "--json"))
    assert [each["name"] for each in again if each["state"] == "differs" or each["answers"]] == []
