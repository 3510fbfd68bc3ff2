"""A bare mark-recovery table: uploaded, typed, or sent to the API."""

import json

import pytest

from surveys.models import RecoveryTable
from surveys.sheets.matrix import read_table, write_table
from tests.surveys.office import codes, counts, file

TABLE = "period,examined,marked,from_1,from_2\n1,,26,,\n2,328,112,15,\n3,434,0,2,40\n"
ROWS = [
    {"period": 1, "examined": None, "marked": 26, "recovered": []},
    {"period": 2, "examined": 328, "marked": 112, "recovered": [15]},
    {"period": 3, "examined": 434, "marked": 0, "recovered": [2, 40]},
]
CELLS = {"cell_0_1": 26, "cell_1_0": 328, "cell_1_1": 112, "cell_1_2": 15}
CELLS |= {"cell_2_0": 434, "cell_2_2": 2, "cell_2_3": 40, "name": "Whole run", "size": 12}


def tables(desk):
    return desk.get("tables/").json()["results"]


@pytest.mark.no_database
def test_every_published_table_is_read_and_written_back(shared):
    found = [read_table(path.read_bytes()) for path in (shared / "reference/tables").glob("*.csv")]
    assert len(found) == 19
    assert [read_table(write_table(rows).encode()) for rows in found] == json.loads(
        json.dumps(found)
    )


def test_an_uploaded_table_is_stored_exported_and_queues_a_run(desk):
    assert counts(desk.upload(TABLE, kind="table")) == (3, 0, 0, 0)
    (table,) = tables(desk)
    assert table["rows"] == ROWS
    assert desk.page(f"tables/{table['id']}/export.csv").content.decode() == TABLE
    assert desk.get("runs/").json()["count"] == 1


def test_a_corrected_table_shows_its_differences_and_is_undone_first(desk):
    first = desk.upload(TABLE, kind="table")
    assert counts(desk.upload(TABLE, kind="table")) == (0, 3, 0, 0)
    second = desk.upload(TABLE.replace("328", "330"), kind="table")
    assert [each["change"] for each in second["report"]["differences"]] == ["examined 328 → 330"]
    assert desk.undo(first).status_code == 409
    desk.undo(second)
    assert tables(desk)[0]["rows"] == ROWS
    desk.undo(first)
    assert tables(desk) == []


def test_a_second_table_is_named_in_its_preview(desk):
    desk.upload(TABLE, kind="table")
    page = desk.submit("uploads/", sheet=file(TABLE), kind="table")
    assert b"Name of the table" in page.content
    path = f"uploads/{page.context['upload'].pk}/"
    desk.submit(path, name="Grilse")
    desk.submit(f"{path}confirm/")
    assert [(t["name"], t["is_whole_run"]) for t in tables(desk)] == [
        ("Whole run", True),
        ("Grilse", False),
    ]


@pytest.mark.parametrize(
    ("old", "new", "row", "column"),
    [
        (",15,", ",27,", 2, "marked"),
        (",15,", ",15,3", 3, "from_2"),
        ("3,434", "2,434", 4, "period"),
        ("434", "", 4, "examined"),
        ("from_2", "wk 2", 1, "wk 2"),
    ],
)
def test_an_impossible_table_is_refused_by_row_and_column(desk, old, new, row, column):
    problem = desk.upload(TABLE.replace(old, new), kind="table")["report"]["errors"][0]
    assert (problem["row"], problem["column"], tables(desk)) == (row, column, [])


def test_more_recaptures_than_carcasses_examined_is_a_warning(desk):
    upload = desk.upload(TABLE.replace("434", "41"), kind="table")
    assert (upload["state"], codes(upload["report"]["warnings"])) == ("imported", ["few-examined"])


def test_a_typed_grid_drops_its_empty_rows_and_keeps_its_cells_when_it_grows(desk):
    grown = desk.submit("tables/new/", grow=18, **CELLS).context["form"]
    assert (len(grown.numbers), grown["cell_2_3"].value()) == (18, "40")
    assert b"but 29 recoveries" in desk.submit("tables/new/", **CELLS | {"cell_1_2": 27}).content
    desk.submit("tables/new/", **CELLS)
    assert tables(desk)[0]["rows"] == ROWS
    assert b"already has a table" in desk.submit("tables/new/", **CELLS).content


def test_a_stale_grid_neither_saves_nor_removes(desk):
    table = desk.post("tables/", rows=ROWS).json()
    path = f"tables/{table['id']}/"
    assert desk.put(path, rows=ROWS[:2], version=1).status_code == 200
    for button in ({}, {"remove": ""}):
        assert b"Someone changed" in desk.submit(path, seen_version=1, **CELLS, **button).content
    desk.submit(path, seen_version=2, remove="")
    assert (tables(desk), RecoveryTable.history.count()) == ([], 3)


def test_the_api_checks_a_table_and_its_sender(desk, boat):
    assert codes(desk.post("tables/", rows=ROWS[1:]).json()["errors"]) == ["bad-layout"]
    assert desk.post("tables/", rows=ROWS, nme="Grilse").status_code == 400
    assert boat.post("tables/", rows=ROWS).status_code == 403
    path = f"tables/{desk.post('tables/', rows=ROWS).json()['id']}/"
    assert desk.post("tables/", rows=ROWS).status_code == 400
    assert desk.put(path, rows=ROWS, version=7).status_code == 409
    assert desk.api.delete(desk.url(f"{path}?version=1")).status_code == 204
