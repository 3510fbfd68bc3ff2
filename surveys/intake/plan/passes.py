"""The passes that pair a sheet's rows with stored records, from the surest to the loosest."""

from collections.abc import Callable, Hashable, Iterator

from surveys.intake.kind import R
from surveys.intake.plan.comparison import Item, Source, agree, grouped
from surveys.intake.plan.pairing import Pair, Pairing


def by_record_id(pairing: Pairing[R]) -> list[Pair[R]]:
    comparison = pairing.comparison
    news = [item for item in comparison.new if item.record.uuid]
    olds = (item for item in comparison.old if not item.is_removed) if news else ()
    return pairing.pair(olds, news, lambda item: item.record.uuid, _always)


def by_name(pairing: Pairing[R]) -> list[Pair[R]]:
    """The same tag or ID in the same survey."""
    comparison, kind = pairing.comparison, pairing.kind
    olds, news = _named(comparison.old), _named(comparison.new)

    def same_event(old: Item[R], new: Item[R]) -> bool:
        return agree(old, new) and kind.may_restate((old.twin or old).record, new.record)

    as_arrived = pairing.pair(olds, news, lambda item: item.twin or item, _always)
    return as_arrived + pairing.pair(olds, news, lambda item: (item.name, item.survey), same_event)


def by_name_elsewhere(pairing: Pairing[R]) -> list[Pair[R]]:
    """A fish is tagged once, so the same tagging in another survey has had its place corrected."""
    comparison, is_once = pairing.comparison, pairing.kind.is_named_once
    olds = [item for item in pairing.left(_named(comparison.old)) if is_once(item.record)]
    news = [item for item in pairing.left(_named(comparison.new)) if is_once(item.record)]
    return pairing.pair(olds, news, lambda item: (item.name, comparison.content(item)), _always)


def same_rows(pairing: Pairing[R], source: Source[R]) -> None:
    """Unnamed rows that say the same in the same survey."""
    comparison = pairing.comparison
    olds = [
        i for i in pairing.left(source.items) if i.name is None and i.survey in comparison.surveys
    ]
    if source.upload is None:
        _same_totals(pairing, olds)
    news = [i for i in pairing.new_in(dict.fromkeys(old.survey for old in olds)) if i.name is None]
    pairing.settle(pairing.pair(olds, news, lambda item: (item.place, comparison.content(item))))
    pairing.settle(pairing.pair(olds, news, lambda item: (item.survey, comparison.content(item))))
    if source.upload is None:
        _same_totals(pairing, olds)


def _same_totals(pairing: Pairing[R], olds: list[Item[R]]) -> None:
    """A device saves a tally one tap at a time, and the paper sheet gives its total."""
    for taps, rows in _lumps(pairing, olds):
        if total_of(pairing, taps) != total_of(pairing, rows) or len(taps) + len(rows) <= 2:
            continue
        # Nothing says which taps have which own values, unless all have the same.
        if all(row.record.own == rows[0].record.own for row in rows):
            pairing.take([*taps, *rows])
            pairing.matches.unchanged += [item.record for item in rows]
            for tap in taps if rows[0].record.own else ():
                pairing.settle_own_values(Pair(tap, rows[0]))


def regrouped_taps(pairing: Pairing[R], olds: list[Item[R]]) -> list[Pair[R]]:
    """The sheet's tallies take the place of taps that come to another total."""
    pairs = []
    for taps, rows in _lumps(pairing, olds):
        pairs += [Pair(tap, row) for tap, row in zip(taps, rows, strict=False)]
        pairing.take([*taps, *rows[: len(taps)]])
        pairing.matches.removed += [tap.record for tap in taps[len(rows) :]]
    return pairs


def _lumps(
    pairing: Pairing[R], olds: list[Item[R]]
) -> Iterator[tuple[list[Item[R]], list[Item[R]]]]:
    def lump(item: Item[R]) -> Hashable:
        kind = pairing.kind.lump_of(item.record)
        return None if kind is None else (item.survey, kind)

    for key, taps in grouped(pairing.left(olds), lump).items():
        news = pairing.new_in([taps[0].survey]) if key else ()
        if rows := [new for new in news if lump(new) == key and agree(taps[0], new)]:
            yield taps, rows


def total_of(pairing: Pairing[R], items: list[Item[R]]) -> float:
    return sum(pairing.kind.amount_of((item.twin or item).record) or 0 for item in items)


def one_value_corrected(pairing: Pairing[R], olds: list[Item[R]]) -> list[Pair[R]]:
    """Rows of one survey that differ in a single column."""
    comparison, kind = pairing.comparison, pairing.kind
    news = pairing.new_in(dict.fromkeys(old.survey for old in pairing.left(olds)))

    def allowed(old: Item[R], new: Item[R]) -> bool:
        renamed = old.name is not None and new.name is not None and old.name != new.name
        if not renamed and kind.shape_of(old.record) != kind.shape_of(new.record):
            return agree(old, new) and old.name is not None and old.name == new.name
        return agree(old, new) and (not renamed or kind.may_be_misnamed(old.record, new.record))

    pairs = pairing.pair(olds, news, lambda item: item.name and (item.name, item.survey))
    for column in comparison.content_columns if news else ():
        pairs += _differing_in(pairing, olds, news, (column,), allowed)
    return pairs


def place_corrected(
    pairing: Pairing[R], olds: list[Item[R]], columns: tuple[str, ...]
) -> list[Pair[R]]:
    """Rows that differ only in their date, or only in their reach, and so on."""
    return _differing_in(pairing, olds, pairing.comparison.new, columns, _always)


def same_name_anywhere(pairing: Pairing[R], olds: list[Item[R]]) -> list[Pair[R]]:
    """A tagging whose place was corrected along with something else."""

    def name(item: Item[R]) -> Hashable:
        return item.name if item.name and pairing.kind.is_named_once(item.record) else None

    return pairing.pair(olds, pairing.comparison.new, name, _always)


def same_shape(pairing: Pairing[R], olds: list[Item[R]]) -> list[Pair[R]]:
    """What is left of a survey: a tally for a tally, and a measured fish for a measured fish."""

    def shape(item: Item[R]) -> Hashable:
        return None if item.name else (item.survey, pairing.kind.shape_of(item.record))

    return pairing.pair(olds, pairing.new_in(dict.fromkeys(old.survey for old in olds)), shape)


def _differing_in(
    pairing: Pairing[R],
    olds: list[Item[R]],
    news: list[Item[R]],
    columns: tuple[str, ...],
    allowed: Callable[[Item[R], Item[R]], bool],
) -> list[Pair[R]]:
    apart_from = pairing.comparison.apart_from
    return pairing.pair(olds, news, lambda item: apart_from(item, columns), allowed)


def _named(items: list[Item[R]]) -> list[Item[R]]:
    return [item for item in items if item.name is not None]


def _always(old: Item[R], new: Item[R]) -> bool:
    return True
