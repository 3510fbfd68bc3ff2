"""The data package: what it holds, the program's choices, and the file."""

from django import forms
from django.contrib import messages
from django.http import HttpResponse, QueryDict
from django.shortcuts import redirect, render

from reports.models import PackageChoices
from reports.package.about import still_needed
from reports.package.bundle import write_package
from reports.package.choices import choices_of, stored_choices, stored_name, withheld_fields
from reports.package.privacy import omissions
from surveys.access import ANALYSE, ENTER, Request, season_view
from surveys.changes.writing import save
from surveys.exports.files import file_download, written
from surveys.forms.base import ModelForm
from surveys.ledgers.kinds import LEDGERS
from surveys.models import OwnField, Season
from surveys.views.base import form_page, posted


class ChoicesForm(ModelForm[PackageChoices]):
    class Meta:
        model = PackageChoices
        fields = ("own_fields",)

    def __init__(self, data: QueryDict | None, instance: PackageChoices) -> None:
        super().__init__(data, instance=instance)
        own = [(stored_name(each), _in_words(each)) for each in instance.program.own_fields.all()]
        self.fields["own_fields"] = forms.MultipleChoiceField(
            label="Your own fields",
            choices=own,
            required=False,
            widget=forms.CheckboxSelectMultiple,
            help_text="Tick only those that hold no names, coordinates or waypoints.",
        )


def _in_words(field: OwnField) -> str:
    kind = LEDGERS[field.kind].label if field.kind in LEDGERS else "Carcasses"
    return f"{kind}: {field.label}"


@season_view(ENTER)
def page(request: Request, season: Season) -> HttpResponse:
    chosen = choices_of(season)
    context = {
        "licence": chosen.licence and chosen.licence.label,
        "published": [_in_words(field) for field in chosen.own_fields],
        "withheld": [_in_words(field) for field in withheld_fields(season, chosen)],
        "omissions": omissions(exact_positions=False),
        "needed": still_needed(season, chosen),
    }
    return render(request, "reports/package.html", context)


@season_view(ENTER)
def file(request: Request, season: Season) -> HttpResponse:
    is_exact = request.GET.get("positions") == "exact"
    chosen = choices_of(season, is_exact)
    name = f"{season.slug}-package{'-exact-positions' if is_exact else ''}.zip"
    return file_download(
        written(lambda output: write_package(season, output, chosen)), name, "application/zip"
    )


@season_view(ANALYSE)
def choices(request: Request, season: Season) -> HttpResponse:
    form = ChoicesForm(posted(request), stored_choices(season))

    def act() -> HttpResponse:
        save(form.instance, request.user)
        messages.success(request, "Your choices are saved.")
        return redirect("package", season.slug)

    intro = f"These hold for every data package of {season.stream.program}."
    return form_page(request, form, act, "Own fields to publish", intro=intro)
