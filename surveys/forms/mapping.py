"""What a file's tables, headers and codes mean. Every answer is on one screen."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from django import forms

from surveys.forms.base import with_blank
from surveys.imports.importers import KINDS
from surveys.imports.mapping import MappedColumn
from surveys.intake.tables.local_time import ASSUMED_ZONE
from surveys.intake.tables.positions import NEEDS_HEMISPHERE, NEEDS_ZONE
from surveys.models import Upload
from surveys.models.own_fields import own_columns_of
from surveys.sheets import own_columns, settings
from surveys.sheets.columns import KEEP, READ, SKIP, Column, Layout, Reading, header_key
from surveys.sheets.problems import counted

Choices = list[tuple[str, Any]]

_ADIPOSE = [
    ("adipose_fin", "The fin is there: the fish is not clipped"),
    ("ad_clip", "The fin is gone: the fish is ad-clipped"),
]
_KEPT = [(KEEP + code, f"Keep it, as {label.lower()}") for code, label in own_columns.TYPES.items()]
_TABLE_USES = [(READ, "Read its rows as records"), (SKIP, "Skip it")]
_SETTINGS_ASKED_BY = {
    settings.UTM_ZONE: {NEEDS_ZONE},
    settings.HEMISPHERE: {NEEDS_HEMISPHERE, "east-longitude"},
    settings.TIME_ZONE: {ASSUMED_ZONE},
}
_ONLY, _IGNORE, UNKNOWN_CODE, _NEW_CHOICE = "only:", "-", "?", "+"
_LATE_CODE = "code|"  # names the field of a code that came to light while the page was open


class CodeField(NamedTuple):
    column: str
    text: str
    field: forms.BoundField


class TableField(NamedTuple):
    table: Mapping[str, Any]  # a line of the account
    field: forms.BoundField


def column_choices(layout: Layout) -> Choices:
    return [(name, column.label) for name, column in layout.by_name.items()]


def code_choices(column: Column) -> Choices:
    return [(UNKNOWN_CODE, "Unknown"), *((code, code) for code in column.choices)]


class MappingForm(forms.Form):
    def __init__(self, upload: Upload, data: Any = None) -> None:
        super().__init__(data)
        self.upload, self.report = upload, upload.report
        self.given = Reading(**upload.reading)
        standard = KINDS[upload.kind].layout or Layout((), ())
        self.layout = own_columns.extended(standard, own_columns_of(upload.season, upload.kind))
        self.errors_found = self.report.get("errors", [])
        self.asked = {
            each["code"] for each in (*self.errors_found, *self.report.get("warnings", []))
        }
        self.questions: list[forms.BoundField] = []
        self.columns: list[tuple[MappedColumn, forms.BoundField]] = []
        self.codes: list[CodeField] = []
        self.tables: list[TableField] = []
        self._mapped: list[tuple[MappedColumn, forms.BoundField]] = []
        self._links: dict[str, forms.BoundField] = {}
        self._values: dict[str, forms.BoundField] = {}
        self._ask_about_tables()
        self._ask_about_columns()
        self._ask_about_codes()
        self._ask_about_values()

    def mapping(self) -> Reading:
        given = self.cleaned_data
        columns, only = self._column_answers()
        codes: dict[str, dict[str, str]] = {}
        for name, text, field in self.codes:
            if given[field.name] == _NEW_CHOICE:
                columns |= {
                    c["header"]: KEEP + own_columns.CHOICE
                    for c, _ in self._mapped
                    if c["column"] == name
                }
            elif given[field.name]:
                codes.setdefault(name, {})[text] = given[field.name].removeprefix(UNKNOWN_CODE)
        links = {
            table: self.report["links"][table][int(given[field.name])]
            for table, field in self._links.items()
            if given[field.name]
        }
        return Reading(
            columns,
            codes,
            only=only,
            values={
                n: given[f.name]
                for n, f in self._values.items()
                if given[f.name] or n in self.given.values
            },
            tables={
                t["name"]: given[f.name]
                for t, f in self.tables
                if given[f.name] or t["name"] in self.given.tables
            },
            links=links,
        )

    def _column_answers(self) -> tuple[dict[str, str], dict[str, list[str]]]:
        columns: dict[str, str] = {}
        only: dict[str, list[str]] = {}
        unchanged = []
        for column, field in self._mapped:
            key, answer = column.get("key", column["header"]), self.cleaned_data[field.name]
            if answer.startswith(_ONLY):
                only[column["header"]] = [answer.removeprefix(_ONLY)]
            elif column["header"] in self.report.get("filters", {}):
                if answer:
                    columns[key], only[column["header"]] = answer.strip(_IGNORE), []
            elif answer != column["column"] or column.get("is_rival"):
                columns[key] = answer
            else:
                unchanged.append(column)
        # The page shows that both headers feed the column, so both do.
        fed = set(columns.values()) - {"", *dict(_KEPT)}
        return {
            c["key"]: c["target"] for c in unchanged if c["column"] in fed and "key" in c
        } | columns, only

    # Tables.

    def _ask_about_tables(self) -> None:
        for index, table in enumerate(self.report.get("account", {}).get("tables", [])):
            name, said = table["name"], self.given.tables.get(table["name"], "")
            if name in self.report["doubted_tables"]:
                label = f"“{name}” ({counted(table['rows'], 'row')})"
                field = self._ask(f"table_{index}", label, with_blank(_TABLE_USES, "Choose…"), said)
                table = table | {"is_asked": True}
            else:
                field = self._choice(
                    f"table_{index}", name, with_blank(_TABLE_USES, "Work it out"), said
                )
            self.tables += [TableField(table, field)] * bool(table["rows"])
        for index, (name, links) in enumerate(self.report.get("links", {}).items()):
            choices = [
                (str(n), f"Its {own} is {parent}'s {key}")
                for n, (own, parent, key) in enumerate(links)
            ]
            said = next(
                (str(n) for n, link in enumerate(links) if link == self.given.links.get(name)), ""
            )
            label = f"Each row of “{name}” finds its date, because"
            self._links[name] = self._ask(
                f"link_{index}", label, with_blank(choices, "Choose…"), said
            )

    # Columns.

    def _ask_about_columns(self) -> None:
        targets: Choices = [
            ("Keep it as a field of your own", _KEPT),
            ("Read it as", column_choices(self.layout)),
        ]
        doubted = {p["column"] for p in self.errors_found if p["code"] == "ambiguous-adipose"}
        for index, column in enumerate(self.report.get("columns", [])):
            name, header = f"column_{index}", column["header"]
            if header in doubted:
                field = self._ask(name, f"In “{header}”, Y means", _ADIPOSE, spelt_out=True)
                field.field.required = True
            elif header in self.report.get("filters", {}):
                field = self._ask_what_it_is(name, header, targets)
            else:
                field = self._choice(
                    name, header, with_blank(targets, "Ignore this column"), column["column"]
                )
                self.columns.append((column, field))
            self._mapped.append((column, field))

    def _ask_what_it_is(self, name: str, header: str, targets: Choices) -> forms.BoundField:
        values = [
            (_ONLY + text, f"Only “{text or 'blank'}” ({counted(rows, 'row')})")
            for text, rows in self.report["filters"][header]
        ]
        choices = [
            ("", "Choose…"),
            (_IGNORE, "Ignore this column"),
            ("Take some rows", values),
            *targets,
        ]
        taken = self.report["reading"].get("only", {}).get(header_key(header), [])
        return self._ask(
            name,
            f"What to do with “{header}”",
            choices,
            _ONLY + taken[0] if len(taken) == 1 else "",
        )

    # Codes.

    def _ask_about_codes(self) -> None:
        unknown, taught = self.report.get("unknown_codes", {}), self.report.get("taught_codes", {})
        for name in filter(self.layout.by_name.__contains__, unknown | taught):
            meanings = {text: code or UNKNOWN_CODE for text, code in taught.get(name, {}).items()}
            for text, meaning in (meanings | dict.fromkeys(unknown.get(name, ()), "")).items():
                rows = self.report.get("code_rows", {}).get(name, {}).get(text)
                self._add_code(f"code_{len(self.codes)}", name, text, rows, meaning)
        self._shown_codes = {(code.column, code.text) for code in self.codes}
        for key in (key for key in self.data if key.startswith(_LATE_CODE)):
            name, _, text = key.removeprefix(_LATE_CODE).partition("|")
            if name in self.layout.by_name:
                self._add_code(key, name, text, None)

    def late_codes(self, code_rows: Mapping[str, Mapping[str, int]]) -> Iterator[forms.BoundField]:
        """Fields for the codes of a column that has only now been mapped, answered or not."""
        for name, codes in code_rows.items():
            for text, rows in codes.items():
                if (name, text) not in self._shown_codes and name in self.layout.by_name:
                    self._add_code(f"{_LATE_CODE}{name}|{text}", name, text, rows)
        late = {code.field.name for code in self.codes if code.field.name.startswith(_LATE_CODE)}
        return (self[name] for name in sorted(late))

    def _add_code(
        self, key: str, name: str, text: str, rows: int | None, meaning: str = ""
    ) -> None:
        column = self.layout.by_name[name]
        choices = with_blank(code_choices(column), "Choose…")
        choices += [(_NEW_CHOICE, "A new choice: add it")] * own_columns.is_own(name)
        how_many = f", in {counted(rows, 'row')}," if rows else ""
        label = f"{column.label.split(' (')[0]}: “{text.upper()}”{how_many} means"
        if key in self.fields:
            self[key].label = label
        else:
            self.codes.append(CodeField(name, text, self._choice(key, label, choices, meaning)))
            self.fields[key].widget.attrs["id"] = (
                "id_" + key.encode().hex() if "|" in key else f"id_{key}"
            )

    # Values that the file leaves out.

    def _ask_about_values(self) -> None:
        missing = [p["column"] for p in self.errors_found if p["code"] == "missing-column"]
        lacking = ["method"] * ("assumed-method" in self.asked) + [
            name for name in missing if name not in KINDS[self.upload.kind].never_set
        ]
        wanted = [name for name, codes in _SETTINGS_ASKED_BY.items() if codes & self.asked]
        for name in dict.fromkeys((*lacking, *wanted, *self.given.values)):
            if name in self.layout.by_name or name in settings.SETTINGS:
                self._values[name] = self._ask_for_value(name)

    def _ask_for_value(self, name: str) -> forms.BoundField:
        key, initial = f"set_{name}", self.given.values.get(name, "")
        if name == settings.HEMISPHERE:
            sides = with_blank([("W", "West, as in North America"), ("E", "East")], "Choose…")
            return self._ask(key, "Longitudes with no sign are", sides, initial.upper())
        column = self.layout.by_name.get(name)
        label = f"{column.label.split(' (')[0]} of every row" if column else settings.SETTINGS[name]
        if column and column.choices:
            choices = [(code, code) for code in dict.fromkeys([*column.choices, initial]) if code]
            return self._ask(key, label, with_blank(choices, "Choose…"), initial)
        examples = {
            settings.UTM_ZONE: "Such as 10.",
            settings.TIME_ZONE: "Such as America/Los_Angeles.",
        }
        help_text = examples.get(name, "Or choose its column, below.")
        self.fields[key] = forms.CharField(
            label=label, initial=initial, required=False, max_length=200, help_text=help_text
        )
        self.questions.append(self[key])
        return self[key]

    def _ask(
        self, name: str, label: str, choices: Any, initial: str = "", spelt_out: bool = False
    ) -> forms.BoundField:
        self.questions.append(self._choice(name, label, choices, initial, spelt_out))
        return self[name]

    def _choice(
        self, name: str, label: str, choices: Any, initial: str = "", spelt_out: bool = False
    ) -> forms.BoundField:
        widget = forms.RadioSelect if spelt_out else forms.Select
        self.fields[name] = forms.ChoiceField(
            label=label, choices=choices, required=False, initial=initial, widget=widget
        )
        return self[name]
