"""What a command loads. benchmarks/start_up.py measures what that costs."""

import subprocess
import sys

import pytest

pytestmark = pytest.mark.no_database

LISTING = """
import atexit, sys
atexit.register(lambda: print(*sys.modules, file=sys.stderr))
from escapement_site.cli import main
main()
"""
SLOW_TO_LOAD = {
    "celery", "django.db.models", "django.template", "escapement_site.settings", "matplotlib",
    "pandas", "reports", "rest_framework", "scipy.interpolate", "scipy.linalg", "scipy.ndimage",
    "scipy.optimize", "scipy.stats", "surveys.models", "xlsxwriter",
}  # fmt: skip
HISTORIES = ["1,1,0,0", "1,0,2,0", "0,1,1,0", "0,1,0,2", "0,0,1,2", "1,0,0,0", "0,1,0,0"]


def loaded_by(*arguments):
    command = [sys.executable, "-c", LISTING, *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    return done.stdout, set(done.stderr.split())


@pytest.mark.parametrize("flag", ["--help", "--version"])
def test_help_and_version_load_no_library(flag):
    printed, modules = loaded_by(flag)
    assert printed
    assert modules & {"celery", "django", "numpy", "surveys"} == set()


def test_an_estimate_from_histories_loads_only_what_it_computes_with(tmp_path):
    rows = [f"{tag},{history}" for tag, history in enumerate(HISTORIES * 9, 1)]
    file = tmp_path / "CH.csv"
    file.write_text("\n".join(["DiscTag,1,2,3,4", *rows]))
    printed, modules = loaded_by("estimate", "--histories", file, "--capture", "1")
    assert "Cormack-Jolly-Seber (constant model)" in printed
    assert "estimates.methods.cjs.estimator" in modules
    assert modules & SLOW_TO_LOAD == set()
