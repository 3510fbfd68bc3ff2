"""The upload page: preview, answer its questions, import."""

import io

import openpyxl
from django.db import connection

from surveys.carcasses import flags
from surveys.imports import uploads
from surveys.models import Upload
from tests.support import run_jobs
from tests.surveys import workbooks
from tests.surveys.office import SAMPLE, Desk, codes, counts, file, seen, sheet, tagged, tally

AGENCY = "Wk,Stretch,Disc Tag .,Condition,Adipose,Boat hull\n3,R1,0412,F2,Y,7\n"


def preview(desk, content):
    page = desk.submit("uploads/", sheet=file(content), kind="carcasses")
    return page, f"uploads/{page.context['upload'].pk}/"


def answer(desk, page, path, **answers):
    """Send the form back as a browser would, changing the fields whose labels start so."""
    form = page.context["form"]
    values = {field.name: field.value() or "" for field in form}
    for label, value in answers.items():
        values[next(field.name for field in form if field.label.startswith(label))] = value
    return desk.submit(path, **values)


def test_a_preview_saves_nothing_until_it_is_imported(boat):
    page, path = preview(boat, SAMPLE)
    assert page.context["upload"].report["tables"][0]["rows"] == [
        ["3", "1", "0", "0"],
        ["4", "0", "1", "0"],
        ["5", "0", "1", "37"],
    ]
    assert boat.contents() == []
    assert b"Undo this import" in boat.submit(f"{path}confirm/").content
    assert boat.fish() == 40
    assert boat.page(f"{path}files/sheet/").content == SAMPLE.encode()
    assert b"imported already" in boat.submit(f"{path}confirm/").content
    assert b"is imported" in boat.submit(f"{path}discard/").content
    assert boat.fish() == 40


def test_every_problem_is_listed_by_row_and_column_and_one_blocks_them_all(boat):
    rows = [tagged("1"), tagged("2", sex="X"), tagged("1", 4), tagged("3", reach="R9"), tally("x")]
    page, path = preview(boat, sheet(*rows))
    assert [(p["row"], p["column"], p["code"]) for p in page.context["errors"]] == [
        (3, "sex", "unknown-code"),
        (4, "tag", "reused-tag"),
        (5, "reach", "unknown-reach"),
        (6, "count", "bad-value"),
    ]
    assert b"error,5,reach,unknown-reach" in boat.page(f"{path}problems.csv").content
    boat.submit(f"{path}confirm/")
    assert boat.contents() == []
    boat.submit(f"{path}discard/")
    assert not Upload.objects.exists()


def test_a_failure_halfway_through_saving_leaves_nothing(desk, monkeypatch):
    monkeypatch.setattr(flags, "refresh_season", lambda *_: 1 / 0)
    upload = desk.upload(SAMPLE)
    assert (upload["state"], desk.contents()) == ("refused", [])
    assert "Your records are safe" in upload["error"]


def test_a_mapping_is_remembered_for_the_program_and_can_be_put_right(boat, bare_season, outsider):
    page, path = preview(boat, AGENCY)
    assert b"Ignored columns: Stretch, Boat hull." in page.content
    page = answer(boat, page, path, Stretch="reach", **{"In “Adipose”, Y means": "adipose_fin"})
    answer(boat, page, path, **{"Condition:": "fresh"})
    boat.submit(f"{path}confirm/")
    assert boat.one().items() >= {"reach": "R1", "condition": "fresh", "ad_clip": "no"}.items()

    page, path = preview(boat, AGENCY.replace("0412", "0413").replace("3,R1", "4,R1"))
    assert page.context["upload"].state == "preview"
    answer(boat, page, path, **{"Condition:": "decayed"})
    boat.submit(f"{path}confirm/")
    assert boat.one(tag="413")["condition"] == "decayed"

    bare_season.stream.program = outsider.memberships.get().program
    bare_season.stream.save()
    assert Desk(bare_season, outsider).upload(AGENCY, create=True)["state"] == "refused"


def test_the_api_takes_the_same_answers(desk):
    reading = {"columns": {"Adipose": "ad_clip"}, "codes": {"condition": {"F2": "fresh"}}}
    upload = desk.upload(AGENCY, confirm=False, reading=reading)
    assert (upload["state"], desk.fish()) == ("preview", 0)
    assert desk.post(f"uploads/{upload['id']}/confirm/").json()["state"] == "imported"
    assert desk.one()["ad_clip"] == "yes"


