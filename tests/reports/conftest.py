import pytest

from estimates import approvals, runs
from estimates.methods.river.recipe import Component, Recipe
from estimates.river.recipes import save_recipe
from surveys import seasons
from tests.support import run_jobs, upload


@pytest.fixture
def reported(program):
    """A season whose figure is reported, with 90% limits if it is given them."""

    def make(stream, year, fish, status="final", limits=",,", run="fall", owner=program):
        season = seasons.start_season(owner, stream, run, year)
        upload(
            season,
            f"name,estimate,lower,upper,level,source\nRun,{fish},{limits},A report",
            "figures",
        )
        save_recipe(
            season, Recipe((Component("Run", "figure", settings={"figure": "Run"}),)), 0, None
        )
        run_jobs()
        if status:
            approvals.approve(runs.latest_estimate(season), status, None)
        return season

    return make
