import csv
import io

import pytest

from estimates import runs
from estimates.methods.river.recipe import Component, Recipe
from estimates.river.recipes import save_recipe
from reports import rmis
from reports.seasons import build_sections
from reports.sections.subject import Subject
from surveys import seasons
from tests.support import run_jobs, tables_of, upload

RELEASES = (
    "tag_code_or_release_id,brood_year,cwt_1st_mark,cwt_1st_mark_count,cwt_2nd_mark,"
    "cwt_2nd_mark_count,non_cwt_1st_mark,non_cwt_1st_mark_count\n"
    "60965,2022,5000,1000,0,100,0,2900\n0501030207,2021,5000,500,,,,\n"
)
# 100 examined and 10 clipped. Of 8 heads, 6 have a tag and 5 are read: ε = 10/8 × 6/5 = 1.5.
HEADS = "head tag,CWT code\n1,060965\n2,60965\n3,06-09-65\n4,501030207\n5,0501030207\n6,lost\n7,100000\n8,no tag\n"


@pytest.fixture
def sampled(season):
    clipped = "".join(
        f"2025-10-07,R{1 + (n > 3)},chopped,,F,800,yes,{n:03d},\n" for n in range(1, 11)
    )
    others = (
        ""
        "2025-10-07,R1,chopped,27,,,no,,\n2025-10-07,R2,chopped,63,,,no,,\n2025-10-07,R2,chopped,50,,,no,,skeleton\n2025-10-07,R2,chopped,9,,,,,\n"
    )
    upload(
        season,
        f"date,reach,action,count,sex,fork_length_mm,ad_clip,head_tag,condition\n{clipped}{others}",
    )
    assert upload(season, HEADS, "heads").imported_at
    upload(season, "name,estimate,source\nRun,2000,A report\n", "figures")
    save_recipe(season, Recipe((Component("Run", "figure", settings={"figure": "Run"}),)), 0, None)
    run_jobs()
    return season


def sections(season):
    return build_sections(Subject(season, runs.latest_estimate(season)), ["hatchery"])


def test_hatchery_fish_by_code_brood_year_and_reach(sampled):
    earlier = seasons.start_season(sampled.stream.program, "Birch Creek", "fall", 2024)
    upload(earlier, RELEASES, "releases")
    found = tables_of(sections(sampled))
    by_code = found["Hatchery fish by tag code"]
    assert by_code["060965"][:4] == [2022, 4, 3, pytest.approx(3 * 1.5 * 4 / 100)]
    assert by_code["0501030207"][6] == pytest.approx(2 * 1.5 * 20)
    fish, lower, upper = by_code["All"][6:]
    assert lower < fish < upper
    assert fish == pytest.approx(21 * 20)
    assert found["Hatchery fish by brood year"][2022][4] == pytest.approx(360)
    assert found["Hatchery fish by reach"]["R1"][1] == pytest.approx(3 * 4 / 30)  # its own ε is 1


def test_a_code_with_no_release_is_named_and_another_programs_is_not_used(sampled, outsider):
    theirs = seasons.start_season(outsider.memberships.get().program, "Cedar Creek", "fall", 2025)
    upload(theirs, RELEASES, "releases")
    assert "no release record, so each tag counts only as itself: 0501030207, 060965" in str(
        sections(sampled)
    )


def test_the_rmis_exports(signed_in, biologist, sampled, shared):
    def rows(name):
        text = signed_in(biologist).get(f"/seasons/{sampled.slug}/rmis/{name}.csv").text
        return list(csv.DictReader(io.StringIO(text)))

    first, *_, last = rows("recoveries")
    theirs = (shared / "data/rmis/CWTRecoveries.csv").read_text().partition("\n")[0].split(",")
    assert list(first) == theirs[:41]
    wanted = {
        "tag_code": "060965",
        "recovery_date": "20251007",
        "length": "800",
        "estimated_number": "30",
    }
    assert wanted.items() <= first.items()
    assert (last["tag_status"], last["tag_code"], last["estimated_number"]) == ("2", "", "")
    (sample,) = rows("catch-sample")
    counts = [
        sample[f"number_{name}"]
        for name in (
            "caught",
            "sampled",
            "recovered_decoded",
            "recovered_no_cwts",
            "recovered_not_processed",
        )
    ]
    assert counts == ["2000", "100", "5", "2", "2"]


@pytest.mark.parametrize(("name", "count"), [("CWTReleased.csv", 308), ("fr_releases.csv", 156)])
def test_real_release_files_import_with_their_zeros_back(season, shared, name, count):
    assert (
        upload(season, (shared / "data/rmis" / name).read_bytes(), "releases").report["added"]
        == count
    )
    releases = {r.tag_code: (r.clipped_and_tagged, r.released) for r in season.tagrelease_set.all()}
    assert {len(code) for code in releases} == {6, 10}
    known = {"0501030308": (5267, 5375), "060965": (522291, 522291 + 1174 + 4695)}
    assert len(known.items() & releases.items()) == 1


def test_a_reach_with_clips_but_no_heads_has_no_share(sampled):
    upload(sampled, "date,reach,action,count,ad_clip\n2025-10-07,R3,chopped,10,yes", create=True)
    assert tables_of(sections(sampled))["Hatchery fish by reach"]["R3"][:2] == [0, None]


