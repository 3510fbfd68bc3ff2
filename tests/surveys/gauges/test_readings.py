"""What a fetch asks for, and what it stores."""

from datetime import date

import pytest

from surveys import seasons
from surveys.gauges import fetching, naming
from surveys.gauges.stations import station_of
from surveys.ledgers import saving
from surveys.ledgers.kinds import LEDGERS
from surveys.models import DailyFlow, DailyTemperature, Season
from tests.support import run_jobs, upload
from tests.surveys.gauges.service import cdec_station, usgs_page, usgs_values

FLOWS = LEDGERS["flows"]


def flows():
    """By the day of October."""
    return {day.day: cfs for day, cfs in DailyFlow.objects.values_list("date", "flow_cfs")}


def october(*values):
    return {f"2024-10-{day:02}": value for day, value in enumerate(values, 1)}


def test_usgs_is_asked_for_the_seasons_days_and_its_pages_are_followed(fetched, service):
    def answer(request):
        if "cursor" in request.query:
            return usgs_page({"2024-10-01": "100"})
        return usgs_page({"2024-10-02": "250.5"}, f"{service.address}/more?cursor=2")

    assert fetched(answer).outcome == "2 days, up to 2 October 2024: 2 new."
    assert flows() == {1: 100, 2: 250.5}
    assert service.asked[0] == (
        "/ogcapi/v0/collections/daily/items",
        {
            "f": "json",
            "monitoring_location_id": "USGS-11370500",
            "parameter_code": "00060",
            "statistic_id": "00003",
            "time": "2024-03-01/2025-02-28",
            "limit": "10000",
        },
    )


def test_a_saved_reply_of_usgs_is_read(shared, program, gauged, service):
    season = seasons.start_season(program, "Yahara River", "fall", 2025)
    service.answer = lambda request: (shared / "data/gauges/usgs_daily.json").read_text()
    naming.name_gauge(season.stream, "flows", station_of("05427718"), None)
    fetching.fetch_now(season, None)
    run_jobs()
    # Its other day, in March 2026, belongs to the next season.
    assert list(DailyFlow.objects.values_list("date", "flow_cfs")) == [(date(2025, 12, 26), 20.2)]


def test_units_are_converted_by_what_the_reply_says(fetched):
    fetched(usgs_page(usgs_values(october("10"), unit_of_measure="m^3/s")))
    assert flows() == {1: 353.15}
    for sensor, unit, value, celsius in (("25", "DEG F", 50, 10), ("25", "DEG C", 12.5, 12.5)):
        station = cdec_station({(sensor, "D"): (unit, {"20241001 0000": value})})
        fetched(station, "kwk", "temperatures")
        assert DailyTemperature.objects.get().water_temp_c == celsius


def test_a_unit_that_is_not_known_is_named_and_not_stored(fetched):
    job = fetched(cdec_station({("41", "D"): ("FEET", {"20241001 0000": 5})}), "KWK")
    assert "sensor 41 (FEET)" in job.error
    assert not flows()


def test_a_cdec_station_with_no_daily_mean_gives_the_mean_of_its_hours(fetched, service):
    hours = {
        f"2024100{day} {hour:02}00": 100 * (1 + hour % 2) for day in "123" for hour in range(24)
    }
    hours |= {"20241002 0500": "ART"} | {when: "---" for when in hours if when > "20241003"}
    job = fetched(cdec_station({("20", "H"): ("CFS", hours)}), "KWK")
    assert flows() == {1: 150}
    assert [query["SensorNums"] + query["dur_code"] for _, query in service.asked] == ["41D", "20H"]
    assert service.asked[0][0] == "/dynamicapp/req/CSVDataServlet"
    assert "high water are left out: 2024-10-02" in job.warnings[0]
    assert "no flow: 2024-10-03" in job.warnings[1]


