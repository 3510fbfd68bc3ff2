"""A new season's defaults follow its species."""

import numpy as np
import pandas as pd
import pytest

from estimates.composition.lengths import suggested_cutoff
from surveys import seasons
from surveys.models import Season, Species, SpeciesCheck
from surveys.sheets.species import LENGTHS
from tests.support import upload


def lengths(season):
    return season.shortest_mm, season.longest_mm


def test_a_metre_is_a_plausible_chinook_and_no_pink(program):
    assert set(LENGTHS) == set(Species.values)
    assert seasons.make_season(program, "alder-fall-2025").longest_mm > 1000
    assert seasons.make_season(program, "alder-pink-fall-2025").longest_mm < 1000


@pytest.mark.parametrize(("last", "right"), [((400, 900), (400, 900)), ((300, 1300), (250, 950))])
def test_only_lengths_that_someone_chose_pass_to_the_next_season(program, last, right):
    earlier = seasons.make_season(program, "alder-coho-fall-2024")
    Season.objects.update(shortest_mm=last[0], longest_mm=last[1])
    assert lengths(seasons.make_season(program, "alder-coho-fall-2025")) == right
    earlier.refresh_from_db()
    assert lengths(earlier) == last


@pytest.mark.no_database
def test_the_suggested_cutoff_follows_the_species():
    rng = np.random.default_rng(1)
    simulated = np.concatenate([rng.normal(330, 25, 200), rng.normal(510, 25, 200)]).round()
    fish = pd.DataFrame({"length": simulated, "fish": 1.0})
    assert suggested_cutoff(fish, "coho") == pytest.approx(420, abs=15)
    assert suggested_cutoff(fish, "pink") is None


def test_a_species_check_takes_the_column_of_the_seasons_species(program):
    season = seasons.make_season(program, "alder-coho-fall-2025")
    upload(season, "date,Chinook,Coho,total\n2025-10-14,30,12,42", "species-checks")
    assert SpeciesCheck.objects.get().target == 12
