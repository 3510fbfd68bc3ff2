"""Records built from the counts in Snider, Reavis and Hill (1998) give their printed totals."""

from statistics import fmean

import pytest

from estimates.examples import sacramento_1997
from estimates.examples.loading import add_reach
from reports.outline import build_sections
from reports.sections.subject import Subject
from surveys import seasons, setup
from tests.support import tables_of, upload

pytestmark = pytest.mark.no_database

FRESH = (14, 108, 312, 280, 247, 139, 103, 48, 57, 49, 38, 53)
DECAYED = (16, 123, 791, 938, 1415, 1197, 824, 305, 246, 190, 138, 123)


def sections(season, *keys):
    return build_sections(Subject(season, None), keys)


def tables(season, *keys):
    return tables_of(sections(season, *keys))


def printed(season, key, title):
    """A table's cells as they are shown, by the first of each row."""
    blocks = sections(season, key)[0].blocks
    table = next(b for b in blocks if hasattr(b, "rows") and b.title == title)
    return {first: " ".join(rest).strip() for first, *rest in table.texts()}


def upload_tallies(season, columns, counts):
    """`counts` has the twelve periods' numbers for each set of values."""
    rows = [
        f"{period},chopped,{values},{count}"
        for values, by_period in counts.items()
        for period, count in enumerate(by_period, 1)
        if count
    ]
    upload(season, "\n".join([f"period,action,{columns},count", *rows]))


def upload_lengths(season, samples):
    """Each sample is (period, sex, number, mean, shortest, longest), in cm."""
    rows = []
    for period, sex, number, mean, shortest, longest in samples:
        others = (number * mean - shortest - longest) / (number - 2)
        lengths = (shortest, longest, *[others] * (number - 2))
        rows += [f"{period},chopped,{sex},{10 * cm:.2f}" for cm in lengths]
    upload(season, "\n".join(["period,action,sex,fork_length_mm", *rows]))


@pytest.fixture
def program(program):
    program.length_unit, program.distance_unit, program.temperature_unit = "cm", "ft", "F"
    program.save()
    return program


@pytest.fixture
def sacramento(program):
    season = seasons.start_season(program, "Sacramento River", "fall", 1997)
    miles = (298.5, 295.0, 292.0, 284.0, 273.0)
    for i in range(4):
        add_reach(
            season,
            ["carcasses"],
            code=str(i + 1),
            name="",
            upstream=miles[i],
            downstream=miles[i + 1],
        )
    sacramento_1997.load_printed_tables(season)
    return season


def test_tables_1_to_3_have_the_printed_lengths_conditions_and_totals(sacramento):
    assert printed(sacramento, "reaches", "Reaches")["4"] == "284.0–273.0 11.0 carcasses"
    assert "4 reaches totalling 25.5 mi" in str(sections(sacramento, "reaches"))
    periods = printed(sacramento, "conditions", "Survey information")
    assert periods["1"] == "29 Sep–2 Oct 6,300 10.0 54.0 30"
    found = tables(sacramento, "conditions", "carcasses")
    # Table 3's rows are not totalled, but must add up to table 2's fresh and decayed.
    every = [*map(sum, zip(FRESH, DECAYED, strict=True)), 7754]
    assert [row[-1] for row in found["Survey information"].values()] == every
    handled = found["Carcasses tagged and chopped"]
    assert [row[-1] for row in handled.values()] == every
    assert handled["Total"][:-1] == [1694, 521, 2172, 420, 1444, 397, 938, 168]
    # The text has 28, 34, 24 and 14%, but 2,215 / 7,754 is 28.6% and 2,592 / 7,754 is 33.4%.
    shares = [round(100 * found["Carcasses by reach"][code][1]) for code in "1234"]
    assert shares == [29, 33, 24, 14]
    words = str(sections(sacramento, "conditions", "carcasses"))
    assert "from 53.0 °F in periods 11–12 to 57.0 °F in periods 3 and 5" in words
    assert "from 5.0 ft in period 8 to 12.0 ft in periods 3–4" in words
    assert "peaked in period 5" in words


