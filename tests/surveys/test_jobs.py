"""The life of a job's row. tests/processes does the same with real workers and brokers."""

import time
from datetime import timedelta

import pytest
from django.db import OperationalError, transaction
from django.utils import timezone

from surveys import jobs
from surveys.imports import uploads
from surveys.models import Program, Status, Upload


@pytest.fixture
def job(bare_season):
    return Upload.objects.create(season=bare_season, kind="carcasses", name="week.csv")


@pytest.fixture
def run_with(monkeypatch, job):
    def run(runner):
        monkeypatch.setattr(uploads, "perform", runner)
        jobs.execute(job)

    return run


@pytest.fixture
def sent(monkeypatch):
    messages = []
    monkeypatch.setattr(jobs.run_job, "delay", lambda *message: messages.append(message))
    monkeypatch.setattr(jobs, "LAST_CHANCE_SECONDS", 0)
    return messages


def change(job, **fields):
    Upload.objects.filter(pk=job.pk).update(**fields)


def fall_silent(job, attempts=1):
    long_ago = timezone.now() - timedelta(hours=1)
    change(job, status=Status.RUNNING, attempts=attempts, heartbeat_at=long_ago)


def raising(error):
    def runner(job, progress):
        raise error

    return runner


def test_a_job_runs_once_however_often_it_is_delivered(job, run_with):
    stale_copy, calls = Upload.objects.get(), []
    run_with(lambda job, progress: calls.append(jobs.finish(job)))
    jobs.execute(stale_copy)
    jobs.run_job("surveys.Upload", job.pk)
    assert (len(calls), job.status, job.progress) == (1, Status.DONE, 1)


def test_a_job_discarded_while_it_waits_is_passed_over(job, run_with):
    Upload.objects.all().delete()
    calls = []
    run_with(lambda job, progress: calls.append(job))
    jobs.run_job("surveys.Upload", job.pk)
    assert calls == []


def test_a_failed_job_gives_its_reason(job, run_with):
    run_with(raising(jobs.JobError("No tag was seen again.")))
    assert (job.status, job.error) == (Status.FAILED, "No tag was seen again.")


def test_a_fault_of_ours_is_logged_and_told_in_plain_words(job, run_with, caplog):
    run_with(raising(KeyError("internal")))
    assert "Your records are safe" in job.error
    assert "internal" not in job.error
    assert "internal" in caplog.text


def test_a_job_that_loses_the_database_is_left_for_the_sweep(job, run_with):
    with pytest.raises(OperationalError):
        run_with(raising(OperationalError()))
    assert Upload.objects.get().status == Status.RUNNING


def test_a_worker_whose_job_went_to_another_saves_nothing(job, run_with):
    def slow_worker(job, progress):
        change(job, attempts=2)
        with transaction.atomic():
            Program.objects.create(name="Doubled", slug="doubled")
            jobs.finish(job)

    run_with(slow_worker)
    assert job.status == Status.RUNNING
    assert not Program.objects.filter(slug="doubled").exists()


@pytest.mark.parametrize("reports_progress", [True, False])
def test_a_job_past_the_time_limit_is_stopped(
    job, run_with, settings, monkeypatch, reports_progress
):
    settings.JOB_TIME_LIMIT = timedelta(0)
    monkeypatch.setattr(jobs, "_GRACE_SECONDS", 600 if reports_progress else 0.5)

    def runaway(job, progress):
        for _ in range(6000):
            time.sleep(0.01)
            if reports_progress:
                progress(0.5, "Fitting")

    run_with(runaway)
    assert job.status == Status.FAILED
    assert "time limit" in job.error


def test_the_sweep_requeues_and_sends_a_job_whose_worker_fell_silent(job, sent):
    fall_silent(job)
    jobs.sweep()
    assert Upload.objects.get().status == Status.QUEUED
    assert sent == [("surveys.Upload", job.pk)]


def test_the_sweep_spares_a_worker_that_was_only_kept_waiting(job, sent, monkeypatch):
    fall_silent(job)
    monkeypatch.setattr(jobs.time, "sleep", lambda _: change(job, heartbeat_at=timezone.now()))
    jobs.sweep()
    assert (Upload.objects.get().status, sent) == (Status.RUNNING, [])


def test_the_sweep_gives_up_after_three_workers(job, sent):
    fall_silent(job, attempts=3)
    jobs.sweep()
    assert (Upload.objects.get().status, sent) == (Status.FAILED, [])


def test_the_sweep_sends_a_job_when_it_is_due_and_not_again_at_once(job, sent):
    change(job, **jobs.later(timedelta(hours=1)))
    jobs.sweep()
    assert sent == []
    change(job, send_at=timezone.now())
    jobs.sweep()
    jobs.sweep()
    assert len(sent) == 1