def test_series_that_follow_one_another_are_joined(fetched):
    later = usgs_values({"2024-10-02": "7", "2024-10-03": "8"}, time_series_id="b" * 32)
    fetched(usgs_page(usgs_values(october("6", "7", None)) + later))
    assert flows() == {1: 6, 2: 7, 3: 8}


def test_series_that_differ_are_named_until_one_is_chosen(fetched):
    def answer(request):
        series = {"a" * 32: "6", "b" * 32: "9"}
        asked = [name for name in series if request.query.get("time_series_id", name) == name]
        return usgs_page([usgs_values(october(series[n]), time_series_id=n)[0] for n in asked])

    assert f"9 cfs in series {'b' * 32}. Name the one to use" in fetched(answer).error
    assert not flows()
    fetched(answer, series="b" * 32)
    assert flows() == {1: 9}


def test_another_stations_readings_are_not_taken(fetched):
    job = fetched(usgs_page(usgs_values(october("6"), monitoring_location_id="USGS-11111111")))
    assert "USGS has no flow for USGS-11370500 from 1 March 2024 to 28 February 2025" in job.error


def test_revised_and_withdrawn_values_are_taken_up_and_a_day_not_sent_stays(fetched):
    fetched(usgs_page(october("1", "2", "3", "4")))
    job = fetched(usgs_page(october("1", "20", None)))
    assert flows() == {1: 1, 2: 20, 4: 4}
    assert job.outcome.endswith("1 revised, 1 withdrawn.")
    fetched(usgs_page(october("1", "21", "30")))
    assert flows() == {1: 1, 2: 21, 3: 30, 4: 4}
    assert DailyFlow.history.first().history_change_reason == "Fetched from USGS"


def test_the_same_values_again_do_not_put_the_estimate_out_of_date(fetched):
    fetched(usgs_page(october("1", "2")))
    revision = Season.objects.get().revision
    assert fetched(usgs_page(october("1", "2"))).outcome.endswith("no change.")
    assert Season.objects.get().revision == revision


def test_what_a_person_typed_uploaded_edited_or_removed_stays_so(fetched, gauged, crew):
    typed = {"date": "2024-10-01", "station": "usgs-11370500", "flow_cfs": 11}
    saving.add(FLOWS, gauged, [typed], crew)
    upload(gauged, "date,station,flow_cfs\n2024-10-02,USGS-11370500,22", "flows")
    fetched(usgs_page(october("1", "2", "3", "4", "5")))
    third, fourth = (DailyFlow.objects.get(date__day=day).uuid for day in (3, 4))
    saving.edit(FLOWS, gauged, third, 1, {"flow_cfs": 33}, crew, "Fetched from the logger")
    saving.remove(FLOWS, gauged, fourth, 1, crew, "The gauge was iced.")
    job = fetched(usgs_page(october(None, "200", "300", "400", "500")))
    assert flows() == {1: 11, 2: 22, 3: 33, 5: 500}
    assert job.outcome.endswith("1 revised, 3 left as a person had them.")


def test_a_new_station_takes_the_place_of_the_old_ones_days(fetched):
    fetched(usgs_page(october("1", "2")))
    fetched(cdec_station({("41", "D"): ("CFS", {"20241001 0000": 70})}), "KWK")
    assert list(DailyFlow.objects.values_list("station", "flow_cfs")) == [("KWK", 70)]


def test_a_season_made_final_during_a_fetch_takes_nothing(fetched, monkeypatch):
    fetch = fetching.fetch

    def fetch_and_lock(wanted):
        Season.objects.update(is_locked=True)
        return fetch(wanted)

    monkeypatch.setattr(fetching, "fetch", fetch_and_lock)
    assert "final" in fetched(usgs_page(october("1"))).error
    assert not flows()


@pytest.mark.parametrize("station", ["11370500", "KWK"])
@pytest.mark.parametrize("body", ["<html><body>Down for repairs</body></html>", "[]", ""])
def test_a_reply_of_another_kind_fails_plainly(fetched, station, body):
    assert "sent something other than" in fetched(body, station).error
