"""Emergence and dewatering. At 10 °C, eggs hatch in 42 days and fry emerge in 96."""

import csv
import io
from datetime import date, timedelta

import pytest

from estimates.methods.redds.dewatering import FlowStep, Nest, Outcome, judge
from estimates.methods.redds.incubation import incubate
from reports.seasons import draft_report
from surveys import seasons
from tests.support import upload

FIRST = date(2025, 10, 1)
URL = "/seasons/alder-creek-fall-2025/"
API = f"/api/v1{URL}dewatering/"
REDDS = """date,reach,redd_id,status,dewater_flow_cfs,latitude,longitude
2025-10-01,R1,Early,new,450,40.123456,-122.3
2025-10-01,R1,Shallow,new,550,,
2025-11-01,R1,Late,new,300,,
2025-11-08,R1,Late,still visible,450,,
2025-11-01,R2,Deep,new,400,,
2025-11-01,R2,Unwatched,new,-9999,,
2025-11-01,R2,Dig,test dig,900,,"""


def on(day):
    return FIRST + timedelta(days=day)


def daily(season, kind, header, values, station=""):
    rows = (f"{on(day)},{station},{value}" for day, value in enumerate(values))
    assert upload(season, "\n".join([f"date,station,{header}", *rows]), kind).imported_at


@pytest.fixture
def creek(season):
    """Early emerges on 5 January, and Late on 5 February. The flow fell to 500 on 20 November."""
    upload(season, REDDS, "redds")
    daily(season, "temperatures", "temp_f", [50] * 120)
    daily(season, "flows", "flow", [600] * 50 + [500] * 70)
    return season


@pytest.fixture
def client(signed_in, biologist):
    return signed_in(biologist)


def by_redd(reply, field):
    return {redd["redd_id"]: redd[field] for redd in reply.json()["redds"]}


def warnings(reply):
    return {notice["code"] for notice in reply.json()["warnings"]}


def test_a_sum_that_is_just_reached_counts_that_day():
    (redd,) = incubate([FIRST], {}, assumed=9.58, hatch=479)
    assert redd == (on(50), on(100), 0, 100)


def test_a_gap_is_a_straight_line_and_frost_adds_nothing():
    readings = {on(0): 0, on(10): 10, on(11): -1, on(12): 5}  # 1 + 2 + … + 10 is 55
    assert incubate([FIRST], readings, hatch=55, emergence=56) == [(on(10), on(12), 9, 0)]


def test_later_days_take_the_last_weeks_mean_or_the_assumed_temperature():
    readings = {on(day): 20 if day <= 10 else 5 for day in range(21)}  # 250 by day 20
    assert incubate([FIRST], readings, emergence=500)[0].emergence == on(70)
    assert incubate([FIRST], readings, assumed=10, emergence=500)[0].emergence == on(45)
    assert incubate([FIRST], readings, assumed=0)[0].emergence is None


@pytest.mark.parametrize(
    ("day", "cfs", "outcome"),
    [
        (-1, 1, Outcome.WET),
        (0, 499, Outcome.DEWATERED),
        (96, 499, Outcome.DEWATERED),
        (97, 1, Outcome.WET),
        (50, 500, Outcome.WET),
    ],
)
def test_only_a_flow_under_the_redds_from_first_visit_to_emergence_dewaters_it(day, cfs, outcome):
    recorded = {on(n): 900 for n in range(-5, 110)} | {on(day): cfs}
    assert judge([Nest(FIRST, on(96), 500)], recorded)[0].outcome is outcome


def test_a_redd_with_no_flows_is_not_called_wet():
    assert judge([Nest(FIRST, on(96), 500)], {})[0].outcome is Outcome.NO_FLOWS


def test_each_step_of_a_schedule_holds_until_the_next():
    nests = [Nest(on(day), on(day + 96), 500) for day in (0, 30)]
    verdicts = judge(nests, {}, [FlowStep(on(20), 800), FlowStep(on(10), 400)])
    assert [(v.dry_on, v.lowest_cfs) for v in verdicts] == [(on(10), 400), (None, 800)]


def test_a_manager_asks_what_a_flow_would_dewater(creek, signed_in, manager):
    client, asked = signed_in(manager), {"flow": 400, "start": "2026-01-06"}
    reply = client.get(API, asked)
    assert by_redd(reply, "outcome") == {
        "Late": "would be dewatered",
        "Shallow": "dewatered",
        "Unwatched": "no dewatering flow",
        "Early": "wet",
        "Deep": "wet",
    }
    assert (reply.json()["least_safe_flow_cfs"], reply.json()["share_emerged"]) == (450, 0.4)
    assert by_redd(reply, "emergence")["Late"] == "2026-02-05"
    assert warnings(reply) == {"no-dewatering-flow", "emergence-projected"}
    page = client.get(f"{URL}dewatering/", asked).content.decode()
    assert "<strong>1</strong> more redd would be dewatered" in page
    text = client.get(f"{URL}dewatering/export.csv", asked).content.decode()
    first = next(csv.DictReader(io.StringIO(text)))
    assert (first["redd_id"], first["proposal"]) == ("Late", "400 cfs from 2026-01-06")
    assert "40.12" not in page + text + reply.content.decode()


