"""Where the running code is. It may be another checkout than the one that holds these tests."""

from importlib import import_module
from pathlib import Path

PACKAGES = ("escapement_site", "surveys", "estimates", "reports")


def root():
    return Path(import_module(PACKAGES[0]).__file__).parent.parent


def is_ours(dotted):
    return dotted.split(".")[0] in PACKAGES


def resolve(dotted):
    """What `from module import name` would give. Raises ImportError or AttributeError."""
    module, _, name = dotted.rpartition(".")
    return getattr(import_module(module), name)
