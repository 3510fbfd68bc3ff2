"""Settings, root URLs, the Celery app and the `escapement` command."""

from escapement_site.celery import app as celery_app

__version__ = "0.2.0"
__all__ = ["__version__", "celery_app"]
