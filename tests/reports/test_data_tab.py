from datetime import date

from tests.support import upload
from tests.surveys.office import SAMPLE, Desk, seen


def listed(page, name="used"):
    return {each.label: (each.amount, each.last) for each in page.context[name]}


def test_each_kind_in_use_has_its_count_and_last_date(season, crew):
    upload(season, SAMPLE)
    upload(season, "date,reach,new_redds\n2025-10-15,R1,30\n2025-11-02,R2,4", "redd-counts")
    upload(season, "kind,adult_males\ntrap,30", "counts")
    found = listed(Desk(season, crew).page("data/"))
    assert found.pop("Uploads")[0] == "3 uploads"
    assert found == {
        "Carcasses": ("4 records", date(2025, 10, 28)),
        "Surveys": ("3 surveys", date(2025, 10, 28)),
        "Redd counts": ("2 rows", date(2025, 11, 2)),
        "Trap, hatchery and harvest counts": ("1 row", None),
    }


def test_kinds_with_reaches_are_awaited_and_the_rest_are_folded_away(season, crew):
    page = Desk(season, crew).page("data/")
    assert listed(page) == dict.fromkeys(
        ("Carcasses", "Surveys", "Redd counts"), ("None yet", None)
    )
    assert "Snorkel counts" in page.text.partition('<details id="unused">')[2]


def test_a_season_with_only_a_counter_does_not_list_carcasses(bare_season, crew):
    upload(bare_season, "date,count\n2021-10-01,5", "passage")
    assert listed(Desk(bare_season, crew).page("data/")).keys() == {"Passage", "Uploads"}


def test_the_review_tab_counts_warnings_held_records_and_held_rows(season, biologist):
    desk = Desk(season, biologist)
    desk.send(seen("1"), seen("2", reach="R2"))
    desk.upload("date,reach,tag,action\n2025-10-21,R1,7,lost\n2025-10-21,R1,8,tagged", hold=True)
    desk.send({"date": "2025-10-21", "reach": "R1", "tag": "8", "action": "tagged", "sex": "M"})
    assert 'Review <span class="count">4<' in desk.page("data/").text
