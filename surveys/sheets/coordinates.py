"""Latitudes and longitudes, in decimal degrees or with minutes and seconds, and UTM positions."""

import re

from surveys.sheets.values import between, number

EASTINGS, NORTHINGS = (100_000, 999_999), (1_000_000, 9_999_999)
_MARKS = re.compile(r"[\s°º˚'′’\"″”:-]+")
_PART = re.compile(r"\d{1,3}(\.\d{1,30})?", re.ASCII)
_ZONE = re.compile(r"(?:zone ?)?(\d\d?)(?:\.0)? ?([c-hj-np-x]|north|south)?", re.ASCII)


def latitude(text: str) -> float:
    return _degrees(text, 90, "n", "s")


def longitude(text: str) -> float:
    return _degrees(text, 180, "e", "w")


def is_decimal(text: str) -> bool:
    try:
        number(text)
    except ValueError:
        return False
    return True


def has_side(text: str) -> bool:
    """Whether a longitude says which side of Greenwich it is on."""
    folded = text.casefold().lstrip("'")
    return folded.startswith(("-", "\u2212", "+", "e", "w")) or folded.endswith(("e", "w"))


def _degrees(text: str, most: int, plus: str, minus: str) -> float:
    if is_decimal(text):
        return between(-most, most)(text)
    folded = text.casefold().replace("\u2212", "-").removeprefix("'")
    side = next((letter for letter in (plus, minus) if letter in folded), "")
    figures = folded.removeprefix(side).removesuffix(side).strip()
    parts = [part.replace(",", ".") for part in _MARKS.split(figures.removeprefix("+")) if part]
    is_sound = (
        1 <= len(parts) <= 3
        and all(map(_PART.fullmatch, parts))
        and all(part.isdigit() for part in parts[:-1])
        and all(float(part) < 60 for part in parts[1:])
        and not (side == plus and figures.startswith("-"))
        and not (side == minus and figures.startswith("+"))
        and (bool(side) or not figures.endswith("-"))
    )
    if not is_sound:
        raise ValueError(f"“{text}” is not a position. Write it as 38.1724, or as 38 10 20.5.")
    degrees: float = sum(float(part) / 60**place for place, part in enumerate(parts))
    if degrees > most:
        raise ValueError(f"“{text}” is outside the possible range, {-most} to {most}.")
    return round(-degrees if side == minus or figures.startswith("-") else degrees, 7)


def utm_zone(text: str) -> tuple[int, bool]:
    """Its number, and whether it is north of the equator. A letter is a band: 10S is California."""
    found = _ZONE.fullmatch(text.casefold().strip())
    if not found or not 1 <= int(found[1]) <= 60:
        raise ValueError(f"“{text}” is not a UTM zone, such as 10.")
    band = found[2] or "north"
    return int(found[1]), band != "south" and band >= "n"


def from_utm(easting: str, northing: str, zone: str) -> tuple[float, float]:
    """Latitude and longitude. NAD83 and WGS84 differ by a metre or two, and are taken as one."""
    import utm  # it loads NumPy, which no other reader needs

    east, north = between(*EASTINGS)(easting), between(*NORTHINGS)(northing)
    zone_number, is_northern = utm_zone(zone)
    found = utm.to_latlon(east, north, zone_number, northern=is_northern)
    return round(float(found[0]), 7), round(float(found[1]), 7)
