"""What a release stored opens whole, and work on it can go on.

The tests share a server, and those that change its data come last.
"""

import io
import zipfile

import pytest

from estimates.runs import software
from tests.processes.services import wait_for
from tests.releases import RELEASES
from tests.releases.stored import cast, checks, sheets, showing
from tests.releases.stored.upgraded import by_id, differences, shown_by
from tests.releases.stored.visitor import Visitor

pytestmark = [pytest.mark.no_database, pytest.mark.slow]

SHEETS = [
    "simulated.csv",
    "week-3.csv",  # 790 mm became 700; an untagged fish, a tally and a flow were edited; one excluded
    "boat-b.xlsx",  # 790 mm became 700
    "own-words.csv",  # its headers and codes are remembered
    "colours.csv",
    "superseded.csv",  # a later sheet corrected it
    "superseding.csv",
    "row-removed.csv",
    "females.csv",
    "edited-table.csv",
    "histories.csv",
    *(f"{kind}.csv" for kind in sheets.LEDGERS),  # each with an edited row
]
_LIST_OF = {"carcasses": ["records", "surveys"], "escapemr": ["records"], "table": ["tables"]}
_OPTIONS = {"females.csv": {"name": "Females"}, "edited-table.csv": {"name": "Males"}}


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
def test_the_fixtures_hold_one_of_everything(release):
    season = shown_by(release)["seasons"][cast.SHEETS]
    assert [kind for kind in showing.LISTS if not season[kind]] == ["tables"]  # in the others
    states = {each["state"] for each in season["uploads"]}
    assert states == {"imported", "undone", "preview", "refused"}
    outcomes = {each["outcome"] for each in season["submissions"]}
    assert outcomes == {"saved", "held", "withdrawn", "discarded"}
    assert {each["status"] for each in season["flags"]} >= {"open", "accepted"}
    assert [each["tag"] for each in season["records"] if each["excluded"]] == ["0413"]
    lengths = {each["tag"]: each["fork_length_mm"] for each in reversed(season["records"])}
    assert lengths["501"] == 700


def test_approved_runs_are_recomputed_unasked(upgraded):
    biologist, then = upgraded.seasons()[0]
    path = f"runs/{then['approvals'][0]['run']}/"
    is_ours = biologist.get(path)["software"] == software()
    assert is_ours or wait_for(lambda: biologist.get(path)["recomputed"], path)


@pytest.mark.parametrize("check", checks.CHECKS, ids=lambda check: check.__name__)
def test_after_an_upgrade(upgraded, check):
    assert list(check(upgraded)) == []


@pytest.mark.parametrize(
    ("role", "allowed", "refused"),
    [("crew", "records/", "recipe/"), ("manager", "approvals/", "records/")],
)
def test_passwords_tokens_and_roles_still_hold(upgraded, role, allowed, refused):
    person = Visitor(upgraded.site, cast.SHEETS, role)
    assert person.page("report/").ok
    assert person.request("GET", allowed).status_code == 200
    assert person.request("GET", refused).status_code == 403


def test_a_final_season_is_still_locked(upgraded):
    files = {"file": ("table.csv", sheets.TABLE)}
    biologist = upgraded.biologists[cast.FINAL]
    assert (
        biologist.request("POST", "uploads/", files=files, data={"kind": "table"}).status_code
        == 409
    )


def test_a_device_that_sends_its_records_again_gets_the_same_receipts(upgraded):
    crew, then = Visitor(upgraded.site, cast.SHEETS, "crew"), upgraded.shown["seasons"][cast.SHEETS]
    before = crew.listed("records")
    records = [{"id": each["id"], **each["record"]} for each in then["submissions"]]
    receipts = crew.post("records/", {"records": records})["receipts"]
    assert [each["outcome"] for each in receipts] == [
        each["outcome"] for each in then["submissions"]
    ]
    assert crew.listed("records") == before