def test_tables_11_and_12_have_the_printed_margins_and_years(sacramento):
    matrix = printed(sacramento, "matrix", "Mark-recovery matrix: Fresh and decayed adults")
    recovered = [matrix[str(period)].split()[-2] for period in range(2, 13)]
    assert " ".join(recovered) == "4 29 249 370 373 233 112 66 27 25 6"
    assert matrix["Total"].startswith("6 39 333 359 358 203 101 44 28 23 1,494")
    assert "5,783 tagged carcasses and recaptured 1,494 (26%)" in str(
        sections(sacramento, "matrix")
    )
    (years,) = sections(sacramento, "every-year")
    text, table, chart = years.blocks
    assert (chart.x[3], chart.series[0].values[3]) == (1959, 249600)
    assert table.rows[0] == [1956, 84716, 1976, 43612]
    assert table.rows[-1] == [1975, 52248, None, None]
    assert "from 15,784 in 1977 to 249,600 in 1959" in text.text
    # The printed mean takes in three years of a shorter stretch of river, which ours leaves out.
    to_red_bluff = sacramento_1997.TO_RED_BLUFF
    joined = (*to_red_bluff, *sacramento_1997.CARCASS_SURVEYS.values(), 26191)
    assert fmean(joined) == pytest.approx(66779, abs=1)
    assert f"averaged {fmean(to_red_bluff):,.0f} fish" in text.text


def test_table_2_totals_fresh_and_decayed(season):
    upload_tallies(season, "condition", {"fresh": FRESH, "decayed": DECAYED})
    assert printed(season, "conditions", "Survey information")["Total"] == "1,448 6,306 7,754"


@pytest.mark.slow
def test_table_4_works_out_both_sexes_and_the_season_from_each_sex_and_period(season):
    males = (
        (9, 64.4, 42, 105), (67, 84.0, 49, 105), (111, 85.7, 54, 111), (86, 87.1, 45, 112),
        (83, 83.5, 51, 108), (46, 84.3, 51, 100), (29, 84.8, 52, 103), (19, 84.6, 60, 101),
        (26, 83.5, 53, 105), (22, 83.0, 44, 106), (23, 84.2, 44, 109), (27, 82.0, 55, 107),
    )  # fmt: skip
    females = (
        (5, 79.6, 71, 88), (41, 78.9, 65, 98), (127, 79.5, 64, 98), (119, 79.0, 64, 94),
        (112, 77.4, 59, 94), (89, 79.1, 63, 95), (60, 79.0, 62, 95), (29, 77.4, 58, 98),
        (26, 80.7, 66, 95), (26, 81.0, 67, 92), (15, 84.6, 71, 94), (22, 83.2, 62, 93),
    )  # fmt: skip
    by_sex = (("M", males), ("F", females))
    upload_lengths(
        season, [(n, sex, *row) for sex, rows in by_sex for n, row in enumerate(rows, 1)]
    )
    *periods, total = tables(season, "lengths")["Fork length by period (cm)"].values()
    assert [row[0] for row in periods] == [14, 108, 238, 205, 195, 135, 89, 48, 52, 48, 38, 49]
    # Each sex's mean is printed to 0.1 cm, so the mean of both can be out by as much.
    means = [69.9, 82.1, 82.4, 82.4, 80.0, 80.9, 80.9, 80.3, 82.1, 82.0, 84.4, 82.5]
    assert [row[1] for row in periods] == pytest.approx(means, abs=0.1)
    assert (periods[0][2], periods[7][2]) == ("42–105", "58–101")
    assert total[0::3] == [1219, 548, 671]
    assert total[1::3] == pytest.approx([81.6, 84.4, 79.2], abs=0.1)
    assert total[2::3] == ["42–112", "42–112", "58–98"]


