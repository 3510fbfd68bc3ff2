import uuid

import pytest

from surveys import setup
from surveys.models import ReachUse

DAY = "2025-10-07"


class Sender:
    """One person's device or program. A record is the dictionary that `send` returns."""

    def __init__(self, client, season):
        self.client, self.season = client, season

    def call(self, path, body=None, method="post"):
        address = f"/api/v1/seasons/{self.season.slug}/{path}"
        if body is None:
            return self.client.get(address)
        return getattr(self.client, method)(address, body, content_type="application/json")

    def post(self, record):
        (self.receipt,) = self.call("records/", {"records": [record]}).json()["receipts"]
        self.said = " ".join(problem["message"] for problem in self.receipt["problems"])
        return self.receipt["outcome"]

    def send(self, outcome="saved", **fields):
        record = {"id": str(uuid.uuid4()), "date": DAY, "reach": "R1", **fields}
        assert self.post(record) == outcome, self.said
        return record

    def correct(self, record, outcome="saved", **changes):
        record.update(changes, revision=record.get("revision", 0) + 1)
        assert self.post(record) == outcome, self.said

    def undo(self, record):
        return self.post({"id": record["id"], "undo": True})

    def stored(self, kind, *names):
        rows = self.call(f"{kind}/").json()["results"]
        return sorted((tuple(row[name] for name in names) for row in rows), key=str)

    def edit(self, kind, record, **changes):
        path = f"{kind}/{record['id']}/"
        body = {"version": self.call(path).json()["version"], "changes": changes}
        assert self.call(path, body, "put").status_code == 200

    def settle(self, record, way="save", **changes):
        fields = {name: v for name, v in record.items() if name not in ("id", "revision")}
        body = {"record": way and fields | changes, "way": way or "save", "reason": "Asked them"}
        return self.call(f"submissions/{record['id']}/settlement/", body).status_code


@pytest.fixture
def senders(season, signed_in):
    for use in season.reach_uses.filter(use=ReachUse.CARCASSES):
        setup.save_reach(season, use.reach, ReachUse.values, True, None)
    return lambda user: Sender(signed_in(user), season)


@pytest.fixture
def device(senders, crew):
    return senders(crew)


@pytest.fixture
def second(senders, other_crew):
    return senders(other_crew)


@pytest.fixture
def office(senders, biologist):
    return senders(biologist)
