"""A photograph stays with its record, whatever becomes of that and in whatever order they come."""

import csv
import io
import zipfile
from uuid import uuid4

import pytest

from surveys import seasons
from surveys.ledgers.kinds import LEDGERS
from surveys.models import PhotographFile, Season
from tests.access.office import SHEETS
from tests.support import upload
from tests.surveys.office import Desk, codes, file, row, seen, tagged, tally
from tests.surveys.photos.pictures import jpeg, opened, red_corner


@pytest.fixture
def desk(season, crew):
    return Desk(season, crew)


@pytest.fixture
def office(season, biologist):
    return Desk(season, biologist)


@pytest.fixture
def fish(desk):
    return desk.send(tagged("0412"))[0]["id"]


def send(desk, record, content=None, **form):
    form |= {"record": record, "file": file(content or jpeg(), "photo.jpg")}
    return desk.api.post(desk.url("photos/"), form)


def attach(desk, record, content=None, **form):
    reply = send(desk, record, content, **form)
    assert reply.status_code == 201, reply.content
    return reply.json()["id"]


def shows(desk, page, photo):
    return f"photos/{photo}/thumbnail.jpg" in desk.page(page).text


def undo(desk, record):
    assert desk.send({"id": record, "undo": True})[0]["outcome"] == "withdrawn"


def lock(season):
    Season.objects.filter(pk=season.pk).update(is_locked=True)


def test_a_photograph_shows_on_every_sighting_of_its_fish_and_on_no_other(desk, fish):
    again, other = (each["id"] for each in desk.send(seen("0412"), tally(3)))
    photo, of_tally = attach(desk, fish), attach(desk, other)
    pages = [f"records/{record}/" for record in (fish, again, other)]
    assert [shows(desk, page, photo) for page in pages] == [True, True, False]
    assert [shows(desk, page, of_tally) for page in pages] == [False, False, True]
    assert [each["id"] for each in desk.get("photos/", record=fish).json()["results"]] == [photo]


@pytest.mark.slow
def test_a_row_of_every_ledger_and_a_flight_take_one(office, season):
    pages = {}
    for kind, ledger in LEDGERS.items():
        upload(season, SHEETS[kind], kind, create=True)
        uuid = ledger.rows(season).first().uuid
        pages[uuid] = f"data/{kind}/{uuid}/"
    flight = season.reddflight_set.get().uuid
    for record, page in (pages | {flight: f"flights/{flight}/"}).items():
        assert shows(office, page, attach(office, record)), page
    assert all(page in office.page("photos/").text for page in pages.values())
    assert not any(each["is_unattached"] for each in office.get("photos/").json()["results"])


@pytest.mark.parametrize("comes_first", [True, False])
def test_one_of_a_devices_survey_goes_on_that_survey(desk, comes_first):
    desk.send(row("no fish", reach="R2"), row("no fish", crew="Boat B"))
    record = str(uuid4())
    early = comes_first and attach(desk, record)
    desk.send(row("no fish", id=record))
    photo = early or attach(desk, record)
    showing = [s for s in desk.surveys() if shows(desk, f"surveys/{s['id']}/", photo)]
    assert [(each["reach"], each["crew"]) for each in showing] == [("R1", "")]
    assert send(desk, record, id=photo).status_code == 200


def test_one_of_a_survey_goes_with_it_when_the_device_moves_it(desk):
    desk.send(tally(3))  # so the first survey stays
    record = desk.send(row("no fish"))[0]["id"]
    photo = attach(desk, record)
    desk.send(row("no fish", reach="R2", id=record, revision=1))
    showing = {s["reach"]: shows(desk, f"surveys/{s['id']}/", photo) for s in desk.surveys()}
    assert showing == {"R1": False, "R2": True}


@pytest.mark.parametrize("is_held", [False, True], ids=["same-as-a-sheet", "added-up"])
def test_one_of_a_devices_count_goes_on_the_row_that_holds_that_count(desk, office, is_held):
    upload(desk.season, "date,reach,new_redds\n2025-10-15,R1,30", "redd-counts")
    count = {"date": "2025-10-15", "reach": "R1", "new_redds": 4 if is_held else 30}
    (receipt,) = desk.send(count | {"kind": "redd-counts"})
    photo = attach(desk, receipt["id"])
    if is_held:
        held = f"review/held/{desk.season.submissions.get().pk}/"
        assert shows(office, held, photo)
        office.submit(held, **count, method="air", way="add", reason="Another channel")
    (stored,) = desk.get("redd-counts/").json()["results"]
    assert stored["new_redds"] == (34 if is_held else 30)
    assert shows(desk, f"data/redd-counts/{stored['id']}/", photo)


