"""The map's points, its table and its export, and where positions must never appear."""

import io
import json
import zipfile
from itertools import accumulate

import pytest
from django.core.exceptions import ImproperlyConfigured

from escapement_site.tiles import tile_address
from estimates import approvals, runs
from reports.seasons import approved_report
from surveys.models import Encounter, ReddSighting
from tests.support import run_jobs, simulated_sheet, upload
from tests.surveys.maps.drawing import at, north
from tests.surveys.office import Desk, seen, tagged, tally

REDDS = """date,redd_id,reach,status,river_mile,latitude,longitude
2025-10-07,7,R2,new,,,
2025-10-14,007,R2,still visible,,40.0512345,-122.0001
2025-10-14,8,R2,test dig,,40.06,-122
2026-01-06,9,R2,new,290,,
"""


@pytest.fixture
def filled(mapped):
    mapped.load(
        tagged("1", river_mile=299, **at(20_000)),
        seen("1", **at(18_500)),
        seen("1", 5, reach="R2", river_mile=290),
        tagged("2", river_mile=297.5),
        tagged("3", latitude=0, longitude=0),
        tagged("4", river_mile=12),
        tally(30, 4),
        tally(5, 4, **at(17_000)),
    )
    assert mapped.upload(REDDS, kind="redds")["state"] == "imported"
    return mapped


def exported(desk, **query):
    reply = desk.api.get(desk.url("map.geojson"), query, headers={"Accept": "application/geo+json"})
    assert reply.streaming
    return json.loads(reply.getvalue())["features"]


def test_each_carcass_and_redd_is_on_the_map_once_or_counted_as_unplaced(filled):
    points = filled.page("map/points.json").json()
    labels = [period["label"] for period in points["periods"]]
    assert labels == ["Period 2", "Period 3", "Period 4", "Week of 5 Jan 2026"]
    assert points["counts"] == {
        "carcasses": {
            "by_position": [0, 1, 5, 0],
            "by_mile": [0, 1, 0, 0],
            "unplaced": [0, 2, 30, 0],
        },
        "redds": {"by_position": [1, 0, 0, 0], "by_mile": [0, 0, 0, 1], "unplaced": [0, 0, 0, 0]},
    }
    carcasses = points["layers"]["carcass"]
    latitudes = [each / 1e6 for each in accumulate(carcasses["latitudes"])]
    assert latitudes == pytest.approx([north(20_000)[1]] * 2, abs=1e-5)
    assert carcasses["by_mile"] == [1]


def test_a_carcass_shows_its_drift_to_each_recapture(filled):
    first = Encounter.objects.get(carcass__tag="1", action="tagged")
    for page in (filled.page(f"map/carcass/{first.pk}/"), filled.page(f"records/{first.uuid}/")):
        assert "Recorded at river mile 299. By its position: river mile 297.50" in page.text
        assert (
            "1.5 km (0.93 mi) downstream of where it was first found, along the river" in page.text
        )
        assert "(9.00 mi) downstream of where it was first found, by its recorded" in page.text


def test_a_redd_shows_all_its_visits(filled):
    page = filled.page(f"map/redd/{ReddSighting.objects.get(redd_id='007').pk}/")
    assert page.text.count("<li>") == 2


def test_the_table_has_the_maps_records_and_its_filter(filled):
    assert "8 records" in filled.page("map/table/").text
    page = filled.page("map/table/", kind="carcasses", period="3").text
    assert (
        page.count("No position: not on the map"),
        page.count("No position: drawn at its mile"),
    ) == (2, 1)


def test_the_export_keeps_recorded_and_derived_miles_apart(filled):
    features = exported(filled)
    layers = [each["properties"]["layer"] for each in features]
    counts = {"lines": 1, "reaches": 4, "markers": 2, "carcasses": 6, "recaptures": 2, "redds": 2}
    assert {layer: layers.count(layer) for layer in layers} == counts
    one, two, three, *_ = exported(filled, layer="carcasses")
    assert one["geometry"]["coordinates"] == list(north(20_000))
    told = [
        [f["properties"][n] for n in ("placed_by", "river_mile", "mile_from_position")]
        for f in (one, two)
    ]
    assert told == [["position", 299, 297.5], ["river mile", 297.5, None]]
    assert three["geometry"] is None


def test_a_recorded_mile_places_nothing_on_a_line_whose_miles_are_others(filled):
    filled.api.delete(filled.url("river/markers/"))  # mile 12 is now on it, but no reach is
    assert not any(filled.page("map/points.json").json()["counts"]["carcasses"]["by_mile"])


def test_a_season_with_no_line_still_has_a_map(season, crew):
    desk = Desk(season, crew)
    desk.load(tagged("1", **at(50)), seen("1", **at(350)), tagged("2", river_mile=290))
    assert desk.page("map/points.json").json()["counts"]["carcasses"]["unplaced"] == [1]
    assert "300 m (0.19 mi) from" in desk.page(f"map/carcass/{Encounter.objects.first().pk}/").text
    assert len(exported(desk)) == 3


def test_no_browser_may_store_a_reply_that_holds_positions(filled):
    pages = "map/ map/points.json map/table/ map/export.geojson data/redds/ data/redds/export.csv archive.zip"
    replies = [*map(filled.page, pages.split()), *map(filled.get, ("map.geojson", "redds/"))]
    assert {(r.status_code, r["Cache-Control"]) for r in replies} == {(200, "private, no-store")}


def test_nothing_that_a_manager_or_the_public_gets_holds_a_redds_position(mapped, season, manager):
    upload(season, simulated_sheet(300))
    upload(season, REDDS, "redds")
    run_jobs()
    approvals.approve(runs.latest_estimate(season), "final", None)
    season.stream.program.is_published = True
    season.stream.program.save()
    reader = Desk(season, manager)
    pages = ("", "report/", "report/download.csv", "report/download.xlsx")
    replies = [*map(reader.page, pages), reader.get(""), reader.browser.get("/summary/2025/")]
    replies.append(reader.api.get(f"/public/{season.stream.program.slug}/2025/"))
    assert {reply.status_code for reply in replies} == {200}
    assert "redds" in replies[1].text
    for content in (
        *(reply.getvalue() for reply in replies),
        repr(approved_report(season)).encode(),
    ):
        if content.startswith(b"PK"):
            parts = zipfile.ZipFile(io.BytesIO(content))
            content = b"".join(map(parts.read, parts.namelist()))
        assert b"40.051" not in content


def test_the_archive_holds_the_river(filled):
    archive = zipfile.ZipFile(io.BytesIO(filled.page("archive.zip").content))
    line = json.loads(archive.read("river.geojson"))["features"][0]
    assert line["geometry"]["coordinates"] == [list(north(24_000)), list(north(0))]


def test_only_a_large_map_may_ask_a_tile_host_and_only_if_one_is_set(filled, settings):
    def policy(path):
        return filled.page(path)["Content-Security-Policy"]

    assert "img-src 'self' data:;" in policy("map/")
    settings.MAP_TILES = "http://127.0.0.1:9/{z}/{y}/{x}"
    assert "img-src 'self' data: http://127.0.0.1:9;" in policy("map/")
    assert "127.0.0.1" not in policy(f"records/{Encounter.objects.first().uuid}/")


@pytest.mark.parametrize(
    "text", ["tiles/{z}/{x}/{y}", "http://127.0.0.1/{z}", "http://a;b/{z}/{x}/{y}"]
)
def test_a_tile_address_that_cannot_work_is_refused(text):
    with pytest.raises(ImproperlyConfigured, match="ESCAPEMENT_MAP_TILES"):
        tile_address(text)
