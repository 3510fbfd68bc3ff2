"""Where each page stands: its tab, the way back from it, and its part of the manual."""

from collections.abc import Mapping
from typing import NamedTuple

from django.http import HttpRequest
from django.urls import reverse

from surveys.access import ANALYSE, ENTER, READ, Roles, role_in
from surveys.models import Season
from surveys.review import count_open


class Tab(NamedTuple):
    label: str
    route: str
    roles: Roles


TABS = {
    "overview": Tab("Overview", "season", READ),
    "data": Tab("Data", "ledgers", ENTER),
    "review": Tab("Review", "review", ANALYSE),
    "estimate": Tab("Estimate", "runs", ANALYSE),
    "report": Tab("Report", "report", READ),
}
_SET_UP = Tab("Set-up", "setup", ANALYSE)


class Place(NamedTuple):
    """`manual` is a file of docs/ and an anchor. `under` is the page above, if it is not the tab's."""

    tab: str
    manual: str
    under: str = ""


# Routes, by their names in urls.py. A page outside a season has no tab.
_PLACES = {
    "season": Place("overview", "biologists#overview"),
    "ledgers": Place("data", "biologists#data"),
    "entry": Place("data", "crews"),
    "records": Place("data", "biologists#data"),
    "record edit-record exclude-record restore-record": Place("data", "files#checks", "records"),
    "new-table table": Place("data", "files#the-mark-recovery-table"),
    "coverage": Place("data", "biologists#data"),
    "survey remove-survey": Place("data", "biologists#data", "coverage"),
    "photos": Place("data", "biologists#photographs"),
    "photo attach-photo move-photo": Place("data", "biologists#photographs", "photos"),
    "ledger new-flight flight": Place("data", "other-files#columns"),
    "ledger-row": Place("data", "other-files#columns", "ledger"),
    "redd": Place("data", "redds#what-counts"),
    "dewatering": Place("data", "redds#dewatering"),
    "redd-settings": Place("data", "redds#emergence", "dewatering"),
    "map": Place("data", "maps#the-map"),
    "map-table": Place("data", "maps#the-map", "map"),
    "uploads": Place("data", "uploads"),
    "upload": Place("data", "uploads#the-account", "uploads"),
    "upload-rows": Place("data", "uploads#the-account", "upload"),
    "upload-escapemr": Place("data", "files#escapemrs-files", "uploads"),
    "paper-sheet": Place("data", "crews#typing-up-paper-sheets", "uploads"),
    "new-profile profile": Place("data", "sources#profiles", "uploads"),
    "findings findings-page cutoffs": Place("data", "river-totals#composition"),
    "rmis": Place("data", "publishing#rmis-worksheets"),
    "rmis-codes": Place("data", "publishing#rmis-worksheets", "rmis"),
    "package": Place("report", "publishing#the-data-package"),
    "package-choices": Place("report", "publishing#the-data-package", "package"),
    "review held": Place("review", "biologists#review"),
    "held-row": Place("review", "uploads#holding-bad-rows"),
    "runs run run-part": Place("estimate", "biologists#estimate"),
    "approve reopen": Place("estimate", "biologists#approve"),
    "recipe recipe-split recipe-preset": Place("estimate", "river-totals"),
    "new-recipe-component recipe-component": Place("estimate", "river-totals"),
    "new-recipe-step recipe-step": Place("estimate", "river-totals#steps"),
    "report draft-report file": Place("report", "biologists#report"),
    "report-text": Place("report", "writing#editing"),
    "report-cover": Place("report", "writing#the-cover"),
    "publishing": Place("", "writing#the-cover", "account"),
    "bulletin bulletin-file": Place("report", "managers#the-weekly-bulletin"),
    "setup stream protocol new-reach reach": Place("setup", "biologists#set-up"),
    "gauges": Place("setup", "gauges"),
    "add-periods new-period period": Place("setup", "biologists#set-up"),
    "new-own-field own-field": Place("setup", "biologists#your-own-fields"),
    "river new-river-file": Place("setup", "maps#the-rivers-line"),
    "river-file upload-markers river-tolerance": Place("setup", "maps#the-rivers-line", "river"),
    "start-reaches start-periods start-crews": Place("setup", "biologists#starting-a-season"),
    "home seasons": Place("", "biologists#set-up"),
    "new-season": Place("", "biologists#starting-a-season", "seasons"),
    "from-files": Place("", "biologists#last-years-files", "seasons"),
    "rivers summary": Place("", "managers#reading-the-figures"),
    "history": Place("", "other-files#grandtab"),
    "trend import-history new-figure figure new-stream stream-order": Place(
        "", "other-files#grandtab", "history"
    ),
    "manual-page": Place("", "", "manual"),
    "plan": Place("", "methods#planning"),
    "account program new-program": Place("", "managers#people"),
    "change-password add-person member": Place("", "managers#people", "account"),
}
PLACES = {route: place for routes, place in _PLACES.items() for route in routes.split()}
_NOWHERE = Place("", "")

