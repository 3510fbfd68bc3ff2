"""Typeset an equation as a picture."""

import io
import threading
from functools import lru_cache
from typing import NamedTuple

_SIZE = 11  # points, as the text is
_WIDEST = 450  # points, which leaves room for its number
_BORDER = 2
_typesetting = threading.Lock()  # matplotlib has one parser for all threads


class Typeset(NamedTuple):
    image: bytes
    width: float  # points
    height: float


@lru_cache(maxsize=256)
def typeset(tex: str, kind: str) -> Typeset:
    # Imported here, so that commands which draw nothing start quickly.
    from matplotlib.figure import Figure
    from matplotlib.font_manager import FontProperties
    from matplotlib.textpath import text_to_path

    # Mathtext sets \frac small, as if it stood in a line of text.
    math = "$" + tex.strip("$").replace(r"\frac", r"\dfrac") + "$"
    font = FontProperties(size=_SIZE, math_fontfamily="stix")
    output = io.BytesIO()
    with _typesetting:
        width, height, depth = text_to_path.get_text_width_height_descent(math, font, True)
        width, height = width + 2 * _BORDER, height + 2 * _BORDER
        figure = Figure((width / 72, height / 72))
        figure.text(
            _BORDER / width, (_BORDER + depth) / height, math, fontproperties=font, parse_math=True
        )
        metadata = {"Date": None} if kind == "svg" else None
        figure.savefig(output, format=kind, dpi=400, transparent=True, metadata=metadata)
    shrink = min(1, _WIDEST / width)
    return Typeset(output.getvalue(), float(width * shrink), float(height * shrink))
