"""Preview and import two of the Feather River's Access databases, through a real server."""

import os
import sys
from pathlib import Path

from benchmarks.pages import Unavailable, table
from benchmarks.upload_server import serving, timed

FOLDER = "FEATHER_DATABASES"  # the environment variable that says where they are
FILES = {2011: "FINAL Carcass 2011.mdb", 2013: "FINAL Carcass 2013.accdb"}


def _import(year: int, path: Path) -> list[object]:
    with serving(f"feather-fall-{year}") as server:
        upload, previewed = timed(
            lambda content: server.preview(content, hold=True), path.read_bytes()
        )
        steps = len(server.progress)
        upload, imported = timed(server.confirm, upload)
        assert upload["state"] == "imported", upload["error"]
        report = upload["report"]
        rows = {each["name"]: each["rows"] for each in report["account"]["tables"]}
        counts = (rows["CWT"], rows["Chops"], report["held"], round(report["total"]["after"]))
        return [
            year,
            *(f"{count:,}" for count in counts),
            previewed,
            steps,
            imported,
            f"{server.peak_mb()} MB",
        ]


def measure() -> str:
    paths = {year: Path(os.environ.get(FOLDER, ""), name) for year, name in FILES.items()}
    if sys.platform != "linux" or not all(path.exists() for path in paths.values()):
        raise Unavailable(f"it needs Linux, and {FOLDER} to name a folder with the two databases")
    header = [
        "Year",
        "Fish rows",
        "Chop rows",
        "Held",
        "Handled",
        "Preview",
        "Progress steps seen",
        "Import",
        "Peak memory",
    ]
    return f"""
# Access databases

Two of the California Department of Water Resources' Feather River carcass databases go, as they are, to the API of a
fresh `escapement serve` on SQLite. The only answers are to create the periods and reaches, and to hold bad rows. Each
time runs from the request until polling shows the job done. Memory is the server's peak plus the worker's, without the
capped process that unpacks the file.

{table(header, (_import(year, path) for year, path in paths.items()))}

The target is to preview the larger in about 10 s, under 1 GB. The files are in `data/` of the public repository
SRJPE/JPE-datasets at commit 9f0a2022, for non-commercial use. Set `{FOLDER}` to the folder that holds them.
"""
