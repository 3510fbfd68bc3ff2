import re
from datetime import timedelta

import pytest
from axes.models import AccessAttempt
from django.db.models import F
from django.test import Client
from django.utils import timezone

from tests.conftest import PASSWORD


def sign_in(password, username="crew", path="/sign-in/"):
    return Client().post(path, {"username": username, "password": password})


@pytest.mark.parametrize("path", ["/sign-in/", "/admin/login/"])
def test_eight_wrong_passwords_lock_that_name_for_a_quarter_of_an_hour(crew, other_crew, path):
    assert [sign_in("wrong", path=path).status_code for _ in range(8)] == [200] * 7 + [429]
    assert sign_in(PASSWORD).status_code == 429
    assert sign_in(PASSWORD, "other-crew").status_code == 302
    AccessAttempt.objects.update(attempt_time=F("attempt_time") - timedelta(minutes=16))
    assert sign_in(PASSWORD).status_code == 302


def pass_minutes(minutes):
    AccessAttempt.objects.update(attempt_time=F("attempt_time") - timedelta(minutes=minutes))


@pytest.mark.parametrize("path", ["/sign-in/", "/admin/login/"])
def test_trying_during_a_lockout_does_not_lengthen_it_and_says_when_it_ends(crew, path):
    assert "again in 15 minutes" in [sign_in("wrong", path=path) for _ in range(8)][-1].text
    for left, password in ((10, "wrong"), (5, PASSWORD)):
        pass_minutes(5)
        reply = sign_in(password, path=path)
        ends = timezone.localtime(AccessAttempt.objects.get().attempt_time) + timedelta(minutes=16)
        assert reply.status_code == 429
        assert f"again in {left} minutes, at {ends:%H:%M}" in reply.text
        assert (left - 1) * 60 < int(reply["Retry-After"]) <= left * 60
    pass_minutes(5)
    assert sign_in(PASSWORD).status_code == 302


def test_the_wait_is_right_when_the_failures_came_from_two_devices(crew):
    form = {"username": "crew", "password": "wrong"}
    for device in ("tablet", "phone"):
        pass_minutes(6)
        replies = [Client().post("/sign-in/", form, HTTP_USER_AGENT=device) for _ in range(4)]
    assert "again in 9 minutes" in replies[-1].text
    pass_minutes(9)
    assert sign_in(PASSWORD).status_code == 302


def test_a_token_works_until_it_is_revoked(crew, signed_in):
    browser = signed_in(crew)
    key = browser.post("/account/", {"name": "R script"}).context["secret"]
    script = Client(headers={"Authorization": f"Bearer {key}"})
    assert script.get("/api/v1/seasons/").status_code == 200
    page = browser.get("/account/").text
    assert key not in page
    browser.post(re.search(r"/account/tokens/\d+/revoke/", page)[0])
    assert script.get("/api/v1/seasons/").status_code == 401


@pytest.mark.parametrize("path", ["/seasons/{}/flights/new/", "/api/v1/seasons/{}/records/"])
def test_another_site_cannot_post_with_a_users_cookie(crew, season, path):
    browser = Client(enforce_csrf_checks=True)
    browser.force_login(crew, "django.contrib.auth.backends.ModelBackend")
    assert browser.post(path.format(season.slug)).status_code == 403
