"""Send, claim, watch and recover jobs. Neither broker redelivers a killed task, so the sweep does."""

import logging
import os
import threading
import time
from collections.abc import Callable
from datetime import timedelta
from typing import Any, TypeAlias

from celery import shared_task
from django.apps import apps
from django.conf import settings
from django.db import DatabaseError, InterfaceError, OperationalError, connection, transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.module_loading import import_string

from surveys.models import Job, Status

Progress: TypeAlias = Callable[[float, str], None]

MOST_ATTEMPTS = 3
_BEAT_SECONDS = 0.2

_TOO_LONG = "This ran past the time limit and was stopped. Try fewer replicates or a smaller file."
_KEPT_DYING = "The worker stopped three times on this job, perhaps for lack of memory. Tell your administrator."
_OUR_FAULT = (
    "Escapement failed unexpectedly. Your records are safe. Tell your administrator: the "
    "server's log has the details."
)

logger = logging.getLogger(__name__)


class JobError(Exception):
    """A job cannot be done. The text is for the user."""


class _Superseded(Exception):
    """The sweep gave this job to another worker."""


def enqueue(job: Job) -> None:
    transaction.on_commit(lambda: _send(job))


def _send(job: Job) -> bool:
    """With the broker down the job stays queued, and the sweep sends it later."""
    try:
        run_job.delay(job._meta.label, job.pk)
    except Exception as error:
        logger.warning("Could not reach the job queue: %s", error)
        return False
    _rows(job).filter(status=Status.QUEUED).update(
        send_at=timezone.now() + settings.JOB_SILENCE_LIMIT
    )
    return True


@shared_task(name="surveys.run_job")  # type: ignore[untyped-decorator]
def run_job(label: str, pk: int) -> None:
    job = apps.get_model(label)._default_manager.filter(pk=pk).first()
    if job is not None:
        execute(job, in_worker=True)


def execute(job: Job, in_worker: bool = False) -> None:
    """Claim the job and do it here. If it is no longer queued, someone else has it."""
    claim = {"status": Status.RUNNING, "attempts": job.attempts + 1, "heartbeat_at": timezone.now()}
    claimed = _rows(job).filter(status=Status.QUEUED, attempts=job.attempts).update(**claim)
    job.refresh_from_db()
    if not claimed:
        return
    try:
        with _Watch(job, in_worker) as progress:
            import_string(job.runner)(job, progress)
    except _Superseded:
        pass
    except JobError as error:
        _fail(_mine(job), str(error))
    except (OperationalError, InterfaceError):
        raise  # the database went away: the sweep requeues the job once it is back
    except Exception:
        logger.exception("%s %s failed", job._meta.label, job.pk)
        _fail(_mine(job), _OUR_FAULT)
    job.refresh_from_db()


def finish(job: Job, **results: Any) -> None:
    """Record the results. Call it inside the transaction that holds the job's other writes."""
    if not _mine(job).update(
        status=Status.DONE, progress=1, stage="", finished_at=timezone.now(), **results
    ):
        raise _Superseded


def sweep() -> None:
    """Requeue jobs whose worker fell silent, and send those that are due."""
    now = timezone.now()
    for model in apps.get_models():
        if issubclass(model, Job):
            jobs = model._default_manager.all()
            silent = jobs.filter(
                status=Status.RUNNING, heartbeat_at__lt=now - settings.JOB_SILENCE_LIMIT
            )
            if silent.exists():
                _fail(silent.filter(attempts__gte=MOST_ATTEMPTS), _KEPT_DYING)
                silent.update(status=Status.QUEUED, progress=0, stage="", send_at=now)
            for job in (
                jobs.filter(status=Status.QUEUED, send_at__lte=now).order_by("pk").only("pk")
            ):
                if not _send(job):
                    return


def later(wait: timedelta) -> dict[str, Any]:
    """Fields for a job that the sweep should send only after `wait`."""
    return {"send_at": timezone.now() + wait}


def _rows(job: Job) -> QuerySet[Any]:
    return type(job)._default_manager.filter(pk=job.pk)


def _mine(job: Job) -> QuerySet[Any]:
    return _rows(job).filter(status=Status.RUNNING, attempts=job.attempts)


def _fail(rows: QuerySet[Any], reason: str) -> None:
    rows.update(status=Status.FAILED, error=reason, stage="", finished_at=timezone.now())


class _Watch:
    """Writes progress and a heartbeat from its own thread, and so outside the job's transaction."""

    def __init__(self, job: Job, in_worker: bool) -> None:
        self._job = job
        self._in_worker = in_worker
        self._state = (0.0, "Starting")
        self._deadline = time.monotonic() + settings.JOB_TIME_LIMIT.total_seconds()
        self._ended = threading.Event()
        self._thread = threading.Thread(target=self._beat, daemon=True)

    def __enter__(self) -> Progress:
        if not connection.in_atomic_block:  # otherwise no other connection can see the job
            self._thread.start()
        return self._report

    def __exit__(self, *exception: object) -> None:
        self._ended.set()
        if self._thread.is_alive():
            self._thread.join()

    def _report(self, fraction: float, stage: str) -> None:
        if time.monotonic() > self._deadline:
            raise JobError(_TOO_LONG)
        self._state = (fraction, stage)

    def _beat(self) -> None:
        written, written_at = None, 0.0
        while not self._ended.wait(_BEAT_SECONDS):
            try:
                if self._in_worker and time.monotonic() > self._deadline + 5:
                    _fail(_mine(self._job), _TOO_LONG)
                    os._exit(
                        1
                    )  # a thread cannot be stopped; the worker's supervisor starts another
                if self._state != written or time.monotonic() > written_at + 1:
                    written, written_at = self._state, time.monotonic()
                    _mine(self._job).update(
                        progress=written[0], stage=written[1], heartbeat_at=timezone.now()
                    )
            except (DatabaseError, InterfaceError):
                connection.close()
        connection.close()
