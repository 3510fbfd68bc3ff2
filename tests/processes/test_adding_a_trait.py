"""One new line in Traits gives a trait everywhere, and undoes no edit of an older row."""

import json
import os
import shutil
import subprocess
import sys

import pytest

from tests.support import ROOT

pytestmark = [pytest.mark.no_database, pytest.mark.slow]

NEW_TRAITS = """
    girth_mm: Annotated[float | None, Trait("Girth (mm)", "girth", limits=(0, 900))] = None
    eyes: Annotated[str, Trait("Eyes", choices={"clear": Choice("Clear"), "milky": Choice("Milky")})] = ""

    @property
    def individual("""
SHEET = "week,tag,action,fork_length_mm,Girth,eyes\n3,101,T,790,410,clear\n3,102,T,800,,\n"
DESK = """
import json
from surveys.models import Membership, Season, User
from tests.surveys.office import Desk
season = Season.objects.get()
user, _ = User.objects.get_or_create(username="biologist")
Membership.objects.get_or_create(user=user, program=season.stream.program, role="biologist")
desk = Desk(season, user)
"""
LOOK = """
record = desk.one(tag="101")
pages = ["entry/", f"records/{record['id']}/edit/", f"records/{record['id']}/", "records/export.csv"]
print(json.dumps([record, *(desk.page(path).getvalue().decode() for path in pages)]))
"""


def test_a_new_trait_needs_one_line_and_a_migration(tmp_path):
    for name in ("escapement_site", "surveys", "estimates", "reports", "templates", "static"):
        shutil.copytree(ROOT / name, tmp_path / name)
    (tmp_path / "tests").symlink_to(ROOT / "tests")
    own = {
        "ESCAPEMENT_HOME": str(tmp_path / "home"),
        "DATABASE_URL": "",
        "ALLOWED_HOSTS": "testserver",
    }
    environment = os.environ | own | {"DJANGO_SETTINGS_MODULE": "escapement_site.settings"}

    def run(*arguments):
        command = [sys.executable, "-m", "escapement_site", *arguments]
        return subprocess.check_output(command, cwd=tmp_path, env=environment, text=True)

    def upload(text):
        (tmp_path / "week.csv").write_text(text)
        return json.loads(
            run("import", "week.csv", "--season", "elk-fall-2025", "--create", "--json")
        )

    assert upload(SHEET)["ignored_columns"] == ["Girth", "eyes"]
    run("shell", "-v0", "-c", f"{DESK}desk.edit(desk.one(tag='101'), fork_length_mm=700)")
    traits = tmp_path / "surveys/sheets/traits.py"
    traits.write_text(
        traits.read_text().replace("\n    @property\n    def individual(", NEW_TRAITS)
    )
    run("makemigrations")

    report = upload(SHEET + "\n")
    assert [report[name] for name in ("added", "unchanged", "changed")] == [0, 1, 1]
    record, phone, form, page, export = json.loads(run("shell", "-v0", "-c", DESK + LOOK))
    assert record.items() >= {"fork_length_mm": 700, "girth_mm": 410, "eyes": "clear"}.items()
    assert all('name="girth_mm"' in text and 'value="milky"' in text for text in (phone, form))
    assert "<dt>Girth (mm)</dt><dd>410</dd>" in page
    assert ",girth_mm,eyes," in export
