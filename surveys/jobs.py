"""Send, claim, watch and recover jobs. Neither broker redelivers a killed task, so the sweep does."""

import ctypes
import logging
import os
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from datetime import timedelta
from typing import Any, Self, TypeAlias

from celery import shared_task
from django.apps import apps
from django.conf import settings
from django.core.exceptions import ObjectDoesNotExist
from django.db import Error, InterfaceError, OperationalError, connection, transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.module_loading import import_string

from surveys import disk
from surveys.models import Job, Status

Progress: TypeAlias = Callable[[float, str], None]

MOST_ATTEMPTS = 3
LAST_CHANCE_SECONDS = 2.0
_BEAT_SECONDS = 0.2
_RETRY_SECONDS = LAST_CHANCE_SECONDS / 4
_GRACE_SECONDS = 3  # between each way of stopping a job and the next, harsher one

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


class _Overran(BaseException):
    """Raised in a job from outside. Not an Exception, so that the job cannot swallow it."""


def enqueue(job: Job) -> None:
    transaction.on_commit(lambda: _send(job))


def _send(job: Job) -> bool:
    """With the broker down or its disk full, the job stays queued, and the sweep sends it later."""
    try:
        run_job.delay(job._meta.label, job.pk)
        _rows(job).filter(status=Status.QUEUED).update(**later(settings.JOB_SILENCE_LIMIT))
    except Exception as error:
        logger.warning("Could not reach the job queue: %s", error)
        return False
    return True


@shared_task(name="surveys.run_job")  # type: ignore[untyped-decorator]
def run_job(label: str, pk: int) -> None:
    try:
        job = apps.get_model(label)._default_manager.filter(pk=pk).first()
        if job is not None:
            execute(job, in_worker=True)
    except Exception as error:
        if not disk.is_full(error):
            raise
        logger.error("The disk is full, so %s %s could not be done.", label, pk)


def execute(job: Job, in_worker: bool = False) -> None:
    """Claim the job and do it here. If it is no longer queued, someone else has it."""
    claim = {"status": Status.RUNNING, "attempts": job.attempts + 1, "heartbeat_at": timezone.now()}
    if _rows(job).filter(status=Status.QUEUED, attempts=job.attempts).update(**claim):
        job.refresh_from_db()
        _perform(job, in_worker)
    with suppress(ObjectDoesNotExist):  # a waiting job may be replaced or discarded
        job.refresh_from_db()


def _perform(job: Job, in_worker: bool) -> None:
    try:
        with _Heartbeat(job) as heartbeat, _TimeLimit(job, in_worker) as limit:

            def progress(fraction: float, stage: str) -> None:
                limit.check()
                heartbeat.state = (fraction, stage[:80])

            import_string(job.runner)(job, progress)
    except _Superseded:
        pass
    except _Overran:
        if not connection.in_atomic_block:
            connection.close()  # it may have been cut off in mid-statement
        pending = _rows(job).filter(status__in=[Status.RUNNING, Status.QUEUED])
        _fail(pending.filter(attempts=job.attempts), _TOO_LONG)  # even if just requeued
    except JobError as error:
        _fail(_mine(job), str(error))
    except Exception as error:
        if disk.is_full(error):
            _fail_for_room(job, keep_trying=in_worker)
            raise  # so that a request or a command says so too
        if isinstance(error, OperationalError | InterfaceError):
            raise  # the database went away: the sweep requeues the job once it is back
        logger.exception("%s %s failed", job._meta.label, job.pk)
        _fail(_mine(job), _OUR_FAULT)


def _fail_for_room(job: Job, keep_trying: bool) -> None:
    """Even saying so takes room. A worker waits for it, or the sweep would think that it had died."""
    if connection.in_atomic_block:  # the caller's transaction is lost, and the job with it
        return
    while True:
        disk.give_back_room()
        try:
            _fail(_mine(job), disk.FULL)
            return
        except Error:
            connection.close()  # PostgreSQL restarts when its log has no room
        if not keep_trying:
            return
        time.sleep(_RETRY_SECONDS)


def finish(job: Job, **results: Any) -> None:
    """Record the results. Call it inside the transaction that holds the job's other writes."""
    if not _mine(job).update(
        status=Status.DONE, progress=1, stage="", finished_at=timezone.now(), **results
    ):
        raise _Superseded


