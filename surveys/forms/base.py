"""What our forms share."""

import marshal
from contextlib import suppress
from functools import lru_cache
from typing import Any, ClassVar, TypeVar

from django import forms
from django.db.models import Model
from django.forms.renderers import TemplatesSetting
from django.http import HttpRequest
from django.template.loader import render_to_string

from surveys.changes.writing import ConflictError, check_version
from surveys.sheets.escapemr import File
from surveys.sheets.grid import check_size
from surveys.sheets.problems import InputError

M = TypeVar("M", bound=Model)

_PLAIN_CONTROLS = {
    f"django/forms/widgets/{name}.html"
    for name in ("select", "radio", "checkbox", "checkbox_select", "number", "date", "text")
}
_LARGEST_KEPT = 20_000


class Renderer(TemplatesSetting):
    form_template_name = "forms/form.html"
    field_template_name = "forms/field.html"

    def render(
        self, template_name: str, context: dict[str, Any], request: HttpRequest | None = None
    ) -> str:
        """Django's controls take most of a form's time, and the same ones are drawn over and over."""
        if template_name in _PLAIN_CONTROLS and request is None:
            with suppress(ValueError):  # marshal takes only plain data, which can render in one way
                packed = marshal.dumps(context, 2)
                if len(packed) < _LARGEST_KEPT and marshal.loads(packed) == context:
                    return _control(template_name, packed)
        return super().render(template_name, context, request)


@lru_cache(maxsize=500)
def _control(template_name: str, packed: bytes) -> str:
    return render_to_string(template_name, marshal.loads(packed)).strip()


class DateInput(forms.DateInput):
    input_type = "date"

    def __init__(self) -> None:
        super().__init__(format="%Y-%m-%d")


class TimeInput(forms.TimeInput):
    input_type = "time"

    def __init__(self) -> None:
        super().__init__(format="%H:%M")


class Notes(forms.Textarea):
    def __init__(self, attrs: dict[str, Any] | None = None) -> None:
        super().__init__({"rows": 2, **(attrs or {})})


class FileField(forms.FileField):
    def clean(self, data: Any, initial: Any = None) -> File | None:
        if not (upload := super().clean(data, initial)):
            return None
        try:
            check_size(upload.size)
        except InputError as error:
            raise forms.ValidationError(str(error)) from None
        return File(upload.name, upload.read())


class ModelForm(forms.ModelForm[M]):
    """Refuses a stale edit, and checks the constraints that involve the record's parent."""

    parent: ClassVar[str] = ""
    seen_version = forms.IntegerField(widget=forms.HiddenInput, required=False)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self._version = getattr(self.instance, "version", 0)
        self.initial = {"seen_version": self._version, **self.initial}

    def clean_seen_version(self) -> int | None:
        seen: int | None = self.cleaned_data["seen_version"]
        try:
            if self.instance.pk:
                check_version(self._version, seen)
        except ConflictError as error:
            self.add_error(None, str(error))
        return seen

    def _get_validation_exclusions(self) -> set[str]:
        return set(super()._get_validation_exclusions()) - {self.parent}  # type: ignore[misc]


class ReasonForm(forms.Form):
    reason = forms.CharField(max_length=2000, widget=Notes, help_text="This is kept on record.")


def with_blank(choices: Any, label: str = "Unknown") -> list[tuple[str, str]]:
    return [("", label), *choices]
