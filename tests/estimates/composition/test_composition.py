import numpy as np
import pandas as pd
import pytest

from estimates.composition.fish import season_fish
from estimates.composition.lengths import suggested_cutoff
from estimates.composition.shares import mean, share
from reports.seasons import build_sections
from reports.sections.subject import Subject
from surveys import setup
from tests.support import carcass_sheet, simulated_sheet, tables_of, upload


def tables(season, *keys):
    return tables_of(build_sections(Subject(season, None), keys))


def fish_of(lengths):
    return pd.DataFrame({"length": np.round(lengths), "count": 1.0, "rate": 1.0, "fish": 1.0})


def test_shares_and_means_have_the_textbook_intervals():
    fish = fish_of(np.arange(1, 101))
    # Wilson's 90% limits for 20 of 100, and t(99) = 1.6604 with s = 29.011.
    assert share(fish, fish["length"] <= 20) == pytest.approx((100, 0.2, 0.1425, 0.2733), abs=1e-4)
    assert mean(fish, fish["length"]) == pytest.approx((100, 50.5, 45.683, 55.317), abs=1e-3)


def test_a_subsampled_fish_counts_k_times_but_adds_no_false_precision(season):
    season.periods.filter(number=3).update(sampling_rate=4)
    upload(season, carcass_sheet({"F,800,fresh,no,": 20}))
    upload(season, carcass_sheet({"M,900,fresh,no,": 20}, period=3))
    found, size, females, lower, upper = tables(season, "sex-and-age")["Sex, size and ad-clips"][
        "Females, of all sexed carcasses"
    ]
    assert (found, size, females) == (20, 40, 0.2)
    assert upper - lower > 0.2  # 100 fish handled would give 0.13
    assert tables(season, "lengths")["Fork length by period (mm)"]["Total"][:2] == [40, 880]


def test_each_fish_counts_once_and_tallies_count_in_full(season):
    upload(
        season,
        "date,reach,tag,action,count,sex,condition,river_mile\n"
        "2025-10-07,R1,1,tagged,,F,fresh,299\n2025-10-14,R2,1,recaptured,,,,294\n"
        "2025-10-21,R2,1,chopped,,,,293.5\n2025-10-21,R2,,chopped,37,,skeleton,\n",
    )
    found = tables(season, "carcasses", "survey-life")
    assert found["Carcasses tagged and chopped"]["Total"] == [1, 0, 0, 37, 38]
    assert found["Carcasses by reach"]["R2"][-1] == pytest.approx(37 / (10 * 1.609344))
    assert found["Timing"]["50%"][0] == "7 Oct 2025"
    assert found["Carcass drift"]["Females"][:2] == [1, pytest.approx(5.5 * 1.609344)]


def test_pre_spawn_mortality_is_of_fresh_females_by_week(season):
    upload(
        season,
        carcass_sheet(
            {
                "F,800,fresh,no,unspawned": 3,
                "F,800,fresh,no,spawned": 9,
                "F,800,decayed,no,unspawned": 5,
            }
        ),
    )
    upload(season, carcass_sheet({"F,800,fresh,no,spawned": 8}, period=4))
    weeks = tables(season, "spawning")["Spawning success"]
    checked_and_unspawned = {week: (row[1], row[-1]) for week, row in weeks.items()}
    assert checked_and_unspawned == {2: (12, 0.25), 4: (8, 0), "Total": (20, 0.15)}


def test_scale_ages_show_progress_to_the_target(season):
    rows = "".join(f"2,chopped,F,800,{number:03d}\n" for number in range(1, 56))
    upload(season, f"period,action,sex,fork_length_mm,scale_sample\n{rows}")
    upload(season, "sample,age\n1,2\n2,3\n3,3\n4,3\n5,\n999,4\n", "ages")
    (section,) = build_sections(Subject(season, None), ["sex-and-age"])
    assert "55 scale samples, 10% of the target of 550, and the laboratory has aged 5." in str(
        section
    )
    assert tables_of([section])["Age from scales"][3][:2] == [3, 0.6]
    assert season.flags.get(code="unknown-scale").subject == "999"


def test_survey_life_is_the_simulated_one(season):
    upload(season, simulated_sheet(fish=3000))
    _, _, lower, upper = tables(season, "survey-life")["Carcass survey life"]["All"]
    assert lower < -7 / np.log(0.6) < upper < 1.5 * lower


def test_the_suggested_cutoff_is_where_the_two_ages_cross():
    rng = np.random.default_rng(1)
    lengths = np.append(rng.normal(550, 40, 300), rng.normal(830, 70, 1200))
    assert suggested_cutoff(fish_of(lengths)) == pytest.approx(645, abs=15)
    assert suggested_cutoff(fish_of(lengths[300:])) is None


def test_a_moved_cutoff_reclassifies_the_fish(signed_in, biologist, season):
    upload(season, carcass_sheet({"M,640,fresh,no,": 1, "M,900,fresh,no,": 1}))
    setup.save_protocol(season, {("M", ""): 600}, None)
    client, url = signed_in(biologist), f"/seasons/{season.slug}/cutoffs/"
    assert 'data-lengths="640:1 900:1"' in client.get(url).text
    client.post(url, {"M": 650, "version": season.version})
    assert list(season_fish(season)["age_class"]) == ["grilse", "adult"]


def test_conditions_are_summarised(season):
    upload(
        season,
        (
            "date,reach,action,flow_cfs,water_temp_f,weather\n2025-10-07,R1,no "
            "fish,900,50,Rain\n2025-10-08,R2,no fish,1100,59,rain\n"
        ),
    )
    found = tables(season, "conditions")
    assert found["Conditions"]["Water temperature (°C)"] == [2, 12.5, 10, 15]
    assert found["Survey information"][2] == ["7–8 Oct", 1000, 12.5]
    assert found["Effort and weather"][2] == [2, 2, "rain (2)"]
