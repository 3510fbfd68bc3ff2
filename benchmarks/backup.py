"""Backup and restore with two million encounters."""

import sqlite3
import tempfile
from concurrent.futures import ProcessPoolExecutor
from contextlib import closing
from pathlib import Path

from benchmarks.commands import escapement
from benchmarks.pages import table

ENCOUNTERS = 2_000_000

_PAGE = """# Backup and restore

The example seasons on the embedded database, with their encounters copied under new ids until there
are {encounters:,}, each with a row of history. Each command runs as its own process, and the
restore goes into an empty data folder.

{table}

The database is {database:,.0f} MB, and the backup {backup:,.0f} MB. Copied rows compress better than real ones.
"""


def measure() -> str:
    with tempfile.TemporaryDirectory() as folder:
        source, target, file = (Path(folder, name) for name in ("source", "target", "all.zip"))
        escapement(source, "examples")
        database = source / "escapement.sqlite3"
        with ProcessPoolExecutor(1) as apart:  # a child's peak memory starts from ours
            apart.submit(_copy_encounters, database).result()
        rows = [_timed(source, "backup", str(file)), _timed(target, "restore", str(file))]
        with closing(sqlite3.connect(target / database.name)) as restored:
            (encounters,) = restored.execute("SELECT count(*) FROM surveys_encounter").fetchone()
        assert encounters == ENCOUNTERS
        return _PAGE.format(
            encounters=encounters,
            table=table(["Command", "Seconds", "CPU seconds", "Peak memory (MB)"], rows),
            database=database.stat().st_size / 1e6,
            backup=file.stat().st_size / 1e6,
        )


def _timed(home: Path, *arguments: str) -> list[str]:
    figures = escapement(home, *arguments)[:3]
    return [f"`escapement {arguments[0]}`", *(f"{figure:,.0f}" for figure in figures)]


def _copy_encounters(path: Path) -> None:
    with closing(sqlite3.connect(path)) as database, database:
        database.execute("PRAGMA cache_size=-200000")
        (stored,) = database.execute("SELECT count(*) FROM surveys_encounter").fetchone()
        for name in ("surveys_encounter", "surveys_historicalencounter"):
            new = {"uuid": "lower(hex(randomblob(16)))", "digest": "lower(hex(randomblob(10)))"}
            new["action"] = "'recaptured'"  # a fish is tagged only once
            about = database.execute(f"SELECT name FROM pragma_table_info('{name}') WHERE NOT pk")
            columns = {f'"{column}"': new.get(column, f'"{column}"') for (column,) in about}
            database.execute(
                f"WITH RECURSIVE copies(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM copies WHERE n < ?) "
                f"INSERT INTO {name} ({', '.join(columns)}) "
                f"SELECT {', '.join(columns.values())} FROM {name} CROSS JOIN copies LIMIT ?",
                [ENCOUNTERS // stored, ENCOUNTERS - stored],
            )
