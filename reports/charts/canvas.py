"""One look for every chart."""

import io
import textwrap
import threading
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from reports import fonts
from surveys.sheets.problems import some

if TYPE_CHECKING:
    from matplotlib.axes import Axes

# From Okabe and Ito's palette, which stays distinct with any common colour blindness.
BLUE, ORANGE, GREEN, SKY, PURPLE, GREY = (
    "#0072b2",
    "#d55e00",
    "#009e73",
    "#9fd0ee",
    "#cc79a7",
    "#8a979b",
)
INK = "#16262c"

WIDTHS = {"narrow": 3.5, "half": 5.4, "wide": 10.8}  # inches: about 100 px each on a page
_CHARACTERS_AN_INCH = 11  # of a chart's height, for the label beside its axis

_STYLE: dict[Any, Any] = {
    "axes.axisbelow": True,
    "axes.edgecolor": GREY,
    "axes.grid": True,
    "axes.grid.axis": "y",
    "axes.spines.left": False,
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.labelcolor": INK,
    "axes.titley": 1.0,  # finding a place for a title is slow, even where there is none
    "font.size": 9,
    "grid.color": "#e3e8e8",
    "legend.frameon": False,
    "svg.hashsalt": "escapement",
    "text.color": INK,
    "text.parse_math": False,  # users' text is never a formula
    "xtick.color": GREY,
    "xtick.labelcolor": INK,
    "ytick.labelcolor": INK,
    "ytick.major.size": 0,
}
_drawing = threading.Lock()  # matplotlib's settings are global


@dataclass(frozen=True)
class Chart:
    title: str
    draw: Callable[["Axes"], None]
    height: float = 3.0

    def render(self, width: float, kind: str = "svg") -> bytes:
        image, text = self._drawn(width, kind, fonts.Cover())
        # A chart's text is known only once it is drawn. Few need a second font, and a second try.
        cover = fonts.cover(text)
        return self._drawn(width, kind, cover)[0] if cover.fonts or cover.missing else image

    def _drawn(self, width: float, kind: str, cover: fonts.Cover) -> tuple[bytes, list[str]]:
        # Imported here, so that commands which draw nothing start quickly.
        from matplotlib import rc_context
        from matplotlib.figure import Figure
        from matplotlib.layout_engine import ConstrainedLayoutEngine
        from matplotlib.text import Text

        output = io.BytesIO()
        with _drawing, rc_context(_style(cover)), warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not")
            figure = Figure((width, self.height), layout="constrained")
            self.draw(figure.subplots())
            if cover.missing:
                codes = some((f"U+{ord(character):04X}" for character in cover.missing), 2)
                figure.supxlabel(f"Install a font on the server for {codes}.", size=7)
            # Laid out here, since `savefig` would draw it all a second time to do that.
            ConstrainedLayoutEngine().execute(figure)
            figure.set_layout_engine(None)
            figure.savefig(
                output, format=kind, dpi=160, metadata={"Date": None} if kind == "svg" else None
            )
        return output.getvalue(), [text.get_text() for text in figure.findobj(Text)]


def _style(cover: fonts.Cover) -> dict[Any, Any]:
    from matplotlib.font_manager import fontManager

    # matplotlib lists the system's fonts only once, when it is first used.
    for path in {str(font.path) for font in cover.fonts} - {f.fname for f in fontManager.ttflist}:
        fontManager.addfont(path)
    return _STYLE | {"font.family": [fonts.USUAL_FAMILY, *(font.family for font in cover.fonts)]}


def is_narrow(axes: "Axes") -> bool:
    return bool(axes.figure.bbox.width / axes.figure.dpi < 4)


def label(axes: "Axes", x: str, y: str, thousands: str = "y", whole_x: bool = False) -> None:
    upright_characters = int(_CHARACTERS_AN_INCH * axes.figure.bbox.height / axes.figure.dpi)
    axes.set(xlabel=x, ylabel=textwrap.fill(y, upright_characters))
    for name in thousands:
        getattr(axes, f"{name}axis").set_major_formatter("{x:,.10g}")
    if "x" in thousands:
        axes.locator_params(axis="x", nbins=3 if is_narrow(axes) else 6)
    if whole_x:
        axes.locator_params(axis="x", integer=True, nbins=7 if is_narrow(axes) else 16)


def legend(axes: "Axes") -> None:
    longest = max(map(len, axes.get_legend_handles_labels()[1]), default=0)
    axes.figure.legend(
        loc="outside upper left",
        ncols=2 if is_narrow(axes) else 3 if longest > 20 else 4,
        handlelength=1.2,
        columnspacing=1.2,
    )
