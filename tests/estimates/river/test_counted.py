"""Counters, snorkelers and anglers, from an uploaded sheet to a run. The sums are by hand."""

from datetime import date, timedelta

import pytest

from estimates import runs
from estimates.methods.river.recipe import Component, Step
from reports.seasons import build_sections
from reports.sections.subject import Subject
from surveys import seasons
from surveys.models import Flag
from tests.support import carcass_sheet, run_jobs, upload

COUNTER = Component("Past the counter", "passage")


def daily(*rows, header="count,fraction_operated"):
    days = (date(2025, 10, 1) + timedelta(days=n) for n in range(len(rows)))
    return "\n".join([f"date,{header}", *map("{},{}".format, days, rows)])


def flags(season):
    return [flag.code for flag in Flag.objects.filter(season=season)]


def test_an_upload_of_passage_queues_its_own_estimate(season):
    upload(season, daily("30,5", "20,", ",2", header="up,down"), "passage")
    run_jobs()
    assert season.estimaterun_set.get().estimate == 43


def test_a_zero_while_the_counter_is_off_is_filled_and_shown(season, follow, signed_in, biologist):
    upload(season, daily(*["100,1"] * 10, "0,0", "0,0", *["100,1"] * 10), "passage")
    run = follow(season, COUNTER)
    assert run.estimate == pytest.approx(2200, rel=0.005)
    assert run.lower < 2200 < run.upper
    page = signed_in(biologist).get(run.parts()[0].get_absolute_url(), follow=True).text
    assert "9.1% of the total" in page
    assert all(words in page for words in ("Daily passage", "Cumulative passage"))
    assert runs.recompute(run).estimate == run.estimate


def test_the_streams_other_seasons_help_to_fill_a_long_outage(season, follow):
    upload(season, daily(*["50,1"] * 30, *["0,0"] * 30), "passage")
    earlier = seasons.start_season(season.stream.program, "Alder Creek", "fall", 2024)
    upload(earlier, daily(*["50,1"] * 30, *["0,1"] * 30).replace("2025", "2024"), "passage")
    run = follow(season, COUNTER)
    assert 1500 < run.estimate < 2000  # the run ended there last year
    assert "other-years" in run.totals["warnings"]
    assert runs.recompute(run).estimate == run.estimate


def test_fish_blocks_and_days_of_two_ladders_add_up(season, follow):
    fish = "date,time,ladder,direction\n" + "2025-10-01,06:10,North,up\n" * 3
    upload(season, fish + "2025-10-01,07:00,North,down\n", "passage")
    upload(season, "date,time,minutes,ladder,up\n2025-10-01,00:00,1440,South,7\n", "passage")
    assert follow(season, COUNTER).estimate == 9
    assert flags(season) == []
    days_total = "date,ladder,count\n2025-10-01,North,2\n"
    assert upload(season, days_total, "passage").report["total"]["after"] == 9
    assert flags(season) == []
    upload(season, days_total.replace(",2\n", ",5\n"), "passage", overlap="add")
    assert flags(season) == ["counted-twice"]


def test_trials_traps_and_redds_below_the_weir_enter_the_total(season, follow):
    upload(season, daily(*["80,1"] * 5), "passage")
    trials = "".join(f"{8 * n},{10 * n}\n" for n in range(1, 9))
    upload(season, f"device_count,true_count\n{trials}", "counter-trials")
    upload(season, "kind,date,adult_males\ntrap,2025-10-02,11\n", "counts")
    settings = {"trap": "passed", "redds_below": 6}
    run = follow(season, Component("Weir", "passage", settings=settings))
    assert run.estimate == pytest.approx(400 / 0.8 + 11 + 12)


def test_a_date_splits_one_counters_runs(season, follow):
    upload(season, daily("10,1", "20,1", "40,1"), "passage")
    assert follow(season, COUNTER, start_date=date(2025, 10, 2)).estimate == 60


def test_untagged_carcasses_give_a_counted_run_its_sexes(season, follow):
    upload(season, daily("600,1", "400,1"), "passage")
    upload(season, carcass_sheet({"F,800,fresh,no,": 30, "M,800,fresh,no,": 10}))
    run = follow(season, Component("Weir", "passage", steps=(Step("split-sex"),)))
    assert run.estimate == 1000
    assert [(r["sex"], r["estimate"]) for r in run.result["tables"]["split"]] == [
        ("F", 750),
        ("M", 250),
    ]


def test_snorkelers_are_averaged_by_reach_without_the_marked_outlier(season, follow):
    rows = ["R1,A,100,", "R1,B,110,", "R1,C,20,", "R2,A,40,", "R2,B,50,"]
    sheet = "date,reach,observer,fish,outlier\n" + "".join(f"2025-08-12,{r}\n" for r in rows)
    assert upload(season, sheet, "snorkel", create=True).imported_at
    assert flags(season) == ["possible-outlier"]
    assert upload(season, sheet.replace("C,20,", "C,20,yes"), "snorkel").report["changed"] == 1
    run = follow(season, Component("Holding", "snorkel"))
    assert run.lower < run.estimate == 150 < run.upper
    assert "range of 140 to 160" in run.parts()[0].label


def test_an_angler_survey_expands_its_days_and_names_what_it_never_sampled(season, follow):
    """October 2025 has 23 weekdays. A day has 10 anglers for 12 hours, at a fish in 4 hours."""
    days = ("2025-10-07", "2025-10-15")
    counts = [f"{day},Town,{at},10" for day in days for at in ("09:00", "15:00")]
    upload(season, "\n".join(["date,section,time,anglers", *counts]), "angler-counts")
    trips = [f"{day},town,access,4,1" for day in days for _ in range(3)]
    upload(season, "\n".join(["date,section,kind,hours,kept", *trips]), "interviews")
    run = follow(season, Component("Harvest", "anglers", "harvest", settings={"day_hours": 12}))
    assert run.estimate == pytest.approx(23 * 120 / 4)
    strata = build_sections(Subject(season, run), ["counts"])[0].blocks[-1].rows
    weekend = next(row for row in strata if "weekend" in row)
    assert (weekend[4], weekend[-1]) == (None, "not sampled")
    assert any("weekend" in notice["message"] for notice in run.result["warnings"])


@pytest.mark.parametrize(
    ("kind", "sheet", "column"),
    [
        ("passage", "date,count,fraction_operated\n2025-10-01,5,1.5", "fraction_operated"),
        ("passage", "date,count,hours,fraction\n2025-10-01,5,6,1", "hours"),
        ("passage", "date,count,down\n2025-10-01,5,1", "count"),
        ("passage", "date,count,direction\n2025-10-01,5,", "direction"),
        ("species-checks", "date,target,total\n2025-10-01,5,4", "target"),
        ("interviews", "date,section,kind,hours,kept\n2025-10-01,A,access,0,1", "hours"),
        ("openings", "section,first_day,last_day\nA,2025-10-05,2025-10-01", "last_day"),
    ],
)
def test_a_bad_row_is_refused_by_row_and_column(season, kind, sheet, column):
    errors = upload(season, sheet, kind).report["errors"]
    assert [(error["row"], error["column"]) for error in errors] == [(2, column)]
