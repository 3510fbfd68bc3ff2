"""A file's features as a stream's named lines, with notes on all that was done to them."""

from collections.abc import Collection, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

import numpy as np

from surveys.geo import CHOSEN, NO_CHOICES, Choices, DrawnReach, Shape, in_words, naming, spelt
from surveys.geo.flow import from_the_mouth
from surveys.geo.joining import Chain, join, piece
from surveys.geo.mending import TOUCHING_M, Gap, bridged, network_of, without_repeats
from surveys.geo.network import Course, steps_of
from surveys.geo.reading import Drawing, Feature, too_large
from surveys.sheets.problems import Problem, counted, refusal, some

MOST_LINES, MOST_KM = 200, 5000
_MOST_FRAGMENTS = 2000
_LEAST_PIECE_M, _LEAST_GAP_M = 0.01, 1.0
_MOST_GAPS_LISTED = 5
_ONE_WAY = 0.95
_LOOP = 0.02  # a line's ends are never so near each other, as a share of its length


class Draft(NamedTuple):
    shapes: list[Shape]
    name_by: str
    reach_by: str
    notes: list[Problem]


class _Joined(NamedTuple):
    chains: list[Chain]  # longest first
    gaps: list[Gap]
    repeats: int


def draft(
    drawing: Drawing,
    stream: str,
    choices: Choices = NO_CHOICES,
    reaches: Collection[str] = (),
    beside: Sequence[Shape] = (),
) -> Draft:
    """Raises InputError.

    `reaches` are the codes and names that a property might hold. `beside` are lines that the stream
    will keep, and that the new ones may flow into.
    """
    features = drawing.features
    _check_properties(features, choices)
    reach_by = choices.reach_by
    if reach_by is None:
        reach_by = naming.reach_property(features, reaches)
    name_by, joined = _joined_by_name(features, choices.name_by, reach_by)
    names = naming.names_of(joined.chains, stream)
    if unknown := set(choices.turn) - set(names):
        message = f"There is no line “{min(unknown)}”. The lines are: {some(names)}."
        raise refusal("unknown-line", message, column="turn")
    kept = [Chain(shape.points, "", "", 0) for shape in beside if shape.name not in names]
    turned = [
        (chain.reversed(), CHOSEN) if name in choices.turn else (chain, direction)
        for name, (chain, direction) in zip(
            names, from_the_mouth([*joined.chains, *kept]), strict=False
        )
    ]
    drawn = _drawn_reaches([chain for chain, _ in turned], features, reach_by)
    main = naming.main_of(names, stream)
    shapes = [
        Shape(names[index], chain.points, direction, index == main, drawn[index])
        for index, (chain, direction) in enumerate(turned)
    ]
    notes = [Problem(*note) for note in drawing.notes]
    return Draft(shapes, name_by, reach_by, [*notes, *_notes(joined, names)])


def _check_properties(features: Sequence[Feature], choices: Choices) -> None:
    known = naming.properties_of(features)
    for column, name in (("name_by", choices.name_by), ("reach_by", choices.reach_by)):
        if name and name not in known:
            message = f"No line has the property “{name}”. They have: {some(known) or 'none'}."
            raise refusal("unknown-property", message, column=column)


def _joined_by_name(
    features: Sequence[Feature], name_by: str | None, reach_by: str
) -> tuple[str, _Joined]:
    """Unless someone says otherwise, pieces that follow on are one line, whatever each is called."""
    if name_by is None:
        name_by = naming.naming_property(features)
        if name_by != "line" and len({each.properties.get(name_by) for each in features}) > 1:
            whole = _joined(features, "")
            if _follows_on(whole, in_any_direction=name_by == reach_by):
                return "", whole
    joined = _joined(features, name_by)
    if len(joined.chains) > MOST_LINES:
        raise too_large(f"{MOST_LINES} separate lines")
    return name_by, joined