@pytest.mark.parametrize("form", [{}, {"id": uuid4()}], ids=["bare", "with-id"])
def test_a_resend_adds_nothing(desk, fish, form):
    first, second = send(desk, fish, **form), send(desk, fish, **form)
    assert (first.status_code, second.status_code) == (201, 200)
    assert first.json() == second.json()
    assert PhotographFile.objects.count() == 1


def test_an_id_is_not_taken_over_by_another_picture_record_or_season(desk, fish, program, crew):
    photo, other = attach(desk, fish), desk.send(tagged("0413"))[0]["id"]
    elsewhere = Desk(seasons.start_season(program, "Elk Creek", "fall", 2025), crew)
    replies = (
        send(desk, fish, jpeg((90, 60)), id=photo),
        send(elsewhere, fish, id=photo),
        send(desk, other, id=photo),
        desk.post(f"photos/{photo}/move/", record=other),
    )
    assert [codes(reply.json()["errors"]) for reply in replies] == [
        *[["id-in-use"]] * 2,
        *[["already-attached"]] * 2,
    ]
    assert desk.get(f"photos/{photo}/").json()["record"] == fish


def test_one_sent_to_another_season_never_shows_on_this_seasons_record(desk, fish, program, crew):
    elsewhere = Desk(seasons.start_season(program, "Elk Creek", "fall", 2025), crew)
    sent = send(elsewhere, fish).json()
    assert sent["is_unattached"]
    assert not shows(desk, f"records/{fish}/", sent["id"])


def test_one_that_comes_before_its_record_waits_for_it_in_sight(desk, office):
    record = str(uuid4())
    photo = attach(desk, record)
    assert "1 photograph has no record" in office.page("review/").text
    assert "has not arrived" in office.page("photos/", unattached="").text
    desk.send(tagged("0412", id=record))
    assert shows(desk, f"records/{record}/", photo)
    assert "no record" not in office.page("review/").text


def test_one_of_a_held_record_is_shown_to_the_biologist_and_follows_the_decision(
    desk, office, fish
):
    kept, discarded = (each["id"] for each in desk.send(tagged("0412", 4), tagged("0412", 5)))
    photo, other = attach(desk, kept), attach(desk, discarded)
    assert shows(office, f"review/held/{desk.season.submissions.get(uuid=kept).pk}/", photo)
    office.post(f"submissions/{kept}/settlement/", record=tagged("0421", 4), reason="Misread")
    office.post(f"submissions/{discarded}/settlement/", record=None, reason="Twice")
    assert shows(desk, f"records/{kept}/", photo)
    assert not any(shows(desk, f"records/{fish}/", each) for each in (photo, other))
    assert "discarded by a biologist" in desk.page("photos/", unattached="").text


@pytest.mark.parametrize("by_resending", [True, False])
def test_one_follows_its_fish_through_an_undo_and_a_redo(desk, fish, by_resending):
    photo = attach(desk, fish)
    undo(desk, fish)
    listed = desk.page("photos/", unattached="").text
    assert "undone on the device" in listed
    assert "tag 0412" in listed
    redone = desk.send(tagged("0412"))[0]["id"]
    assert not shows(desk, f"records/{redone}/", photo)
    if by_resending:
        send(desk, redone, id=photo)
    else:
        desk.post(f"photos/{photo}/move/", record=redone)
    assert send(desk, fish, id=photo).status_code == 200  # the first request, much delayed
    assert shows(desk, f"records/{redone}/", photo)


def test_one_stays_through_a_corrected_sheet_and_returns_with_a_removed_row(desk):
    fish = [tagged(str(tag)) for tag in range(401, 409)]
    desk.load(*fish)
    first, last = desk.one(tag="401")["id"], desk.one(tag="408")["id"]
    stays, goes = attach(desk, first), attach(desk, last)
    later = desk.load(tagged("401", fork_length_mm=801), *fish[1:-1], overlap="replace")
    assert (later["report"]["changed"], later["report"]["removed"]) == (1, 1)
    assert shows(desk, f"records/{desk.one(tag='401')['id']}/", stays)
    assert desk.get(f"photos/{goes}/").json()["is_unattached"]
    desk.undo(later)
    assert shows(desk, f"records/{desk.one(tag='408')['id']}/", goes)


