"""A person who uses one season of a running server, through its pages and its API."""

import json
from functools import cached_property

from tests.processes.installation import Api, sign_in, web_session
from tests.processes.services import PATIENCE, wait_for
from tests.releases.stored.cast import PASSWORD


class Visitor(Api):
    @cached_property
    def browser(self):
        browser = web_session()
        assert "Sign out" in sign_in(browser, self.site.url, self.user, PASSWORD).text
        return browser

    def address(self, path):
        """A path is below the season's own, unless it starts with a slash."""
        return self.site.url + (path if path.startswith("/") else f"/seasons/{self.season}/{path}")

    def page(self, path):
        return self.browser.get(self.address(path), timeout=PATIENCE)

    def submit(self, path, **form):
        form["csrfmiddlewaretoken"] = self.browser.cookies["csrftoken"]
        reply = self.browser.post(self.address(path), form, timeout=PATIENCE)
        assert reply.ok, reply.text
        assert reply.history, f"The form at {path} was not accepted."
        return reply

    def put(self, path, **body):
        reply = self.request("PUT", path, json=body)
        assert reply.ok, reply.text
        return reply.json()

    def listed(self, kind, **filters):
        reply = self.request("GET", f"{kind}/", params={"page_size": 500, **filters})
        assert reply.ok, reply.text
        assert reply.json()["next"] is None
        return reply.json()["results"]

    def one(self, kind, **wanted):
        (found,) = [row for row in self.listed(kind) if wanted.items() <= row.items()]
        return found

    def send_files(self, files, kind="carcasses", confirm=True, **options):
        """`files` has a name and content for each role. Returns the upload, even if refused."""
        parts = {"file" if role in ("sheet", "histories") else role: files[role] for role in files}
        if "reading" in options:
            options["reading"] = json.dumps(options["reading"])
        form = {"kind": kind, "confirm": confirm, **options}
        reply = self.request("POST", "uploads/", files=parts, data=form)
        assert "id" in reply.json(), reply.text
        return self.finished_upload(reply.json())

    def report_file(self, kind):
        """Waits for the worker, where the format needs one."""
        reply = self.page(f"report/download.{kind}")
        if "/report/files/" in (address := reply.url) and not address.endswith("/content/"):
            wait_for(lambda: "hx-get" not in self.browser.get(address).text, f"the {kind} report")
            reply = self.browser.get(f"{address}content/")
        return reply
