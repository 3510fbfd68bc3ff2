"""From a stored season to the methods' data."""

import json
from datetime import date, timedelta

import numpy as np
import pytest

from estimates import inputs
from estimates.methods.registry import METHODS
from estimates.methods.table import RecoveryTable, as_table
from surveys.sheets.entries import NO_TRAITS
from tests.estimates.methods.seasons import CONSTANT, run, simulated
from tests.support import upload


def colour_sheet(data):
    """A season's carcasses as tallies, with each week's marks in that week's colour."""
    examined, marked, recoveries = (part.astype(int) for part in as_table(data).observed)
    lines = ["date,period,reach,action,count,condition,colour,tagged_in"]
    for j in range(len(marked)):
        tallies = [("tagged", marked[j], "fresh", f"shade {j + 1}", "")]
        tallies += [("chopped", recoveries[i, j], "", f"shade {i + 1}", i + 1) for i in range(j)]
        tallies += [
            ("chopped", examined[j] - marked[j] - recoveries[:, j].sum(), "decayed", "", "")
        ]
        day = date(2025, 9, 29) + timedelta(weeks=j)
        lines += [f"{day},{j + 1},R1,{','.join(map(str, row))}" for row in tallies if row[1]]
    return "\n".join(lines)


def test_colour_tags_give_every_methods_estimate_as_numbered_tags_would(season):
    # Tallies have no sex or length, which some methods would use.
    numbered = simulated(fish=2000, spread=0.2).collapsed(by=["freshness"])
    assert upload(season, colour_sheet(numbered)).report["errors"] == []
    coloured = inputs.from_season(season)
    assert coloured.handled == numbered.handled
    for method in METHODS:
        options = CONSTANT if method.startswith("cjs") else {}
        result = run(method, coloured, replicates=50, **options)
        assert result.estimate == pytest.approx(run(method, numbered, **options).estimate), method
        assert result.lower < result.estimate < result.upper


@pytest.mark.no_database
@pytest.mark.parametrize(
    "data",
    [
        simulated(fish=500, measure_chops=False),
        RecoveryTable.build([np.nan, 90, 40], [20, 30, 0], [[0, 5, 2], [0, 0, 9], [0, 0, 0]]),
    ],
)
def test_frozen_input_gives_the_same_result_again(data):
    thawed = inputs.thaw(json.loads(json.dumps(inputs.freeze(data), allow_nan=False)))
    results = [run("jolly-seber", each, replicates=50).to_dict() for each in (data, thawed)]
    assert results[0] == results[1]


@pytest.mark.no_database
@pytest.mark.parametrize(
    ("traits", "adult"),
    [
        ({"sex": "F", "fork_length_mm": 610}, True),
        ({"sex": "M", "fork_length_mm": 610}, False),
        ({"sex": "M", "fork_length_mm": 660, "ad_clip": "yes"}, True),
        ({"fork_length_mm": 800}, True),
        ({"fork_length_mm": 650}, None),
        ({"fork_length_mm": 650, "size": "grilse"}, False),
        ({}, None),
    ],
)
def test_length_decides_between_adult_and_grilse_where_it_can(traits, adult):
    cutoffs = {("F", ""): 610, ("M", ""): 700, ("M", "yes"): 650}
    assert inputs.is_adult(NO_TRAITS._replace(**traits), cutoffs) is adult
