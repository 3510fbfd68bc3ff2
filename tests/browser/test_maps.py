"""The map's pages, and the river on a device. river_cases.json has the same answers on both sides."""

import csv
import json
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest
from playwright.sync_api import expect

from surveys.geo import Marker, ReachBounds, Shape
from surveys.geo.doubts import Surveyed
from surveys.geo.river import River
from surveys.rivers.outline import outline
from tests.browser import MARKS
from tests.browser.pages import press, type_sign_in
from tests.processes import seed
from tests.processes.installation import Installation
from tests.processes.services import wait_for
from tests.processes.template import seeded_home
from tests.support import ROOT
from tests.surveys.maps.drawing import at, feature, geojson, north

pytestmark = MARKS

CASES = json.loads(Path(__file__).with_name("river_cases.json").read_text(encoding="utf-8"))
REACHES = geojson(
    feature([north(4000), north(2000)], reach="R1"), feature([north(2000), north(0)], reach="R2")
)
ON_THE_DEVICE = """async ({ river, records }) => {
    const { place, checkPosition } = await import(new URL("river.js", document.scripts[0].src));
    return records.map((fields) => {
        const { isNear, mile, reach } = place(river, "carcasses", fields);
        return [isNear ? mile : null, reach, checkPosition(river, "carcasses", fields).map(({ code }) => code)];
    });
}"""
KEPT_REDDS = """async () => {
    const opening = indexedDB.open("escapement");
    await new Promise((done) => (opening.onsuccess = done));
    const notes = opening.result.transaction("notes").objectStore("notes").getAll();
    await new Promise((done) => (notes.onsuccess = done));
    opening.result.close();
    const kept = await Promise.all((await caches.keys()).map(async (name) => (await caches.open(name)).matchAll()));
    const texts = await Promise.all(kept.flat().map((reply) => reply.text()));
    return JSON.stringify([notes.result, texts]);
}"""


def on_the_server(river, points, reaches):
    placed, codes = river.place(points), {n: [code] for n, code, _ in river.doubts(points, reaches)}
    found = zip(placed.mile.tolist(), placed.is_near, river.reaches_at(points), strict=True)
    return [
        [m if near else None, reach, codes.get(n, [])] for n, (m, near, reach) in enumerate(found)
    ]


def on_the_device(page, river, points, reaches):
    records = [
        {"longitude": x, "latitude": y, "reach": reach}
        for (x, y), reach in zip(points, reaches, strict=True)
    ]
    return page.evaluate(
        ON_THE_DEVICE, {"river": outline({"carcasses": river}), "records": records}
    )


def test_the_device_and_the_server_place_each_case_alike(open_device):
    shapes = [Shape(name, [north(*p) for p in line]) for name, line in CASES["lines"].items()]
    river = River(shapes, [Marker(mile, *north(metres)[::-1]) for mile, metres in CASES["markers"]])
    surveyed = Surveyed(river, river.stretches([ReachBounds(*each) for each in CASES["reaches"]]))
    cases = CASES["cases"]
    points = [tuple(case.get("position") or north(*case["at"])) for case in cases]
    stated = [case["stated"] for case in cases]
    wanted = [[pytest.approx(c["mile"], abs=0.002), c["reach"], c["codes"]] for c in cases]
    assert on_the_server(surveyed, points, stated) == wanted
    assert on_the_device(open_device(reach=None).page, surveyed, points, stated) == wanted


def test_the_device_gives_bogus_creeks_published_miles(open_device, shared):
    with open(shared / "data/maps/bogus_creek_river_miles.csv") as file:
        rows = [[float(cell) for cell in row] for row in list(csv.reader(file))[:0:-1]]
    points, miles = [(row[0], row[1]) for row in rows], [row[3] for row in rows]
    markers = [Marker(mile, y, x) for (x, y), mile in zip(points, miles, strict=True)]
    creek = Surveyed(River([Shape("Bogus Creek", points)], markers))
    found = on_the_device(open_device(reach=None).page, creek, points[::5], [""] * len(points[::5]))
    assert [mile for mile, *_ in found] == pytest.approx(miles[::5], abs=0.003)


