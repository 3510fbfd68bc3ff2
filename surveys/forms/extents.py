"""The field in which someone says how much of a river a figure covers."""

from collections.abc import Iterable
from typing import Any

from django import forms
from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString

from surveys.extents import LONGEST_NAME, WHOLE_RIVER, extent_name


class _Suggesting(forms.TextInput):
    names: tuple[str, ...] = (WHOLE_RIVER,)

    def render(self, *args: Any, **kwargs: Any) -> SafeString:
        options = format_html_join("", '<option value="{}">', ((name,) for name in self.names))
        box = super().render(*args, **kwargs)
        return format_html('{}<datalist id="extents">{}</datalist>', box, options)


class ExtentField(forms.CharField):
    """It suggests the names in use, since years are compared only if theirs match."""

    def __init__(self, names: Iterable[str] = (), help_text: str = "") -> None:
        box = _Suggesting({"list": "extents", "autocomplete": "off"})
        box.names = tuple(dict.fromkeys(filter(None, (WHOLE_RIVER, *names))))
        super().__init__(
            label="The figure covers",
            required=False,
            max_length=LONGEST_NAME,
            widget=box,
            help_text=f"“{WHOLE_RIVER}”, or the name of a part. {help_text}".strip(),
        )

    def to_python(self, value: object) -> str:
        return extent_name(super().to_python(value) or "")
