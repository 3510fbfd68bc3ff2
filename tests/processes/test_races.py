"""Two people do the same thing at the same moment."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.processes import BOTH_DATABASES, MARKS
from tests.processes.installation import Installation, sheet, tags
from tests.processes.seed import EXAMPLE
from tests.processes.template import seeded_home

pytestmark = MARKS


@pytest.fixture(scope="module", params=BOTH_DATABASES)
def site(request, tmp_path_factory):
    env = {}
    if request.param == "postgres":
        env["DATABASE_URL"] = request.getfixturevalue("seeded_postgres")()
    with Installation(seeded_home(tmp_path_factory), **env) as site:
        site.serve()
        yield site


def at_once(act, *cases):
    together = threading.Barrier(len(cases))

    def wait_and_act(case):
        together.wait()
        return act(*case)

    with ThreadPoolExecutor(len(cases)) as pool:
        return list(pool.map(wait_and_act, cases))


def upload_together(site, first, second):
    season = site.unused_season()
    crews = [site.api(season, name) for name in ("crew", "other-crew")]

    def upload(crew, content):
        files = {"file": ("week.csv", content)}
        sent = crew.request("POST", "uploads/", files=files, data={"confirm": True})
        return crew.finished_upload(sent.json())

    return crews[0], at_once(upload, (crews[0], first), (crews[1], second))


def test_two_crews_uploads_of_one_survey_are_both_kept(site):
    api, uploads = upload_together(site, sheet(tags(1000, 100)), sheet(tags(1100, 100)))
    assert [upload["report"]["added"] for upload in uploads] == [100, 100]
    assert api.tags() == tags(1000, 200)
    assert api.get("surveys/")["count"] == 1


def test_the_same_sheet_from_two_crews_is_counted_once(site):
    content = sheet(tags(1000, 100)) + b"2025-09-30,R1,,chopped,\n"
    api, uploads = upload_together(site, content, content)
    assert sorted(upload["report"]["added"] for upload in uploads) == [0, 101]
    assert api.tags() == ["", *tags(1000, 100)]


def test_of_two_sheets_that_share_a_tag_one_is_refused_whole(site):
    first, second = tags(1000, 100), tags(1099, 100)
    api, uploads = upload_together(site, sheet(first), sheet(second, reach="R2"))
    assert sorted(upload["state"] for upload in uploads) == ["imported", "refused"]
    assert api.tags() == (first if uploads[0]["state"] == "imported" else second)


def test_of_two_biologists_approving_one_succeeds_and_the_other_is_told(site):
    biologists = [site.api(EXAMPLE, name) for name in ("biologist", "other-biologist")]
    # With no method named, a run follows the recipe, and so can be the season's figure.
    runs = [api.finished_run(api.post("runs/", {"replicates": 0}))["id"] for api in biologists]

    def approve(api, run, seen):
        body = {"status": "preliminary", "replaces": seen}
        return api.request("POST", f"runs/{run}/approval/", json=body).status_code

    for _ in range(5):
        before = biologists[0].get("approvals/")["results"]
        cases = [(api, run, before[0]["id"]) for api, run in zip(biologists, runs, strict=True)]
        answers = at_once(approve, *cases)
        latest, *earlier = biologists[0].get("approvals/")["results"]
        assert sorted(answers) == [201, 409]
        assert (latest["run"], earlier) == (runs[answers.index(201)], before)
