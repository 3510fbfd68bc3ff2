"""Daily mean flows from USGS's and CDEC's files. Every expected mean is plain arithmetic."""

import json
from datetime import datetime

import pytest

from surveys.sheets.gauges import daily_flows
from surveys.sheets.problems import InputError
from tests.surveys import workbooks

pytestmark = pytest.mark.no_database

HEADER = "STATION_ID,DURATION,SENSOR_NUMBER,SENSOR_TYPE,DATE TIME,OBS DATE,VALUE,DATA_FLAG,UNITS\n"


def line(day, time, value, flag=" ", station="KWK", duration="H", sensor=20, unit="CFS"):
    return f"{station},{duration},{sensor},FLOW,202601{day:02} {time},,{value},{flag},{unit}\n"


def hours(day, values, **fields):
    return "".join(line(day, f"{hour:02}00", value, **fields) for hour, value in enumerate(values))


def feature(day, value, **fields):
    usual = {
        "monitoring_location_id": "USGS-1",
        "time_series_id": "aaa",
        "parameter_code": "00060",
        "statistic_id": "00003",
        "unit_of_measure": "ft^3/s",
    }
    return {"properties": usual | {"time": f"2026-01-{day:02}", "value": value} | fields}


def reply(*features, **fields):
    return json.dumps({"features": features, **fields})


def older(*blocks):
    values = [
        {
            "method": [{"methodDescription": f"gauge {number}"}],
            "value": [
                {"dateTime": f"2026-01-{day:02}T00:00:00.000", "value": value, "qualifiers": marks}
                for day, value, *marks in block
            ],
        }
        for number, block in enumerate(blocks, 1)
    ]
    variable = {"unit": {"unitCode": "ft3/s"}, "noDataValue": -888.0}
    series = {"name": "USGS:1:00060:00003", "variable": variable, "values": values}
    return json.dumps({"value": {"timeSeries": [series]}})


def read(content):
    """The flow by day of January, and each warning by its code."""
    found = daily_flows(content if isinstance(content, bytes) else content.encode())
    rows = [row.split(",") for row in found.sheet.decode("utf-8-sig").splitlines()[1:]]
    flows = {int(day[-2:]): float(flow) for day, _, flow in rows}
    return flows, {warning.code: warning.message for warning in found.warnings}


def refusal(content):
    with pytest.raises(InputError) as raised:
        read(content)
    return raised.value.problems[0]


@pytest.mark.parametrize(
    "paging", [{"links": [{"rel": "next"}]}, {"links": [{"rel": "prev"}]}, {"numberMatched": 2}]
)
def test_one_page_of_a_reply_is_refused(paging):
    assert refusal(reply(feature(1, "5"), **paging)).code == "incomplete"
    assert read(reply(feature(1, "5"), links=[{"rel": "self"}], numberMatched=1)) == ({1: 5}, {})


@pytest.mark.parametrize(
    ("content", "names"),
    [
        (reply(feature(1, "100"), feature(1, "300", time_series_id="bbb")), ["aaa", "bbb"]),
        (reply(feature(1, "100"), feature(1, "300")), ["delete the wrong one"]),
        (older([(1, "100")], [(1, "300")]), ["gauge 1", "gauge 2"]),
        (HEADER + hours(1, [100]) + hours(1, [300], duration="E"), ["duration H", "duration E"]),
    ],
)
def test_two_series_that_differ_are_named_and_never_averaged(content, names):
    problem = refusal(content)
    assert problem.code == "which-series"
    assert all(name in problem.message for name in [*names, "100 cfs", "300 cfs"])


def test_series_that_follow_one_another_or_agree_are_all_read():
    blocks = [], [(1, "10"), (2, "20"), (3, "-888")], [(2, "20"), (3, "30")]
    assert read(older(*blocks)) == ({1: 10, 2: 20, 3: 30}, {})


def test_other_statistics_are_named_and_left_out():
    flows, warnings = read(reply(feature(1, "5"), feature(1, "90", statistic_id="00001")))
    assert flows == {1: 5}
    assert "1 of parameter 00060 (statistic 00001" in warnings["ignored-rows"]


