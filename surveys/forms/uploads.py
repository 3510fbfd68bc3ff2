import re
from typing import Any

from django import forms

from surveys.carcasses.matching import ASK, OVERLAPS
from surveys.forms.base import FileField, with_blank
from surveys.imports.kinds import KINDS, ONE_FILE_KINDS
from surveys.models import RecoveryTable, Upload
from surveys.sheets.columns import Reading
from surveys.sheets.dates import ORDERS

_SHEETS = forms.FileInput({"accept": ".csv,.tsv,.txt,.xlsx,.xlsm,.xls,.ods,.json"})
_ENCODINGS = [
    ("", "Unicode, or else Western Windows"),
    ("cp850", "DOS (850)"),
    ("mac_roman", "Old Mac"),
    ("cp1250", "Central European"),
]
_ADIPOSE = [
    ("adipose_fin", "The fin is there: the fish is not clipped"),
    ("ad_clip", "The fin is gone: the fish is ad-clipped"),
]


class UploadForm(forms.Form):
    sheet = FileField(
        label="File", widget=_SHEETS, help_text="CSV, TSV, xlsx, xls or ods, up to 50 MB."
    )
    kind = forms.ChoiceField(label="It holds")

    def __init__(self, role: str, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        kinds = [
            (kind, importer.label)
            for kind, importer in ONE_FILE_KINDS.items()
            if role in importer.roles
        ]
        self.fields["kind"].choices = kinds  # type: ignore[attr-defined]


class EscapeMRForm(forms.Form):
    histories = FileField(label="Capture histories", widget=_SHEETS, help_text="DiscTag,1,2,…")
    chops = FileField(
        label="Chops on first capture",
        widget=_SHEETS,
        required=False,
        help_text="One row of counts.",
    )
    covariates = FileField(widget=_SHEETS, required=False, help_text="DiscTag,sex,length")
    intervals = FileField(
        widget=_SHEETS, required=False, help_text="If the surveys were unevenly spaced."
    )
    subsampling = FileField(
        label="Sampling rates", widget=_SHEETS, required=False, help_text="If crews took 1 in k."
    )
    model = forms.ChoiceField(
        label="First estimate",
        widget=forms.RadioSelect,
        initial="constant",
        choices=[("constant", "Constant model"), ("selected", "The best-supported model")],
    )
    replace = forms.BooleanField(
        label="Replace the escapeMR files uploaded earlier", required=False
    )


class AnswersForm(forms.Form):
    """What a file's headers and codes mean, and the other things that a preview may ask."""

    def __init__(self, upload: Upload, may_create: bool, data: Any = None) -> None:
        super().__init__(data)
        self.upload = upload
        report, layout = upload.report, KINDS[upload.kind].layout
        known = layout.by_name if layout else {}
        self.columns: list[tuple[dict[str, str], forms.BoundField]] = []
        self.codes: list[tuple[str, str, forms.BoundField]] = []
        targets = with_blank(
            [(name, column.label) for name, column in known.items()], "Ignore this column"
        )
        errors = report.get("errors", [])
        doubted = {p["column"] for p in errors if p["code"] == "ambiguous-adipose"}
        self.questions: list[forms.BoundField] = []
        self._mapped: list[tuple[dict[str, str], forms.BoundField]] = []
        for index, column in enumerate(report.get("columns", [])):
            name, header = f"column_{index}", column["header"]
            if header in doubted:
                field = self._choice(name, f"In “{header}”, Y means", _ADIPOSE, spelt_out=True)
                field.field.required = True
                self.questions.append(field)
            else:
                field = self._choice(name, header, targets, column["column"])
                self.columns.append((column, field))
            self._mapped.append((column, field))
        unknown, taught = report.get("unknown_codes", {}), report.get("taught_codes", {})
        for name in unknown | taught:
            choices = [
                ("", "Choose…"),
                ("?", "Unknown"),
                *((code, code) for code in known[name].choices),
            ]
            meanings = {text: code or "?" for text, code in taught.get(name, {}).items()}
            for text, meaning in (meanings | dict.fromkeys(unknown.get(name, ()), "")).items():
                label = f"{known[name].label.split(' (')[0]}: “{text.upper()}” means"
                self.codes.append(
                    (name, text, self._choice(f"code_{len(self.codes)}", label, choices, meaning))
                )

        asked = {problem["code"] for problem in (*errors, *report.get("warnings", []))}
        self.asks_about_columns = bool(asked & {"missing-column", "ambiguous-column"})
        day_or_month_first = any(
            column["column"] == "date" and re.match(r"\d\d?[-/.]\d", column["sample"])
            for column, _ in self.columns
        )
        reading, options = upload.reading, upload.options
        questions = [
            (
                "date_order",
                "Dates have the",
                with_blank(ORDERS.items(), "Work it out"),
                {"ambiguous-date"},
            ),
            (
                "length_unit",
                "Lengths are in",
                with_blank([("mm", "mm"), ("cm", "cm")], "Work it out"),
                {"ambiguous-unit", "assumed-unit"},
            ),
            ("encoding", "Text encoding", _ENCODINGS, {"assumed-encoding"}),
            (
                "sheet",
                "Worksheet",
                with_blank([(n, n) for n in report.get("worksheets", [])], "Work it out"),
                {"which-sheet", "ignored-sheets"},
            ),
            (
                "overlap",
                "Where surveys are stored already",
                list(OVERLAPS.items()),
                {"ambiguous-overlap", "not-in-sheet", "added-beside", "same-file"},
            ),
        ]
        self.questions += [
            self._choice(name, label, choices, current, spelt_out=name == "overlap")
            for name, label, choices, codes in questions
            if layout
            and (
                (current := reading.get(name) or options.get(name, ""))
                or asked & codes
                or (name == "overlap" and report.get("differences"))
                or (name == "date_order" and day_or_month_first)
            )
        ]
        self.initial["overlap"] = options.get("overlap", ASK)
        if upload.kind == "table":
            self.fields["name"] = forms.CharField(
                label="Name of the table",
                max_length=80,
                initial=options.get("name") or RecoveryTable().name,
                help_text="A table of the same name is replaced.",
            )
            self.fields["is_whole_run"] = forms.BooleanField(
                label="It covers the whole run, not one sex, size or reach",
                required=False,
                initial=options.get("is_whole_run", True),
            )
            self.questions += [self["name"], self["is_whole_run"]]
        if may_create and (options.get("create") or asked & {"unknown-period", "unknown-reach"}):
            self.fields["create"] = forms.BooleanField(
                label="Create the missing periods and reaches",
                required=False,
                initial=options.get("create"),
            )
            self.questions.append(self["create"])

    def _choice(
        self, name: str, label: str, choices: Any, initial: str = "", spelt_out: bool = False
    ) -> forms.BoundField:
        widget = forms.RadioSelect if spelt_out else forms.Select
        self.fields[name] = forms.ChoiceField(
            label=label, choices=choices, required=False, initial=initial, widget=widget
        )
        return self[name]

    def reading(self) -> Reading:
        given = self.cleaned_data
        codes: dict[str, dict[str, str]] = {}
        for name, text, field in self.codes:
            if given[field.name]:
                codes.setdefault(name, {})[text] = given[field.name].strip("?")
        return Reading(
            {
                column["header"]: given[field.name]
                for column, field in self._mapped
                if given[field.name] != column["column"]
            },
            codes,
            *(given.get(name, "") for name in ("date_order", "length_unit", "encoding", "sheet")),
        )

    def options(self) -> dict[str, Any]:
        return {
            name: self.cleaned_data[name]
            for name in ("overlap", "create", "name", "is_whole_run")
            if self.cleaned_data.get(name) not in (None, "")
        }
