"""The rest of the Central Valley in 2003, and the ten years before: Kano (2006), appendices 2 and 3."""

from typing import Any

from estimates.examples.published import KANO
from surveys.changes.writing import save
from surveys.models import AnnualFigure, Coverage, Program, Stream
from surveys.seasons import stream_slug

_NONE, _UNSURVEYED = Coverage.NO_ESTIMATE, Coverage.NOT_SURVEYED
_SACRAMENTO, _SAN_JOAQUIN = "Sacramento River system", "San Joaquin River system"
# By basin and area. A run has its in-river fish, or those and its hatchery's.
_YEAR_2003: dict[tuple[str, str], dict[str, dict[str, Any]]] = {
    (_SACRAMENTO, "Mainstem"): {"Sacramento River": {"spring": _NONE}},
    (_SACRAMENTO, "Tributaries, Keswick Dam to Red Bluff"): {
        "Clear Creek": {"late-fall": _UNSURVEYED, "spring": 25, "fall": 9475},
        "Cottonwood Creek": {"late-fall": _UNSURVEYED, "spring": 73, "fall": _NONE},
        "Battle Creek": {"late-fall": (None, 2797), "spring": 94, "fall": (64764, 88281)},
    },
    (_SACRAMENTO, "Tributaries, Red Bluff to Princeton Ferry"): {
        "Antelope Creek": {"spring": 46, "fall": _UNSURVEYED},
        "Mill Creek": {"spring": 1426, "fall": 2426},
        "Deer Creek": {"spring": 2759, "fall": _NONE},
    },
    (_SACRAMENTO, "Tributaries, Big Chico Creek to the American River"): {
        "Big Chico Creek": {"spring": 81, "fall": _UNSURVEYED},
        "Butte Creek": {"spring": 4398, "fall": 3310},
        "Feather River": {"spring": (None, 8662), "fall": (89946, 14976)},
        "Yuba River": {"spring": _NONE, "fall": 28316},
        "American River": {},
    },
    (_SAN_JOAQUIN, ""): {
        "Mokelumne River": {"fall": (2122, 8117)},
        "Stanislaus River": {"fall": 5902},
        "Tuolumne River": {"fall": 2163},
        "Merced River": {"fall": (2530, 549)},
    },
    ("Klamath River basin", ""): {"Klamath River": {}},
}
# From 1993 to 2002: only the series whose figures give the mean that is printed beside them.
_EARLIER = {
    ("Feather River", "spring"): (4672, 3641, 5414, 6381, 3653, 6746, 3731, 3657, 4135, 4189),
    ("Yuba River", "fall"): (6703, 10890, 14237, 27900, 25948, 31090, 24230, 14995, 23392, 24051),
    ("American River", "fall"): (39410, 40087, 86828, 82396, 57845, 66580, 65099, 110219, 147134, 134069),
    ("Mokelumne River", "fall"): (3157, 3157, 5517, 7921, 10175, 7213, 5333, 7423, 8035, 10753),
    ("Stanislaus River", "fall"): (677, 1031, 619, 168, 5588, 3087, 4349, 8498, 7033, 7787),
    ("Tuolumne River", "fall"): (471, 506, 827, 4362, 7146, 8910, 8232, 17873, 8782, 7173),
}  # fmt: skip


def load(program: Program) -> None:
    streams = {}
    for (basin, area), rivers in _YEAR_2003.items():
        for name, runs in rivers.items():
            streams[name] = stream = Stream(
                program=program, name=name, slug=stream_slug(name), basin=basin, area=area
            )
            save(stream, None)
            for run, found in runs.items():
                save(
                    AnnualFigure(stream=stream, run=run, year=2003, source=KANO, **_fields(found)),
                    None,
                )
    for (name, run), totals in _EARLIER.items():
        for year, total in enumerate(totals, 1993):
            save(
                AnnualFigure(stream=streams[name], run=run, year=year, total=total, source=KANO),
                None,
            )


def _fields(found: Any) -> dict[str, Any]:
    if isinstance(found, Coverage):
        return {"coverage": found}
    in_river, hatchery = found if isinstance(found, tuple) else (found, None)
    return {"total": (in_river or 0) + (hatchery or 0), "in_river": in_river, "hatchery": hatchery}
