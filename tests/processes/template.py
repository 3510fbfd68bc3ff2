"""A seeded database, made once and then copied. tests/browser uses it too."""

import shutil

from tests.processes.installation import Installation

DATABASE = "escapement.sqlite3"


def seeded_home(tmp_path_factory):
    template = tmp_path_factory.getbasetemp() / "seeded"
    if not template.exists():
        with Installation(tmp_path_factory.mktemp("seeding")) as site:
            site.seed()
        site.home.rename(template)
    home = tmp_path_factory.mktemp("home")
    shutil.copy(template / DATABASE, home)
    return home
