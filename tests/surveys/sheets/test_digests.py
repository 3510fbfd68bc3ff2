"""Digests are stored, so a row's never changes. The expected ones were computed by 0.1.0."""

from datetime import date

import pytest

from surveys.carcasses.reading import read_entry
from surveys.ledgers.kinds import LEDGERS
from surveys.sheets import digests

pytestmark = pytest.mark.no_database

FISH = {"date": "2025-10-14", "period": 3, "tag": "0412", "action": "T", "fork_length_mm": 790}
FLOW = {"date": date(2025, 10, 14), "station": "KWK", "flow_cfs": 3250.0, "comment": ""}


def test_a_row_has_the_digest_that_it_had_in_the_first_release():
    assert read_entry(FISH).digest() == "dd55394cd9ed3ca4f948"
    assert digests.digest("flows", FLOW) == "0841f4ad5de0520eb199"


def test_the_order_of_columns_and_a_blank_new_one_change_nothing():
    later = {"stage_m": None, **dict(reversed(FLOW.items()))}
    assert digests.both("flows", later) == (digests.digest("flows", FLOW),)


def test_a_new_column_with_a_value_tells_rows_apart_and_still_knows_the_old_row():
    own, first = digests.both("flows", FLOW | {"stage_m": 1.5})
    assert first == digests.digest("flows", FLOW) != own


def test_no_kind_has_lost_a_column_that_its_digests_rest_on():
    for kind, names in digests.FIRST_COLUMNS.items():
        values = LEDGERS[kind].names if kind in LEDGERS else read_entry(FISH).values()
        assert set(names) <= set(values)
