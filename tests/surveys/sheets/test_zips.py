"""A zip of CSV files, workbooks or a database."""

import struct
import zipfile

import openpyxl
import pytest

from surveys.sheets import table_names
from surveys.sheets.grid import read_grids
from surveys.sheets.problems import InputError
from surveys.sheets.unpacking.files import contents
from tests.surveys import workbooks
from tests.surveys.databases import add_table, blank, zipped

pytestmark = pytest.mark.no_database

FISH = "tag,sex\n412,F\n"


def cells(grids):
    return {grid.name: [row.cells for row in grid.rows()] for grid in grids}


def workbook(*sheets):
    book = openpyxl.Workbook()
    for name in sheets:
        book.create_sheet(name).append([name])
    return workbooks.saved(book)


def declaring(size, content):
    """The zip's directory gives this as the last file's size."""
    changed = bytearray(content)
    struct.pack_into("<I", changed, content.rindex(b"PK\x01\x02") + 24, size)
    return bytes(changed)


def with_password(content):
    changed = bytearray(content)
    changed[content.rindex(b"PK\x01\x02") + 8] |= 1
    return bytes(changed)


def test_each_text_file_is_read_as_it_is_alone():
    files = {
        "export/dittos.csv": b'date,reach,tag\n2025-10-14,R1,1\n",",2\n',
        "export\\european.CSV": "crew;mile\nPeña;296,5\n".encode("cp1252"),
        "wide.v2.tsv": "tag\tsex\n412\tF\n".encode("utf-16"),
    }
    grids = read_grids(zipped(files | {"empty.csv": b""}))
    assert cells(grids) == {
        "dittos": [["date", "reach", "tag"], ["2025-10-14", "R1", "1"], ['"', '"', "2"]],
        "european": [["crew", "mile"], ["Peña", "296.5"]],
        "wide.v2": [["tag", "sex"], ["412", "F"]],
    }
    assert [[w.code for w in grid.warnings] for grid in grids] == [[], ["assumed-encoding"], []]


def test_other_files_are_named_in_one_warning_and_clutter_is_not():
    clutter = ["__MACOSX/._fish.csv", ".DS_Store", "media/", "~$fish.xlsx"]
    others = ["media/1.jpg", "README.txt", "old.zip"]
    [grid] = read_grids(zipped(dict.fromkeys(["./fish.csv", *clutter, *others], FISH)))
    [warning] = grid.warnings
    assert (grid.name, warning.code) == ("fish", "ignored-files")
    assert "records: old.zip. " in warning.message
    assert "2 files in the zip (media/1.jpg, README.txt)" in warning.message


def test_workbooks_and_a_database_give_their_tables():
    database = blank()
    add_table(database, "Chops", {"Count": "long"}, [(37,)])
    files = {
        "week 1.xlsx": workbook("Sheet9"),
        "week 2.xlsx": workbook("Fish", "Chops"),
        "camp.accdb": database.to_bytes(),
    }
    assert cells(read_grids(zipped(files))) == {
        "week 1": [["Sheet9"]],
        "Fish": [["Fish"]],
        "week 2/Chops": [["Chops"]],
        "camp/Chops": [["Count"], ["37"]],
    }


@pytest.mark.parametrize(
    ("paths", "names"),
    [
        (["a/fish.csv", "b/Fish.csv", "b/chops.csv"], ["a/fish", "b/Fish", "chops"]),
        (["fish.csv", "fish.tsv"], ["fish.csv", "fish.tsv"]),
        (["fish.csv", "fish.csv"], ["fish.csv (1)", "fish.csv (2)"]),
    ],
)
def test_names_that_clash_are_kept_apart(paths, names):
    assert table_names.distinct([table_names.choices(path, "") for path in paths]) == names


@pytest.mark.parametrize("content", [b'a,b\n1,"x\n2,y\n3,z\n', b"a,b\n1,\x07\n"])
def test_a_fault_in_a_text_file_names_the_file(content):
    with pytest.raises(InputError, match=r"row 2: In “in/bad\.csv”"):
        cells(read_grids(zipped({"fish.csv": FISH, "in/bad.csv": content})))


ONE_FILE = zipped({"fish.csv": FISH * 50})
REFUSALS = {
    "holds no CSV file": zipped({}),
    "zip within a zip": zipped({"inner.zip": ONE_FILE}),
    "cut short": ONE_FILE[:-30],
    "has a password": with_password(ONE_FILE),
    "400 MB once unpacked": declaring(2**31, ONE_FILE),
    "“fish.csv” in the zip is damaged": declaring(20, ONE_FILE),
    "500 files": zipped({f"{number}.csv": "" for number in range(501)}),
    "unusual way": zipped({"fish.csv": FISH}, zipfile.ZIP_BZIP2),
    "In “fish.xlsx”: The workbook cannot be opened": zipped({"fish.xlsx": ONE_FILE}),
    "In “a.mdb”: The database is damaged": zipped({"a.mdb": b"\0\1\0\0Standard Jet DB"}),
}


@pytest.mark.parametrize("message", REFUSALS)
def test_a_zip_that_cannot_be_read_whole_is_refused(message):
    with pytest.raises(InputError, match=message):
        contents(REFUSALS[message])
