"""PDF, by Typst. Text goes in as data, since text in the source would run as code."""

import json
import re
from pathlib import Path
from typing import Any

import typst

from reports import fonts
from reports.document import Document, Text
from reports.formats import Progress
from reports.formats.paper import Picture, clean, items

_TEMPLATE = Path(__file__).with_name("report.typ")
_LONG_WORD = re.compile(r"\S{15,}")


def render(document: Document, progress: Progress) -> bytes:
    content = []
    for item in items(document, "svg", progress):
        fields = vars(item) if isinstance(item, Text) else item._asdict()
        shown = {name: _breakable(value) for name, value in fields.items() if name != "image"}
        image = {"image": item.image.decode()} if isinstance(item, Picture) else {}
        content.append({"type": type(item).__name__.lower(), **shown, **image})
    data = {"title": _breakable(document.title), "details": _breakable(document.details)}
    cover = fonts.cover(document)
    data["fonts"] = [font.family for font in cover.fonts]
    data["warning"] = cover.warning(show_characters=False)
    pdf = typst.compile(
        str(_TEMPLATE),
        root=str(_TEMPLATE.parent),
        font_paths=[str(fonts.usual_folder()), *(str(font.path.parent) for font in cover.fonts)],
        sys_inputs={"report": json.dumps(data | {"items": content, "brief": document.is_brief})},
    )
    assert isinstance(pdf, bytes)
    return pdf


def _breakable(value: Any) -> Any:
    """A zero-width space lets a very long word wrap in a narrow column."""
    if isinstance(value, list):
        return [_breakable(each) for each in value]
    if not isinstance(value, str):
        return value
    return _LONG_WORD.sub(
        lambda found: re.sub(r"([^\s/-]{12})(?=[^\s/-]{3})", "\\1\u200b", found[0]), clean(value)
    )
