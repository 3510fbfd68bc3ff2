"""Small files of invented values, each modelled on a way in which a real one was miscounted or refused.

A file `week~second.csv` is uploaded as `week.csv`. A case's `steps` run in turn, and the last may
ask a question if the case has an `answer`.
"""

import shlex
import shutil
import tomllib
from pathlib import Path

import pytest

from tests.surveys.uploads.command import import_file, run, stored

CASES = [
    case | {"folder": listing.parent}
    for listing in sorted((Path(__file__).parents[1] / "cases").glob("*/cases.toml"))
    for case in tomllib.loads(listing.read_text())["case"]
]


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_a_case_stores_its_right_result(db, tmp_path, case):
    def attempt(step):
        command, name, *options = shlex.split(step)
        source = case["folder"] / name
        copy = shutil.copy(source, tmp_path / (source.stem.split("~")[0] + source.suffix))
        return import_file(copy, *options) if command == "import" else run(command, copy, *options)

    *earlier, last = case["steps"]
    assert [attempt(step)[1] for step in earlier] == [None] * len(earlier)
    before = stored()
    report, refusal = attempt(last)
    if refusal:
        assert stored() == before
    if case.get("refused") or (refusal and case.get("may_refuse")):
        assert refusal
        return
    if refusal and "answer" in case:
        report, refusal = attempt(f"{last} {case['answer']}")
    assert refusal is None
    assert stored(*case["stored"]) == case["stored"]
    if case.keys() & {"warns", "most_warnings"}:
        assert case.get("warns", 0) <= len(report["warnings"]) <= case.get("most_warnings", 99)
