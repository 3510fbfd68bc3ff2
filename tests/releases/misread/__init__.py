"""The accounting cases as release 0.1.0 stored them, each in a season of its own."""

import shlex
import tomllib
from pathlib import Path

FOLDER = Path(__file__).parents[2] / "surveys" / "cases" / "accounting"
BACKUP = Path(__file__).parents[1] / "0.1.0" / "misread.zip"


def cases():
    """Each case that 0.1.0 had the options for, by its season."""
    for number, case in enumerate(tomllib.loads((FOLDER / "cases.toml").read_text())["case"]):
        words = {word for step in case["steps"] for word in shlex.split(step)}
        if not words & {"history", "--season", "--only", "--hold"}:
            yield f"creek{number}-fall-2025", case
