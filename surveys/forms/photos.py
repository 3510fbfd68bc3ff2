from django import forms

from surveys.photos import limits
from surveys.sheets.problems import InputError


class PhotographForm(forms.Form):
    file = forms.FileField(
        label="Photograph",
        help_text=limits.IN_WORDS,
        # Offered these types, an iPhone turns its HEIC photographs into JPEG.
        widget=forms.FileInput({"accept": "image/jpeg,image/png,image/webp"}),
    )

    def clean_file(self) -> bytes:
        file = self.cleaned_data["file"]
        try:
            limits.check_size(file.size)
        except InputError as error:
            raise forms.ValidationError(str(error)) from None
        return bytes(file.read())
