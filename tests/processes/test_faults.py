"""Nothing acknowledged is lost, nothing is doubled, and no job stays running."""

import os
import signal
from concurrent.futures import ThreadPoolExecutor

import pytest
import requests
from celery import Celery
from redis import Redis

from tests.processes import BOTH_DATABASES, MARKS
from tests.processes.installation import sheet, tags, web_session
from tests.processes.seed import EXAMPLE
from tests.processes.services import wait_for

pytestmark = MARKS

WEEK = tags(1000, 200)


def waiting_messages(redis):
    with Redis.from_url(redis.url) as client:
        return client.llen("celery")


@pytest.mark.parametrize("database", BOTH_DATABASES)
def test_an_import_whose_worker_is_killed_is_done_once_by_the_next(install, database):
    site = install(database)
    site.serve()
    api = site.api(site.unused_season())
    site.stall_next_job()
    upload = api.upload(sheet(WEEK, large=True))

    worker = site.stalled_process()
    assert worker != site.server.pid
    assert api.tags() == []
    os.kill(worker, signal.SIGKILL)

    assert api.finished_upload(upload)["state"] == "imported"
    assert api.tags() == WEEK


@pytest.mark.parametrize("database", ["sqlite", "postgres"])
def test_a_server_killed_during_an_import_keeps_its_fish_and_doubles_none(install, database):
    site = install(database)
    site.serve("--no-worker")
    api = site.api(site.unused_season())
    api.enter("9001")
    site.stall_next_job()
    with ThreadPoolExecutor() as pool:
        sending = pool.submit(api.upload, sheet(WEEK))
        assert site.stalled_process() in (site.web_processes() or {site.server.pid})
        site.server.stop(signal.SIGKILL)
        assert isinstance(sending.exception(), requests.ConnectionError)

    site.serve()
    (interrupted,) = api.get("uploads/")["results"]
    again = api.upload(sheet(WEEK))  # the crew had no reply

    reports = [api.finished_upload(each)["report"] for each in (interrupted, again)]
    assert sorted(report["added"] for report in reports) == [0, len(WEEK)]
    assert api.tags() == [*WEEK, "9001"]


def test_with_redis_down_entry_works_and_jobs_run_when_it_returns(install, redis):
    site = install("postgres")
    site.start("worker")
    site.serve("--no-worker")
    example, api = site.api(EXAMPLE), site.api(site.unused_season())
    before = example.finished_run(example.start_run())

    redis.stop(signal.SIGKILL)
    api.enter("9001")
    assert api.upload(sheet(["9002"]))["state"] == "imported"
    upload, run = api.upload(sheet(WEEK, large=True)), example.start_run()
    assert (upload["state"], run["status"]) == ("working", "queued")
    assert web_session().get(f"{site.url}/healthz").ok

    redis.start()
    assert example.finished_run(run)["estimate"] == before["estimate"]
    assert api.finished_upload(upload)["state"] == "imported"
    assert api.tags() == [*WEEK, "9001", "9002"]


def test_a_message_that_redis_forgets_is_sent_again(install, redis):
    site = install("postgres")
    site.serve("--no-worker")
    api = site.api(EXAMPLE)
    run = api.start_run()
    wait_for(lambda: waiting_messages(redis), "the message")
    redis.stop(signal.SIGKILL)
    redis.start()
    site.start("worker")
    assert api.finished_run(run)["status"] == "done"


def test_postgres_restarting_during_an_import_loses_and_doubles_nothing(install, postgres):
    site = install("postgres")
    site.start("worker")
    site.serve("--no-worker")
    api = site.api(site.unused_season())
    api.enter("9001")
    site.stall_next_job()
    upload = api.upload(sheet(WEEK, large=True))
    site.stalled_process()

    postgres.stop()
    try:
        assert web_session().get(f"{site.url}/healthz").status_code == 503
        assert api.request("GET", "records/").status_code == 503  # a device keeps its records
        site.server.printed("could not reach the database")
    finally:
        postgres.start()
    site.release_job()

    assert api.finished_upload(upload)["state"] == "imported"
    api.enter("9002")
    assert api.tags() == [*WEEK, "9001", "9002"]


def test_a_message_delivered_again_during_and_after_its_job_does_nothing(install, redis):
    site = install("postgres", ESCAPEMENT_JOB_SILENCE_SECONDS="600")
    site.start("worker"), site.start("worker")
    site.serve("--no-worker")
    api, example = site.api(site.unused_season()), site.api(EXAMPLE)
    site.stall_next_job()
    upload = api.upload(sheet(WEEK, large=True))
    site.stalled_process()

    def deliver_again():
        with Celery(broker=redis.url, fixups=[], set_as_current=False) as sender:
            sender.send_task(
                "surveys.run_job", ["surveys.Upload", upload["id"]], ignore_result=True
            )
        # The queue is in order, and the second worker is free to run this beside the first.
        assert example.finished_run(example.start_run())["status"] == "done"

    deliver_again()
    site.release_job()
    done = api.finished_upload(upload)
    deliver_again()

    assert api.finished_upload(upload) == done
    assert api.tags() == WEEK
    assert site.contents()["surveys_upload"][-1]["attempts"] == 1


def test_a_runaway_job_is_stopped_though_it_holds_the_database(install):
    site = install(ESCAPEMENT_JOB_SECONDS="2")
    site.serve("--no-worker")
    api = site.api(site.unused_season())
    site.stall_next_job()

    response = api.request(
        "POST", "uploads/", files={"file": ("week.csv", sheet(["1"]))}, data={"confirm": True}
    )

    assert "time limit" in response.json()["error"]
    api.enter("9001")
    assert api.tags() == ["9001"]


def test_a_job_stuck_outside_python_is_stopped_with_its_worker(install):
    site = install("postgres", ESCAPEMENT_JOB_SECONDS="15")
    server = site.serve()
    api = site.api(EXAMPLE)
    site.stall_next_job(nap=3600)
    assert "time limit" in api.finished_run(api.start_run())["error"]
    server.printed("The worker stopped")
    assert api.finished_run(api.start_run())["status"] == "done"


def test_a_job_that_keeps_killing_its_worker_fails_and_says_so(install):
    site = install()
    site.serve()
    api = site.api(EXAMPLE)
    site.stall_next_job()
    run = api.start_run()
    for _ in range(3):
        worker = site.stalled_process()
        os.kill(worker, signal.SIGSTOP)
        site.stall_next_job()
        os.kill(worker, signal.SIGKILL)
    assert "stopped three times" in api.finished_run(run)["error"]