@pytest.mark.parametrize(
    "content",
    [
        older([(1, "5", "A", "e"), (2, "900", "P", ">"), (3, "1", "<"), (4, "-999999", "Ice")]),
        reply(
            feature(1, "5", qualifier=["ESTIMATED"]),
            feature(2, "900", qualifier=["GREATERTHAN"]),
            feature(3, "1", qualifier="LESSTHAN"),
            feature(4, None, qualifier=["ICE"]),
        ),
    ],
)
def test_usgs_qualifiers_are_heeded(content):
    flows, warnings = read(content)
    assert flows == {1: 5}
    assert {code: message[-3:-1] for code, message in warnings.items()} == {
        "qualified-flow": "01",
        "above-rating": "02",
        "below-rating": "03",
        "missing-flow": "04",
    }


@pytest.mark.parametrize(
    ("value", "flag", "code"),
    [
        ("ART", " ", "above-rating"),
        ("art", " ", "above-rating"),
        ("-9997.00", " ", "above-rating"),
        ("---", "A", "above-rating"),
        ("4000", "ART", "above-rating"),
        ("BRT", " ", "below-rating"),
        ("-9998", " ", "below-rating"),
    ],
)
def test_a_day_off_the_rating_table_is_named_and_gets_no_mean(value, flag, code):
    flood = hours(2, [500] * 23) + line(2, "2300", value, flag)
    published = line(2, "0000", 500, duration="D", sensor=41)
    flows, warnings = read(HEADER + hours(1, [100] * 24) + flood + published)
    assert flows == {1: 100}
    assert "2026-01-02" in warnings[code]


def test_a_file_that_is_all_flood_says_why_it_has_no_flows():
    assert "above what the gauge can measure" in refusal(HEADER + hours(1, [5, "ART"])).message


@pytest.mark.parametrize(
    ("value", "flag"), [("---", ""), ("m", ""), ("-9999", ""), ("-99999.0", ""), ("9e6", "N")]
)
def test_a_missing_or_faulty_reading_is_not_in_the_mean(value, flag):
    assert read(HEADER + hours(1, [100] * 23) + line(1, "2300", value, flag)) == ({1: 100}, {})


def test_part_of_a_day_is_named_and_a_scrap_of_one_is_left_out():
    content = HEADER + hours(1, [100] * 24) + hours(2, [200] * 15) + hours(3, [300])
    assert read(content)[0] == {1: 100, 2: 200}
    assert [warning.message for warning in daily_flows(content.encode()).warnings] == [
        "These means are of only part of the day: 2026-01-02.",
        "These days have under 12 hours of readings, and are left out: 2026-01-03.",
    ]


def test_frequent_readings_in_a_flood_do_not_outweigh_the_rest_of_the_day():
    flood = "".join(line(1, f"23{minute:02}", 2500) for minute in range(0, 60, 5))
    assert read(HEADER + hours(1, [100] * 23) + flood) == ({1: (23 * 100 + 2500) / 24}, {})


def test_the_published_daily_mean_outranks_the_hours():
    daily = line(1, "0000", 120, duration="D", sensor=41)
    assert read(HEADER + hours(1, [100] * 24) + hours(2, [7] * 24) + daily)[0] == {1: 120, 2: 7}


def test_units_are_converted_and_a_monthly_mean_is_no_days():
    daily = line(1, "0000", 10, duration="D", unit="CMS") + line(2, "0000", 10, duration="D")
    flows, warnings = read(HEADER + daily + line(3, "0000", 10, duration="M"))
    assert flows == {1: 353.15, 2: 10}
    assert "monthly" in warnings["ignored-rows"]


def test_stations_stay_apart():
    content = HEADER + hours(1, [1] * 24) + HEADER + hours(1, [9] * 24, station="BND")
    assert daily_flows(content.encode()).sheet.decode().splitlines()[1:] == [
        "2026-01-01,BND,9",
        "2026-01-01,KWK,1",
    ]


def test_a_file_that_a_spreadsheet_saved_reads_the_same():
    times = [datetime(2026, 1, day, hour) for day in (2, 3) for hour in range(24)]
    rows = [["KWK", "H", 20, "FLOW", time, "", time.day * time.hour, "", "CFS"] for time in times]
    text = "".join(
        ",".join(map(str, [*r[:4], f"{r[4]:%m/%d/%Y %H:%M}", *r[5:]])) + "\n" for r in rows
    )
    for content in (HEADER + text, workbooks.xlsx([HEADER.strip().split(","), *rows])):
        assert read(content) == ({2: 23, 3: 34.5}, {})
