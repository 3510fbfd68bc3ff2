import io
import zipfile

import pytest
from django.core.management import CommandError, call_command

from estimates import approvals, runs
from reports.models import Publisher
from reports.package import catalogue
from surveys.exports.carcasses import SHEET_HEADER
from surveys.ledgers.kinds import LEDGERS
from surveys.models import OwnField, Reach, RiverLine
from tests.reports.package.reading import Package
from tests.support import upload

NOWHERE = """date,reach,tag,action,count,sex,fork_length_mm
2025-10-07,R1,0412,tagged,,F,790
2025-10-14,R2,0412,chopped,,,
2025-12-02,R2,,chopped,37,,
"""


def command(season, path, *words):
    output = io.StringIO()
    call_command("package", "--season", season.slug, "--output", str(path), *words, stdout=output)
    return Package(path.read_bytes()).checked(), output.getvalue()


def box(package):
    return package.eml.xpath("//boundingCoordinates/*/text()")


@pytest.mark.no_database
def test_every_stored_column_is_either_catalogued_or_private():
    stored = {"carcasses": SHEET_HEADER} | {kind: each.names for kind, each in LEDGERS.items()}
    public = {kind: set(names) - catalogue.PRIVATE for kind, names in stored.items()}
    assert public == {kind: set(columns) for kind, columns in catalogue.RECORDS.items()}


def test_every_kind_of_record_is_described_truly(season, fill_every_kind):
    fill_every_kind(lambda kind, name: '=1, "é"\n<&>\x0b')
    package = Package.of(season, exact_positions=True)
    assert {f"{kind}.csv" for kind in LEDGERS} <= set(package.files)
    assert package.column("counts.csv", "place") == ['\'=1, "é" <&>']


def test_carcasses_are_as_they_were_entered_with_their_units_and_dates(season):
    upload(season, NOWHERE)
    package = Package.of(season)
    shown = [
        [r[n] for n in ("tag", "count", "fork_length_mm")] for r in package.rows("carcasses.csv")
    ]
    assert shown == [["0412", "NA", "790"], ["0412", "NA", "NA"], ["NA", "37", "NA"]]
    length = package.eml.xpath("//attribute[attributeName='fork_length_mm']//standardUnit/text()")
    assert length == ["millimeter"]
    assert package.says("coverage/temporalCoverage") == "2025-10-07 2025-12-02"
    assert "Oncorhynchus tshawytscha Chinook salmon 161980" in package.says("coverage")


def test_a_reach_in_kilometres_is_given_in_miles(season):
    Reach.objects.filter(code="R1").update(unit="km", upstream=16.09344, downstream=0)
    assert Package.of(season).column("reaches.csv", "upstream_mile")[0] == "10"


def test_an_empty_season_is_valid_and_invents_nothing(bare_season, tmp_path):
    package, said = command(bare_season, tmp_path / "package.zip")
    assert package.says("creator") == package.says("contact") == "River Office"
    assert package.says("coverage/temporalCoverage") == "2021"
    assert not package.eml.xpath("//licensed | //intellectualRights | //geographicCoverage")
    assert all(each in said for each in ("bounding coordinates", "A licence", "The authors"))


def test_the_box_is_a_whole_cell_and_ignores_slips(season):
    upload(season, NOWHERE)
    season.encounter_set.update(latitude=40.58713, longitude=-122.39164)
    for slip in ((0, 0), (40.58713, 122.39164)):
        season.tally_set.update(latitude=slip[0], longitude=slip[1])
        assert box(Package.of(season)) == ["-122.4", "-122.3", "40.6", "40.5"]


def test_the_box_follows_the_streams_line_if_it_has_one(season):
    line = {"points": [[-122.21, 40.33], [-122.44, 40.61]]}
    line["direction"] = RiverLine._meta.get_field("direction").choices[0][0]
    RiverLine.objects.create(stream=season.stream, name="Alder Creek", **line)
    assert box(Package.of(season)) == ["-122.5", "-122.2", "40.7", "40.3"]


