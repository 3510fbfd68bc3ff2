import pytest

from tests.surveys.office import Desk


@pytest.fixture
def desk(season, biologist):
    return Desk(season, biologist)


@pytest.fixture
def boat(season, crew):
    return Desk(season, crew)
