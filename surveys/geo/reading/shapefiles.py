"""A shapefile, from its several files. Heights and measures are not read."""

import codecs
import io
import warnings
from collections.abc import Mapping
from itertools import pairwise

import shapefile

from surveys.geo.reading import MOST_POINTS, Feature, Layer, as_text, damaged, too_large

PARTS = (".shp", ".shx", ".dbf", ".prj", ".cpg")
_HEADER_BYTES = 100


def read(parts: Mapping[str, bytes], name: str) -> Layer:
    """`parts` are by their endings. Only the .shp is needed."""
    content = parts[".shp"]
    if len(content) < max(2 * int.from_bytes(content[24:28]), _HEADER_BYTES):
        raise damaged(f"shapefile “{name}”")
    try:
        with warnings.catch_warnings(action="ignore"):
            features = _features(parts)
    except MemoryError:
        raise too_large(f"{MOST_POINTS:,} points") from None
    except Exception:
        raise damaged(f"shapefile “{name}”") from None
    projection = parts.get(".prj", b"").decode("utf-8-sig", errors="replace").strip()
    return Layer(name, features, projection)


def _features(parts: Mapping[str, bytes]) -> list[Feature]:
    files = {end[1:]: io.BytesIO(parts[end]) for end in (".shp", ".shx", ".dbf") if end in parts}
    reader = shapefile.Reader(
        shp=files["shp"],
        shx=files.get("shx"),
        dbf=files.get("dbf"),
        encoding=_encoding(parts),
        encodingErrors="replace",
    )
    features = []
    for index, shape in enumerate(reader.iterShapes()):
        record = reader.record(index) if "dbf" in files else None
        if shape is None or ("dbf" in files and record is None):  # its row is marked as deleted
            continue
        values = {} if record is None else record.as_dict()
        properties = {as_text(key): as_text(value) for key, value in values.items()}
        points = [(float(point[0]), float(point[1])) for point in shape.points]
        if shape.shapeTypeName.startswith("POLYLINE"):
            ends = pairwise([*shape.parts, len(points)])
            features.append(Feature(properties, [points[a:b] for a, b in ends], []))
        elif "POINT" in shape.shapeTypeName:
            features.append(Feature(properties, [], points))
        elif points:
            features.append(Feature(properties, [], [], polygons=1))
    return features


def _encoding(parts: Mapping[str, bytes]) -> str:
    stated = parts.get(".cpg", b"").decode("ascii", errors="ignore").strip()
    if stated.isdigit() or stated.upper().startswith("ANSI "):
        stated = f"cp{stated.split()[-1]}"
    try:
        return codecs.lookup(stated).name
    except (LookupError, ValueError):
        table = parts.get(".dbf", b"")
        rows = table[int.from_bytes(table[8:10], "little") :]
        return "cp1252" if "\ufffd" in rows.decode(errors="replace") else "utf-8"
