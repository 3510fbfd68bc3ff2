from typing import Any

from django import forms
from django.utils.html import escape

from surveys.forms.answers import AnswersForm as AnswersForm
from surveys.forms.base import FileField, Notes
from surveys.imports.importers import ONE_FILE_KINDS
from surveys.models import HeldRow

SHEET_ENDINGS = ".csv,.tsv,.txt,.xlsx,.xlsm,.xls,.ods,.mdb,.accdb,.zip,.json"
_SHEETS = forms.FileInput({"accept": SHEET_ENDINGS})


class UploadForm(forms.Form):
    sheet = FileField(
        label="File",
        widget=_SHEETS,
        help_text="CSV, TSV, xlsx, xls, ods, Access (mdb or accdb), or a zip of them, up to 50 MB.",
    )
    kind = forms.ChoiceField(label="It holds", required=False)

    def __init__(self, role: str, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        kinds = [
            (kind, importer.label)
            for kind, importer in ONE_FILE_KINDS.items()
            if role in importer.roles
        ]
        self.fields["kind"].choices = [("", "Carcasses, or live counts"), *kinds]  # type: ignore[attr-defined]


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
        label="Beside the season's estimate, make a comparison",
        widget=forms.RadioSelect,
        initial="usual",
        choices=[
            ("usual", "None"),
            ("constant", "Constant model, to compare with escapeMR"),
            ("selected", "The best-supported Cormack-Jolly-Seber model"),
        ],
        help_text="The season's figure always comes from its saved method, which the Estimate tab shows.",
    )
    replace = forms.BooleanField(
        label="Replace the escapeMR files uploaded earlier", required=False
    )


class HeldRowForm(forms.Form):
    """The cells of a held row that are read. It only collects text: the sheet's reader checks it."""

    def __init__(self, held: HeldRow, data: Any) -> None:
        super().__init__(data)
        self.columns = [column for _, column, _ in held.cells if column]
        for header, column, text in held.cells:
            if column:
                self.fields[column] = forms.CharField(label=header, required=False, initial=text)
                doubts = (p["message"] for p in held.problems if p["column"] == header)
                self.fields[column].help_text = escape(" ".join(doubts))
        if {"unknown-period", "unknown-reach"} & {problem["code"] for problem in held.problems}:
            label = "Create the missing period or reach"
            self.fields["create"] = forms.BooleanField(label=label, required=False)
        self.fields["reason"] = forms.CharField(max_length=2000, widget=Notes)

    def texts(self) -> dict[str, str]:
        return {column: self.cleaned_data[column] for column in self.columns}
