"""A map of 50,000 points in Chromium, and placing positions on a line.

Run as a script, it stores the simulated season that the map shows.
"""

import shutil
import subprocess
import sys
import tempfile
import time
import uuid
from datetime import date, timedelta
from pathlib import Path
from statistics import median
from typing import Any

import numpy as np

from benchmarks.pages import ROOT, Unavailable, table
from surveys.geo import Marker, ReachBounds, Shape
from surveys.geo.doubts import Surveyed
from surveys.geo.network import Floats
from surveys.geo.river import River

CARCASSES, REDDS, PERIODS, MILES = 40_000, 10_000, 12, 60
SLUG, PASSWORD = "mapped-creek-fall-2025", "a-benchmark-password"
_FIRST_DAY = date(2025, 9, 29)
_REACHES = [ReachBounds(f"R{n + 1}", "", 10 * n, 10 * n + 10) for n in range(MILES // 10)]
_VISITS = 5
_REPAINT = """async (act) => {
    const frame = () => new Promise(requestAnimationFrame);
    const start = performance.now();
    document.querySelector(act).click();
    await frame(); await frame();
    return performance.now() - start;
}"""


def measure() -> str:
    sizes = (50_000, 500_000)
    small, large = (_placing(size) for size in sizes)
    placing = [
        [name, f"{a:.2f}", f"{b:.2f}", f"{b / a:.1f}"]
        for name, a, b in zip(("Mile and reach", "Warnings"), small, large, strict=True)
    ]
    return f"""
# Maps

## A map of {CARCASSES + REDDS:,} points

A simulated season of {CARCASSES:,} carcasses and {REDDS:,} redds, on {MILES} miles of river, from a real server on
SQLite. Chromium is headless, at 1280 by 800 px, and shares the machine. The map is usable once every point has been
loaded, the map is painted, and a click works. Times run from the request for the page. Later visits are the median
of {_VISITS - 1}. The first includes the server's loading of SciPy, and the browser's of Leaflet.

{table(["Step", "Time (s)"], _map_times())}

The target is about 2 s.

## Placing positions on a line

The same line, of 6,001 points and {len(_REACHES)} reaches. One position in 100 is kilometres away,
one in 100 is 0, 0, and one in 100 states the wrong reach. Each time is the least of three.

{table(["Giving", *(f"{size:,} (s)" for size in sizes), "Ratio"], placing)}

A ratio of 10 is linear growth.
"""


def _line() -> tuple[list[Shape], list[Marker]]:
    steps = np.linspace(0, 1, 6001)
    points = np.column_stack([-122 + 0.7 * steps, 40 + 0.3 * steps + 0.012 * np.sin(120 * steps)])
    ends = [Marker(mile, *points[at, ::-1].tolist()) for mile, at in ((0, 0), (MILES, -1))]
    return [Shape("Mapped Creek", [(x, y) for x, y in points.tolist()])], ends


def _positions(river: River, count: int) -> tuple[Floats, Floats]:
    """Their miles, and their longitudes and latitudes."""
    rng = np.random.default_rng(count)
    miles = rng.uniform(0, MILES, count)
    return miles, (river.at_miles(0, miles) + rng.normal(0, 2e-4, (count, 2))).round(6)


def _placing(count: int) -> tuple[float, float]:
    river = River(*_line())
    surveyed = Surveyed(river, river.stretches(_REACHES))
    miles, points = _positions(river, count)
    points[::100] += 0.1
    points[1::100] = 0
    miles[2::100] = MILES - miles[2::100]
    reaches = [_REACHES[int(mile // 10)].code for mile in miles.tolist()]
    listed = [(x, y) for x, y in points.tolist()]

    def seconds(has_doubts: bool) -> float:
        start = time.perf_counter()
        found = (
            list(surveyed.doubts(listed, reaches)) if has_doubts else surveyed.reaches_at(points)
        )
        assert len(found) >= count / 50
        return time.perf_counter() - start

    return min(seconds(False) for _ in range(3)), min(seconds(True) for _ in range(3))


def _map_times() -> list[list[str]]:
    from playwright.sync_api import sync_playwright

    from tests.browser.pages import DESK, type_sign_in
    from tests.processes.installation import Installation

    if not (chromium := shutil.which("chromium")):
        raise Unavailable("Chromium is not installed")
    with (
        tempfile.TemporaryDirectory() as home,
        Installation(Path(home), PYTHONPATH=str(ROOT)) as site,
        sync_playwright() as playwright,
    ):
        subprocess.run([sys.executable, "-m", "benchmarks.maps"], env=site.env, check=True)
        site.serve("--no-worker")
        page = playwright.chromium.launch(executable_path=chromium).new_page(**DESK)
        page.goto(f"{site.url}/sign-in/")
        type_sign_in(page, "biologist", PASSWORD)
        page.wait_for_url(f"{site.url}/")
        first, *later = (_visit(page, f"{site.url}/seasons/{SLUG}/map/") for _ in range(_VISITS))
        zoom = page.evaluate(_REPAINT, ".leaflet-control-zoom-in") / 1000
        period = page.evaluate(_REPAINT, "[name=period]") / 1000
    steps = {
        "Usable, at the server's first visit": first,
        "Usable, at later visits": median(later),
        "Zooming in": zoom,
        "Hiding a period": period,
    }
    return [[name, f"{seconds:.2f}"] for name, seconds in steps.items()]


def _visit(page: Any, url: str) -> float:
    start = time.perf_counter()
    page.goto(url, wait_until="commit")
    page.wait_for_function(
        f"() => document.querySelector('#map')?.dataset.points == {CARCASSES + REDDS}"
    )
    return time.perf_counter() - start


def fill() -> None:
    from django.core.management import call_command
    from django.db import transaction

    from surveys import people, seasons
    from surveys.changes.writing import insert_in_bulk
    from surveys.maps.saving import save_river
    from surveys.models import Carcass, Encounter, ReddSighting, Survey, User
    from surveys.setup import save_reach

    call_command("migrate", verbosity=0)
    user = User.objects.create_user("biologist", password=PASSWORD)
    season = seasons.start_season(
        people.make_program("River Office", user), "Mapped Creek", "fall", 2025
    )
    for code, _, low, high in _REACHES:
        reach = season.stream.reaches.model(
            stream=season.stream, code=code, downstream=low, upstream=high
        )
        save_reach(season, reach, ["carcasses", "redds"], True, None)
    seasons.add_periods(season, _FIRST_DAY, PERIODS, 7, None)
    save_river(season.stream, *_line())
    surveys = [
        Survey.objects.create(season=season, period=period, date=period.start_date)
        for period in season.periods.all()
    ]
    points = _positions(River(*_line()), CARCASSES + REDDS)[1].tolist()

    def record(n: int) -> dict[str, object]:
        longitude, latitude = points[n]
        return {
            "season_id": season.pk,
            "uuid": uuid.uuid4(),
            "longitude": longitude,
            "latitude": latitude,
        }

    def encounter(n: int) -> dict[str, object]:
        survey = surveys[n % PERIODS]
        own = {"carcass_id": n + 1, "survey_id": survey.pk, "period_id": survey.period_id}
        return record(n) | own | {"action": "tagged"}

    def redd(n: int) -> dict[str, object]:
        return record(n) | {"redd_id": f"A{n}", "date": _FIRST_DAY + timedelta(n % (7 * PERIODS))}

    with transaction.atomic():
        tags = [str(n + 1) for n in range(CARCASSES)]
        insert_in_bulk(Carcass, [{"season_id": season.pk, "tag": t, "tag_key": t} for t in tags])
        insert_in_bulk(Encounter, [encounter(n) for n in range(CARCASSES)])
        insert_in_bulk(ReddSighting, [redd(n) for n in range(CARCASSES, CARCASSES + REDDS)])


if __name__ == "__main__":
    import django

    import escapement_site  # noqa: F401 - names the settings

    django.setup()
    fill()
