"""An API token lasts until the password changes, however that is done."""

import pytest
from django.contrib.auth.hashers import make_password
from django.core.management import call_command
from django.test import Client

from surveys import people
from surveys.models import User
from tests.conftest import PASSWORD

NEW = "another-test-password"


def works(key):
    reply = Client().get("/api/v1/seasons/", headers={"Authorization": f"Bearer {key}"})
    return {200: True, 401: False}[reply.status_code]


@pytest.fixture(autouse=True)
def key(crew):
    return people.make_token(crew, "R script")


def test_changing_ones_password_ends_only_ones_own_tokens(crew, other_crew, key, signed_in):
    other, browser = people.make_token(other_crew, "R script"), signed_in(crew)
    form = {"old_password": "wrong", "new_password1": NEW, "new_password2": NEW}
    assert "ends all your API tokens" in browser.post("/account/password/", form).text
    assert works(key)
    page = browser.post("/account/password/", form | {"old_password": PASSWORD}, follow=True).text
    assert "no longer work" in page
    assert "R script" not in page
    assert not works(key)
    assert works(other)
    assert works(browser.post("/account/", {"name": "Again"}).context["secret"])


def test_an_admins_reset_ends_them(crew, key, program_admin, signed_in):
    path = f"/programs/river-office/people/{crew.memberships.get().pk}/reset/"
    assert "API tokens" in signed_in(program_admin).post(path).text
    assert not works(key)


@pytest.mark.parametrize(
    "form",
    [{"password1": NEW, "password2": NEW}, {"usable_password": "false", "unset-password": "1"}],
)
def test_djangos_admin_ends_them(crew, key, signed_in, form):
    browser = signed_in(User.objects.create_superuser("site-admin"))
    path = f"/admin/surveys/user/{crew.pk}/password/"
    assert "API tokens" in browser.get(path).text
    assert browser.post(path, form).status_code == 302
    assert not works(key)


def test_the_command_ends_them(key, monkeypatch):
    monkeypatch.setattr("getpass.getpass", lambda prompt: NEW)
    assert "API tokens" in call_command("changepassword", "crew")
    assert not works(key)


def test_a_script_that_saves_only_the_password_ends_them(crew, key):
    crew.set_password(NEW)
    crew.save(update_fields=["password"])
    assert not works(key)


def test_a_new_name_or_a_stronger_hash_of_the_same_password_keeps_them(crew, key):
    crew.first_name = "Boat"
    crew.save()
    weak = make_password(PASSWORD, salt="short")
    User.objects.filter(pk=crew.pk).update(password=weak)
    assert Client().post("/sign-in/", {"username": "crew", "password": PASSWORD}).status_code == 302
    assert User.objects.get(pk=crew.pk).password != weak
    assert works(key)