def sweep() -> None:
    """Requeue jobs whose worker fell silent, and send those that are due."""
    tables = [model._default_manager.all() for model in apps.get_models() if issubclass(model, Job)]
    for jobs in tables:
        _recover(jobs)
    for jobs in tables:
        due = jobs.filter(status=Status.QUEUED, send_at__lte=timezone.now())
        for job in due.order_by("pk").only("pk"):
            if not _send(job):
                return


def _recover(jobs: QuerySet[Any]) -> None:
    now = timezone.now()
    silent = jobs.filter(status=Status.RUNNING, heartbeat_at__lt=now - settings.JOB_SILENCE_LIMIT)
    # A live worker is silent too while the database is down, or SQLite is busy with a long import.
    # So wait until a write gets through, and give the heartbeat its turn.
    if silent.exists() and silent.update(send_at=now):
        time.sleep(LAST_CHANCE_SECONDS)
        _fail(silent.filter(attempts__gte=MOST_ATTEMPTS), _KEPT_DYING)
        silent.update(status=Status.QUEUED, progress=0, stage="")


def later(wait: timedelta) -> dict[str, Any]:
    """Fields for a job that the sweep should send only after `wait`."""
    return {"send_at": timezone.now() + wait}


def _rows(job: Job) -> QuerySet[Any]:
    return type(job)._default_manager.filter(pk=job.pk)


def _mine(job: Job) -> QuerySet[Any]:
    return _rows(job).filter(status=Status.RUNNING, attempts=job.attempts)


def _fail(rows: QuerySet[Any], reason: str) -> None:
    rows.update(status=Status.FAILED, error=reason, stage="", finished_at=timezone.now())


class _Heartbeat:
    """Writes progress and a sign of life from its own thread, outside the job's transaction."""

    def __init__(self, job: Job) -> None:
        self.state = (0.0, "Starting")
        self._job = job
        self._ended = threading.Event()
        self._thread = threading.Thread(target=self._beat, daemon=True)

    def __enter__(self) -> Self:
        if not connection.in_atomic_block:  # otherwise no other connection can see the job
            self._thread.start()
        return self

    def __exit__(self, *exception: object) -> None:
        self._ended.set()
        if self._thread.is_alive():
            self._thread.join()

    def _beat(self) -> None:
        written, written_at = None, 0.0
        while not self._ended.wait(_BEAT_SECONDS):
            if self.state != written or time.monotonic() > written_at + 1:
                written, written_at = self.state, time.monotonic()
                try:
                    _mine(self._job).update(
                        progress=written[0], stage=written[1], heartbeat_at=timezone.now()
                    )
                except Error:
                    connection.close()
        connection.close()


class _TimeLimit:
    """Stops a job at its next report of progress, or else by an exception, or else with its worker.

    The thread is not the heartbeat's, which on SQLite waits for as long as the job is writing.
    """

    def __init__(self, job: Job, in_worker: bool) -> None:
        self._job, self._in_worker = job, in_worker
        self._seconds = settings.JOB_TIME_LIMIT.total_seconds()
        self._deadline = time.monotonic() + self._seconds
        self._job_thread = ctypes.c_ulong(threading.get_ident())
        self._ended, self._ending = threading.Event(), threading.Lock()

    def __enter__(self) -> Self:
        threading.Thread(target=self._enforce, daemon=True).start()
        return self

    def __exit__(self, *exception: object) -> None:
        with self._ending:
            self._ended.set()

    def check(self) -> None:
        if time.monotonic() > self._deadline:
            raise JobError(_TOO_LONG)

    def _enforce(self) -> None:
        self._ended.wait(self._seconds + _GRACE_SECONDS)
        with self._ending:
            if self._ended.is_set():
                return
            ctypes.pythonapi.PyThreadState_SetAsyncExc(self._job_thread, ctypes.py_object(_Overran))
        if self._ended.wait(_GRACE_SECONDS) or not self._in_worker:
            return
        # It is stuck outside Python. The worker's supervisor starts another.
        logger.error(
            "%s %s cannot be stopped. Ending the worker.", self._job._meta.label, self._job.pk
        )
        farewell = threading.Thread(target=_fail, args=[_mine(self._job), _TOO_LONG], daemon=True)
        farewell.start()
        farewell.join(_GRACE_SECONDS)
        os._exit(1)
