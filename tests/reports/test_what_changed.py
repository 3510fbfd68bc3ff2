"""The annual summary's opening page, order and doubts. The figures are invented."""

from estimates import approvals, runs
from reports import formats
from reports.annual.redd_shares import shares_table
from reports.annual.summary import Year, annual_summary
from reports.document import Figure, Table, Text
from surveys.changes.writing import save
from surveys.geo import DIRECTIONS
from surveys.models import AnnualFigure, RiverLine, Stream
from surveys.seasons import stream_slug
from surveys.stream_order import StreamOrder
from tests.support import run_jobs, tables_of, upload


def stream(program, name, **fields):
    return Stream.objects.create(program=program, name=name, slug=stream_slug(name), **fields)


def history(program, name, by_year, **fields):
    river = program.streams.filter(name=name).first() or stream(program, name)
    for year, total in by_year.items():
        save(AnnualFigure(stream=river, run="fall", year=year, total=total, **fields), None)


def names(program):
    return [each.name for each in StreamOrder(program.streams.all()).streams]


def test_the_opening_compares_like_streams_and_names_the_rest(program):
    history(program, "Alder Creek", {2024: 1000}, method="Schaefer")
    history(program, "Alder Creek", {2025: 1500}, method="Jolly-Seber", source="A memo")
    history(program, "Birch Creek", {2024: 1000, 2025: 900})
    history(program, "Cedar Creek", {2024: 70})
    history(program, "Elk Creek", {2025: 5000}, is_preliminary=True)
    revised = AnnualFigure.objects.get(total=900)
    revised.total = 700
    save(revised, None)
    summary = annual_summary(Year([program], 2025))
    for words in (
        "2,200 fish against 2,000, a change of +10% (Table 1).",
        "Largest rise: Alder Creek fall run, up 500 (+50%).",
        "Largest fall: Birch Creek fall run, down 300 (−30%).",
        "Alder Creek fall run, from Schaefer to Jolly-Seber",
        "a figure in 2024: Cedar Creek fall run (70 then).",
        "no figure here for 2024: Elk Creek fall run.",
        "Birch Creek fall run, from 900 to 700",
        "Still preliminary: Elk Creek fall run.",
    ):
        assert words in str(summary.sections[0])
    assert "1,500 fish (Jolly-Seber; A memo). The figure is 50% above that of 2024 (1,000)" in str(
        summary
    )
    cited = {link.key for b in summary.blocks() if isinstance(b, Text) for link in b.links}
    assert cited == {b.key for b in summary.blocks() if isinstance(b, Table | Figure)}
    assert formats.render(summary, "csv").decode().splitlines()[:2] == [
        "Stream,Run,Fish,Place not given,Size not given,Change on last year,Status,Extent,Method,Source",
        "Alder Creek,fall,1500,1500,1500,0.5,final,Whole river (assumed),Jolly-Seber,A memo",
    ]


def test_a_large_doubt_stands_beside_the_figure(program, season, manager, signed_in):
    """Four recoveries are too few to rest a season on."""
    upload(
        season, "period,examined,marked,from_1,from_2\n1,,26,,\n2,328,12,1,\n3,434,0,1,2", "table"
    )
    run_jobs()
    approvals.approve(runs.latest_estimate(season), "preliminary", None)
    year = Year([program], season.year)
    doubt, *_ = year.doubts(year.figures[0])
    row = tables_of(annual_summary(year).sections)["Fall run"][season.stream.name]
    assert any(str(cell).startswith(("May be", "Unreliable")) for cell in row)
    assert doubt.sentence in signed_in(manager).get("/").text


def test_known_streams_go_from_north_to_south_until_the_program_numbers_them(
    program, biologist, signed_in
):
    for name in ("American River", "Aspen Creek", "Yuba River", "Clear Creek"):
        last = stream(program, name)
    assert names(program) == ["Clear Creek", "Yuba River", "American River", "Aspen Creek"]
    aspen = program.streams.get(name="Aspen Creek")
    assert StreamOrder(program.streams.all()).unplaced == [aspen]
    given = {f"stream-{aspen.pk}": 1, f"stream-{last.pk}": 2}
    signed_in(biologist).post(f"/history/{program.slug}/streams/order/", given)
    assert names(program) == ["Aspen Creek", "Clear Creek", "Yuba River", "American River"]


def test_lines_on_the_map_place_streams_and_a_basin_stays_together(program):
    for name, basin, north in (
        ("Mill Creek", "A", 44.0),
        ("Fir Creek", "B", 45.0),
        ("Oak Creek", "A", 46.0),
    ):
        points = [[-123, north], [-122.9, 50 - north / 10]]
        river = stream(program, name, basin=basin)
        RiverLine.objects.create(
            stream=river, name=name, points=points, direction=next(iter(dict(DIRECTIONS)))
        )
    assert names(program) == ["Oak Creek", "Mill Creek", "Fir Creek"]


def test_redds_by_run_are_kanos_table_2():
    """Kano (2006), table 2. The first eight reaches are above the Red Bluff Diversion Dam."""
    counts = {
        "late-fall": (87, 18, 22, 18, 0, 0, 0, 0, 0, 4, 0, 0, 0),
        "winter": (578, 151, 143, 3, 0, 0, 0, 0, 3, 0, 0, 0, 0),
        "spring": (5, 7, 1, 6, 3, 0, 0, 0, 0, 0, 0, 0, 0),
        "fall": (221, 77, 183, 739, 412, 644, 370, 207, 610, 166, 95, 93, 12),
    }
    by_run = {run: dict(zip("ABCDEFGHIJKLM", redds, strict=True)) for run, redds in counts.items()}
    rows = {first: rest for first, *rest in shares_table("", by_run, frozenset("ABCDEFGH")).texts()}
    assert rows["A"][1::2] == ["58.4%", "65.8%", "22.7%", "5.8%"]
    assert rows["D"][1::2] == ["12.1%", "0.3%", "27.3%", "19.3%"]
    assert rows["Above the dam"][1::2] == ["97.3%", "99.7%", "100.0%", "74.5%"]
    assert rows["Below the dam"][1::2] == ["2.7%", "0.3%", "0.0%", "25.5%"]
    assert rows["All reaches"][::2] == ["149", "878", "22", "3,829"]
