"""The rest of the Central Valley in 2003, and the ten years before: Kano (2006), appendices 2 and 3."""

from collections.abc import Iterator
from typing import NamedTuple

from estimates.examples.published import KANO
from surveys.changes.writing import log_in_bulk, save
from surveys.extents import WHOLE_RIVER
from surveys.models import AnnualFigure, Coverage, Program, Stream
from surveys.seasons import stream_slug


class _Fish(NamedTuple):
    method: str
    in_river: int | None
    hatchery: int | None = None
    grilse: int | None = None


_NONE, _UNSURVEYED = Coverage.NO_ESTIMATE, Coverage.NOT_SURVEYED
_SACRAMENTO, _SAN_JOAQUIN = "Sacramento River system", "San Joaquin River system"
_MAINSTEM = "Sacramento River"
_SNORKEL, _SCHAEFER, _JOLLY = "Snorkel count", "Schaefer", "Jolly-Seber"
_HATCHERY, _DAM_COUNT = "Hatchery count", "Dam count"
# By basin and area.
_YEAR_2003: dict[tuple[str, str], dict[str, dict[str, _Fish | Coverage]]] = {
    (_SACRAMENTO, "Mainstem"): {_MAINSTEM: {"spring": _NONE}},
    (_SACRAMENTO, "Tributaries, Keswick Dam to Red Bluff"): {
        "Clear Creek": {
            "late-fall": _UNSURVEYED,
            "spring": _Fish(_SNORKEL, 25),
            "fall": _Fish(_SCHAEFER, 9475),
        },
        "Cottonwood Creek": {
            "late-fall": _UNSURVEYED,
            "spring": _Fish("Stream count", 73),
            "fall": _NONE,
        },
        "Battle Creek": {
            "late-fall": _Fish(_HATCHERY, None, 2797),
            "spring": _Fish("Weir trap and video", 94),
            "fall": _Fish(_SCHAEFER, 64764, 88281),
        },
    },
    (_SACRAMENTO, "Tributaries, Red Bluff to Princeton Ferry"): {
        "Antelope Creek": {"spring": _Fish(_SNORKEL, 46), "fall": _UNSURVEYED},
        "Mill Creek": {"spring": _Fish("Redd count", 1426), "fall": _Fish(_SCHAEFER, 2426)},
        "Deer Creek": {"spring": _Fish(_SNORKEL, 2759), "fall": _NONE},
    },
    (_SACRAMENTO, "Tributaries, Big Chico Creek to the American River"): {
        "Big Chico Creek": {"spring": _Fish(_SNORKEL, 81), "fall": _UNSURVEYED},
        "Butte Creek": {"spring": _Fish(_SNORKEL, 4398), "fall": _Fish(_SCHAEFER, 3310)},
        "Feather River": {
            "spring": _Fish(_HATCHERY, None, 8662),
            "fall": _Fish(_SCHAEFER, 89946, 14976),
        },
        "Yuba River": {"spring": _NONE, "fall": _Fish(_SCHAEFER, 28316, grilse=460 + 684 + 345)},
        # Its season takes this one's place, but the mainstem's report is approved before that.
        "American River": {"fall": _Fish("Schaefer and carcass count", 163742, 14887)},
    },
    (_SAN_JOAQUIN, ""): {
        "Mokelumne River": {"fall": _Fish("Video and trap at a dam", 2122, 8117)},
        "Stanislaus River": {"fall": _Fish(_JOLLY, 5902)},
        "Tuolumne River": {"fall": _Fish(_JOLLY, 2163)},
        "Merced River": {"fall": _Fish(_JOLLY, 2530, 549)},
    },
    ("Klamath River basin", ""): {"Klamath River": {}},
}
# From 1993 to 2002. Battle Creek's 2002 is the figure that gives the printed mean.
_TRIBUTARIES = {
    ("Battle Creek", "fall"): (18616, 43265, 83192, 73587, 101414, 98308, 119899, 75106, 125686, 463296),
    ("Feather River", "spring"): (4672, 3641, 5414, 6381, 3653, 6746, 3731, 3657, 4135, 4189),
    ("Feather River", "fall"): (42914, 53584, 72061, 65277, 65675, 18889, 12927, 132863, 203515, 125670),
    ("Yuba River", "fall"): (6703, 10890, 14237, 27900, 25948, 31090, 24230, 14995, 23392, 24051),
    ("American River", "fall"): (39410, 40087, 86828, 82396, 57845, 66580, 65099, 110219, 147134, 134069),
    ("Mokelumne River", "fall"): (3157, 3157, 5517, 7921, 10175, 7213, 5333, 7423, 8035, 10753),
    ("Stanislaus River", "fall"): (677, 1031, 619, 168, 5588, 3087, 4349, 8498, 7033, 7787),
    ("Tuolumne River", "fall"): (471, 506, 827, 4362, 7146, 8910, 8232, 17873, 8782, 7173),
    ("Merced River", "fall"): (1678, 3589, 2922, 4432, 3660, 4091, 4766, 13076, 10844, 10706),
}  # fmt: skip
# The mainstem, from 1993 to 2003, on each side of the Red Bluff Diversion Dam. The last year is from
# appendix 2: appendix 3 puts the whole winter run upstream.
_ABOVE, _BELOW = "Upstream of Red Bluff", "Downstream of Red Bluff"
_SIDES: dict[tuple[str, str], tuple[int | None, ...]] = {
    (_ABOVE, "late-fall"): (739, 291, 166, 48, None, 38239, 8683, 8632, 18351, 36004, 5346),
    (_ABOVE, "winter"): (378, 186, 1202, 1012, 836, 2930, 3264, 1352, 8189, 7452, 8105 + 85),
    (_ABOVE, "spring"): (391, 862, 349, 378, 126, 1115, None, 71, 711, 293, None),
    (_ABOVE, "fall"): (33471, 44729, 53385, 71725, 98765, 5718, 133365, 87793, 57792, 45523, 66476),
    (_BELOW, "late-fall"): (*[None] * 10, 148),
    (_BELOW, "winter"): (*[None] * 10, 28),
    (_BELOW, "fall"): (12760, 13817, 10549, 12361, 20531, 600, 27827, 8895, 17360, 20167, 22753),
}  # fmt: skip
# What appendix 3's footnotes say of method and extent.
_FIRST_CARCASS_SURVEY = {"late-fall": 1998, "winter": 2001, "spring": 2004, "fall": 2001}
_STUDY_AREA_ONLY = ("late-fall", 1999)
_HATCHERY_ONLY = {
    *((_MAINSTEM, "late-fall", year) for year in (1995, 1996)),
    *(("Feather River", "fall", year) for year in (1998, 1999)),
    *(("Feather River", "spring", year) for year in range(1993, 2003)),
}


