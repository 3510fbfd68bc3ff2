"""A trap's or a weir's sheet: origins, recaptures, and jacks beside males."""

import pytest

from estimates.methods.river.recipe import Recipe
from estimates.river.observations import Observations
from surveys.imports.undo import undo
from surveys.ledgers.kinds import LEDGERS
from surveys.models import FishCount, Season, Upload
from tests.surveys.office import codes
from tests.surveys.uploads.command import stored

COUNTS = ("--kind", "counts")
HEADER = "kind,date,sex,PIT Tag"


def fish():
    return stored("counted")["counted"]


def groups():
    return {(row.sex, row.size): row.count for row in FishCount.objects.all()}


def test_origin_is_kept_apart_from_the_clip_and_each_row_is_a_fish(send):
    rows = "trap,HOR,N,710 / trap,W,N,820 / trap,W,N,820 / trap,Unk,Y,655"
    report = send(f"kind,Rear,ad_clip,Fork / {rows}", *COUNTS)
    assert codes(report["warnings"]) == ["row-a-fish"]
    assert list(FishCount.objects.order_by("pk").values_list("origin", "ad_clip", "count")) == [
        ("hatchery", "no", 1),
        ("natural", "no", 1),
        ("natural", "no", 1),
        ("", "yes", 1),
    ]


def test_origin_and_recaptures_are_on_the_page_and_in_the_api(desk):
    row = {"kind": "trap", "count": 1, "origin": "NOR", "pit_tag": "3DD.0077"}
    assert desk.post("counts/", records=[row, row]).status_code == 200
    found = [
        (r["origin"], r["count"], r["counted_before"])
        for r in desk.get("counts/").json()["results"]
    ]
    assert found == [("natural", 1, None), ("natural", 0, 1)]
    assert "<td>Natural</td>" in desk.page("data/counts/").text


@pytest.mark.parametrize(
    ("header", "first", "again"),
    [("Recap", "N", "Y"), ("recapture", "", "1"), ("Capture type", "New", "Recapture")],
)
def test_a_marked_recapture_is_kept_and_not_counted(send, header, first, again):
    report = send(f"kind,sex,{header} / trap,F,{first} / trap,M,{first} / trap,M,{again}", *COUNTS)
    assert (report["total"]["after"], fish(), FishCount.objects.count()) == (2, 2, 3)
    assert [w["rows"] for w in report["warnings"] if w["code"] == "recaptures"] == [[4]]


def test_a_recapture_that_was_a_slip_counts_once_it_is_corrected(send):
    sheet = "kind,date,sex,Recap? / trap,2025-10-06,F,No / trap,2025-10-06,M,Yes"
    send(sheet, *COUNTS)
    send(sheet.replace("Yes", "No"), *COUNTS, "--overlap", "correct")
    assert list(FishCount.objects.values_list("count", "counted_before")) == [(1, None)] * 2


def test_a_tag_counts_on_its_first_day_whatever_the_order_of_uploads_and_undos(send):
    later = (
        f"{HEADER} / trap,2025-10-13,F,3DD.01 / trap,2025-10-13,M,3DD.02 / trap,2025-10-14,M,3dd.02"
    )
    assert "repeated-tags" in codes(send(later, *COUNTS)["warnings"])
    earlier = (
        f"{HEADER} / trap,2025-10-01,F,3DD.01 / trap,2025-10-01,F,lost / trap,2025-10-01,F,lost"
    )
    report = send(earlier, *COUNTS)
    assert (report["total"]["after"], fish()) == (4, 4)
    assert "earlier-captures" in codes(report["warnings"])
    assert str(FishCount.objects.get(pit_tag="3DD.01", count=1).date) == "2025-10-01"
    undo(Upload.objects.latest("pk"), None)
    assert fish() == 2
    export = LEDGERS["counts"].to_sheet(Season.objects.get())
    for again in (export, later + "\n\n"):
        assert (send(again, *COUNTS)["unchanged"], fish()) == (3, 2)


