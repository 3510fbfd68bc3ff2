"""The child process that reads a map file, and what it hands back. `surveys.geo.files` starts it.

Each format gives `Layer`s in the file's own coordinates. `projections` makes them degrees.
"""

from typing import NamedTuple

from surveys.geo import Point
from surveys.sheets.problems import InputError, Problem, refusal

MOST_POINTS, MOST_PIECES = 300_000, 10_000
MOST_PROPERTIES = 100
ALL_LAYERS = "all"
DEGREES = "EPSG:4326"
FORMATS = "GeoJSON, KML, KMZ, GPX, a zipped shapefile, or a sheet of latitudes and longitudes"


class Feature(NamedTuple):
    properties: dict[str, str]
    lines: list[list[Point]]
    points: list[Point]
    polygons: int = 0


class Layer(NamedTuple):
    name: str
    features: list[Feature]
    projection: str = DEGREES  # blank if the file does not say
    notes: tuple[tuple[str, str], ...] = ()


class Drawing(NamedTuple):
    """One layer's features, in degrees."""

    features: list[Feature]
    layers: list[str]  # all that hold what was wanted
    projection: str  # the name of the one that the file was in
    notes: list[tuple[str, str]]  # codes and messages


class WhichLayerError(InputError):
    def __init__(self, layers: list[str]) -> None:
        self.layers = layers
        message = (
            f"The file has several layers. Choose “{ALL_LAYERS}”, or one of: {'; '.join(layers)}."
        )
        super().__init__(Problem("which-layer", message, column="layer"))


def as_text(value: object) -> str:
    """A property, as a name could be made of it. A reach numbered 3.0 is reach 3."""
    if value is None or isinstance(value, list | dict):
        return ""
    text = str(int(value)) if isinstance(value, float) and value.is_integer() else str(value)
    return " ".join("".join(c if c.isprintable() else " " for c in text[:200]).split())


def damaged(what: str, why: str = "") -> InputError:
    reason = f" ({why})" if why else ""
    return refusal("unreadable", f"The {what} is damaged or cut short{reason}. Export it again.")


def not_a_map() -> InputError:
    return refusal("unreadable", f"This file cannot be read as a map. Use {FORMATS}.")


def too_large(limit: str) -> InputError:
    message = f"The file holds more than {limit}. Clip it to the stream, or simplify it."
    return refusal("too-large", message)
