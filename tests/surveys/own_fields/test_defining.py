"""Making a program's own fields, and the columns that they give."""

from datetime import date

import pytest

from surveys import own_fields
from surveys.carcasses.kind import CARCASSES
from surveys.intake.seasons import scope_of
from surveys.intake.tables import open_table
from surveys.own_fields import column_for, columns_of, keep
from surveys.sheets.columns import Reading, UnknownCodeError
from surveys.sheets.problems import InputError


@pytest.mark.no_database
@pytest.mark.parametrize(
    ("type", "text", "value"),
    [
        ("text", "0012", "0012"),
        ("text", "NA", "NA"),
        ("number", "1,250.5", 1250.5),
        ("number", "n/a", None),
        ("date", "10/14/2025", date(2025, 10, 14)),
        ("choice", "pale  PINK", "Pale pink"),
        ("choice", "'+1", "+1"),
    ],
)
def test_a_column_reads_cells_by_its_type(type, text, value):
    column = column_for("Gill colour", type, ["Pale pink", "+1"])
    assert (column.name, column.read(text, Reading())) == ("own:gillcolour", value)


@pytest.mark.no_database
def test_an_unknown_choice_is_an_unknown_code():
    with pytest.raises(UnknownCodeError):
        column_for("Fungus", "choice", ["some"]).read("none", Reading())


def test_keeping_a_column_again_adds_only_its_new_choices(program, biologist):
    keep(program, "carcasses", "Gill colour", "choice", ["Red", "Pink"], biologist)
    field = keep(program, "carcasses", "GILL_COLOUR", "choice", ["red", "White"], biologist)
    (column,) = columns_of(program, "carcasses")
    assert (column.label, column.choices) == ("Gill colour", ["Red", "Pink", "White"])
    assert [each.history_user for each in field.history.all()] == [biologist] * 2
    assert columns_of(program, "redds") == ()


@pytest.mark.parametrize(
    ("kind", "label", "type"),
    [
        ("carcasses", "Sex", "text"),
        ("carcasses", "%", "text"),
        ("carcasses", "x" * 81, "text"),
        ("carcasses", "Depth", "colour"),
        ("table", "Depth", "text"),
    ],
)
def test_a_field_that_could_not_work_is_refused(program, kind, label, type):
    with pytest.raises(InputError):
        keep(program, kind, label, type, (), None)


def test_a_program_has_a_limited_number_of_fields(program, monkeypatch):
    monkeypatch.setattr(own_fields, "MOST_FIELDS", 1)
    for _ in range(2):
        keep(program, "redds", "Depth", "number", (), None)
    with pytest.raises(InputError, match="at most 1 "):
        keep(program, "redds", "Width", "number", (), None)


def test_a_sheet_finds_its_programs_fields_and_loses_no_standard_column(season, program, outsider):
    keep(program, "carcasses", "Gill colour", "text", (), None)
    keep(program, "carcasses", "Chops", "number", (), None)
    keep(outsider.memberships.get().program, "carcasses", "Fungus", "text", (), None)
    content = b"date,Chops,gill_colour,Fungus\n2025-10-14,3,red,some"
    sheet = open_table(CARCASSES, content, None, scope_of(season, CARCASSES))
    assert sheet.positions == {"date": 0, "count": 1, "own:gillcolour": 2}
