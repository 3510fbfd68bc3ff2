"""Small map files. Alder Creek runs due south along 122° W, to its mouth at 40° N."""

import io
import json
import zipfile

import shapefile

# A degree of latitude at 40.05° N on WGS 84, from the series for the length of a meridian's arc.
METRES_A_DEGREE = 111_035.6
CREEK = [(-122.0, 40.1), (-122.0, 40.05), (-122.0, 40.0)]


def north(metres, east=0):
    """So far north of the mouth, and so far east of the creek."""
    return round(-122 + east / 85_330, 7), round(40 + metres / METRES_A_DEGREE, 7)


def at(metres, east=0):
    longitude, latitude = north(metres, east)
    return {"latitude": latitude, "longitude": longitude}


def feature(points, shape="LineString", **properties):
    geometry = {"type": shape, "coordinates": points}
    return {"type": "Feature", "properties": properties, "geometry": geometry}


def geojson(*features, **members):
    return json.dumps({"type": "FeatureCollection", "features": features, **members}).encode()


def zipped(files):
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, part in files.items():
            archive.writestr(name, part)
    return content.getvalue()


def shapefile_parts(stem, points, prj=None, shape="line", name="Alder Creek"):
    files = {end: io.BytesIO() for end in ("shp", "shx", "dbf")}
    with shapefile.Writer(**files) as writer:
        writer.field("NAME", "C")
        getattr(writer, shape)([[list(point) for point in points]])
        writer.record(name)
    parts = {f"{stem}.{end}": file.getvalue() for end, file in files.items()}
    return parts | ({f"{stem}.prj": prj} if prj else {})


def kml(body):
    return f'<?xml version="1.0"?><kml xmlns="http://www.opengis.net/kml/2.2">{body}</kml>'.encode()


def placemark(points, name="Path"):
    coordinates = "\n".join(f"{x}, {y},12" for x, y in points)
    line = f"<LineString><coordinates>{coordinates}</coordinates></LineString>"
    return f"<Placemark><name>{name}</name>{line}</Placemark>"


def gpx(points, more=""):
    track = "".join(f'<trkpt lat="{y}" lon="{x}"><ele>3</ele></trkpt>' for x, y in points)
    body = f"<trk><trkseg>{track}</trkseg></trk>{more}"
    return f'<gpx xmlns="http://www.topografix.com/GPX/1/1">{body}</gpx>'.encode()
