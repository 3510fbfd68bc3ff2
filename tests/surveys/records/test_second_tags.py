"""A second tag, and what recaptures say of it."""

import pytest

from estimates.composition.fish import season_fish
from reports.document import Figure
from reports.sections.timing import timing_sections
from surveys.carcasses.histories import season_histories
from tests.surveys.office import codes, row, seen, tagged


def test_a_lost_tag_stays_lost_whatever_was_seen_before(desk):
    desk.load(tagged("101", second_tag="901"), seen("101", 4, tags_left="2"))
    assert desk.records(tag="101")[0]["tags_left"] == "both"
    desk.send(seen("101", 5, tags_left="one"), seen("101", 6, tags_left="both"))
    assert {(r["second_tag"], r["tags_left"]) for r in desk.records(tag="101")} == {("901", "one")}


def test_a_biologist_can_correct_a_lost_tag(desk):
    desk.load(tagged("101", second_tag="Y"), seen("101", 4, tags_left="1"))
    desk.edit(desk.one(action="recaptured"), "Misheard", tags_left="both")
    assert desk.one(action="tagged")["tags_left"] == "both"


def test_undoing_the_recaptures_sheet_restores_the_tags(desk):
    desk.load(tagged("101", second_tag="Y"), seen("101", 4, tags_left="both"))
    desk.undo(desk.load(seen("101", 5, tags_left="one")))
    assert desk.one(action="tagged")["tags_left"] == "both"


def test_the_export_holds_both_and_imports_unchanged(desk):
    desk.load(tagged("101", second_tag="901"), seen("101", 4, tags_left="one"))
    export = desk.page("records/export.csv").getvalue().decode()
    assert ",second_tag,tags_left," in export
    assert ",901,one," in export
    assert desk.upload(export)["report"]["unchanged"] == 2


def test_a_recapture_under_the_second_number_is_the_same_fish(desk):
    desk.load(
        tagged("101", second_tag="0901"),
        tagged("102", second_tag="103"),
        tagged("103", 4),  # a tagging of its own, so another fish
        row("chopped", 5, tag="901"),
    )
    found = season_histories(desk.season)
    assert dict(zip(found.tags, found.cells.tolist(), strict=True)) == {
        "101": [1, 0, 2],
        "102": [1, 0, 0],
        "103": [0, 1, 0],
    }
    assert found.traits[found.tags.index("101")].tags_left == "one"


def test_tags_left_without_a_second_tag_is_questioned(desk):
    desk.load(tagged("101"), seen("101", 4, tags_left="one"))
    assert codes(desk.flags()) == ["no-second-tag"]


@pytest.mark.parametrize("order", ["together", "tagging first", "recapture first"])
def test_a_recapture_under_the_second_number_needs_no_review(desk, order):
    rows = [tagged("101", second_tag="901"), row("chopped", 5, tag="901", tags_left="one")]
    if order == "together":
        desk.load(*rows)
    else:
        for each in rows if order == "tagging first" else reversed(rows):
            desk.load(each)
    assert {"unknown-tag", "no-second-tag"}.isdisjoint(codes(desk.flags()))


def test_a_crew_may_read_the_second_tag_of_a_fish_that_has_both(desk):
    desk.load(tagged("101", second_tag="901"), row("chopped", 5, tag="901", tags_left="both"))
    assert [traits.tags_left for traits in season_histories(desk.season).traits] == ["both"]


def test_a_tag_that_is_another_fishs_second_is_questioned(desk):
    desk.load(tagged("101", second_tag="102"), tagged("102"), tagged("103", second_tag="103"))
    assert codes(desk.flags()) == ["reused-second-tag"]


def test_the_reports_tables_count_a_fish_found_under_its_second_number_once(desk):
    desk.load(tagged("101", second_tag="901"), tagged("102"), row("chopped", 5, tag="901"))
    fish = season_fish(desk.season).set_index("tag")
    assert fish["recaptures"].fillna(0).to_dict() == {"101": 1, "102": 0}
    (table,) = (b.table() for b in timing_sections(desk.season)[0].blocks if isinstance(b, Figure))
    assert max(row[1] or 0 for row in table.rows) == 2
