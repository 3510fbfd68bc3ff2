"""Use release 0.1.0's entry page for a morning, and keep all that the phone then holds.

    python -m tests.browser.record_phone FOLDER

FOLDER holds that release's `escapement` program. The results are in tests/browser/releases, and
are never edited: 0.1.0.json has the phone's database and what it had already sent, and 0.1.0.zip
has its service worker and cache.
"""

import json
import sys
import tempfile
import zipfile
from pathlib import Path

from playwright.sync_api import expect, sync_playwright

from tests.browser.device import Device
from tests.browser.pages import PHONE, find_chromium, type_sign_in
from tests.processes.installation import Installation
from tests.processes.seed import PASSWORD, SEASONS

RELEASES = Path(__file__).parent / "releases"

READ_DATABASE = """async () => {
    const done = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
    const database = await done(indexedDB.open("escapement"));
    const store = (name) => database.transaction(name).objectStore(name);
    const [keys, notes] = [await done(store("notes").getAllKeys()), await done(store("notes").getAll())];
    return { records: await done(store("records").getAll()), notes: keys.map((key, index) => [key, notes[index]]) };
}"""
READ_CACHE = """async () => {
    const cache = await caches.open("entry");
    const read = async (request) => [new URL(request.url).pathname, await (await cache.match(request)).text()];
    return Promise.all((await cache.keys()).map(read));
}"""


def with_signal(device):
    device.choose_survey("2025-10-07", "R1")
    device.tag_fish("1001")
    device.tag_fish("1002")
    device.wait_until_sent()
    device.choose_survey("2024-10-07", "R1")  # the wrong year
    device.tag_fish("1003", "Male", 910)
    expect(device.row("1003")).to_contain_text("Not accepted")
    device.choose_survey("2025-10-07", "R1")


def with_no_signal(device):
    device.row("1002").get_by_role("button").click()
    device.tag_fish("1004")
    device.press("Undo")
    expect(device.row("1004")).to_contain_text("Undo waiting")
    device.page.get_by_text("Samples, position and comment").click()
    device.field("Record GPS").check()
    expect(device.page.locator("#fix")).to_contain_text("within")
    device.field("River mile").fill("21,5")
    device.field("Comment").fill('Under the "old" bridge, café side')
    device.pick("Female", "Fresh", "Clipped", "Partly")
    device.page.locator("#head").fill("H17")
    device.tag_fish("0412", length=805)
    device.field("Record GPS").uncheck()
    device.field("River mile").fill("")
    device.pick("Recapture")
    device.tag.fill("1001.0")
    device.press("Chopped")
    device.pick("Measure and chop", "Male", "Decayed")
    device.length.fill("640")
    device.press("Save chop")
    device.pick("Tally")
    device.field("Next tap adds").fill("37")
    device.tally("Not clipped").click()
    for number, flow in enumerate(("320", "3200"), 1):
        device.open_survey_panel()
        if number == 1:
            device.page.get_by_text("Conditions", exact=True).click()
        device.field("Flow").fill(flow)
        device.field("End time").fill("14:30")
        device.press("Enter fish")
        expect(device.row("Survey recorded")).to_have_count(number)
    device.open_survey_panel()
    device.field("Reach").select_option("R2")
    device.press("No fish in this reach")
    expect(device.status).to_have_text("Offline · 10 waiting")


def record(site, context):
    page, sent = context.new_page(), []
    addresses = [f"{site.url}/seasons/{season}/entry/" for season in SEASONS[:2]]
    page.on("requestfinished", lambda request: sent.append(request))
    page.goto(addresses[1])
    type_sign_in(page, "crew", PASSWORD)
    Device(page).choose_survey("2025-10-08", "R2")
    page.wait_for_selector("body[data-offline-ready]")
    page.goto(addresses[0])
    with_signal(device := Device(page))
    worker = page.request.get(f"{site.url}/entry-worker.js").text()
    device.lose_signal()
    with_no_signal(device)
    page.goto(addresses[1])
    Device(page).tag_fish("2001")

    posts = [each for each in sent if each.url.endswith("/records/")]
    stored = page.evaluate(READ_DATABASE) | {"sent": [each.post_data_json for each in posts]}
    (RELEASES / "0.1.0.json").write_text(json.dumps(stored, indent=1) + "\n")
    with zipfile.ZipFile(RELEASES / "0.1.0.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for path, text in [*page.evaluate(READ_CACHE), ("/entry-worker.js", worker)]:
            archive.writestr(path[1:] + ("index.html" if path.endswith("/") else ""), text)


def main(programs):
    here = {"geolocation": {"latitude": 38.63, "longitude": -121.23}}
    with tempfile.TemporaryDirectory() as home, Installation(Path(home), programs) as site:
        assert site.run("--version").strip() == "0.1.0"
        site.run("restore", RELEASES.parents[1] / "processes/releases/0.1.0.zip")
        site.serve("--no-worker")
        with sync_playwright() as playwright:
            browser = playwright.chromium.launch(executable_path=find_chromium())
            record(site, browser.new_context(**PHONE, **here, permissions=["geolocation"]))


if __name__ == "__main__":
    main(Path(sys.argv[1]))
