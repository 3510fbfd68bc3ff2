"""A file's layers, and which of them is meant."""

import posixpath
from collections.abc import Iterator
from io import BytesIO
from zipfile import ZipFile, ZipInfo

from surveys.geo import Choices
from surveys.geo.reading import (
    ALL_LAYERS,
    MOST_PIECES,
    MOST_POINTS,
    MOST_PROPERTIES,
    Drawing,
    Feature,
    Layer,
    WhichLayerError,
    damaged,
    geojson,
    markup,
    not_a_map,
    shapefiles,
    too_large,
)
from surveys.geo.reading.projections import in_degrees
from surveys.sheets.grid import decode
from surveys.sheets.problems import InputError, counted, refusal, some
from surveys.sheets.unpacking import zips

_TEXT_FILES = (".geojson", ".json", ".kml", ".gpx")
_MOST_UNPACKED_BYTES, _MOST_LAYERS = 200 * 2**20, 50
_NOT_UTF_8 = (
    "assumed-encoding",
    "The file is not UTF-8, so its names were read as Western Windows text. Check them.",
)
_SHAPEFILE, _GEOPACKAGE = b"\x00\x00\x27\x0a", b"SQLite format 3"


def drawing_of(content: bytes, wanted: str, choices: Choices) -> Drawing:
    """`wanted` is "lines" or "points"."""
    layers = _layers(content)
    fitting = [layer for layer in layers if any(getattr(f, wanted) for f in layer.features)]
    if not fitting:
        raise _nothing_wanted(layers, wanted)
    chosen = _chosen(fitting, choices.layer)
    found = Drawing([], [layer.name for layer in fitting], "", _passed_over(chosen, wanted))
    for layer in chosen:
        features = [_only(wanted, each) for each in layer.features if getattr(each, wanted)]
        _check_size([*found.features, *features])
        converted = in_degrees(layer._replace(features=features), choices)
        found.features.extend(converted.features)
        found.notes.extend(
            note for note in (*layer.notes, *converted.notes) if note not in found.notes
        )
        found = found._replace(projection=converted.projection)
    return found


def _layers(content: bytes) -> list[Layer]:
    if content.startswith(_SHAPEFILE):
        message = "A shapefile is several files. Zip the .shp with its .dbf, .shx and .prj."
        raise refusal("unreadable", message)
    if content.startswith(_GEOPACKAGE):
        raise refusal("unreadable", "A GeoPackage cannot be read. Export its layer as GeoJSON.")
    return list(_zipped(content)) if content.startswith(b"PK") else _of_text(content, "")


def _of_text(content: bytes, name: str) -> list[Layer]:
    try:
        text, doubts = decode(content)
    except InputError:
        raise not_a_map() from None
    if not (text := text.strip()).startswith(("{", "[", "<")):
        raise not_a_map()
    layers = markup.read(text, name) if text.startswith("<") else geojson.read(text, name)
    return [layer._replace(notes=(_NOT_UTF_8,) * len(doubts)) for layer in layers]


def _zipped(content: bytes) -> Iterator[Layer]:
    try:
        archive = ZipFile(BytesIO(content))
    except Exception:
        raise damaged("zip or KMZ file") from None
    for name, entries in _by_stem(archive).items():
        if ".shp" in entries:
            parts = entries.keys() & shapefiles.PARTS
            yield shapefiles.read({end: zips.read(archive, entries[end]) for end in parts}, name)
        for end in (end for end in _TEXT_FILES if end in entries):
            try:
                yield from _of_text(zips.read(archive, entries[end]), name + end)
            except InputError:
                if end != ".json":  # which may be a note that came with the download
                    raise


def _by_stem(archive: ZipFile) -> dict[str, dict[str, ZipInfo]]:
    """The files of maps, by their path and then by their ending."""
    files = [entry for entry in archive.infolist() if not zips.is_clutter(zips.path_of(entry))]
    stems: dict[str, dict[str, ZipInfo]] = {}
    spellings: dict[str, str] = {}
    for entry in files:
        stem, end = posixpath.splitext(zips.path_of(entry))
        if end.lower() in (*_TEXT_FILES, *shapefiles.PARTS):
            stems.setdefault(spellings.setdefault(stem.lower(), stem), {})[end.lower()] = entry
    if not any(entries.keys() & {".shp", *_TEXT_FILES} for entries in stems.values()):
        listed = some(map(zips.path_of, files), 8) or "nothing"
        message = f"The zip has no .shp, GeoJSON, KML or GPX file. It holds: {listed}."
        raise refusal("no-lines", message)
    if len(stems) > _MOST_LAYERS:
        raise too_large(f"{_MOST_LAYERS} layers")
    if sum(e.file_size for each in stems.values() for e in each.values()) > _MOST_UNPACKED_BYTES:
        raise too_large(f"{_MOST_UNPACKED_BYTES // 2**20} MB once unpacked")
    return stems


def _chosen(layers: list[Layer], name: str) -> list[Layer]:
    if len(layers) == 1 or name == ALL_LAYERS:
        return layers
    if named := [layer for layer in layers if layer.name == name]:
        return named
    raise WhichLayerError([layer.name for layer in layers])


def _only(wanted: str, feature: Feature) -> Feature:
    stated = [(name, value) for name, value in feature.properties.items() if name and value]
    properties = dict(stated[:MOST_PROPERTIES])
    if wanted == "lines":
        return Feature(properties, feature.lines, [])
    return Feature(properties, [], feature.points)


def _check_size(features: list[Feature]) -> None:
    if sum(len(feature.lines) for feature in features) > MOST_PIECES:
        raise too_large(f"{MOST_PIECES:,} pieces of line")
    if sum(len(each.points) + sum(map(len, each.lines)) for each in features) > MOST_POINTS:
        raise too_large(f"{MOST_POINTS:,} points")


def _others(layers: list[Layer], wanted: str) -> str:
    features = [feature for layer in layers for feature in layer.features]
    counts = {
        "line": sum(len(feature.lines) for feature in features),
        "point": sum(len(feature.points) for feature in features),
        "polygon": sum(feature.polygons for feature in features),
    }
    return " and ".join(
        counted(n, kind) for kind, n in counts.items() if n and kind + "s" != wanted
    )


def _passed_over(layers: list[Layer], wanted: str) -> list[tuple[str, str]]:
    others = _others(layers, wanted)
    return [("other-shapes", f"Only {wanted} are read. Left out: {others}.")] if others else []


def _nothing_wanted(layers: list[Layer], wanted: str) -> InputError:
    message = f"The file has no {wanted}"
    if others := _others(layers, wanted):
        message += f", only {others}"
    if wanted == "lines" and "polygon" in others:
        message += ". An outline has no miles: draw the line down the middle of the river"
    elif wanted == "lines" and others:
        message += ". Points with river miles can be uploaded as markers, once there is a line"
    return refusal(f"no-{wanted}", f"{message}.")