def _follows_on(joined: _Joined, in_any_direction: bool) -> bool:
    """Two forks that meet make one line too, but they are drawn towards each other."""
    chain, *others = joined.chains
    is_one_way = in_any_direction or abs(chain.drawn) > _ONE_WAY * chain.length
    return is_one_way and not others and all(gap.metres <= TOUCHING_M for gap in joined.gaps)


def _joined(features: Sequence[Feature], name_by: str) -> _Joined:
    every = (
        piece(line, feature.properties.get(name_by, ""), naming.title_of(feature))
        for feature in features
        for line in feature.lines
    )
    pieces = sorted((p for p in every if p.drawn >= _LEAST_PIECE_M), key=lambda p: p.name)
    if not pieces:
        raise refusal("no-lines", "The file's lines have no length.")
    if sum(each.drawn for each in pieces) > MOST_KM * 1000:
        message = (
            f"The lines are over {MOST_KM:,} km long in all. Clip them to the stream, and look "
            "for a stray point, such as 0, 0."
        )
        raise refusal("too-large", message)
    chains = [c for _, alike in groupby(pieces, lambda p: p.name) for c in join(list(alike))]
    if len(chains) > _MOST_FRAGMENTS:
        raise too_large(f"{MOST_LINES} separate lines")
    kept = without_repeats(chains)
    whole, gaps = bridged(kept)
    return _Joined(sorted(whole, key=lambda chain: -chain.length), gaps, len(chains) - len(kept))


def _drawn_reaches(
    chains: Sequence[Chain], features: Sequence[Feature], reach_by: str
) -> list[tuple[DrawnReach, ...]]:
    """For each chain, the parts that the features of each reach cover."""
    network = network_of(chains)
    found: list[list[DrawnReach]] = [[] for _ in chains]
    for feature in (each for each in features if reach_by in each.properties):
        for points in (line for line in feature.lines if len(line) > 1):
            line = int(np.bincount(network.nearest(Course(points).points).line).argmax())
            along = network.only(line).nearest(points).along.round(2)
            found[line].append(DrawnReach(feature.properties[reach_by], along.min(), along.max()))
    return [tuple(_merged(sorted(parts))) for parts in found]


def _merged(parts: list[DrawnReach]) -> Iterator[DrawnReach]:
    for code, alike in groupby(parts, lambda part: part.code):
        (_, start, end), *others = alike
        for part in others:
            if part.start > end + TOUCHING_M:
                yield DrawnReach(code, float(start), float(end))
                start = part.start
            end = max(end, part.end)
        yield DrawnReach(code, float(start), float(end))


def _notes(joined: _Joined, names: list[str]) -> Iterator[Problem]:
    if gaps := sorted(
        (g for g in joined.gaps if g.metres >= _LEAST_GAP_M), key=lambda g: -g.metres
    ):
        places = (f"{in_words(gap.metres)} at {spelt(gap.place)}" for gap in gaps)
        listed = "; ".join(list(places)[:_MOST_GAPS_LISTED])
        widest = ". The widest are" if len(gaps) > _MOST_GAPS_LISTED else ""
        message = f"Bridged by a straight line: {counted(len(gaps), 'gap')}{widest}: {listed}."
        yield Problem("gaps", message)
    if joined.repeats:
        message = f"Left out, as lying on a longer line: {counted(joined.repeats, 'line')}."
        yield Problem("repeated-lines", message)
    seen: set[str] = set()
    apart = []
    for name, chain in zip(names, joined.chains, strict=True):
        apart += [name] * (chain.name in seen)
        seen.add(chain.name)
        if steps_of([chain.end(0), chain.end(1)])[0] < _LOOP * chain.length:
            yield _loop(name, is_all=len(names) == 1)
    if apart:
        message = (
            "These branch off, or lie too far from the rest to be joined. Each is a line with "
            f"miles of its own: {some(apart, 10)}."
        )
        yield Problem("branches", message)


def _loop(name: str, is_all: bool) -> Problem:
    why = "ends where it starts, as an outline or a track there and back does"
    if is_all:
        raise refusal("loop", f"The line {why}. A centre line goes one way, from end to end.")
    return Problem("loop", f"{name} {why}. Its miles mean nothing.")
