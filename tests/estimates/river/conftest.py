import pytest

from estimates import runs
from estimates.methods.options import Options
from estimates.methods.river.recipe import Recipe
from estimates.river.recipes import save_recipe, stored_recipe
from estimates.settings import RunSettings
from surveys import jobs, setup
from surveys.models import Reach
from tests.support import carcass_sheet, upload


@pytest.fixture
def river(season):
    """Small enough to count by hand. Reach R3 lies outside the study area."""
    setup.save_reach(season, Reach(stream=season.stream, code="R3"), ["redds"], False, None)
    setup.save_protocol(season, {("F", ""): 600, ("M", ""): 700}, None)
    fish = {
        "F,800,fresh,no,spawned": 36,
        "F,800,fresh,yes,partial": 4,
        "F,605,fresh,no,unspawned": 2,
        "F,500,fresh,no,": 8,
        "M,900,fresh,no,": 12,
        "M,650,fresh,no,": 3,
        "M,500,fresh,no,": 5,
        "M,500,decayed,yes,": 30,
    }
    assert upload(season, carcass_sheet(fish)).imported_at
    redds = (
        ""
        "2025-10-15,R1,30\n2025-10-15,R2,10\n2025-10-15,R3,60\n2025-10-29,R1,20\n2025-10-29,R2,0\n2025-10-29,R3,20\n"
    )
    assert upload(season, f"date,reach,new_redds\n{redds}", "redd-counts").imported_at
    counts = "kind,adult_males,adult_females,jacks\ntrap,30,40,99\nbroodstock,5,7,\nharvest,9,,\n"
    assert upload(season, counts, "counts").imported_at
    assert upload(season, "name,estimate,source\nBase,1000,A report\n", "figures").imported_at
    return season


@pytest.fixture
def follow():
    def run_recipe(season, *components, **split):
        save_recipe(season, Recipe(components, **split), stored_recipe(season)[1], None)
        run = runs.start(
            season, RunSettings(options=Options(replicates=300, seed=1)), None, send=False
        )
        jobs.execute(run)
        return run

    return run_recipe
