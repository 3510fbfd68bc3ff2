"""The environment variables that are read, and the Django settings that are our own."""

import os
import re
import runpy
from unittest import mock

from django.conf import global_settings

from tests.releases.interface.source import root

_OF_LIBRARIES = ("AXES_", "CELERY_", "REST_", "SIMPLE_HISTORY_", "SPECTACULAR_", "WHITENOISE_")


class _WatchedEnvironment(dict):
    """Notes each name that is asked for."""

    def __init__(self):
        super().__init__(os.environ)
        self.asked = set()

    def __getitem__(self, name):
        self.asked.add(name)
        return super().__getitem__(name)


def listed():
    environment = _WatchedEnvironment()
    with mock.patch("environ.Env.ENVIRON", environment):
        defined = runpy.run_path(str(root() / "escapement_site" / "settings.py"))
    compose = re.findall(r"\$\{(\w+)", (root() / "docker-compose.yml").read_text())
    return (
        dict.fromkeys(filter(_is_our_setting, defined), "Django setting")
        | dict.fromkeys(compose, "Compose variable")
        | dict.fromkeys(environment.asked, "environment variable")
    )


def broken(then):
    now = listed()
    return (f"The {kind} {name} is gone" for name, kind in then.items() if now.get(name) != kind)


def _is_our_setting(name):
    is_others = name.startswith(("_", *_OF_LIBRARIES)) or hasattr(global_settings, name)
    return name.isupper() and not is_others and name != "ROOT_URLCONF"
