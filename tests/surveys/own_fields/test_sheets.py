"""Own fields on the way in, and in exports."""

import csv
import io
import zipfile

import pytest

from reports.archive import season_archive
from surveys import own_fields
from surveys.ledgers.kinds import LEDGERS
from surveys.models import Encounter, Reach
from surveys.setup import save_reach
from tests.access.office import SHEETS
from tests.surveys.office import (
    codes,
    counts,
    file,
    resaved,
    row,
    seen,
    sheet,
    tagged,
    tally,
    untagged,
)


def fish(*vials):
    """A tagged fish and its recapture, two untagged fish that are just alike, and a tally."""
    rows = [tagged("1"), seen("1"), untagged(), untagged(), tally(37)]
    return [each | {"Vial": vial} for each, vial in zip(rows, vials, strict=True)]


def vials(desk):
    return "".join(sorted(record["own:vial"] or "_" for record in desk.records()))


def vial_by_id(desk):
    return {record["id"]: record["own:vial"] for record in desk.records()}


def test_each_type_is_stored_and_changes_no_digest(desk, keep):
    plain = desk.load(tagged("1"))
    digest = Encounter.objects.get().digest
    desk.undo(plain)
    keep()
    given = {"GILLS": "red", "girth_mm": "0", "Lab date": "11/20/2025", "Vial": "0012"}
    desk.load(tagged("1", **given))
    stored = Encounter.objects.get()
    assert stored.digest == digest
    assert stored.own_values == stored.history.get(history_type="+").own_values
    assert stored.own_values == {
        "own:gills": "Red",
        "own:girthmm": 0,
        "own:labdate": "2025-11-20",
        "own:vial": "0012",
    }


def test_the_same_file_fills_in_a_newly_kept_column_and_undo_empties_it(desk, keep):
    desk.load(*fish(*"abcde"))
    assert desk.edit(desk.one(tag="1", action="tagged"), fork_length_mm=700).status_code == 200
    keep()
    filled = desk.load(*fish(*"abcde"))
    assert (counts(filled), vials(desk), desk.fish()) == ((0, 0, 5, 0), "abcde", 41)
    assert desk.one(tag="1", action="tagged")["fork_length_mm"] == 700
    assert counts(desk.upload(resaved(*fish(*"abcde")))) == (0, 5, 0, 0)
    assert desk.undo(filled).status_code == 200
    assert (vials(desk), desk.fish()) == ("_____", 41)


def test_a_corrected_sheet_corrects_them_and_lists_the_difference(desk, keep):
    keep()
    desk.load(*fish(*"abcde"))
    before = vial_by_id(desk)
    corrected = desk.upload(resaved(*fish("x", "b", "y", "d", "")))
    assert counts(corrected) == (0, 2, 3, 0)
    changes = {each["change"] for each in corrected["report"]["differences"]}
    assert changes == {"Vial a → x", "Vial c → y", "Vial e → blank"}
    old_again = desk.load(*fish(*"abcde"), tally(2, 6))
    assert "corrected-since" in codes(old_again["report"]["warnings"])
    assert vials(desk) == "__bdxy"
    desk.undo(old_again)
    desk.undo(corrected)
    assert vial_by_id(desk) == before


def test_a_sheet_without_the_column_leaves_them_alone(desk, keep):
    keep()
    desk.load(*fish(*"abcde"))
    plain = [tagged("1", fork_length_mm=810), seen("1"), untagged(), untagged(), tally(38)]
    assert (counts(desk.load(*plain)), vials(desk)) == ((0, 3, 2, 0), "abcde")


def test_a_longer_sheet_adds_the_one_of_several_alike_that_is_new(desk, keep):
    keep()
    desk.load(*fish(*"abcde"))
    before = vial_by_id(desk)
    assert counts(desk.load(untagged(Vial="f"), *fish(*"abcde"))) == (1, 5, 0, 0)
    assert before.items() < vial_by_id(desk).items()


def test_one_fish_that_differs_only_in_an_own_value_is_a_question(desk, keep):
    keep()
    desk.load(untagged(Vial="a"))
    assert codes(desk.upload(sheet(untagged(Vial="b")))["report"]["errors"]) == [
        "ambiguous-overlap"
    ]
    desk.load(untagged(Vial="b"), overlap="add")
    assert vials(desk) == "ab"


def test_an_edit_by_hand_outlasts_a_sheet_and_an_undo(desk, keep):
    keep()
    desk.load(*fish(*"abcde"))
    desk.edit(desk.one(action="tagged"), **{"own:vial": "z"})
    rows = [each | {"Gills": "pale"} for each in fish(*"abcde")]
    filled = desk.load(*rows)
    desk.edit(desk.one(action="tagged"), **{"own:girthmm": 400})
    assert desk.undo(filled).status_code == 200
    record = desk.one(action="tagged")
    assert [record[f"own:{key}"] for key in ("vial", "gills", "girthmm")] == ["z", None, 400]


def test_an_undo_does_not_overwrite_a_later_edit(desk, keep):
    keep()
    desk.load(*fish(*"abcde"))
    corrected = desk.load(*fish(*"xbcde"))
    desk.edit(desk.one(action="tagged"), **{"own:vial": "z"})
    assert "a → x → z" in desk.undo(corrected).json()["detail"]


def test_a_paper_tally_gives_its_values_to_the_taps_that_it_repeats(desk, keep):
    keep()
    desk.send(*[tally(1)] * 3)
    desk.load(tally(3, Vial="a"))
    assert (vials(desk), desk.fish()) == ("aaa", 3)


