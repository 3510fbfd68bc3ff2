"""Giving a stream its line and markers: on the pages, by the API and by command."""

import html
import json
import re
from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from surveys.models import MileMarker, RiverLine
from tests.surveys.maps.drawing import CREEK, at, feature, geojson, north, shapefile_parts, zipped
from tests.surveys.office import Desk, codes, file

LINE = geojson(feature(CREEK))
ELK = geojson(feature([north(3000), north(3000, 2000)], name="Elk Creek"))


@pytest.fixture
def desk(season, biologist):
    return Desk(season, biologist)


def send(desk, content, path="river/", **form):
    return desk.api.post(desk.url(path), {"file": file(content, "map"), **form})


def answer(desk, page, **form):
    shown = html.unescape(re.search('name="shown" value="(.*?)"', page.text)[1])
    return desk.browser.post(page.request["PATH_INFO"], {"shown": shown, **form}, follow=True)


def test_the_page_asks_previews_and_saves_only_what_it_showed(desk):
    content = zipped(shapefile_parts("creek", CREEK))
    page = desk.submit("setup/river/upload/", file=file(content, "creek.zip"))
    assert "has no .prj file" in page.text
    page = answer(desk, page, projection="4326")
    assert "11.104 km" in page.text
    assert "40.0000° N, 122.0000° W, assumed" in page.text
    page = answer(desk, page, projection="4326", turn="Alder Creek", save="")
    assert "Nothing is saved yet" in page.text
    assert not RiverLine.objects.exists()
    page = answer(desk, page, projection="4326", turn="Alder Creek", save="")
    assert "40.1000° N, 122.0000° W, chosen by hand" in page.text
    assert "measured from its lower end" in page.text
    assert "bounds go beyond the measured miles" in page.text


def test_the_page_offers_a_files_layers(desk):
    content = zipped({"alder.geojson": LINE, "elk.geojson": ELK})
    page = desk.submit("setup/river/upload/", file=file(content, "both.zip"))
    assert '<option value="elk.geojson">' in page.text
    assert "2 lines, read in WGS 84" in answer(desk, page, layer="all").text


def test_a_typed_marker_pins_the_miles_and_a_wrong_one_is_refused(desk):
    send(desk, LINE, confirm=True)
    page = desk.submit(
        "setup/river/", latitude="40 00 00 N", longitude="-122", distance=285, unit="mi"
    )
    assert "285.00 to 291.90, by 1 marker" in page.text
    page = desk.submit("setup/river/", **at(500, 700), distance=286, unit="mi")
    assert re.search("The marker for mile 286 is 70. m from Alder Creek", page.text)
    assert MileMarker.objects.count() == 1


def test_the_api_previews_unless_it_is_told_to_save(desk):
    (line,) = send(desk, LINE).json()["lines"]
    assert (line["length_km"], line["id"], RiverLine.objects.count()) == (11.104, None, 0)
    assert send(desk, LINE, confirm=True).json()["saved"]
    desk.post("river/markers/", markers=[{"mile": 290, **at(0)}])
    near, far = desk.post("river/places/", positions=[at(1609.344, 40), at(0, 400)]).json()
    assert (near["river_mile"], near["reach"]) == (pytest.approx(291, abs=0.001), "R2")
    assert (far["river_mile"], codes(far["warnings"])) == (None, ["far-from-river"])


def test_a_tributary_can_be_added_and_flows_into_the_line(desk):
    send(desk, LINE, confirm=True)
    alder, elk = send(desk, ELK, keep=True, confirm=True).json()["lines"]
    assert (alder["is_main"], elk["name"], elk["direction"]) == (True, "Elk Creek", "confluence")
    assert elk["downstream_end"] == list(north(3000))


def test_a_redrawn_line_keeps_the_markers_that_fit_and_all_its_history(mapped, season):
    redrawn = send(mapped, geojson(feature([north(9000, 9), north(0, 9)])), confirm=True).json()
    assert [marker["mile"] for marker in redrawn["markers"]] == [285]
    assert "markers-removed" in codes(redrawn["warnings"])
    mapped.api.delete(mapped.url(f"river/lines/{redrawn['lines'][0]['id']}/"))
    history = RiverLine.history.order_by("history_id")
    assert [each.history_type for each in history] == ["+", "~", "-"]
    assert history[0].points == [list(north(0)), list(north(24_000))]
    assert MileMarker.history.filter(history_type="-").count() == 2
    assert "Preview it again" in mapped.page("setup/river/").text


def test_a_line_that_markers_have_settled_cannot_be_turned(mapped, season):
    path = f"river/lines/{season.stream.lines.get().pk}/"
    assert mapped.post(path, turn=True).status_code == 409
    mapped.api.delete(mapped.url("river/markers/"))
    assert mapped.post(path, turn=True).json()["lines"][0]["downstream_end"] == list(north(24_000))


def test_a_file_of_reaches_can_give_a_season_its_reaches(bare_season, biologist):
    desk = Desk(bare_season, biologist)
    content = geojson(feature(CREEK[:2], Reach="Upper"), feature(CREEK[1:], Reach="Lower"))
    send(desk, content, add_reaches="redds", confirm=True)
    places = desk.post("river/places/", positions=[at(100), at(9000)], use="redds").json()
    assert [place["reach"] for place in places] == ["Lower", "Upper"]


def test_the_command_takes_a_line_and_markers_and_exports_them(season, shared, tmp_path):
    def run(*arguments):
        call_command("river", "--season", season.slug, *arguments, stdout=(out := StringIO()))
        return out.getvalue()

    sheet = str(shared / "data/maps/bogus_creek_river_miles.csv")
    assert "19.268 km" in run(sheet, "--dry-run")
    assert "has no line" in run()
    assert "0.00 to 11.97, by 1,935 markers" in run(sheet, "--markers", sheet)
    run("--export", str(tmp_path / "map.geojson"))
    assert len(json.loads((tmp_path / "map.geojson").read_text())["features"]) > 1935
    (tmp_path / "metres.json").write_bytes(geojson(feature([(5e5, 4e6), (5e5, 4.1e6)])))
    with pytest.raises(CommandError, match="See --projection"):
        run(str(tmp_path / "metres.json"))
