"""Fonts for the characters that the usual one lacks, and a warning when there are none."""

import json
import unicodedata
from functools import cache, lru_cache
from pathlib import Path
from typing import NamedTuple

from reports.document import Document, Figure, RiverMap
from reports.formats import FORMATS
from surveys.sheets.problems import some

USUAL_FAMILY = "DejaVu Sans"  # comes with matplotlib, and covers Latin, Greek and Cyrillic

_UNDRAWN = ("Cc", "Cf", "Zs", "Zl", "Zp")  # Unicode's categories of controls and spaces
_STAND_INS = ("lastresort", "adobeblank")  # they claim every character, and draw a box or nothing
_MOST_NAMED = 12


class Font(NamedTuple):
    path: Path
    family: str


class Cover(NamedTuple):
    """The system's fonts that some text needs, and the characters that none of them has."""

    fonts: tuple[Font, ...] = ()
    missing: str = ""

    def warning(self, show_characters: bool = True) -> str:
        """Blank if nothing is missing. Paper cannot show the characters, so it gives their codes."""
        if not self.missing:
            return ""
        names = (
            f"{c} (U+{ord(c):04X})" if show_characters and c.isprintable() else f"U+{ord(c):04X}"
            for c in self.missing
        )
        return (
            f"Escapement's computer has no font for {some(names, _MOST_NAMED)}, so "
            f"PDFs and charts show boxes in their place. Install a font that has them there, such "
            f"as Noto Sans CJK for Chinese, Japanese and Korean, or Noto Sans for another script "
            f"(on Debian, fonts-noto-cjk or fonts-noto-core). Then make the report again."
        )


def usual_folder() -> Path:
    import matplotlib  # here, so that commands which draw nothing start quickly

    return Path(matplotlib.get_data_path()) / "fonts" / "ttf"


def cover(content: object) -> Cover:
    """For all the text in a string, a document, or any part of one."""
    text = json.dumps(content, ensure_ascii=False, default=vars)
    wanted = "".join(c for c in dict.fromkeys(text) if _needs_another_font(c))
    if not wanted:
        return Cover()
    from matplotlib import font_manager

    # Listed afresh, so that a font is used as soon as it is installed.
    return _cover(wanted, tuple(sorted(font_manager.findSystemFonts())))


def warning_for(document: Document, kind: str) -> str:
    """Only a PDF's text is drawn here. Word and HTML leave all but the charts to the reader's fonts."""
    if kind == "pdf":
        return cover(document).warning()
    figures = [block for block in document.blocks() if isinstance(block, Figure | RiverMap)]
    return cover(figures).warning() if FORMATS[kind].has_charts else ""


def _needs_another_font(character: str) -> bool:
    return not (
        character.isascii()
        or unicodedata.category(character) in _UNDRAWN
        or "VARIATION SELECTOR" in unicodedata.name(character, "")
        or ord(character) in _usual_characters()
    )


@cache
def _usual_characters() -> frozenset[int]:
    from matplotlib.ft2font import FT2Font

    return frozenset(FT2Font(str(usual_folder() / "DejaVuSans.ttf")).get_charmap())


class _Offer(NamedTuple):
    font: Font
    characters: set[str]
    is_plain: tuple[bool, bool]  # regular, and without serifs


@lru_cache(maxsize=64)
def _cover(wanted: str, paths: tuple[str, ...]) -> Cover:
    offers = [offer for path in paths if (offer := _offer(path, wanted))]
    fonts, lacking = [], set(wanted)
    while useful := [offer for offer in offers if offer.characters & lacking]:
        best = max(useful, key=lambda offer: (len(offer.characters & lacking), offer.is_plain))
        fonts.append(best.font)
        lacking -= best.characters
    return Cover(tuple(fonts), "".join(c for c in wanted if c in lacking))


def _offer(path: str, wanted: str) -> _Offer | None:
    from matplotlib.ft2font import FT2Font

    try:
        face = FT2Font(path)
    except (OSError, RuntimeError):
        return None
    family = face.family_name
    if not face.scalable or family.lower().replace(" ", "").lstrip(".").startswith(_STAND_INS):
        return None
    characters = {c for c in wanted if face.get_char_index(ord(c))}
    is_plain = face.style_name in ("Regular", "Book"), "Serif" not in family
    return _Offer(Font(Path(path), family), characters, is_plain)
