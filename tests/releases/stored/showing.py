"""What a server shows of its data, as JSON, so that two versions can be compared."""

import csv
import hashlib
import io

from tests.releases.stored import cast, sheets
from tests.releases.stored.visitor import Visitor

TIME_ZONE = "America/Los_Angeles"
SEASONS = (cast.SHEETS, cast.ESCAPEMR, cast.FINAL)
HISTORY = f"/history/{cast.PROGRAM}/chinook/fall.csv"
LISTS = (
    *("records", "surveys", "tables", "submissions", "flags", "uploads", "runs", "approvals"),
    *sheets.LEDGERS,
)
_ROLES = ("sheet", "histories", "chops", "covariates", "intervals", "subsampling")


def everything(site):
    visitors = {slug: Visitor(site, slug, "biologist") for slug in SEASONS}
    return {
        "seasons": {slug: _season(visitor) for slug, visitor in visitors.items()},
        "history": rows_of(visitors[cast.SHEETS].page(HISTORY)),
    }


def _season(visitor):
    shown = {kind: visitor.listed(kind) for kind in LISTS}
    return shown | {
        "set-up": visitor.get(""),
        "own-fields": visitor.listed("own-fields"),
        "recipe": visitor.get("recipe/"),
        "changes": {
            record["id"]: visitor.get(f"records/{record['id']}/history/")["changes"]
            for record in shown["records"]
        },
        "files": {upload["id"]: _checksums(visitor, upload) for upload in shown["uploads"]},
        "report": rows_of(visitor.report_file("csv")),
    }


def _checksums(visitor, upload):
    files = {role: original(visitor, upload, role) for role in _ROLES}
    return {role: checksum(content) for role, content in files.items() if content is not None}


def original(visitor, upload, role):
    reply = visitor.request("GET", f"uploads/{upload['id']}/", params={"download": role})
    return reply.content if reply.ok else None


def checksum(content):
    return hashlib.sha256(content).hexdigest()


def rows_of(reply):
    assert reply.ok, f"{reply.url} answers {reply.status_code}"
    return list(csv.reader(io.StringIO(reply.content.decode("utf-8-sig"))))