def test_one_with_no_record_is_given_to_another_at_a_desk(desk, fish):
    photo = attach(desk, uuid4())
    assert shows(desk, f"records/{fish}/photos/new/", photo)
    assert "is attached" in desk.submit(f"records/{fish}/photos/{photo}/").text
    assert shows(desk, f"records/{fish}/", photo)


def test_a_desk_attaches_one_and_hears_why_a_file_is_refused(desk, fish):
    page = f"records/{fish}/photos/new/"
    assert "not a JPEG, PNG or WebP" in desk.submit(page, file=file("<svg/>", "a.jpg")).text
    assert "Photograph 1, from crew" in desk.submit(page, file=file(jpeg(), "a.txt")).text
    assert "attached already" in desk.submit(page, file=file(jpeg(), "a.jpg")).text
    assert PhotographFile.objects.count() == 1


def test_a_record_takes_ten_and_a_removal_makes_room(desk, fish):
    photos = [attach(desk, fish, id=uuid4()) for _ in range(10)]
    assert codes(send(desk, fish, id=uuid4()).json()["errors"]) == ["too-many-photographs"]
    assert send(desk, fish, id=photos[0]).status_code == 200
    desk.post(f"photos/{photos[0]}/removal/", reason="Blurred")
    attach(desk, fish, id=uuid4())


def test_a_removal_deletes_the_picture_keeps_who_and_why_and_outlasts_a_resend(desk, office, fish):
    photo = attach(desk, fish)
    assert "required" in office.submit(f"photos/{photo}/", reason=" ").text
    page = office.submit(f"photos/{photo}/", reason="It shows a passer-by").text
    assert "removed by biologist" in page
    assert "It shows a passer-by" in page
    assert send(desk, fish, id=photo).json()["removed_by"] == "biologist"
    assert desk.page(f"photos/{photo}/picture.jpg").status_code == 404
    assert not PhotographFile.objects.exists()


def test_a_crew_removes_only_its_own(desk, fish, other_crew):
    removal = f"photos/{attach(desk, fish)}/removal/"
    assert Desk(desk.season, other_crew).post(removal, reason="Blurred").status_code == 403
    assert desk.post(removal, reason="Blurred").json()["reason"] == "Blurred"


def test_one_that_someone_else_took_is_not_taken_from_this_account(desk, fish):
    assert codes(send(desk, fish, entered_by="other-crew").json()["errors"]) == ["other-user"]
    attach(desk, fish, entered_by="crew")


def test_a_final_season_takes_a_late_photograph_but_gives_none_up(desk, fish):
    lock(desk.season)
    revision = Season.objects.get().revision
    reply = desk.post(f"photos/{attach(desk, fish)}/removal/", reason="Blurred")
    assert codes(reply.json()["errors"]) == ["season-locked"]
    assert Season.objects.get().revision == revision


def test_the_picture_is_served_as_a_private_jpeg_and_access_is_checked_each_time(desk, fish, crew):
    path = f"photos/{attach(desk, fish, jpeg((800, 600)))}/"
    reply = desk.api.get(desk.url(f"{path}picture.jpg"), headers={"Accept": "image/*"})
    assert (opened(reply.content).size, red_corner(reply.content)) == ((800, 600), "top left")
    assert opened(desk.page(f"{path}thumbnail.jpg").content).size == (320, 240)
    assert reply["Content-Type"] == "image/jpeg"
    assert reply["X-Content-Type-Options"] == "nosniff"
    assert reply["Cache-Control"] == "private, no-cache"

    def ask_again():
        address = f"/seasons/{desk.season.slug}/{path}picture.jpg"
        return desk.browser.get(address, headers={"If-None-Match": reply["ETag"]}).status_code

    assert ask_again() == 304
    crew.memberships.all().delete()
    assert ask_again() == 404


def test_the_seasons_archive_has_each_picture_with_its_record(desk, fish):
    photo, removed = attach(desk, fish), attach(desk, fish, jpeg((90, 60)))
    desk.post(f"photos/{removed}/removal/", reason="Blurred")
    archive = zipfile.ZipFile(io.BytesIO(desk.page("archive.zip").content))
    (listed,) = csv.DictReader(io.StringIO(archive.read("photographs.csv").decode("utf-8-sig")))
    assert (listed["record_id"], listed["from"]) == (fish, "crew")
    assert "tag 0412, tagged, period 3, reach R1" in listed["record"]
    assert archive.read(listed["file"]) == desk.page(f"photos/{photo}/picture.jpg").content
    assert b"photographs.csv,record_id" in archive.read("dictionary.csv")
