import argparse
import os
import sys
import threading
import warnings
from typing import Any

from celery.exceptions import SecurityWarning
from django.core.management import BaseCommand, CommandParser

from escapement_site import celery_app
from escapement_site.supervisor import end_worker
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
        # Celery warns against running as root for fear of pickles. Our messages are JSON ids.
        warnings.filterwarnings("ignore", category=SecurityWarning)
        # The solo pool is the one that works the same on every system.
        flags = (
            "--pool solo --without-gossip --without-mingle --without-heartbeat --loglevel WARNING"
        )
        celery_app.worker_main(["--quiet", "worker", *flags.split()])


def _end_with_parent() -> None:
    os.read(sys.stdin.fileno(), 1)
    end_worker(os.getpid())
