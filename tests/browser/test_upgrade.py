"""A phone as release 0.1.0 left it, when the server is upgraded. See record_phone.py."""

import json
import mimetypes
import re
import uuid
import zipfile
from functools import partial

import pytest
from playwright.sync_api import expect

from tests.browser import MARKS
from tests.browser.device import Device
from tests.browser.network import Reply, down, sound
from tests.browser.pages import PHONE
from tests.browser.record_phone import RELEASES
from tests.processes.seed import SEASONS
from tests.processes.services import wait_for

pytestmark = MARKS

WRITE_DATABASE = """({ records, notes }) => new Promise((resolve) => {
    indexedDB.open("escapement").onsuccess = ({ target }) => {
        const transaction = target.result.transaction(["records", "notes"], "readwrite");
        for (const record of records) transaction.objectStore("records").put(record);
        for (const [key, note] of notes) transaction.objectStore("notes").put(note, key);
        transaction.oncomplete = () => resolve(target.result.close());
    };
})"""
UPDATE_WORKER = """async () => {
    const registration = await navigator.serviceWorker.ready;
    await registration.update();
    const next = registration.installing ?? registration.waiting ?? registration.active;
    while (next.state !== "activated") await new Promise((resolve) => setTimeout(resolve, 50));
}"""


class OldPhone:
    """It has 0.1.0's service worker, cache and outbox, for two seasons, and no signal."""

    def __init__(self, open_page, network, apis):
        self.network, self.apis = network, apis
        self.addresses = [f"{network.url}/seasons/{api.season}/entry/" for api in apis]
        text = self._in_these_seasons((RELEASES / "0.1.0.json").read_text())
        # An id can be used only once on the site, so each test starts them differently.
        stored = json.loads(re.sub(r'(?<="id": ")\w{8}', uuid.uuid4().hex[:8], text))
        for batch in stored["sent"]:
            apis[0].post("records/", batch)

        network.answer = partial(self._old_server, self._old_files())
        self.page = open_page("crew", "/healthz", PHONE)
        for address in self.addresses:
            self.page.goto(address)
            self.page.wait_for_selector("body[data-offline-ready]")
        self.page.evaluate(WRITE_DATABASE, stored)
        network.answer = down
        device = self.open()
        assert not self.is_new(device)
        expect(device.status).to_have_text("Offline · 10 waiting")

    def _in_these_seasons(self, text):
        slugs = dict(zip(SEASONS, (api.season for api in self.apis), strict=False))
        return re.sub("|".join(slugs), lambda found: slugs[found[0]], text)

    def _old_files(self):
        with zipfile.ZipFile(RELEASES / "0.1.0.zip") as archive:
            return {
                "/" + self._in_these_seasons(name).removesuffix("index.html"): Reply(
                    200,
                    [("Content-Type", mimetypes.guess_type(name)[0])],
                    self._in_these_seasons(archive.read(name).decode()).encode(),
                )
                for name in archive.namelist()
            }

    @staticmethod
    def _old_server(files, path, ask_site):
        return files.get(path)

    def open(self, season=0):
        self.page.goto(self.addresses[season])
        return Device(self.page)

    def upgrade(self):
        """The browser looks for a new worker in its own time. Here it is made to."""
        self.page.evaluate(UPDATE_WORKER)

    @staticmethod
    def is_new(device):
        return device.page.locator("#redo").count() == 1


@pytest.fixture
def phone(open_page, network, site, empty_seasons):
    return OldPhone(open_page, network, [site.api(next(empty_seasons), "crew") for _ in range(2)])


def open_new_form(phone, answer=sound):
    """Only the page comes through at first, so that the old scripts send nothing."""
    phone.network.answer = lambda path, ask: None if "/api/" in path else answer(path, ask)
    phone.upgrade()
    device = phone.open()
    assert phone.is_new(device)
    phone.network.answer = answer
    device.reload()
    return device


def check_all_arrived(phone):
    def in_words(record):
        ignored = ("id", "version", "date", "period", "reach")
        return " ".join(str(v) for name, v in record.items() if v and name not in ignored)

    assert sorted(map(in_words, phone.apis[0].records())) == [
        '0412 tagged 1 F 805.0 fresh yes partial 21.5 Under the "old" bridge, café side H17 38.63 -121.23',
        "1001 chopped 1 F 790.0",
        "1001 tagged 1 F 790.0",
        "chopped 1 M 640.0 decayed",
        "chopped 37 no",
    ]
    surveys = phone.apis[0].get("surveys/")["results"]
    assert [(each["reach"], each["flow_cfs"], each["end_time"]) for each in surveys] == [
        ("R1", 3200, "14:30:00"),
        ("R2", None, None),
    ]
    assert phone.apis[1].tags() == ["2001"]


def test_the_old_outbox_is_sent_whole_by_the_new_form(phone):
    assert phone.apis[0].tags() == ["1001", "1002"]
    device = open_new_form(phone)
    check_all_arrived(phone)

    expect(device.status).to_have_text("1 waiting")
    expect(device.row("1003")).to_contain_text("outside the season")
    for tag in ("1002", "1004"):
        expect(device.row(tag)).to_contain_text("Undone")
    device.choose_survey("2025-10-07", "R1")
    device.tap("Move to this survey")
    device.tap("Redo 1002 tagged, F, 790 mm")
    expect(device.row("1002")).to_contain_text("Sent")
    device.wait_until_sent()
    assert phone.apis[0].tags() == ["", "", "0412", "1001", "1001", "1002", "1003"]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        pytest.param(
            "record.id, ...record.fields",
            'record.id, ...record.fields, comment: ""',
            id="field-lost",
        ),
        pytest.param('"refused", "undoing",', '"refused",', id="undo-not-sent"),
        pytest.param("!record.user || ", "", id="record-with-no-owner-not-sent"),
    ],
)
def test_that_check_fails_for_a_form_that_misreads_the_old_outbox(phone, old, new):
    open_new_form(phone, lambda path, ask: ask(path).replacing(old, new))
    with pytest.raises(AssertionError):
        check_all_arrived(phone)


def test_the_old_worker_and_cache_give_way_with_no_step_by_the_crew(phone):
    phone.network.answer = sound
    wait_for(lambda: phone.is_new(phone.open()), "the new form")
    # The old cache goes at the first visit after the worker has replaced its last page.
    wait_for(
        lambda: phone.open() and "entry" not in phone.page.evaluate("caches.keys()"),
        "the old cache to go",
    )

    phone.network.answer = down
    phone.page.context.new_cdp_session(phone.page).send("Network.clearBrowserCache")
    device = phone.open(season=1)
    assert phone.is_new(device)
    device.choose_survey("2025-10-08", "R2")
    device.tag_fish("2002")
    assert phone.apis[1].tags() == ["2001"]
    assert phone.apis[0].tags() == ["", "", "0412", "1001", "1001"]


@pytest.mark.parametrize("lost", ["entry-worker.js", "sync.js"])
def test_an_upgrade_that_is_cut_off_leaves_the_old_form_working(phone, lost):
    def flaky(path, ask_site):
        return None if path.endswith(lost) or "/api/" in path else ask_site(path)

    phone.network.answer = flaky
    phone.open()
    if lost != "entry-worker.js":
        phone.upgrade()
        phone.open()

    phone.network.answer = down
    phone.page.context.new_cdp_session(phone.page).send("Network.clearBrowserCache")
    device = phone.open()
    assert not phone.is_new(device)
    device.choose_survey("2025-10-07", "R1")
    device.tag_fish("1005")
    open_new_form(phone)
    assert phone.apis[0].tags() == ["", "", "0412", "1001", "1001", "1005"]
