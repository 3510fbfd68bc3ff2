"""What lies between a phone and the site. It sees a service worker's requests too."""

import http.client
import threading
from contextlib import closing, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import NamedTuple
from urllib.parse import urlsplit


class Reply(NamedTuple):
    status: int
    headers: list[tuple[str, str]]
    body: bytes
    is_cut_short: bool = False

    def replacing(self, old, new):
        headers = [(name, value.replace(old, new)) for name, value in self.headers]
        return self._replace(headers=headers, body=self.body.replace(old.encode(), new.encode()))


def sound(path, ask_site):
    return ask_site(path)


def down(path, ask_site):
    return None


class Network:
    """Set `answer` to a function like `sound`. It gives a Reply, or None to drop the connection."""

    def __init__(self, site_url):
        self.site, self.answer = urlsplit(site_url).netloc, sound
        self._server = ThreadingHTTPServer(("127.0.0.1", 0), _Handler)
        self._server.network = self
        self.url = f"http://127.0.0.1:{self._server.server_port}"

    def __enter__(self):
        threading.Thread(target=self._server.serve_forever, daemon=True).start()
        return self

    def __exit__(self, *exception):
        self._server.shutdown()
        self._server.server_close()


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        if reply := self.server.network.answer(self.path, self._ask_site):
            with suppress(ConnectionError):  # the browser has moved on
                self._send(reply)

    do_POST = do_GET

    def _ask_site(self, path):
        with closing(http.client.HTTPConnection(self.server.network.site)) as site:
            site.request(self.command, path, self.body, dict(self.headers))
            found = site.getresponse()
            return Reply(found.status, found.getheaders(), found.read())

    def _send(self, reply):
        self.send_response_only(reply.status)
        for name, value in reply.headers:
            if name.lower() not in ("content-length", "transfer-encoding", "connection"):
                self.send_header(name, value)
        self.send_header("Content-Length", str(len(reply.body)))
        self.end_headers()
        self.wfile.write(reply.body[: len(reply.body) // 2] if reply.is_cut_short else reply.body)
