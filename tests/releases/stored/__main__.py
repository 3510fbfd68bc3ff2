"""Make a release's fixtures with its own code: python -m tests.releases.stored CHECKOUT FOLDER"""

import gzip
import json
import shutil
import signal
import sys
import tempfile
from pathlib import Path

from tests.processes.installation import Installation
from tests.releases.stored import BACKUP, DATA_FOLDER, SHOWN, cast, showing, story

checkout, folder = (Path(argument).resolve() for argument in sys.argv[1:])
with tempfile.TemporaryDirectory() as home:
    programs = checkout / ".venv" / "bin"
    with Installation(Path(home), programs, ESCAPEMENT_TIME_ZONE=showing.TIME_ZONE) as site:
        site.run(cast.__file__, program="python")
        server = site.serve()
        story.tell(site)
        shown = showing.everything(site)
        server.stop(signal.SIGINT)
        site.run("backup", folder / BACKUP)
    shutil.make_archive(str((folder / DATA_FOLDER).with_suffix("")), "zip", home)
(folder / SHOWN).write_bytes(gzip.compress(json.dumps(shown, indent=1).encode(), mtime=0))
