"""The forms of a season's first hour: from its files, or step by step."""

from collections.abc import Iterator, Sequence
from copy import copy
from typing import Any

from django import forms
from django.db.models import QuerySet
from django.http import QueryDict
from django.utils.html import escape

from surveys.forms.base import with_blank
from surveys.forms.setup import NewSeasonForm, ReachForm
from surveys.imports.first_files import Given
from surveys.imports.importers import ONE_FILE_KINDS
from surveys.imports.other_seasons import SeasonKey
from surveys.imports.recognising import Recognised
from surveys.models import Program, Reach, ReachUse, Run, Season
from surveys.models.places import DistanceUnit
from surveys.sheets.escapemr import ROLES, File
from surveys.sheets.problems import refusal

_ESCAPEMR = {
    "histories": "Capture histories",
    "chops": "Chops on first capture",
    "covariates": "Covariates",
    "intervals": "Intervals",
    "subsampling": "Sampling rates",
}
_HOLDS = [
    ("", "Choose…"),
    ("Sheets and databases", [(kind, each.label) for kind, each in ONE_FILE_KINDS.items()]),
    ("escapeMR's files", list(_ESCAPEMR.items())),
]
_MOST_REACHES_AT_ONCE = 5


class FilesSeasonForm(NewSeasonForm):
    """The season that some files are of, and what each holds."""

    def __init__(
        self, programs: QuerySet[Program], files: Sequence[File], *args: Any, **kwargs: Any
    ) -> None:
        super().__init__(programs, *args, **kwargs)
        self.chosen = files
        self.fields["run"] = forms.ChoiceField(choices=with_blank(Run.choices, "Choose…"))
        self.fields["year"].initial = None
        for number, file in enumerate(files):
            self.fields[f"holds_{number}"] = forms.ChoiceField(
                label=f"{file.name} holds", choices=_HOLDS
            )

    def suggest(self, found: Recognised) -> None:
        """Fill in what the files say, and tell where each answer came from."""
        for number, kind in enumerate(found.kinds):
            self.initial[f"holds_{number}"] = kind
        for name in ("stream", "run", "year", "species"):
            value, source, others = getattr(found, name)
            self.initial[name] = value
            said = f"From {source}." if source else "The files do not say."
            also = f" Also there: {others}. The preview asks about those." if others else ""
            self.fields[name].help_text = escape(said + also)

    def clean(self) -> None:
        roles = [kind for kind, _ in self.given() if kind in ROLES]
        for role in {role for role in roles if roles.count(role) > 1}:
            self.add_error(None, f"Two files hold “{_ESCAPEMR[role]}”. Take one season at a time.")
        if roles and "histories" not in roles:
            self.add_error(None, "escapeMR's other files need its capture histories beside them.")

    def given(self) -> list[Given]:
        kinds = self.cleaned_data
        return [Given(kinds.get(f"holds_{n}", ""), file) for n, file in enumerate(self.chosen)]

    def key(self) -> SeasonKey:
        return SeasonKey(*(self.cleaned_data[name] for name in SeasonKey._fields))


class ReachRowsForm(forms.Form):
    """Several reaches at once. Each row is checked as the form for one reach would check it."""

    COLUMNS = ("code", "name", "upstream", "downstream")

    unit = forms.ChoiceField(label="Their ends are in", choices=DistanceUnit.choices)
    uses = forms.MultipleChoiceField(
        label="They are used for",
        choices=ReachUse.choices,
        initial=[ReachUse.CARCASSES],
        widget=forms.CheckboxSelectMultiple,
    )

    def __init__(self, season: Season, data: QueryDict | None) -> None:
        super().__init__(data)
        self.season = season
        for row in range(_MOST_REACHES_AT_ONCE):
            for name in self.COLUMNS:
                field = copy(ReachForm.base_fields[name])
                field.required = False
                self.fields[f"{name}_{row}"] = field

    def rows(self) -> list[list[forms.BoundField]]:
        return [
            [self[f"{name}_{row}"] for name in self.COLUMNS] for row in range(_MOST_REACHES_AT_ONCE)
        ]

    def reaches(self) -> Iterator[Reach]:
        """Each filled row's. Save one before taking the next, so that a repeated code is noticed."""
        given = self.cleaned_data
        shared = {"unit": given["unit"], **dict.fromkeys(given["uses"], True)}
        for row in range(_MOST_REACHES_AT_ONCE):
            values = {name: given[f"{name}_{row}"] for name in self.COLUMNS}
            if any(value not in ("", None) for value in values.values()):
                reach = Reach(stream=self.season.stream)
                form = ReachForm(self.season, values | shared, instance=reach)
                for name, errors in form.errors.items():
                    at = name if name in self.COLUMNS else "code"
                    raise refusal("bad-value", str(errors[0]), column=f"{at}_{row}")
                yield reach
