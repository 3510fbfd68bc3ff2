"""The draft as the Report tab shows it: every section with its place to write."""

from typing import NamedTuple

from reports.document import Document, Section
from reports.outline import OUTLINE
from reports.writing.names import Names
from reports.writing.origins import origin_of
from reports.writing.revisions import Published
from reports.writing.texts import texts_of
from surveys.models import Season


class Place(NamedTuple):
    has_text: bool
    is_waiting: bool  # it is shown even with nothing in it
    origin: str
    gaps: list[str]
    is_unissued: bool  # the approved download lacks it


def with_room_to_write(document: Document) -> list[Section]:
    """Adds the sections that wait for someone's text, which a download leaves out."""
    found = {section.key: section for section in document.sections}
    return [
        found.get(key) or Section(key, entry.title, [])
        for key, entry in OUTLINE.items()
        if key in found or _waits_for_text(key)
    ]


def _waits_for_text(key: str) -> bool:
    return bool(OUTLINE[key].standing) or key == "discussion"


def places_of(season: Season, names: Names, state: Published | None) -> dict[str, Place]:
    return {
        key: Place(
            bool(stored.text),
            _waits_for_text(key),
            origin_of(season, stored),
            names.gaps(stored.text),
            state is not None and key in state.edited_sections,
        )
        for key, stored in texts_of(season).items()
    }
