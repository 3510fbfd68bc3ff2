"""Edit a profile, or take one from another program."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from django import forms

from surveys.forms.base import FileField
from surveys.forms.mapping import UNKNOWN_CODE, Choices, code_choices, column_choices
from surveys.sheets.columns import LENGTH_UNITS, READ, SKIP, Layout, header_key
from surveys.sheets.problems import some
from surveys.sheets.profiles import MOST_NAME_LENGTH, Profile
from surveys.sheets.settings import SETTINGS

_IGNORE = "-"


class ProfileFileForm(forms.Form):
    file = FileField(
        label="Profile",
        widget=forms.FileInput({"accept": ".json"}),
        help_text="A file that another program has exported. It holds no records, and no code.",
    )


class Group(NamedTuple):
    title: str
    fields: list[forms.BoundField]


class ProfileForm(forms.Form):
    name = forms.CharField(max_length=MOST_NAME_LENGTH)
    length_unit = forms.ChoiceField(
        label="Lengths are usually in",
        choices=[("", "Work it out"), *LENGTH_UNITS.items()],
        required=False,
    )
    asks_about_new_columns = forms.BooleanField(
        label="Ask about any column that is new", required=False
    )
    seen_version = forms.IntegerField(widget=forms.HiddenInput, required=False)

    def __init__(self, profile: Profile, layout: Layout, version: int, data: Any = None) -> None:
        initial = {
            name: getattr(profile, name)
            for name in ("name", "length_unit", "asks_about_new_columns")
        }
        super().__init__(data, initial=initial | {"seen_version": version})
        self.profile, self.layout = profile, layout
        if "fork_length" not in layout.by_name:
            del self.fields["length_unit"]
        self.groups = [Group("", [self[name] for name in initial if name in self.fields])]
        self._columns = self._group("Columns", self._targets(), self._column_field)
        codes = {
            (n, text): code or UNKNOWN_CODE
            for n, each in profile.codes.items()
            for text, code in each.items()
        }
        self._codes = self._group(
            "Codes", {k: v for k, v in codes.items() if k[0] in layout.by_name}, self._code_field
        )
        self._tables = self._group("Tables", profile.tables, self._table_field)
        self._values = self._group("What its files leave out", profile.values, self._value_field)
        filters = {
            (stream, header): True for stream, each in profile.only.items() for header in each
        }
        self._filters = self._group("Rows to take", filters, self._filter_field)

    def edited(self) -> Profile:
        given, old = self.cleaned_data, self.profile

        def answers(fields: Mapping[Any, str]) -> dict[Any, Any]:
            return {key: given[name] for key, name in fields.items() if given[name]}

        codes: dict[str, dict[str, str]] = {}
        for (column, text), code in answers(self._codes).items():
            codes.setdefault(column, {})[text] = code.removeprefix(UNKNOWN_CODE)
        only: dict[str, dict[str, Any]] = {}
        for stream, header in answers(self._filters):
            only.setdefault(stream, {})[header] = old.only[stream][header]
        return replace(
            old,
            name=" ".join(given["name"].split()),
            length_unit=given.get("length_unit", ""),
            asks_about_new_columns=given["asks_about_new_columns"],
            columns={
                h: target.removeprefix(_IGNORE) for h, target in answers(self._columns).items()
            },
            ignore=[],
            codes=codes,
            tables=answers(self._tables),
            values=answers(self._values),
            only=only,
        )

    def _targets(self) -> dict[str, str]:
        """Each header that it knows, with what it says of it. Blank is left to be worked out."""
        said = dict.fromkeys(self.profile.ignore, "") | dict(self.profile.columns)
        answered = set(map(header_key, said))
        others = [
            h for headers in self.profile.headers for h in headers if header_key(h) not in answered
        ]
        return {header: target or _IGNORE for header, target in said.items()} | dict.fromkeys(
            others, ""
        )

    def _group(
        self, title: str, current: Mapping[Any, Any], make: Callable[[Any, Any], forms.Field]
    ) -> dict[Any, str]:
        names = {key: f"{title.split()[0].lower()}_{index}" for index, key in enumerate(current)}
        for key, name in names.items():
            self.fields[name] = make(key, current[key])
            self.initial[name] = current[key]
        self.groups += [Group(title, [self[name] for name in names.values()])] * bool(names)
        return names

    def _column_field(self, header: str, target: str) -> forms.Field:
        choices = [
            ("", "Work it out"),
            (_IGNORE, "Ignore this column"),
            *column_choices(self.layout),
        ]
        return _choice(header, choices + [(target, target)] * (target not in dict(choices)))

    def _code_field(self, key: tuple[str, str], code: str) -> forms.Field:
        column = self.layout.by_name[key[0]]
        label = f"{column.label.split(' (')[0]}: “{key[1].upper()}” means"
        return _choice(label, [("", "Ask again"), *code_choices(column)])

    def _table_field(self, table: str, use: str) -> forms.Field:
        return _choice(
            table, [("", "Work it out"), (READ, "Read its rows as records"), (SKIP, "Skip it")]
        )

    def _value_field(self, name: str, text: str) -> forms.Field:
        column = self.layout.by_name.get(name)
        return forms.CharField(
            label=column.label if column else SETTINGS.get(name, name),
            required=False,
            max_length=200,
        )

    def _filter_field(self, key: tuple[str, str], is_on: bool) -> forms.Field:
        stream, header = key
        label = (
            f"For {stream}, only rows where “{header}” is {some(self.profile.only[stream][header])}"
        )
        return forms.BooleanField(label=label, required=False)


def _choice(label: str, choices: Choices) -> forms.Field:
    return forms.ChoiceField(label=label, choices=choices, required=False)
