"""python -m benchmarks [NAME ...]"""

import argparse
import os
import platform
import re
import subprocess
import sys
from importlib import import_module

from benchmarks.pages import ROOT, Unavailable


def main() -> None:
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    known = sorted(
        path.stem
        for path in (ROOT / "benchmarks").glob("*.py")
        if re.search(r"^def measure\(\)", path.read_text(encoding="utf-8"), re.MULTILINE)
    )
    parser = argparse.ArgumentParser(description="Measure, and rewrite docs/figures/.")
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"from: {', '.join(known)}")
    names = parser.parse_args().names or known
    if unknown := set(names) - set(known):
        parser.error(f"there is no benchmark {unknown.pop()}; choose from: {', '.join(known)}")
    machine = (
        f"{os.cpu_count()} cores, {platform.system()} {platform.machine()}, "
        f"Python {platform.python_version()}"
    )
    if len(names) > 1:  # each in a process of its own, since a child's peak memory starts from ours
        sys.exit(max(subprocess.call([sys.executable, "-m", "benchmarks", n]) for n in names))
    (name,) = names
    try:
        page = import_module(f"benchmarks.{name}").measure()
    except Unavailable as reason:
        print(f"Skipped {name}: {reason}.")
        return
    text = f"{page.strip()}\n\nWritten by `make benchmark ARGS={name}` on {machine}.\n"
    path = ROOT / "docs" / "figures" / f"{name}.md"
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8")
    print(text)


if __name__ == "__main__":
    main()
