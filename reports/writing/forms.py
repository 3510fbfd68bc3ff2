"""The forms for a report's text, its cover and its revisions."""

from django import forms
from django.http import QueryDict

from reports.document import in_words
from reports.models import Licence, Publisher, SeasonCover
from reports.writing.logo import MOST_BYTES, redrawn_logo
from reports.writing.texts import Scope, SectionText, streams_named
from surveys.forms.base import ModelForm, Notes, with_blank
from surveys.models import Season
from surveys.sheets.problems import InputError

_AUTHORS = "One a line, in order, as they should be printed."


class RevisionForm(forms.Form):
    note = forms.CharField(label="Note for the cover (optional)", max_length=200, required=False)

    def clean_note(self) -> str:
        return " ".join(self.cleaned_data["note"].split())


class _Lines(forms.CharField):
    def to_python(self, value: object) -> str:
        """A browser counts a line's end as one character, but sends two."""
        return (super().to_python(value) or "").replace("\r\n", "\n")


class TextForm(RevisionForm):
    # The box has no limit of its own, since a browser would cut a long paste short in silence.
    text = _Lines(label="Your text", required=False, widget=forms.Textarea({"rows": 14}))
    scope = forms.ChoiceField(label="Use it for", required=False, widget=forms.RadioSelect)
    is_for_all = forms.BooleanField(label="It belongs in every stream's report", required=False)
    seen = forms.CharField(widget=forms.HiddenInput)

    MOST_CHARACTERS = 20_000

    def __init__(self, season: Season, stored: SectionText, data: QueryDict | None) -> None:
        # New standing text starts with its stream, so that it strays into no other's report.
        scope = stored.shown.scope if stored.shown else stored.scopes[:2][-1]
        initial = {"text": stored.text, "scope": scope, "seen": stored.stamp}
        super().__init__(data, initial=initial, auto_id=f"{stored.key}-%s")
        self.season, self.names_a_stream = season, False
        labels = {
            Scope.SEASON: "This season only",
            Scope.STREAM: f"Every season of {season.stream.name}",
            Scope.PROGRAM: f"Every stream of {season.stream.program}",
        }
        taken = {layer.scope for layer in stored.in_force[1:]}
        field = self.fields["scope"]
        assert isinstance(field, forms.ChoiceField)
        field.choices = [
            (each.value, labels[each] + ", in place of its standing text" * (each in taken))
            for each in stored.scopes
        ]

    def clean_text(self) -> str:
        text: str = self.cleaned_data["text"]
        if len(text) > self.MOST_CHARACTERS:
            raise forms.ValidationError(
                f"A section can have {self.MOST_CHARACTERS:,} characters, and this has {len(text):,}."
            )
        return text

    def clean_scope(self) -> Scope:
        return Scope(self.cleaned_data["scope"] or Scope.SEASON)

    def clean(self) -> None:
        given = self.cleaned_data
        if given.get("scope") != Scope.PROGRAM:
            return
        named = streams_named(self.season.stream.program, given.get("text", ""))
        self.names_a_stream = bool(named)
        if named and not given["is_for_all"]:
            raise forms.ValidationError(
                f"This text names {in_words(named)}, but would be in every stream's report. "
                "Keep it to this stream, put {stream} for the name, or say below that it belongs."
            )


class PlainTextForm(forms.Form):
    """What 0.1.0's page sent, and a script may still."""

    text = forms.CharField(label="Your text", required=False, max_length=20_000, widget=Notes)
    version = forms.IntegerField(widget=forms.HiddenInput)


class CoverForm(ModelForm[SeasonCover]):
    class Meta:
        model = SeasonCover
        fields = ["authors", "number", "title"]
        widgets = {"authors": Notes({"rows": 4})}
        help_texts = {"authors": f"{_AUTHORS} Leave it blank for the program's usual authors."}


class PublisherForm(ModelForm[Publisher]):
    new_logo = forms.FileField(
        label="Logo",
        required=False,
        widget=forms.FileInput({"accept": "image/png,image/jpeg,image/webp"}),
        help_text=f"A PNG, JPEG or WebP picture of up to {MOST_BYTES // 10**6} MB.",
    )
    licence = forms.ChoiceField(
        label="Data licence",
        required=False,
        choices=with_blank(Licence.choices, "Not chosen"),
        help_text="For the data package.",
    )
    drops_logo = forms.BooleanField(label="Remove the logo", required=False)

    class Meta:
        model = Publisher
        fields = ["agency", "series", "address", "email", "licence", "authors"]
        widgets = {"address": Notes({"rows": 3}), "authors": Notes({"rows": 3})}
        help_texts = {
            "series": "Such as Technical Report.",
            "authors": f"{_AUTHORS} With none, the agency is the author.",
        }

    def clean_new_logo(self) -> str:
        upload = self.cleaned_data["new_logo"]
        try:
            return redrawn_logo(upload.read(MOST_BYTES + 1)) if upload else ""
        except InputError as error:
            raise forms.ValidationError(str(error)) from None

    def logo(self) -> str:
        """As it should be stored."""
        kept = "" if self.cleaned_data.get("drops_logo") else self.instance.logo
        return str(self.cleaned_data["new_logo"] or kept)
