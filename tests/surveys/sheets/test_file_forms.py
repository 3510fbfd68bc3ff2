"""One table, saved in the ways that people save it, reads the same in every reader."""

import codecs
import csv
import io
import random
import zipfile
from dataclasses import replace
from datetime import date

import openpyxl
import pytest
import xlsxwriter

from surveys.carcasses.sheet import open_sheet, sheet_entries
from surveys.sheets import grid
from surveys.sheets.carcass_columns import CARCASS_SHEET
from surveys.sheets.columns import Reading
from surveys.sheets.escapemr import File, read_files
from surveys.sheets.matrix import read_table
from surveys.sheets.problems import InputError
from surveys.sheets.sheet import Sheet
from tests.surveys import workbooks

pytestmark = pytest.mark.no_database

TABLES = {
    "sheet": [
        ["date", "reach", "tag", "action", "count", "river_mile", "comment"],
        [date(2025, 10, 14), "Peña", 412, "tagged", None, 296.5, "left, by the bar"],
        [date(2025, 10, 21), "Peña", None, "chopped", 37, None, None],
    ],
    "table": [["period", "examined", "marked", "from_1"], [1, None, 26, None], [2, 328, 0, 15]],
    "histories": [["DiscTag", 1, 2, 3], [411, 1, 0, 2], [412, 0, 1, 1]],
    "chops": [["SurveyMetaID", 1, 2, 3], [1, 10, 42, 5]],
    "covariates": [["DiscTag", "sex", "length"], [412, "M", 755.5], [411, "F", 800]],
    "intervals": [[1, 2], [1, 1.5]],
    "subsampling": [[1, 2, 3], [1, 3, 1]],
}


def text(rows, **dialect):
    output = io.StringIO()
    csv.writer(output, **dialect).writerows(rows)
    return output.getvalue()


def read(kind, content):
    if kind == "sheet":
        sheet = open_sheet(content)
        entries = sheet_entries(sheet)
        if sheet.errors:
            raise InputError(*sheet.errors)
        return [entry.values() for entry in entries]
    if kind == "table":
        return read_table(content)
    files = {role: File(role, text(TABLES[role]).encode()) for role in list(TABLES)[2:]}
    found = read_files(files | {kind: File(kind, content)})
    by_period = (found.chops, found.intervals, found.sampling)
    return found.cells.tolist(), found.tags, [traits[:2] for traits in found.traits], by_period


def refusal(kind, content):
    with pytest.raises(InputError) as raised:
        read(kind, content)
    return raised.value.problems[0]


FORMS = {
    "bom": lambda rows: codecs.BOM_UTF8 + text(rows).encode(),
    "utf-16": lambda rows: text(rows, delimiter="\t").encode("utf-16"),
    "windows": lambda rows: text(rows).encode("cp1252"),
    "old mac lines": lambda rows: text(rows, lineterminator="\r").encode(),
    "decimal commas": lambda rows: text(rows, delimiter=";").replace(".5", ",5").encode(),
    "declared separator": lambda rows: f"sep=|\n{text(rows, delimiter='|')}".encode(),
    "quoted": lambda rows: text(rows, quoting=csv.QUOTE_ALL).encode(),
    "upper-case header": lambda rows: text([[str(c).upper() for c in rows[0]], *rows[1:]]).encode(),
    "title and gaps": lambda rows: text(
        [["Fall 2025"], [], rows[0], ["", ""], *rows[1:], []]
    ).encode(),
    "row names from R": lambda rows: text([[n or "", *r] for n, r in enumerate(rows)]).encode(),
    "xlsx": lambda rows: workbooks.xlsx([["Fall 2025"], [], *rows]),
}


@pytest.mark.parametrize("kind", TABLES)
def test_every_form_of_a_file_reads_as_the_clean_one(kind):
    clean = read(kind, text(TABLES[kind]).encode())
    assert {name: read(kind, form(TABLES[kind])) for name, form in FORMS.items()} == dict.fromkeys(
        FORMS, clean
    )


@pytest.mark.parametrize("write", [workbooks.xlsx, workbooks.xls, workbooks.ods])
def test_a_workbook_reads_as_the_csv_and_keeps_its_row_numbers(write):
    rows = TABLES["sheet"]
    assert read("sheet", write(rows)) == read("sheet", text(rows).encode())
    problem = refusal(
        "sheet", write([[], ["Fall 2025"], *rows, [date(2025, 10, 21), "", 5, "lost"]])
    )
    assert (problem.row, problem.column) == (6, "action")


def test_a_code_page_is_named_as_an_assumption_and_can_be_given():
    content = text(TABLES["sheet"]).encode("cp850")
    assert [(p.code, p.row) for p in open_sheet(content).warnings] == [("assumed-encoding", 2)]
    assert sheet_entries(open_sheet(content, Reading(encoding="cp850")))[0].place.reach == "Peña"


