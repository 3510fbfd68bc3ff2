"""A real server and its worker, on SQLite, with one season to upload to."""

import json
import os
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from urllib.error import HTTPError
from urllib.request import ProxyHandler, Request, build_opener

from benchmarks.pages import ROOT

_SET_UP = """
from surveys import people, seasons
from surveys.models import User
seasons.make_season(people.first_program(), "%s")
print(people.make_token(User.objects.get(), "benchmark"))
"""


class Server:
    def __init__(self, pid: int, address: str, token: str, slug: str) -> None:
        self.pid, self.token = pid, token
        self.season = f"{address}api/v1/seasons/{slug}/"
        self.progress: set[float] = set()

    def ask(self, path: str, body: bytes | None = None) -> dict[str, Any]:
        headers = {
            "Authorization": f"Bearer {self.token}",
            "Content-Type": "multipart/form-data; boundary=part-ends",
        }
        try:
            reply = build_opener(ProxyHandler({})).open(Request(self.season + path, body, headers))
        except HTTPError as error:
            reply = error
        return dict(json.load(reply))

    def wait(self, upload: dict[str, Any]) -> dict[str, Any]:
        self.progress = set()
        while upload.get("state") == "working":
            time.sleep(0.1)
            upload = self.ask(f"uploads/{upload['id']}/")
            self.progress.add(upload["progress"])
        return upload

    def preview(self, content: bytes, hold: bool = False) -> dict[str, Any]:
        part = b'--part-ends\r\nContent-Disposition: form-data; name="%s"%s\r\n\r\n%s\r\n'
        body = part % (b"create", b"", b"true") + part % (b"file", b'; filename="sheet"', content)
        body += part % (b"hold", b"", b"true") if hold else b""
        return self.wait(self.ask("uploads/", body + b"--part-ends--\r\n"))

    def confirm(self, upload: dict[str, Any]) -> dict[str, Any]:
        return self.wait(self.ask(f"uploads/{upload['id']}/confirm/", b""))

    def settle(self) -> None:
        """Wait for the estimate that an import queues."""
        while any(run["status"] in ("queued", "running") for run in self.ask("runs/")["results"]):
            time.sleep(0.3)

    def peak_mb(self) -> int:
        """The high-water marks of the web server's processes and its worker, added together."""
        children = Path(f"/proc/{self.pid}/task/{self.pid}/children").read_text().split()
        peaks = sum(_kilobytes(pid, "status", "VmHWM") for pid in (str(self.pid), *children))
        # A forked web process counts again the pages that it shares with its parent.
        forks = [pid for pid in children if _about(pid, "cmdline") == _about(self.pid, "cmdline")]
        shared = sum(_kilobytes(pid, "smaps_rollup", "Shared_(?:Clean|Dirty)") for pid in forks)
        return (peaks - shared) // 1024


def _about(pid: int | str, file: str) -> str:
    return Path(f"/proc/{pid}/{file}").read_text()


def _kilobytes(pid: int | str, file: str, name: str) -> int:
    return sum(map(int, re.findall(rf"{name}:\s+(\d+)", _about(pid, file))))


@contextmanager
def serving(slug: str = "simulated-fall-2025") -> Iterator[Server]:
    with tempfile.TemporaryDirectory() as home:
        environment = os.environ | {"ESCAPEMENT_HOME": home, "DATABASE_URL": "", "REDIS_URL": ""}
        command = [sys.executable, str(ROOT / "manage.py")]
        with subprocess.Popen(
            [*command, "serve", "--port", "0"], env=environment, stdout=subprocess.PIPE, text=True
        ) as process:
            try:
                assert process.stdout is not None
                address = process.stdout.readline().split()[-1]
                token = subprocess.check_output(
                    [*command, "shell", "-v0", "-c", _SET_UP % slug], env=environment, text=True
                )
                server = Server(process.pid, address, token.strip(), slug)
                # One job that is not timed, so that the worker has started.
                server.preview(b"week,tag\n" + b"\n" * 300_000)
                yield server
            finally:
                process.terminate()


def timed(act: Callable[[Any], dict[str, Any]], given: Any) -> tuple[dict[str, Any], str]:
    start = time.perf_counter()
    return act(given), f"{time.perf_counter() - start:.1f} s"
