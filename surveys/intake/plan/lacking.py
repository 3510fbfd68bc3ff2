"""Stored records that the sheet speaks for, and lacks. None is removed unless someone says so."""

from surveys.intake.kind import R
from surveys.intake.plan.comparison import Item, Source
from surveys.intake.plan.verdicts import REPLACING, RESTATING, Standing, Verdicts


def account_for_lacking(verdicts: Verdicts[R], source: Source[R]) -> None:
    pairing, standing = verdicts.pairing, verdicts.standings[source]
    olds = pairing.unclaimed(source)
    lacking = olds if standing is Standing.REPLACED_WHOLE else _lacking(verdicts, source, olds)
    if standing in REPLACING:
        pairing.matches.removed += [item.record for item in lacking]
        return
    lacking = _without_denied(verdicts, source, lacking)
    if standing in RESTATING and lacking and verdicts.may_correct(source):
        pairing.matches.missing += [item.record for item in lacking]
        if _may_be_taken_out(verdicts, source, lacking) or _may_be_rewritten(
            verdicts, source, lacking
        ):
            verdicts.doubt(source, lacking[0], None)
        elif source.has_same_name and source not in verdicts.rulings:
            pairing.matches.dropped += [item.record for item in lacking]


def _lacking(verdicts: Verdicts[R], source: Source[R], olds: list[Item[R]]) -> list[Item[R]]:
    """An unrelated source is spoken for only in the sheet's own surveys."""
    comparison, is_ruled = verdicts.comparison, source in verdicts.rulings
    shift = verdicts.shifts.get(source) if is_ruled else None
    shifted = set(shift.olds) if shift else set()
    is_same_sheet = verdicts.is_related(source) or (is_ruled and source.has_same_name) or shift
    return [
        old
        for old in olds
        if old.survey in comparison.surveys
        or old in shifted
        or (is_same_sheet and comparison.covers(old))
    ]


def _without_denied(
    verdicts: Verdicts[R], source: Source[R], lacking: list[Item[R]]
) -> list[Item[R]]:
    """Settle the counts of reaches that the sheet says were not surveyed."""
    if not verdicts.comparison.identity.one_a_survey:
        return lacking
    denials = {item.survey: item for item in verdicts.comparison.empty}
    for old in (item for item in lacking if item.survey in denials):
        if verdicts.standings[source] is Standing.CORRECTED:
            verdicts.pairing.matches.removed.append(old.record)
        else:
            verdicts.doubt(source, old, denials[old.survey])
    return [item for item in lacking if item.survey not in denials]


def _may_be_taken_out(verdicts: Verdicts[R], source: Source[R], lacking: list[Item[R]]) -> bool:
    """Whether the sheet looks like a new version, and not like an extract."""
    kind, covers = verdicts.comparison.kind, verdicts.comparison.covers
    if all(kind.outlasts_its_sheet(item.record) for item in lacking):
        return False
    return source.has_same_name or 2 * len(lacking) <= sum(map(covers, source.items))


def _may_be_rewritten(verdicts: Verdicts[R], source: Source[R], lacking: list[Item[R]]) -> bool:
    """Whether a row that seems new or corrected could be one of these."""
    named_in = {item.survey for item in lacking if item.name is not None}
    has_unnamed = any(item.name is None for item in lacking)
    if source in verdicts.corrected and (has_unnamed or named_in & verdicts.comparison.surveys):
        return True
    news = verdicts.pairing.left(verdicts.comparison.new)
    return any(new.survey in named_in or (has_unnamed and not new.name) for new in news)
