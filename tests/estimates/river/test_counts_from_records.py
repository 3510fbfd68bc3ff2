from dataclasses import replace

import pytest

from estimates import runs
from estimates.methods.river.recipe import Component, Step
from estimates.river.presets import PRESETS, count_of
from estimates.settings import RunSettings
from tests.support import carcass_sheet, run_jobs, simulated_sheet, upload


def base(*steps, **fields):
    return Component("Spawners", "figure", settings={"figure": "base"}, steps=steps, **fields)


def test_the_upper_sacramento_preset_counts_every_ratio(river, follow):
    females, *others = PRESETS["upper-sacramento"].recipe.components
    run = follow(river, replace(females, base="figure", settings={"figure": "Base"}), *others)
    large_females = 1000 * (40 / 36) * (140 / 60)
    all_females, all_males = large_females * 50 / 40, large_females * (30 / 40) * 20 / 15
    grilse = all_females * 8 / 50 + all_males * 8 / 20
    assert run.estimate == pytest.approx(all_females + all_males + 12 + 9)
    assert run.totals["grilse"] == pytest.approx(grilse)
    assert (run.totals["hatchery"], run.totals["harvest"]) == (12, 9)
    assert run.lower < run.estimate < run.upper
    assert run.result["tables"]["steps"][1]["counts"] == "40 examined / 36 unclipped"


def test_a_subsampled_period_weighs_k_times(river, follow):
    river.periods.filter(number=3).update(sampling_rate=5)
    upload(river, carcass_sheet({"F,800,fresh,yes,": 2}, period=3))
    run = follow(river, base(Step("ad-clips"), sex="F", min_length=610))
    assert run.estimate == pytest.approx(1000 * (40 + 2 * 5) / 36)


def test_a_flight_over_only_the_study_area_does_not_tilt_the_ratio(river, follow):
    upload(river, "date,reach,new_redds\n2025-11-12,R1,500\n2025-11-12,R3,NS\n", "redd-counts")
    assert follow(river, base(Step("redds"))).estimate == pytest.approx(1000 * 140 / 60)
    assert follow(river, base(Step("flight-ratios"))).estimate == pytest.approx(
        1000 * (2.5 + 2) / 2
    )


def test_air_and_ground_counts_of_one_reach_count_once(river, follow):
    upload(river, "date,method,reach,new_redds\n2025-10-30,ground,R1,75\n", "redd-counts")
    assert follow(river, *PRESETS["redds"].recipe.components).estimate == 2 * (75 + 10 + 80)
    from_air = Component(
        "Redds", "redds", settings={"redd_method": "air"}, steps=(Step("air-to-ground"),)
    )
    assert follow(river, from_air).estimate == pytest.approx(140 * 75 / 50)


def test_repeat_counts_are_averaged_and_correct_for_detection(season, follow):
    counts = [(9, 11), (40, 36), (3, 3), (22, 26), (70, 64), (15, 14), (31, 35), (6, 5)]
    rows = [
        f"2025-10-{10 + day},{observer},R1,{redds}"
        for day, pair in enumerate(counts)
        for observer, redds in zip("AB", pair, strict=True)
    ]
    upload(season, "\n".join(["date,observer,reach,new_redds", *rows]), "redd-counts")
    run = follow(season, Component("Redds", "redds", steps=(Step("redd-detection"),)))
    assert run.result["tables"]["steps"][0]["estimate"] == 195
    # Two counts of N redds differ with variance 2Np(1 - p): 93 over 8 pairs gives p near 0.76.
    assert run.estimate == pytest.approx(195 / (1 - 93 / (2 * 195)), rel=0.1)
    assert "no redd count for reach R2" in run.result["warnings"][0]["message"]


def test_eggs_and_the_dam_split_come_from_the_records(river, follow):
    run = follow(river, base(Step("dam", reaches=("R1",)), Step("eggs", value=4000), sex="F"))
    above, below, eggs = (row["estimate"] for row in run.result["tables"]["extras"])
    assert (above, below) == pytest.approx((1000 * 50 / 140, 1000 * 90 / 140))
    assert eggs == pytest.approx(1000 * 4000 * (36 + 4 / 2) / 42)


def test_the_klamath_redds_take_their_grilse_from_scales(river, follow):
    ages = [("F", 2)] * 1 + [("F", 3)] * 9 + [("M", 2)] * 5 + [("M", 4)] * 5
    rows = (f"S{number},{sex},{age}" for number, (sex, age) in enumerate(ages))
    upload(river, "\n".join(["sample,sex,age", *rows]), "ages")
    run = follow(river, PRESETS["klamath"].recipe.components[1])
    assert (run.totals["adult"], run.totals["grilse"]) == pytest.approx((72 + 80, 8 + 80))


@pytest.mark.parametrize(
    ("component", "words"),
    [
        (base(Step("males", counted_at="dam"), sex="F"), "no dam counts"),
        (base(Step("ad-clips"), sex="M", size="grilse", min_length=1500), "“unclipped” is 0"),
        (count_of("hatchery", "Returns", "hatchery"), "Returns: The season has no hatchery counts"),
        (Component("Old", "figure", settings={"figure": "Lost"}), "no reported figure “Lost”"),
    ],
)
def test_missing_counts_are_refused_and_never_taken_as_zero(river, follow, component, words):
    run = follow(river, component)
    assert run.status == "failed"
    assert words in run.error


def test_with_a_recipe_a_carcass_estimate_is_not_the_seasons_figure(season, follow):
    upload(season, simulated_sheet())
    doubled = Component(
        "Spawners", "carcasses", settings={"capture": "1"}, steps=(Step("factor", value=2),)
    )
    run = follow(season, doubled)
    alone = runs.start(season, RunSettings.from_dict({"method": "cjs", "capture": "1"}), None)
    run_jobs()
    alone.refresh_from_db()
    assert run.estimate == pytest.approx(2 * alone.estimate)
    assert run.upper - run.lower == pytest.approx(2 * (alone.upper - alone.lower), rel=0.25)
    assert not alone.is_whole_run
    assert runs.latest_estimate(season) == run
