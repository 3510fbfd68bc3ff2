"""Ask one service, at its fixed address, within limits of time, size and number of requests."""

import http.client
import socket
import ssl
import threading
import time
from concurrent.futures import Future
from contextlib import closing, suppress
from typing import NamedTuple
from urllib.parse import SplitResult, urljoin, urlsplit, urlunsplit

from django.conf import settings

from surveys.jobs import JobError
from surveys.models import Service

ADDRESSES = {
    Service.USGS: "https://api.waterdata.usgs.gov",
    Service.CDEC: "https://cdec.water.ca.gov",
}
MOST_REQUESTS = 20  # in one fetch, with its pages and redirects
MOST_BYTES = 20_000_000  # of all those replies together

_REDIRECTS = (301, 302, 303, 307, 308)
_USUAL_PORTS = {"https": 443, "http": 80}


class _Reply(NamedTuple):
    status: int
    location: str
    body: bytes


def address_of(service: Service) -> str:
    """A test may put a server on this machine in both services' place, and nothing else."""
    if not (address := settings.GAUGE_TEST_ADDRESS):
        return ADDRESSES[service]
    origin = _origin(address)
    if origin is None or origin[1] != "127.0.0.1":
        raise JobError("ESCAPEMENT_GAUGE_TEST_ADDRESS is set, and is not an address on 127.0.0.1.")
    return str(address)


class Conversation:
    """The requests of one fetch, which share its limits. Each fault is a JobError in plain words."""

    def __init__(self, service: Service) -> None:
        self.name = service.label
        self._home = self._last = address_of(service)
        self._seconds = settings.GAUGE_TIME_LIMIT.total_seconds()
        self._deadline = time.monotonic() + self._seconds
        self._requests = self._bytes = 0

    def get(self, link: str) -> bytes:
        """`link` may be relative to the last address that was asked."""
        reply = self._ask(self._checked(link))
        while reply.status in _REDIRECTS and reply.location:
            reply = self._ask(self._checked(reply.location))
        if reply.status != 200:
            raise JobError(f"{self.name} {_refusal(reply.status)} (HTTP {reply.status}).")
        return reply.body

    def _checked(self, link: str) -> SplitResult:
        with suppress(ValueError):
            address = urljoin(self._last, link)
            if _origin(address) == _origin(self._home):
                self._last = address
                return urlsplit(address)
        raise JobError(f"{self.name} pointed to another address, which was not followed.")

    def _ask(self, address: SplitResult) -> _Reply:
        self._requests += 1
        if self._requests > MOST_REQUESTS:
            raise JobError(f"{self.name} needed more than {MOST_REQUESTS} pages or redirects.")
        try:
            reply = _Request(address, self._deadline, MOST_BYTES - self._bytes).send()
        except TimeoutError:
            raise JobError(f"{self.name} took more than {self._seconds:g} seconds.") from None
        except ssl.SSLCertVerificationError:
            raise JobError(f"This server does not trust {self.name}'s certificate.") from None
        except (http.client.HTTPException, ValueError):
            raise JobError(f"{self.name}'s reply was cut short or garbled.") from None
        except OSError:
            raise JobError(f"{self.name} could not be reached. Is this server online?") from None
        self._bytes += len(reply.body)
        if self._bytes > MOST_BYTES:
            raise JobError(f"{self.name} sent more than {MOST_BYTES / 1e6:g} MB.")
        return reply


class _Request:
    """A socket's timeout starts again with each byte, and does not cover looking up a name.

    So the request runs in its own thread, and its socket is shut at the deadline.
    """

    def __init__(self, address: SplitResult, deadline: float, room: int) -> None:
        self._address, self._deadline, self._room = address, deadline, room
        self._socket: socket.socket | None = None
        self._reply: Future[_Reply] = Future()

    def send(self) -> _Reply:
        threading.Thread(target=self._run, daemon=True).start()
        try:
            return self._reply.result(self._time_left())
        except TimeoutError:
            if self._socket:
                with suppress(OSError):
                    self._socket.shutdown(socket.SHUT_RDWR)
            raise

    def _time_left(self) -> float:
        if (left := self._deadline - time.monotonic()) <= 0:
            raise TimeoutError
        return left

    def _run(self) -> None:
        try:
            self._reply.set_result(self._exchange())
        except Exception as error:
            self._reply.set_exception(error)

    def _exchange(self) -> _Reply:
        """http.client follows no redirect, uses no proxy and unpacks nothing."""
        address = self._address
        kind = (
            http.client.HTTPConnection if address.scheme == "http" else http.client.HTTPSConnection
        )
        with closing(kind(address.hostname or "", address.port, timeout=self._time_left())) as line:
            line.connect()
            self._socket = line.sock
            self._time_left()
            path = urlunsplit(("", "", address.path, address.query, ""))
            line.request("GET", path, headers={"User-Agent": f"Escapement/{settings.VERSION}"})
            with line.getresponse() as response:
                body = response.read(self._room + 1) if response.status == 200 else b""
                if response.status == 200 and response.length and len(body) <= self._room:
                    raise http.client.IncompleteRead(body)
                return _Reply(response.status, response.getheader("Location", ""), body)


def _origin(address: str) -> tuple[str, str, int] | None:
    """None for an address that is not a plain one on the web."""
    with suppress(ValueError):
        parts = urlsplit(address)
        if parts.scheme in _USUAL_PORTS and parts.hostname and "@" not in parts.netloc:
            return parts.scheme, parts.hostname, parts.port or _USUAL_PORTS[parts.scheme]
    return None


def _refusal(status: int) -> str:
    if status == 429:
        return "has had too many requests from this server for now"
    return "is out of order" if status >= 500 else "refused the request"
