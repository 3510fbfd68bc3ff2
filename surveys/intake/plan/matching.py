"""Which rows of a sheet are stored already, which correct a stored row, and which are new.

Rows with a tag or an ID are paired first. They, and the other rows in common, show which stored
sources the sheet is a version of. Only those sources' rows can be repeated or corrected. Where
nothing is proved, that is a doubt, and the user's answer settles it.
"""

from collections.abc import Iterator, Mapping

from surveys.intake.kind import R
from surveys.intake.plan import passes
from surveys.intake.plan.comparison import Comparison, Item, Source, agree, grouped
from surveys.intake.plan.corrections import Corrections
from surveys.intake.plan.day_totals import DayTotals
from surveys.intake.plan.lacking import account_for_lacking
from surveys.intake.plan.moved_rows import MovedRows
from surveys.intake.plan.pairing import Pair, Pairing
from surveys.intake.plan.shifted_columns import ShiftedColumns
from surveys.intake.plan.verdicts import OVERRULING, RESTATING, Standing, Verdicts

_MOST_RIVALS = 50


def match(comparison: Comparison[R], rulings: Mapping[Source[R], Standing]) -> Verdicts[R]:
    """`rulings` are the user's word on some sources. The matches are the verdicts' `pairing`'s."""
    pairing = Pairing(comparison)
    pairing.settle(by_id := passes.by_record_id(pairing))
    named = passes.by_name(pairing) + passes.by_name_elsewhere(pairing)
    further = _set_aside_new_ids(pairing, named)
    pairing.goes_by_ids = bool(by_id or further)
    verdicts = Verdicts(pairing, by_id + named, rulings)
    _find_shifts(verdicts, named)
    _settle_names(verdicts, named)
    Corrections(verdicts, {old.survey for old, new in named if old.survey != new.survey}).find()
    DayTotals(verdicts).settle()
    for source in verdicts.standings:
        _question_overlap(verdicts, source)
        account_for_lacking(verdicts, source)
    _question_own_values(verdicts)
    pairing.put_back(further)
    pairing.matches.added = [item.record for item in pairing.left(comparison.new)]
    pairing.matches.doubts = list(verdicts.doubts.values())
    return verdicts


def _set_aside_new_ids(pairing: Pairing[R], named: list[Pair[R]]) -> list[Item[R]]:
    """An outbox's row with a new ID is a new fish, however like the last.

    That does not hold if the sheet's taggings are stored under other IDs.
    """
    if any(new.record.uuid and pairing.kind.is_named_once(new.record) for _, new in named):
        return []
    further = pairing.left(i for i in pairing.comparison.new if i.record.uuid and i.name is None)
    pairing.take(further)
    return further


def _find_shifts(verdicts: Verdicts[R], named: list[Pair[R]]) -> None:
    """Days that are all one out pair up by date, with the wrong values. Those are tried too."""
    pairing, identity = verdicts.pairing, verdicts.comparison.identity
    is_dated_key = identity.when and identity.name in identity.survey
    loose = [pair for pair in named if is_dated_key and pairing.differs(pair)]
    pairing.put_back(item for pair in loose for item in pair)
    columns, rows = ShiftedColumns(pairing), MovedRows(pairing)
    for source, standing in verdicts.standings.items():
        evidence = verdicts.evidence[source]
        has_rows_in_place = evidence.unchanged_names or evidence.same or evidence.same_zeros
        is_related = standing in RESTATING and bool(has_rows_in_place)
        if standing is Standing.ADDED_TO:
            continue
        if shift := columns.find(source, is_related) or rows.find(source, is_related):
            verdicts.shifts[source] = shift
    pairing.take(item for pair in loose for item in pair)


def _settle_names(verdicts: Verdicts[R], named: list[Pair[R]]) -> None:
    pairing, identity = verdicts.pairing, verdicts.comparison.identity
    is_key = identity.name in identity.survey  # the database can keep only one record of a name
    for source, pairs in _by_source(named).items():
        standing = verdicts.standings[source]
        is_sure = standing is Standing.VERSION or standing in OVERRULING
        if is_key:
            is_sure = source in verdicts.rulings or not _may_be_strays(
                verdicts, source, pairs, named
            )
        differing = (
            [] if is_sure else [p for p in pairs if pairing.differs(p) or pairing.overwrites(p)]
        )
        if source in verdicts.rulings and differing:  # further work overwrites nothing
            pairing.put_back(item for pair in differing for item in pair)
            pairs = [pair for pair in pairs if pair.new not in pairing.waiting]
        elif differing:
            verdicts.doubt(source, *differing[0])
        pairing.settle(pairs)


def _may_be_strays(
    verdicts: Verdicts[R], source: Source[R], pairs: list[Pair[R]], named: list[Pair[R]]
) -> bool:
    """A mistyped date or ID can land on another sheet's row. Among new rows, it corrects nothing."""
    rows = len(verdicts.comparison.new)
    if verdicts.evidence[source].unchanged_names or len(named) == rows:
        return False
    if not verdicts.comparison.identity.when:
        return 2 * len(named) < rows
    # Either sheet's date may be the wrong one, so a week can meet several others in one day each.
    return 2 * len(named) <= rows or len(pairs) == 1 < len(source.items)


def _by_source(pairs: list[Pair[R]]) -> dict[Source[R], list[Pair[R]]]:
    groups: dict[Source[R], list[Pair[R]]] = {}
    for pair in pairs:
        assert pair.old.source is not None
        groups.setdefault(pair.old.source, []).append(pair)
    return groups


def _question_overlap(verdicts: Verdicts[R], source: Source[R]) -> None:
    pairing, standing = verdicts.pairing, verdicts.standings[source]
    matches, shift = pairing.matches, verdicts.shifts.get(source)
    if standing is Standing.ANOTHER_CREWS:
        matches.beside += [new.record for _, new in _rivals(pairing, source)]
    elif standing is Standing.UNPROVED and (rival := next(_rivals(pairing, source), None)):
        verdicts.doubt(source, *rival)
    elif standing is Standing.REPEATED and verdicts.evidence[source].could_be_chance:
        matches.repeats.append(pairing.doubt(source.items[0], None))
    if shift and shift.is_slight:
        matches.resemblances.append(pairing.doubt(shift.olds[0], shift.new))
    elif shift and pairing.left(shift.olds):
        verdicts.doubt(source, shift.olds[0], shift.new)


def _question_own_values(verdicts: Verdicts[R]) -> None:
    """A few unnamed rows that differ from stored ones in their own values may be other fish."""
    for old, new in verdicts.pairing.overwriting:
        is_known = new.name is not None or new.record.uuid is not None
        if old.source and not is_known and verdicts.standings[old.source] is Standing.REPEATED:
            verdicts.doubt(old.source, old, new)


def _rivals(pairing: Pairing[R], source: Source[R]) -> Iterator[Pair[R]]:
    """Each of the sheet's unclaimed rows that could be one of the source's, with the likeliest."""
    content, shape_of = pairing.comparison.content, pairing.kind.shape_of
    unnamed = [i for i in pairing.left(source.items) if i.name is None and not i.is_removed]
    alike = grouped(unnamed, lambda item: (item.survey, shape_of(item.record)))
    for new in pairing.new_in(dict.fromkeys(item.survey for item in unnamed)):
        olds = [] if new.name else alike.get((new.survey, shape_of(new.record)), [])[:_MOST_RIVALS]
        if rivals := [old for old in olds if agree(old, new)]:
            yield Pair(next((o for o in rivals if content(o) == content(new)), rivals[0]), new)
