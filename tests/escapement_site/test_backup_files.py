"""A bad file is refused before the database is touched. tests/processes restores good ones."""

import json
import zipfile

import pytest
from django.apps import apps
from django.core.management import CommandError, call_command

from surveys.backups import restoring
from surveys.backups.schema import BackupError
from surveys.models import Season

pytestmark = pytest.mark.no_database


@pytest.fixture(scope="module")
def original(django_db_setup, django_db_blocker, tmp_path_factory):
    path = tmp_path_factory.mktemp("backup") / "all.zip"
    with django_db_blocker.unblock():
        call_command("backup", path)
    return path


def with_manifest(original, path, change):
    with zipfile.ZipFile(original) as source, zipfile.ZipFile(path, "w") as copy:
        manifest = json.loads(source.read("manifest.json"))
        change(manifest)
        copy.writestr("manifest.json", json.dumps(manifest))
        for name in set(source.namelist()) - {"manifest.json"}:
            copy.writestr(name, source.read(name))
    return path


def test_a_backup_has_every_installed_model_and_only_its_owner_can_read_it(original):
    tables = {model._meta.db_table for model in apps.get_models(include_auto_created=True)}
    assert set(restoring.check(original).tables) == tables
    assert original.stat().st_mode & 0o077 == 0


def test_one_changed_byte_in_a_table_is_found(original, tmp_path):
    with zipfile.ZipFile(original) as archive:
        part = archive.getinfo("auth_permission.jsonl")
    content = bytearray(original.read_bytes())
    content[part.header_offset + part.compress_size // 2] ^= 1
    (tmp_path / "flipped.zip").write_bytes(content)
    with pytest.raises(BackupError, match="damaged"):
        restoring.check(tmp_path / "flipped.zip")


@pytest.mark.parametrize("share", [0, 0.5, 0.99])
def test_a_file_cut_short_changes_nothing(original, tmp_path, season, share):
    content = original.read_bytes()
    (tmp_path / "cut.zip").write_bytes(content[: int(share * len(content))])
    with pytest.raises(CommandError, match=r"damaged.*Nothing was changed"):
        call_command("restore", tmp_path / "cut.zip", overwrite=True)
    assert Season.objects.get() == season


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda found: found.update(format=2), "later version"),
        (lambda found: found["migrations"].append(["surveys", "9999_x"]), "later version"),
        (lambda found: found["tables"]["auth_permission"].update(rows=1), "number of rows"),
        (lambda found: found["tables"].pop("surveys_tally"), "not those of"),
        (lambda found: found.pop("tables"), "damaged"),
    ],
)
def test_a_manifest_that_does_not_fit_is_refused(original, tmp_path, change, message):
    with pytest.raises(BackupError, match=message):
        restoring.check(with_manifest(original, tmp_path / "changed.zip", change))


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(CommandError, match=r"Cannot read .*absent\.zip"):
        call_command("restore", tmp_path / "absent.zip")


def test_backup_does_not_replace_another_kind_of_file(tmp_path):
    (tmp_path / "week.csv").write_text("date,tag\n")
    with pytest.raises(CommandError, match="is not a backup"):
        call_command("backup", tmp_path / "week.csv")
    assert (tmp_path / "week.csv").read_text() == "date,tag\n"


def test_backup_to_a_missing_folder_says_so(db, tmp_path):
    with pytest.raises(CommandError, match="Cannot write"):
        call_command("backup", tmp_path / "absent" / "all.zip")
