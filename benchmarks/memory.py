"""Peak memory of a very large season's downloads, and of `latent`."""

import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

from benchmarks.commands import python
from benchmarks.large_season import CARCASSES, PERIODS, SLUG
from benchmarks.pages import Unavailable, table

_SEASON = ["-m", "benchmarks.large_season"]
_ESTIMATE = f"-m escapement_site estimate --season {SLUG} --method latent --seed 1 --json".split()
_LONGEST = """
import json, numpy
from estimates.methods import latent, options, simulate
season = simulate.simulate(simulate.Scenario(50_000, 366), numpy.random.default_rng(1))
result = latent.run(season.carcasses(), options.Options(replicates=100_000, seed=1))
print(json.dumps(result.to_dict()))
"""


class Case(NamedTuple):
    """`released_mb` is what release 0.1.0 took for the same case."""

    name: str
    arguments: list[str]
    released_mb: int


CASES = [
    Case("escapeMR's files (zip)", [*_SEASON, "records/escapemr.zip"], 794),
    Case("The carcass sheet (CSV)", [*_SEASON, "records/export.csv"], 1041),
    Case("RMIS recoveries (CSV)", [*_SEASON, "rmis/recoveries.csv"], 1046),
    Case("`latent` on the stored season", _ESTIMATE, 793),
    Case("`latent` on 366 periods, with 100,000 replicates", ["-c", _LONGEST], 1255),
]


def measure() -> str:
    if not sys.platform.startswith("linux"):
        raise Unavailable("peak memory is read as Linux reports it")
    with tempfile.TemporaryDirectory() as home:
        python(Path(home), *_SEASON)
        return _page([_row(Path(home), case) for case in CASES])


def _row(home: Path, case: Case) -> list[str]:
    timing = python(home, *case.arguments)
    figures = (timing.cpu_seconds, timing.peak_mb, case.released_mb)
    return [case.name, *(f"{figure:,.0f}" for figure in figures)]


def _page(rows: list[list[str]]) -> str:
    return f"""
# Memory on a very large season

One simulated season on the embedded database: {CARCASSES:,} carcasses in {PERIODS} periods, with about a million
sightings. Every carcass has a sex and a length, and one in five has a scale sample. The last row is a smaller
simulated season, with the most periods and replicates that are allowed.

Each row is a whole new process, so it includes starting Python. A download is one request, through all of Django.
The last column was measured once, in the same way, on release 0.1.0.

{table(["Case", "CPU seconds", "Peak memory (MB)", "Peak memory in 0.1.0 (MB)"], rows)}
"""
