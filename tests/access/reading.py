"""Pages as a person reads them, and their forms as a browser would send them."""

from html.parser import HTMLParser

from reports.views.findings import PAGES
from surveys.ledgers.kinds import LEDGERS
from tests.access.routes import RANKS, ROUTES, every_route

_UNSEEN = {"script", "style", "template", "textarea"}
_TO_TYPE = {"code", "pre"}  # commands, and a sheet's column names
_INLINE = {"a", "b", "em", "i", "span", "strong"}
_NOT_PAGES = ("api:", "admin:", "manual", "entry-", "export-")


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self._parts, self._skipping, self._form, self._box = [], [], {}, None
        self.forms = []
        self.feed(html)
        self.text = " ".join("".join(self._parts).split())

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        if tag in _UNSEEN | _TO_TYPE:
            self._skipping.append(tag)
        said = [given[n] for n in ("aria-label", "title", "alt", "placeholder") if given.get(n)]
        self._parts += [*(f" {text} " for text in said), "" if tag in _INLINE else " "]
        self._note_control(tag, given)

    def _note_control(self, tag, given):
        if tag == "form":
            self.forms.append({})
            self._form = self.forms[-1]
        elif tag in ("select", "textarea"):
            self._box = given.get("name")
        elif tag == "option" and ("selected" in given or self._box not in self._form):
            self._form[self._box] = given.get("value", "")
        elif tag == "input" and "name" in given:
            is_tick = given.get("type") in ("checkbox", "radio")
            if not is_tick or "checked" in given:
                self._form[given["name"]] = given.get("value", "on" if is_tick else "")

    def handle_endtag(self, tag):
        if self._skipping[-1:] == [tag]:
            self._skipping.pop()
        self._parts.append("" if tag in _INLINE else " ")

    def handle_data(self, data):
        if self._skipping == ["textarea"]:
            self._form[self._box] = data.removeprefix("\n")
        elif not self._skipping:
            self._parts.append(data)

    def form_with(self, name):
        return next(form for form in self.forms if any(key.startswith(name) for key in form))


def read(office, role, path):
    """None if the address gives no page."""
    response = office.clients[role].get(path)
    is_page = response.status_code == 200 and "text/html" in response["Content-Type"]
    return Page(response.content.decode()) if is_page and not response.streaming else None


def pages_for(office, role):
    """The address and page of all that the role may open, for each kind of record and finding."""
    paths = []
    for name, pattern, _ in every_route():
        if name.startswith(_NOT_PAGES) or RANKS.index(ROUTES[name][0]) > RANKS.index(role):
            continue
        paths.append(office.path(pattern))
        if name == "findings-page":
            paths += [office.path(pattern, page=page) for page in PAGES]
        elif name in ("ledger", "ledger-row"):
            paths += [office.path(pattern, kind=k, uuid=office.row_of(k)) for k in LEDGERS]
    return {path: page for path in dict.fromkeys(paths) if (page := read(office, role, path))}
