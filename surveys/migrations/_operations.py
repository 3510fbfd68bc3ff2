"""Operations that migrations use. Released migrations rest on them, so they never change."""

from collections.abc import Sequence
from typing import Any

from django.db import models
from django.db.backends.base.schema import BaseDatabaseSchemaEditor
from django.db.migrations.operations.base import Operation
from django.db.migrations.state import ProjectState


class AddToEach(Operation):
    """AddField for several models, which Django then renders once instead of once for each.

    That saves a first start many seconds. The field cannot be a relation.
    """

    def __init__(self, model_names: Sequence[str], name: str, field: "models.Field[Any, Any]"):
        self.model_names, self.name, self.field = model_names, name, field

    def state_forwards(self, app_label: str, state: ProjectState) -> None:
        keys = [(app_label, name) for name in self.model_names]
        for key in keys:
            state.models[key].fields[self.name] = self.field.clone()
        state.reload_models(keys, delay=True)

    def database_forwards(
        self,
        app_label: str,
        schema_editor: BaseDatabaseSchemaEditor,
        from_state: ProjectState,
        to_state: ProjectState,
    ) -> None:
        for name in self.model_names:
            field = to_state.apps.get_model(app_label, name)._meta.get_field(self.name)
            schema_editor.add_field(from_state.apps.get_model(app_label, name), field)

    def database_backwards(
        self,
        app_label: str,
        schema_editor: BaseDatabaseSchemaEditor,
        from_state: ProjectState,
        to_state: ProjectState,
    ) -> None:
        for name in self.model_names:
            model = from_state.apps.get_model(app_label, name)
            schema_editor.remove_field(model, model._meta.get_field(self.name))

    def describe(self) -> str:
        return f"Add field {self.name} to {', '.join(self.model_names)}"
