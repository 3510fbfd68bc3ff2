"""The code of release 0.1.0, from this repository's history."""

import subprocess
import zipfile
from pathlib import Path

from benchmarks.pages import ROOT, Unavailable

RELEASE = "5334f3e"


def unpack_release(folder: Path) -> Path:
    command = ["git", "archive", "--output", str(folder / "release.zip"), RELEASE]
    try:
        subprocess.run(command, cwd=ROOT, check=True)
    except (OSError, subprocess.CalledProcessError):
        raise Unavailable(f"git cannot give commit {RELEASE}") from None
    with zipfile.ZipFile(folder / "release.zip") as archive:
        archive.extractall(folder / "release")
    return folder / "release"
