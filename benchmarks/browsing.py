"""Signed-in people who ask a server for pages. They share its cores, so they do little else."""

import random
import re
import time
from collections import defaultdict
from collections.abc import Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from http.client import HTTPConnection
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlsplit

import numpy as np

from benchmarks.archive import LAST_YEAR, PASSWORD, STREAMS, USERS, YEARS
from tests.processes.installation import sign_in, web_session

ALL = "All"


class Visit(NamedTuple):
    """`times` are in seconds, by page."""

    times: dict[str, list[float]]
    seconds: float

    @property
    def requests(self) -> int:
        return len(self.times[ALL])

    @property
    def rate(self) -> float:
        return self.requests / self.seconds

    def slow_ms(self, page: str = ALL) -> str:
        """The 95th percentile."""
        return f"{np.percentile(self.times[page], 95) * 1000:,.0f}" if self.times[page] else "–"


def sign_everyone_in(url: str) -> list[str]:
    """Each person's Cookie header."""

    def cookies(number: int) -> str:
        with web_session() as person:
            sign_in(person, url, f"biologist-{number}", PASSWORD)
            return "; ".join(f"{name}={value}" for name, value in person.cookies.items())

    with ThreadPoolExecutor(2) as pool:
        return list(pool.map(cookies, range(USERS)))


def browse(
    url: str, people: list[str], pages: Mapping[str, str], seconds: float, pause: float = 0
) -> Visit:
    """Each asks for every page in turn, so that all servers get the same mix."""
    times: dict[str, list[float]] = defaultdict(list)
    began = time.monotonic()

    def one_person(number: int) -> None:
        rng = random.Random(f"{number} {len(people)} {seconds} {pause}")
        with closing(HTTPConnection(urlsplit(url).netloc, timeout=120)) as server:
            for name, path in _addresses(pages, rng):
                time.sleep(rng.uniform(0, 2 * pause))
                if (start := time.monotonic()) > began + seconds:
                    return
                _get(server, path, people[number])
                for key in (name, ALL):
                    times[key].append(time.monotonic() - start)

    with ThreadPoolExecutor(len(people)) as pool:
        list(pool.map(one_person, range(len(people))))
    return Visit(times, time.monotonic() - began)


def _addresses(pages: Mapping[str, str], rng: random.Random) -> Iterator[tuple[str, str]]:
    while True:
        for name in rng.sample(list(pages), len(pages)):
            stream = rng.randrange(STREAMS)
            season = f"creek-{stream}-fall-{LAST_YEAR - rng.randrange(YEARS)}"
            yield name, pages[name].format(stream=stream, season=season, page=rng.randint(1, 40))


def _get(server: HTTPConnection, path: str, cookies: str) -> None:
    as_htmx_asks = {"HX-Request": "true"} if path.endswith("?curve=1") else {}
    server.request("GET", path, headers={"Cookie": cookies, **as_htmx_asks})
    reply = server.getresponse()
    reply.read()
    assert reply.status == 200, (path, reply.status)


def cpu_seconds(pid: int) -> float:
    """Of a server's processes together, as Linux counts it in hundredths."""
    stats = (text.rpartition(")")[2].split() for text in _about_each(pid, "stat"))
    return sum(int(fields[11]) + int(fields[12]) for fields in stats) / 100


def memory_mb(pid: int) -> float:
    """Of a server's processes together, with what they share counted once."""
    texts = _about_each(pid, "smaps_rollup")
    return sum(int(kb) for text in texts for kb in re.findall(r"\nPss:\s+(\d+)", text)) / 1024


def _about_each(pid: int, file: str) -> Iterator[str]:
    for each in (pid, *Path(f"/proc/{pid}/task/{pid}/children").read_text().split()):
        with suppress(FileNotFoundError):
            yield Path(f"/proc/{each}/{file}").read_text()