@pytest.mark.parametrize(
    "query",
    [
        "flow=400",
        "start=2026-01-06",
        "flow=nan&start=2026-01-06",
        "flow=400&start=2062-01-06",
        "cfs=400",
        "flow=400&flow=300&start=2026-01-06",
        "flow=400&start=2026-01-06&flow_2=300&start_2=2026-01-06",
    ],
)
def test_a_proposal_that_is_not_whole_is_refused(season, client, query):
    upload(season, REDDS, "redds")
    assert client.get(f"{API}?{query}").status_code == 400


def test_the_seasons_settings_move_the_dates_and_pass_to_next_year(creek, client):
    daily(creek, "temperatures", "temp_c", [5] * 100, station="COLD")
    assert "several-stations" in warnings(client.get(API))
    given = {"hatch_degree_days": 200, "emergence_degree_days": 400, "temperature_station": "COLD"}
    client.post(f"{URL}dewatering/settings/", given | {"seen_version": creek.version})
    assert by_redd(client.get(API), "emergence")["Early"] == str(on(80))
    later = seasons.start_season(creek.stream.program, "Alder Creek", "fall", 2026)
    assert later.emergence_degree_days == 400


def test_without_daily_temperatures_each_stand_in_is_named(season, client):
    upload(
        season,
        "date,reach,redd_id,emergence\n2025-10-01,R1,A,\n2025-10-01,R1,B,2026-01-20",
        "redds",
    )
    assert by_redd(client.get(API), "emergence") == {"A": None, "B": "2026-01-20"}
    assert {"no-emergence", "own-emergence"} <= warnings(client.get(API))
    assert by_redd(client.get(API, {"assumed_temp_c": 10}), "emergence")["A"] == str(on(96))
    upload(season, "date,reach,action,count,water_temp_c\n2025-10-01,R1,chopped,1,10")
    assert by_redd(client.get(API), "emergence") == {"A": str(on(96)), "B": "2026-01-20"}
    assert "survey-temperatures" in warnings(client.get(API))


def test_only_a_change_to_emerged_cuts_a_projection_short(season, client):
    rows = "2025-10-01,A,OK\n2025-12-20,A,Emerged\n2025-10-01,B,Emerged\n2025-10-08,B,Emerged"
    upload(season, f"date,redd_id,status\n{rows}", "redds")
    reply = client.get(API, {"assumed_temp_c": 10})
    assert by_redd(reply, "emergence") == {"A": "2025-12-20", "B": str(on(96))}


def test_a_low_flow_that_next_season_holds_is_found(season, client):
    later = seasons.start_season(season.stream.program, "Alder Creek", "fall", 2026)
    upload(later, "date,flow\n2026-03-05,100", "flows")
    upload(season, "date,reach,redd_id,dewater_flow_cfs\n2025-12-15,R1,A,300", "redds")
    assert by_redd(client.get(API, {"assumed_temp_c": 10}), "dry_on") == {"A": "2026-03-05"}


def test_a_redds_page_shows_its_visits_in_order(creek, client):
    for name, words in (
        ("Late", ["<td>New<", "<td>Still visible<", "Feb"]),
        ("Dig", ["is not counted"]),
    ):
        visit = creek.reddsighting_set.filter(redd_id=name).last()
        page = client.get(f"{URL}redds/{visit.uuid}/")
        assert all(word in page.content.decode() for word in words)
        assert [v.values["redd_id"] for v, _ in page.context["visits"]] == [name] * (
            1 + (name == "Late")
        )


def test_the_report_has_the_timing_and_the_dewatered_redds(creek):
    report = draft_report(creek)
    tables = {table.title: table.rows for table in report.tables()}
    assert tables["Timing of hatching and emergence"][-1][1:3] == ["5 Jan 2026", "5 Feb 2026"]
    assert tables["Dewatered redds"] == [
        ["Shallow", "R1", "1 Oct 2025", "20 Nov 2025", "5 Jan 2026", 550, 500]
    ]
    assert "6 visits to 5 single redds" in str(report.to_dict())


def test_a_summarys_last_status_does_not_make_a_redd_dry_on_the_day_it_was_found(season, client):
    sheet = "date,redd_id,status,depth_in,dewater_flow_cfs\n2025-10-01,A,dewatered,23,550"
    upload(season, sheet, "redds")
    reply = client.get(API)
    assert by_redd(reply, "outcome") == {"A": "dewatered"}
    assert "dewatering-undated" in warnings(reply)
    daily(season, "flows", "flow", [600] * 50 + [500] * 70)
    reply = client.get(API)
    assert by_redd(reply, "dry_on") == {"A": "2025-11-20"}
    assert "dewatering-undated" not in warnings(reply)
    held_up = client.get(API, {"flow": 600, "start": "2025-11-01"})
    assert by_redd(held_up, "outcome") == {"A": "wet"}
