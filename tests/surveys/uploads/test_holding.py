"""With `hold`, good rows go in, and the rest wait in the review queue."""

import pytest

from surveys.models import FishCount
from tests.support import run_jobs, simulated_sheet
from tests.surveys.office import codes, resaved, seen, sheet, tagged, tally

GOOD = [tagged("101"), tagged("102"), tally(5)]
BAD = [tagged(""), tagged("101", 4), tally("many", reach="R2")]


def held(desk):
    return desk.get("held-rows/", outcome="held").json()["results"]


def mend(desk, row, cells):
    return desk.post(f"held-rows/{row['id']}/settlement/", cells=cells, reason="From the paper")


@pytest.fixture
def upload(desk):
    return desk.load(*GOOD, *BAD, hold=True)


def test_each_held_row_has_its_cells_and_its_reason(desk, upload):
    assert (upload["report"]["added"], upload["report"]["held"], desk.fish()) == (3, 3, 7)
    rows = held(desk)
    assert [(row["row"], *codes(row["problems"])) for row in rows] == [
        (5, "missing-tag"),
        (6, "reused-tag"),
        (7, "bad-value"),
    ]
    assert ["count", "count", "many"] in rows[2]["cells"]
    assert 'Held rows of sheets <span class="count">3<' in desk.page("review/").text


def test_all_or_nothing_is_the_default_and_the_page_offers_to_hold(boat):
    path = f"uploads/{boat.upload(sheet(*GOOD, *BAD))['id']}/"
    assert boat.fish() == 0
    form = boat.page(path).context["form"]
    boat.submit(path, **{field.name: field.value() or "" for field in form} | {"hold": "on"})
    boat.submit(f"{path}confirm/")
    assert (boat.fish(), len(held(boat))) == (7, 3)


def test_a_question_about_the_whole_file_is_not_held(desk):
    upload = desk.upload("week,tag,Adipose\n3,1,Y\n3,2,N", hold=True)
    assert (upload["state"], held(desk)) == ("refused", [])


def test_a_row_is_mended_on_the_page_and_is_checked_again(desk, upload):
    path = f"review/rows/{held(desk)[0]['id']}/"
    form = {field.name: field.value() or "" for field in desk.page(path).context["form"]}
    assert (
        "already put on a fish"
        in desk.submit(path, **form | {"tag": "102", "period": 4, "date": "", "reason": "?"}).text
    )
    desk.submit(path, **form | {"tag": "103", "reason": "From the paper"})
    assert (desk.one(tag="103")["fork_length_mm"], len(held(desk))) == (790, 2)


def test_the_sheet_again_holds_nothing_twice_and_keeps_each_decision(desk, upload):
    first, second, _ = held(desk)
    mend(desk, first, {"tag": "103"})
    mend(desk, second, None)
    again = desk.upload(resaved(*GOOD, *BAD, seen("102")))["report"]
    assert [again[name] for name in ("added", "unchanged", "held", "left_out")] == [1, 4, 1, 1]
    assert (desk.fish(), len(held(desk))) == (9, 1)


def test_a_row_that_the_crew_mends_is_no_longer_held_unless_that_is_undone(desk, upload):
    mended = desk.load(
        *GOOD, tagged("103"), seen("101", sex="F", fork_length_mm=790), tally(4, reach="R2")
    )
    assert (held(desk), desk.fish()) == ([], 13)
    desk.undo(mended)
    assert (len(held(desk)), desk.fish()) == (3, 7)


def test_undo_takes_back_held_and_mended_rows(desk, upload):
    mend(desk, held(desk)[2], {"count": "4"})
    assert desk.fish() == 11
    desk.undo(upload)
    assert (desk.contents(), held(desk)) == ([], [])


def test_a_ledgers_row_is_mended_as_its_file_was_read(desk):
    desk.upload("kind,date,count\ntrap,14/10/2025,5\ntrap,03/11/2025,x", kind="counts", hold=True)
    assert mend(desk, held(desk)[0], {"count": "9"}).status_code == 200
    assert str(FishCount.objects.get(count=9).date) == "2025-11-03"


def test_an_estimate_says_how_many_rows_are_held(desk):
    desk.upload(f"{simulated_sheet(300)}\n3,R1,,tagged,F,700,no\n3,R1,,tagged,F,710,no", hold=True)
    desk.post("runs/", capture="1", survival="1", replicates=0)
    run_jobs()
    assert "leaves out 2 rows that are held for review" in desk.page("").text
