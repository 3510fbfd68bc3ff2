"""The upload's page reads a kept file again. `tests/releases` does so with what 0.1.0 stored."""

import pytest

from surveys.intake.rows import choosing
from surveys.models import Upload
from tests.surveys.office import sheet, tagged, tally

ROWS = [tagged("101", species="Chinook"), tally(5, species="Chinook"), tally(9, species="Coho")]


@pytest.fixture
def misread(desk, monkeypatch):
    """Imported as by a version that took no notice of species."""
    with monkeypatch.context() as patch:
        patch.setattr(choosing, "_other_species", lambda *_: {})
        return desk.upload(sheet(*ROWS))["id"]


def check(desk, upload):
    page = desk.submit(f"uploads/{upload}/recheck/")
    return page.text, Upload.objects.latest("pk").pk


def test_a_difference_is_listed_and_waits_for_a_biologist(desk, misread):
    text, number = check(desk, misread)
    assert "It differs from what was stored" in text
    assert "15 before, <strong>6</strong> after" in text
    assert desk.fish() == 15
    desk.submit(f"uploads/{number}/confirm/")
    assert desk.fish() == 6
    assert "Nothing differs" in check(desk, misread)[0]
    desk.submit(f"uploads/{number}/undo/")
    assert desk.fish() == 15


def test_checking_again_takes_the_place_of_the_last_check(desk, misread):
    numbers = [check(desk, misread)[1] for _ in range(3)]
    assert set(Upload.objects.values_list("pk", flat=True)) == {misread, numbers[-1]}


def test_an_edit_made_since_stands(desk, misread):
    record = desk.one(tag="101")
    desk.put(f"records/{record['id']}/", version=record["version"], changes={"fork_length_mm": 700})
    desk.submit(f"uploads/{check(desk, misread)[1]}/confirm/")
    assert (desk.fish(), desk.one(tag="101")["fork_length_mm"]) == (6, 700)


def test_a_crew_cannot_accept_a_check(desk, boat, misread):
    _, number = check(desk, misread)
    boat.submit(f"uploads/{number}/confirm/")
    assert desk.fish() == 15
