"""Access databases: every table whole, or a plain refusal."""

import struct
import uuid
from datetime import datetime
from decimal import Decimal

import pytest
from pyopenvba import ColumnSpec

from surveys.sheets.grid import read_grids
from surveys.sheets.problems import InputError
from surveys.sheets.unpacking import access
from surveys.sheets.unpacking.access import values
from tests.surveys import access97
from tests.surveys.databases import add_table, blank

pytestmark = pytest.mark.no_database

PAGE = 4096
GUID = "8E39276A-BCA8-4AC4-891E-49911D8438DD"
FISH = {"ID": "long", "Sex": "text"}


def lines(content):
    """Read in this process, which is quicker than starting the child."""
    book, warnings = access.convert(bytes(content))
    return {sheet.name: sheet.text.splitlines() for sheet in book.sheets}, warnings


def refused(content):
    with pytest.raises(InputError) as caught:
        access.convert(bytes(content))
    return caught.value.problems[0]


def three_fish(key=""):
    database = blank()
    table = add_table(database, "Fish", FISH, [(1, "F"), (2, "M"), (3, "F")], key)
    return bytearray(database.to_bytes()), table


def test_each_table_is_a_grid_with_its_columns_as_row_1():
    database = blank()
    add_table(database, "Fish", {"Tag, or chop": "text", "ID": "long"}, [('"', 1), ("a\r\nb", 2)])
    add_table(database, "Empty", FISH)
    add_table(database, "USysRibbons", FISH)
    grids = read_grids(database.to_bytes())
    assert {grid.name: list(grid.rows()) for grid in grids} == {
        "Empty": [(1, ["ID", "Sex"])],
        "Fish": [(1, ["Tag, or chop", "ID"]), (2, ['"', "1"]), (3, ["a\r\nb", "2"])],
    }


def test_values_are_spelled_as_a_workbooks_are():
    spellings = [
        ("datetime", datetime(2013, 10, 14), "2013-10-14"),
        ("datetime", datetime(2013, 10, 14, 8, 29, 59, 999_990), "2013-10-14T08:30:00"),
        ("datetime", datetime(1899, 12, 30, 14, 5), "14:05:00"),
        ("double", 790.0, "790"),
        ("double", 0.1 + 0.2, "0.3"),
        ("single", 296.3, "296.3"),
        ("single", -121.55432, "-121.55432"),
        ("boolean", True, "TRUE"),
        ("boolean", False, "FALSE"),
        ("byte", 200, "200"),
        ("integer", -9999, "-9999"),
        ("currency", Decimal("1200.5"), "1200.5"),
        ("currency", Decimal(100), "100"),
        ("decimal", Decimal("-0.0123"), "-0.0123"),
        ("guid", uuid.UUID(GUID), f"{{{GUID}}}"),
        ("text", "Peña 川", "Peña 川"),
        ("memo", "é" * 9000, "é" * 9000),
        ("long", None, ""),
        ("binary", b"abc", ""),
        ("ole", b"abc", ""),
    ]
    kinds, stored, expected = zip(*spellings, strict=True)
    database = blank()
    add_table(database, "All", {f"c{at}": kind for at, kind in enumerate(kinds)}, [stored])
    tables, warnings = lines(database.to_bytes())
    assert (tables["All"][1].split(","), warnings) == (list(expected), [])


@pytest.mark.parametrize(
    ("kind", "result", "expected"),
    [
        (0x04, struct.pack("<i", 37), "37"),
        (0x01, b"\x00\x00", "FALSE"),
        (0x0A, b"\xff\xfeR1", "R1"),
        (0x10, struct.pack("<HBBIQ", 14, 3, 0x80, 0, 50325), "-50.325"),
    ],
)
def test_a_calculated_column_gives_its_stored_result(kind, result, expected):
    column = values.calculated("Total", kind, bytes)
    assert column.text(bytes(16) + struct.pack("<I", len(result)) + result + bytes(3)) == expected
    assert column.text(bytes(12)) is None


def test_a_table_that_was_edited_for_years_is_read_as_it_stands():
    database = blank()
    table = add_table(database, "Chops", {"ID": "long", "Old": "long", "Count": "long"})
    rows = [table.insert_row({"ID": at, "Old": 9, "Count": 700 + at}) for at in range(3)]
    table.delete_row(rows[1])
    table.drop_column("Old")
    database.table("Chops").add_column(ColumnSpec("Note", "text", 50))
    database.table("Chops").insert_row({"ID": 3, "Count": 5, "Note": "late"})
    expected = ["ID,Count,Note", "0,700,", "2,702,", "3,5,late"]
    assert lines(database.to_bytes()) == ({"Chops": expected}, [])


