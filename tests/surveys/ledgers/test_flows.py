import json

import pytest

from tests.support import upload

CDEC = "STATION_ID,DURATION,SENSOR_NUMBER,SENSOR_TYPE,DATE TIME,OBS DATE,VALUE,DATA_FLAG,UNITS\n"


def cdec(*readings, sensor=20, unit="CFS"):
    return "".join(
        f"KWK,E,{sensor},FLOW,{time},{time},{value}, ,{unit}\n" for time, value in readings
    )


def flows(season):
    return {str(row.date): row.flow_cfs for row in season.dailyflow_set.all()}


def test_a_real_usgs_reply(season, shared):
    upload(season, (shared / "data/gauges/usgs_daily.json").read_bytes(), "flows")
    assert flows(season) == {"2025-12-26": 20.2, "2026-03-19": 27.1}


def test_the_older_usgs_reply_with_a_day_of_ice(season):
    values = [
        {"dateTime": f"2025-12-0{day}T00:00:00.000", "value": v}
        for day, v in ((1, "410"), (2, "-999999"))
    ]
    series = {
        "name": "USGS:11516530:00060:00003",
        "variable": {"unit": {"unitCode": "ft3/s"}},
        "values": [{"value": values}],
    }
    sheet = upload(season, json.dumps({"value": {"timeSeries": [series]}}), "flows")
    assert flows(season) == {"2025-12-01": 410}
    assert "2025-12-02" in sheet.report["warnings"][0]["message"]


def test_cdec_readings_become_daily_means_and_missing_is_not_zero(season):
    readings = [
        ("20260130 0000", 100),
        ("20260130 0015", "---"),
        ("20260130 0030", 300),
        ("20260131 0000", "---"),
    ]
    sheet = upload(
        season,
        CDEC + cdec(*readings) + cdec(("20260130 0000", 51), sensor=25, unit="DEG F"),
        "flows",
    )
    assert flows(season) == {"2026-01-30": 200}
    assert {warning["code"] for warning in sheet.report["warnings"]} == {
        "missing-flow",
        "ignored-rows",
    }


def test_a_plain_sheet(season):
    upload(season, "Date;Flow\n14.10.2025;1250,5\n", "flows")
    assert flows(season) == {"2025-10-14": 1250.5}


@pytest.mark.parametrize(
    ("content", "code"),
    [
        ('{"features": [{"properties": 3}]}', "unreadable"),
        ('{"features": [', "unreadable"),
        ('{"features": []}', "no-flows"),
        (CDEC + cdec(("20260130 0000", 4.2), unit="FEET"), "no-flows"),
        (CDEC + cdec(("20260130 0000", "high")), "bad-value"),
        (CDEC + cdec(("20260130 0000", 1)) + cdec(("20260130 0000", 2), sensor=23), "which-sensor"),
    ],
)
def test_what_is_not_a_flow_is_refused(season, content, code):
    assert [error["code"] for error in upload(season, content, "flows").report["errors"]] == [code]
    assert flows(season) == {}
