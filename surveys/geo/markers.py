"""Pin river miles to lines. Published miles are not measured ones, so markers set the scale."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from surveys.geo import MARKERS, Marker, Shape, in_words
from surveys.geo.network import Course, Floats, Network
from surveys.sheets.problems import InputError, Problem, counted, refusal, some
from surveys.unit_factors import METRES_PER_MILE

MOST_MARKERS = 5000
_CONFLUENCE_M = 15  # a marker this much nearer to one line than to another is that line's
_CROWDED_M, _CROWDED_MILES = 50, 0.2  # markers so close may be out of order by mere error
_USUAL_STRETCH = 0.75, 1.33  # river miles to a measured mile. Kilometres would give 1.61


class Scale:
    """Miles are interpolated between markers, and measured beyond them or from the line's end."""

    def __init__(self, length: float, pins: Sequence[tuple[float, float]] = ()) -> None:
        """Each pin is a distance along the line in metres, and its river mile."""
        self.is_pinned = bool(pins)
        inner = sorted(pins) or [(0.0, 0.0)]
        (first, lowest), (last, highest) = inner[0], inner[-1]
        self.low = lowest - first / METRES_PER_MILE
        self.high = highest + (length - last) / METRES_PER_MILE
        self._along, self._miles = np.array([(0, self.low), *inner, (length, self.high)]).T

    def mile_at(self, along: ArrayLike) -> Floats:
        return np.asarray(np.interp(np.asarray(along, float), self._along, self._miles))

    def along_at(self, miles: ArrayLike) -> Floats:
        return np.asarray(np.interp(np.asarray(miles, float), self._miles, self._along))


class Pinning(NamedTuple):
    """Lines turned the way that their markers run, and the markers that fit, each with its line."""

    shapes: list[Shape]
    markers: list[Marker]
    notes: list[Problem]
    errors: list[Problem]


class _Pin(NamedTuple):
    along: float
    off: float
    marker: Marker


def pin(shapes: Sequence[Shape], markers: Sequence[Marker], tolerance: float) -> Pinning:
    if len(markers) > MOST_MARKERS:
        raise refusal("too-large", f"A stream may have at most {MOST_MARKERS:,} markers.")
    found = Pinning(list(shapes), [], [], [])
    if not markers:
        return found
    network = Network([Course(shape.points) for shape in shapes])
    named = _with_lines([shape.name for shape in shapes], network, markers, found.errors)
    for index, course in enumerate(network.courses):
        own = [marker for marker in named if marker.line == shapes[index].name]
        pins = _pins_on(course, own) if own else []
        found.errors.extend(_too_far(each) for each in pins if each.off > tolerance)
        try:
            _settle(found, index, course, [each for each in pins if each.off <= tolerance])
        except InputError as error:
            found.errors.extend(error.problems)
    return found


def scale_of(course: Course, markers: Sequence[Marker]) -> Scale:
    """For markers that `pin` has passed."""
    pins = _pins_on(course, markers) if markers else []
    return Scale(course.length, [(each.along, each.marker.mile) for each in pins])


def _pins_on(course: Course, markers: Sequence[Marker]) -> list[_Pin]:
    nearest = Network([course]).nearest([(each.longitude, each.latitude) for each in markers])
    return list(map(_Pin, nearest.along.tolist(), nearest.off.tolist(), markers))


def _with_lines(
    names: list[str], network: Network, markers: Sequence[Marker], errors: list[Problem]
) -> list[Marker]:
    nearest = network.nearest([(each.longitude, each.latitude) for each in markers])
    known, named = {name.casefold(): name for name in names}, []
    for marker, line, off in zip(markers, nearest.line, nearest.off, strict=True):
        if marker.line.casefold() in known:
            named.append(marker._replace(line=known[marker.line.casefold()]))
        elif marker.line:
            message = f"There is no line “{marker.line}”. The lines are: {some(names)}."
            errors.append(Problem("unknown-line", message, marker.row, "line"))
        elif len(rivals := _rivals(network, marker, off)) > 1:
            between = " and ".join(names[index] for index in sorted(rivals))
            message = f"Mile {marker.mile:g} is where {between} meet. Say which line it is on."
            errors.append(Problem("which-line", message, marker.row, "line"))
        else:
            named.append(marker._replace(line=names[line]))
    return named