def test_a_fish_counts_at_each_trap_and_as_broodstock_but_once_over_all_traps(send):
    rows = "trap,Lower,2025-10-01,77 / trap,Upper,2025-10-03,77 / broodstock,Upper,2025-10-03,77"
    send(f"kind,place,date,Tag / {rows}", *COUNTS)
    seen = Observations(Season.objects.get(), Recipe(()))
    for where in (("trap",), ("trap", "Lower"), ("trap", "Upper"), ("broodstock",)):
        assert sum(row["count"] for row in seen.counts(*where)) == 1


def test_a_sheet_that_gains_origins_and_recaptures_corrects_its_rows(send):
    rows = ["trap,2025-10-01,F,1"] * 3 + ["trap,2025-10-02,M,12", "trap,2025-10-03,M,15"]
    send(" / ".join(["kind,date,sex,count", *rows]), *COUNTS)
    more = ["H,N", "W,Y", ",", "W,N", "H,N"]
    wider = " / ".join(
        ["kind,date,sex,count,origin,recap", *map(",".join, zip(rows, more, strict=True))]
    )
    for copies in (1, 2):
        assert send(wider + "\n" * copies, *COUNTS)["errors"] == []
        assert (fish(), FishCount.objects.count()) == (29, 5)
    assert FishCount.objects.filter(origin="hatchery").count() == 2
    assert FishCount.objects.get(recapture="yes").counted_before == 1


@pytest.mark.parametrize(
    "sheet",
    [
        "kind,count,recapture / trap,25,1 / trap,12,0",
        "kind,count,Recaps / trap,25,3 / trap,12,0",
        "kind,sex,Tag code / trap,F,061234 / trap,M,061234",
        "kind,sex,Day count / trap,F,12 / trap,M,7",
        "kind,date,count,Code / trap,2025-10-01,4,410 / trap,2025-10-01,2,430 / trap,2025-10-02,3,410",
    ],
)
def test_a_column_that_may_change_the_count_is_a_question(send, sheet):
    assert codes(send(sheet, *COUNTS)["errors"]) == ["undecided-column"]


def test_codes_that_name_no_single_fish_or_species_ask_nothing(send):
    sheet = (
        "kind,sex,CWT,Tagged,Tag,Weather code,Code / trap,F,061234,1,Y,1,7 / trap,F,061234,1,Y,2,7"
    )
    assert (send(sheet, *COUNTS)["errors"], fish()) == ([], 2)


@pytest.mark.parametrize(("total", "adult_males"), [(27, 10), (22, 5)])
def test_a_total_says_whether_jacks_are_among_the_males(send, total, adult_males):
    report = send(f"kind,Males,Females,Jacks,Total / trap,10,12,5,{total}", *COUNTS)
    assert groups() == {("M", "adult"): adult_males, ("F", ""): 12, ("M", "grilse"): 5}
    assert "total-differs" not in codes(report["warnings"])


@pytest.mark.parametrize(
    "sheet",
    [
        "kind,Males,Females,Jacks / trap,10,12,5",
        "kind,Males,Females,Jacks,Total / trap,10,12,5,27 / dam,10,12,5,22",
        "kind,Males,Females,Jacks,Total / trap,3,12,5,15",
        "kind,Males,Females,Jacks,Total adults / trap,10,12,5,22",
        "kind,Males,Females,Total,Jacks / trap,10,12,22,5",
    ],
)
def test_jacks_are_asked_about_where_no_total_settles_it(send, sheet):
    assert set(codes(send(sheet, *COUNTS)["errors"])) == {"ambiguous-column"}


def test_a_column_for_each_origin(send):
    send("kind,Hatchery,Wild,Total / trap,10,12,22", *COUNTS)
    assert dict(FishCount.objects.values_list("origin", "count")) == {"hatchery": 10, "natural": 12}
