"""Write the list of what a checkout offers: python -m tests.releases.interface CHECKOUT FILE"""

import json
import os
import sys
from pathlib import Path

import django

from tests.releases.interface import PARTS


def as_text(parts):
    """One entry to a line, so that a search of the file shows all of it."""
    blocks = []
    for title, entries in parts.items():
        lines = [f"  {json.dumps(key)}: {json.dumps(entries[key])}" for key in sorted(entries)]
        blocks.append(f" {json.dumps(title)}: {{\n" + ",\n".join(lines) + "\n }")
    return "{\n" + ",\n".join(blocks) + "\n}\n"


checkout, target = map(Path, sys.argv[1:])
sys.path.insert(0, str(checkout.resolve()))
os.environ["DJANGO_SETTINGS_MODULE"] = "escapement_site.settings"
django.setup()
target.write_text(as_text({title: part.listed() for title, part in PARTS.items()}))
