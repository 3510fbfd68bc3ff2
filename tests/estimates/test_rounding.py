from hypothesis import given
from hypothesis import strategies as st

from estimates.rounding import whole_parts
from reports.document import Heading, Table, adding_up, text_column


@given(st.lists(st.floats(-1e6, 1e6) | st.integers(0, 10**6), max_size=30))
def test_parts_add_up_and_none_moves_by_a_fish(parts):
    whole = whole_parts(parts, sum(parts))
    assert sum(whole) == round(sum(parts))
    assert all(abs(shown - part) < 1 for shown, part in zip(whole, parts, strict=True))


def test_numbers_that_are_not_the_parts_of_the_total_are_not_made_to_fit():
    assert whole_parts([10.4, 20.4], 33) == [10, 20]


def test_a_reports_column_adds_up_only_where_its_last_row_is_its_sum():
    rows = [["A", 1.4, 1.4], ["B", 2.4, 2.4], ["C", None, 5.4], ["All", 3.8, 3.07]]
    headings = [text_column("Reach"), Heading("Fish"), Heading("Mean")]
    table = adding_up(Table("Fish", headings, rows, totals=[3]))
    assert [row[1] for row in table.texts()] == ["2", "2", "–", "4"]
    assert [row[2] for row in table.rows] == [1.4, 2.4, 5.4, 3.07]