def test_the_estimate_has_its_status_and_a_crew_gets_no_draft(reported, signed_in, crew):
    season = reported("Birch Creek", 2024, 2000, status="", limits="1800,2300,90%")
    address = f"/seasons/{season.slug}/package.zip"
    assert Package.of(season).column("estimate.csv", "status")[0] == "draft"
    assert "estimate.csv" not in Package(signed_in(crew).get(address).content).checked().files
    approvals.approve(runs.latest_estimate(season), "preliminary", None)
    package = Package(signed_in(crew).get(address).content).checked()
    total = package.rows("estimate.csv")[0]
    assert [total[name] for name in ("fish", "level", "status")] == ["2000", "0.9", "preliminary"]
    assert "preliminary estimate is 2,000 fish" in package.says("abstract")
    assert "as its source reports it" in package.says("methods")


def test_a_program_chooses_its_own_fields(season, signed_in, biologist):
    fields = {"Girth (mm)": "number", "Fungus": "choice", "Sent": "date", "Waypoint": "number"}
    for label, kind in fields.items():
        key, choices = label[:4].lower(), ["+1", "none"] * (kind == "choice")
        OwnField.objects.create(
            program=season.stream.program, kind="carcasses", key=key, label=label, type=kind, choices=choices
        )  # fmt: skip
    upload(season, NOWHERE)
    values = {"own:girt": 410.5, "own:fung": "+1", "own:sent": "2025-11-01", "own:wayp": 7}
    season.tally_set.update(own_values=values)
    chosen = {"seen_version": 1}
    chosen["own_fields"] = [f"carcasses/{key}" for key in ("girt", "fung", "sent")]
    client = signed_in(biologist)
    page = client.post(f"/seasons/{season.slug}/package/choices/", chosen, follow=True)
    assert "until a biologist chooses them: Carcasses: Waypoint" in page.text
    package = Package.of(season)
    own = {k: v for k, v in package.rows("carcasses.csv")[-1].items() if k.startswith("own")}
    assert own == {"own_girth_mm": "410.5", "own_fungus": "'+1", "own_sent": "2025-11-01"}
    assert "has not chosen to publish: 1." in package.says("methods")


def test_the_people_and_the_licence_are_the_programs_own(season):
    Publisher.objects.create(
        program=season.stream.program,
        agency="Fish Department",
        address="1 River Road\nAlder",
        email="data@example.org",
        authors="Lead B. Biologist\nAnalyst, A.\nCrew van der Leader Jr.\nRiver Tribe\nStatistician",
        licence="CC0-1.0",
    )
    package = Package.of(season)
    creators = [
        [each.findtext(f".//{part}") for part in ("givenName", "surName", "organizationName")]
        for each in package.eml.iter("creator")
    ]
    assert creators == [
        ["Lead B.", "Biologist", None],
        ["A.", "Analyst", None],
        ["Crew", "van der Leader Jr.", None],
        [None, None, "River Tribe"],
        [None, "Statistician", None],
    ]
    assert package.says("contact") == "Fish Department 1 River Road, Alder data@example.org"
    assert package.says("licensed/identifier") == "CC0-1.0"


def test_the_command_takes_the_same_choices(season, tmp_path):
    OwnField.objects.create(
        program=season.stream.program, kind="carcasses", key="gill", label="Gill", type="text"
    )
    upload(season, NOWHERE)
    flags = ("--own-field", "gill", "--licence", "CC-BY-4.0", "--exact-positions")
    package, _ = command(season, tmp_path / "package.zip", *flags)
    assert {"own_gill", "latitude"} <= set(package.rows("carcasses.csv")[0])
    assert package.says("licensed/identifier") == "CC-BY-4.0"
    with pytest.raises(CommandError, match=r"named “Fin”\. It has: Gill"):
        command(season, tmp_path / "other.zip", "--own-field", "Fin")


@pytest.mark.parametrize(
    ("name", "old", "new"),
    [
        ("carcasses.csv", b"790", b"791"),
        ("alder-creek-fall-2025-eml.xml", b"<code>F<", b"<code>W<"),
        ("alder-creek-fall-2025-eml.xml", b">790<", b">789<"),
    ],
)
def test_the_reader_notices_metadata_that_is_untrue(season, name, old, new):
    upload(season, NOWHERE)
    files = Package.of(season).files
    with zipfile.ZipFile(output := io.BytesIO(), "w") as archive:
        for each, content in files.items():
            archive.writestr(each, content.replace(old, new) if each == name else content)
    with pytest.raises(AssertionError):
        Package(output.getvalue()).checked()
