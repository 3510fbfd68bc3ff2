"""Run as a script: pickle every row of every model into a file, by way of the ORM alone."""

import pickle
import sys
from pathlib import Path

import django
from django.apps import apps

import escapement_site  # noqa: F401 - names the settings

if __name__ == "__main__":
    django.setup()
    rows = {
        model._meta.db_table: sorted(
            model._base_manager.values(), key=lambda row: row[model._meta.pk.attname]
        )
        for model in apps.get_models(include_auto_created=True)
    }
    Path(sys.argv[1]).write_bytes(pickle.dumps(rows))
