import os
import shutil
import stat
import sys

import pytest
from django.core.cache import cache

from escapement_site import shared_cache
from escapement_site.shared_cache import SharedCache

pytestmark = pytest.mark.no_database


@pytest.fixture
def home(settings, tmp_path):
    settings.HOME = tmp_path
    return tmp_path


@pytest.fixture
def folder(home):
    with shared_cache.in_use():
        cache.set("first", 1)
        (made,) = (home / "cache").iterdir()
        yield made


def test_another_process_finds_what_one_kept_and_no_other_account_can(folder):
    assert SharedCache(folder, {}).get("first") == 1
    assert sys.platform == "win32" or stat.S_IMODE(folder.stat().st_mode) == 0o700


def test_a_start_finds_nothing_that_a_killed_server_left(home):
    SharedCache(home / "cache" / "left", {}).set("first", 1)
    with shared_cache.in_use():
        assert cache.get("first") is None
    assert list((home / "cache").iterdir()) == []


def test_it_goes_on_after_a_restore_has_discarded_it(folder):
    shared_cache.discard()
    assert cache.get("first") is None
    cache.set("first", 2)
    assert cache.get("first") == 2


def test_it_stays_within_its_size_by_dropping_the_oldest(folder, monkeypatch):
    monkeypatch.setattr(shared_cache, "MOST_BYTES", 200_000)
    for number in range(60):
        cache.set(f"chart:{number}", os.urandom(10_000))
    assert sum(file.stat().st_size for file in folder.iterdir()) <= 200_000
    assert [cache.has_key(f"chart:{number}") for number in (0, 59)] == [False, True]


def test_it_leaves_the_last_of_a_disk_for_records(folder, monkeypatch):
    monkeypatch.setattr(shared_cache, "SPARE_BYTES", shutil.disk_usage(folder).total)
    cache.set("second", 2)
    assert cache.get("second") is None


def test_a_folder_that_cannot_be_used_is_no_error(folder):
    shutil.rmtree(folder)
    folder.touch()
    cache.set("second", 2)
    assert cache.get("second", "absent") == "absent"
