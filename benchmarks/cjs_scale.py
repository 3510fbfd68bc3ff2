"""How the estimate's time and memory grow with the number of carcasses."""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.pages import ROOT, Unavailable, table
from estimates.methods.simulate import Scenario, simulate

SIZES = (75_000, 750_000)
_FISH_PER_CARCASS = 2.3  # a little more than the simulated survey needs

_FROM_ARRAYS = """
import json, numpy
from estimates.methods import cjs
result = cjs.estimate(**numpy.load("season.npz"), capture=None, survival=None, seed=1)
print(json.dumps(result.to_dict()))
"""
_ROUTES = {
    "`cjs.estimate`, from arrays": ["-c", _FROM_ARRAYS],
    "`escapement estimate --method cjs`, from files": [
        str(ROOT / "manage.py"), "estimate", "--histories", "histories.csv",
        "--covariates", "covariates.csv", "--method", "cjs", "--seed", "1", "--json",
    ],
}  # fmt: skip


def measure() -> str:
    if not sys.platform.startswith("linux"):
        raise Unavailable("peak memory is read as Linux reports it")
    rows = []
    with tempfile.TemporaryDirectory() as scratch:
        folders = {size: Path(scratch) / str(size) for size in SIZES}
        for size, folder in folders.items():
            # In a child, since a child's peak memory counts its parent's from before it started.
            code = f"from benchmarks.cjs_scale import write_season; write_season({size})"
            folder.mkdir()
            _run(["-c", code], folder)
        for route, arguments in _ROUTES.items():
            runs = {size: _run(arguments, folder) for size, folder in folders.items()}
            for size, (seconds, megabytes, printed) in runs.items():
                result = json.loads(printed)
                assert result["handled"] == size
                growth = seconds / runs[SIZES[0]][0]
                figures = [f"{seconds:.1f}", f"{growth:.1f}", f"{megabytes:.0f}"]
                rows.append([route, f"{size:,}", len(result["models"]), *figures])
    header = ["Route", "Carcasses", "Models", "CPU seconds", "Times as long", "Peak memory (MB)"]
    return f"""
# The estimate on very large seasons

Simulated seasons of 11 periods, in which every carcass has a row, a sex and a length to the
millimetre, and capture depends on length. Each run selects the model and draws 1,000 replicates.
Time and memory are those of a whole new process, so they include starting Python and reading the data.

{table(header, rows)}
"""


def write_season(carcasses: int) -> None:
    """Into the working directory, as arrays and as escapeMR's files."""
    scenario = Scenario(int(carcasses * _FISH_PER_CARCASS), length_slope=0.3)
    season = simulate(scenario, np.random.default_rng(1))
    histories, length = season.histories[:carcasses], season.length[:carcasses]
    sex = np.where(season.female[:carcasses], "F", "M")
    np.savez("season.npz", histories=histories, sex=sex, length=length)
    tags = pd.RangeIndex(1, carcasses + 1, name="DiscTag")
    pd.DataFrame(histories, tags, range(1, scenario.periods + 1)).to_csv("histories.csv")
    pd.DataFrame({"sex": sex, "length": length.astype(int)}, tags).to_csv("covariates.csv")


def _run(arguments: list[str], folder: Path) -> tuple[float, float, str]:
    """A child Python's CPU seconds, its peak memory in MB, and what it printed."""
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    with subprocess.Popen(
        [sys.executable, *arguments], cwd=folder, env=environment, stdout=subprocess.PIPE, text=True
    ) as child:
        assert child.stdout is not None
        printed = child.stdout.read()
        _, status, usage = os.wait4(child.pid, 0)
    if status:
        raise subprocess.CalledProcessError(status, arguments)
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, printed
