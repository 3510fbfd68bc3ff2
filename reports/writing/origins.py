"""Say where a section's text came from."""

from django.utils import timezone

from reports.document import day
from reports.writing.texts import Layer, Scope, SectionText
from surveys.models import Season


def origin_of(season: Season, stored: SectionText) -> str:
    """A sentence, or nothing if the section has no text."""
    if (shown := stored.shown) is None:
        return ""
    whose = {
        Scope.SEASON: "this season's own text",
        Scope.STREAM: f"the standing text of {season.stream.name}",
        Scope.PROGRAM: "the program's standing text",
    }
    words = whose[shown.scope]
    if stored.hidden and shown.text:
        words += f", in place of {whose[stored.hidden.scope]}"
    elif stored.hidden:
        words = f"{whose[stored.hidden.scope]} is left out"
    return f"{words[0].upper()}{words[1:]}. {_last_saved(shown)}".strip()


def _last_saved(layer: Layer) -> str:
    if (last := layer.row.history.select_related("history_user").first()) is None:
        return ""
    by = f" by {last.history_user}" if last.history_user else ""
    return f"Saved{by} on {day(timezone.localdate(last.history_date))}."