def _rivals(network: Network, marker: Marker, off: float) -> list[int]:
    if len(network.courses) == 1 or off > 1000:
        return []
    return list(network.lines_near((marker.longitude, marker.latitude), off + _CONFLUENCE_M))


def _too_far(found: _Pin) -> Problem:
    marker = found.marker
    message = f"The marker for mile {marker.mile:g} is {in_words(found.off)} from {marker.line}."
    if marker.longitude > 0 and found.off > 1e6:
        message += " Does its longitude lack a minus sign?"
    return Problem("marker-far-from-line", message, marker.row)


def _settle(found: Pinning, index: int, course: Course, pins: list[_Pin]) -> None:
    pins = sorted(pins, key=lambda each: each.marker.mile)
    votes = np.sign(np.diff([each.along for each in pins])).sum()
    is_backwards = votes < 0 or (votes == 0 and bool(pins) and pins[-1].along < pins[0].along)
    if is_backwards:
        pins = [each._replace(along=course.length - each.along) for each in pins]
    kept = _in_order(pins)
    shape = found.shapes[index]
    if len(kept) > 1:
        turned = shape.turned(course.length, MARKERS)
        found.shapes[index] = turned if is_backwards else shape._replace(direction=MARKERS)
        found.notes.extend(_notes(shape.name, pins, kept, is_backwards))
    found.markers.extend(each.marker for each in kept)


def _in_order(pins: list[_Pin]) -> list[_Pin]:
    """Of markers that crowd each other, the one nearest to the line is kept."""
    kept: list[_Pin] = []
    for each in pins:
        while kept and _clashes(kept[-1], each):
            if not _is_crowded(kept[-1], each):
                raise _out_of_order(kept[-1], each)
            if each.off >= kept[-1].off:
                break
            kept.pop()
        else:
            kept.append(each)
    return kept


def _clashes(lower: _Pin, higher: _Pin) -> bool:
    return higher.along <= lower.along or higher.marker.mile == lower.marker.mile


def _is_crowded(lower: _Pin, higher: _Pin) -> bool:
    miles = higher.marker.mile - lower.marker.mile
    return abs(higher.along - lower.along) <= _CROWDED_M and miles <= _CROWDED_MILES


def _out_of_order(lower: _Pin, higher: _Pin) -> InputError:
    low, high, apart = lower.marker, higher.marker, abs(lower.along - higher.along)
    if low.mile == high.mile:
        message = f"Mile {low.mile:g} is marked twice on {low.line}, {in_words(apart)} apart."
    else:
        where = f"{in_words(apart)} downstream of" if apart >= 1 else "at the same place as"
        message = (
            f"On {low.line}, the marker for mile {high.mile:g} is {where} the one for mile "
            f"{low.mile:g}. Miles must rise from the mouth upstream."
        )
    return refusal("markers-out-of-order", message, high.row or low.row)


def _notes(name: str, pins: list[_Pin], kept: list[_Pin], is_turned: bool) -> Iterator[Problem]:
    if is_turned:
        yield Problem("line-turned", f"The markers put the mouth of {name} at its other end.")
    if crowded := len({each.marker[:3] for each in pins}) - len(kept):
        message = (
            f"Left out, as too close to another to be put in order: {counted(crowded, 'marker')}."
        )
        yield Problem("crowded-markers", message)
    miles = kept[-1].marker.mile - kept[0].marker.mile
    measured = (kept[-1].along - kept[0].along) / METRES_PER_MILE
    if not _USUAL_STRETCH[0] <= miles / measured <= _USUAL_STRETCH[1]:
        message = (
            f"The markers on {name} span {miles:,.2f} miles, where the line measures "
            f"{measured:,.2f}. Check them, and whether they are in kilometres."
        )
        yield Problem("markers-stretch", message)
