"""Files of several tables. Each table is written as its rows joined by " / "."""

import openpyxl

from tests.surveys.databases import zipped
from tests.surveys.workbooks import saved


def book(**tables):
    """A workbook. A keyword's underscores become spaces."""
    workbook = openpyxl.Workbook()
    workbook.remove(workbook.active)
    for name, text in tables.items():
        page = workbook.create_sheet(name.replace("_", " "))
        for line in text.split(" / "):
            page.append(line.split(","))
    return saved(workbook)


def zip_of(**tables):
    return zipped({f"{name}.csv": text.replace(" / ", "\n") for name, text in tables.items()})


def fates(report):
    """Each fate's number of rows, by table."""
    found = {}
    for group in report["account"]["rows"]:
        key = group["file"], group["fate"]
        found[key] = found.get(key, 0) + group["count"]
    return found