def test_the_catch_samples_expansion_allows_for_subsampling(sampled):
    sampled.periods.update(sampling_rate=4)
    found = Subject(sampled, runs.latest_estimate(sampled)).contribution
    (row,) = csv.DictReader(io.StringIO(rmis.catch_sample(sampled, found)))
    assert float(row["number_estimated"]) == 1.5 * 2000 / 100


NAMED = """\
tag_code,brood_year,hatchery,clipped_and_tagged,released
060965,2022,Alder,1000,4000
0501030207,2021,Birch,500,500
"""


def test_strays_are_the_fish_of_other_streams_hatcheries(sampled):
    upload(sampled, NAMED, "releases")
    assert "Strays were not counted" in str(sections(sampled))
    header = "hatchery,is_home,others_at_home,others_astray,source\n"
    assert upload(sampled, f"{header}alder,yes,540,100,RMIS", "hatcheries").imported_at
    assert "known to be a stray's. The true share may be higher: 2 of" in str(sections(sampled))
    assert upload(sampled, f"{header}Birch,no,900,40,RMIS", "hatcheries").imported_at
    # Of 100 carcasses, Alder's tags stand for 3 × 1.5 × 4 and Birch's for 2 × 1.5: 360 and 60 fish.
    found = sections(sampled)
    assert "made up 3.0% of the spawners" in str(found)
    assert "14.3% of those of hatchery origin" in str(found)
    rates = tables_of(found)["Stray rates"]
    assert rates["Alder"][:4] == pytest.approx([360, 540, 100, 100 / 1000])
    assert rates["Birch"][:4] == pytest.approx([60, 900, 40, (60 + 40) / 1000])


CODES = {
    "reporting_agency": "USFWS",
    "sampling_agency": "USFWS",
    "location_code": "6FCSASAF ABRB",
    "sampling_site": "BOAT",
    "detection_method": "V",
    "estimation_level": "6",
    "seen_version": 1,
}
TYPED_RELEASES = (
    "tag_code,brood_year,clipped_and_tagged,released,tag_type\n"
    "060965,2022,1000,4000,12\n0501030207,2021,500,500,15\n"
)


def worksheet(client, season, name):
    reply = client.get(f"/seasons/{season.slug}/rmis/{name}.csv")
    assert f"rmis-4.1-worksheet-{name}.csv" in reply["Content-Disposition"]
    return list(csv.DictReader(io.StringIO(reply.text)))


def test_a_recovery_fills_what_every_real_one_does(signed_in, biologist, sampled, shared):
    client = signed_in(biologist)
    upload(sampled, TYPED_RELEASES, "releases")
    page = client.post(f"/seasons/{sampled.slug}/rmis/codes/", CODES, follow=True)
    assert "Nothing that every recovery needs" in page.text
    with (shared / "data/rmis/CWTRecoveries.csv").open() as file:
        real = [row for row in csv.DictReader(file) if row["fishery"] == "54"]
    # The columns after these are what RMIS joins on from its releases and locations.
    always = [name for name in list(real[0])[:41] if all(row[name] for row in real)]
    ours = [row for row in worksheet(client, sampled, "recoveries") if row["tag_code"]]
    assert [name for name in always if not all(row[name] for row in ours)] == []
    for name in ("period_type", "period", "sample_type", "tag_type", "estimation_level"):
        assert {int(row[name]) for row in ours} <= {int(row[name]) for row in real if row[name]}
    assert [row["tag_type"] for row in ours] == ["12", "12", "12", "15", "15"]
    assert {row["run_year"] for row in ours} == {"2025"}


def test_each_recovery_agrees_with_its_sample(signed_in, biologist, sampled):
    client = signed_in(biologist)
    client.post(f"/seasons/{sampled.slug}/rmis/codes/", CODES)
    (sample,) = worksheet(client, sampled, "catch-sample")
    assert 0 < len(sample["catch_sample_id"]) <= 10
    for row in worksheet(client, sampled, "recoveries"):
        assert [name for name in row if row[name] != sample.get(name, row[name])] == ["record_code"]
        assert row["recovery_location_code"] == sample["catch_location_code"] == "6FCSASAF ABRB"


def test_the_agencys_codes_are_never_guessed_and_blanks_are_listed(signed_in, biologist, sampled):
    client, address = signed_in(biologist), f"/seasons/{sampled.slug}/rmis/"
    refused = client.post(f"{address}codes/", CODES | {"sampling_site": "REACH"})
    assert "at most 4 characters" in refused.text
    first, page = worksheet(client, sampled, "recoveries")[0], client.get(address).text
    assert "worksheets, not a submission" in page
    for name in ("reporting_agency", "sampling_site", "detection_method", "tag_type"):
        assert first[name] == ""
        assert f"<code>{name}</code>" in page


def test_a_run_of_unknown_size_is_sample_type_4_with_no_estimated_number(sampled):
    text = rmis.recoveries(sampled, Subject(sampled, None).contribution)
    rows = csv.DictReader(io.StringIO(text))
    assert {(row["sample_type"], row["estimated_number"]) for row in rows} == {("4", "")}


def test_a_brood_year_that_is_really_the_run_year_is_questioned(sampled):
    upload(sampled, TYPED_RELEASES.replace("2022", "2025"), "releases")
    (caution,) = rmis.cautions(sampled, Subject(sampled, None).contribution)
    assert "could have: 060965." in caution
