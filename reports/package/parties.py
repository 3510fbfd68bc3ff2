"""The people and the agency that a package credits. They are the report's, and none is invented."""

import re
from typing import NamedTuple

from reports.publication import Publication

_ORGANIZATION = re.compile(
    r"\b(agency|association|commission|council|department|district|inc|institute|llc|nation"
    r"|office|program|service|staff|team|tribes?|university)\b",
    re.IGNORECASE,
)
_SURNAME_FIRST = re.compile(r"(?P<surname>[^\s,]+),\s*(?P<given>[^,]+)")
# A surname keeps its particles and its suffix, as in “van der Berg” and “King Jr.”
_SURNAME_LAST = re.compile(
    r"(?P<given>[^,]+?)\s(?P<surname>(?:[a-z]+\s)*[A-Z][^\s,]*(?:,?\s(?:[JS]r\.?|I{2,3}|IV))?)"
)


class Party(NamedTuple):
    surname: str = ""
    given_names: str = ""
    organization: str = ""
    address: str = ""
    email: str = ""


def creators_of(publication: Publication) -> list[Party]:
    """An author's employer is not known, so only the contact has the agency."""
    authors = [_author(name) for name in publication.people]
    return authors or [Party(organization=publication.agency)]


def contact_of(publication: Publication) -> Party:
    address = ", ".join(filter(None, map(str.strip, publication.address.splitlines())))
    return Party(organization=publication.agency, address=address, email=publication.email)


def _author(name: str) -> Party:
    """A name that is in neither of the usual orders is kept whole."""
    if _ORGANIZATION.search(name):
        return Party(organization=name)
    parts = _SURNAME_FIRST.fullmatch(name) or _SURNAME_LAST.fullmatch(name)
    return Party(parts["surname"], parts["given"]) if parts else Party(name)
