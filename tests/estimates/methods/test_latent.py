import tracemalloc

import numpy as np
import pytest

from estimates.methods import latent
from estimates.methods.options import Options
from estimates.methods.simulate import Scenario, simulate
from estimates.methods.table import as_table

# The estimate, its limits and its standard error, as release 0.1.0 gave them.
RELEASED = {
    "condition recorded": (5465.0, 4465.95, 6858.4, 739.5231272054118),
    "condition inferred": (
        3898.2341373498366,
        3030.732284738037,
        4957.1248998330075,
        612.8368495218322,
    ),
}


def season(case, scenario):
    carcasses = simulate(scenario, np.random.default_rng(1)).carcasses()
    return carcasses if case == "condition recorded" else as_table(carcasses)


@pytest.mark.parametrize("case", RELEASED)
def test_a_seed_gives_the_figures_that_it_always_gave(case):
    result = latent.run(season(case, Scenario(3000, 20, sampling_rate=2)), Options(seed=7))
    figures = (result.estimate, result.lower, result.upper, result.se)
    assert figures == pytest.approx(RELEASED[case], rel=1e-12)


@pytest.mark.parametrize("case", RELEASED)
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
