"""What the records show, as they stand: composition, redds, hatchery fish and conditions."""

from typing import Any, NamedTuple

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect

from estimates.composition.fish import season_fish
from estimates.composition.lengths import BIN_MM, bin_edges, frequencies, suggested_cutoff
from estimates.figure import figure_of
from reports.forms import CutoffForm
from reports.seasons import live_sections
from reports.sections.carcasses import SEXES
from reports.views.charts import sections_page
from surveys import setup
from surveys.access import ANALYSE, ENTER, Request, season_view
from surveys.changes.writing import check_version
from surveys.models import Season
from surveys.views.base import form_page, posted


class Findings(NamedTuple):
    title: str
    shows: str
    sections: tuple[str, ...]
    needs: str  # what an empty page asks for


PAGES = {
    "composition": Findings(
        "Composition",
        "Sex, length, age and spawning",
        ("sex-and-age", "age-correction", "lengths", "spawning", "eggs"),
        "carcasses with a sex or a length",
    ),
    "distribution": Findings(
        "Timing and place",
        "Carcasses by period and reach",
        ("carcasses", "survey-life"),
        "carcass records",
    ),
    "redds": Findings(
        "Redd findings", "When and where fish spawned", ("redds",), "redd counts or single redds"
    ),
    "hatchery": Findings(
        "Hatchery fish",
        "Ad-clips, coded-wire tags and the RMIS worksheets",
        ("hatchery",),
        "head-tag readings, and RMIS's release file",
    ),
    "conditions": Findings(
        "Conditions",
        "Flow, temperature and clarity",
        ("conditions",),
        "surveys' conditions, or daily flows",
    ),
}


@season_view(ENTER)
def findings(request: Request, season: Season, page: str = "composition") -> HttpResponse:
    if page not in PAGES:
        raise Http404("There is no such page.")
    title, _, keys, needs = PAGES[page]
    context = {"title": title, "needs": needs, "here": page}
    return sections_page(
        request,
        "reports/findings.html",
        lambda: live_sections(season, figure_of(season).run, keys),
        lambda: dict(context),
    )


@season_view(ANALYSE)
def cutoffs(request: Request, season: Season) -> HttpResponse:
    form = CutoffForm(season, posted(request))

    def act() -> HttpResponse:
        check_version(season.version, form.cleaned_data["version"])
        if form.has_changed():
            lengths = {(sex, ""): form.cleaned_data[sex] for sex in SEXES}
            setup.save_protocol(season, lengths, request.user)
        messages.success(request, "The cut-offs are saved.")
        return redirect("findings", season.slug)

    fish = season_fish(season)
    fish = fish[fish["length"].between(season.shortest_mm, season.longest_mm)]
    charts = (
        []
        if fish.empty
        else [_histogram(fish, sex, season.species) | {"field": form[sex]} for sex in SEXES]
    )
    return form_page(
        request, form, act, "Grilse cut-offs", template="reports/cutoffs.html", charts=charts
    )


def _histogram(every: Any, sex: str, species: str) -> dict[str, Any]:
    """In percent of the drawing's width and height, so that it fits any screen."""
    fish, edges = every[every["sex"] == sex], bin_edges(every)
    counts, span = frequencies(fish, edges), edges[-1] - edges[0]
    tallest = max(*counts, 1)
    return {
        "name": SEXES[sex],
        "low": int(edges[0]),
        "high": int(edges[-1]),
        "tallest": tallest,
        "class_width": BIN_MM,
        "width": 100 * BIN_MM / span,
        "bars": [
            (
                100 * (edge - edges[0]) / span,
                100 * n / tallest,
                100 - 100 * n / tallest,
                int(edge),
                n,
            )
            for edge, n in zip(edges, counts, strict=False)
            if n
        ],
        "ticks": [
            (100 * (mm - edges[0]) / span, mm)
            for mm in range(200, 2000, 100)
            if edges[0] + span / 25 < mm < edges[-1] - span / 25
        ],
        "lengths": " ".join(
            f"{mm:g}:{n:g}" for mm, n in fish.groupby("length")["fish"].sum().items()
        ),
        "suggested": suggested_cutoff(fish, species),
    }
