"""What benchmarks share: where the agencies' files are, and how figures are written."""

from collections.abc import Iterable
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
SHARED = ROOT.parent / "shared"


class Unavailable(Exception):
    """A file or program is missing. The page that stands is kept."""


def shared_file(name: str) -> Path:
    if not (path := SHARED / name).exists():
        raise Unavailable(f"../shared/{name} is missing")
    return path


def table(header: Iterable[str], rows: Iterable[Iterable[object]]) -> str:
    names = list(header)
    lines = [names, ["---"] * len(names), *rows]
    return "\n".join(f"| {' | '.join(map(str, line))} |" for line in lines)
