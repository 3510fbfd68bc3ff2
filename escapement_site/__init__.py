"""Settings, root URLs, the Celery app and the `escapement` command."""

import os
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from escapement_site.celery import app as celery_app

__version__ = "0.2.0"
__all__ = ["__version__", "celery_app"]

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "escapement_site.settings")


def __getattr__(name: str) -> object:
    """Celery is slow to load, so `celery_app` is imported when it is first asked for."""
    if name != "celery_app":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from escapement_site.celery import app

    return app
