"""Make the backup. Run it with 0.1.0's Python and an empty ESCAPEMENT_HOME, as a script."""

import runpy
import shlex
import shutil
import tempfile
from contextlib import suppress
from pathlib import Path

import django
from django.core.management import CommandError, call_command

misread = runpy.run_path(Path(__file__).with_name("__init__.py"))
django.setup()
with tempfile.TemporaryDirectory() as folder:
    for season, case in misread["cases"]():
        for step in case["steps"]:
            _, name, *options = shlex.split(step)
            source = misread["FOLDER"] / name
            copy = shutil.copy(source, Path(folder, source.stem.split("~")[0] + source.suffix))
            with suppress(CommandError):
                call_command("import", copy, "--season", season, "--create", *options)
call_command("backup", misread["BACKUP"])
