"""Extra headers for static files."""

from wsgiref.headers import Headers


def keep_from_old_phones(headers: Headers, path: str, url: str) -> None:
    """The service worker of 0.1.0 would mix these scripts with its own, one at a time.

    No cache accepts `Vary: *`, so it uses the ones that it has until the new worker takes over.
    """
    if url.startswith("/static/entry/"):
        headers["Vary"] = "*"
