"""The `escapement` command, which is Django's manage.py."""

import gc
import os
import sys
from contextlib import suppress

from escapement_site import __version__


def main() -> None:
    # The matrices are tiny, and BLAS threads only fight each other over them.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # A large import makes millions of objects, and Python's default would search them far too often.
    gc.set_threshold(10_000)
    if sys.argv[1:] in (["--version"], ["version"]):
        print(__version__)
        return
    if sys.argv[1:] in ([], ["-h"], ["--help"]):
        print(USAGE)
        return
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="replace")  # a legacy Windows code page has no ĉ
    from django.core.management import execute_from_command_line

    from surveys.management.errors import DiskFullError, naming_full_disk

    try:
        with naming_full_disk():  # here too, for Django's own commands
            if not _estimated_alone(sys.argv[1:]):
                execute_from_command_line(["escapement", *sys.argv[1:]])
            sys.stdout.flush()
    except KeyboardInterrupt:
        sys.exit(130)
    except DiskFullError as error:
        with suppress(OSError):  # if it is what is full, Python would fail on it again as it exits
            sys.stdout.close()
        sys.exit(f"CommandError: {error}")


def _estimated_alone(arguments: list[str]) -> bool:
    """An estimate from carcass files needs no settings, models or queue."""
    if arguments[0] != "estimate":
        return False
    gc.disable()  # loading libraries makes no garbage, so looking for it only takes time
    from estimates.management.commands.estimate import Command

    gc.freeze()
    gc.enable()
    return Command().run_alone(arguments[1:])


USAGE = """Escapement: salmon spawner surveys, from the data sheet to the approved estimate.

  escapement serve --examples   start the web application, with example seasons
  escapement estimate ...       estimate from files, or from a stored season
  escapement import FILE ...    add a crew's sheet to a season
  escapement river FILE ...     give a stream its line and mile markers, or export its map
  escapement recheck            read each kept file again, and list what would differ
  escapement recompute --year N estimate all of a year's seasons afresh
  escapement report ...         write a season's report, or the annual summary
  escapement package ...        write a season's CSV files with their EML metadata
  escapement history FILE ...   import or export earlier years, in GrandTab's layout
  escapement examples           load the example seasons
  escapement backup FILE        save everything in one file
  escapement restore FILE       put a backup in the database
  escapement worker             run jobs, beside `serve --no-worker`
  escapement changepassword U   set a user's password

Add --help to any of them. `escapement help` lists Django's commands too."""
