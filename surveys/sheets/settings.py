"""What can be said of a whole file: a column's one value, or how its positions and times are written."""

import re
from datetime import tzinfo
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from surveys.sheets.columns import KEEP, Layout, Reading, Target
from surveys.sheets.coordinates import utm_zone
from surveys.sheets.own_columns import TYPES, is_own

HEMISPHERE, UTM_ZONE, TIME_ZONE, TIMES = "hemisphere", "utm_zone", "time_zone", "times"
UTC = "utc"
SETTINGS = {HEMISPHERE: "Hemisphere", UTM_ZONE: "UTM zone", TIME_ZONE: "Time zone", TIMES: "Times"}
# ZoneInfo looks for a name among files and modules, so it is given only a plain one.
_ZONE_NAME = re.compile(r"[A-Z][\w+-]{0,30}(/[A-Z][\w+-]{0,30}){0,2}", re.ASCII | re.IGNORECASE)
_CHOICES = {HEMISPHERE: ("W", "E", "w", "e"), TIMES: (UTC, "local")}


def check_value(name: str, text: str, layout: Layout, reading: Reading) -> None:
    """Raises ValueError. A blank takes back an earlier answer."""
    if name not in SETTINGS and name not in layout.by_name:
        raise ValueError(
            f"“{name}” cannot be set. These can: {', '.join([*layout.by_name, *SETTINGS])}."
        )
    if not text:
        return
    if name in layout.by_name:
        layout.by_name[name].read(text, reading)
    elif name == UTM_ZONE:
        utm_zone(text)
    elif name == TIME_ZONE and not zone_named(text):
        raise ValueError(f"“{text}” is not a time zone, such as America/Los_Angeles.")
    elif name in _CHOICES and text not in _CHOICES[name]:
        raise ValueError(f"Set {name} to {' or '.join(_CHOICES[name][:2])}.")


def check_target(target: Target, layout: Layout) -> None:
    """Raises ValueError. A field of another program's own is let by, and matches no column here."""
    is_kept = target.name.startswith(KEEP) and target.name.removeprefix(KEEP) in TYPES
    if target.name and not (is_kept or is_own(target.name) or target.name in layout.by_name):
        raise ValueError(
            f"There is no column “{target.name}”. Use one of: {', '.join(layout.by_name)}."
        )
    for name, text in target.implied:
        if name not in layout.by_name or name == target.name:
            raise ValueError(f"There is no other column “{name}” for a header to imply.")
        layout.by_name[name].read(text, Reading())


def zone_named(name: str) -> tzinfo | None:
    try:
        return ZoneInfo(name) if _ZONE_NAME.fullmatch(name) else None
    except (ZoneInfoNotFoundError, ValueError, OSError):
        return None


def given_time_zone(reading: Reading) -> tzinfo | None:
    return zone_named(name) if (name := reading.values.get(TIME_ZONE)) else None
