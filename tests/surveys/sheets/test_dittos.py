"""A quotation mark alone in a cell of a CSV file."""

import csv
import io

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from surveys.sheets.grid import Grid, read_grid
from surveys.sheets.problems import InputError

pytestmark = pytest.mark.no_database

HEADER = ["date", "reach", "tag"]


@pytest.mark.parametrize(
    "rows",
    [
        [['"', "A", "2"]],
        [["3", "A", '"']],
        [['"', '"', "2"]],
        [['"', '"', '"'], ['"', '"', '"']],
        [["3", '"', "2"], ["3", "B", "3"], ["3", '"', "4"], ["3", '"', "5"]],
        [["3", "A", '"'], ["3", "A", '"'], ["3", "A", "5"]],
        [['"', "A", "2"], ["3", '"', "3"]],
    ],
)
@pytest.mark.parametrize(("delimiter", "ending"), [(",", "\n"), (";", "\r\n"), ("\t", "\r")])
def test_a_lone_quotation_mark_is_given_as_a_ditto(rows, delimiter, ending):
    table = [HEADER, ["3", "A", "1"], *rows]
    text = ending.join(delimiter.join(row) for row in table)
    assert list(read_grid(text.encode()).rows()) == list(enumerate(table, 1))


def test_dittos_stand_beside_quoted_text():
    text = 'date,reach,note\n3,",\n3,A,"torn,\nold"\n3, " ,"a, b"\n3,",12" gash\n3,A,", left"'
    assert [row.cells[1:] for row in read_grid(text.encode()).rows()][1:] == [
        ['"'],
        ["A", "torn,\nold"],
        ['"', "a, b"],
        ['"', '12" gash'],
        ["A", ", left"],
    ]


@pytest.mark.parametrize("rows", ['3,","', '3,",1,2,3,4', '3,",1\n3,"', '3,A,1,"\n3,A,2,12"'])
def test_a_mark_that_could_open_text_is_refused(rows):
    with pytest.raises(InputError, match=r"row 4: A quotation mark"):
        list(read_grid(f"a,b,c,d\n1,2,3,4\n1,2,3,4\n{rows}\n".encode()).rows())


@settings(derandomize=True, max_examples=300, deadline=None)
@given(st.lists(st.lists(st.text('a ,"\n\u00a0', max_size=3), min_size=6, max_size=6), max_size=3))
def test_what_a_csv_writer_wrote_is_read_back(rows):
    table = [list("abcdef")] * 4 + rows
    csv.writer(output := io.StringIO()).writerows(table)
    found = {
        number: cells + [""] * (6 - len(cells)) for number, cells in Grid(output.getvalue()).rows()
    }
    trimmed = [[cell.strip() for cell in row] for row in table]
    assert found == {number: row for number, row in enumerate(trimmed, 1) if any(row)}
