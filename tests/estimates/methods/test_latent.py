import tracemalloc

import numpy as np
import pytest

from estimates.methods import latent
from estimates.methods.options import Options
from estimates.methods.simulate import Scenario, simulate
from estimates.methods.table import as_table

CASES = ("condition recorded", "condition inferred")


def season(case, scenario):
    carcasses = simulate(scenario, np.random.default_rng(1)).carcasses()
    return carcasses if case == "condition recorded" else as_table(carcasses)


@pytest.mark.parametrize("case", CASES)
def test_a_seed_gives_the_same_interval_and_no_seed_moves_the_estimate(case):
    data = season(case, Scenario(3000, 20, sampling_rate=2, fresh_periods=1))
    first, again, other = (latent.run(data, Options(seed=seed)) for seed in (7, 7, 8))
    assert first.replicates.tolist() == again.replicates.tolist() != other.replicates.tolist()
    assert first.estimate == other.estimate


@pytest.mark.parametrize("case", CASES)
def test_every_period_of_every_replicate_is_never_held_at_once(case):
    periods, replicates = 30, 100_000
    data = season(case, Scenario(3000, periods))
    tracemalloc.start()
    try:
        latent.run(data, Options(replicates=replicates, seed=7))
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < periods * replicates * 8
