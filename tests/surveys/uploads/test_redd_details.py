"""A visit's status and measurements, and what a status does to the count."""

import csv
from datetime import date

import pytest

from estimates.composition.redds import season_redds
from estimates.methods.river.recipe import Component
from surveys import own_fields
from surveys.ledgers import saving
from surveys.ledgers.kinds import LEDGERS
from surveys.models import ReddSighting, Season
from surveys.sheets.columns import Reading
from surveys.sheets.problems import InputError
from tests.estimates.river.conftest import follow as follow
from tests.support import upload
from tests.surveys.office import codes
from tests.surveys.uploads.command import run

REDDS = ("--kind", "redds")
LEDGER = LEDGERS["redds"]


def visit(*names):
    return ReddSighting.objects.values_list(*names).get()


def counted():
    return sum(each.redds for each in season_redds(Season.objects.get()))


@pytest.mark.parametrize(
    ("header", "cell", "field", "right"),
    [
        ("redd_length_measure_meter", "2.4", "length_m", 2.4),
        ("Redd Length (ft)", "10", "length_m", 3.048),
        ("WidthCM", "150", "width_m", 1.5),
        ("Depth in cm", "40", "depth_m", 0.4),
        ("Water depth (in)", "10", "depth_m", 0.254),
        ("Depth (inches)", "-2", "depth_m", -0.0508),
        ("Depth (in)", "-9999", "depth_m", None),
        ("Pit depth (m)", "0.5", "depth_m", None),
        ("Channel width (m)", "12", "width_m", None),
        ("redd_status", '"Previous redd, not visible"', "status", "no longer visible"),
        ("Status", "Emerged", "status", "emerged"),
        ("redd_substrate_class", "fine gravel", "substrate", "fine gravel"),
        ("percent_redd_superimposed", "30", "superimposed", "partly"),
        ("dewatered_type", "Not dewatered", "dewatered", "no"),
        ("ACTUAL or ESTIMATED DEWATER FLOW (KES)", '"5,200"', "dewater_flow_cfs", 5200),
        ("Dewatering flow (m³/s)", "10", "dewater_flow_cfs", 353.147),
        ("Estimated Date of Emergence", "2026-04-20", "emergence_date", date(2026, 4, 20)),
    ],
)
def test_agencies_headers_are_read_in_their_own_units(send, header, cell, field, right):
    assert send(f"date,redd_id,{header} / 2025-10-06,A,{cell}", *REDDS)["errors"] == []
    assert visit(field) == (right,)


@pytest.mark.parametrize("answer", [("--map", "Depth=depth_in"), ("--length-unit", "in")])
def test_a_measure_with_no_unit_is_asked_about_and_never_guessed(send, answer):
    sheet = "date,redd_id,Depth / 2025-10-06,A,10"
    assert codes(send(sheet, *REDDS)["warnings"]) == ["no-unit"]
    assert visit("depth_m") == (None,)
    send(sheet, *REDDS, *answer)
    assert visit("depth_m") == (0.254,)


def test_a_detail_that_cannot_be_read_loses_no_redd(send):
    rows = "2025-10-06,A,murky,2 / 2025-10-06,B,murky,long / 2025-10-06,C,new,900"
    report = send(f"date,redd_id,status,length_m / {rows}", *REDDS)
    assert (report["errors"], counted()) == ([], 3)
    assert {w["code"]: w["row"] for w in report["warnings"]} == {"unknown-code": 2, "bad-value": 3}


def test_an_unknown_status_can_be_taught(season):
    sheet = "date,redd_id,status\n2025-10-06,A,X\n2025-10-06,B,new"
    assert upload(season, sheet, "redds").report["unknown_codes"] == {"status": ["x"]}
    upload(season, sheet, "redds", reading=Reading(codes={"status": {"x": "test dig"}}))
    assert counted() == 1


def test_a_typed_detail_that_cannot_be_read_is_refused(season):
    with pytest.raises(InputError, match="not a known code"):
        saving.add(LEDGER, season, [{"date": "2025-10-06", "redd_id": "A", "status": "x"}], None)


@pytest.mark.parametrize(
    ("sheet", "right"),
    [
        ("date,redd_id,Status,Status / 2025-10-06,A,new,checked", 1),
        ("date,redd_id,depth_m / 2025-10-06,A,0.3 / 2025-10-06,A,0.4", 1),
        ("date,redd_id,depth_m / 2025-10-06,A,0.3 / 2025-10-06,B,0.5 / ,,0.4", 2),
        ("date,redd_id,substrate / 2025-10-06,A,same / 2025-10-06,B,cobble", 2),
    ],
)
def test_details_never_stop_a_sheet_that_is_sound_without_them(send, sheet, right):
    assert (send(sheet, *REDDS)["errors"], counted()) == ([], right)


def test_a_status_that_rejects_rows_is_still_a_question(send):
    sheet = "date,redd_id,status / 2025-10-06,A,OK / 2025-10-06,B,duplicate"
    assert codes(send(sheet, *REDDS)["errors"]) == ["undecided-column"]


