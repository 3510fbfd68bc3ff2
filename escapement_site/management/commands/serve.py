import os
import signal
import threading
from contextlib import suppress
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError, CommandParser, call_command
from django.core.wsgi import get_wsgi_application

from escapement_site.supervisor import ChildWorker, supervise
from escapement_site.web_server import make_server
from estimates import recomputing
from surveys import people
from surveys.database import prepare_database
from surveys.sheets.grid import MOST_BYTES

_EVERY_ADDRESS = ("0.0.0.0", "::")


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

    def handle(self, *args: Any, **options: Any) -> None:
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, signal.default_int_handler)
        host = options["host"]
        server = self._listen(host, options["port"])
        prepare_database(migrate=True)
        str(settings.SECRET_KEY)  # made now, while a failure can still be told to someone
        recomputing.queue_after_upgrade()
        if options["examples"]:
            call_command("examples", verbosity=0)
        password = people.make_first_admin()  # last, so that no failure can hide the password
        if host in _EVERY_ADDRESS and not os.environ.get("ALLOWED_HOSTS"):
            self.stderr.write(
                "To let other machines in, set ALLOWED_HOSTS to this one's name or address."
            )
        shown = "127.0.0.1" if host in _EVERY_ADDRESS else f"[{host}]" if ":" in host else host
        settings.ALLOWED_HOSTS.append(shown)
        threading.Thread(target=server.run, daemon=True).start()
        port = getattr(server, "effective_port", None) or server.effective_listen[0][1]
        with suppress(KeyboardInterrupt):
            self._announce(f"http://{shown}:{port}/", password)
            supervise(None if options["no_worker"] else ChildWorker())
        server.task_dispatcher.shutdown(timeout=3)

    def _listen(self, host: str, port: int) -> Any:
        proxy = {"trusted_proxy": "*", "trusted_proxy_headers": "x-forwarded-for x-forwarded-proto"}
        try:
            return make_server(
                get_wsgi_application(),
                host=host,
                port=port,
                threads=8,
                ident="Escapement",
                max_request_body_size=4 * MOST_BYTES,
                **(proxy if settings.BEHIND_HTTPS_PROXY else {}),
            )
        except (OSError, ValueError, OverflowError) as error:
            raise CommandError(
                f"Cannot listen on {host}:{port} ({error}). Try another --port."
            ) from None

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
