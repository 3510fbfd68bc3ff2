"""A season's running count against earlier years. The counts are invented, and added by hand."""

from datetime import date

import pytest
from django.core.cache import cache
from django.db import connection
from django.test.utils import CaptureQueriesContext

from estimates.composition.fish import season_fish
from estimates.methods.river.recipe import Recipe
from estimates.river.recipes import save_recipe
from reports.charts.figures import chart_of
from reports.sections.timing import timing_sections
from reports.timing.curves import timing_of
from surveys import seasons
from tests.reports.years import chops, filled, year_of
from tests.support import simulated_sheet, upload


def said(season):
    (section,) = timing_sections(season)
    return " ".join(block.text for block in section.blocks if hasattr(block, "text"))


def chart(season):
    return timing_sections(season)[0].blocks[1]


def test_a_carcass_counts_once_on_the_day_that_it_was_first_found(season):
    upload(
        season,
        "date,reach,tag,action,count,colour,tagged_in\n"
        "2025-10-01,R1,1,tagged,,,\n2025-10-08,R2,1,recaptured,,,\n2025-10-15,R2,1,chopped,,,\n"
        "2025-10-01,R1,,tagged,10,red,\n2025-10-08,R1,,chopped,4,red,1\n"
        "2025-10-08,R1,2,tagged,,,\n2025-10-15,R1,,chopped,30,,\n2025-10-15,R2,,chopped,500,,",
    )
    season.tally_set.filter(count=500).update(excluded=True)
    curve = timing_of(season).now
    assert [curve.by(date(2025, 10, day)) for day in (1, 8, 15)] == [11, 12, 42]


def test_the_curve_ends_at_the_season_reports_number_of_carcasses(season):
    season.periods.filter(number=5).update(sampling_rate=2)
    upload(season, simulated_sheet(300))
    timing = timing_of(season)
    assert timing.now.total == season_fish(season)["fish"].sum() > 100
    assert timing.day in season.periods.values_list("end_date", flat=True)


def test_seasons_across_new_year_are_compared_to_the_same_day(program):
    chops(year_of(program, 2022), {"2022-12-20": 5, "2023-01-04": 20, "2023-01-11": 300})
    chops(year_of(program, 2023), {"2023-12-20": 7, "2024-01-05": 40, "2024-01-06": 900})
    now = chops(year_of(program, 2024), {"2024-12-20": 1, "2025-01-05": 9})
    assert said(now).startswith(
        "Carcasses by 5 Jan 2025: 10. By the same day of the 2023 season: 47. "
        "The mean of 2 earlier years by that day is 36, from 25 to 47."
    )
    figure = chart(now)
    at = figure.x.index("2025-01-05")
    assert {s.label: s.values[at : at + 2] for s in figure.series} == {
        "2024": [10, None],
        "2023": [47, 947],
        "2022": [25, 325],
    }
    assert chart_of(figure).render(5).startswith(b"<?xml")


def test_a_leap_day_falls_after_the_28th(program):
    chops(year_of(program, 2023), {"2024-02-28": 1, "2024-02-29": 10})
    timing = timing_of(chops(year_of(program, 2024), {"2025-02-28": 3}))
    assert [timing.earlier[0].by(d) for d in (date(2025, 2, 28), date(2025, 3, 1))] == [1, 11]


def test_only_earlier_years_of_the_same_stream_species_and_run_are_compared(program):
    for other in (
        year_of(program, 2022),
        year_of(program, 2025),
        year_of(program, 2021, run="spring"),
        year_of(program, 2020, stream="Birch Creek"),
        year_of(program, 2019, species="coho"),
        year_of(program, 2018, is_simulated=True),
    ):
        chops(other, {f"{other.year}-10-01": 5})
    now = chops(year_of(program, 2024), {"2024-10-01": 1})
    assert [series.label for series in chart(now).series] == ["2024", "2022"]


def test_a_year_with_no_dates_or_no_survey_yet_is_named_and_not_taken_for_zero(program):
    filled(year_of(program, 2021), "period,action,count\n1,chopped,50\n2,chopped,70")
    chops(year_of(program, 2022), {"2022-11-01": 80})
    chops(year_of(program, 2023), {"2023-10-01": 6})
    words = said(chops(year_of(program, 2024), {"2024-10-10": 1}))
    assert "2023 season: 6." in words
    assert "mean" not in words
    assert "dated counts of this kind: 2021." in words
    assert "not compared: 2022." in words


