"""What must hold after an upgrade. Each check yields what it finds wrong, and changes no record."""

import html
import io
import zipfile

import docx
import openpyxl
import pypdf

from tests.processes.services import wait_for
from tests.releases.stored import cast, showing
from tests.releases.stored.sheets import LEDGERS
from tests.releases.stored.upgraded import by_id, differences

_RECORDS = ("records", "surveys", "tables", "submissions", *LEDGERS)
_PAGES = {"records": "records", "surveys": "surveys", "tables": "tables"} | {
    kind: f"data/{kind}" for kind in LEDGERS
}


def records_are_as_they_were(upgraded):
    for biologist, then in upgraded.seasons():
        slug = biologist.season
        yield from differences(then["set-up"], biologist.get(""), slug)
        yield from differences(then["recipe"], biologist.get("recipe/"), f"{slug} recipe")
        own_fields = then.get("own-fields", [])  # 0.1.0 had none
        yield from differences(own_fields, biologist.listed("own-fields"), f"{slug} own fields")
        for kind in _RECORDS:
            old, new = by_id(then[kind]), by_id(biologist.listed(kind))
            yield from differences(old, new, f"{slug} {kind}")
            yield from (f"{slug} {kind}: {key} is new" for key in new.keys() - old.keys())


def records_open(upgraded):
    for biologist, then in upgraded.seasons():
        paths = ["", "setup/", "records/", "surveys/", "data/", "review/", "recipe/", "runs/"]
        paths += [f"{page}/{row['id']}/" for kind, page in _PAGES.items() for row in then[kind]]
        yield from _unopened(biologist, paths)


def history_is_whole(upgraded):
    for biologist, then in upgraded.seasons():
        for key, changes in then["changes"].items():
            now = biologist.get(f"records/{key}/history/")["changes"]
            yield from differences(changes, now, f"The history of {key}")
    biologist, then = upgraded.biologists[cast.SHEETS], upgraded.shown["seasons"][cast.SHEETS]
    for kind in LEDGERS:
        for row in (row for row in then[kind] if row["version"] > 1):
            if "Checked against the paper" not in biologist.page(f"data/{kind}/{row['id']}/").text:
                yield f"The history of {kind} {row['id']} has lost the reason for its edit"


def earlier_years_are_as_they_were(upgraded):
    biologist = upgraded.biologists[cast.SHEETS]
    now = showing.rows_of(biologist.page(showing.HISTORY))
    yield from differences(upgraded.shown["history"], now, "Earlier years")
    trend = f"/history/{cast.PROGRAM}/simulated-alder-creek/chinook/fall/"
    yield from _unopened(biologist, ["/history/", trend, "/summary/2025/"])


def uploads_open(upgraded):
    for biologist, then in upgraded.seasons():
        yield from _unopened(biologist, ["uploads/"])
        for upload in then["uploads"]:
            path, name = f"uploads/{upload['id']}/", upload["name"]
            yield from _unopened(biologist, [path, f"{path}problems.csv"])
            yield from differences(upload, biologist.get(path), name)
            for role, checksum in then["files"][str(upload["id"])].items():
                if showing.checksum(showing.original(biologist, upload, role) or b"") != checksum:
                    yield f"{name}: the original file is not as it was uploaded"


def flags_stand_as_they_were_decided(upgraded):
    """A later version may word a flag anew, and raise flags of new kinds."""
    for biologist, then in upgraded.seasons():
        now = biologist.listed("flags")
        kept = ("code", "record", "status", "reason", "resolved_at")
        old = {flag["id"]: {name: flag[name] for name in kept} for flag in then["flags"]}
        yield from differences(old, by_id(now), f"{biologist.season} flags")
        decided = {(flag["code"], flag["record"]) for flag in then["flags"] if flag["record"]}
        for flag in now:
            if flag["id"] not in old and (flag["code"], flag["record"]) in decided:
                yield f"{biologist.season} flags: {flag['code']} is raised a second time"


def runs_and_approvals_are_as_they_were(upgraded):
    for biologist, then in upgraded.seasons():
        slug, finished = biologist.season, [run for run in then["runs"] if run["finished_at"]]
        yield from differences(by_id(finished), by_id(biologist.listed("runs")), f"{slug} runs")
        yield from differences(
            then["approvals"], biologist.listed("approvals"), f"{slug} approvals"
        )
        yield from _unopened(biologist, [f"runs/{run['id']}/" for run in finished])


def runs_recompute(upgraded):
    """To the same figure, or to one that a listed correction explains."""
    for biologist, then in upgraded.seasons():
        done = [run for run in then["runs"] if run["status"] == "done"]
        for run in done:
            biologist.submit(f"runs/{run['id']}/recompute/")
        for run in done:
            now = wait_for(lambda: _recomputed(biologist, run), run["label"])  # noqa: B023
            if now["outcome"] not in ("same", "corrected"):
                yield f"{run['label']} gave {run['estimate']}, and recomputes as {now}"


def _recomputed(biologist, run):
    return biologist.get(f"runs/{run['id']}/")["recomputed"]


def approved_reports_render(upgraded):
    for biologist, then in upgraded.seasons():
        slug, figure = biologist.season, approved_figure(then)
        if figure not in biologist.page("report/").text:
            yield f"{slug}: the report's page lacks {figure}"
            continue
        for kind in TEXT_OF:
            reply = biologist.report_file(kind)
            if not reply.ok or not is_in_report(figure, reply.content, kind):
                yield f"{slug}: the {kind} report lacks {figure}"
        now = showing.rows_of(biologist.report_file("csv"))
        yield from differences(then["report"], now, f"{slug} report")


def approved_figure(season):
    return f"{by_id(season['runs'])[season['approvals'][0]['run']]['estimate']:,.0f}"


def is_in_report(figure, content, kind):
    try:
        return figure in TEXT_OF[kind](io.BytesIO(content))
    except (zipfile.BadZipFile, pypdf.errors.PdfReadError):
        return False


TEXT_OF = {
    "pdf": lambda file: " ".join(page.extract_text() for page in pypdf.PdfReader(file).pages[:6]),
    "docx": lambda file: " ".join(each.text for each in docx.Document(file).paragraphs),
    "xlsx": lambda file: str([list(sheet.values) for sheet in openpyxl.load_workbook(file)]),
    "csv": lambda file: file.read().decode(),
    "html": lambda file: html.unescape(file.read().decode()),
}


def _unopened(visitor, paths):
    for path in paths:
        reply = visitor.page(path)
        if not reply.ok or "/sign-in/" in reply.url:
            yield f"{visitor.address(path)} answers {reply.status_code}"


CHECKS = [
    records_are_as_they_were,
    records_open,
    history_is_whole,
    earlier_years_are_as_they_were,
    uploads_open,
    flags_stand_as_they_were_decided,
    runs_and_approvals_are_as_they_were,
    runs_recompute,
    approved_reports_render,
]
