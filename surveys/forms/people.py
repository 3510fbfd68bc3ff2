from typing import Any

from django import forms
from django.contrib.auth.validators import UnicodeUsernameValidator

from surveys.forms.base import ModelForm
from surveys.models import Program, Role, User

ROLE_HELP = (
    "Crews enter data. Biologists also set up seasons, review and estimate. Managers read "
    "approved results. Admins do what biologists do, and add people."
)


class ProgramForm(ModelForm[Program]):
    class Meta:
        model = Program
        fields = [
            "name", "temperature_unit", "distance_unit", "length_unit", "is_published", "fetches_gauges",
        ]  # fmt: skip

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for name in ("temperature_unit", "distance_unit"):  # a request without them keeps them
            self.fields[name].required = False


class RoleForm(forms.Form):
    role = forms.ChoiceField(choices=Role.choices, help_text=ROLE_HELP)


class PersonForm(RoleForm):
    field_order = ["username", "first_name", "last_name", "role"]

    username = forms.CharField(max_length=150, validators=[UnicodeUsernameValidator()])
    first_name = forms.CharField(max_length=150, required=False)
    last_name = forms.CharField(max_length=150, required=False)
    has_account = forms.BooleanField(
        label="They already have an account here",
        help_text="They get an invitation, and join once they accept it.",
        required=False,
    )

    def __init__(self, program: Program, *args: Any) -> None:
        super().__init__(*args)
        self.program = program
        self.person: User | None = None

    def clean(self) -> None:
        """A taken name never adds a stranger by accident."""
        if "username" not in self.cleaned_data:
            return
        self.person = User.objects.filter(username__iexact=self.cleaned_data["username"]).first()
        if self.person and self.program.memberships.filter(user=self.person).exists():
            self.add_error("username", "This person is in the program already.")
        elif self.person and not self.cleaned_data["has_account"]:
            self.add_error(
                "username",
                "This username is taken. If it is the same person, tick the box below to invite them.",
            )
        elif not self.person and self.cleaned_data["has_account"]:
            self.add_error("username", "Nobody has this username.")


class TokenForm(forms.Form):
    name = forms.CharField(
        label="What it is for", max_length=80, help_text="For example, R on my laptop."
    )
