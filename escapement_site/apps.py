from importlib import import_module

from django.apps import AppConfig


class SiteConfig(AppConfig):
    name = "escapement_site"

    def ready(self) -> None:
        import_module("escapement_site.celery")  # jobs are sent through the app that it sets up