def test_a_crew_with_no_signal_sees_its_mile_and_is_warned_with_the_fish_in_hand(open_device, api):
    api.post("river/", files={"file": ("reaches.json", REACHES)}, data={"confirm": True})
    api.post("river/markers/", {"markers": [{"mile": 10, **at(0)}]})
    device = open_device(geolocation=at(3218.7), permissions=["geolocation"])
    device.lose_signal()
    device.reload()
    device.unfold("Samples, position and comment")
    device.tap(device.field("Record GPS"))
    expect(device.page.locator("#where")).to_have_text("GPS: river mile 12.00, in reach R1")
    expect(device.hints).to_have_text("")
    device.page.context.set_geolocation(at(1000))
    expect(device.hints).to_contain_text(
        "1.0 km from reach R1. It is at river mile 10.62, in reach R2"
    )
    device.tag_fish("1001")
    device.find_signal()
    device.wait_until_sent()
    assert api.records()[0]["river_mile"] is None
    assert "outside-reach" in [flag["code"] for flag in api.get("flags/")["results"]]


def test_a_device_keeps_no_redds_position_once_its_user_signs_out(open_page, api):
    redd = {"date": "2025-10-07", "redd_id": "Q77", "latitude": 40.0123456, "longitude": -122}
    api.post("redds/", {"records": [redd]})
    page = open_page(None, f"/seasons/{api.season}/entry/")  # its own sign-in, since it ends it
    type_sign_in(page, "crew", seed.PASSWORD)
    page.wait_for_url("**/entry/")
    page.evaluate("navigator.serviceWorker.ready")
    page.wait_for_function("async () => (await indexedDB.databases()).length")
    wait_for(lambda: "40.0123456" in page.evaluate(KEPT_REDDS), "the kit")
    page.goto(f"/seasons/{api.season}/map/")
    expect(page.locator("#shown")).to_contain_text("1 redd on the map")
    press(page, "Sign out")
    page.wait_for_url("**/sign-in/")
    wait_for(lambda: "40.0123456" not in page.evaluate(KEPT_REDDS), "the device to forget")
    assert "Q77" in page.evaluate(KEPT_REDDS)


def test_a_biologist_uploads_a_line_pins_a_mile_and_opens_a_fish_from_the_map(open_page, api):
    api.enter("77", **at(3000))
    api.enter("77", action="recaptured", date="2025-10-07", **at(2500))
    api.enter("78", date="2025-10-07")
    page = open_page("biologist", f"/seasons/{api.season}/setup/")
    page.get_by_role("link", name="Upload a line").click()
    file = {"name": "reaches.geojson", "mimeType": "application/json", "buffer": REACHES}
    page.get_by_label("File").set_input_files(file)
    press(page, "Preview")
    press(page, "Save the line")
    expect(page.locator("#map canvas")).to_be_visible()
    page.locator("#map").click()  # its middle is the line's, 2 km up
    page.get_by_label("River mile or km").fill("20")
    press(page, "Pin the marker")
    expect(page.get_by_text("by 1 marker")).to_contain_text("Miles 18.7")

    page.goto(f"/seasons/{api.season}/map/")
    expect(page.locator("#shown")).to_have_text("1 carcass on the map. 1 more has no position.")
    expect(page.locator("#map")).to_have_attribute("data-points", "1")
    page.get_by_label("Period 2").uncheck()
    expect(page.locator("#shown")).to_have_text("1 carcass on the map.")
    page.locator("#map").click()
    expect(page.locator("#chosen")).to_contain_text("500 m (0.31 mi) downstream")
    page.get_by_role("link", name="Open the record").click()
    expect(page.locator("#map canvas")).to_be_visible()


def test_a_tile_host_is_told_only_which_tiles(chromium, tmp_path_factory):
    asked = []

    class Tiles(BaseHTTPRequestHandler):
        def do_GET(self):
            asked.append((self.path, self.headers["Referer"]))
            self.send_response(200)
            self.end_headers()
            self.wfile.write((ROOT / "static/icons/icon-192.png").read_bytes())

    with ThreadingHTTPServer(("127.0.0.1", 0), Tiles) as host:
        threading.Thread(target=host.serve_forever, daemon=True).start()
        address = f"http://127.0.0.1:{host.server_port}/{{z}}/{{y}}/{{x}}"
        settings = {"ESCAPEMENT_MAP_TILES": address, "ESCAPEMENT_MAP_ZOOM": "9"}
        with (
            Installation(seeded_home(tmp_path_factory), **settings) as site,
            chromium.new_context() as context,
        ):
            site.serve("--no-worker")
            page = context.new_page()
            page.goto(f"{site.url}/seasons/{seed.EXAMPLE}/map/")
            type_sign_in(page, "crew", seed.PASSWORD)
            expect(page.locator("#map[data-points] .leaflet-tile-loaded").first).to_be_visible()
        host.shutdown()
    assert {referer for _, referer in asked} == {None}
    assert max(int(path.split("/")[1]) for path, _ in asked) == 9