def test_two_worksheets_of_fish_raise_a_question():
    content = workbooks.xlsx(TABLES["sheet"], Week2=TABLES["sheet"][:2], Notes=[["Rain"]])
    assert refusal("sheet", content).code == "which-sheet"
    assert len(sheet_entries(open_sheet(content, Reading(sheet="Week2")))) == 1


@pytest.mark.parametrize("cell", ["#REF!", "=2+3"])
def test_a_formula_with_no_value_is_not_taken_for_a_blank(cell):
    problem = refusal("sheet", workbooks.xlsx([["week", "action", "count"], [3, "C", cell]]))
    assert (problem.row, problem.column) == (2, "count")


@pytest.mark.parametrize("ending", ['"\n3,2,12"\n3,3,', '"torn\n3,2,', '12" gash\n3,2,"old\n3,3,'])
def test_a_stray_quotation_mark_swallows_no_fish(ending):
    assert "quotation mark" in refusal("sheet", f"week,tag,comment\n3,1,{ending}".encode()).message


@pytest.mark.parametrize(
    ("content", "code"),
    [
        (b"", "empty-file"),
        (b"week,tag\n", "empty-file"),
        (b"%PDF-1.7", "unreadable"),
        (b"week,tag\n3,4\x001", "unreadable"),
        (b"PK\x03\x04 cut short", "unreadable"),
        (b"week,tag\n3,1,2", "extra-cells"),
        (b"week,tag\n3" + b",1" * 501, "too-large"),
    ],
)
def test_what_is_not_a_sheet_is_refused(content, code):
    assert refusal("sheet", content).code == code


def test_a_file_past_the_limits_is_refused_with_the_limit():
    assert "50 MB" in refusal("sheet", bytes(grid.MOST_BYTES + 1)).message
    layout = replace(CARCASS_SHEET, most_rows=100)
    assert Sheet(b"week,tag\n" + b"3,1\n" * 100, layout).size == 100
    for rows in (101, 1000):
        with pytest.raises(InputError, match="more than 100 rows"):
            Sheet(b"week,tag\n" + b"3,1\n" * rows, layout)


def test_a_workbook_with_one_far_cell_is_refused():
    with xlsxwriter.Workbook(output := io.BytesIO()) as book:
        page = book.add_worksheet()
        page.write("A1", "week")
        page.write("XFD1048576", "x")
    assert refusal("sheet", output.getvalue()).code == "too-large"


def test_a_workbook_that_unpacks_hugely_is_refused():
    output = io.BytesIO(workbooks.saved(openpyxl.Workbook()))
    with (
        zipfile.ZipFile(output, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("xl/sharedStrings2.xml", "w") as part,
    ):
        for _ in range(401):
            part.write(bytes(2**20))
    assert refusal("sheet", output.getvalue()).code == "too-large"


_JUNK = [
    *[
        '"',
        ",",
        ";",
        "\t",
        "\n",
        "\r",
        ".",
        "-",
        "0",
        "1",
        "2",
        "NA",
        "²",
        "٣",
        "İ",
        "\ufeff",
        "1e999",
        "nan",
        "R/C",
        "sep=",
        '="',
        "#ERROR",
        "99999",
    ],
    *("No Fish", "13/13/13", "9" * 5000, "Oct 2025", " ", "tag", "from_2", "\x85"),
]


def mangled(rng, content, junk):
    for _ in range(rng.randint(1, 4)):
        at = rng.randrange(len(content) + 1)
        content = content[:at] + junk() + content[at + rng.choice([0, 0, 1, 3, 30]) :]
    return content


def outcome(kind, content):
    try:
        return "read" if read(kind, content) is not None else None
    except InputError as error:
        return "refused" if str(error) else None


@pytest.mark.parametrize("kind", TABLES)
def test_a_mangled_file_gives_a_result_or_a_message(kind):
    rng, clean = random.Random(kind), text(TABLES[kind]).encode()

    def junk():
        return rng.choice(_JUNK).encode() if rng.random() < 0.9 else rng.randbytes(2)

    assert {outcome(kind, mangled(rng, clean, junk)) for _ in range(150)} == {"read", "refused"}


@pytest.mark.parametrize("write", [workbooks.xlsx, workbooks.xls, workbooks.ods])
def test_a_mangled_workbook_gives_a_result_or_a_message(write):
    rng, clean = random.Random(1), write(TABLES["sheet"])
    found = {outcome("sheet", mangled(rng, clean, lambda: rng.randbytes(3))) for _ in range(3)}
    assert found <= {"read", "refused"}
