import json
from datetime import date, timedelta

import pytest

from surveys.sheets.columns import Reading
from tests.support import upload
from tests.surveys.ledgers.test_flows import CDEC, cdec
from tests.surveys.office import codes


def send(season, content, **options):
    return upload(season, content, "temperatures", **options).report


def stored(season):
    return {str(row.date): row.water_temp_c for row in season.dailytemperature_set.all()}


@pytest.mark.parametrize(
    ("header", "cell"),
    [("Temp (°F)", "50"), ("Mean water temperature, deg C", "10"), ("TempF", "50"), ("°C", "10")],
)
def test_the_unit_is_taken_from_the_header(season, header, cell):
    send(season, f'date,"{header}",Air temp (C)\n2025-10-01,{cell},25\n2025-10-02,-9999,20')
    assert stored(season) == {"2025-10-01": 10}


def test_a_temperature_with_no_unit_is_asked_about(season):
    sheet = "date,Temperature\n2025-10-01,35.6"
    assert "undecided-column" in codes(send(season, sheet)["errors"])
    send(season, sheet, reading=Reading(columns={"Temperature": "water_temp_f"}))
    assert stored(season) == {"2025-10-01": 2}


def test_fahrenheit_under_a_celsius_header_is_refused(season):
    assert codes(send(season, "date,temp_c\n2025-10-01,54")["errors"]) == ["bad-value"]


def test_a_loggers_readings_are_averaged_by_day(season):
    readings = "2025-10-01 00:00,9\n2025-10-01 12:00,12\n2025-10-02 00:00,8\n2025-10-02 12:00,9"
    report = send(season, f'Date Time,"Temp, °C (LGR S/N: 1)"\n{readings}')
    assert (stored(season), report["added"]) == ({"2025-10-01": 10.5, "2025-10-02": 8.5}, 4)


def test_cdecs_water_is_read_and_its_air_and_flow_are_not(season):
    hours = [(f"20251001 {hour:02}00", 999 if hour == 3 else 50) for hour in range(24)]
    others = cdec(("20251001 0000", 80), sensor=4, unit="DEG F") + cdec(("20251001 0000", 900))
    report = send(season, CDEC + cdec(*hours, sensor=25, unit="DEG F") + others)
    assert (stored(season), codes(report["warnings"])) == ({"2025-10-01": 10}, ["ignored-rows"])


def test_usgs_means_are_read_and_maxima_are_not(season):
    shared = {"monitoring_location_id": "USGS-1", "parameter_code": "00010", "time": "2025-10-01"}
    features = [
        {"properties": shared | {"statistic_id": code, "value": value, "unit_of_measure": "degC"}}
        for code, value in (("00001", "14.0"), ("00003", "11.5"))
    ]
    assert codes(send(season, json.dumps({"features": features[:1]}))["errors"]) == [
        "no-temperatures"
    ]
    send(season, json.dumps({"features": features}))
    assert stored(season) == {"2025-10-01": 11.5}


def test_readings_run_on_past_the_season_while_fry_are_in_the_gravel(season):
    days = [date(2026, 2, 20) + timedelta(days=n) for n in range(60)]
    upload(season, "date,reach,redd_id\n2025-11-20,R1,A", "redds")
    send(season, "date,temp_c\n" + "".join(f"{day},6\n" for day in days))
    upload(season, "date,flow\n" + "".join(f"{day},600\n" for day in days), "flows")
    assert (len(stored(season)), season.dailyflow_set.count()) == (60, 60)


@pytest.mark.parametrize(
    ("header", "means"),
    [
        ("Date Time, GMT-08:00", {"2025-10-02": 10}),
        ("Date (UTC\u22127)", {"2025-10-02": 10}),
        ("Date Time, GMT+00:00", {"2025-10-01": 8.5, "2025-10-02": 11.5}),
    ],
)
def test_a_loggers_clock_is_moved_only_if_it_keeps_utc(season, header, means):
    hours = {"01": 8, "03": 9, "13": 11, "15": 12}
    send(
        season,
        f'"{header}",temp_c\n' + "".join(f"2025-10-02 {h}:00,{c}\n" for h, c in hours.items()),
    )
    assert stored(season) == means
