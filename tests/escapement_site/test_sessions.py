"""A sign-in lasts while it is used, and costs a write only once a day."""

import re
from datetime import timedelta

import pytest
from django.db import OperationalError, connection
from django.test import Client
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from tests.conftest import PASSWORD


@pytest.fixture
def phone(crew):
    client = Client()
    client.post("/sign-in/", {"username": "crew", "password": PASSWORD})
    return client


@pytest.fixture
def ask_on_day(phone, season, monkeypatch):
    start = timezone.now()

    def ask(day):
        monkeypatch.setattr(timezone, "now", lambda: start + timedelta(days=day))
        return phone.get(f"/api/v1/seasons/{season.slug}/field-kit/")

    return ask


def test_a_sign_in_ends_only_after_fourteen_days_unused(ask_on_day):
    for day in (1, 13, 26, 39):
        reply = ask_on_day(day)
        assert reply.status_code == 200
        assert reply.cookies["sessionid"]["max-age"] == 14 * 24 * 3600
    assert ask_on_day(54).status_code == 401


def test_later_requests_of_a_day_write_nothing(ask_on_day):
    ask_on_day(1)
    with CaptureQueriesContext(connection) as queries:
        assert ask_on_day(1).status_code == 200
    assert not [query for query in queries if re.match("INSERT|UPDATE|DELETE", query["sql"])]


def test_a_renewal_that_cannot_be_written_does_not_fail_the_request(ask_on_day):
    def full_disk(execute, sql, *rest):
        if sql.startswith("UPDATE"):
            raise OperationalError("database or disk is full")
        return execute(sql, *rest)

    with connection.execute_wrapper(full_disk):
        assert ask_on_day(1).status_code == 200


def test_the_entry_page_can_read_who_signed_in_last(phone, other_crew):
    assert phone.cookies["signed_in_as"].value == "crew"
    other_crew.username = "équipe+2"
    other_crew.save()
    phone.post("/sign-in/", {"username": "équipe+2", "password": PASSWORD})
    assert phone.cookies["signed_in_as"].value == "%C3%A9quipe%2B2"
    assert not phone.cookies["signed_in_as"]["httponly"]
