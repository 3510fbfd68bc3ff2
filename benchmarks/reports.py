"""A season's report, as pages and files, from a real server and its worker."""

import tempfile
import time
from pathlib import Path
from statistics import median
from typing import Any

from benchmarks.pages import ROOT, shared_file, table
from tests.processes import seed
from tests.processes.installation import Installation, sign_in, web_session
from tests.processes.services import wait_for

_WINTER = {"file": "CH", "chops": "Chops", "covariates": "Covariates"}
_FORMATS = ("pdf", "docx", "html", "xlsx")


def measure() -> str:
    files = {
        role: shared_file(f"data/escapemr/SRwinter_2021_{name}.csv")
        for role, name in _WINTER.items()
    }
    with (
        tempfile.TemporaryDirectory() as home,
        Installation(Path(home), PYTHONPATH=str(ROOT)) as site,
    ):
        site.seed()
        site.serve()
        sign_in(web := web_session(), site.url, "biologist", seed.PASSWORD)
        winter = site.api(site.unused_season())
        sent = {role: (path.name, path.read_bytes()) for role, path in files.items()}
        winter.finished_upload(
            winter.post("uploads/", files=sent, data={"kind": "escapemr", "confirm": True})
        )
        run = winter.finished_run(winter.get("runs/")["results"][0])
        winter.post(f"runs/{run['id']}/approval/", {"status": "final"})
        seasons = {"The simulated example": seed.EXAMPLE, "Sacramento winter 2021": winter.season}
        rows = [
            [name, *_times(web, f"{site.url}/seasons/{slug}/report/")]
            for name, slug in seasons.items()
        ]
    header = ["Season", "Approved page (ms)", "Draft, first (ms)", "Draft, again (ms)"]
    return f"""
# Report speed

The simulated example fills every section about carcasses. The winter season, a survey by the California
Department of Fish and Wildlife and its partners, has a matrix of 45 periods. A page's time is the median of
five requests, and leaves out its charts, which load afterwards. A file's runs from the request until it has
been downloaded. All but Excel are jobs, and the first PDF includes the worker's loading of its chart library.

{table([*header, "PDF (s)", "Word (s)", "HTML (s)", "Excel (s)"], rows)}

The targets are about 300 ms for a page once it is computed, and about 5 s for a PDF.
"""


def _times(web: Any, url: str) -> list[str]:
    def seconds(path: str) -> float:
        def arrived() -> bool:
            reply = web.get(url + path, timeout=120)
            reply.raise_for_status()
            return "download" not in path or "Content-Disposition" in reply.headers

        start = time.perf_counter()
        wait_for(arrived, path)
        return time.perf_counter() - start

    approved, first = median(seconds("") for _ in range(5)), seconds("draft/")
    pages = (approved, first, median(seconds("draft/") for _ in range(5)))
    files = (seconds(f"download.{kind}") for kind in _FORMATS)
    return [*(f"{1000 * page:,.0f}" for page in pages), *(f"{file:.1f}" for file in files)]
