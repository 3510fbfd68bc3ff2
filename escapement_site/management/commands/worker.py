import argparse
import os
import sys
import threading
from typing import Any

from django.core.management import BaseCommand, CommandParser

from escapement_site import celery_app
from surveys.database import prepare_database


class Command(BaseCommand):
    help = "Run jobs, one at a time. Start more workers to run more at once."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--child", action="store_true", help=argparse.SUPPRESS)

    def handle(self, *args: Any, **options: Any) -> None:
        if options["child"]:
            threading.Thread(target=_end_with_parent, daemon=True).start()
        prepare_database()
        os.environ.setdefault("CELERY_SKIP_CHECKS", "1")
        os.environ.setdefault("C_FORCE_ROOT", "1")  # messages are JSON ids, never pickles
        # The solo pool is the one that works the same on every system.
        flags = (
            "--pool solo --without-gossip --without-mingle --without-heartbeat --loglevel WARNING"
        )
        celery_app.worker_main(["--quiet", "worker", *flags.split()])


def _end_with_parent() -> None:
    os.read(sys.stdin.fileno(), 1)
    os._exit(0)
