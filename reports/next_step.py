"""The one thing that someone should do next in a season, by their role and its state."""

from typing import NamedTuple

from django.urls import reverse

from estimates import saved
from estimates.figure import SeasonFigure
from estimates.models import EstimateRun
from estimates.river.recipes import recipe_in_force, stored_recipe
from surveys.access import ANALYSE, ENTER, role_in
from surveys.ledgers.kinds import LEDGERS
from surveys.models import Season, Status
from surveys.sheets.problems import counted

# Records that can give a figure once a biologist has chosen how.
_OTHER_SURVEYS = ("angler-counts", "counts", "figures")


class State(NamedTuple):
    figure: SeasonFigure
    unfinished: EstimateRun | None = None
    to_review: int = 0


class NextStep(NamedTuple):
    why: str
    label: str
    url: str
    is_post: bool = False
    is_start: bool = False  # the season is empty, so the other ways to begin are offered too
    is_set_up: bool = False


def next_step(season: Season, state: State) -> NextStep:
    if season.is_locked:
        return _download(season, "The figure is final, and the season's data are locked.")
    if role_in(season) in ANALYSE:
        return _for_biologists(season, state)
    if role_in(season) in ENTER:
        return _for_crews(season)
    if state.figure.run:
        return _download(season, "The figure is preliminary, so it may still change.")
    why = "The figure will appear here when a biologist approves one."
    return NextStep(why, "See the other rivers", reverse("rivers"))


def _at(season: Season, route: str) -> str:
    return reverse(route, args=[season.slug])


def _download(season: Season, why: str) -> NextStep:
    url = reverse("report-file", args=[season.slug, "pdf"])
    return NextStep(why, "Download the report (PDF)", url)


def _for_crews(season: Season) -> NextStep:
    if season.passagecount_set.exists() and not saved.has_carcass_data(season):
        return NextStep("Send the counter's latest days.", "Upload counts", _at(season, "uploads"))
    if not season.reach_uses.exists():
        why = "A biologist has not set up the reaches yet, but a sheet can be sent."
        return NextStep(why, "Upload a sheet", _at(season, "uploads"))
    return NextStep("Entry works with no signal.", "Enter a survey", _at(season, "entry"))


def _for_biologists(season: Season, state: State) -> NextStep:
    figure, newest, estimate = state.figure, state.unfinished, _at(season, "runs")
    if state.to_review:
        why = "Doubtful and held records can move the figure, so settle them first."
        return NextStep(why, f"Review {counted(state.to_review, 'doubt')}", _at(season, "review"))
    if newest and newest.status != Status.FAILED:
        why = "The estimate is being worked out. Meanwhile, check how it is made."
        return NextStep(why, "See the method and steps", estimate)
    if figure.run is None and (first := _choice_of_method(season, has_failed=bool(newest))):
        return first
    if newest:
        why = "The season's method and steps give no figure from the data as they stand."
        return NextStep(why, "See what the estimate needs", estimate)
    if figure.run is None or figure.run.is_out_of_date:
        why = (
            "The records have changed since the estimate." if figure.run else "The season has data."
        )
        return NextStep(why, "Estimate", _at(season, "follow-recipe"), is_post=True)
    if not figure.is_approved:
        why = "Managers and crews see only an approved figure."
        return NextStep(why, "Check and approve", f"{estimate}#approval")
    why = "The figure is approved as preliminary. Once all the data are in, approve it as final."
    return NextStep(why, "Read the report", _at(season, "report"))


def _choice_of_method(season: Season, has_failed: bool) -> NextStep | None:
    """For a season with no figure, where Escapement cannot choose how to make one."""
    if recipe_in_force(season).components or (saved.has_carcass_data(season) and not has_failed):
        return None
    if season.livecount_set.exists():
        why = "Live counts need a method, and a survey life or a factor."
        return NextStep(why, "Choose a live-count method", _at(season, "runs"))
    if season.reddcount_set.exists() or season.reddsighting_set.exists():
        url = reverse("recipe-preset", args=[season.slug, stored_recipe(season)[1]])
        return NextStep("Redds need a number of fish for each.", "Choose the steps", url)
    if saved.has_carcass_data(season):
        return None
    if any(LEDGERS[kind].rows(season).exists() for kind in _OTHER_SURVEYS):
        why = "The season has counts. Choose which of them make its figure."
        return NextStep(why, "Choose how to estimate", _at(season, "runs"))
    if season.reach_uses.exists() and season.periods.exists():
        why = "The season is set up. The estimate follows as surveys come in."
        return NextStep(why, "Enter a survey", _at(season, "entry"), is_start=True, is_set_up=True)
    why = "Bring in a finished season's files, or set up reaches and periods for the crews."
    return NextStep(why, "Upload a sheet or a database", _at(season, "uploads"), is_start=True)
