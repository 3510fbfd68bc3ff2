"""A season's pages under each choice of units."""

import re

import pytest
from django.urls import reverse

from reports.seasons import approved_report
from surveys.models import Carcass, LengthCutoff, Program, Season, Survey
from tests.access.reading import pages_for, read
from tests.support import upload

pytestmark = pytest.mark.no_database

AMERICAN = {"temperature_unit": "F", "distance_unit": "ft", "length_unit": "cm"}
METRIC = {"temperature_unit": "C", "distance_unit": "m", "length_unit": "mm"}
IN_METRIC = r"(\d |\()(mm|k?m|°C)\b(?!³| \([\d.]+ mi\))|per km"
IN_AMERICAN = r"(\d |\()(cm|ft|°F)\b|per mile"
# The approved report stays as issued. The others speak of files, whose columns keep their units.
NOT_FOLLOWING = re.compile(r"/(report/$|uploads/|profiles/|programs?/|enter/|entry/|public/)")


@pytest.fixture
def measured(office):
    """The addresses of forms, with measures that no other unit gives exactly."""
    season = office.season
    sighting = season.encounter_set.filter(action="tagged").first()
    Carcass.objects.filter(pk=sighting.carcass_id).update(fork_length_mm=790.126)
    Survey.objects.filter(pk=sighting.survey_id).update(water_temp_c=11.53, secchi_m=1.234)
    season.reddsighting_set.update(length_m=2.001, depth_m=0.456)
    Season.objects.filter(pk=season.pk).update(assumed_temp_c=10.01)
    LengthCutoff.objects.create(season=season, sex="F", length_mm=654.321)
    assert upload(season, "date,water_temp_c\n2025-10-02,12.01", "temperatures").imported_at
    rows = {k: [season.slug, k, office.row_of(k)] for k in ("redds", "temperatures")}
    return {
        "fork_length_mm": reverse("edit-record", args=[season.slug, sighting.uuid]),
        "secchi_m": reverse("survey", args=[season.slug, sighting.survey.uuid]),
        "depth_m": reverse("ledger-row", args=rows["redds"]),
        "water_temp_c": reverse("ledger-row", args=rows["temperatures"]),
        "female_cutoff": reverse("protocol", args=[season.slug]),
        "F": reverse("cutoffs", args=[season.slug]),
        "assumed_temp_c": reverse("redd-settings", args=[season.slug]),
        "metres": reverse("river-tolerance", args=[season.slug]),
    }


def choose(office, units):
    path = reverse("program", args=[office.program.slug])
    form = read(office, "admin", path).form_with("temperature_unit")
    assert office.clients["admin"].post(path, form | units).status_code == 302
    assert Program.objects.filter(pk=office.program.pk, **units).exists()


@pytest.mark.parametrize(
    ("units", "foreign", "expected"),
    [
        (METRIC, IN_AMERICAN, ["is 1700 mm long", "under 654.321 mm", "2025-10-01 11.5"]),
        (AMERICAN, IN_METRIC, ["is 170 cm long", "under 65.43 cm", "2025-10-01 52.7"]),
    ],
)
def test_every_page_follows_the_programs_units(office, measured, units, foreign, expected):
    issued = approved_report(office.season)
    choose(office, units)
    pages = pages_for(office, "biologist")
    astray = {
        path: found
        for path, page in pages.items()
        if not NOT_FOLLOWING.search(path)
        and (found := [m[0] for m in re.finditer(rf".{{0,30}}({foreign})", page.text)])
    }
    assert astray == {}
    for text in expected:
        assert any(text in page.text for page in pages.values()), text
    assert approved_report(office.season) == issued


def history_rows():
    models = Season._meta.app_config.get_models()
    return {m.__name__: m.history.count() for m in models if hasattr(m, "history")}


@pytest.mark.parametrize("units", [METRIC, AMERICAN])
def test_a_form_that_is_saved_unchanged_changes_nothing(office, measured, units):
    choose(office, units)
    before = history_rows()
    for box, path in measured.items():
        form = read(office, "biologist", path).form_with(box) | {"reason": "Looked at it"}
        assert office.clients["biologist"].post(path, form).status_code == 302, path
        assert history_rows() == before, path


def test_what_is_typed_is_stored_in_the_columns_unit_and_told_in_the_programs(office, measured):
    choose(office, AMERICAN)
    form = read(office, "crew", measured["secchi_m"]).form_with("secchi_m")
    assert (form["water_temp_c-in-F"], form["secchi_m-in-ft"]) == ("52.8", "4.05")
    office.clients["crew"].post(measured["secchi_m"], form | {"secchi_m-in-ft": "10"})
    assert office.season.survey_set.filter(secchi_m=3.048, water_temp_c=11.53).exists()
    assert "Secchi depth (ft): blank → 10" in read(office, "crew", measured["secchi_m"]).text
