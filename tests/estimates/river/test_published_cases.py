"""The expansions that the agencies printed: Kano (2006), Snider et al. (1998), Gough et al. (2018)."""

import numpy as np
import pytest

from estimates.methods.notices import EstimateError
from estimates.methods.options import Options
from estimates.methods.river.detection import detection
from estimates.methods.river.figures import counted, draws_within
from estimates.methods.river.recipe import Component, Recipe, Step
from estimates.methods.river.total import Start, river_total

pytestmark = pytest.mark.no_database


def part(fish, *steps, base="figure", **fields):
    return fish, Component("Spawners", base, steps=steps, **fields)


def follow(*parts, replicates=4000):
    options = Options(replicates=replicates, seed=1)
    starts = [Start(counted("reported", fish, options), "Base") for fish, _ in parts]
    recipe = Recipe(tuple(component for _, component in parts))
    return river_total(recipe, starts, [[{}] * len(c.steps) for _, c in parts], options)


def ratio(kind, top, bottom, sex=""):
    return Step(kind, sex, top=top, bottom=bottom)


def named(result, table="totals", key="name"):
    return {row[key]: row["estimate"] for row in result.tables[table]}


ADULT_FEMALES = {"sex": "F", "size": "adult"}
SACRAMENTO_FALL = part(
    4808,
    ratio("ad-clips", 588, 546),
    ratio("redds", 3829, 405),
    ratio("males", 331, 430),
    ratio("grilse", 5, 588, "F"),
    ratio("grilse", 15, 259, "M"),
    **ADULT_FEMALES,
)
KLAMATH_REDDS = part(
    478,
    Step("males", size="adult", value=1),
    Step("split-size", "F", value=0.082),
    Step("grilse", "M", value=0.534),
    Step("eggs", value=2551),
    base="redds",
    sex="F",
)
WINTER = (ratio("redds", 878, 872), ratio("males", 64, 137))
WINTER += (ratio("grilse", 15, 1997, "F"), ratio("grilse", 64, 312, "M"))
CASES = {
    "Sacramento fall 2003": ([SACRAMENTO_FALL], 89234),
    "Sacramento winter 2003": ([part(5143, *WINTER, **ADULT_FEMALES), part(85)], 8218),
    "Sacramento late-fall 2003": ([part(4681, ratio("redds", 149, 127))], 5492),
    "Sacramento fall 1997": ([part(23572, Step("grilse", value=0.10), size="adult")], 26191),
    "American 2003": (
        [part(146945, Step("grilse", value=0.073), size="adult"), part(14887), part(5226)],
        178630,
    ),
    "Stanislaus 2003": ([part(5141), part(191, Step("recovery-rate", value=0.251))], 5902),
    "Klamath redds 2017": ([KLAMATH_REDDS], 917 + 587),
    "Mill Creek spring 2003": ([part(713, Step("factor", value=2))], 1426),
}


@pytest.mark.parametrize("case", CASES)
def test_each_published_case_comes_out(case):
    parts, total = CASES[case]
    assert round(follow(*parts).estimate) == total


def test_klamath_redds_give_the_printed_adults_and_age_two_fish():
    totals = named(follow(KLAMATH_REDDS))
    assert (round(totals["adult"]), round(totals["grilse"])) == (917, 587)


def test_klamath_eggs():
    result = follow(part(4740, Step("eggs", top=1916, bottom=41, value=2551)), KLAMATH_REDDS)
    assert [round(row["estimate"] / 1e6, 1) for row in result.tables["extras"]] == [4.9, 1.2]


def test_sacramento_splits_as_kanos_table_6_does():
    split = {
        (row["sex"], row["size"]): row["estimate"]
        for row in follow(SACRAMENTO_FALL).tables["split"]
    }
    printed = {
        ("F", "adult"): 48951,
        ("M", "adult"): 37680,
        ("F", "grilse"): 416,
        ("M", "grilse"): 2182,
    }
    assert split == pytest.approx(printed, rel=0.001)


def test_sacramentos_error_is_the_delta_methods_and_the_redds_add_the_most():
    redds, clips = 1 / 405 - 1 / 3829, 1 / 546 - 1 / 588
    males = (39862 / 89229) ** 2 * (1 / 331 + 1 / 430)
    grilse = (416 / 89229) ** 2 / 5 + (2182 / 89229) ** 2 * (1 / 15 + 1 / 259)
    variance = redds + clips + males + grilse
    result = follow(SACRAMENTO_FALL, replicates=20000)
    assert result.se / result.estimate == pytest.approx(variance**0.5, rel=0.03)
    most = max(result.tables["steps"], key=lambda row: row["share"] or 0)
    assert "redds" in most["label"]
    assert most["share"] == pytest.approx(redds / variance, abs=0.03)