def test_a_season_with_no_dates_is_drawn_alone_by_period(program):
    chops(year_of(program, 2023), {"2023-10-01": 6})
    now = filled(year_of(program, 2024), "period,action,count\n1,chopped,50\n2,chopped,70")
    figure = chart(now)
    assert (figure.x_label, figure.x) == ("Survey period", [1, 2])
    assert [series.values for series in figure.series] == [[50, 120]]
    assert "cannot be set against earlier years" in said(now)


@pytest.mark.parametrize(
    ("kind", "sheet", "words"),
    [
        (
            "redd-counts",
            "date,reach,method,new_redds\nY-10-01,A,air,4\nY-10-01,A,ground,6\nY-10-08,B,air,3",
            "Redds by 8 Oct 2024: 9.",
        ),
        (
            "redds",
            "date,reach,redd_id,status\nY-10-01,A,1,new\nY-10-08,A,1,still visible\n"
            "Y-10-08,A,2,new\nY-10-08,A,3,test dig",
            "Redds by 8 Oct 2024: 2.",
        ),
        (
            "live-counts",
            "date,live\nY-10-01,0\nY-10-05,10\nY-10-08,30",
            "Fish-days by 8 Oct 2024: 80.",  # 4 × 5 + 3 × 20
        ),
        (
            "passage",
            "date,up,down\nY-10-01,12,2\nY-10-08,30,0",
            "Fish past the counter by 8 Oct 2024: 40.",
        ),
    ],
)
def test_a_season_with_no_carcasses_shows_what_it_has(program, kind, sheet, words):
    for year in (2023, 2024):
        season = filled(year_of(program, year), sheet.replace("Y-", f"{year}-"), kind)
    assert said(season).startswith(
        f"{words} By the same day of the 2023 season:{words.split(':')[1]}"
    )


def test_runs_that_share_a_survey_each_take_their_own_side_of_the_split(program):
    fall = chops(year_of(program, 2024), {"2024-09-10": 5, "2024-10-15": 70})
    spring = seasons.start_season(program, "Alder Creek", "spring", 2024)
    save_recipe(fall, Recipe(start_date=date(2024, 10, 1)), 0, None)
    save_recipe(spring, Recipe(end_date=date(2024, 9, 30), records_from=fall.slug), 0, None)
    assert [timing_of(each).now.total for each in (spring, fall)] == [5, 70]


def test_an_empty_season_has_no_curve(season):
    assert timing_sections(season) == []


def test_a_change_to_an_earlier_year_shows_at_once(program):
    last = chops(year_of(program, 2023), {"2023-10-01": 6})
    now = chops(year_of(program, 2024), {"2024-10-10": 1})
    assert "2023 season: 6." in said(now)
    chops(last, {"2023-10-03": 4})
    assert "2023 season: 10." in said(now)


def test_more_years_take_no_more_queries(program):
    now, counts = chops(year_of(program, 2024), {"2024-10-10": 1}), []
    for years in ([2023], [2020, 2021, 2022]):
        for year in years:
            chops(year_of(program, year), {f"{year}-10-01": 6})
        cache.clear()
        with CaptureQueriesContext(connection) as queries:
            timing_sections(now)
        counts.append(len(queries))
    assert counts[0] == counts[1]


def test_overview_asks_for_its_curve_afterwards_and_only_for_those_who_see_records(
    program, biologist, manager, client
):
    chops(year_of(program, 2023), {"2023-10-01": 6})
    page = f"/seasons/{chops(year_of(program, 2024), {'2024-10-10': 1}).slug}/"
    client.force_login(biologist)
    assert 'hx-get="?curve=1"' in client.get(page).text
    assert "2023 season: 6." in client.get(page, {"curve": 1}).text
    alone = client.get(page, {"curve": 1}, headers={"HX-Request": "true"}).text
    assert 'id="timing"' in alone
    assert "2023 season: 6." in alone
    assert "<html" not in alone
    client.force_login(manager)
    assert "2023" not in client.get(page, {"curve": 1}, headers={"HX-Request": "true"}).text
    assert "curve=1" not in client.get(page).text
    assert "2023 season" not in client.get(page, {"curve": 1}).text
