"""What every ledger shares, tried on fish counts."""

from uuid import uuid4

import pytest

from surveys.checks import TITLES
from surveys.imports.undo import undo
from surveys.ledgers.kinds import LEDGERS
from surveys.models import FishCount
from surveys.sheets.columns import Reading
from tests.support import upload

URL = "/seasons/alder-creek-fall-2025/data/counts/"
API = "/api/v1/seasons/alder-creek-fall-2025/counts/"
HEADER = "kind,date,sex,count\n"
WEEK_1 = "trap,2025-10-01,F,12\ntrap,2025-10-01,M,9\n"
ROW = {"kind": "trap", "date": "2025-10-01", "sex": "F", "count": 12}


@pytest.fixture
def client(signed_in, crew):
    return signed_in(crew)


def counts():
    return sorted(FishCount.objects.values_list("count", flat=True))


def outcome(sheet):
    return [sheet.report[name] for name in ("added", "unchanged", "changed")]


def test_a_cumulative_corrected_sheet_doubles_nothing_and_can_be_undone(season):
    second = upload(season, HEADER + WEEK_1.replace("9", "19") + "trap,2025-10-08,F,30\n", "counts")
    assert outcome(second) == [3, 0, 0]
    third = upload(
        season, HEADER + WEEK_1 + "trap,2025-10-08,F,30\ntrap,2025-10-15,F,4\n", "counts"
    )
    assert outcome(third) == [1, 2, 1]
    assert third.report["differences"] == [
        {"row": 3, "record": "trap, 2025-10-01, M", "change": "count 19 → 9"}
    ]
    assert counts() == [4, 9, 12, 30]
    undo(third, None)
    assert counts() == [12, 19, 30]


def test_a_row_that_may_be_a_correction_or_more_fish_raises_a_question(season):
    upload(season, HEADER + WEEK_1, "counts")
    more = HEADER + "trap,2025-10-01,F,5\n"
    assert upload(season, more, "counts").report["errors"][0]["code"] == "ambiguous-overlap"
    upload(season, more, "counts", overlap="add")
    assert counts() == [5, 9, 12]


def test_one_bad_row_blocks_the_file_and_is_named(season):
    errors = upload(
        season, HEADER + WEEK_1 + "trap,2015-10-01,F,3\nnet,2025-10-02,F,3\n", "counts"
    ).report["errors"]
    assert [(e["row"], e["column"], e["code"]) for e in errors] == [
        (4, "date", "date-outside-season"),
        (5, "kind", "unknown-code"),
    ]
    assert counts() == []


def test_columns_that_overlap_are_not_added_together(season):
    sheet = upload(season, "kind,females,males,grilse\nhatchery,10,12,3\n", "counts")
    assert "may count the same fish" in sheet.report["errors"][0]["message"]


def test_a_total_beside_its_days_goes_to_the_review_queue(signed_in, biologist, season):
    sheet = HEADER + WEEK_1 + "trap,,,21\n"
    assert [e["code"] for e in upload(season, sheet, "counts").report["errors"]] == ["bare-total"]
    upload(season, sheet, "counts", reading=Reading(bare_totals="count"))
    assert "remove any total" in signed_in(biologist).get(f"/seasons/{season.slug}/review/").text


def test_the_form_saves_once_edits_with_history_and_removes_with_a_reason(client, season):
    row = ROW | {"id": uuid4()}
    assert [client.post(URL, row).status_code for _ in range(2)] == [302, 302]
    url = f"{URL}{row['id']}/"
    client.post(url, ROW | {"count": 21, "version": 1, "reason": "Digits swapped"})
    assert "Someone changed" in client.post(url, ROW | {"count": 99, "version": 1}).text
    assert "<del>12</del> → <ins>21</ins>" in client.get(url).text
    assert "Give a reason" in client.post(url, ROW | {"version": 2, "remove": ""}).text
    assert counts() == [21]
    client.post(url, ROW | {"version": 2, "remove": "", "reason": "Another river's"})
    assert counts() == []


def test_an_edit_survives_the_same_row_arriving_again(client, season):
    upload(season, HEADER + WEEK_1, "counts")
    client.post(f"{URL}{FishCount.objects.get(count=12).uuid}/", ROW | {"count": 21, "version": 1})
    upload(season, HEADER + WEEK_1 + "trap,2025-10-08,F,30\n", "counts")
    assert counts() == [9, 21, 30]


def test_the_api_adds_filters_edits_and_removes(client, season):
    def send(method, path, body):
        return getattr(client, method)(API + path, body, "application/json")

    records = [
        ROW | {"id": str(uuid4())},
        ROW | {"id": str(uuid4()), "date": "2025-11-01", "count": 3},
    ]
    assert (
        send("post", "", {"records": [*records, {"kind": "trap"}]}).json()["errors"][0]["row"] == 3
    )
    assert [send("post", "", {"records": records}).json()["added"] for _ in range(2)] == [2, 0]
    assert send("post", "", {"records": [records[0] | {"count": 1}]}).status_code == 409
    (late,) = client.get(API, {"date_from": "2025-10-15"}).json()["results"]
    edit = {"version": 1, "changes": {"count": 4}}
    assert [send("put", f"{late['id']}/", edit).status_code for _ in range(2)] == [200, 409]
    assert (
        send("post", f"{late['id']}/removal/", {"version": 2, "reason": "A slip"}).status_code
        == 204
    )
    send("post", "", {"records": records})  # a late resend does not bring it back
    assert counts() == [12]


def test_only_a_biologist_enters_a_reported_figure_and_it_needs_its_source(
    client, signed_in, biologist, season
):
    url, row = URL.replace("counts", "figures"), {"name": "Weir", "estimate": "1,426"}
    assert client.post(url, row | {"source": "A memo"}).status_code == 403
    assert "Give the source" in signed_in(biologist).post(url, row).text
    signed_in(biologist).post(url, row | {"source": "A memo"})
    assert season.reportedfigure_set.get().estimate == 1426


def test_every_check_has_a_title():
    assert {code for ledger in LEDGERS.values() for code in ledger.checks} <= TITLES.keys()
