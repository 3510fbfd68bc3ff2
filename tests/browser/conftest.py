"""A running server with the examples, and pages that are signed in to it.

The people and seasons are in tests/processes/seed.py. `admin` is the site's first administrator.
"""

from contextlib import ExitStack

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.browser.device import Device
from tests.browser.network import Network
from tests.browser.pages import DESK, PHONE, find_chromium
from tests.processes import seed
from tests.processes.installation import Installation, sign_in, web_session
from tests.processes.services import PATIENCE
from tests.processes.template import seeded_home

_TIMEOUT_MS = PATIENCE * 1000 / 2


# Not for the whole session: while Playwright runs, Django refuses to use a database here.
@pytest.fixture(scope="package")
def chromium():
    program = find_chromium()
    expect.set_options(timeout=_TIMEOUT_MS)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program, args=["--disable-quic"])
        yield browser
        browser.close()


@pytest.fixture(scope="package")
def site(chromium, tmp_path_factory):
    """`site.url` is its address, and `site.api(season)` reads what it has stored."""
    with Installation(seeded_home(tmp_path_factory)) as site:
        site.serve("--examples")
        yield site


@pytest.fixture(scope="package")
def admin_password(site):
    return site.server.printed(r"Password: (\S+)")[1]


@pytest.fixture(scope="package")
def cookies_of(site, admin_password):
    """Each person signs in once, since hashing a password is slow on purpose."""
    known = {}

    def cookies(user):
        if user not in known:
            web = web_session()
            sign_in(web, site.url, user, admin_password if user == "admin" else seed.PASSWORD)
            known[user] = [{"name": c.name, "value": c.value, "url": site.url} for c in web.cookies]
        return known[user]

    return cookies


@pytest.fixture
def open_page(chromium, site, cookies_of):
    """`open_page("biologist", "/", PHONE)`, in a browser of its own. None is a stranger.

    `first_script` runs before the page's own, to stand in for another browser.
    An error in a script, or anything that the Content-Security-Policy blocks, fails the test.
    """
    errors = []

    def note_violation(message):
        if "Content Security Policy" in message.text:
            errors.append(message.text)

    with ExitStack() as stack:

        def open_(user, path="/", screen=DESK, first_script="", **options):
            context = chromium.new_context(base_url=site.url, **screen, **options)
            stack.enter_context(context).set_default_timeout(_TIMEOUT_MS)
            context.add_cookies(cookies_of(user) if user else [])
            context.add_init_script(first_script)
            page = context.new_page()
            page.on("pageerror", errors.append)
            page.on("console", note_violation)
            page.goto(path)
            return page

        yield open_
    assert errors == []


@pytest.fixture(scope="package")
def empty_seasons(site):
    """Each has reaches R1 and R2, and four weeks from Monday 29 September 2025."""

    def slugs():
        yield from seed.SEASONS
        while True:
            yield from site.run("-m", "tests.browser.more_seasons", program="python").split()

    return slugs()


@pytest.fixture(scope="package")
def seasons(site):
    """Each has reaches for every kind of work, and own fields, but for the last."""
    return site.run("-m", "tests.browser.more_seasons", "--all-work", program="python").split()


@pytest.fixture
def api(request, site, empty_seasons):
    """A season with no records, as its biologist sees it."""
    if getattr(request, "param", "") == "all work":
        return site.api(request.getfixturevalue("seasons").pop(0))
    return site.api(next(empty_seasons))


@pytest.fixture
def network(site):
    """Another address for the site, at which a test can answer in its place."""
    with Network(site.url) as network:
        yield network


@pytest.fixture
def open_device(open_page, api):
    """The entry page of `api`'s season, with a survey chosen unless `reach` is None."""

    def open_(user="crew", screen=PHONE, date="2025-10-07", reach="R1", at="", **options):
        device = Device(open_page(user, f"{at}/seasons/{api.season}/entry/", screen, **options))
        if reach:
            device.choose_survey(date, reach)
        return device

    return open_
