"""An installation of the product, run as real processes and used over HTTP."""

import os
import pickle
import re
import signal
import subprocess
import sys
import threading
import uuid
from pathlib import Path

import requests

from tests.processes import seed
from tests.processes.services import PATIENCE, wait_for

_OURS = ("ESCAPEMENT_", "DJANGO_", "DATABASE_URL", "REDIS_URL", "ALLOWED_HOSTS", "PYTHONPATH")
_LONGEST_COMMAND = 4 * PATIENCE  # an upgrade replays every migration, while other tests run


class Process:
    """Its children write to the same pipe, so the pipe closes only when the last has ended."""

    def __init__(self, command, env, cwd):
        self.output = ""
        self._process = subprocess.Popen(
            command,
            env=env,
            cwd=cwd,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )
        self.pid = self._process.pid
        self._reader = threading.Thread(target=self._read, daemon=True)
        self._reader.start()

    def _read(self):
        with self._process.stdout as lines:
            for line in lines:
                self.output += line

    @property
    def is_running(self):
        return self._reader.is_alive()

    def printed(self, pattern):
        def search():
            running = self.is_running
            found = re.search(pattern, self.output)
            assert found or running, self.output
            return found

        return wait_for(search, pattern, _LONGEST_COMMAND)

    def wait(self, patience=PATIENCE):
        """The exit status, once it and all its children have ended."""
        self._reader.join(patience)
        assert not self._reader.is_alive(), f"A process is left behind.\n{self.output}"
        return self._process.wait()

    def stop(self, number=signal.SIGKILL):
        self._process.send_signal(number)
        return self.wait()


class Installation:
    def __init__(self, home, programs=Path(sys.executable).parent, **env):
        home.mkdir(parents=True, exist_ok=True)
        self.home, self.programs, self.processes = home, programs, []
        inherited = {k: v for k, v in os.environ.items() if not k.startswith(_OURS)}
        # With no usable address for gauges, no test can reach USGS or CDEC.
        own = {"ESCAPEMENT_HOME": str(home), "ESCAPEMENT_GAUGE_TEST_ADDRESS": "none"}
        self.env = inherited | own | env
        self.url = self.server = None
        self._seasons = iter(seed.SEASONS)

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        for process in self.processes:
            process.stop()
            print(process.output)  # pytest shows it beside a failure

    def start(self, *arguments, program="escapement"):
        command = [self.programs / program, *map(str, arguments)]
        self.processes.append(Process(command, self.env, self.home))
        return self.processes[-1]

    def run(self, *arguments, program="escapement", status=0):
        process = self.start(*arguments, program=program)
        assert process.wait(_LONGEST_COMMAND) == status, process.output
        return self.processes.pop().output

    def serve(self, *flags):
        self.server = self.start("serve", "--port", 0, *flags)
        self.url = self.server.printed(r"(?s)running at (\S+)/\n.*Ctrl-C")[1]
        return self.server

    def web_processes(self):
        """The ids of those that a server with no worker has forked. Only Linux forks unasked."""
        listed = Path(f"/proc/{self.server.pid}/task/{self.server.pid}/children")
        return set(map(int, listed.read_text().split())) if listed.exists() else set()

    def seed(self):
        self.run("-m", "tests.processes.seed", program="python")

    def contents(self):
        self.run("-m", "tests.processes.contents", "contents.pickle", program="python")
        return pickle.loads((self.home / "contents.pickle").read_bytes())

    def unused_season(self):
        """Reaches R1 and R2, four weeks from Monday 29 September 2025, and no records."""
        return next(self._seasons)

    def api(self, season, user="biologist"):
        return Api(self, season, user)

    def stall_next_job(self, nap=0.02):
        """Needs the settings in stalling.py. A long nap is a hang outside Python."""
        (self.home / "stalled").unlink(missing_ok=True)
        (self.home / "stall").write_text(str(nap))

    def stalled_process(self):
        wait_for((self.home / "stalled").exists, "a job to stall")
        return int((self.home / "stalled").read_text())

    def release_job(self):
        (self.home / "stalled").unlink()


def web_session():
    session = requests.Session()
    session.trust_env = False  # no proxy stands between a test and its own server
    return session


def sign_in(session, url, username, password):
    session.get(f"{url}/sign-in/", timeout=PATIENCE)
    form = {"username": username, "password": password}
    form["csrfmiddlewaretoken"] = session.cookies["csrftoken"]
    return session.post(f"{url}/sign-in/", form, headers={"Origin": url}, timeout=PATIENCE)


class Api:
    """One person's use of one season."""

    def __init__(self, site, season, user):
        self.site, self.season, self.user = site, season, user

    def request(self, method, path, **options):
        with web_session() as session:
            return session.request(
                method,
                f"{self.site.url}/api/v1/seasons/{self.season}/{path}",
                headers={"Authorization": f"Bearer {seed.token_of(self.user)}"},
                timeout=PATIENCE,
                **options,
            )

    def get(self, path):
        return _answer(self.request("GET", path))

    def post(self, path, body=None, **options):
        return _answer(self.request("POST", path, json=body, **options))

    def records(self):
        page = self.get("records/?page_size=500")
        assert page["next"] is None
        return page["results"]

    def tags(self):
        return sorted(record["tag"] for record in self.records())

    def enter(self, tag, **fields):
        fish = {"date": "2025-09-30", "reach": "R1", "action": "tagged", "tag": tag} | fields
        (receipt,) = self.post("records/", {"records": [{"id": str(uuid.uuid4()), **fish}]})[
            "receipts"
        ]
        assert receipt["outcome"] == "saved", receipt
        return receipt["id"]

    def upload(self, content):
        return self.post("uploads/", files={"file": ("week.csv", content)}, data={"confirm": True})

    def attach(self, record, content):
        return self.request("POST", "photos/", files={"file": content}, data={"record": record})

    def finished_upload(self, upload):
        return self._poll(f"uploads/{upload['id']}/", lambda job: job["state"] != "working")

    def start_run(self):
        return self.post(
            "runs/", {"method": "cjs", "capture": "1", "survival": "1", "replicates": 0}
        )

    def finished_run(self, run):
        return self._poll(f"runs/{run['id']}/", lambda job: job["status"] in ("done", "failed"))

    def _poll(self, path, is_over):
        return wait_for(lambda: is_over(job := self.get(path)) and job, path)


def _answer(response):
    assert response.ok, response.text
    return response.json()


def tags(first, count):
    return [str(number) for number in range(first, first + count)]


def sheet(tags, reach="R1", large=False):
    """A large sheet goes to a worker. A small one is imported by the web server."""
    comment = "x" * (210_000 // len(tags)) if large else ""
    rows = [f"2025-09-30,{reach},{tag},tagged,{comment}\n" for tag in tags]
    return "".join(["date,reach,tag,action,comment\n", *rows]).encode()