def load(program: Program) -> None:
    streams, figures = {}, []
    for (basin, area), rivers in _YEAR_2003.items():
        for name, runs in rivers.items():
            streams[name] = stream = Stream(
                program=program, name=name, slug=stream_slug(name), basin=basin, area=area
            )
            save(stream, None)
            figures += [_of_2003(stream, run, found) for run, found in runs.items()]
    for (name, run), totals in _TRIBUTARIES.items():
        figures += [_past(streams[name], run, y, fish) for y, fish in enumerate(totals, 1993)]
    AnnualFigure.objects.bulk_create([*figures, *_mainstem(streams[_MAINSTEM])])
    log_in_bulk(AnnualFigure.objects.filter(stream__program=program), "+", None, f"From {KANO}")


def _of_2003(stream: Stream, run: str, found: _Fish | Coverage) -> AnnualFigure:
    if isinstance(found, Coverage):
        return AnnualFigure(stream=stream, run=run, year=2003, source=KANO, coverage=found)
    return AnnualFigure(
        stream=stream,
        run=run,
        year=2003,
        source=KANO,
        total=(found.in_river or 0) + (found.hatchery or 0),
        extent="" if found.in_river is None else WHOLE_RIVER,  # a hatchery's count shows its own
        **found._asdict(),
    )


def _past(
    stream: Stream, run: str, year: int, fish: int, extent: str = WHOLE_RIVER, method: str = ""
) -> AnnualFigure:
    figure = AnnualFigure(stream=stream, run=run, year=year, total=fish, source=KANO)
    if (stream.name, run, year) in _HATCHERY_ONLY:
        figure.hatchery, figure.method = fish, _HATCHERY
    else:
        figure.extent, figure.method = extent, method
    return figure


def _mainstem(river: Stream) -> Iterator[AnnualFigure]:
    """Only the fall run has both sides for every year, and so a figure for the whole river."""
    for (side, run), totals in _SIDES.items():
        for year, fish in enumerate(totals, 1993):
            if fish is not None:
                extent = "Carcass survey area" if (run, year) == _STUDY_AREA_ONLY else side
                yield _past(river, run, year, fish, extent, _method(run, year))
    both = zip(_SIDES[_ABOVE, "fall"], _SIDES[_BELOW, "fall"], strict=True)
    for year, (above, below) in zip(range(1993, 2003), both, strict=False):
        yield _past(river, "fall", year, (above or 0) + (below or 0), method=_method("fall", year))


def _method(run: str, year: int) -> str:
    """He does not say which estimator the earlier carcass surveys used."""
    return "" if year >= _FIRST_CARCASS_SURVEY[run] else _DAM_COUNT
