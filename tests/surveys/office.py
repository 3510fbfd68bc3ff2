"""A person at a desk, who reaches a season only through HTTP."""

import csv
import io
import json
from contextlib import contextmanager
from functools import cached_property
from uuid import uuid4

from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import transaction
from django.test import Client

from surveys import people
from tests.support import run_jobs

HEADER = "date,period,reach,tag,action,count,sex,fork_length_mm,condition,ad_clip,spawn_status,river_mile,comment"
SAMPLE = f"""{HEADER}
2025-10-14,3,R1,0412,tagged,,F,790,fresh,no,spawned,296.5,
2025-10-21,4,R2,0412,recaptured,,,,,,,294.0,
2025-10-28,5,R2,0412,chopped,,,,,,,,
2025-10-28,5,R2,,chopped,37,,,,unknown,,,skeletons
"""
DAYS = {2: "2025-10-07", 3: "2025-10-14", 4: "2025-10-21", 5: "2025-10-28", 6: "2025-11-04"}


def row(action, period=3, reach="R1", **fields):
    return {"date": DAYS[period], "period": period, "reach": reach, "action": action, **fields}


def tagged(tag, period=3, **fields):
    return row("tagged", period, tag=tag, **{"sex": "F", "fork_length_mm": 790} | fields)


def seen(tag, period=4, **fields):
    return row("recaptured", period, tag=tag, **fields)


def tally(count, period=3, **fields):
    return row("chopped", period, count=count, **fields)


def untagged(length=800, period=3, **fields):
    return row("chopped", period, **{"sex": "M", "fork_length_mm": length} | fields)


def sheet(*rows, **dialect):
    names = dict.fromkeys([*HEADER.split(","), *(name for each in rows for name in each)])
    text = io.StringIO()
    writer = csv.DictWriter(text, list(names), **dialect)
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()


def resaved(*rows):
    """The same rows in other bytes and another order."""
    return sheet(*reversed(rows), delimiter=";", quoting=csv.QUOTE_ALL)


def file(content, name="sheet.csv"):
    return SimpleUploadedFile(name, content.encode() if isinstance(content, str) else content)


def codes(problems):
    return sorted({problem["code"] for problem in problems})


def counts(upload):
    return tuple(upload["report"][name] for name in ("added", "unchanged", "changed", "removed"))


@contextmanager
def rehearsal():
    """What is saved in here is rolled back, so that cases can share a season."""
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


class Desk:
    def __init__(self, season, user):
        self.season, self.user = season, user
        self.api = Client(headers={"Authorization": f"Bearer {people.make_token(user, 'test')}"})

    @cached_property
    def browser(self):
        browser = Client()
        browser.force_login(self.user, backend="django.contrib.auth.backends.ModelBackend")
        return browser

    def url(self, path):
        return f"/api/v1/seasons/{self.season.slug}/{path}"

    def get(self, path, **query):
        return self.api.get(self.url(path), query)

    def post(self, path, **body):
        return self.api.post(self.url(path), body, "application/json")

    def put(self, path, **body):
        return self.api.put(self.url(path), body, "application/json")

    def page(self, path, **query):
        return self.browser.get(f"/seasons/{self.season.slug}/{path}", query)

    def submit(self, path, **form):
        return self.browser.post(f"/seasons/{self.season.slug}/{path}", form, follow=True)

    def upload(self, content, confirm=True, reading=None, **options):
        form = {"file": file(content), "confirm": confirm, **options}
        form |= {"reading": json.dumps(reading)} if reading else {}
        reply = self.api.post(self.url("uploads/"), form)
        if reply.status_code == 202:
            run_jobs()
            reply = self.get(f"uploads/{reply.json()['id']}/")
        return reply.json()

    def load(self, *rows, **options):
        upload = self.upload(sheet(*rows), **options)
        assert upload["state"] == "imported", upload["report"]["errors"] or upload["error"]
        return upload

    def undo(self, upload):
        return self.post(f"uploads/{upload['id']}/undo/")

    def send(self, *rows):
        """As a device does. Returns the receipts."""
        records = [{"id": str(uuid4())} | each for each in rows]
        return self.post("records/", records=records).json()["receipts"]

    def edit(self, record, reason="", **changes):
        path = f"records/{record['id']}/"
        return self.put(path, version=record["version"], changes=changes, reason=reason)

    def records(self, **filters):
        return self.get("records/", page_size=500, **filters).json()["results"]

    def one(self, **filters):
        (record,) = self.records(**filters)
        return record

    def fish(self):
        """The number handled."""
        return sum(record["count"] for record in self.records(excluded=False))

    def surveys(self):
        return self.get("surveys/").json()["results"]

    def flags(self, status="open"):
        """About fish. Most tests leave a reach unsurveyed."""
        found = self.get("flags/", status=status).json()["results"]
        return [flag for flag in found if flag["code"] != "missed-reach"]

    def contents(self):
        """The records and surveys, in no order and without their IDs."""
        return sorted(
            repr({name: value for name, value in each.items() if name not in ("id", "version")})
            for each in (*self.records(), *self.surveys())
        )