def find_upload(upgraded, name):
    """The biologist of its season, the upload, and the roles of its files."""
    for biologist, then in upgraded.seasons():
        for upload in then["uploads"]:
            if upload["name"].split(", ")[0] == name:
                return biologist, upload, then["files"][str(upload["id"])]
    raise LookupError(name)


def saved_again(content):
    """The same rows in other bytes, so that the file's checksum does not give it away."""
    if not zipfile.is_zipfile(file := io.BytesIO(content)):
        return b"\xef\xbb\xbf" + content.replace(b"\n", b"\r\n")
    with zipfile.ZipFile(file) as old, zipfile.ZipFile(copy := io.BytesIO(), "w") as new:
        for part in old.namelist():
            new.writestr(part, old.read(part))
    return copy.getvalue()


# These may be refused with a question, since the sender might mean to go back to the file.
MAY_ASK = {"histories.csv", "edited-table.csv", "superseded.csv", "row-removed.csv"}


@pytest.mark.parametrize("name", SHEETS)
@pytest.mark.parametrize("prepare", [bytes, saved_again], ids=["same-file", "saved-again"])
def test_an_old_sheet_adds_nothing_and_undoes_no_edit(upgraded, name, prepare):
    biologist, old, roles = find_upload(upgraded, name)
    files = {
        role: (
            name if role == "sheet" else f"{role}.csv",
            prepare(showing.original(biologist, old, role)),
        )
        for role in roles
    }
    kinds = _LIST_OF.get(old["kind"], [old["kind"]])
    before = {kind: by_id(biologist.listed(kind)) for kind in kinds}
    again = biologist.send_files(files, old["kind"], **_OPTIONS.get(name, {}))
    after = {kind: by_id(biologist.listed(kind)) for kind in kinds}
    if after != before:
        biologist.post(f"uploads/{again['id']}/undo/")  # for the sake of the tests that follow
    assert list(differences(before, after, name)) == []
    assert after == before
    if name not in MAY_ASK:
        assert again["state"] == "imported", again["report"]["errors"]
        assert again["report"]["added"] == 0


def tags_of(biologist, boat):
    return sorted(each["tag"] for each in biologist.listed("records") if each["crew"] == boat)


def test_an_old_preview_can_be_imported(upgraded):
    biologist, upload, _ = find_upload(upgraded, "previewed.csv")
    assert tags_of(biologist, "Boat G") == []
    started = biologist.post(f"uploads/{upload['id']}/confirm/")
    assert biologist.finished_upload(started)["state"] == "imported"
    assert tags_of(biologist, "Boat G") == ["", "821", "822", "823"]


def test_an_undone_sheet_can_be_imported_after_all(upgraded):
    biologist, upload, _ = find_upload(upgraded, "undone.csv")
    biologist.send_files({"sheet": ("undone.csv", showing.original(biologist, upload, "sheet"))})
    assert tags_of(biologist, "Boat E") == ["", "801", "802", "803"]


def test_an_old_import_can_be_undone(upgraded):
    biologist, upload, _ = find_upload(upgraded, "to-undo.csv")
    assert tags_of(biologist, "Boat F") == ["", "811", "812", "813"]
    assert biologist.post(f"uploads/{upload['id']}/undo/")["state"] == "undone"
    assert tags_of(biologist, "Boat F") == []


def test_a_held_record_can_be_settled(upgraded):
    biologist = upgraded.biologists[cast.SHEETS]
    (held,) = biologist.listed("submissions", outcome="held")
    settlement = {"record": held["record"] | {"tag": "0431"}, "reason": "Two digits were swapped"}
    biologist.post(f"submissions/{held['id']}/settlement/", settlement)
    assert biologist.one("records", tag="0431")["fork_length_mm"] == 640


def test_accepted_flags_stay_accepted_when_the_season_is_checked_again(upgraded):
    biologist = upgraded.biologists[cast.SHEETS]
    sheet = {"sheet": ("passing.csv", sheets.boat_day("Boat J", 841))}
    biologist.post(f"uploads/{biologist.send_files(sheet)['id']}/undo/")  # an undo checks it all
    assert list(checks.flags_stand_as_they_were_decided(upgraded)) == []