@pytest.mark.parametrize(
    ("statuses", "found_on", "flag"),
    [
        ("new,still visible,combined,no longer visible", 1, None),
        ("ok,dewatered", 1, None),
        ("still visible,still visible", 1, "redd-not-new"),
        ("combined", 1, "redd-not-new"),
        ("new,no longer visible,new", 1, "redd-new-twice"),
        ("test dig,still visible", None, None),
        ("test dig,new", 2, None),
        ("new,test dig", None, "redd-or-test-dig"),
    ],
)
def test_the_preview_and_the_estimate_count_a_redd_alike(season, statuses, found_on, flag):
    rows = [f"2025-10-0{day},R1,A,{status}" for day, status in enumerate(statuses.split(","), 1)]
    report = upload(season, "\n".join(["date,reach,redd_id,status", *rows]), "redds").report
    days = [each.day.day for each in season_redds(season)]
    assert days == [found_on] * bool(found_on)
    assert report["total"]["after"] == len(days)
    assert list(season.flags.values_list("code", flat=True)) == [flag] * bool(flag)
    assert set(codes(report["warnings"])) - {"test-dig"} == {flag} - {None}


def test_revisits_with_no_id_are_left_out_once_their_column_is_mapped(send):
    rows = "2025-10-06,A,new / 2025-10-06,A,test dig / 2025-10-13,A,SV / 2025-10-13,A,new"
    report = send(f"date,reach,Seen / {rows}", *REDDS, "--map", "Seen=status")
    assert (report["total"]["after"], counted()) == (2, 2)
    assert "revisit" in codes(report["warnings"])


@pytest.mark.parametrize("ids", [("A", "B", "C"), ("", "", "")])
def test_a_sheet_stored_without_its_details_gains_them_and_undoes_nothing(season, biologist, ids):
    header = "date,reach,redd_id,crew,latitude,longitude"
    rows = [f"2025-10-06,R1,{name},AB,39.400{n},-121.6" for n, name in enumerate(ids)]
    upload(season, "\n".join([header, *rows]), "redds")
    removed, edited, _ = LEDGER.stored(season)
    saving.remove(LEDGER, season, removed.uuid, 1, biologist, "A trout's")
    saving.edit(LEDGER, season, edited.uuid, 1, {"reach": "R2"}, biologist)
    wider = [f"{header},Depth (cm)", *(f"{row},{30 + n}" for n, row in enumerate(rows))]
    assert upload(season, "\n".join(wider), "redds").report["errors"] == []
    stored = ReddSighting.objects.values_list("reach__code", "depth_m")
    assert set(stored) == {("R2", 0.31), ("R1", 0.32)}


def test_a_field_that_a_program_kept_before_still_gets_its_column(season):
    own_fields.add(season.stream.program, "redds", "Substrate", "text", [], None)
    upload(season, "date,redd_id,Substrate\n2025-10-06,A,cobble", "redds")
    assert visit("own_values") == ({"own:substrate": "cobble"},)
    assert upload(season, LEDGER.to_sheet(season), "redds").report["unchanged"] == 1


def test_an_export_imports_again_unchanged(season):
    header = "date,reach,redd_id,Status,Depth (in),Dewatered,Emergence"
    upload(season, f"{header}\n2025-10-06,R1,A,NV,-3,partial,2026-02-01", "redds")
    report = upload(season, LEDGER.to_sheet(season), "redds").report
    assert (report["unchanged"], report["warnings"]) == (1, [])


def test_the_sacramentos_summary_needs_no_answers(send):
    header = (
        "ID#,Redd #,Born On Date,Estimated Date of Emergence,Initial Depth,Status,"
        "Born On Flow (KES),Actual or Estimated Dewater Flow"
    )
    sheet = f"{header} / 1,1001-25-W,8/20/2025,11/20/2025,12,Dewatered,9000,5200"
    assert send(sheet, *REDDS, "--season", "trial-winter-2025")["errors"] == []
    assert visit("redd_id", "date", "depth_m", "dewater_flow_cfs", "emergence_date") == (
        ("1001-25-W", date(2025, 8, 20), 0.3048, 5200, date(2025, 11, 20))
    )


@pytest.mark.parametrize(("creek", "years"), [("battle", 24), ("clear", 23)])
def test_every_years_estimate_is_the_published_total(send, shared, follow, creek, years):
    with (shared / f"data/redds/{creek}_redd_summary.csv").open() as file:
        rows = csv.DictReader(file)
        published = {int(r["year"]): int(r["total_annual_redd_count"]) for r in rows}
    content = (shared / f"data/redds/{creek}_redd.csv").read_bytes()
    report = send(content, *REDDS, "--season", f"{creek}-spring-2001", "--every-year")
    assert report["errors"] == []
    found = {s.year: follow(s, Component("Redds", "redds")).estimate for s in Season.objects.all()}
    assert found == {year: redds for year, redds in published.items() if redds}
    assert len(found) == years


def test_a_file_imported_without_its_details_gains_them_when_checked_again(send, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr("surveys.ledgers.redd_headers.find_details", lambda *_: None)
        send("date,redd_id,Water depth (in) / 2025-10-06,A,10", *REDDS)
    assert visit("depth_m") == (None,)
    run("recheck", "--upload", Season.objects.get().upload_set.get().pk, "--accept")
    assert visit("depth_m") == (0.254,)


def test_a_redds_own_river_mile_is_read(season):
    upload(season, "date,redd_id,Redd River Mile\n2025-10-01,A,297.5", "redds")
    assert ReddSighting.objects.get().river_mile == 297.5


def test_a_row_of_another_year_is_not_said_to_count_for_lack_of_a_species(season):
    rows = "2025,2025-10-01,A,\n2025,2025-10-01,B,steelhead\n2024,2024-10-01,C,"
    report = upload(season, f"year,date,redd_id,species\n{rows}", "redds").report
    assert [w["row"] for w in report["warnings"] if w["code"] == "unknown-species"] == [2]
    assert "Likewise" not in str(report["warnings"])
