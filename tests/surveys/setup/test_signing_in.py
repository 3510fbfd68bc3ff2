import re
from datetime import timedelta

import pytest
from axes.models import AccessAttempt
from django.db.models import F
from django.test import Client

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
