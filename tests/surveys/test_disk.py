"""tests/processes/test_full_disk.py does the rest, on a disk that is really full."""

import os
import stat

import pytest

from surveys import disk

pytestmark = pytest.mark.no_database


def test_a_file_that_fails_halfway_leaves_the_older_one_and_nothing_else(tmp_path):
    (path := tmp_path / "report.pdf").write_bytes(b"older")

    def fail_halfway():
        with disk.whole_file(path) as file:
            file.write(b"half")
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        fail_halfway()
    assert [each.read_bytes() for each in tmp_path.iterdir()] == [b"older"]


def test_a_file_keeps_its_permissions_and_the_link_to_it(tmp_path):
    (path := tmp_path / "report.pdf").touch(0o640)
    (link := tmp_path / "latest.pdf").symlink_to(path)
    with disk.whole_file(link) as file:
        file.write(b"newer")
    assert link.is_symlink()
    assert (path.read_bytes(), stat.S_IMODE(path.stat().st_mode)) == (b"newer", 0o640)


def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    with open(os.open(pipe, os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        with disk.whole_file(pipe) as file:
            file.write(b"report")
        assert reader.read() == b"report"
    assert pipe.is_fifo()
