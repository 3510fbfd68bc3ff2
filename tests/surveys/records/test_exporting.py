import csv
import io
import zipfile

import pytest

from surveys.exports import files
from tests.surveys.office import row, seen, tagged, tally, untagged


@pytest.fixture
def stored(boat):
    """Entered out of order, with a survey that found nothing."""
    boat.load(
        tally(9, 4, reach="R2"),
        seen("7", 4, reach="R2"),
        row("no fish", 4),
        untagged(650, 5),
        tagged("untagged-1", 3, reach="R2", sex="M"),
        tally(4, 3),
        tagged("7", 3),
    )
    return boat


def columns(reply, *names):
    rows = csv.DictReader(io.StringIO(reply.getvalue().decode("utf-8-sig")))
    return [tuple(each[name] for name in names) for each in rows]


def test_the_sheet_is_in_order_with_empty_surveys_and_each_fishs_traits_once(stored):
    names = ("period", "reach", "tag", "action", "count", "fork_length_mm")
    assert columns(stored.page("records/export.csv"), *names) == [
        ("3", "R1", "7", "tagged", "", "790"),
        ("3", "R1", "", "chopped", "4", ""),
        ("3", "R2", "untagged-1", "tagged", "", "790"),
        ("4", "R1", "", "no fish", "0", ""),
        ("4", "R2", "7", "recaptured", "", ""),
        ("4", "R2", "", "chopped", "9", ""),
        ("5", "R1", "", "chopped", "", "650"),
    ]
    filtered = stored.page("records/export.csv", period=4)
    assert columns(filtered, "tag", "fork_length_mm") == [("7", "790"), ("", "")]


@pytest.mark.parametrize("comment", ["plain", "près du pont"])
def test_a_sheet_too_large_for_memory_is_the_same_sheet(stored, monkeypatch, comment):
    stored.load(tally(2, 6, comment=comment))
    small = stored.page("records/export.csv")
    monkeypatch.setattr(files, "MOST_IN_MEMORY", 100)
    monkeypatch.setattr(files, "_ROWS_AT_ONCE", 2)
    large = stored.page("records/export.csv")
    assert large.streaming
    assert large.getvalue() == small.content
    assert small.content.startswith(b"date," if comment.isascii() else b"\xef\xbb\xbfdate,")
    for header in ("Content-Length", "Content-Type", "Content-Disposition"):
        assert large[header] == small[header]


def test_escapemrs_files_name_untagged_fish_alike_and_count_bare_chops(stored):
    with zipfile.ZipFile(io.BytesIO(stored.page("records/escapemr.zip").content)) as archive:
        histories, covariates, chops = (
            archive.read(f"{stored.season.slug}-{role}.csv").decode().splitlines()
            for role in ("histories", "covariates", "chops")
        )
    assert sorted(histories[1:]) == ["7,1,1,0", "untagged-1,1,0,0", "untagged-2,0,0,2"]
    assert sorted(covariates[1:]) == ["7,F,790", "untagged-1,M,790", "untagged-2,M,650"]
    assert chops[1] == "1,4,9,0"