def test_the_dam_splits_the_run_as_printed():
    sides = named(follow(part(89229, Step("dam", value=0.745))), "extras", "label")
    assert [round(fish) for fish in sides.values()] == [66476, 22753]


def test_the_full_chain_keeps_large_and_adult_apart():
    steps = (ratio("males", 50, 100), ratio("small", 440, 400, "F"), ratio("small", 300, 200, "M"))
    steps += (ratio("split-size", 22, 440, "F"), ratio("split-size", 120, 300, "M"))
    result = follow(part(1000, *steps, sex="F", min_length=610), part(70, destination="harvest"))
    assert named(result) == pytest.approx(
        {"in-river": 1850, "harvest": 70, "adult": 1045 + 450, "grilse": 55 + 300, "unsized": 70}
    )


def test_steps_that_share_counts_share_their_draws():
    """With one cut-off for both, small fish are added and taken off again: adults cannot vary."""
    steps = (ratio("small", 440, 400, "F"), ratio("split-size", 40, 440, "F"))
    rows = {
        row["name"]: row
        for row in follow(part(1000, *steps, sex="F", min_length=610)).tables["totals"]
    }
    assert rows["adult"] == {
        "name": "adult",
        "estimate": pytest.approx(1000),
        "lower": None,
        "upper": None,
    }
    assert rows["grilse"]["lower"] < 100 < rows["grilse"]["upper"]


def test_the_mean_of_flights_is_not_the_pooled_ratio():
    result = follow(part(1000, Step("flight-ratios", flights=((10, 20), (100, 400), (50, 150)))))
    assert result.estimate == pytest.approx(3000)
    assert result.lower < 2000 < 4000 < result.upper


def test_butte_creeks_part_surveyed_reaches():
    factor = 6000 / 2400  # the plan's F = E / (C + T)
    assert follow(part(6000, ratio("part-surveyed", 120, 2400))).estimate == pytest.approx(
        6000 + factor * 120
    )


def test_ground_counts_correct_air_counts_and_a_component_can_be_subtracted():
    redds = part(100, ratio("air-to-ground", 90, 60), Step("factor", value=2.5))
    assert follow(redds, part(75, subtract=True)).estimate == pytest.approx(300)


def test_a_part_with_no_variance_is_named():
    result = follow(part(713, ratio("redds", 20, 10), Step("factor", value=2)))
    (notice,) = result.warnings
    assert "leaves them out" in notice.message
    assert "multiply by: 2" in notice.message
    assert follow(*CASES["Mill Creek spring 2003"][0]).lower is None


@pytest.mark.parametrize(
    ("step", "count"),
    [
        (ratio("redds", 30, 0), "redds in the study area"),
        (ratio("males", 3, 0), "females"),
        (Step("recovery-rate", value=0), "recovered"),
        (Step("grilse", value=1), "adults"),
        (
            Step("flight-ratios", flights=((0, 9), (4, 9))),
            "redds in the study area on one of the flights",
        ),
    ],
)
def test_a_zero_denominator_is_refused_by_name(step, count):
    with pytest.raises(EstimateError, match=f"Spawners, step “.*zero denominator.*“{count}”"):
        follow(part(100, step, **ADULT_FEMALES))


@pytest.mark.parametrize(
    ("steps", "fields"),
    [
        ([ratio("males", 1, 1)], {}),
        ([ratio("males", 1, 1)] * 2, ADULT_FEMALES),
        ([ratio("grilse", 1, 9)], {}),
        ([ratio("grilse", 1, 9, "F"), ratio("grilse", 1, 9)], ADULT_FEMALES),
        ([ratio("redds", 405, 3829)], {}),
        ([Step("grilse", value=7.3)], ADULT_FEMALES),
    ],
)
def test_steps_that_would_count_fish_twice_or_upside_down_are_refused(steps, fields):
    with pytest.raises(EstimateError, match="Spawners, step"):
        follow(part(100, *steps, **fields))


def test_a_reported_interval_keeps_its_limits():
    draws = draws_within(4740, 3955, 6564, 0.95, np.random.default_rng(1), 200_000)
    assert np.quantile(draws, [0.025, 0.5, 0.975]) == pytest.approx([3955, 4740, 6564], rel=0.005)


def test_repeat_counts_give_the_true_detection_rate():
    rng = np.random.default_rng(4)
    redds = rng.negative_binomial(2, 2 / 42, 120)
    rates = detection(rng.binomial(redds[:, None], 0.8, (120, 3)).tolist(), rng, 2000)
    lower, upper = np.quantile(rates[1:], [0.01, 0.99])
    assert lower < 0.8 < upper < lower + 0.15
    with pytest.raises(EstimateError, match="at least 5 reaches"):
        detection([[4, 5], [7, 7]], rng, 10)
