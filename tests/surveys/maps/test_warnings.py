"""A doubtful position is questioned by every way in, and a sound one gives its reach."""

import subprocess
import sys

import pytest

from estimates.composition.fish import season_fish
from estimates.composition.redds import by_reach, season_redds
from surveys import setup
from surveys.carcasses.histories import season_histories
from surveys.maps import saving
from surveys.models import Encounter, ReddSighting
from tests.surveys.maps.drawing import at
from tests.surveys.office import Desk, codes, sheet, tagged, tally

IN_R1, IN_R2, ASTRAY = at(20_000, 30), at(8000), at(20_000, 900)


def redds(*rows):
    lines = (
        f"2025-10-15,A{n},{reach},{p['latitude']},{p['longitude']}"
        for n, (reach, p) in enumerate(rows)
    )
    return "\n".join(["date,redd_id,reach,latitude,longitude", *lines])


def test_one_habit_in_many_rows_is_one_warning_and_one_item_in_the_queue(mapped):
    rows = [tagged(n, **IN_R2) for n in range(1, 501)]
    upload = mapped.upload(sheet(*rows, tagged("900", **IN_R1)))
    (warning,) = (w for w in upload["report"]["warnings"] if w["code"] == "outside-reach")
    assert len(warning["rows"]) == 500
    assert "8.0 km from reach R1. It is at river mile 290.00, in reach R2" in warning["message"]
    assert "See all 500" in mapped.page("review/").text


@pytest.mark.parametrize(
    ("position", "code"),
    [
        (ASTRAY, "far-from-river"),
        (IN_R2, "outside-reach"),
        ({"latitude": 0, "longitude": 0}, "no-position"),
        (IN_R1 | {"longitude": 122}, "east-longitude"),
    ],
)
def test_each_fault_is_named_once_from_a_sheet_or_a_device(mapped, position, code):
    for upload in (
        mapped.load(tagged("1", **position)),
        mapped.upload(redds(("R1", position)), kind="redds"),
    ):
        assert [w["code"] for w in upload["report"]["warnings"]].count(code) == 1
    (receipt,) = mapped.send(tally(3, crew="Boat", **position))
    assert (receipt["outcome"], codes(receipt["problems"])) == ("saved", [code])
    assert [flag["code"] for flag in mapped.flags() if flag["code"] != "two-sources"] == [code] * 3


def test_a_position_just_over_a_reachs_end_is_let_pass(mapped):
    assert mapped.send(tagged("1", **at(15_800)))[0]["problems"] == []


def test_a_line_that_comes_later_checks_the_records_and_changes_none(season, biologist, draw_line):
    desk = Desk(season, biologist)
    rows = tagged("1", **ASTRAY), tagged("2", river_mile=299, **IN_R1)
    desk.load(*rows)
    desk.send(tagged("3", latitude=0, longitude=0))
    desk.upload(redds(("R2", IN_R1)), kind="redds")
    stored = [list(model.objects.values()) for model in (Encounter, ReddSighting)]
    draw_line()
    assert codes(desk.flags()) == ["far-from-river", "no-position", "outside-reach"]
    assert [list(model.objects.values()) for model in (Encounter, ReddSighting)] == stored
    assert desk.load(*rows)["report"]["unchanged"] == 2
    assert f"/{ReddSighting.objects.get().uuid}/" in desk.page("review/").text
    saving.remove_line(season.stream.lines.get(), None)
    assert codes(desk.flags()) == ["no-position"]


def test_a_warning_goes_when_its_cause_does(mapped, season):
    mapped.load(tagged("1", **ASTRAY), tagged("2", **IN_R2), tagged("3", **ASTRAY))
    upload = mapped.upload(redds(("R1", ASTRAY)), kind="redds")
    mapped.undo(upload)
    mapped.edit(mapped.one(tag="1"), **IN_R1)
    assert len(mapped.flags()) == 2
    saving.set_tolerance(season.stream, 1000, None)
    reach = season.stream.reaches.get(code="R1")
    reach.downstream = 289
    setup.save_reach(season, reach, ["carcasses", "redds"], True, None)
    assert mapped.flags() == []


def test_an_accepted_warning_stays_accepted_when_the_river_is_checked_again(mapped, season):
    mapped.load(tagged("1", **ASTRAY))
    mapped.post(f"flags/{mapped.flags()[0]['id']}/decision/", decision="accepted", reason="A pond")
    saving.set_tolerance(season.stream, 300, None)
    assert mapped.flags() == []


def test_reaches_may_be_in_kilometres(mapped, season):
    for reach in season.stream.reaches.all():
        reach.upstream, reach.downstream = reach.upstream * 1.609344, reach.downstream * 1.609344
        reach.unit = "km"
        setup.save_reach(season, reach, ["carcasses"], True, None)
    fine, astray = mapped.send(tagged("1", **IN_R1), tagged("2", **IN_R2))
    assert fine["problems"] == []
    assert "river km 466.71, in reach R2" in astray["problems"][0]["message"]


def test_records_with_no_reach_count_where_their_positions_lie(mapped, season):
    upload = mapped.upload(redds(("", IN_R1), ("", IN_R2), ("", IN_R2), ("", ASTRAY)), kind="redds")
    told = {w["code"]: w["message"] for w in upload["report"]["warnings"]}
    assert "Of 4 records with a position and no reach, 3 will be" in told["reach-from-position"]
    assert by_reach(season_redds(season)) == {"R1": 1, "R2": 2, "": 1}
    assert not ReddSighting.objects.exclude(reach=None).exists()

    mapped.load(tagged("1", reach="", **IN_R1), tally(4, reach="", **IN_R2))
    assert season_fish(season).groupby("reach")["fish"].sum().to_dict() == {"R1": 1, "R2": 4}
    assert season_histories(season).reaches == ["R1", "R2"]


def test_a_new_line_puts_the_estimate_out_of_date_only_if_it_can_move_it(
    season, biologist, draw_line
):
    desk = Desk(season, biologist)
    for row, moves in ((tagged("1", **IN_R1), False), (tagged("2", reach="", **IN_R1), True)):
        desk.load(row)
        season.refresh_from_db()
        before = season.revision
        draw_line()
        season.refresh_from_db()
        assert (season.revision > before) == moves


@pytest.mark.no_database
def test_the_way_in_loads_no_geometry_until_there_is_a_line():
    script = (
        "import sys, django, escapement_site; django.setup(); import surveys.imports.uploads;"
        "sys.exit('surveys.geo.network' in sys.modules or 'pyproj' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0
