"""An equation as a picture, and in words for someone who cannot see it."""

import io
import re
import threading
from functools import lru_cache
from typing import NamedTuple

_SIZE = 11  # points, as the text is
_WIDEST = 450  # points, which leaves room for its number
_BORDER = 2
_typesetting = threading.Lock()  # matplotlib has one parser for all threads

# Each rewrites a group with no braces inside it, so they work from the innermost outwards.
_GROUPS = {
    r"\\hat\{([^{}]*)\}": r"\1 hat ",
    r"\\mathrm\{([^{}]*)\}": r"\1",
    r"\\sqrt\{([^{}]*)\}": r" root of (\1)",
    r"\\frac\{([^{}]*)\}\{([^{}]*)\}": r" (\1) over (\2) ",
    r"(\\sum|\\prod)_\{([^{}]*)\}\^\{([^{}]*)\}": r"\1 from \2 to \3 of ",
    r"(\\sum|\\prod|\\max)_(?:\{([^{}]*)\}|(\w))(?!\^)": r"\1 over \2\3 of ",
    r"(?<!\\sum)(?<!\\prod)_(?:\{([^{}]*)\}|(\w))": r" sub \1\2 ",
    r"(?<!\})\^(?:\{([^{}]*)\}|(\w))": r" to the power \1\2 ",
}
_WORDS = {"geq": "≥", "left": "", "prod": "product", "qquad": "", "right": "", "sim": "follows"}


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


def spoken(tex: str) -> str:
    r"""The picture's alternative text.

    >>> spoken(r"\hat{E} = \sum_{j=1}^{S-1} \frac{n_j}{\hat{\phi}^2}")
    'Equation: E hat = sum from j = 1 to S − 1 of (n sub j) over (phi hat to the power 2)'
    """
    before = ""
    while tex != before:
        before = tex
        for pattern, words in _GROUPS.items():
            tex = re.sub(pattern, words, tex)
    tex = re.sub(
        r"\\([a-z]+|,)", lambda found: f" {_WORDS.get(found[1], found[1].strip(','))} ", tex
    )
    tex = re.sub(r"([-+=])", r" \1 ", tex).replace("-", "−")
    return "Equation: " + re.sub(r"(?<=\() | (?=[),])", "", " ".join(tex.split()))
