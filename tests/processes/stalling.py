"""The product's settings, with a way to stop a job at its worst moment: written, not committed.

The next job to finish takes the file `stall`, and waits until the test removes `stalled`.
"""

import os
import time

from django.apps import AppConfig

from escapement_site import settings
from escapement_site.settings import *  # noqa: F403

INSTALLED_APPS = [*settings.INSTALLED_APPS, "tests.processes.stalling.Stalling"]


class Stalling(AppConfig):
    name = "tests.processes"

    def ready(self):
        from surveys import jobs

        finish = jobs.finish

        def stall_and_finish(job, **results):
            _stall()
            finish(job, **results)

        jobs.finish = stall_and_finish


def _stall():
    taken, stalled = settings.HOME / "taken", settings.HOME / "stalled"
    try:
        (settings.HOME / "stall").rename(taken)
    except FileNotFoundError:
        return
    nap = float(taken.read_text())
    taken.write_text(str(os.getpid()))
    taken.rename(stalled)
    while stalled.exists():
        time.sleep(nap)
