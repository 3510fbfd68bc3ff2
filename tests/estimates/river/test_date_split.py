"""One continuous survey, divided between two runs by a date."""

from copy import deepcopy
from datetime import date

import numpy as np
import pytest

from estimates import approvals, runs
from estimates.methods import registry
from estimates.methods.carcasses import Carcasses
from estimates.methods.cjs.estimator import bare_fit
from estimates.methods.cjs.terms import Model
from estimates.methods.options import Options, no_progress
from estimates.methods.river.recipe import Component
from estimates.methods.river.split import part_of
from estimates.methods.simulate import Scenario, simulate
from estimates.river.presets import PRESETS
from reports.seasons import draft_report
from surveys import seasons
from tests.support import run_jobs, simulated_sheet, upload

pytestmark = pytest.mark.no_database

LAST, FIRST = date(2025, 11, 2), date(2025, 11, 3)
TABLE = "period,examined,marked,from_1,from_2\n1,,26,,\n2,328,112,15,\n3,434,0,2,40"


@pytest.fixture
def late(season):
    return seasons.start_season(season.stream.program, "Alder Creek", "late-fall", 2026)


def test_a_date_splits_one_survey_between_two_runs(river, follow):
    late = seasons.start_season(river.stream.program, "Alder Creek", "late-fall", 2026)
    redds = PRESETS["redds"].recipe.components
    assert follow(river, *redds, end_date=date(2025, 10, 20)).estimate == 200
    run = follow(late, *redds, start_date=date(2025, 10, 21), records_from=river.slug)
    assert run.estimate == 80

    upload(river, "date,reach,new_redds\n2025-12-10,R1,7\n", "redd-counts")
    late.refresh_from_db()
    assert late.estimaterun_set.get(pk=run.pk).is_out_of_date
    run_jobs()
    assert (runs.latest_estimate(river).estimate, runs.latest_estimate(late).estimate) == (200, 94)


@pytest.mark.parametrize("settings", [{"capture": "1"}, {"method": "jolly-seber"}])
def test_the_two_runs_add_up_to_the_whole_survey(season, late, follow, settings):
    upload(season, simulated_sheet(2000))
    spawners = Component("Spawners", "carcasses", settings=settings)
    whole = follow(season, spawners)
    fall = follow(season, spawners, end_date=LAST)
    rest = follow(late, spawners, start_date=FIRST, records_from=season.slug)
    assert fall.estimate + rest.estimate == pytest.approx(whole.estimate)
    assert fall.lower < fall.estimate < fall.upper < whole.lower
    assert "arrived in periods 1 to 5" in fall.result["warnings"][0]["message"]


@pytest.mark.no_database
@pytest.mark.parametrize("method", ["cjs", "cjs-complete"])
def test_a_bare_refit_has_the_full_results_figures(method):
    data = simulate(Scenario(), np.random.default_rng(1)).carcasses()
    full = registry.run(method, data, Options("sex", "1", replicates=0))
    bare = bare_fit(method, data, Model.parse("sex", "1"))
    assert bare.total[0] == full.estimate
    assert np.nan_to_num(bare.arrivals[:, 0]).tolist() == [r.arrivals or 0 for r in full.periods]


@pytest.mark.no_database
@pytest.mark.slow
def test_a_parts_interval_holds_its_true_arrivals():
    design = Scenario(fish=2000)
    rng, held, errors = np.random.default_rng(1), [], []
    for seed in range(300):
        # The simulator's first draw is each fish's period of arrival.
        arrivals = deepcopy(rng).choice(design.periods, design.fish, p=design.arrival_shares())
        season, truth = simulate(design, rng), (arrivals < 5).sum()
        data, options = Carcasses.build(season.histories), Options("1", "1", 100, seed=seed)
        keep = data.schedule.numbers <= 5
        part = part_of(registry.run("cjs", data, options), data, keep, options, no_progress)
        held.append(np.quantile(part[1:], 0.05) <= truth <= np.quantile(part[1:], 0.95))
        errors.append(part[0] / truth - 1)
    assert abs(np.mean(errors)) < 0.03
    assert 0.85 <= np.mean(held) <= 0.95


@pytest.mark.slow
def test_dates_alone_split_the_plain_estimate(season, follow):
    upload(season, simulated_sheet(400))
    run = follow(season, end_date=LAST)
    assert run.estimate < run.parts()[0].estimate


def test_runs_that_overlap_or_share_a_table_are_refused(season, late, follow):
    upload(season, TABLE, "table")
    spawners = Component("Spawners", "carcasses")
    assert "overlap" in follow(late, spawners, start_date=FIRST, records_from=season.slug).error
    fall = follow(season, spawners, end_date=LAST)
    assert fall.result["warnings"][0]["code"] == "table-not-split"
    assert "table" in follow(late, spawners, start_date=FIRST, records_from=season.slug).error


def test_a_split_of_undated_periods_breaks_no_report(river, follow):
    river.periods.update(start_date=None, end_date=None)
    upload(river, "sample,age\nS1,3", "ages")
    run = follow(river, *PRESETS["redds"].recipe.components, end_date=LAST)
    approvals.approve(run, "preliminary", None)
    assert "280 fish" in str(draft_report(river).sections[0])
