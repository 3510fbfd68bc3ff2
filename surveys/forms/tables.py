from collections.abc import Iterator
from typing import Any

from django import forms

from surveys.forms.base import ModelForm
from surveys.models import RecoveryTable
from surveys.sheets.matrix import TableRow, check_table
from surveys.sheets.problems import InputError


class TableForm(ModelForm[RecoveryTable]):
    """A mark-recovery table as a grid. Empty rows at the end are dropped."""

    parent = "season"

    class Meta:
        model = RecoveryTable
        fields = ["name", "source", "is_whole_run"]

    def __init__(self, size: int, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        stored: list[TableRow] = self.instance.rows or []
        last = stored[-1]["period"] if stored else 0
        self.numbers = [row["period"] for row in stored] + list(
            range(last + 1, last + 1 + size - len(stored))
        )
        for index, number in enumerate(self.numbers):
            row = stored[index] if index < len(stored) else None
            values = (
                [row["examined"], row["marked"], *row["recovered"]] if row else [None] * (index + 2)
            )
            labels = [
                "examined",
                "marked",
                *(f"recovered from period {n}" for n in self.numbers[:index]),
            ]
            for name, label, value in zip(self._names(index), labels, values, strict=True):
                widget = forms.TextInput(
                    {"inputmode": "numeric", "aria-label": f"Period {number}, {label}"}
                )
                self.fields[name] = forms.IntegerField(
                    required=False, min_value=0, max_value=10**7, initial=value, widget=widget
                )

    @staticmethod
    def _names(index: int) -> list[str]:
        return [f"cell_{index}_{column}" for column in range(index + 2)]

    def grid(self) -> Iterator[tuple[int, list[forms.BoundField]]]:
        for index, number in enumerate(self.numbers):
            yield number, [self[name] for name in self._names(index)]

    def clean(self) -> None:
        super().clean()
        if any(name.startswith("cell_") for name in self.errors):
            raise forms.ValidationError("Each cell takes a whole number. Check the marked cells.")
        lines = [
            [self.cleaned_data[name] for name in self._names(index)]
            for index in range(len(self.numbers))
        ]
        while lines and all(value is None for value in lines[-1]):
            lines.pop()
        self.instance.rows = [
            TableRow(
                period=number,
                examined=examined,
                marked=marked or 0,
                recovered=[count or 0 for count in recovered],
            )
            for number, (examined, marked, *recovered) in zip(self.numbers, lines, strict=False)
        ]
        try:
            check_table(self.instance.rows)
        except InputError as error:
            raise forms.ValidationError([problem.message for problem in error.problems]) from None
