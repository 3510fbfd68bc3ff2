"""However a true season is dealt into sheets, the stored totals are true, or someone was asked."""

import pytest

from surveys.imports.importers import KINDS as UPLOADED
from surveys.intake.plan import sheets
from tests.surveys.dealing.crews import deal
from tests.surveys.dealing.truth import KINDS


def test_every_kind_of_sheet_is_dealt():
    assert set(KINDS) == {kind for kind, importer in UPLOADED.items() if importer.layout}


@pytest.mark.parametrize(
    ("kind", "seed"),
    [
        *((kind, 0) for kind in KINDS),
        *(pytest.param(kind, seed, marks=pytest.mark.slow) for kind in KINDS for seed in (1, 2)),
        # A day that moved inside a larger sheet, a row put into its total, and two crews' joint total.
        ("redds", 32),
        ("snorkel", 13),
        ("snorkel", 16),
        ("redd-counts", 23),
        ("redd-counts", 47),
        # A crew's share of a joint total: corrected in a sheet of both crews, and moved into it.
        ("redd-counts", 52),
        ("redd-counts", 55),
        ("flows", 53),  # two mistyped dates, each on another sheet's day
        ("flows", 88),  # a true reading that is the same as one that was moved off its day
        ("flows", 95),
        ("counter-trials", 102),  # an odd-looking record under a true total with no label
        ("counter-trials", 27),  # one crew's total with no label, under another crew's rows
    ],
)
def test_no_season_is_silently_wrong(program, kind, seed):
    outcome = deal(program, kind, seed)
    assert outcome.result in ("right", "unanswerable"), "\n".join(outcome.story)


def test_the_dealer_notices_a_sheet_that_is_counted_twice(program, monkeypatch):
    def add_everything(plan, records, *_):
        plan.matches.added = records

    monkeypatch.setattr(sheets, "_match", add_everything)
    assert deal(program, "counts", 0).result == "silent"
