"""A reader's account and warnings, in forms that are short to compare."""

import pytest

from surveys.sheets.account import Use
from surveys.sheets.problems import InputError


def fates(found, file=""):
    """The rows by the reason for leaving them out. Those that were taken have none."""
    return {group.reason: list(group.rows) for group in found.rows if group.file == file}


def ignored(found):
    return [column.header for column in found.columns if column.use is Use.IGNORED]


def said(found):
    return {problem.code: problem.message for problem in found.warnings}


def refused(read, *args, **options):
    with pytest.raises(InputError) as raised:
        read(*args, **options)
    return raised.value.problems[0]
