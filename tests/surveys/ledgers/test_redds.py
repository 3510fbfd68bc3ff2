import csv

import pytest

from estimates.composition.redds import by_reach, season_redds
from reports.seasons import build_sections
from reports.sections.subject import Subject
from surveys import seasons
from surveys.imports.undo import undo
from surveys.models import ReddFlight
from tests.support import tables_of, upload

URL = "/seasons/alder-creek-fall-2025/flights/"


def grid(season, **counts):
    reaches = {
        f"reach_{reach.pk}": counts.get(reach.code, "") for reach in season.stream.reaches.all()
    }
    return {"date": "2025-10-15", "method": "air", **reaches}


def test_the_grid_keeps_not_surveyed_apart_from_zero(signed_in, crew, season):
    client = signed_in(crew)
    client.post(f"{URL}new/", grid(season, R1=0))
    client.post(f"{URL}new/", grid(season, R1=16, R2=8) | {"date": "2025-10-29"})
    found = tables_of(build_sections(Subject(season, None), ["redds"]))
    assert found["New redds by survey, from the air"] == {
        "15 Oct 2025": [0, "NS", 0, 0, 0],
        "29 Oct 2025": [16, 8, 24, 24, 1],
    }
    _, redds, share, *_, density = found["Redds by reach, from the air"]["R1"]
    assert (redds, share, density) == pytest.approx((16, 2 / 3, 16 / (5 * 1.609344)))


def test_a_flight_is_edited_whole_and_a_stale_or_second_entry_is_refused(signed_in, crew, season):
    client = signed_in(crew)
    client.post(f"{URL}new/", grid(season, R1=5, R2=6))
    assert "already" in client.post(f"{URL}new/", grid(season, R1=5, R2=6)).text
    url = f"{URL}{ReddFlight.objects.get().uuid}/"
    seen = {"seen": client.get(url).context["form"].initial["seen"]}
    client.post(url, grid(season, R1=7) | seen)
    assert "Someone changed" in client.post(url, grid(season, R1=9) | seen).text
    assert by_reach(season_redds(season)) == {"R1": 7}


def test_an_undone_upload_leaves_no_flight(season):
    sheet = upload(season, "Date,Section,Redds\n10/15/2025,r1,4\n10/15/2025,R2,NS\n", "redd-counts")
    assert by_reach(season_redds(season)) == {"R1": 4}
    undo(sheet, None)
    assert not ReddFlight.objects.exists()


def test_a_redd_seen_again_counts_once_on_its_first_day(season):
    visits = (
        "2025-10-20,07,R1,40.1,-122.3\n2025-10-06,7,R1,,\n2025-10-20,8,R2,,\n2025-10-27,8,R1,,\n"
    )
    upload(season, f"date,redd_id,reach,lat,lon\n{visits}", "redds")
    assert [(str(r.day), r.reach, r.redds) for r in season_redds(season)] == [
        ("2025-10-06", "R1", 1),
        ("2025-10-20", "R2", 1),
    ]
    assert season.flags.get(code="redd-moved").subject == "8"


@pytest.mark.parametrize("year", [2002, 2013, 2014, 2019, 2020])
def test_clear_creeks_redds_give_the_agencys_annual_counts(program, shared, year):
    with (shared / "data/redds/clear_redd_summary.csv").open() as file:
        published = {
            int(row["year"]): int(row["total_annual_redd_count"]) for row in csv.DictReader(file)
        }
    season = seasons.start_season(program, "Clear Creek", "spring", year)
    sheet = upload(
        season, (shared / "data/redds/clear_redd.csv").read_bytes(), "redds", create=True
    )
    assert sheet.report["errors"] == []
    # In 2020, sixteen rows with different depths have the ID 2020-10-06_NA_NA.
    warned = ["other-seasons", "no-unit"] + ["repeated-id", "details-differ"] * (year == 2020)
    assert list(dict.fromkeys(warning["code"] for warning in sheet.report["warnings"])) == warned
    assert sum(each.redds for each in season_redds(season)) == published[year]