# The pages that others stand under: what to call each, and which of an address's parts it takes.
_ABOVE = {
    "records": ("Carcasses", ["slug"]),
    "coverage": ("Surveys", ["slug"]),
    "photos": ("Photographs", ["slug"]),
    "ledger": ("The list", ["slug", "kind"]),
    "dewatering": ("Emergence and dewatering", ["slug"]),
    "map": ("Map", ["slug"]),
    "uploads": ("Uploads", ["slug"]),
    "upload": ("The upload", ["slug", "pk"]),
    "river": ("River line and miles", ["slug"]),
    "rmis": ("RMIS worksheets", ["slug"]),
    "package": ("Data package", ["slug"]),
    "seasons": ("Seasons", []),
    "manual": ("Manual", []),
    "history": ("History", []),
    "account": ("Account", []),
}
_SAME_AS_ITS_TAB = ("draft-report", "recipe")


class Link(NamedTuple):
    label: str
    url: str
    is_current: bool = False
    waiting: int = 0


class Navigation:
    """What base.html shows around a page. Nothing is looked up until a template asks."""

    def __init__(self, request: HttpRequest) -> None:
        match = request.resolver_match
        # One address may show another's page, as a manager's home shows Rivers.
        self.route = getattr(request, "shown_as", match.view_name if match else "")
        self.parts: Mapping[str, object] = match.kwargs if match else {}
        self.season: Season | None = getattr(request, "season", None)
        self.place = PLACES.get(self.route, _NOWHERE)

    def tabs(self) -> list[Link]:
        return [link for name, tab in TABS.items() if (link := self._link(name, tab))]

    def set_up(self) -> Link | None:
        return self._link("setup", _SET_UP)

    def trail(self) -> list[Link]:
        """The pages above this one, from its tab down."""
        trail, route = [], self.place.under
        while route:
            label, needs = _ABOVE[route]
            trail.append(Link(label, reverse(route, kwargs={n: self.parts[n] for n in needs})))
            route = PLACES.get(route, _NOWHERE).under
        tab = self._tab()
        if tab and self.season and self.route not in (tab.route, *_SAME_AS_ITS_TAB):
            trail.append(Link(tab.label, reverse(tab.route, args=[self.season.slug])))
        return trail[::-1]

    def help(self) -> str:
        """The address of this page's part of the manual."""
        chapter, mark, anchor = self.place.manual.partition("#")
        return reverse("manual-page", args=[chapter]) + mark + anchor if chapter else ""

    def _tab(self) -> Tab | None:
        """Someone who may see a page but not its tab came to it from Overview."""
        if not self.season or not self.place.tab:
            return None
        tab = TABS.get(self.place.tab, _SET_UP)
        return tab if role_in(self.season) in tab.roles else TABS["overview"]

    def _link(self, name: str, tab: Tab) -> Link | None:
        if not self.season or role_in(self.season) not in tab.roles:
            return None
        waiting = count_open(self.season) if name == "review" else 0
        url = reverse(tab.route, args=[self.season.slug])
        return Link(tab.label, url, tab == self._tab(), waiting)


def around(request: HttpRequest) -> dict[str, Navigation]:
    """Context for every page."""
    return {"around": Navigation(request)}
