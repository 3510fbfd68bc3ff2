"""PDF, by Typst. Text goes in as data, since text in the source would run as code."""

import base64
import json
import re
from dataclasses import dataclass, is_dataclass
from pathlib import Path

import typst

from reports import fonts
from reports.document import Cover, Document
from reports.formats import Progress
from reports.formats.fitting import Piece
from reports.formats.items import Listing, Pages
from reports.formats.paper import FIGURES_NOTE, Setter, clean, listings, on_pages, running_head

_TEMPLATE = Path(__file__).with_name("typst") / "report.typ"
_LONG_WORD = re.compile(r"\S{15,}")
_LONG_WORD_IN_TEXT = re.compile(r"\S{40,}")


@dataclass(frozen=True)
class _Report:
    """All that the template reads."""

    title: str
    details: list[str]
    head: tuple[str, str]
    is_brief: bool
    is_numbered: bool
    cover: Cover | None
    logo: bytes  # SVG
    listings: list[Listing]
    figures_note: str
    pages: list[Pages]
    fonts: list[str]
    warning: str


def render(document: Document, progress: Progress) -> bytes:
    items = list(Setter(document, "svg", progress).items())
    needed = fonts.cover(document)
    report = _Report(
        document.title,
        document.details,
        running_head(document),
        document.is_brief,
        document.is_numbered,
        document.cover,
        _logo(document.cover),
        listings(document, items),
        FIGURES_NOTE,
        on_pages(items),
        [font.family for font in needed.fonts],
        needed.warning(show_characters=False),
    )
    pdf = typst.compile(
        str(_TEMPLATE),
        root=str(_TEMPLATE.parent),
        font_paths=[str(fonts.usual_folder()), *(str(font.path.parent) for font in needed.fonts)],
        ignore_system_fonts=True,
        sys_inputs={"report": json.dumps(_as_json(report, _LONG_WORD_IN_TEXT))},
    )
    assert isinstance(pdf, bytes)
    return pdf


def _logo(cover: Cover | None) -> bytes:
    """Typst cannot read base64, but it can read an SVG that holds it."""
    if cover is None or (logo := cover.fitted_logo()) is None:
        return b""
    size = f'width="{logo.width:.1f}pt" height="{logo.height:.1f}pt"'
    source = f"data:image/png;base64,{base64.b64encode(logo.png).decode()}"
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" {size}><image {size} href="{source}"/></svg>'
    ).encode()


def _as_json(value: object, long_word: re.Pattern[str]) -> object:
    """Each dataclass says what type it is."""
    if isinstance(value, str):
        return long_word.sub(_breakable, clean(value))
    if isinstance(value, bytes):
        return value.decode()
    if isinstance(value, list | tuple):
        return [_as_json(each, long_word) for each in value]
    if not is_dataclass(value):
        return value
    fields = vars(value) | {"type": type(value).__name__.lower()}
    if isinstance(value, Piece):
        fields |= {"runs": value.runs(), "gaps": value.gaps}
        long_word = _LONG_WORD
    return {name: _as_json(each, long_word) for name, each in fields.items()}


def _breakable(word: re.Match[str]) -> str:
    """A zero-width space lets a very long word wrap."""
    return re.sub(r"([^\s/-]{12})(?=[^\s/-]{3})", "\\1\u200b", word[0])
