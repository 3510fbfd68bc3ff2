import os
import signal
import socket
import sys
from contextlib import ExitStack
from urllib.parse import urlsplit

import pytest

from tests.processes import MARKS
from tests.processes.installation import sign_in, web_session
from tests.processes.seed import EXAMPLE, PASSWORD
from tests.processes.services import PATIENCE, wait_for

pytestmark = MARKS


def test_a_first_start_prints_a_sign_in_runs_jobs_and_ends_cleanly_on_ctrl_c(install):
    site = install()
    server = site.serve()
    home = sign_in(web_session(), site.url, "admin", server.printed(r"Password: (\S+)")[1])
    assert "Sign out" in home.text

    api = site.api(EXAMPLE)
    run = api.finished_run(api.start_run())
    assert run["estimate"] == pytest.approx(4000, rel=0.1)  # the simulated truth

    empty = site.api(site.unused_season())
    failed = empty.finished_run(empty.start_run())
    assert failed["status"] == "failed"
    assert "unexpectedly" not in failed["error"]

    assert server.stop(signal.SIGINT) == 0
    assert server.output.endswith("Press Ctrl-C to stop.\n")  # no warning or traceback followed
    assert "Password" not in site.serve("--no-worker").output


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGKILL])
def test_a_signal_during_a_job_leaves_no_process_and_the_next_start_finishes_the_job(
    install, number
):
    site = install()
    site.serve()
    api = site.api(EXAMPLE)
    site.stall_next_job()
    run = api.start_run()
    site.stalled_process()

    assert site.server.stop(number) == (0 if number == signal.SIGTERM else -number)

    site.serve()
    assert api.finished_run(run)["status"] == "done"


def test_a_message_cut_short_does_not_stop_the_worker(install):
    site = install()
    (site.home / "queue").mkdir()
    (site.home / "queue" / "0_cut.celery.msg").write_text('{"body": ')
    server = site.serve()
    api = site.api(EXAMPLE)
    assert api.finished_run(api.start_run())["status"] == "done"
    assert "worker stopped" not in server.output


@pytest.mark.parametrize("database", ["sqlite", "postgres"])
def test_a_server_and_a_worker_may_start_together_on_an_empty_database(install, database):
    site = install(database, seeded=False)
    worker = site.start("worker")
    site.serve("--no-worker")
    assert web_session().get(f"{site.url}/healthz").ok
    worker.stop()
    assert worker.output == ""


def test_a_port_in_use_gets_a_plain_message(install):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        output = install(seeded=False).run("serve", "--port", taken.getsockname()[1], status=1)
    assert "Try another --port" in output
    assert "Traceback" not in output


on_linux = pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")


@on_linux
def test_one_process_serves_and_sweeps_alone_as_on_windows(install):
    site = install(ESCAPEMENT_WEB_PROCESSES="1")
    site.serve("--no-worker")
    api = site.api(EXAMPLE)
    run = api.start_run()
    assert site.web_processes() == set()
    for message in (site.home / "queue").iterdir():
        message.unlink()  # so only the sweep can send it
    site.start("worker")
    assert api.finished_run(run)["status"] == "done"
    assert site.server.stop(signal.SIGTERM) == 0


@on_linux
def test_killed_web_processes_are_replaced_and_none_outlives_the_server(install):
    site = install()
    site.serve("--no-worker", "--processes", 3)
    first = wait_for(lambda: len(found := site.web_processes()) == 3 and found, "three processes")
    for pid in first:
        os.kill(pid, signal.SIGKILL)
    wait_for(lambda: len(site.web_processes() - first) == 3, "three more")
    site.api(site.unused_season()).enter("A1")
    assert "A web process stopped" in site.server.output

    site.server.stop(signal.SIGKILL)  # this waits for its children too
    socket.create_server(("127.0.0.1", urlsplit(site.url).port)).close()


def test_slow_senders_hold_up_nobody_and_too_large_a_body_is_refused(install):
    site = install()
    site.serve("--no-worker", "--processes", 2)
    address = ("127.0.0.1", urlsplit(site.url).port)
    start = b"POST /sign-in/ HTTP/1.1\r\nHost: localhost\r\nContent-Length: %d\r\n\r\nx"
    with ExitStack() as stack:
        for _ in range(40):  # more than the two processes have threads
            stack.enter_context(socket.create_connection(address)).sendall(start % 1000)
        assert web_session().get(f"{site.url}/healthz", timeout=PATIENCE).ok
    with socket.create_connection(address, PATIENCE) as client:
        client.sendall(start % 10**9)
        assert b" 413 " in client.recv(100)


def test_failed_sign_ins_add_up_across_processes(install):
    site = install()
    site.serve("--no-worker", "--processes", 3)
    for _ in range(8):
        sign_in(web_session(), site.url, "biologist", "mistyped")
    assert sign_in(web_session(), site.url, "biologist", PASSWORD).status_code == 429
