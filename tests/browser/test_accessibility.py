"""The main pages pass axe, and fit a narrow phone."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from django.utils.text import slugify

from surveys.people import FIRST_PROGRAM
from tests.browser import MARKS
from tests.browser.pages import DESK, PHONE
from tests.processes.seed import EXAMPLE

pytestmark = MARKS

NARROW = PHONE | {"viewport": {"width": 360, "height": 640}}
OF_A_SEASON = (
    "entry records surveys uploads review data data/counts flights/new setup setup/protocol runs "
    "recipe recipe/0 recipe/0/0 findings findings/redds cutoffs report tables/new "
    "map map/table setup/river setup/gauges report/bulletin report/cover report/text/methods"
)
PAGES = {
    None: ["/sign-in/"],
    "manager": ["/", "/summary/2003/", "/history/", "/history/examples/american/chinook/fall/"],
    "admin": [f"/programs/{slugify(FIRST_PROGRAM)}/"],
    "biologist": [
        *("/", "/account/", "/new-season/", "/plan/"),
        *("/new-season/files/", "/manual/", "/manual/biologists/"),
        f"/seasons/{EXAMPLE}/start/reaches/",
        *(f"/seasons/{EXAMPLE}/{page}/" for page in OF_A_SEASON.split()),
        f"/seasons/{EXAMPLE}/",
        "/seasons/simulated-weir-creek-fall-2025/",
        "/seasons/simulated-redd-creek-fall-2025/dewatering/?flow=350&start=2026-01-12",
    ],
}


@pytest.mark.parametrize("screen", [DESK, NARROW], ids=["desk", "phone"])
@pytest.mark.parametrize("user", PAGES)
def test_pages_have_no_violation_and_no_sideways_scroll(open_page, site, user, screen):
    paths, faults = list(PAGES[user]), []
    if user == "biologist":
        api = site.api(EXAMPLE)
        run, record = api.get("runs/")["results"][0], api.get("records/")["results"][0]
        deeper = (f"runs/{run['id']}", f"runs/{run['id']}/parts/0", f"records/{record['id']}")
        paths += [f"/seasons/{EXAMPLE}/{page}/" for page in deeper]
    page = open_page(user, paths[0], screen)
    for path in paths:
        assert page.goto(path).status == 200, path
        for found in Axe().run(page).response["violations"]:
            faults.append((path, found["id"], found["nodes"][0]["html"][:120]))
        if page.evaluate("document.documentElement.scrollWidth") > screen["viewport"]["width"]:
            faults.append((path, "is wider than the screen"))
    assert faults == []
