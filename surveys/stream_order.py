"""The order of streams in tables: as the program numbers them, or else from north to south."""

import math
from collections.abc import Iterable

from surveys.models import RiverLine, Stream
from surveys.seasons import stream_slug

# The Klamath basin, and then the Central Valley. Each main stem comes before its tributaries, which
# follow it from the north, as in Kano (2006) and GrandTab.
_NORTH_TO_SOUTH = """
    Smith River, Klamath River, Bogus Creek, Shasta River, Scott River, Salmon River, Trinity River,
    Redwood Creek, Mad River, Eel River, Mattole River, Russian River,
    Sacramento River, Spring Gulch, China Gulch, Olney Creek, Clear Creek, Stillwater Creek,
    Cow Creek, Bear Creek, Ash Creek, Cottonwood Creek, Beegum Creek, Battle Creek, Inks Creek,
    Paynes Creek, Salt Creek, Antelope Creek, Craig Creek, Dye Creek, Mill Creek, Thomes Creek,
    Toomes Creek, Deer Creek, Singer Creek, Stony Creek, Big Chico Creek, Butte Creek,
    Feather River, Yuba River, Bear River, American River, Putah Creek,
    San Joaquin River, Cosumnes River, Mokelumne River, Calaveras River, Stanislaus River,
    Tuolumne River, Merced River
"""
_KNOWN = {stream_slug(name): rank for rank, name in enumerate(_NORTH_TO_SOUTH.split(","))}


class StreamOrder:
    """`streams` are in order, with each basin and each of its areas kept together.

    The `unplaced` have no number, no known name and no line on the map. They follow by name.
    """

    def __init__(self, streams: Iterable[Stream]) -> None:
        every = list({stream.pk: stream for stream in streams}.values())
        unnumbered = [stream for stream in every if stream.position is None]
        self._ranks = {s.pk: rank for s in unnumbered if (rank := _known_rank(s)) is not None}
        self._latitudes: dict[int, float] = {}
        if len(self._ranks) < len(unnumbered):
            self._latitudes = _mouths(unnumbered)
        if len(self._latitudes) == len(unnumbered):
            self._ranks = {}  # a Mill Creek among strangers need not be the Sacramento's
        placed = self._ranks.keys() | self._latitudes.keys()
        self.streams = _kept_together(sorted(every, key=self._key))
        self.unplaced = [s for s in self.streams if s.position is None and s.pk not in placed]
        self._places = {stream.pk: place for place, stream in enumerate(self.streams)}

    def place(self, stream: Stream) -> int:
        return self._places[stream.pk]

    def _key(self, stream: Stream) -> tuple[float, float, float, str, int]:
        return (
            math.inf if stream.position is None else stream.position,
            self._ranks.get(stream.pk, math.inf),
            -self._latitudes.get(stream.pk, -math.inf),
            stream.name.casefold(),
            stream.pk,
        )


def _known_rank(stream: Stream) -> int | None:
    slug = stream.slug.removeprefix("upper-").removeprefix("lower-").removesuffix("-mainstem")
    return _KNOWN.get(slug.removesuffix("-river"))


def _mouths(streams: list[Stream]) -> dict[int, float]:
    """The latitude of each one's downstream end. The main line is read last, so it prevails."""
    lines = RiverLine.objects.filter(stream__in=streams).order_by("is_main")
    return {pk: mouth[1] for pk, mouth in lines.values_list("stream", "points__0") if mouth}


def _kept_together(streams: list[Stream]) -> list[Stream]:
    """A basin or an area stands where its first stream does. Streams of no basin come last."""
    basins = list(dict.fromkeys(stream.basin for stream in streams))
    areas = list(dict.fromkeys((stream.basin, stream.area) for stream in streams))
    return sorted(
        streams,
        key=lambda s: (
            s.is_total,
            not s.basin,
            basins.index(s.basin),
            areas.index((s.basin, s.area)),
        ),
    )
