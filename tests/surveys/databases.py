"""Access databases and zips, made in memory."""

import io
import tempfile
import zipfile
from pathlib import Path

from pyopenvba import AccessDatabase, ColumnSpec, IndexSpec


def blank():
    with tempfile.TemporaryDirectory() as folder:
        return AccessDatabase.create_new(Path(folder) / "blank.accdb")


def add_table(database, name, columns, rows=(), key=""):
    """`columns` gives each name's type, such as long, text or datetime."""
    sizes = {"text": 100, "binary": 10, "decimal": (12, 4)}
    specs = [ColumnSpec(column, kind, sizes.get(kind)) for column, kind in columns.items()]
    indexes = [IndexSpec("PrimaryKey", (key,), unique=True, primary=True)] if key else []
    table = database.create_table(name, specs, indexes)
    for row in rows:
        table.insert_row(dict(zip(columns, row, strict=True)))
    return table


def zipped(files, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(output := io.BytesIO(), "w", method) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return output.getvalue()