def test_a_misspelt_option_is_refused_and_a_preview_can_be_discarded(desk):
    assert desk.upload(SAMPLE, dry_run=True) == {"dry_run": ["There is no such field."]}
    upload = desk.upload(SAMPLE, confirm=False)
    assert desk.api.delete(desk.url(f"uploads/{upload['id']}/")).status_code == 204


def test_only_a_biologist_lets_an_import_make_reaches(desk, boat):
    content = sheet(tagged("1", reach="R9"))
    assert "create" not in preview(boat, content)[0].context["form"].fields
    assert "biologist role" in boat.upload(content, create=True)["detail"]
    page, path = preview(desk, content)
    assert b"reaches R9" in answer(desk, page, path, Create="on").content


def test_two_previews_of_one_sheet_import_it_once(desk):
    previews = [desk.upload(SAMPLE + "\n" * n, confirm=False) for n in range(2)]
    done = [desk.post(f"uploads/{each['id']}/confirm/").json() for each in previews]
    assert [counts(each) for each in done] == [(4, 0, 0, 0), (0, 4, 0, 0)]


def test_a_correction_that_the_preview_did_not_show_is_previewed_again(desk):
    upload = desk.upload(sheet(tagged("1"), tally(9)), confirm=False)
    desk.load(tagged("1"), tally(5))
    again = desk.post(f"uploads/{upload['id']}/confirm/").json()
    assert (again["state"], desk.fish()) == ("preview", 6)
    assert "season-changed" in codes(again["report"]["warnings"])


def test_a_large_file_is_a_job_with_a_progress_bar(boat, monkeypatch):
    monkeypatch.setattr(uploads, "_INLINE_BYTES", 10)
    page, path = preview(boat, SAMPLE)
    assert b"<progress" in page.content
    run_jobs()
    reply = boat.browser.get(page.request["PATH_INFO"], headers={"HX-Request": "true"})
    assert reply["HX-Refresh"] == "true"
    assert boat.page(path).context["upload"].state == "preview"


def test_an_import_shows_its_progress_while_it_holds_the_database(desk, monkeypatch):
    shown, refresh = [], flags.refresh

    def look(plan, journal):
        shown.append(desk.get(f"uploads/{journal.upload.pk}/").json()["progress"])
        refresh(plan, journal)

    monkeypatch.setattr(flags, "refresh", look)
    desk.upload(SAMPLE)
    # On PostgreSQL the job's heartbeat writes it, which a test's transaction rules out.
    assert shown == [0.95 if connection.vendor == "sqlite" else 0]


def test_the_template_has_the_seasons_drop_downs_and_imports_when_filled_in(boat):
    book = openpyxl.load_workbook(io.BytesIO(boat.page("uploads/template.xlsx").content))
    page = book["Carcasses"]
    rules = {str(rule.sqref)[0]: rule.formula1 for rule in page.data_validations.dataValidation}
    assert [cell.value for (cell,) in book["Lists"][rules["C"].split("!")[1]]] == ["R1", "R2"]
    page.append(["2025-10-14", None, "R2", "0412", "tagged"])
    assert counts(boat.upload(workbooks.saved(book))) == (1, 0, 0, 0)
    assert boat.one().items() >= {"tag": "0412", "period": 3}.items()


def test_the_paper_sheet_names_the_season_and_its_unit(boat):
    page = boat.page("uploads/paper/").content.decode()
    assert "Alder Creek fall 2025: carcass survey" in page
    assert "Fork length (mm)" in page


def test_new_data_put_the_estimate_out_of_date_and_queue_one_run(desk, boat):
    def runs():
        return [(r["status"], r["is_out_of_date"]) for r in desk.get("runs/").json()["results"]]

    rows = [tagged(f"{period}{n:02}", period) for period in (2, 3, 4, 5) for n in range(12)]
    rows += [seen(f"{period}{n:02}", period + 1) for period in (2, 3, 4, 5) for n in range(5)]
    rows += [seen(f"{period}{n:02}", period + 2) for period in (2, 3, 4) for n in range(4, 7)]
    desk.load(*rows)
    run_jobs()
    desk.upload(sheet(*rows) + "\n")
    assert runs() == [("done", False)]
    boat.load(tally(5))
    boat.send(tally(1, 4), tally(1, 4))
    assert [status for status, _ in runs()] == ["queued", "done"]
    assert runs()[1] == ("done", True)
    run_jobs()
    assert runs()[0] == ("done", False)