def test_a_column_of_several_values_lists_them():
    database = blank()
    add_table(database, "Fish", {"ID": "long"}).add_complex_column("Samples", "Text")
    table = database.table("Fish")
    table.insert_row({"ID": 1})
    table.set_multi_values("Samples", next(table.rows())["Samples"], ["head", "scales"])
    assert lines(database.to_bytes())[0] == {"Fish": ["ID,Samples", "1,head; scales"]}


def test_a_memo_too_long_for_a_cell_is_cut_with_a_warning():
    database = blank()
    add_table(database, "Notes", {"Note": "memo", "ID": "long"}, [("a," * 70_000, 1)])
    [grid] = read_grids(database.to_bytes())
    assert list(grid.rows())[1].cells == ["a," * 50_000, "1"]
    assert [warning.code for warning in grid.warnings] == ["long-text"]


def test_a_damaged_cell_is_an_error_cell_and_is_named():
    database = blank()
    add_table(database, "Surveys", {"ID": "long", "Date": "datetime"}, [(1, 41561.25)])
    content = database.to_bytes().replace(struct.pack("<d", 41561.25), struct.pack("<d", 1e300))
    tables, [warning] = lines(content)
    assert tables["Surveys"][1] == "1,#ERROR"
    assert "“Surveys” has damaged cells, shown as #ERROR (row 2)" in warning.message


@pytest.mark.parametrize("key", ["", "ID"])
def test_a_table_that_has_lost_rows_is_refused(key):
    content, table = three_fish(key)
    content[table.data_pages()[0] * PAGE + 12] = 2  # the page's number of rows
    assert "“Fish” should have 3 rows, but 2 were found" in refused(content).message


def test_a_table_lost_from_the_catalogue_is_noticed():
    database = blank()
    add_table(database, "Fish", FISH)
    add_table(database, "Chops", FISH)
    [entry] = [each for each in database.catalog() if each.name == "Chops"]
    content = bytearray(database.to_bytes())
    content[entry.page * PAGE + 15 + 2 * entry.row] |= 0x80  # its line is marked as deleted
    assert "list of its tables is damaged" in refused(content).message


def test_a_stale_row_count_is_forgiven_when_the_primary_key_agrees_with_the_rows():
    content, table = three_fish(key="ID")
    content[table.definition.page * PAGE + 16] = 7
    assert lines(content) == ({"Fish": ["ID,Sex", "1,F", "2,M", "3,F"]}, [])


def test_more_rows_than_the_table_counts_are_read_with_a_warning():
    content, table = three_fish()
    content[table.definition.page * PAGE + 16] = 2
    tables, [warning] = lines(content)
    assert (len(tables["Fish"]), warning.code) == (4, "row-count")


@pytest.mark.parametrize("lost", [1, PAGE, 40 * PAGE])
def test_a_file_cut_short_is_refused(lost):
    assert "Compact and Repair" in refused(three_fish()[0][:-lost]).message


@pytest.mark.parametrize("at", [0x3E, 0x42], ids=["encrypted", "password"])
def test_a_locked_database_is_refused(at):
    for content in (three_fish()[0], bytearray(access97.database([]))):
        content[at] ^= ord("p")
        assert refused(content).code == "password"


def test_links_are_named_and_never_followed():
    database = blank()
    database.link_table("Carcasses", "back end.accdb", "Carcasses")
    with pytest.raises(InputError, match=r"only links .* \(Carcasses\)"):
        read_grids(database.to_bytes())
    add_table(database, "Fish", FISH)
    tables, [warning] = lines(database.to_bytes())
    assert (list(tables), warning.code) == (["Fish"], "linked-tables")


def test_access_97_is_read_with_its_long_rows():
    content = access97.database([(1, "Peña", ""), (2, "x" * 250, "past byte 256")])
    expected = ["ID,Crew,Note", "1,Peña,", f"2,{'x' * 250},past byte 256"]
    assert lines(content) == ({"Fish": expected}, [])
    assert refused(content[:-2048]).code == "unreadable"


def test_a_database_that_access_wrote(shared):
    [grid] = read_grids((shared / "data/access/test.mdb").read_bytes())
    assert grid.name == "ClarotyTable"
    assert [row.cells for row in grid.rows()] == [  # as mdbtools exports it
        ["ID", "Field1", "Field2", "Field3"],
        ["1", "test", "Claroty", "ICS!"],
        ["2", "test2", "Claroty"],
    ]
