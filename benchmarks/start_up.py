"""Whole processes: an estimate from files, beside loading NumPy and SciPy, and beside R."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from benchmarks.cjs_speed import mra_version
from benchmarks.pages import shared_file, table

_ROUNDS = 15
_LIBRARIES = "import numpy, scipy.special, scipy.linalg"


def measure() -> str:
    version = mra_version()
    histories, chops, covariates = (
        str(shared_file(f"data/escapemr/FR_2021_{role}.csv"))
        for role in ("CH", "Chops", "Covariates")
    )
    escapement = str(Path(sys.executable).with_name("escapement"))
    estimate = [escapement, "estimate", "--histories", histories, "--chops", chops]
    estimate += ["--covariates", covariates, "--capture", "1", "--survival", "1"]
    one_fit = ["Rscript", str(Path(__file__).with_suffix(".R")), histories, chops]
    seconds = _medians(
        {
            f'`python -c "{_LIBRARIES}"`': [sys.executable, "-c", _LIBRARIES],
            "`escapement estimate`, with 1,000 replicates": estimate,
            f"R with `mra` {version}: one fit, and no replicates": one_fit,
            "`escapement estimate --help`": [escapement, "estimate", "--help"],
            "`escapement --help`": [escapement, "--help"],
            "`escapement --version`": [escapement, "--version"],
        }
    )
    libraries = next(iter(seconds.values()))
    rows = [[name, f"{each:.3f}", f"{each / libraries:.2f}"] for name, each in seconds.items()]
    return f"""
# Start-up

Each command is a whole process, timed by the clock from its start to its exit. The estimate and R's fit read
Feather 2021, a survey by the California Department of Fish and Wildlife and its partners, and use the constant model.
The commands take turns, and each time is the median of {_ROUNDS}, after one round that warms the disk's cache.

{table(["Command", "Seconds", "Times the first row"], rows)}

The benchmark needs R with `mra`; set `R_LIBS` if the package is in a library of its own.
"""


def _medians(commands: dict[str, list[str]]) -> dict[str, float]:
    rounds = [
        {name: _seconds(command) for name, command in commands.items()} for _ in range(_ROUNDS + 1)
    ]
    return {name: median(each[name] for each in rounds[1:]) for name in commands}


def _seconds(command: list[str]) -> float:
    with tempfile.TemporaryDirectory() as folder:  # mra leaves a log where it runs
        started = time.monotonic()
        subprocess.run(command, cwd=folder, capture_output=True, check=True)
        return time.monotonic() - started
