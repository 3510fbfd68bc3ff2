"""Edit a section's text. The Report tab shows this in place, and without JavaScript it is a page."""

from typing import NamedTuple

from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import redirect_to_login
from django.http import Http404, HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render
from django.urls import reverse

from reports import seasons
from reports.formats.html import html_of
from reports.outline import OUTLINE
from reports.writing import texts
from reports.writing.assembly import names_of
from reports.writing.forms import PlainTextForm, TextForm
from reports.writing.markup import names_in, to_prose
from reports.writing.names import Names
from reports.writing.origins import origin_of
from reports.writing.revisions import Published, issue_revision, published
from surveys.access import ANALYSE, Request, season_view
from surveys.models import Season
from surveys.sheets.problems import InputError
from surveys.views.base import form_page, posted, reporting


class Preview(NamedTuple):
    html: str
    warnings: list[str]


@login_not_required
def text(request: HttpRequest, slug: str, section: str) -> HttpResponse:
    """Someone who was signed out while typing gets their words back, and nothing else."""
    if request.user.is_authenticated:
        return _edit(request, slug, section=section)
    if typed := request.POST.get("text"):
        message = "You were signed out, so nothing was saved. Sign in, and open the text again."
        return render(request, "403.html", {"exception": message, "typed": typed}, status=403)
    return redirect_to_login(request.get_full_path())


@season_view(ANALYSE)
def _edit(request: Request, season: Season, section: str) -> HttpResponse:
    if section not in OUTLINE:
        raise Http404("There is no such section.")
    if "version" in request.POST:
        return _save_plain(request, season, section)
    stored, data = texts.texts_of(season)[section], posted(request)
    action = request.POST.get("action", "save")
    if data and action == "insert":  # with JavaScript, it goes in at the cursor instead
        data = _with(data, text=f"{data.get('text', '')} {data.get('insert', '')}".strip())
    form = TextForm(season, stored, data)
    if not (action in ("save", "issue", "follow") and form.is_valid()):
        return _editor(request, season, stored, form)
    try:
        _save(request, season, section, form, action)
    except InputError as error:
        # Now that they have been shown the other text, saving again may replace it.
        stored = texts.texts_of(season)[section]
        form = TextForm(season, stored, _with(request.POST, seen=stored.stamp))
        form.add_error(None, str(error))
        return _editor(request, season, stored, form, has_clashed=True)
    return _back_to(season, section)


def _save(request: Request, season: Season, section: str, form: TextForm, action: str) -> None:
    given, user = form.cleaned_data, request.user
    if action == "follow":
        texts.follow_standing(season, section, seen=given["seen"], user=user)
        return
    before = published(season) if action == "issue" else None
    texts.write(season, section, given["text"], scope=given["scope"], seen=given["seen"], user=user)
    if before and before.wording.stamp != request.POST.get("wording"):
        messages.warning(
            request,
            "Your text is saved, but someone has made other edits since you opened it. "
            "No revision was issued: check the edits, and issue it.",
        )
    elif before:
        with reporting(request):
            issue_revision(season, user=user, note=given["note"])


def _save_plain(request: Request, season: Season, section: str) -> HttpResponse:
    form = PlainTextForm(request.POST)

    def act() -> HttpResponse:
        seasons.save_text(season, section, user=request.user, **form.cleaned_data)
        return redirect("draft-report", season.slug)

    return form_page(request, form, act, f"Text for “{OUTLINE[section].title}”")


def _back_to(season: Season, section: str) -> HttpResponse:
    return redirect(f"{reverse('draft-report', args=[season.slug])}?saved={section}#{section}")


def _with(data: QueryDict, **values: str) -> QueryDict:
    changed = data.copy()
    for name, value in values.items():
        changed[name] = value
    return changed


def _editor(
    request: Request,
    season: Season,
    stored: texts.SectionText,
    form: TextForm,
    has_clashed: bool = False,
) -> HttpResponse:
    names, state = names_of(seasons.draft_findings(season)), published(season)
    typed = (form["text"].value() or "")[: form.MOST_CHARACTERS]
    preview = _preview(typed, names, state)
    if form["scope"].value() in ("stream", "program") and str(season.year) in typed:
        preview.warnings.append(
            f"This text carries over to other years, where it will still say {season.year}. "
            "For the season's year, put {year}."
        )
    is_in_place = bool(request.headers.get("HX-Request"))
    if is_in_place and form.is_bound:
        return render(request, "reports/writing/preview.html", {"preview": preview})
    context = {
        "form": form,
        "stored": stored,
        "title": f"Text for “{OUTLINE[stored.key].title}”",
        "origin": origin_of(season, stored),
        "preview": preview,
        "names": names,
        "published": state,
        "has_clashed": has_clashed,
    }
    return render(request, f"reports/writing/{'editor' if is_in_place else 'page'}.html", context)


def _preview(typed: str, names: Names, state: Published | None) -> Preview:
    warnings = names.gaps(typed)
    for name in names_in(typed) if state else []:
        if state and (approved := state.names.fill(name)) != names.fill(name):
            warnings.append(f"A revision keeps the approved report's {{{name}}}: {approved}.")
    return Preview(html_of(to_prose(typed, names.fill)), warnings)
