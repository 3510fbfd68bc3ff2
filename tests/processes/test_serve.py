import signal
import socket

import pytest

from tests.processes import MARKS
from tests.processes.installation import sign_in, web_session
from tests.processes.seed import EXAMPLE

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
@pytest.mark.slow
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


@pytest.mark.slow
def test_a_message_cut_short_does_not_stop_the_worker(install):
    site = install()
    (site.home / "queue").mkdir()
    (site.home / "queue" / "0_cut.celery.msg").write_text('{"body": ')
    server = site.serve()
    api = site.api(EXAMPLE)
    assert api.finished_run(api.start_run())["status"] == "done"
    assert "worker stopped" not in server.output


@pytest.mark.slow
@pytest.mark.parametrize("database", ["sqlite", "postgres"])
def test_a_server_and_a_worker_may_start_together_on_an_empty_database(install, database):
    site = install(database, seeded=False)
    worker = site.start("worker")
    site.serve("--no-worker")
    assert web_session().get(f"{site.url}/healthz").ok
    worker.stop()
    assert worker.output == ""


@pytest.mark.slow
def test_a_port_in_use_gets_a_plain_message(install):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        output = install(seeded=False).run("serve", "--port", taken.getsockname()[1], status=1)
    assert "Try another --port" in output
    assert "Traceback" not in output
