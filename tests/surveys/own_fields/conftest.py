import pytest

from surveys import own_fields

FIELDS = {"Gills": "choice", "Girth (mm)": "number", "Lab date": "date", "Vial": "text"}


@pytest.fixture
def keep(program):
    """Gives the program one field of each type, for a kind of record."""

    def make(kind="carcasses"):
        choices = ["Red", "Pale", "Average", "Same", "+1"]
        return [own_fields.add(program, kind, *each, choices, None) for each in FIELDS.items()]

    return make
