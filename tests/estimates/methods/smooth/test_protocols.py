"""The planner's expected seasons, against the simulator of single carcasses."""

import numpy as np
import pytest

from estimates.methods.planning import outlook
from estimates.methods.simulate import Scenario
from estimates.methods.smooth.protocols import Protocol, Troubles, prospect
from tests.estimates.methods.seasons import hard, run

pytestmark = pytest.mark.no_database

DESIGN = Scenario(2000, 13, capture=0.45, survival=0.61, fresh_periods=1)


def test_with_no_trouble_it_agrees_with_the_planners_own_draws():
    found = prospect(DESIGN, Troubles(), Protocol())
    assert found.bias == pytest.approx(0, abs=0.01)
    assert found.margin == pytest.approx(outlook(DESIGN).margin, rel=0.15)


@pytest.mark.parametrize(
    ("troubles", "design", "remedy"),
    [
        (Troubles(tag_loss=0.1), "tag-loss", Protocol(two_tags=True)),
        (Troubles(shape=2), "decay", Protocol(release_recaptures=True)),
    ],
)
def test_a_trouble_biases_the_estimate_until_the_protocol_can_measure_it(troubles, design, remedy):
    simulated = run("smooth", hard(design, fish=40_000)).estimate / 40_000 - 1
    assert prospect(DESIGN, troubles, Protocol()).bias == pytest.approx(simulated, abs=0.04)
    assert np.abs(prospect(DESIGN, troubles, remedy).bias) < 0.025


def test_a_design_with_no_recaptures_has_no_prospect():
    assert prospect(Scenario(20, capture=0.01), Troubles(0.3, 2), Protocol(True, True)) is None
