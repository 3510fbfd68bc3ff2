import os
import signal
from contextlib import suppress
from functools import partial
from socket import socket
from typing import Any

from django.conf import settings
from django.core.handlers.wsgi import WSGIHandler
from django.core.management import BaseCommand, CommandError, CommandParser, call_command
from django.core.wsgi import get_wsgi_application
from django.urls import reverse

from escapement_site import shared_cache, web_processes
from escapement_site.supervisor import ChildWorker, supervise
from escapement_site.web_server import Server, listen, make_server
from estimates import recomputing
from surveys import people
from surveys.database import prepare_database
from surveys.sheets.grid import MOST_BYTES

_EVERY_ADDRESS = ("0.0.0.0", "::")
_MOST_PROCESSES = 64


class Command(BaseCommand):
    help = "Migrate, make the first admin, and start the web server and a worker."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--host", default="127.0.0.1", help="the address to listen on")
        parser.add_argument("--port", type=int, default=8000, help="0 picks a free one")
        parser.add_argument("--examples", action="store_true", help="load the example seasons")
        parser.add_argument(
            "--no-worker", action="store_true", help="leave jobs to `escapement worker`"
        )
        parser.add_argument(
            "--processes",
            default=settings.WEB_PROCESSES,
            metavar="N",
            help="how many answer requests; on Linux the default is one for each core, up to 4",
        )

    def handle(self, *args: Any, **options: Any) -> None:
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, signal.default_int_handler)
        host, processes = options["host"], _process_count(str(options["processes"]))
        sockets = _listen(host, options["port"])
        prepare_database(migrate=True)
        str(settings.SECRET_KEY)  # made now, while a failure can still be told to someone
        recomputing.queue_after_upgrade()
        if options["examples"]:
            call_command("examples", verbosity=0)
        application = _loaded_application()
        password = people.make_first_admin()  # last, so that no failure can hide the password
        if host in _EVERY_ADDRESS and not os.environ.get("ALLOWED_HOSTS"):
            self.stderr.write(
                "To let other machines in, set ALLOWED_HOSTS to this one's name or address."
            )
        shown = "127.0.0.1" if host in _EVERY_ADDRESS else f"[{host}]" if ":" in host else host
        settings.ALLOWED_HOSTS.append(shown)
        address = f"http://{shown}:{sockets[0].getsockname()[1]}/"
        with shared_cache.in_use(), suppress(KeyboardInterrupt):
            web = web_processes.web_of(partial(_server, application, sockets), processes)
            self._announce(address, password)
            supervise(None if options["no_worker"] else ChildWorker(), web)

    def _announce(self, address: str, password: str | None) -> None:
        lines = [f"Escapement is running at {address}", ""]
        if password:
            lines += [
                f"  Username: {people.FIRST_ADMIN}",
                f"  Password: {password}",
                "",
                "The password is shown only this once.",
            ]
        else:
            lines += [
                f"Sign in as before. If the password is lost: escapement changepassword {people.FIRST_ADMIN}"
            ]
        self.stdout.write(
            "\n".join([*lines, f"The data folder is {settings.HOME}. Press Ctrl-C to stop."])
        )
        self.stdout.flush()


def _process_count(asked: str) -> int:
    if not asked:
        return web_processes.default_count()
    if not (asked.isdecimal() and 1 <= int(asked) <= _MOST_PROCESSES):
        raise CommandError(
            "--processes and ESCAPEMENT_WEB_PROCESSES take a whole number "
            f"from 1 to {_MOST_PROCESSES}, and not {asked!r}."
        )
    if int(asked) > 1 and not web_processes.can_fork():
        raise CommandError("This system can run only one web process. Ask for 1.")
    return int(asked)


def _listen(host: str, port: int) -> list[socket]:
    try:
        return listen(host, port)
    except (OSError, ValueError, OverflowError) as error:
        raise CommandError(
            f"Cannot listen on {host}:{port} ({error}). Try another --port."
        ) from None


def _loaded_application() -> WSGIHandler:
    """With every view imported, so that the processes share that memory and no request waits."""
    application = get_wsgi_application()
    reverse("home")
    return application


def _server(application: WSGIHandler, sockets: list[socket]) -> Server:
    proxy = {"trusted_proxy": "*", "trusted_proxy_headers": "x-forwarded-for x-forwarded-proto"}
    return make_server(
        application,
        sockets=sockets,
        threads=8,
        ident="Escapement",
        max_request_body_size=4 * MOST_BYTES,
        **(proxy if settings.BEHIND_HTTPS_PROXY else {}),
    )
