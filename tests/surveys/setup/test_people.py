import pytest
from django.test import Client

from surveys import people
from surveys.models import Membership
from tests.conftest import PASSWORD
from tests.surveys.office import Desk

PEOPLE = "/programs/river-office/people/"


@pytest.fixture
def admin(program_admin, signed_in):
    return signed_in(program_admin)


def sign_in(username, password):
    browser = Client()
    reply = browser.post("/sign-in/", {"username": username, "password": password})
    return browser if reply.status_code == 302 else None


def test_a_new_person_signs_in_with_the_password_shown_and_changes_it(admin):
    first = admin.post(f"{PEOPLE}new/", {"username": "boat-3", "role": "crew"}).context["secret"]
    browser = sign_in("boat-3", first)
    form = {"old_password": first, "new_password1": PASSWORD, "new_password2": PASSWORD}
    assert b"is changed" in browser.post("/account/password/", form, follow=True).content
    assert not sign_in("boat-3", first)
    assert sign_in("boat-3", PASSWORD)


def test_a_taken_username_adds_no_stranger_and_gives_no_hold_on_their_password(admin, outsider):
    form = {"username": "Outsider", "role": "manager"}
    assert b"is taken" in admin.post(f"{PEOPLE}new/", form).content
    admin.post(f"{PEOPLE}new/", form | {"has_account": "on"})
    people.accept(outsider.invitations.get())
    membership = outsider.memberships.get(role="manager")
    assert admin.post(f"{PEOPLE}{membership.pk}/reset/").status_code == 403


def test_an_admin_changes_a_role_resets_a_password_and_removes_a_person(admin, crew, boat):
    path = f"{PEOPLE}{crew.memberships.get().pk}/"
    admin.post(path, {"role": "biologist"})
    assert boat.page("review/").status_code == 200
    assert sign_in("crew", admin.post(f"{path}reset/").context["secret"])
    crew.refresh_from_db()
    boat = Desk(boat.season, crew)  # the reset ended the token that it had
    assert boat.get("records/").status_code == 200
    admin.post(f"{path}remove/")
    assert boat.get("records/").status_code == 404
    changes = Membership.history.filter(user=crew).exclude(history_type="+")
    assert [str(each.history_user) for each in changes] == ["program-admin"] * 2


def test_a_program_keeps_its_last_admin(admin, program_admin):
    path = f"{PEOPLE}{program_admin.memberships.get().pk}/"
    assert b"needs an admin" in admin.post(path, {"role": "crew"}).content
    admin.post(f"{path}remove/")
    assert program_admin.memberships.get().role == "admin"


def test_only_the_programs_admin_manages_its_people(biologist, outsider, admin, signed_in):
    form = {"username": "boat-3", "role": "admin"}
    assert signed_in(biologist).post(f"{PEOPLE}new/", form).status_code == 403
    assert signed_in(outsider).post(f"{PEOPLE}new/", form).status_code == 404
    assert admin.get(f"{PEOPLE}{outsider.memberships.get().pk}/").status_code == 404
    assert admin.get("/new-program/").status_code == 403