def test_a_row_with_nothing_else_is_no_fish(desk, keep):
    keep()
    loaded = desk.load(tagged("1"), row("", 4, Vial="a"), tagged("2", 4, reach="R2"))
    assert {"empty-row", "own-values-unkept"} <= set(codes(loaded["report"]["warnings"]))
    assert desk.fish() == 2


def test_a_bad_value_is_its_rows_error_and_a_code_can_be_taught(desk, keep):
    keep()
    rows = [tagged("1", Gills="pink"), tagged("2", **{"Girth (mm)": "fat"}), tagged("3")]
    errors = desk.upload(sheet(*rows))["report"]["errors"]
    assert [(e["row"], e["column"], e["code"]) for e in errors] == [
        (2, "Gills", "unknown-code"),
        (3, "Girth (mm)", "bad-value"),
    ]
    desk.load(*rows, hold=True, reading={"codes": {"own:gills": {"pink": "Pale"}}})
    (held,) = desk.get("held-rows/").json()["results"]
    desk.post(f"held-rows/{held['id']}/settlement/", cells={"own:girthmm": "410"}, reason="Paper")
    assert (desk.one(tag="1")["own:gills"], desk.one(tag="2")["own:girthmm"]) == ("Pale", 410)


def test_an_export_imports_again_unchanged(desk, keep, program):
    keep()
    own_fields.keep(program, "carcasses", "Notes", "text", (), None)  # a header of the comment's
    texts = ["=1+1", "same", "NA", "-", "Total", "two\nlines,  “é”", "0012", "1.50", '"']
    gills = ["Average", "Same", "+1"] * 3
    own = [
        {"own:vial": t, "own:gills": g, "own:notes": "n"} for t, g in zip(texts, gills, strict=True)
    ]
    desk.send(*(tally(12, **each, **{"own:girthmm": -1.5}) for each in own))
    before, export = desk.contents(), desk.page("records/export.csv").content
    header, first, *_ = csv.reader(io.StringIO(export.decode("utf-8-sig")))
    assert header[-5:] == ["Gills", "Girth (mm)", "Lab date", "Vial", "own:Notes"]
    assert first[-5:] == ["Average", "-1.5", "", "'=1+1", "n"]
    assert counts(desk.upload(export)) == (0, 9, 0, 0)
    assert desk.contents() == before
    assert [record["own:vial"] for record in desk.records()] == texts


@pytest.mark.slow
def test_every_ledger_fills_exports_and_undoes_them(desk, season, program):
    save_reach(season, Reach.objects.get(code="R1"), ["carcasses", "redds", "snorkel"], True, None)
    for kind in LEDGERS:
        header, line = SHEETS[kind].splitlines()
        text = f"{header},Vial\n{line},a"
        assert counts(desk.upload(text, kind=kind)) == (1, 0, 0, 0), kind
        own_fields.add(program, kind, "Vial", "text", (), None)
        filled = desk.upload(text, kind=kind)
        assert filled["report"]["differences"][0]["change"] == "Vial blank → a", kind
        export = desk.page(f"data/{kind}/export.csv").content.decode()
        assert [line.split(",")[-1] for line in export.splitlines()] == ["Vial", "a"], kind
        assert counts(desk.upload(export, kind=kind)) == (0, 1, 0, 0), kind
        desk.undo(filled)
        assert [each["own:vial"] for each in desk.get(f"{kind}/").json()["results"]] == [None], kind


def test_rows_that_are_added_up_keep_each_text_and_warn_of_other_values(desk, keep):
    keep("redd-counts")
    text = "date,reach,new_redds,Vial,Gills\n2025-10-15,R1,3,a,red\n2025-10-15,R1,4,b,pale"
    assert "own-values-differ" in codes(desk.upload(text, kind="redd-counts")["report"]["warnings"])
    (stored,) = desk.get("redd-counts/").json()["results"]
    assert (stored["new_redds"], stored["own:vial"], stored["own:gills"]) == (7, "a; b", "Red")


def test_a_total_that_two_crews_share_is_filled_in_from_either_sheet(desk, keep):
    def send(name, count, **options):
        text = f"date,reach,new_redds,Vial\n2025-10-15,R1,{count},a"
        return desk.upload(text, kind="redd-counts", file=file(text, name), **options)

    send("north.csv", 13)
    send("south.csv", 24, overlap="add")
    keep("redd-counts")
    assert counts(send("north.csv", 13)) == (0, 0, 1, 0)
    (stored,) = desk.get("redd-counts/").json()["results"]
    assert (stored["new_redds"], stored["own:vial"]) == (37, "a")


def test_redds_with_no_id_are_filled_in_and_not_doubled(desk, keep):
    text = "date,reach,latitude,longitude,Vial\n" + "".join(
        f"2025-10-15,R1,40.5,-122.3,{vial}\n" for vial in "ab"
    )
    assert counts(desk.upload(text, kind="redds")) == (2, 0, 0, 0)
    keep("redds")
    assert counts(desk.upload(text, kind="redds")) == (0, 0, 2, 0)
    assert [each["own:vial"] for each in desk.get("redds/").json()["results"]] == ["a", "b"]


def test_the_archive_has_the_values_and_says_what_they_are(desk, keep):
    keep()
    desk.load(tagged("1", Vial="a"))
    with zipfile.ZipFile(io.BytesIO(season_archive(desk.season))) as archive:
        carcasses, fields, dictionary = (
            list(csv.DictReader(io.StringIO(archive.read(f"{name}.csv").decode("utf-8-sig"))))
            for name in ("carcasses", "own-fields", "dictionary")
        )
    assert carcasses[0]["Vial"] == "a"
    assert [field["type"] for field in fields] == ["choice", "number", "date", "text"]
    assert list(carcasses[0]) == [d["column"] for d in dictionary if d["file"] == "carcasses.csv"]
