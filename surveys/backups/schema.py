"""Which migrations a database has, and the tables that those make."""

from collections.abc import Iterable
from typing import TypeAlias

from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder
from django.db.models import Model

Migration: TypeAlias = tuple[str, str]  # app and name

_OUR_APPS = ("escapement_site", "surveys", "estimates", "reports")


class BackupError(Exception):
    """The text is for the administrator."""


def applied_migrations() -> list[Migration]:
    return sorted(MigrationLoader(connection).applied_migrations)


def is_ours_current(migrations: Iterable[Migration]) -> bool:
    """Whether they hold all of our own. A library may be behind, or ahead."""
    return {m for m in MigrationLoader(None).disk_migrations if m[0] in _OUR_APPS} <= set(
        migrations
    )


def make_current_tables() -> None:
    make_tables_after(MigrationLoader(None).disk_migrations)


def make_tables_after(migrations: Iterable[Migration]) -> None:
    """In an empty database, make the tables that these migrations in turn would end with.

    Replaying them takes several times as long. None of them adds a row to an empty database.
    """
    loader, recorder = MigrationLoader(None), MigrationRecorder(connection)
    known = sorted(set(migrations) & loader.disk_migrations.keys())
    state = loader.project_state([each for each in known if each in loader.graph.nodes])
    with connection.schema_editor() as editor:
        recorder.ensure_schema()
        for model in state.apps.get_models():
            if model._meta.can_migrate(connection):
                editor.create_model(model)
        for app, name in known:
            recorder.record_applied(app, name)


def is_from_later_version(migrations: Iterable[Migration]) -> bool:
    """Only our own migrations say so: one version of Escapement runs on many of each library."""
    return not apps_ahead(migrations).isdisjoint(_OUR_APPS)


def apps_ahead(migrations: Iterable[Migration]) -> set[str]:
    """The installed apps that have had a migration which this installation does not know."""
    loader = MigrationLoader(None)
    known = set(loader.disk_migrations)
    known.update(old for each in loader.disk_migrations.values() for old in each.replaces)
    return {app for app, name in set(migrations) - known if app in loader.migrated_apps}


def tables_after(migrations: Iterable[Migration]) -> dict[str, type[Model]]:
    """The models as they were then, so that a later version can read an earlier database."""
    loader = MigrationLoader(None)
    state = loader.project_state([each for each in migrations if each in loader.graph.nodes])
    return {
        model._meta.db_table: model
        for model in state.apps.get_models(include_auto_created=True)
        if model._meta.managed and not model._meta.proxy
    }
