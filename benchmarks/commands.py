"""Time `escapement` as a process of its own."""

import os
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple


class Timing(NamedTuple):
    seconds: float
    cpu_seconds: float
    peak_mb: float
    output: str


def escapement(home: Path, *arguments: object) -> Timing:
    return python(home, "-m", "escapement_site", *arguments)


def python(home: Path, *arguments: object) -> Timing:
    env = os.environ | {"ESCAPEMENT_HOME": str(home), "DATABASE_URL": "", "REDIS_URL": ""}
    command = [sys.executable, *map(str, arguments)]
    started = time.monotonic()
    process = subprocess.Popen(command, env=env, stdout=subprocess.PIPE, text=True)
    assert process.stdout is not None
    output = process.stdout.read()
    _, status, usage = os.wait4(process.pid, 0)
    assert status == 0, output
    cpu = usage.ru_utime + usage.ru_stime
    return Timing(time.monotonic() - started, cpu, usage.ru_maxrss / 1024, output)
