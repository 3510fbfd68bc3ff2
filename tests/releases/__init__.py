"""What each release offered and stored, kept in a folder named for it. See docs/compatibility.md."""

from pathlib import Path

RELEASES = sorted(path for path in Path(__file__).parent.glob("[0-9]*") if path.is_dir())
