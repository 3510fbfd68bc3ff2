"""Names and positions are planted wherever they can be entered, and looked for in the zip."""

import pytest
from django.utils import timezone

from estimates.methods.river.recipe import Component, Recipe
from estimates.river.recipes import save_recipe
from reports.package import catalogue
from reports.package.attributes import Guard
from reports.package.privacy import Screen
from surveys.geo import Marker, Shape
from surveys.maps.saving import save_river
from surveys.models import Flag, OwnField, Reach, RecoveryTable
from surveys.sheets.traits import TRAITS
from tests.reports.package.reading import Package
from tests.support import run_jobs, upload
from tests.surveys.maps.drawing import north

# The crews and the accounts know the first four. The last is named only in passing.
NAMES = ("Quillon", "Zebedee", "Xanthe", "Yorick", "Stranger")
POSITIONS = ("40.587", "122.391", "296.5", "4493117", "WP77")
PEOPLE = ("crew", "recorder", "observer", "reader")
NOTES = ("comment", "reason", "weather", "visibility", "viewing", "substrate", "file")
NOTE = "Stranger at WP77, 40.58713 -122.39164"
LABEL = "QUILLON 40.58713 yorick"


def typed(kind, column):
    if column in PEOPLE:
        return "Quillon and Zebedee"
    return {"redd_id": "WP77-Xanthe", "tag_type": "12"}.get(
        column, NOTE if column in NOTES else LABEL
    )


@pytest.fixture
def planted(season, biologist, fill_every_kind):
    biologist.username, biologist.last_name = "xanthe@example.org", "Yorick"
    biologist.save()
    sheet = "date,reach,tag,action,count,river_mile,latitude,longitude\n" + "".join(
        f"2025-10-07,R1,{fish},296.57,40.58713,-122.39164\n"
        for fish in ("1,tagged,", "2,tagged,", ",chopped,3")
    )
    upload(season, sheet, user=biologist)
    fill_every_kind(typed)
    season.upload_set.update(name="Stranger.csv")
    texts = {
        name: LABEL for name, trait in TRAITS.items() if not (trait.choices or trait.is_number)
    }
    season.carcass_set.update(**texts)
    season.carcass_set.filter(tag="1").update(tag="Zebedee1")
    season.survey_set.update(
        **{name: typed("", name) for name in ("crew", "recorder", "weather", "comment")},
        proofed_by=biologist,
        proofed_at=timezone.now(),
    )
    own = {"text": NOTE, "choice": "Stranger", "number": 4493117}
    for kind in ("carcasses", "redds"):
        for key in own:
            OwnField.objects.create(
                program=season.stream.program, kind=kind, key=key, type=key,
                label=f"Stranger's {key}", choices=["Stranger"],
            )  # fmt: skip
    for records in (season.encounter_set, season.tally_set, season.reddsighting_set):
        records.update(comment=NOTE, own_values={f"own:{key}": v for key, v in own.items()})
    season.encounter_set.filter(carcass__tag="2").update(excluded=True)
    season.tally_set.update(colour=LABEL)
    season.periods.update(tag_colour=LABEL)
    Reach.objects.filter(code="R2").update(code=LABEL, name=f"{LABEL} 551234 4493117")
    Flag.objects.create(season=season, code="far", subject="1", message=NOTE, reason=NOTE)
    rows = [{"period": 1, "examined": 5, "marked": 2, "recovered": []}]
    RecoveryTable.objects.create(season=season, name=LABEL, source="Stranger.xlsx", rows=rows)
    save_recipe(season, Recipe((Component(LABEL, "figure", settings={"figure": LABEL}),)), 0, None)
    season.reportedfigure_set.update(level=0.9)
    run_jobs()
    return season


def found(package, secrets):
    everything = package.everything.casefold()
    return [secret for secret in secrets if secret.casefold() in everything]


def test_no_name_or_position_gets_out(planted):
    package = Package.of(planted)
    assert {"estimate.csv", "excluded.csv", "mark-recovery-1.csv"} <= set(package.files)
    assert found(package, NAMES + POSITIONS) == []
    assert package.column("redds.csv", "river_mile") == ["296"]
    assert package.column("snorkel.csv", "observer") == package.column("surveys.csv", "crew")
    assert package.column("heads.csv", "head_tag")[0].startswith("[withheld-")
    assert package.column("ages.csv", "scale_sample")[0] in package.column(
        "carcasses.csv", "scale_sample"
    )
    assert "rounded down to a whole mile" in package.says("methods")


def test_the_checkbox_gives_exact_positions_and_still_no_names(planted, signed_in, biologist):
    reply = signed_in(biologist).get(f"/seasons/{planted.slug}/package.zip?positions=exact")
    package = Package(reply.content).checked()
    assert found(package, NAMES) == []
    (redd,) = package.rows("redds.csv")
    assert [redd[name] for name in ("latitude", "river_mile")] == ["40.58713", "296.57"]
    assert "Positions are exact" in package.says("methods")


def test_a_column_that_is_not_catalogued_is_not_published(season, fill_every_kind, monkeypatch):
    fill_every_kind(lambda kind, column: "Stranger" if column == "place" else "x")
    assert found(Package.of(season), ["Stranger"])
    monkeypatch.delitem(catalogue.RECORDS["counts"], "place")
    assert not found(Package.of(season), ["Stranger"])


@pytest.mark.no_database
@pytest.mark.parametrize(
    ("guard", "text", "published"),
    [
        (Guard.LABEL, "Ann's riffle, by JS", "[withheld-2]'s riffle, by [withheld-1]"),
        (Guard.LABEL, "40°35'13.7\"N", "[withheld-1]N"),
        (Guard.LABEL, "N 40 35.228", "N [withheld-1]"),
        (Guard.LABEL, "551234 mE 4493117", "[withheld-1]"),
        (Guard.LABEL, "Upper channel, boat ramp 1", None),
        (Guard.LABEL, "985.121012345678", None),
        (Guard.LABEL, "Kano (2006), doi:10.6073/pasta", None),
        (Guard.LABEL, "RM 10.25-12.5", None),
        (Guard.DESCRIPTION, "Light rain, windy", None),
        (Guard.DESCRIPTION, "2-4 in gravel", None),
        (Guard.DESCRIPTION, "Clear, says Bo", "description-1"),
        (Guard.DESCRIPTION, "40 35 13", "description-1"),
    ],
)
def test_text_is_screened_and_no_more(guard, text, published):
    screen = Screen(["Upper boat 1", "Ann Kano", "JS"], "From Kano (2006)", exact_positions=False)
    assert screen.guard(guard)(text) == (published or text)


def test_a_record_with_only_a_position_is_given_its_reach(season):
    """Mile 285 is at the mouth, and there are 1,600 m to a mile. So R1 begins at 16 km."""
    markers = [Marker(285, *north(0)[::-1]), Marker(300, *north(24_000)[::-1])]
    save_river(season.stream, [Shape("Alder Creek", [north(0), north(24_000)])], markers)
    low, high = ("{},{}".format(*north(metres)) for metres in (2_000, 20_000))
    upload(
        season, f"date,redd_id,longitude,latitude\n2025-10-07,A,{low}\n2025-10-07,B,{high}", "redds"
    )
    upload(season, f"date,tag,action,longitude,latitude\n2025-10-07,1,tagged,{high}")
    package = Package.of(season)
    assert package.column("redds.csv", "reach") == ["R2", "R1"]
    assert package.column("carcasses.csv", "reach") == ["R1"]