@pytest.mark.slow
def test_table_5_divides_each_sex_at_its_own_length(season):
    # Grilse are males up to 72 cm and females up to 66 cm, measured to the whole centimetre.
    setup.save_protocol(season, {("F", ""): 670, ("M", ""): 730}, None)
    samples = [("F", 22, 63.8, 58, 66), ("F", 649, 79.7, 67, 98)]
    samples += [("M", 94, 61.7, 42, 72), ("M", 454, 89.0, 73, 112)]
    upload_lengths(season, [(2, *sample) for sample in samples])
    found = printed(season, "lengths", "Fork length of grilse and adults (cm)")
    assert found["Number"] == "22 649 94 454"
    assert found["Mean"] == "63.8 79.7 61.7 89.0"
    assert found["Range"] == "58–66 67–98 42–72 73–112"
    # The lengths are not printed. Ours give the first group √((5.8² + 2.2² + 20 × 0.18²) / 21).
    assert found["Standard deviation"].startswith("1.4 ")


def test_tables_6_and_7_have_the_printed_percentages(season):
    counts = {
        "M,adult": (3, 57, 99, 78, 65, 38, 26, 17, 19, 15, 18, 19),
        "F,adult": (5, 39, 122, 117, 108, 86, 58, 27, 25, 26, 15, 21),
        "M,grilse": (6, 10, 12, 8, 18, 8, 3, 2, 7, 7, 5, 8),
        "F,grilse": (0, 2, 5, 2, 4, 3, 2, 2, 1, 0, 0, 1),
    }
    upload_tallies(season, "sex,size", counts)
    ages = printed(season, "sex-and-age", "Adults and grilse by period")
    assert ", ".join(ages.values()).replace("%", "") == (
        "8 57 6 43, 96 89 12 11, 221 93 17 7, 195 95 10 5, 173 89 22 11, 124 92 11 8, 84 94 5 6, "
        "44 92 4 8, 44 85 8 15, 41 85 7 15, 33 87 5 13, 40 82 9 18, 1,103 90 116 10"
    )
    sexes = printed(season, "sex-and-age", "Sex by period")
    # Period 6's female grilse are printed as 17%, but 3 / 11 is 27%.
    assert ", ".join(sexes.values()).replace("%", "") == (
        "3 38 5 62 6 100 0 0, 57 59 39 41 10 83 2 17, 99 45 122 55 12 71 5 29, "
        "78 40 117 60 8 80 2 20, 65 38 108 62 18 82 4 18, 38 31 86 69 8 73 3 27, "
        "26 31 58 69 3 60 2 40, 17 39 27 61 2 50 2 50, 19 43 25 57 7 88 1 12, "
        "15 37 26 63 7 100 0 0, 18 55 15 45 5 100 0 0, 19 48 21 52 8 89 1 11, "
        "454 41 649 59 94 81 22 19"
    )
    words = str(sections(season, "sex-and-age"))
    assert "females (59%) outnumbered males by 1.4 to 1" in words
    assert "Adults were most numerous in period 3 and grilse in period 5." in words


def test_table_8_has_the_printed_percentages(season):
    counts = {
        "F,fresh,spawned": (5, 37, 117, 100, 99, 80, 53, 26, 24, 19, 8, 19),
        "F,fresh,partial": (0, 2, 2, 7, 6, 3, 0, 0, 0, 0, 0, 0),
        "F,fresh,unspawned": (0, 2, 5, 6, 5, 3, 2, 1, 1, 1, 3, 3),
        "F,fresh,": (0, 0, 3, 6, 2, 3, 5, 2, 1, 6, 4, 0),  # measured, less checked
    }
    upload_tallies(season, "sex,condition,spawn_status", counts)
    found = printed(season, "spawning", "Spawning success")
    # Period 4's spawned are printed as 89%, but 100 / 113 is 88.5%, just under the half.
    assert ", ".join(found.values()).replace("%", "") == (
        "5 5 5 100 0 0 0 0, 41 41 37 90 2 5 2 5, 127 124 117 94 2 2 5 4, 119 113 100 88 7 6 6 5, "
        "112 110 99 90 6 5 5 5, 89 86 80 93 3 3 3 3, 60 55 53 96 0 0 2 4, 29 27 26 96 0 0 1 4, "
        "26 25 24 96 0 0 1 4, 26 20 19 95 0 0 1 5, 15 11 8 73 0 0 3 27, 22 22 19 86 0 0 3 14, "
        "671 639 587 92 20 3 32 5"
    )
